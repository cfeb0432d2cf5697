"""Caps and floors on floating rates, valued as strips of options under the normal model (Bachelier, 1900).

With the forward index F, the strike K on it, a volatility σ, and d = (F − K)/(σ√T),

    caplet = N·δ·P·[(F − K)·Φ(d) + σ√T·φ(d)],    floorlet = N·δ·P·[(K − F)·Φ(−d) + σ√T·φ(d)].
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..book.dates import YEAR, Floats, Integers, Mask
from ..core.results import lazy

ZeroRates = Callable[[Floats], Floats]
"""For terms in years. It may put axes of its own, such as scenarios, before theirs."""


def index_rate(zero_rates: ZeroRates, tenor: Floats) -> Floats:
    """Today's simple rate for a term in years."""
    return np.expm1(zero_rates(tenor) * tenor) / tenor


def normal_option(in_the_money: Floats, deviation: Floats) -> tuple[Floats, Floats]:
    """The value for each unit of N·δ·P, and the chance of exercise."""
    from scipy.special import ndtr

    d = in_the_money / np.maximum(deviation, 1e-12)
    chance = ndtr(d)
    return in_the_money * chance + deviation * np.exp(-(d**2) / 2) / np.sqrt(2 * np.pi), chance


@dataclass(frozen=True)
class CapsAndFloors:
    """One currency's pooled options. Notionals are positive where the bank holds the option."""

    line: Integers
    is_cap: Mask
    over_todays_index: Mask
    strike: Floats
    tenor: Floats
    years: Floats
    """To the fixing."""
    notional_years: Floats
    first_notional: Floats

    @lazy
    def _periods(self) -> tuple[Floats, Floats, Integers]:
        """The distinct fixings and tenors, and each option's place among them: many strikes share one."""
        (years, tenor), place = np.unique([self.years, self.tenor], axis=1, return_inverse=True)
        return years, tenor, place.ravel()

    def _strikes(self, today: ZeroRates) -> Floats:
        _, tenor, place = self._periods
        return self.strike + self.over_todays_index * index_rate(today, tenor)[place]

    def values(self, today: ZeroRates, shocked: ZeroRates, volatility: float) -> tuple[Floats, Floats]:
        """Each one's value, and the part of it that answers to rates as a flow on the day of its fixing would."""
        years, tenor, place = self._periods
        at_fixing, at_payment = (np.exp(-shocked(time) * time)[place] for time in (years, years + tenor))
        forward, way = (at_fixing / at_payment - 1) / self.tenor, np.where(self.is_cap, 1, -1)
        value, chance = normal_option(way * (forward - self._strikes(today)), volatility * np.sqrt(self.years))
        return self.notional_years * at_payment * value, self.notional_years * way * chance * at_fixing / self.tenor

    def income_changes(self, today: ZeroRates, move: ZeroRates, beta: Floats) -> Floats:
        """What each adds to a year's income, where the index stays `beta` × `move` from today's once it is fixed."""
        (years, tenor, place), way = self._periods, np.where(self.is_cap, 1, -1)
        before = way * (index_rate(today, tenor)[place] - self._strikes(today))
        payoff = np.maximum(before + way * beta * move(years)[place], 0) - np.maximum(before, 0)
        return self.first_notional * np.maximum(1 - self.years, 0) * payoff

    def days(self) -> tuple[Integers, Integers]:
        """Of each fixing, and of each payment."""
        fixing, paid = np.rint(np.array([self.years, self.years + self.tenor]) * YEAR).astype(np.int64)
        return fixing, paid
