"""The book's lines, and every assumption that holds for each, with where it came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ..book.book import Book
from ..book.columns import among
from ..book.dates import YEAR, Floats, Mask, day_number
from ..book.vocabulary import (
    ASSETS,
    COUNTERPARTIES,
    DEAL_CASH,
    DEPOSITS,
    LIABILITIES,
    PRODUCTS,
    RATE_SENSITIVE,
    RESERVES,
    SWAPS,
    WHAT_IF,
)
from ..core.errors import InputError, shorten, unknown
from ..core.recent import Recent
from ..core.wording import listed
from .assumptions import LONGEST_NEW_TERM, MOST_LINES, LineAssumptions
from .market import CurveHistory
from .par import NewContract, whole_term
from .parameters import CORE_CAPS, MarketParameters
from .totals import AT_MARKET
from .vintages import Vintages, coupons, group_rows, original_terms, starts

Origin = Literal["yours", "filing", "book", "bank-wide", "default"]
Histories = Callable[[str], CurveHistory]
SIDES = ("asset", "liability", "swap")
NAMES = tuple(name for name in LineAssumptions.model_fields if name != "line")
_TITLES = PRODUCTS | {
    f"{deposit}_{who}": f"{PRODUCTS[deposit]}, {name.lower()}"
    for deposit in DEPOSITS
    for who, name in COUNTERPARTIES.items()
}
_UNLIKE_TERMS, _MATERIAL = 8, 0.05


class Assumed(NamedTuple):
    value: Any
    origin: Origin

    @property
    def is_stated(self) -> bool:
        return self.origin in ("yours", "filing")


def sides(contracts: pd.DataFrame) -> np.ndarray:
    """Each contract's place in `SIDES`, or −1 if it bears no interest of its own, as a swap that has matured."""
    places = np.select([among(contracts["product"], own) for own in (ASSETS, LIABILITIES, SWAPS)], [0, 1, 2], -1)
    has_ended = (places == 2) & (contracts["due_day"].to_numpy() == 0)
    return np.where(among(contracts["line"], [DEAL_CASH]) | has_ended, -1, places)


def is_renewed(contracts: pd.DataFrame) -> Mask:
    return among(contracts["product"], (*RATE_SENSITIVE, *SWAPS)) & (contracts["due_day"].to_numpy() > 0)


def _mean(values: Floats, weights: Floats) -> float:
    return float(np.einsum("i,i", values, weights) / weights.sum()) if weights.any() else 0.0


class _Pricing(NamedTuple):
    """What one currency's part of a line earns, and how to find the market rate to set against that."""

    currency: str
    weight: float
    rate: float
    market_rate: Callable[[CurveHistory], float]


