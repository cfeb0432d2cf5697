"""A year's forecast against what the banks reported when that year was over. Margins are in basis points of assets."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..book.call_reports import items
from ..book.call_reports.filing import Filings, ratio
from ..book.dates import Floats, Mask, day_number
from ..core.results import lazy
from .estimates import Estimates
from .measures import reported
from .parameters import BanksParameters

POINTS = 10_000
KINDS = {
    "loans": "Loans",
    "securities": "Securities",
    "balances": "Balances at banks",
    "other": "Other assets",
    "demand": "Demand deposits",
    "time": "Time deposits",
    "borrowing": "Borrowing",
}
_PAID = ("demand", "time", "borrowing")
_SMALLEST, _GROWTH, _LEAST_LOANS, _LEAST_DEPOSITS, _LEAST_SECURITIES = 100_000, (-0.2, 0.25), 0.1, 0.5, 0.05
_STALE_DAYS = 7


def _median(values: Floats) -> float:
    return float(np.median(values)) if len(values) else np.nan


def a_year_on(start: date, quarters: Mapping[date, Filings]) -> Filings | None:
    """Income is for the year to date, so twelve months from any other quarter need December's filings too."""
    if date(start.year, 12, 31) not in quarters:
        return None
    return next((own for day, own in quarters.items() if (day.year, day.month) == (start.year + 1, start.month)), None)


@dataclass(eq=False)
class Backtest:
    estimates: Estimates
    parameters: BanksParameters
    december: Filings
    later: Filings

    def __post_init__(self) -> None:
        self.start = self.estimates.filings
        self.december, self.later = self.start.aligned(self.december), self.start.aligned(self.later)
        self._opening, self._closing = self.start.total("2170"), self.later.total("2170")

    @property
    def knows_curves(self) -> bool:
        """Whether the curve file covers the year. If not, the opening curve is held."""
        days = self.estimates.history.days
        return bool(len(days) and days[-1] >= day_number(self.later.as_of) - _STALE_DAYS)

    def _outcome(self, *codes: str) -> Floats:
        earned = self.later.total(*codes) + self.december.total(*codes) - self.start.total(*codes)
        return POINTS * ratio(earned, (self._opening + self._closing) / 2)

    @lazy
    def _forecasts(self) -> dict[str, Floats]:
        by_kind = self.estimates.interest(self.parameters, "history" if self.knows_curves else "held")
        return {kind: POINTS * ratio(own, self._opening) for kind, own in by_kind.items()}

    @lazy
    def _margins(self) -> dict[str, Floats]:
        return {
            "forecast": np.sum(list(self._forecasts.values()), axis=0),
            "naive": POINTS * ratio(self.start.yearly("4074"), self.start.mean_balance("assets")),
            "outcome": self._outcome("4074"),
        }

    @lazy
    def _sample(self) -> Mask:
        """Lenders that take deposits, and did not merge or shrink away."""
        start, growth = self.start, ratio(self._closing, self._opening) - 1
        return np.logical_and.reduce(
            [
                self._opening > _SMALLEST,
                (growth >= _GROWTH[0]) & (growth <= _GROWTH[1]),
                start.total("2122") > _LEAST_LOANS * self._opening,
                start.known(items.DOMESTIC_DEPOSITS) > _LEAST_DEPOSITS * self._opening,
                *map(np.isfinite, self._margins.values()),
            ]
        )

    @lazy
    def banks(self) -> pd.DataFrame:
        return pd.DataFrame(self._margins, self.start.frame.index)[self._sample]

    @lazy
    def figures(self) -> dict[str, float]:
        """An error is the median absolute miss, and a bias the median miss: above 0, the forecast was too high."""
        miss, naive = ((self.banks[name] - self.banks["outcome"]).to_numpy() for name in ("forecast", "naive"))
        error, naive_error = _median(np.abs(miss)), _median(np.abs(naive))
        return {
            "banks": len(miss),
            "backtest_error": error,
            "naive_error": naive_error,
            "ratio": error / naive_error if naive_error else np.nan,
            "bias": _median(miss),
            "worst_tenth": float(np.quantile(np.abs(miss), 0.9)) if len(miss) else np.nan,
            "naive_wins": float((np.abs(naive) < np.abs(miss)).mean()) if len(miss) else np.nan,
        }

    @lazy
    def misses(self) -> pd.DataFrame:
        """For each kind of interest, in its effect on NII."""
        rows = []
        for kind, codes in items.INTEREST.items():
            miss = (self._forecasts[kind] - self._outcome(*codes) * (-1 if kind in _PAID else 1))[self._sample]
            miss = miss[np.isfinite(miss)]
            rows.append((kind, _median(miss), _median(np.abs(miss))))
        return pd.DataFrame(rows, columns=["kind", "bias", "error"])

    @lazy
    def valuation(self) -> dict[str, float]:
        """The rise in unrealised losses, of all banks that filed twice. Errors are shares of a bank's securities."""
        later = self.estimates.history.on(day_number(self.later.as_of))
        forecast = self.estimates.securities_loss(later, self.parameters.prepayment)
        outcome = (reported(self.later)["unrealised_loss"] - reported(self.start)["unrealised_loss"]).to_numpy()
        held, both = self.start.balances["securities"], np.isfinite(forecast + outcome)
        rows = self._sample & both & (held > _LEAST_SECURITIES * self._opening)
        return {
            "forecast": float(forecast[both].sum()),
            "outcome": float(outcome[both].sum()),
            "error": _median(np.abs(forecast - outcome)[rows] / held[rows]),
            "naive_error": _median(np.abs(outcome)[rows] / held[rows]),
        }
