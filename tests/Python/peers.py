"""The formulas as one would write them in numpy and scipy. The tests check against these, and the benchmark races them."""

import numpy as np
from scipy import interpolate, optimize, special


def black(sign, forward, strike, vol, expiry):
    """The sign is 1 for a call, and -1 for a put."""
    total = vol * np.sqrt(expiry)
    d1 = np.log(forward / strike) / total + total / 2
    return sign * (forward * special.ndtr(sign * d1) - strike * special.ndtr(sign * (d1 - total)))


def implied_vol(sign, forward, strike, price, expiry):
    """Newton's method from the price's point of inflection, where it is sure to converge."""

    def vega(vol):
        total = vol * np.sqrt(expiry)
        d1 = np.log(forward / strike) / total + total / 2
        return forward * np.exp(-d1 * d1 / 2) * np.sqrt(expiry / (2 * np.pi))

    start = np.sqrt(2 * np.abs(np.log(forward / strike)) / expiry)
    return optimize.newton(lambda vol: black(sign, forward, strike, vol, expiry) - price, start, vega, tol=1e-10)


def margrabe(sign, x, y, vol_x, vol_y, correlation, expiry):
    return black(sign, x, y, np.sqrt(vol_x**2 + vol_y**2 - 2 * correlation * vol_x * vol_y), expiry)


def spread(sign, x, y, strike, vol_x, vol_y, correlation, expiry, nodes=32):
    """Given Y, the option is one on X. Gauss-Hermite quadrature sums over Y. The strike must not be negative."""
    shift_x, shift_y = correlation * vol_x * np.sqrt(expiry), vol_y * np.sqrt(expiry)
    rest = vol_x * np.sqrt(1 - correlation**2)
    price = 0
    for z, weight in zip(*special.roots_hermitenorm(nodes)):
        given_x, given_y = x * np.exp(shift_x * (z - shift_x / 2)), y * np.exp(shift_y * (z - shift_y / 2))
        price += weight * black(sign, given_x, given_y + strike, rest, expiry)
    return price / np.sqrt(2 * np.pi)


def exchange(sign, x, y, smile_x, smile_y, correlation, expiry, a):
    """Margrabe's formula on two splines. It is handed a*."""
    point = a * np.log(y / x)
    spline_x, spline_y = (interpolate.CubicSpline(np.log(s.strikes / s.forward), s.vols, bc_type="natural") for s in (smile_x, smile_y))
    return margrabe(sign, x, y, spline_x(point), spline_y(-point), correlation, expiry)
