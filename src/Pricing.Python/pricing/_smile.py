"""One asset's implied vols at one expiry."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ._arrays import apply, row
from ._native import Floats, Job, Kept, decode


class Smile(Kept):
    """One asset's implied vols at one expiry, drawn through quotes by strike. It is immutable, and can be pickled.

    `fit` is "exact", "smooth", "svi" or "sabr". By default it passes through up to 25 quotes, and smooths more.

    >>> Smile(forward=100, expiry=0.5, strikes=[80, 100, 120], vols=[0.35, 0.30, 0.275]).vol([80, 100]).round(4)
    array([0.35, 0.3 ])
    """

    _restore = "restore_smile"

    def __init__(self, forward: float, expiry: float, strikes: ArrayLike, vols: ArrayLike, fit: str = "auto") -> None:
        self._job = Job(
            "draw_smile",
            forward=row("forward", forward, 0),
            expiry=row("expiry", expiry, 0),
            strikes=row("strikes", strikes, 1),
            vols=row("vols", vols, 1),
            fit=str(fit),
        )

    @property
    def forward(self) -> float:
        """The asset's forward."""
        return float(self._job.reply["forward"])

    @property
    def expiry(self) -> float:
        """The time to expiry, in years."""
        return float(self._job.reply["expiry"])

    @property
    def atm_vol(self) -> float:
        """The at-the-money level that a* uses: that of a quadratic fitted within one standard deviation of the money."""
        return float(self._job.reply["atm_vol"])

    @property
    def atm_skew(self) -> float:
        """The at-the-money slope of that quadratic, in vol per unit of log(strike / forward)."""
        return float(self._job.reply["atm_skew"])

    @property
    def strikes(self) -> Floats:
        """The strikes of the quotes, lowest first. A smile that a market derives for another expiry has none."""
        return decode(self._job.reply["strikes"])

    @property
    def vols(self) -> Floats:
        """The vol quoted at each of those strikes."""
        return decode(self._job.reply["vols"])

    def vol(self, strike: ArrayLike) -> Floats:
        """The vol at each strike. Beyond the quotes, the smile has wings with a positive density."""
        return apply({"formula": "smile_vol", "smile": self}, strike=strike)

    def __repr__(self) -> str:
        return f"<Smile forward={self.forward:g} expiry={self.expiry:g} atm_vol={self.atm_vol:g} atm_skew={self.atm_skew:g}>"
