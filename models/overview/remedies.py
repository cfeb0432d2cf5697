"""For a breach: how much of each ordinary remedy cures it, what that costs in NII, and what it does to other limits.

A limit is met while every entry of its headroom h is at least 0, and h is nearly linear in the size x of a deal. So
x = max(−hᵢ/hᵢ′) over the entries that fall short. That deal is then run in full, and enlarged until it does cure.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..book.dates import Floats
from ..book.deals import Deal, Product, Sale
from ..core.errors import InputError
from ..rates.par import BULLET, NewContract
from ..rates.shocks import STANDARD
from .figures import OverviewFigures
from .measures import Measure

_PROBE, _MOST_STEPS = 0.002, 4
_MOST_DEALS = 6  # each trial of each remedy makes them all again
_Deals = dict[str, tuple[Any, ...]]


class Remedy(NamedTuple):
    name: str
    title: str
    deals: Callable[[float], _Deals]
    """The `deals` or `sales` for an amount."""


class Cure(NamedTuple):
    measure: Measure
    remedy: Remedy
    amount: float | None = None
    """None if no amount cures it."""
    after: OverviewFigures | None = None


def _remedies(result: OverviewFigures) -> list[Remedy]:
    chosen, curve = result.parameters, result.rates.history(result.book.currency).curve

    def deal(product: Product, amount: float, months: int, spread: float = 0, **terms: Any) -> Deal:
        rate = float(NewContract(months, min(months, 12), BULLET, 0).market_rate(curve.at)) + spread
        return Deal(product=product, amount=amount, months=months, rate=round(min(max(rate, -0.1), 1), 4), **terms)

    def dealing(name: str, title: str, deals: Callable[[float], list[Deal]]) -> Remedy:
        return Remedy(name, title, lambda amount: {"deals": (*chosen.deals, *deals(amount))})

    def swap(leg: str, years: str, months: int) -> Remedy:
        product: Product = "swap_pay_fixed" if leg == "pay" else "swap_receive_fixed"
        title = f"{leg.capitalize()} fixed in a {years}-year swap"
        return dealing(f"{leg}_fixed_{months // 12}y", title, lambda x: [deal(product, x, months)])

    spread = chosen.funding_spread
    return [
        dealing("term_funding", "Borrow for two years", lambda x: [deal("borrowing", x, 24, spread)]),
        dealing(
            "liquid_assets",
            "Buy HQLA on six-month funding",
            lambda x: [deal("security", x, 6, counterparty="sovereign", hqla="1"), deal("borrowing", x, 6, spread / 2)],
        ),
        swap("pay", "five", 60),
        swap("pay", "ten", 120),
        swap("receive", "two", 24),
        Remedy("sale", "Sell securities, other than HTM", lambda x: {"sales": (*chosen.sales, Sale(amount=x))}),
        dealing("equity", "Raise equity", lambda x: [Deal(product="equity", amount=x, rate=0)]),
    ]


def _headroom(result: OverviewFigures, measure: Measure) -> Floats:
    limit, name = measure.limit, measure.name
    match name:
        case "lcr":
            found = [result.liquidity.hqla - limit * result.liquidity.coverage.net_outflows]
        case "nsfr":
            found = [result.liquidity.asf - limit * result.liquidity.rsf]
        case "survival_days":
            return result.liquidity.run.position[: int(limit) + 1]
        case "equity_share":
            found = [result.equity - limit * result.book.assets]
        case "worst_loss_share":
            found = [limit * (result.rates.tier1 or 0) - result.rates.loss(shock) for shock in STANDARD]
        case "income_fall_share":
            changes = result.rates.income_change_up, result.rates.income_change_down
            found = [limit * (result.rates.tier1 or 0) + change for change in changes]
        case _:
            found = [own.change + own.limit * (own.nii - own.change) for own in result.income.outcomes]
    return np.array(found)


def _rounded_up(amount: float) -> float:
    step = 10.0 ** (math.floor(math.log10(amount)) - 2)
    return float(f"{math.ceil(amount / step * (1 + 1e-9)) * step:.3g}")


def _cure(result: OverviewFigures, measure: Measure, remedy: Remedy) -> Cure:
    amount, tried, short = _rounded_up(_PROBE * result.book.assets), 0.0, _headroom(result, measure)
    least = 1e-9 * np.abs(short).max()
    for step in range(_MOST_STEPS + 1):
        after = result.with_values(**remedy.deals(amount))
        found = _headroom(after, measure)
        if step and (found >= 0).all():
            return Cure(measure, remedy, amount, after) if after.by_name[measure.name].within else Cure(measure, remedy)
        lacking = (short < 0) if not step else found < 0
        if not lacking.any() or ((found - short)[lacking] <= least).any():
            break
        needed = (amount - found[lacking] * (amount - tried) / (found - short)[lacking]).max()
        if not 0 < needed <= result.book.assets:
            break
        if needed < amount:  # the probe was more than enough
            amount = _rounded_up(needed)
        else:
            short, tried, amount = found, amount, _rounded_up(needed)
    return Cure(measure, remedy)


def cures(result: OverviewFigures) -> Iterator[Cure]:
    """No remedy is tried beyond the size of the bank."""
    breached = [own for own in result.measures if own.within is False and result.book.assets > 0]
    if breached and (count := len(result.parameters.deals) + len(result.parameters.sales)) > _MOST_DEALS:
        raise InputError(
            f"Remedies are sized on top of at most {_MOST_DEALS} what-if deals and sales, but there are "
            f"{count}. Remove some.",
            "deals",
        )
    remedies = _remedies(result) if breached else []
    for measure in breached:
        for remedy in remedies:
            try:
                yield _cure(result, measure, remedy)
            except InputError:  # there is not that much to sell
                yield Cure(measure, remedy)
