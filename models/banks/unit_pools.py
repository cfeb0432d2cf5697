"""One unit of each kind of pool, put through the models of income and value once, for all banks to share.

A figure is linear in a bullet's coupon, and so smooth in an annuity's that a curve through six is exact to four
digits. So each kind is worked at a few coupons, and a bank's own is read off between them.
"""

from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from ..book.call_reports.filing import HIGHEST_YIELD
from ..book.call_reports.pools import Pool, positions, rows_of
from ..book.contracts import normalise
from ..book.dates import Floats, day_number
from ..book.pools import plans
from ..core.recent import Recent
from ..income.earnings import Renewal, Volumes, volumes_of
from ..income.scenarios import RatePaths
from ..income.segments import DatedSegment, Portfolio
from ..rates.bank_pricing import LINES
from ..rates.behaviour import prepaid
from ..rates.lines import BookLine
from ..rates.par import NewContract
from ..rates.totals import Stream

LAST_DAY = 30 * 365
_PREPAID = ("Home loans", "Other loans", "Mortgage pass-throughs")
_USUAL_SPREAD, _BEND = 0.02, 0.1


class Kind(NamedTuple):
    line: str
    band: tuple[float, float]
    is_annuity: bool

    @classmethod
    def of(cls, pool: Pool) -> "Kind | None":
        return pool.band and cls(pool.line, pool.band, pool.terms.get("repayment") == "annuity")

    @property
    def coupons(self) -> Floats:
        if not self.is_annuity:
            return np.array([0.01, 0.05])
        bent = (1 + chebyshev.chebpts1(6)) / 2 * HIGHEST_YIELD / (HIGHEST_YIELD + _BEND)
        return _BEND * bent / (1 - bent)

    def weights(self, coupon: Floats) -> Floats:
        """For each bank, the weight of the figure at each of `coupons`."""
        known = self.coupons

        def basis(own: Floats) -> Floats:
            return np.column_stack([own, np.vander(own / (own + _BEND), len(known) - 1)])

        return basis(coupon) @ np.linalg.inv(basis(known))


class UnitIncome(NamedTuple):
    """A year's interest on each unit."""

    base: Floats
    """If nothing followed the market, and new business had no spread."""
    following: Floats
    """What a beta of 1 adds."""
    new: Floats
    """The mean balance of new business, which earns the spread."""


class UnitPools:
    """For one history of the curve. Arrays have an entry for each kind and coupon, in the order of `kinds`."""

    def __init__(self, pools: Sequence[Pool], as_of: date) -> None:
        self.kinds = {kind: pool for pool in pools if (kind := Kind.of(pool))}
        units = [(pool, coupon) for kind, pool in self.kinds.items() for coupon in kind.coupons]
        rows = [row | {"row": unit} for unit, (pool, coupon) in enumerate(units) for row in rows_of(pool, 1.0, coupon)]
        table = positions(rows, as_of)
        sides = {pool.line: "asset" if pool.is_asset else "liability" for pool in self.kinds.values()}
        lines = [BookLine(name, side, 0, {}, {}, True) for name, side in sides.items()]
        whole = Portfolio(normalise(table, as_of), day_number(as_of), 12, lines).segments
        self._whole = [(own, table["row"].to_numpy()[own.rows]) for own in whole if isinstance(own, DatedSegment)]
        by_unit = dict(part for own, unit in self._whole for part in own.split(unit))
        self._segments = [by_unit[unit] for unit in range(len(units))]
        self._kept: Recent[UnitIncome] = Recent(16)
        self._flows: Recent[Stream] = Recent(3)

    def _renewal(self, segment: DatedSegment, prepayment: float) -> Renewal:
        line = segment.line.name
        contract = NewContract(LINES[line].new.term, segment.frequency, segment.repayment, segment.reset_months)
        return Renewal(contract, _USUAL_SPREAD * (segment.product == "loan"), 0, prepayment * (line in _PREPAID), None)

    def income(self, paths: RatePaths, prepayment: float) -> UnitIncome:
        todays = cache(lambda plan: plan.contract.market_rate(paths.history.curve.at, plan.spread))
        moves = cache(lambda plan: paths.market_rate(plan.contract, plan.spread)[0] - todays(plan))

        def of_unit(segment: DatedSegment) -> tuple[float, float, float]:
            plan = self._renewal(segment, prepayment)
            volumes: Volumes = segment.cache.get((plan, paths.base_rates), lambda: volumes_of(segment, plan, paths))
            by_knot = volumes.by_knot.mean(axis=1)
            base, following = volumes.known_interest.sum() + todays(plan) * by_knot.sum(), moves(plan) @ by_knot
            if segment.floating:
                fixed, floated = (segment.fixings.rates(segment.index(paths, beta), 12)[0] for beta in (0, 1))
                base += volumes.principal @ fixed / 12
                following += volumes.principal @ (floated - fixed) / 12
            return base, following, by_knot.sum()

        return self._kept.get((paths, prepayment), lambda: UnitIncome(*np.array([*map(of_unit, self._segments)]).T))

    def flows(self, prepayment: float) -> Stream:
        """With a column for each day, up to the next reset."""

        def contractual() -> Stream:
            flows = np.zeros((2, len(self._segments), LAST_DAY))
            for segment, unit in self._whole:
                for _, plan in plans(segment.terms.replace(kind=unit), segment.today):
                    for part in plan.payments_until_reset() if segment.floating else plan.payments():
                        np.add.at(flows[0], (part.kind, part.day), part.principal)
                        np.add.at(flows[1], (part.kind, part.day), part.principal + part.interest)
            return Stream(*flows)

        def early() -> Stream:
            usual = self.flows(0)
            flows = np.array([usual.principal, usual.total])
            for unit, segment in enumerate(self._segments):
                if segment.line.name in _PREPAID:
                    days = int(segment.terms.maturity.max()) - segment.today + 1
                    own = prepaid(Stream(*flows[:, unit, :days]), prepayment, 30)
                    flows[:, unit, :days] = own.principal, own.total
            return Stream(*flows)

        return self._flows.get(prepayment, early if prepayment else contractual)
