"""Runs a bank through a schedule: one path in full, or many paths in outline."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..core.results import lazy
from .bank import INFLOWS, OUTFLOWS, SimulatedBank, opening_book, write_off_share
from .ladder import Array, Ladder, Mix, PerPath, term_density, value_and_duration
from .noise import daily_noise
from .parameters import ASSETS, LIABILITIES, StressParameters
from .schedule import DailySettings

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
Columns = dict[str, Array]
Noise = Iterable[tuple[PerPath, PerPath]]


def each_day(
    parameters: StressParameters, schedule: DailySettings, paths: int, noise: Noise | None = None
) -> Iterator[SimulatedBank]:
    """The bank at the end of each day, from day 0. Runs that meet the same luck can share one draw of `noise`."""
    bank = SimulatedBank(parameters, paths)
    yield bank
    settings = schedule.settings
    for day, (growth, lost) in enumerate(noise or daily_noise(schedule, parameters.seed, paths), start=1):
        bank.pass_day(day, settings[day], settings[day - 1], growth, lost)
        yield bank


def rounding_floor(parameters: StressParameters) -> float:
    """A balance is negative only below this, so that rounding alone never fails a bank."""
    a_year_of_inflow = 365 * (parameters.deposit_inflow + parameters.demand_inflow)  # a bank may open with nothing
    return -1e-13 * (sum(getattr(parameters, name) for name in (*ASSETS, *LIABILITIES)) + a_year_of_inflow)


def totals_to(day: int, columns: Columns) -> dict[str, float]:
    return {name: float(series[: day + 1].sum()) for name, series in columns.items()}


@dataclass(frozen=True)
class Bands:
    """Day by day over all paths: rows of QUANTILES, and the share of paths that has failed so far."""

    cash: Array
    equity: Array
    illiquid: Array
    insolvent: Array
    failed: Array


def simulate_paths(parameters: StressParameters, schedule: DailySettings) -> Bands:
    cash, equity = np.empty((2, parameters.days + 1, parameters.paths))
    for day, bank in enumerate(each_day(parameters, schedule, parameters.paths)):
        cash[day], equity[day] = bank.cash, bank.equity
    illiquid, insolvent = (np.logical_or.accumulate(balance < rounding_floor(parameters)) for balance in (cash, equity))
    cash.sort()  # numpy sorts rows faster than it partitions them
    equity.sort()
    return Bands(
        _quantiles(cash),
        _quantiles(equity),
        illiquid.mean(axis=1),
        insolvent.mean(axis=1),
        (illiquid | insolvent).mean(axis=1),
    )


def _quantiles(sorted_rows: Array) -> Array:
    position = np.array(QUANTILES) * (sorted_rows.shape[1] - 1)
    below, above = (sorted_rows[:, rounding(position).astype(int)] for rounding in (np.floor, np.ceil))
    return (below + (above - below) * (position % 1)).T


class Run:
    """A stress or its baseline. Everything but `bands` describes the first path."""

    def __init__(self, parameters: StressParameters, schedule: DailySettings) -> None:
        self.parameters = parameters
        self.schedule = schedule

    @lazy
    def columns(self) -> Columns:
        """Balances, gross flows and losses, from day 0."""
        rows = []
        for bank in each_day(self.parameters, self.schedule, paths=1):
            rows.append((*bank.balances().values(), *bank.flows.values()))
        columns = dict(zip((*bank.balances(), *bank.flows), np.array(rows).T.copy(), strict=True))
        columns["inflow"] = np.sum([columns[name] for name in INFLOWS], axis=0)
        columns["outflow"] = np.sum([columns[name] for name in OUTFLOWS], axis=0)
        return columns

    @lazy
    def bands(self) -> Bands:
        return simulate_paths(self.parameters, self.schedule)

    @lazy
    def valuation(self) -> Columns:
        """Present values and Macaulay durations of both books and both inflows, each at its own rate."""
        columns = {}
        for book, inflow in (("loan", "new_loans"), ("deposit", "term_deposits_in")):
            stock, unit_inflow = np.empty((2, 2, self.parameters.days + 1))
            ladders = self._ladders(book)
            for spell, settings in self.schedule.spells(f"{book}_rate", f"{book}_terms"):
                rate = getattr(settings, f"{book}_rate")
                days = islice(ladders, spell.stop - spell.start)
                stock[:, spell] = np.transpose([value_and_duration(amounts, rate) for amounts in days])
                density = term_density(getattr(settings, f"{book}_terms"), settings.longest_term)
                unit_inflow[0, spell], unit_inflow[1, spell] = value_and_duration(density, rate)
            columns[f"{book}_value"], columns[f"{book}_duration"] = stock
            columns[f"{book}_inflow_value"] = unit_inflow[0] * self.columns[inflow]
            columns[f"{book}_inflow_duration"] = unit_inflow[1]
        return columns

    def ladder(self, book: str, day: int) -> Array:
        """The "loan" or "deposit" book at the end of a day, by remaining term from 1 day up."""
        return next(islice(self._ladders(book), day, None))

    def inflow_ladder(self, book: str, day: int) -> Array:
        """That day's new business, by term from 1 day up."""
        settings = self.schedule.settings[day]
        amount = self.columns["new_loans" if book == "loan" else "term_deposits_in"][day]
        return amount * term_density(getattr(settings, f"{book}_terms"), settings.longest_term)

    def ages(self, book: str, day: int) -> Array:
        """The book at the end of a day by days since each amount was made, from 0 up.

        What was made a days ago is still there with the chance P(term > a). In a steady opening book that makes ages
        fall off as remaining terms do. An opening book with a profile of its own has no known ages, and is left out.
        """
        opening, kept = self.parameters, 1.0
        ages = np.zeros(opening.longest_term)
        moves = list(islice(self._moves(book), day))
        for age, (removed_share, new, mix) in enumerate(moves[::-1][: len(ages)]):
            ages[age] = kept * new * term_density(mix, opening.longest_term)[age:].sum()
            kept *= 1 - removed_share
        if not getattr(opening, f"{book}_profile"):
            ages[day:] = kept * opening_book(opening, book)[day:]
        return ages

    def _moves(self, book: str) -> Iterator[tuple[float, float, Mix]]:
        """From day 1: the share that is removed early, the new business, and its terms."""
        settings = self.schedule.settings
        if book == "deposit":
            return ((today.early_withdrawal, today.deposit_inflow, today.deposit_terms) for today in settings[1:])
        lent = self.columns["new_loans"].tolist()
        return (
            (write_off_share(settings[day], settings[day - 1]), lent[day], settings[day].loan_terms)
            for day in range(1, len(settings))
        )

    def _ladders(self, book: str) -> Iterator[Array]:
        """Replays a book day by day, which costs less than keeping every day's ladder."""
        opening = self.parameters
        ladder = Ladder(opening_book(opening, book), opening.longest_term, opening.days)
        yield ladder.remaining
        for move in self._moves(book):
            ladder.advance(*move)
            yield ladder.remaining