@dataclass(eq=False)
class BookLine:
    """One side of a line. It keeps only totals, so that a slider reads no contract."""

    name: str
    side: str
    amount: float
    on_demand: dict[str, float]
    """By counterparty."""
    prepayable: dict[str, float]
    """Fixed-rate loans and securities, by product."""
    has_own_beta: bool
    """Some of it bears a rate that moves, and no demand deposit shares its name: the beta is then theirs alone."""
    term: float | None = None
    """None if nothing in it is renewed."""
    has_unlike_terms: bool = False
    pricing: list[_Pricing] = field(default_factory=list)
    _spreads: Recent[float] = field(default_factory=lambda: Recent(4))

    @property
    def title(self) -> str:
        return _TITLES.get(self.name, self.name)

    def spread(self, histories: Histories) -> float:
        def measure() -> float:
            spreads = [own.rate - own.market_rate(histories(own.currency)) for own in self.pricing]
            return _mean(np.array(spreads), np.array([own.weight for own in self.pricing]))

        return self._spreads.get(tuple(histories(own.currency).key for own in self.pricing), measure)

    def _of_depositors(self, chosen: MarketParameters, given: dict[str, Any]) -> dict[str, Assumed]:
        def mean(value: Callable[[Any], float], weight: Callable[[Any], float] = lambda who: 1) -> Assumed:
            weights = np.array([abs(balance) * weight(who) for who, balance in self.on_demand.items()])
            return Assumed(_mean(np.array([*map(value, self.on_demand)]), weights), "bank-wide")

        def core(who: Any) -> float:
            return chosen.core_share[who] if who in CORE_CAPS else 0

        beta = mean(lambda who: 1 if who in AT_MARKET else chosen.pass_through)
        return {
            "beta": beta,
            "beta_down": Assumed(given["beta"], "default") if "beta" in given else beta,
            "speed": mean(lambda who: 1 if who in AT_MARKET else chosen.speed),
            "migration": Assumed(0.0, "default"),
            "core_share": mean(core),
            "core_life": mean(lambda who: chosen.core_life.get(who, 0), core),
        }

    def assumptions(
        self, chosen: MarketParameters, histories: Histories, growth: float = 0, filed: dict[str, Any] | None = None
    ) -> dict[str, Assumed]:
        """Only those that apply to it. The user's win over those that are `filed`, which come with a call report."""
        yours = next((row.stated for row in chosen.assumptions if row.line == self.name), {})
        given = (filed or {}) | yours
        stays = self.side == "swap" or self.name.startswith(WHAT_IF)
        found = {"growth": Assumed(0.0, "default") if stays else Assumed(growth, "bank-wide")}
        if self.on_demand:
            found |= self._of_depositors(chosen, given)
        elif self.has_own_beta:
            found["beta"] = Assumed(1.0, "default")
        if self.term is not None:
            spread = Assumed(self.spread(histories), "book") if self.pricing else Assumed(0.0, "default")
            found |= {"spread": spread, "term_months": Assumed(self.term, "book")}
        if self.prepayable:
            of_loans = "loan" in self.prepayable
            found["prepayment"] = Assumed(chosen.prepayment, "bank-wide") if of_loans else Assumed(0.0, "default")
            found["refinancing"] = Assumed(False, "default")
        if self.on_demand and given.get("migration"):
            found.setdefault("spread", Assumed(0.0, "default"))
        return {
            name: Assumed(given[name], "yours" if name in yours else "filing") if name in given else found[name]
            for name in NAMES
            if name in found
        }


def _recent_pricing(currency: str, own: pd.DataFrame, earned: Floats, today: int) -> _Pricing:
    """Against the curve of each contract's start. A stated margin is a spread already."""
    weight, margin = own["face_value"].to_numpy(), own["margin"].to_numpy()
    pools: Recent[tuple[Vintages, Floats]] = Recent(2)

    def pooled(by_start: bool) -> tuple[Vintages, Floats]:
        vintages = Vintages(own, today, by_start=by_start)
        return vintages, vintages.total(weight * np.isnan(margin)) / weight.sum()

    def market_rate(history: CurveHistory) -> float:
        vintages, shares = pools.get(history.has_past, lambda: pooled(history.has_past))
        return float(vintages.market_rates(history) @ shares)

    return _Pricing(currency, weight.sum(), _mean(np.where(np.isnan(margin), earned, margin), weight), market_rate)


def _mean_pricing(currency: str, own: pd.DataFrame, earned: Floats, term: float) -> _Pricing:
    """Against what new business of each kind would be written at today."""
    weight, margin = own["face_value"].to_numpy(), own["margin"].to_numpy()
    keys = own["frequency"].to_numpy(), own["repayment"].cat.codes.to_numpy(), own["reset_months"].to_numpy()
    kind, example = group_rows(*keys)
    shares = np.bincount(kind, weight * np.isnan(margin)) / weight.sum()
    kinds = [NewContract(term, *(int(key[row]) for key in keys)) for row in example]
    rate = _mean(np.where(np.isnan(margin), earned, margin), weight)

    def market_rate(history: CurveHistory) -> float:
        rough = np.array([new.market_rate(history.curve.at) for new in kinds]) @ shares
        return float(np.array([new.market_rate(history.curve.at, rate - rough) for new in kinds]) @ shares)

    return _Pricing(currency, weight.sum(), rate, market_rate)


def _yields(own: pd.DataFrame) -> Floats:
    """The approximate yield to maturity: the coupon and a year's discount, over the mean of price and par.

    Paper that is due within a year takes its mean term, so that rounding in a bill's last days does no harm. A loan's
    discount may be an allowance, and is spread over a year at least.
    """
    face, years = own["face_value"].to_numpy(), own["due_day"].to_numpy() / YEAR
    discount = np.minimum(1 - own["amount"].to_numpy() / face, 1) * ~own["forward"].to_numpy()
    is_short = (years < 1) & (discount != 0) & ~among(own["product"], ["loan"])
    years = np.where(is_short, _mean(years, face * is_short), np.maximum(years, 1))
    return (own["rate"].to_numpy() + discount / years) / (1 - discount / 2)


