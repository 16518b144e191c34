"""Prices spread and exchange options from each asset's implied-volatility smile.

This is a thin skin over the Pricing library, compiled to machine code. It needs no .NET runtime, and has no pricing logic of its own.

- On arrays: `black`, `implied_vol`, `margrabe`, `spread`, and on two of `Smile`, `exchange` and `optimal_weight`. Arguments broadcast.
  A bad element is NaN, and a `PricingWarning` gives the reason. If no element has an answer, the call raises ValueError.
- On DataFrames: `price`, `risk`, `scenario`, `var` and `explain` on a `Market`, and `run` for the tool's other commands.
  A bad row has its status and message, and a bad call raises ValueError.
"""

from ._commands import explain, price, risk, run, scenario, usage, var
from ._formulas import black, exchange, implied_vol, margrabe, optimal_weight, spread
from ._market import Market
from ._native import PricingWarning
from ._smile import Smile

__all__ = [
    "Market",
    "PricingWarning",
    "Smile",
    "black",
    "exchange",
    "explain",
    "implied_vol",
    "margrabe",
    "optimal_weight",
    "price",
    "risk",
    "run",
    "scenario",
    "spread",
    "usage",
    "var",
]
