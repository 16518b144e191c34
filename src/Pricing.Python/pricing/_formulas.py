"""Prices on arrays. Arguments broadcast, prices are undiscounted, vols are decimals, and times are in years."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ._arrays import apply, row
from ._native import Floats
from ._smile import Smile


def black(type: ArrayLike, forward: ArrayLike, strike: ArrayLike, vol: ArrayLike, expiry: ArrayLike) -> Floats:
    """Black's price of a "call" or a "put" on a lognormal forward, undiscounted.

    >>> black("call", forward=100, strike=[90, 100], vol=0.2, expiry=1).round(4)
    array([13.5891,  7.9656])
    """
    return apply({"formula": "black"}, type, forward=forward, strike=strike, vol=vol, expiry=expiry)


def implied_vol(type: ArrayLike, forward: ArrayLike, strike: ArrayLike, price: ArrayLike, expiry: ArrayLike) -> Floats:
    """The vol at which `black` gives an undiscounted price. The intrinsic value has the vol 0."""
    return apply({"formula": "implied_vol"}, type, forward=forward, strike=strike, price=price, expiry=expiry)


def margrabe(
    type: ArrayLike,
    forward_x: ArrayLike,
    forward_y: ArrayLike,
    vol_x: ArrayLike,
    vol_y: ArrayLike,
    correlation: ArrayLike,
    expiry: ArrayLike,
) -> Floats:
    """Margrabe's price of the option to exchange Y for X, on flat vols. A call pays max(X - Y, 0). Fold any weights into the forwards."""
    request = {"formula": "margrabe"}
    return apply(request, type, forward_x=forward_x, forward_y=forward_y, vol_x=vol_x, vol_y=vol_y, correlation=correlation, expiry=expiry)


def spread(
    type: ArrayLike,
    forward_x: ArrayLike,
    forward_y: ArrayLike,
    strike: ArrayLike,
    vol_x: ArrayLike,
    vol_y: ArrayLike,
    correlation: ArrayLike,
    expiry: ArrayLike,
) -> Floats:
    """The exact price of a spread option on flat vols, to 1e-9 of the larger forward. A call pays max(X - Y - strike, 0)."""
    return apply(
        {"formula": "spread"},
        type,
        forward_x=forward_x,
        forward_y=forward_y,
        strike=strike,
        vol_x=vol_x,
        vol_y=vol_y,
        correlation=correlation,
        expiry=expiry,
    )


def exchange(
    type: ArrayLike,
    forward_x: ArrayLike,
    forward_y: ArrayLike,
    smile_x: Smile,
    smile_y: Smile,
    correlation: ArrayLike,
    expiry: ArrayLike,
    method: str | float = "bounded",
) -> Floats:
    """Margrabe's price at the vols that a strike convention reads from two smiles. The smiles move with the forwards.

    `method` is "bounded", which is a* held within [-1, 2], or "optimal", "two-weight", "atm" or "lookup", or a weight of your own.
    It is quickest where neighbouring elements share their correlation and expiry. Unlike `price`, it does not look for arbitrage.
    """
    request: dict[str, object] = {"formula": "exchange", **_smiles(smile_x, smile_y)}
    if isinstance(method, str):
        request["method"] = method
    else:
        request["a"] = row("method", method, 0)
    return apply(request, type, forward_x=forward_x, forward_y=forward_y, correlation=correlation, expiry=expiry)


def optimal_weight(smile_x: Smile, smile_y: Smile, correlation: ArrayLike) -> Floats:
    """The a* of Alòs and Coulon: the share of the way from its own forward to the other's at which each smile should be read."""
    return apply({"formula": "optimal_weight", **_smiles(smile_x, smile_y)}, correlation=correlation)


def _smiles(x: Smile, y: Smile) -> dict[str, object]:
    for name, smile in ("smile_x", x), ("smile_y", y):
        if not isinstance(smile, Smile):
            raise ValueError(f"{name} is a {type(smile).__name__}, but must be a Smile.")
    return {"x": x, "y": y}