def _pricing(dated: pd.DataFrame, term: float, today: int) -> Iterator[_Pricing]:
    recent = starts(dated, today) > today - YEAR
    chosen = dated[recent if recent.any() else among(dated["product"], ("loan", "term_deposit"))]
    for currency, own in chosen.groupby("currency", observed=True):
        code, earned = str(currency), _yields(own)
        yield _recent_pricing(code, own, earned, today) if recent.any() else _mean_pricing(code, own, earned, term)


def _line(name: str, side: str, own: pd.DataFrame, today: int) -> BookLine:
    def totals(rows: Mask, by: str) -> dict[str, float]:
        return {
            str(key): float(sum_) for key, sum_ in own["amount"][rows].groupby(own[by], observed=True).sum().items()
        }

    renewed = is_renewed(own)
    prepayable = renewed & among(own["product"], ("loan", "security")) & ~own["floating"].to_numpy()
    on_demand = totals(among(own["product"], ["demand_deposit"]), "counterparty")
    follows = bool(among(own["product"], (*RESERVES, *RATE_SENSITIVE)).any())
    line = BookLine(name, side, float(own["amount"].sum()), on_demand, totals(prepayable, "product"), follows)
    if not renewed.any():
        return line
    dated = own[renewed & (own["face_value"].to_numpy() > 0)]
    dated = dated if len(dated) else own[renewed].assign(face_value=1.0, amount=1.0)
    terms, weights = original_terms(dated, today), dated["face_value"].to_numpy()
    line.term = min(float(whole_term(_mean(terms, weights))), LONGEST_NEW_TERM)
    line.has_unlike_terms = _mean(1.0 * (terms * _UNLIKE_TERMS < line.term) * (terms < 6), weights) > _MATERIAL
    line.pricing = [] if side == "swap" else list(_pricing(dated, line.term, today))
    return line


_READ = (
    "line", "product", "counterparty", "currency", "amount", "face_value", "rate", "margin", "start", "due_day",
    "repaid_from", "repayment", "frequency", "floating", "reset_months", "forward",
)  # fmt: skip


def find_lines(contracts: pd.DataFrame, today: int) -> list[BookLine]:
    """Assets, liabilities and swaps, each in the order of the products and then by size."""
    side, codes = sides(contracts), contracts["line"].cat.codes.to_numpy()
    groups = pd.Series(side).groupby([side, codes]).indices
    groups = {key: rows for key, rows in groups.items() if side[rows[0]] >= 0}
    if len(groups) > MOST_LINES:
        raise InputError(
            f"The book has {len(groups):,} lines, and the limit is {MOST_LINES}. Take the field `line` from a column "
            "of product groups, or leave it out."
        )
    table, placed = contracts[list(_READ)].assign(rate=coupons(contracts)), []
    for rows in groups.values():
        own = table.iloc[rows]
        line = _line(str(own["line"].iloc[0]), SIDES[side[rows[0]]], own, today)
        placed.append(((own["product"].cat.codes.min(), -line.amount), line))
    lines = [line for _, line in sorted(placed, key=lambda pair: pair[0])]
    with_deposits = {line.name for line in lines if line.on_demand}
    for line in lines:
        line.has_own_beta &= line.name not in with_deposits
    return lines


def lines_of(book: Book) -> list[BookLine]:
    return book.derived("reporting lines", lambda: find_lines(book.contracts, day_number(book.as_of)))


def check_assumptions(lines: list[BookLine], chosen: MarketParameters, histories: Histories) -> None:
    """An assumption that can have no effect is refused. One currency's view may lack a line of the whole book."""
    for position, row in enumerate(chosen.assumptions, start=1):
        own, where = [line for line in lines if line.name == row.line], f"Assumptions by line, row {position}"
        if not own and not chosen.only_currency:
            names = [line.name for line in lines]
            hint = unknown("line", row.line, names).partition("'. ")[2]
            raise InputError(f"{where}: the book has no line '{shorten(row.line)}'. {hint}", "assumptions")
        apply = dict.fromkeys(name for line in own for name in line.assumptions(chosen, histories))
        if own and (idle := [name for name in row.stated if name not in apply]) and not chosen.only_currency:
            raise InputError(
                f"{where}: {listed(idle)} cannot apply to '{shorten(row.line)}', which takes {listed(apply)}.",
                "assumptions",
            )
