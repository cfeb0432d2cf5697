"""What a call report does not say: each line's rate today, and how it and its new business follow the market.

A line's rate is taken to follow F, the market rate m for its term smoothed at the speed at which the line turns over:

    Fₖ = Fₖ₋₁ + speed·(mₖ − Fₖ₋₁),    rate today = reported + β·(F − its mean over the reported period),
    rate of new business = rate today + β·(m − F)

Every array has an entry for each bank, and nothing here reads a filing or a curve later than the book's date.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..book.call_reports import is_call_report
from ..book.call_reports.filing import HIGHEST_YIELD, Filings, ratio
from ..book.call_reports.pools import INTEREST_OF
from ..book.dates import MONTH, YEAR, Floats, months_later
from ..book.opening import supplies
from ..core.data import Dataset
from ..core.model import Values
from ..core.recent import Recent
from ..core.results import lazy
from .market import CurveHistory
from .par import ANNUITY, BULLET, NewContract
from .parameters import ON_TREASURY_CURVE

BEHAVIOUR = {"pass_through": 0.35, "speed": 0.1, "prepayment": 0.1}
"""A typical US bank's, in place of the usual defaults."""
MIGRATION = 0.03
DEMAND, TIME, UNPAID = "Interest-bearing deposits", "Time deposits", "Non-interest deposits"
TREASURY_DATE = "2022-12-31"
NO_PAST = (
    "No curve file reaches back a year, so the reported yields and costs are not brought up to today's curve, and do "
    "not catch up with earlier moves in rates. Load the Treasury's daily par yields for the last few years."
)
_MONTHS_BACK = 60
_LEAST_MOVE = 0.003
"""The swing in the median bank's cost at which a bank's own past counts as much as the level of its cost."""


class Follows(NamedTuple):
    new: NewContract
    beta: float = 1
    speed: float = 1
    at_market: bool = False
    """It is bought or raised at the market's rate, whatever the old contracts bear."""


_ONE_DAY = NewContract(1 / MONTH, 0, BULLET, 0)
LINES = {
    **dict.fromkeys(
        ("Reserves", "Due from banks", "Federal funds sold", "Reverse repos", "Federal funds purchased", "Repos"),
        Follows(_ONE_DAY),
    ),
    "Bonds": Follows(NewContract(60, 6, BULLET, 0), speed=0.03, at_market=True),
    "Mortgage pass-throughs": Follows(NewContract(180, 1, ANNUITY, 0), speed=0.03, at_market=True),
    "Other mortgage securities": Follows(NewContract(120, 1, ANNUITY, 0), speed=0.03, at_market=True),
    "Floating-rate loans": Follows(NewContract(24, 1, BULLET, 1), beta=0.8),
    "Home loans": Follows(NewContract(120, 1, ANNUITY, 0), beta=0.7, speed=0.03),
    "Other loans": Follows(NewContract(60, 1, ANNUITY, 0), beta=0.7, speed=0.03),
    DEMAND: Follows(_ONE_DAY, BEHAVIOUR["pass_through"], BEHAVIOUR["speed"]),
    TIME: Follows(NewContract(12, 0, BULLET, 0), beta=0.8, speed=0.1),
    "Borrowing": Follows(NewContract(24, 3, BULLET, 0), speed=0.15, at_market=True),
    "Subordinated debt": Follows(NewContract(120, 6, BULLET, 0), speed=0.01),
}


def relative_beta(filings: Filings, kind: str) -> Floats:
    """How far each bank's cost of these deposits moves, where the median bank's moves by 1.

    It is the slope of the one on the other over the quarters that are loaded, drawn towards a first guess: a bank that
    pays twice the median has one and a half times its beta.
    """
    costs, medians, quarter = [], [], filings
    while True:
        paid = np.where(
            quarter.have_books & ~quarter.restarted & (quarter.balances[kind] > 0), quarter.rates[kind], np.nan
        )
        if not np.isnan(paid).all():
            costs.append(pd.Series(paid, quarter.frame.index).reindex(filings.frame.index).to_numpy())
            medians.append(np.nanmedian(paid))
        if not quarter.earlier:
            break
        quarter = quarter.earlier
    if not costs:
        return np.ones(len(filings))
    guess, filed = 0.5 + 0.5 * np.nan_to_num(ratio(costs[0], medians[0]), nan=1), ~np.isnan(costs)
    swings = np.array(medians)[:, None] * filed
    swings = (swings - swings.sum(axis=0) / np.maximum(filed.sum(axis=0), 1)) * filed
    moved = (swings * np.nan_to_num(costs)).sum(axis=0)
    return np.clip((moved + _LEAST_MOVE**2 * guess) / ((swings**2).sum(axis=0) + _LEAST_MOVE**2), 0.2, 2.8)


