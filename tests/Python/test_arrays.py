import tracemalloc

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import peers
import pricing

RANDOM = np.random.default_rng(2027)
X, Y, STRIKE, VOL_X, VOL_Y, CORRELATION, EXPIRY = (
    RANDOM.uniform(low, high, 1000) for low, high in [(90, 110), (90, 110), (0, 10), (0.2, 0.5), (0.2, 0.5), (0, 0.7), (0.25, 2)]
)
SIGNS = RANDOM.choice([1, -1], 1000)
TYPES = np.where(SIGNS > 0, "call", "put")


@pytest.mark.parametrize(
    "name, arguments, tolerance",
    [
        ("black", (X, Y, VOL_X, EXPIRY), 1e-12),
        ("implied_vol", (X, Y, peers.black(SIGNS, X, Y, VOL_X, EXPIRY), EXPIRY), 1e-9),
        ("margrabe", (X, Y, VOL_X, VOL_Y, CORRELATION, EXPIRY), 1e-12),
    ],
)
def test_a_formula_agrees_with_scipy(name, arguments, tolerance):
    assert_allclose(getattr(pricing, name)(TYPES, *arguments), getattr(peers, name)(SIGNS, *arguments), rtol=0, atol=tolerance)


def test_a_spread_agrees_with_a_fine_quadrature():
    arguments = X, Y, STRIKE, VOL_X, VOL_Y, CORRELATION, EXPIRY
    assert_allclose(pricing.spread(TYPES, *arguments), peers.spread(SIGNS, *arguments, nodes=128), rtol=0, atol=1e-7)


def test_the_optimal_weight_is_the_papers(smiles):
    x, y = smiles
    rho = np.array([0, 0.3, 0.6])
    numerator = x.atm_vol * x.atm_skew - y.atm_vol * y.atm_skew
    denominator = x.atm_skew * (x.atm_vol - rho * y.atm_vol) - y.atm_skew * (y.atm_vol - rho * x.atm_vol)
    assert_allclose(pricing.optimal_weight(x, y, rho), numerator / denominator)


def test_an_exchange_option_is_margrabe_at_the_look_up_vols(smiles):
    x, y = smiles
    forwards_y, rho = np.array([85, 92, 110]), np.array([0.3, 0.3, 0.5])
    step = (forwards_y / x.forward) ** pricing.optimal_weight(x, y, rho)
    expected = pricing.margrabe("call", x.forward, forwards_y, x.vol(x.forward * step), y.vol(y.forward / step), rho, 0.5)
    assert_allclose(pricing.exchange("call", x.forward, forwards_y, x, y, rho, 0.5, "optimal"), expected)


def test_arguments_broadcast():
    prices = pricing.black([["call"], ["put"]], 100, [90, 100, 110], 0.2, 1)
    assert_allclose(prices[0] - prices[1], [10, 0, -10], atol=1e-12)
    assert pricing.black("call", 100, 90, 0.2, 1) == prices[0, 0]
    assert pricing.black("call", [], 90, 0.2, 1).shape == (0,)


@pytest.mark.parametrize(
    "form", [list, pd.Series, np.float32, lambda values: np.repeat(values, 2)[::2], lambda values: values.astype(">f8")]
)
def test_any_form_of_array_gives_the_same_bits(form):
    strikes = np.arange(50.0, 150.0)
    assert_array_equal(pricing.black("put", 100, form(strikes), 0.2, 1), pricing.black("put", 100, strikes, 0.2, 1))


def test_arrays_of_floats_are_not_copied():
    forwards = np.full(4_000_000, 100.0)
    tracemalloc.start()
    pricing.black("call", forwards, forwards, forwards / 500, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    # The vols and the results are new, and a copy would make a third.
    assert peak < 2.5 * forwards.nbytes


def test_a_bad_element_is_named_and_the_rest_are_answered():
    with pytest.warns(pricing.PricingWarning, match=r"1 of 3 .* At \[1\], forward is -1"):
        prices = pricing.black("call", [100, -1, 100], 100, 0.2, 1)
    assert np.isnan(prices).tolist() == [False, True, False]


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: pricing.black("call", 100, 100, -0.2, 1), "vol is -0.2"),
        (lambda: pricing.black("calls", 100, 100, 0.2, 1), "type is 'calls'"),
        (lambda: pricing.black("call", [1, 2], [1, 2, 3], 0.2, 1), "must broadcast"),
        (lambda: pricing.black("call", "100", 100, 0.2, 1), "forward holds string"),
        (lambda: pricing.black("call", 100, 100, 0.2, np.datetime64("2027-03-19")), "expiry holds"),
        (lambda: pricing.implied_vol("call", 100, 100, 101, 1), "price is 101"),
        (lambda: pricing.Smile(100, 1, [90, 100], [0.2]), "vols"),
        (lambda: pricing.Smile(100, 1, [90, 100], [0.2, 0.2], fit="cubic"), "fit is"),
        (lambda: pricing.optimal_weight(0.2, 0.3, 0.5), "must be a Smile"),
    ],
)
def test_a_bad_call_raises_the_rule(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.filterwarnings("ignore::pricing.PricingWarning")
def test_no_number_crashes_a_formula(smiles):
    odd = [0, -0.0, 5e-324, 1e-300, 0.5, 1, -1, 100, 1e300, np.inf, -np.inf, np.nan]
    a, b, c, d, e, f, g = RANDOM.choice(odd, (7, 50_000))
    for prices in (
        pricing.black("call", a, b, c, d),
        pricing.implied_vol("put", a, b, c, d),
        pricing.margrabe("call", a, b, c, d, e, f),
        pricing.spread("put", a, b, c, d, e, f, g),
        pricing.exchange("call", a[:2000], b[:2000], *smiles, c[:2000], d[:2000]),
    ):
        answered = prices[~np.isnan(prices)]
        assert 0 < len(answered) < len(prices)
        assert (answered >= 0).all()
