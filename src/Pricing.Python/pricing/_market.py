"""A market that is read once, and kept between calls."""

from __future__ import annotations

import datetime
from typing import Any

from . import _tool
from ._arrays import row
from ._frames import text
from ._native import Job, Kept
from ._smile import Smile


class Market(Kept):
    """One day's curves, smiles, correlations, rates, fixings, holidays and marks. Make one with `Market.read`.

    It is immutable: each `with_` method returns another market. It can be shared between threads, and pickled.
    """

    _restore = "restore_market"

    def __init__(self) -> None:
        raise TypeError("make a market with Market.read.")

    @classmethod
    def read(cls, path: _tool.Path | None = None, **options: Any) -> Market:
        """Reads a folder, a workbook or a smiles file, as the tool's --market does.

        The options are the tool's, such as `as_of` and `smile_fit`. Each of `smiles`, `curves`, `correlations`, `rates`, `fixings`,
        `holidays` and `marks` takes a DataFrame or a path, which wins over the folder's own file.
        """
        return cls._made_by(_tool.call("read_market", "market", [], {"market": path, **options}))

    @property
    def as_of(self) -> datetime.date | None:
        """The day from which dates are counted, if it has one."""
        day = self._job.reply["as_of"]
        return None if day is None else datetime.date.fromisoformat(day)

    @property
    def assets(self) -> tuple[str, ...]:
        """The assets that have a curve or smiles."""
        return tuple(self._job.reply["assets"])

    def forward(self, asset: str, contract: str) -> float:
        """The price of a futures contract, such as "M27" or "2027-06"."""
        return float(self._ask("find_forward", asset, contract).reply["forward"])

    def smile(self, asset: str, expiry: float | str | datetime.date, contract: str | None = None) -> Smile:
        """The smile that an option reads. Its expiry is years, a date or a tenor such as "3M"."""
        job = self._ask("find_smile", asset, contract, expiry=text(expiry))
        _tool.warn_of_notes(job)
        return Smile._made_by(job)

    def with_forward(self, asset: str, forward: float, contract: str | None = None) -> Market:
        """The market with a new forward. Smiles move with it, and the dependence that marks set is held."""
        return Market._made_by(self._ask("with_forward", asset, contract, forward=row("forward", forward, 0)))

    def with_vol(self, asset: str, vol: float, contract: str | None = None) -> Market:
        """The market with a new vol at the money. Every quote of that smile moves by as much, and the marks' dependence is held."""
        return Market._made_by(self._ask("with_vol", asset, contract, vol=row("vol", vol, 0)))

    def with_marks(self, marks: _tool.Table) -> Market:
        """The market with more quotes on spreads, in place of any earlier ones on the same options."""
        return Market._made_by(_tool.call("read_market", "market", [], {"market": self, "new_marks": marks}))

    def without_mark(self, id: str) -> Market:
        """The market without the marks that have this id."""
        return Market._made_by(Job("without_mark", market=self, id=text(id)))

    def __repr__(self) -> str:
        return f"<Market as_of={self.as_of} assets={self.assets}>"

    def _ask(self, operation: str, asset: str, contract: str | None, **fields: Any) -> Job:
        return Job(operation, market=self, asset=text(asset), contract=None if contract is None else text(contract), **fields)