class BankPricing:
    """A quarter's banks on one history of the curve."""

    def __init__(self, filings: Filings, history: CurveHistory) -> None:
        self.filings, self.history = filings, history

    @property
    def has_past(self) -> bool:
        return bool(self.history.has_past and self.history.days[0] <= self.history.today - YEAR + 7)

    @lazy
    def _smoothed(self) -> dict[str, Floats]:
        """F for each line, at each month's end back from today."""
        history = self.history
        days = months_later(history.today, -np.arange(_MONTHS_BACK + 1.0), keep_month_end=True)
        curves = [history.on(day) for day in np.maximum(days, history.days[0])] if self.has_past else [history.curve]

        def zero_rates(years: Floats) -> Floats:
            return np.array([curve.at(years) for curve in reversed(curves)])

        return {
            line: pd.Series(own.new.market_rate(zero_rates)).ewm(alpha=own.speed, adjust=False).mean().to_numpy()[::-1]
            for line, own in LINES.items()
        }

    @lazy
    def relative_betas(self) -> dict[str, Floats]:
        return {line: relative_beta(self.filings, INTEREST_OF[line]) for line in (DEMAND, TIME)}

    def beta(self, line: str) -> Floats:
        """No time deposit moves by more than the market."""
        return np.minimum(LINES[line].beta * self.relative_betas.get(line, np.ones(len(self.filings))), 1)

    @lazy
    def rates(self) -> dict[str, Floats]:
        """Today's, by line."""
        filings, found, end = self.filings, {}, pd.Timestamp(self.filings.as_of)
        longer = (end - (end - pd.offsets.QuarterEnd())).days * 4 / YEAR
        for line, kind in INTEREST_OF.items():
            # Bonds accrue by the month, and all else by the day.
            found[line] = filings.rates[kind] / np.where(filings.has_last_quarter & (kind != "securities"), longer, 1)
            if line in LINES and self.has_past:
                path = self._smoothed[line]
                quarter, year = (np.trapezoid(path[: own + 1]) / own for own in (3, filings.as_of.month))
                rise = path[0] - np.where(filings.has_last_quarter, quarter, year)
                found[line] = np.clip(found[line] + self.beta(line) * rise, 0, HIGHEST_YIELD)
        return found

    def spread(self, line: str) -> Floats:
        """Of new business, over today's market rate."""
        market = float(LINES[line].new.market_rate(self.history.curve.at))
        spread = self.rates[line] + self.beta(line) * (market - self._smoothed[line][0]) - market
        return np.maximum(spread, -market) * (not LINES[line].at_market)

    def demand_beta(self, pass_through: float) -> Floats:
        return np.minimum(pass_through * self.relative_betas[DEMAND], 1)

    def assumptions(self, place: int, pass_through: float, speed: float, prepayment: float) -> dict[str, Any]:
        """One bank's, by line, under the names of `LineAssumptions`."""
        found: dict[str, Any] = {
            line: {"term_months": own.new.term, "spread": float(self.spread(line)[place])}
            | ({"beta": float(self.beta(line)[place])} if own.beta != 1 else {})
            for line, own in LINES.items()
        }
        found["Mortgage pass-throughs"]["prepayment"] = prepayment
        return found | {
            "Cash": {"beta": 0.0},
            DEMAND: {"beta": float(self.demand_beta(pass_through)[place]), "speed": speed},
            UNPAID: {"migration": MIGRATION, "speed": speed},
        }


def pricing_of(reports: Dataset, filings: Filings, history: CurveHistory) -> BankPricing:
    kept: Recent[BankPricing] = reports.derived("pricing", lambda: Recent(24))
    return kept.get((filings.as_of, history.today, history.key), lambda: BankPricing(filings, history))


def with_behaviour(data: Dataset, chosen: Values) -> Values:
    """For the models of rate risk. Call reports bring a US bank's behaviour, and one date's curve."""
    values = supplies(data, chosen)
    if not is_call_report(data):
        return values
    is_treasury = str(chosen.get("as_of", values["as_of"])) == TREASURY_DATE
    return {**values, **BEHAVIOUR, **(ON_TREASURY_CURVE if is_treasury else {})}
