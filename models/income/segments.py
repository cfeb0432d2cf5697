"""The book as segments: contracts of one line that are renewed alike. A slider reads only their totals."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..book.columns import among
from ..book.dates import YEAR, Floats, Integers
from ..book.projection import ANNUITY_INDEX
from ..book.schedules import Terms
from ..book.vocabulary import RATE_SENSITIVE, SWAPS, WHAT_IF
from ..core.errors import InputError
from ..core.recent import Recent
from ..core.results import lazy
from ..rates.lines import SIDES, BookLine, is_renewed, sides
from ..rates.vintages import coupons, group_rows
from . import runoff
from .fixings import Fixings, FloatingTerms
from .scenarios import RatePaths, month_ends, monthly_means

MOST_SEGMENTS = 1_000
_COUPON_BAND, _MOST_COUPONS = 0.0025, 60
_NEVER = 100 * YEAR


@dataclass(eq=False)
class Segment:
    """Its amounts are positive. `sign` is −1 where the bank pays the interest, and `size` for negative rows."""

    line: BookLine
    currency: str
    product: str
    sign: int
    size: int
    rows: Integers
    """Among the book's contracts."""
    opening: float
    by_counterparty: dict[str, float]
    """Shares of it."""
    cache: Recent[Any] = field(default_factory=lambda: Recent(12), init=False)


@dataclass(eq=False)
class UndatedSegment(Segment):
    rate: float
    is_overdue: bool
    bounded: tuple[Floats, Floats]
    """Moves in the rate, and the mean move that floors and caps let through."""


class CouponPools(NamedTuple):
    """Each has a row for each pool."""

    principal: Floats
    premium: Floats
    interest: Floats
    """By month. The others are by day."""
    coupon: Floats


@dataclass(eq=False)
class DatedSegment(Segment):
    terms: Terms
    premium: Floats
    frequency: int
    repayment: int
    reset_months: int
    floating: FloatingTerms | None
    over_opening_index: bool
    """The margin is not known, so `floating` has the whole rate in its place, and the index counts from today's."""
    has_maturity: bool
    today: int
    ends: Integers

    def _pools(self, kind: Integers) -> CouponPools:
        terms, days = self.terms.replace(kind=kind), int(self.ends[-1])
        principal = runoff.balances(terms, self.today, days)
        at_coupon = principal * 0 if self.floating else runoff.balances(terms, self.today, days, terms.rate)
        coupon = np.bincount(kind, terms.amount * terms.rate) / np.maximum(np.bincount(kind, terms.amount), 1e-300)
        premium = runoff.premiums(terms, self.premium, self.today, days)
        return CouponPools(principal, premium, monthly_means(at_coupon, self.ends) / 12, coupon)

    @lazy
    def whole(self) -> CouponPools:
        return self._pools(self.terms.kind)

    def split(self, kind: Integers) -> Iterator[tuple[int, "DatedSegment"]]:
        """A segment for each kind among its contracts. What is left of them is worked out for all at once."""
        kinds, place = np.unique(kind, return_inverse=True)
        pools = self._pools(place)
        for own, rows in enumerate(place == own for own in range(len(kinds))):
            terms, premium = self.terms[rows], self.premium[rows]
            floating = self.floating and FloatingTerms(*(values[rows] for values in self.floating))
            opening = float(terms.amount.sum() + premium.sum())
            part = replace(self, rows=self.rows[rows], opening=opening, terms=terms, premium=premium, floating=floating)
            part.whole = CouponPools(*(values[[own]] for values in pools))
            yield int(kinds[own]), part

    @lazy
    def by_coupon(self) -> CouponPools:
        width = max(_COUPON_BAND, np.ptp(self.terms.rate) / _MOST_COUPONS)
        return self._pools(group_rows(np.rint(self.terms.rate / width))[0])

    @lazy
    def fixings(self) -> Fixings:
        assert self.floating
        return Fixings.of(self.terms, self.floating, self.reset_months, self.today, self.ends)

    def index(self, paths: RatePaths, beta: float = 1) -> Floats:
        index = paths.index(self.reset_months)
        return beta * index + (1 - beta - self.over_opening_index) * index[0, 0]

    @lazy
    def planned(self) -> Floats:
        """The balance to be kept up on each day, before growth. A dated what-if deal adds to it."""
        days, terms = int(self.ends[-1]), self.terms
        if self.line.name.startswith(WHAT_IF):
            return terms.amount.sum() - runoff.not_yet_started(terms, self.today, days)[0]
        return np.full(days + 1, self.opening)


def _bounded(own: pd.DataFrame, weight: Floats) -> tuple[Floats, Floats]:
    lowest, highest = ((own[name] - own["rate"]).to_numpy().round(5) for name in ("rate_floor", "rate_cap"))
    lowest, highest = np.nan_to_num(lowest, nan=-9).clip(-9, 0), np.nan_to_num(highest, nan=9).clip(0, 9)
    moves = np.unique(np.concatenate([lowest, highest, [-9, 0, 9]]))
    # Between two neighbouring moves, the slope is the share of the balance that is free to follow.
    freed, held = (np.bincount(np.searchsorted(moves, bound), weight, len(moves)) for bound in (lowest, highest))
    passed = np.concatenate([[0], ((freed - held).cumsum()[:-1] * np.diff(moves)).cumsum()])
    return moves, passed - np.interp(0, moves, passed)


