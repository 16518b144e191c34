"""Prices a book, plots a spread's smile, and repeats the first test case of Alòs and Coulon: spreads.py [FIGURE.png].

The market is made up. It needs matplotlib.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import pricing

DESK = Path(__file__).resolve().parent / "data" / "desk"

# The paper's Heston model, and each leg's scale and correlation with the variance.
HESTON = {"expiry": 0.05, "v0": 0.15, "kappa": 1.5, "theta": 0.15, "nu": 0.5}
SCALE_X, SCALE_Y, VOL_CORRELATION_X, VOL_CORRELATION_Y = 1.5, 1.0, -0.5, -0.6
CORRELATION = 0.5
FORWARD = 100.0


def calendar_ladder(market: pricing.Market) -> pd.DataFrame:
    """Calls on June crude less December, across the strikes."""
    legs = {"asset_1": "CRUDE", "contract_1": "M27", "asset_2": "CRUDE", "contract_2": "Z27"}
    return pricing.run("ladder", market=market, expiry="2027-05-19", strikes="-3:8:0.5", **legs)


def heston_smile(scale: float, vol_correlation: float) -> pricing.Smile:
    """One leg's smile, from the model's exact prices."""
    strikes = np.linspace(70, 140, 15)
    calls = pd.DataFrame({"strike": strikes, "forward_1": FORWARD, "scale_1": scale, "vol_correlation_1": vol_correlation, **HESTON})
    vols = pricing.implied_vol("call", FORWARD, strikes, pricing.run("model", calls)["price"], HESTON["expiry"])
    return pricing.Smile(FORWARD, HESTON["expiry"], strikes, vols)


def convention_errors() -> pd.DataFrame:
    """Each strike convention's price less the exact one, by Y's forward."""
    x, y = heston_smile(SCALE_X, VOL_CORRELATION_X), heston_smile(SCALE_Y, VOL_CORRELATION_Y)
    a_star = float(pricing.optimal_weight(x, y, CORRELATION))

    forwards_y = np.linspace(80, 120, 21)
    legs = {"scale_1": SCALE_X, "scale_2": SCALE_Y, "vol_correlation_1": VOL_CORRELATION_X, "vol_correlation_2": VOL_CORRELATION_Y}
    options = pd.DataFrame({"forward_1": FORWARD, "forward_2": forwards_y, "correlation": CORRELATION, **legs, **HESTON})
    exact = pricing.run("model", options)["price"].to_numpy()

    weights = {"a = 0": 0.0, "a = 1": 1.0, f"a* = {a_star:.3f}": a_star}
    prices = {name: pricing.exchange("call", FORWARD, forwards_y, x, y, CORRELATION, x.expiry, a) for name, a in weights.items()}
    return pd.DataFrame({name: price - exact for name, price in prices.items()}, index=pd.Index(forwards_y, name="forward of Y"))


def main(figure_path: str = "spreads.png") -> None:
    market = pricing.Market.read(DESK / "monday", marks=DESK / "marks.csv")
    print(pricing.price(pd.read_csv(DESK / "hedged.csv"), market, greeks=True)[["id", "price", "value", "delta_1", "status"]])

    errors = convention_errors()
    print("The largest error of each convention:", errors.abs().max().round(4).to_string(), sep="\n")

    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    calendar_ladder(market).plot(x="strike", y="normal_vol", ax=left, legend=False, ylabel="normal vol", title="June less December crude")
    errors.plot(ax=right, ylabel="price less the exact one", title="The paper's first test case")
    figure.savefig(figure_path)


if __name__ == "__main__":
    main(*sys.argv[1:])
