"""One currency's flows, valued on its curve before and after a shock."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..book import Book
from ..book.dates import YEAR, Floats
from ..book.flows import total_by
from ..core.results import lazy
from . import behaviour
from .buckets import midpoints_by_day
from .curves import Curve
from .options import index_rate
from .own_lines import OwnLine
from .parameters import RatesParameters
from .shocks import Shock, decay, eu_floor
from .totals import LINES, RepricingTotals, Stream, interest_period

NO_SHOCK = Shock()


def _with_todays_interest(totals: RepricingTotals, curve: Curve) -> dict[str, Stream]:
    """Adds what is fixed at today's curve, and so stays under a shock: a swap's floating leg, and a rate not given."""
    years = np.arange(len(totals.floating_legs)) / YEAR
    added = [("swaps", totals.floating_legs * np.expm1(curve.at(years) * years))]
    for (line, months), at_100_percent in totals.index_interest.items():
        added.append((line, at_100_percent * index_rate(curve.at, np.array([months / 12]))))
    streams = dict(totals.streams)
    for line, interest in added:
        if interest.any():
            own = streams[line]
            principal, total = np.pad([own.principal, own.total], ((0, 0), (0, max(len(interest) - len(own.total), 0))))
            total[: len(interest)] += interest
            streams[line] = Stream(principal, total)
    return streams


class Exposure:
    """V = Σ CF(t)·e^(−R(t)·t), for each of `LINES`. A shock changes R, and what customers repay early."""

    def __init__(
        self, book: Book, totals: RepricingTotals, curve: Curve, parameters: RatesParameters, lines: Sequence[OwnLine]
    ) -> None:
        self.book, self.totals, self.curve, self.parameters, self.lines = book, totals, curve, parameters, lines
        deposits = behaviour.demand_deposits(totals.demand_deposits, parameters, {})
        for line in lines:
            both = (
                behaviour.demand_deposits(line.totals.demand_deposits, parameters, own) for own in ({}, line.stated)
            )
            deposits = behaviour.replaced(deposits, *both)
        self._streams = _with_todays_interest(totals, curve) | {"demand_deposits": deposits}
        self._with_own_prepayment: dict[Shock, dict[str, Stream]] = {}
        self._loans: dict[float, Stream] = {}
        self._values: dict[Shock, Floats] = {}
        length = max(len(stream.total) for stream in self._streams.values())
        if totals.options:
            length = max(length, int(totals.options.days()[1].max()) + 1)
        in_buckets = parameters.slotting == "buckets"
        self.years = midpoints_by_day(book.as_of, length) if in_buckets else np.arange(length) / YEAR
        """The time from which each day's flow is discounted."""

    def streams(self, shock: Shock = NO_SHOCK) -> dict[str, Stream]:
        streams = {name: self._streams[name] for name in LINES}
        if rate := self.parameters.prepayment * shock.prepayment:
            if rate not in self._loans:
                period = interest_period(self.book, self.totals.currency)
                self._loans[rate] = behaviour.prepaid(streams["fixed_loans"], rate, period)
            streams["fixed_loans"] = self._loans[rate]
        if self.lines:
            if shock not in self._with_own_prepayment:
                self._with_own_prepayment[shock] = self._prepaid_by_line(streams, shock)
            streams |= self._with_own_prepayment[shock]
        if share := self.parameters.redemption * shock.redemption:
            streams["term_deposits"] = behaviour.redeemed(streams["term_deposits"], share)
        return streams

    def _prepayment(self, line: OwnLine | None, shock: Shock) -> dict[str, float]:
        """Its yearly rates, by stream. Basel's multipliers do not apply on top of the refinancing curve."""
        if line and line.stated.get("refinancing"):
            rate = line.refinancing_rate(partial(self._shocked, shock), self.parameters.refinancing_curve)
        elif line and "prepayment" in line.stated:
            rate = line.stated["prepayment"] * shock.prepayment
        else:
            return {"fixed_loans": self.parameters.prepayment * shock.prepayment, "securities": 0.0}
        return {"fixed_loans": rate, "securities": rate}

    def _prepaid_by_line(self, streams: dict[str, Stream], shock: Shock) -> dict[str, Stream]:
        usual, period = self._prepayment(None, shock), interest_period(self.book, self.totals.currency)
        streams = {name: streams[name] for name in usual}
        for line in self.lines:
            if line.stated.get("refinancing") or "prepayment" in line.stated:
                own_period = interest_period(line.book, self.totals.currency)
                for name, rate in self._prepayment(line, shock).items():
                    own = line.fixed_part(name)
                    both = behaviour.prepaid(own, usual[name], period), behaviour.prepaid(own, rate, own_period)
                    streams[name] = behaviour.replaced(streams[name], *both)
        return streams

    def _floored(self, move: Floats, years: Floats) -> Floats:
        if self.parameters.floor == "none":
            return move
        return np.maximum(move, np.minimum(eu_floor(years) - self.curve.at(years), 0))

    def move(self, shock: Shock, years: Floats) -> Floats:
        """The change in the zero rate at these terms."""
        return self._floored(shock.at(decay(years)), years)

    def _shocked(self, shock: Shock, years: Floats) -> Floats:
        return self.curve.at(years) + self.move(shock, years)

    @lazy
    def _decay(self) -> Floats:
        return decay(self.years)

    @lazy
    def discount(self) -> Floats:
        return np.exp(-self.curve.at(self.years) * self.years)

    def weigh(self, factors: Floats, shock: Shock = NO_SHOCK) -> Floats:
        """Each line's sum of flow × factor."""
        flows = [stream.total for stream in self.streams(shock).values()]
        # `@` would start BLAS threads for so long a row, and they stall on a busy machine.
        return np.array([np.einsum("i,i", own, factors[: len(own)]) for own in flows])

    def values(self, shock: Shock = NO_SHOCK) -> Floats:
        if shock not in self._values:
            move = self._floored(shock.at(self._decay), self.years)
            self._values[shock] = self.weigh(self.discount * np.exp(-move * self.years), shock)
            self._values[shock] += self.option_values(shock)
        return self._values[shock]

    def option_values(self, shock: Shock = NO_SHOCK) -> Floats:
        """Each line's caps and floors. They keep their own dates, whatever the slotting."""
        if not (options := self.totals.options):
            return np.zeros(len(LINES))
        shocked = partial(self._shocked, shock)
        values, _ = options.values(self.curve.at, shocked, self.parameters.volatility * shock.volatility)
        return total_by(options.line, values, len(LINES))

    @lazy
    def timed_values(self) -> tuple[Floats, Floats]:
        """Σ t·PV, which is the fall in value for a rise in rates: for each line, and for each day."""
        factors, by_day = self.discount * self.years, np.zeros(len(self.years))
        for stream in self.streams().values():
            by_day[: len(stream.total)] += stream.total
        by_line, by_day = self.weigh(factors), by_day * factors
        if options := self.totals.options:
            value, at_fixing = options.values(self.curve.at, self.curve.at, self.parameters.volatility)
            parts = (at_fixing * options.years, (value - at_fixing) * (options.years + options.tenor))
            for day, timed in zip(options.days(), parts, strict=True):
                by_line += total_by(options.line, timed, len(LINES))
                by_day += total_by(day, timed, len(by_day))
        return by_line, by_day

    def losses(self, shock: Shock) -> Floats:
        return self.values() - self.values(shock)

    def _repriced(self, totals: RepricingTotals, streams: dict[str, Stream], shock: Shock, beta: float = 1) -> Floats:
        """ΔNII of all but demand deposits, if the share `beta` of the shock reaches them. Swaps get all of it."""
        years = np.arange(YEAR + 1) / YEAR
        move = self.move(shock, years)
        earned = move * (1 - years)
        changes = np.zeros(len(LINES))
        for name, stream in streams.items():
            changes[list(LINES).index(name)] = stream.principal[: YEAR + 1] @ earned[: len(stream.principal)]
        betas = np.array([1 if name == "swaps" else beta for name in LINES])
        changes *= betas
        if options := totals.options:
            payoffs = options.income_changes(self.curve.at, partial(self.move, shock), betas[options.line])
            changes += total_by(options.line, payoffs, len(LINES))
        return np.append(changes, beta * totals.cash * move[0])

    def income_changes(self, shock: Shock) -> Floats:
        """Over twelve months, for each line and then for cash. Always on exact dates."""
        changes, deposits = (
            self._repriced(self.totals, self.streams(shock), shock),
            list(LINES).index("demand_deposits"),
        )
        cost = partial(behaviour.deposit_cost, move=self.move(shock, np.zeros(1))[0], parameters=self.parameters)
        changes[deposits] = -cost(self.totals.deposit_bounds, stated={})
        for line in self.lines:
            own = line.totals
            changes[deposits] -= cost(own.deposit_bounds, stated=line.stated) - cost(own.deposit_bounds, stated={})
            if line.beta != 1:
                streams = dict(own.streams)
                for name, rate in self._prepayment(line, shock).items():
                    fixed = line.fixed_part(name)
                    streams[name] = behaviour.replaced(streams[name], fixed, behaviour.prepaid(fixed, rate, 1))
                redemption = self.parameters.redemption * shock.redemption
                streams["term_deposits"] = behaviour.redeemed(streams["term_deposits"], redemption)
                changes += self._repriced(own, streams, shock, line.beta) - self._repriced(own, streams, shock)
        return changes
