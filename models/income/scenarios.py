"""The months of the plan, and the path of the curve through them under each scenario."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..book.dates import YEAR, Floats, Integers, months_later
from ..core.errors import InputError
from ..core.recent import Recent
from ..core.results import lazy
from ..rates.market import CurveHistory
from ..rates.par import NewContract, simple_rate
from ..rates.shocks import TITLES, Shock, decay, standard_shocks

STANDARD_POINTS = (-300, -200, -100, 100, 200, 300, 400)
STANDARD_RAMP = 12
SHAPES = ("steepener", "flattener", "short_up", "short_down")
_KNOTS_A_MONTH = {"held": 1, "forwards": 2, "history": 6}
_OVERNIGHT = np.array([1 / YEAR])


class RateScenario(NamedTuple):
    name: str
    title: str
    shock: Shock
    ramp_months: int = 0

    @property
    def size(self) -> float:
        """Its largest move at any term."""
        return float(np.abs(self.shock.at(np.array([0.0, 1.0]))).max())


BASE = RateScenario("base", "Base", Shock())


def in_basis_points(shock: float, ramp_months: int = 0) -> str:
    ramp = f" over {ramp_months} month{'s' * (ramp_months > 1)}" * bool(ramp_months)
    return f"{round(shock * 10_000, 1):+g} bp{ramp}".replace("-", "−")


def standard_scenarios(sizes: tuple[float, ...]) -> tuple[RateScenario, ...]:
    """The base comes first."""
    parallel = [
        RateScenario(
            f"{'ramp' if ramp else 'shock'}_{'up' if points > 0 else 'down'}_{abs(points)}",
            in_basis_points(points / 10_000, ramp),
            Shock(points / 10_000),
            ramp,
        )
        for ramp in (0, STANDARD_RAMP)
        for points in STANDARD_POINTS
    ]
    basel = standard_shocks(sizes)
    return (BASE, *parallel, *(RateScenario(name, TITLES[name], basel[name]) for name in SHAPES))


def month_ends(today: int, months: Floats) -> Integers:
    """In days from today."""
    return months_later(today, np.asarray(months, float), keep_month_end=True).astype(np.int64) - today


def monthly_means(daily: Floats, ends: Integers) -> Floats:
    """A day's interest is on the balance at the close of the day before."""
    return np.add.reduceat(daily[..., : ends[-1]], ends[:-1], axis=-1) / np.diff(ends)


class RatePaths:
    """One currency's curves. Rates have a row for each scenario and a column for each knot, and are linear between."""

    def __init__(self, history: CurveHistory, base_rates: str, months: int, scenarios: Sequence[RateScenario]) -> None:
        self.history, self.base_rates, self.scenarios = history, base_rates, scenarios
        self.ends = month_ends(history.today, np.arange(months + 1.0))
        places = np.arange(months * _KNOTS_A_MONTH[base_rates] + 1) / _KNOTS_A_MONTH[base_rates]
        self.knots = np.rint(np.interp(places, np.arange(months + 1), self.ends))
        ramps = month_ends(history.today, np.array([own.ramp_months for own in scenarios], float))[:, None]
        self._phase = np.where(ramps > 0, np.minimum(self.knots / np.maximum(ramps, 1), 1), 1)
        self._market_rates: Recent[Floats] = Recent(256)
        if base_rates == "history" and not (history.days > history.today).any():
            raise InputError(
                "Actual later curves (base_rates=history) need a curve file with dates after that of the book, "
                "and no flat rate (zero_rate). Load one, or choose another base curve.",
                "base_rates",
            )

    def _base(self, years: Floats) -> Floats:
        today, ahead = self.history.curve.at, self.knots[:, None] / YEAR
        if self.base_rates == "held":
            return today(years)
        if self.base_rates == "forwards":
            return (today(ahead + years) * (ahead + years) - today(ahead) * ahead) / years
        return np.array([self.history.on(self.history.today + day).at(years) for day in self.knots])

    def zero_rates(self, years: Floats) -> Floats:
        moves = np.array([own.shock.at(decay(years)) for own in self.scenarios])
        return self._base(years) + self._phase[:, :, None] * moves[:, None, :]

    @lazy
    def to_days(self) -> Floats:
        """Turns rates at the knots into rates on each day."""
        day = np.arange(self.ends[-1] + 1)
        return np.array([np.interp(day, self.knots, row) for row in np.eye(len(self.knots))])

    @lazy
    def opening_overnight(self) -> float:
        return float(self.history.curve.at(_OVERNIGHT)[0])

    @lazy
    def overnight(self) -> Floats:
        """Each month's mean."""
        return self.zero_rates(_OVERNIGHT)[..., 0] @ monthly_means(self.to_days, self.ends)

    @lazy
    def earlier_moves(self) -> Floats:
        """Of the overnight rate, in each of the last sixty months that the curve file reaches. The latest is first."""
        history = self.history
        days = history.today + month_ends(history.today, -np.arange(61.0))
        days = np.maximum(days, history.days[0]) if history.has_past else days[:1]
        return -np.diff([history.on(day).at(_OVERNIGHT)[0] for day in days])

    def market_rate(self, contract: NewContract, spread: float) -> Floats:
        return self._market_rates.get((contract, spread), lambda: contract.market_rate(self.zero_rates, spread))

    def index(self, months: int) -> Floats:
        """On each day from −1, which has today's index before any shock."""
        opening = np.full((len(self.scenarios), 1), simple_rate(self.history.curve.at, months))
        return np.hstack([opening, simple_rate(self.zero_rates, months) @ self.to_days])
