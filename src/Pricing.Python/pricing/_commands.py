"""The tool's commands, with DataFrames in and out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from . import _frames, _tool
from ._market import Market
from ._native import Job
from ._tool import Path, Table


def run(command: str, *files: Table, **options: Any) -> pd.DataFrame:
    """Runs any command of the tool in this process, and returns its records. `usage` lists each command's options and columns.

    A keyword is an option: `as_of=day` is --as-of, `totals=True` is --totals, and `from_=day` is --from. A DataFrame may stand for any
    file, and a `Market` for any market. The tool's notes are in the result's `attrs["notes"]`, and those on trouble are also warned of.

    A bad row has its `status` and `message`. A call that cannot be carried out raises ValueError.
    """
    reply = _tool.call("run", command, files, options).reply
    if reply["records"] is None:
        raise ValueError(f"{command} gives no records. Call pricing.usage() for the commands.")
    frame = _frames.to_frame(reply["records"], files[0] if files else None)
    frame.attrs["notes"] = reply["notes"]
    return frame


def usage(command: str | None = None) -> str:
    """The tool's help on a command's options and columns, or its list of commands."""
    return str(Job("run", arguments=["--help"] if command is None else [str(command), "--help"]).reply["text"])


def price(
    book: Table, market: Market | Path | None = None, method: str | None = None, greeks: bool = False, **options: Any
) -> pd.DataFrame:
    """Each row's price, value and working, and perhaps its Greeks, on the book's own index. Options are as for `run`.

    Without a market, the rows must give their own forwards and vols. `keep="all"` carries the book's columns along.

    >>> book = pd.DataFrame({"type": ["call", "put"], "expiry": 1, "strike": 90, "forward_1": 100, "vol_1": 0.2})
    >>> price(book)["price"].round(4).tolist()
    [13.5891, 3.5891]
    """
    return run("price", book, market=market, method=method, greeks=bool(greeks), **options)


def risk(
    book: Table, market: Market | Path | None = None, method: str | None = None, by: str | Sequence[str] = "asset", **options: Any
) -> pd.DataFrame:
    """The book's value and its Greeks, summed by "asset", "contract" or a column of the book. Or its risk by "quote" or by "mark"."""
    return price(book, market, method, greeks=True, totals=True, by=by, **options)


def scenario(book: Table, market: Market | Path | None = None, method: str | None = None, **options: Any) -> pd.DataFrame:
    """The book's value and profit in each scenario.

    Give a grid, as lists of `forward`, `vol` and `correlation` shifts. Or give `shocks`, a table of named scenarios of any shape.
    """
    return run("scenario", book, market=market, method=method, **options)


def var(book: Table, market: Market | Path, history: Table, method: str | None = None, **options: Any) -> pd.DataFrame:
    """Historical value at risk and expected shortfall, by full revaluation. The history has date, asset, contract and price.

    Among the options are `confidence`, `from_`, `to`, `moves` and `by`.
    """
    return run("var", book, market=market, history=history, method=method, **options)


def explain(book: Table, earlier: Market | Path, later: Market | Path, method: str | None = None, **options: Any) -> pd.DataFrame:
    """Each row's profit between two markets, split into its causes. The last record is the total."""
    return run("explain", book, from_=earlier, to=later, method=method, **options)