def _floating_terms(own: pd.DataFrame, is_swap: bool) -> FloatingTerms:
    rate, margin = own["rate"].to_numpy(), own["margin"].to_numpy()
    margin = np.where(np.isnan(margin), 0 if is_swap else rate, margin)
    current = np.where(own["rate_unfixed"] | is_swap, np.nan, rate)
    return FloatingTerms(current, margin, own["rate_floor"].to_numpy() - margin, own["rate_cap"].to_numpy() - margin)


def _dated(own: pd.DataFrame, shared: dict[str, Any], today: int, ends: Integers) -> Iterator[DatedSegment]:
    """A swap gives one for each leg."""
    first, size, is_swap = own.iloc[0], shared["size"], shared["product"] in SWAPS
    terms, forward, unfixed = Terms.of(own, today), own["forward"].to_numpy(), own["rate_unfixed"].to_numpy()
    terms = terms.replace(
        amount=size * terms.amount,
        maturity=np.where(own["due_day"] > 0, terms.maturity, today + _NEVER),
        frequency=terms.frequency * own["maturity"].notna().to_numpy(),
        rate=np.where(unfixed, own["margin"] + ANNUITY_INDEX, terms.rate),
        reset=np.where(forward & (unfixed | is_swap), terms.start, terms.reset),
    )
    premium = (size * own["amount"].to_numpy() - terms.amount) * ~forward
    shape = {"frequency": int(first["frequency"]), "repayment": int(own["repayment"].cat.codes.iloc[0])}
    shared = shared | shape | {"terms": terms, "premium": premium, "today": today, "ends": ends}
    shared["has_maturity"] = bool(first["due_day"] > 0)
    if is_swap or not first["floating"]:
        yield DatedSegment(**shared, reset_months=0, floating=None, over_opening_index=False)
    if first["floating"]:
        yield DatedSegment(
            **shared | {"sign": -shared["sign"] if is_swap else shared["sign"]},
            reset_months=int(first["reset_months"]),
            floating=_floating_terms(own, is_swap),
            over_opening_index=not is_swap and bool(np.isnan(first["margin"])),
        )


_READ = (
    "line", "product", "counterparty", "currency", "amount", "face_value", "rate", "margin", "rate_floor", "rate_cap",
    "rate_unfixed", "start", "maturity", "due_day", "repaid_from", "repayment", "frequency", "floating", "reprice",
    "reset_months", "forward", "overdue", "stated_interest",
)  # fmt: skip


class Portfolio:
    def __init__(self, contracts: pd.DataFrame, today: int, months: int, lines: list[BookLine]) -> None:
        """It serves any plan of up to `months`."""
        self.contracts, self.today = contracts[list(_READ)].assign(rate=coupons(contracts)), today
        self.lines = lines
        self.ends, self.cache = month_ends(today, np.arange(months + 1.0)), Recent[Any](64)
        self.segments = list(self._segments())
        sizes: dict[str, float] = {}
        for segment in self.segments:
            sizes[segment.currency] = sizes.get(segment.currency, 0) + segment.opening
        self.currencies = sorted(sizes, key=lambda code: -sizes[code])

    def _groups(self, side: Integers, dated: np.ndarray) -> list[Integers]:
        table = self.contracts
        line, currency, product, party, repayment = (
            table[name].cat.codes.to_numpy() for name in ("line", "currency", "product", "counterparty", "repayment")
        )
        no_margin = table["floating"] & table["margin"].isna()
        of_dated = (own * dated for own in (table["frequency"], repayment, table["reset_months"], no_margin))
        on_demand = party * among(table["product"], ["demand_deposit"])
        has_term, face = table["due_day"] > 0, table["face_value"]
        keys = line, currency, product, dated, has_term, face < 0, table["overdue"], on_demand, *of_dated
        group, _ = group_rows(*keys)
        used = np.flatnonzero((side >= 0) & (face != 0))
        groups = [used[rows] for rows in pd.Series(used).groupby(group[used]).indices.values()]
        if len(groups) > MOST_SEGMENTS:
            raise InputError(
                f"The book has {len(groups):,} combinations of line, currency, product and schedule, and the limit is "
                f"{MOST_SEGMENTS:,}. Use fewer lines, or look at one currency with only_currency.",
                "only_currency",
            )
        return groups

    def _segments(self) -> Iterator[Segment]:
        table, lines = self.contracts, {(line.name, line.side): line for line in self.lines}
        floats = among(table["product"], RATE_SENSITIVE) & table["floating"].to_numpy() & ~table["overdue"].to_numpy()
        side, dated = sides(table), is_renewed(table) | floats
        for rows in self._groups(side, dated):
            own = table.iloc[rows]
            first, face = own.iloc[0], own["face_value"].to_numpy()
            size, share = int(np.sign(face[0])), face / face.sum()
            by_counterparty = pd.Series(share, own.index).groupby(own["counterparty"], observed=True).sum()
            shared = {
                "line": lines[first["line"], SIDES[side[rows[0]]]],
                "currency": first["currency"],
                "product": first["product"],
                "sign": 1 if side[rows[0]] == 0 or first["product"] == "swap_receive_fixed" else -1,
                "size": size,
                "rows": rows,
                "opening": size * float((own["amount"] * ~own["forward"]).sum()),
                "by_counterparty": by_counterparty.to_dict(),
            }
            if dated[rows[0]]:
                yield from _dated(own, shared, self.today, self.ends)
            else:
                rate = float(np.einsum("i,i", own["rate"].to_numpy(), face)) * size / (shared["opening"] or 1)
                overdue = bool(first["overdue"])
                yield UndatedSegment(
                    **shared, rate=rate * (not overdue), is_overdue=overdue, bounded=_bounded(own, share)
                )
