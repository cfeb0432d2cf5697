"""The whole balance sheet, month by month: every segment on its line's assumptions, closed by an overnight position."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..book.dates import Floats
from ..book.vocabulary import LENDING, RATE_SENSITIVE, RESERVES
from ..core.results import lazy
from ..rates.lines import Assumed, BookLine
from ..rates.par import NewContract, whole_term
from ..rates.totals import AT_MARKET
from . import earnings
from .earnings import Earnings, Renewal, Repricing
from .parameters import IncomeParameters
from .scenarios import RatePaths
from .segments import DatedSegment, Portfolio, Segment, UndatedSegment

LineTable = Mapping[BookLine, Mapping[str, Assumed]]


class Row(NamedTuple):
    """A line of the result."""

    name: str
    title: str
    side: str


OVERNIGHT_LENDING = Row("overnight_lending", "Overnight lending", "asset")
OVERNIGHT_BORROWING = Row("overnight_borrowing", "Overnight borrowing", "liability")
MIGRATED = Row("migrated_deposits", "Migrated to term deposits", "liability")


class Part(NamedTuple):
    row: Row
    segment: Segment
    plan: Renewal | Repricing
    earnings: Earnings


def _stated(assumed: Mapping[str, Assumed], name: str, otherwise: Any) -> Any:
    return assumed[name].value if name in assumed and assumed[name].is_stated else otherwise


def _beta(segment: Segment, assumed: Mapping[str, Assumed]) -> float:
    """Of anything but a demand deposit."""
    return float(_stated(assumed, "beta", 1)) if segment.line.has_own_beta else 1.0


def _renewal(segment: DatedSegment, assumed: Mapping[str, Assumed], chosen: IncomeParameters) -> Renewal:
    is_swap, contract, spread = segment.line.side == "swap", None, 0.0
    if segment.has_maturity and (chosen.renew_swaps or not is_swap):
        term = float(whole_term(assumed["term_months"].value))
        contract = NewContract(term, segment.frequency, segment.repayment, segment.reset_months)
        spread = 0 if is_swap and segment.floating else assumed["spread"].value
    prepays = segment.product in ("loan", "security") and not segment.floating
    prepayment = _stated(assumed, "prepayment", chosen.prepayment * (segment.product == "loan")) * prepays
    curve = chosen.refinancing_curve if prepays and _stated(assumed, "refinancing", False) else None
    return Renewal(contract, spread, assumed["growth"].value, prepayment, curve, _beta(segment, assumed))


def _repricing(segment: UndatedSegment, assumed: Mapping[str, Assumed], chosen: IncomeParameters) -> Repricing:
    if segment.is_overdue:
        return Repricing(0, 0, 0)
    if segment.product != "demand_deposit":
        follows = _beta(segment, assumed) * (segment.product in (*RESERVES, *LENDING))
        return Repricing(assumed["growth"].value, follows, follows)
    at_market = next(iter(segment.by_counterparty)) in AT_MARKET
    beta = _stated(assumed, "beta", 1 if at_market else chosen.pass_through)
    speed = _stated(assumed, "speed", 1 if at_market else chosen.speed)
    migration, spread = _stated(assumed, "migration", 0), _stated(assumed, "spread", 0)
    return Repricing(assumed["growth"].value, beta, _stated(assumed, "beta_down", beta), speed, migration, spread)


def earns(segment: Segment) -> bool:
    return segment.product in (*RESERVES, *RATE_SENSITIVE) and not getattr(segment, "is_overdue", False)


@dataclass(eq=False)
class Simulation:
    """Arrays have a row for each scenario and a column for each month. Interest that the bank pays is negative."""

    portfolio: Portfolio
    table: LineTable
    parameters: IncomeParameters
    paths: Mapping[str, RatePaths]
    """By currency. The first takes `deal_cash` and retained income."""
    opening_equity: float
    deal_cash: float

    def _zeros(self, extra: int = 0) -> Floats:
        return np.zeros((len(next(iter(self.paths.values())).scenarios), self.parameters.months + extra))

    @lazy
    def parts(self) -> list[Part]:
        parts = []
        for segment in self.portfolio.segments:
            line, paths = segment.line, self.paths[segment.currency]
            row = Row(line.name, line.title, line.side)
            if isinstance(segment, DatedSegment):
                renewal = _renewal(segment, self.table[line], self.parameters)
                parts.append(Part(row, segment, renewal, earnings.of_dated(segment, renewal, paths)))
            elif isinstance(segment, UndatedSegment):
                repricing = _repricing(segment, self.table[line], self.parameters)
                own, moved = earnings.of_undated(segment, repricing, paths)
                parts.append(Part(row, segment, repricing, own))
                if moved:
                    parts.append(Part(MIGRATED, segment, repricing, moved))
        return parts

    @lazy
    def _overnight(self) -> tuple[Floats, dict[str, Earnings]]:
        """NII, and each currency's overnight position, which is positive where the bank lends."""
        own = {code: Earnings(self._zeros(), self._zeros(1), self._zeros()) for code in self.paths}
        nii = self._zeros()
        for row, segment, _, earned in self.parts:
            sign, opening = segment.sign * segment.size, segment.opening * (row != MIGRATED)
            nii += sign * earned.interest
            if segment.line.side != "swap":
                own[segment.currency].balance[:] -= sign * (earned.balance - opening)
                own[segment.currency].closing[:] -= sign * (earned.closing - opening)
        for place, (code, (balance, closing, interest, _)) in enumerate(own.items()):
            balance += self.deal_cash * (place == 0)
            closing += self.deal_cash * (place == 0)
            interest += balance * self.paths[code].overnight / 12
            nii += interest
        if retention := self.parameters.retention:
            (home, paths), kept = next(iter(zip(own.values(), self.paths.values(), strict=True))), np.zeros(len(nii))
            for month, rate in enumerate(paths.overnight.T):
                home.balance[:, month] += kept
                home.interest[:, month] += kept * rate / 12
                nii[:, month] += kept * rate / 12
                kept = kept + retention * nii[:, month]
                home.closing[:, month + 1] += kept
        return nii, own

    @property
    def nii(self) -> Floats:
        return self._overnight[0]

    @property
    def overnight(self) -> dict[str, Earnings]:
        return self._overnight[1]

    @lazy
    def equity(self) -> Floats:
        """From month 0."""
        return self.opening_equity + self.parameters.retention * np.pad(self.nii, ((0, 0), (1, 0))).cumsum(axis=1)

    @lazy
    def by_line(self) -> dict[Row, Earnings]:
        """Balances are positive on either side. A swap's is the notional of its fixed leg."""
        rows = [Row(line.name, line.title, line.side) for line in self.portfolio.lines]
        rows += [MIGRATED] * any(part.row == MIGRATED for part in self.parts) + [OVERNIGHT_LENDING, OVERNIGHT_BORROWING]
        rows.sort(key=lambda row: row.side)
        totals = {row: Earnings(self._zeros(), self._zeros(1), self._zeros()) for row in rows}
        for row, segment, _, earned in self.parts:
            counts = row.side != "swap" or not getattr(segment, "floating", None)
            totals[row].balance[:] += counts * segment.size * earned.balance
            totals[row].closing[:] += counts * segment.size * earned.closing
            totals[row].interest[:] += segment.sign * segment.size * earned.interest
        for balance, closing, interest, _ in self.overnight.values():
            for row, sign in ((OVERNIGHT_LENDING, 1), (OVERNIGHT_BORROWING, -1)):
                totals[row].balance[:] += np.maximum(sign * balance, 0)
                totals[row].closing[:] += np.maximum(sign * closing, 0)
                totals[row].interest[:] += interest * (sign * balance > 0)
        return totals

    def total(self, side: str, of: str = "closing") -> Floats:
        return np.sum([getattr(own, of) for row, own in self.by_line.items() if row.side == side], axis=0)

    @lazy
    def earning_assets(self) -> Floats:
        """Each month's mean."""
        own = [part for part in self.parts if part.row.side == "asset" and earns(part.segment)]
        lent = sum(np.maximum(position.balance, 0) for position in self.overnight.values())
        return sum((part.segment.size * part.earnings.balance for part in own), self._zeros() + lent)
