"""All that a scenario needs to know of a book: a few dozen running totals, whatever the number of contracts."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..book.book import Book
from ..book.dates import YEAR, Floats, Integers, Mask
from ..book.flows import total_by
from ..book.vocabulary import COUNTERPARTIES, DEPOSITS, LEVELS
from .parameters import MAX_DAYS
from .renewals import Renewals

_MOST_NOTICES = 12


def in_order(values: Mapping[Any, float], keys: Iterable[str]) -> Floats:
    return np.array([values[key] for key in keys], float)


@dataclass(frozen=True)
class Securities:
    """Unencumbered and performing, with one row for each level."""

    carrying: Floats
    market_value: Floats
    principal: Floats
    payments: Floats


@dataclass(frozen=True)
class LiquidityTotals:
    """Flows are running totals, with a column for each day from 0. Rows are counterparties, or levels."""

    cash: float
    size: float
    """Of all the amounts, to tell a shortfall from rounding."""
    notices: Integers
    on_call: Floats
    """The deposits that can run, with a column for each of `notices`."""
    credit_lines: Floats
    liquidity_lines: Floats
    guarantees: float
    funding: Floats
    repos: Floats
    """Less the reverse repos whose collateral is pledged on, since the two are repaid or renewed together."""
    renewals: Callable[[int], Renewals]
    """Up to a horizon. Its groups are the rows of `funding`, and then those of `repos`."""
    lending: Floats
    always_paid: Floats
    """Interest, other liabilities, and assets that have yet to be paid for."""
    always_received: Floats
    """From securities that cannot be sold, other assets, and funding that has yet to start."""
    pledged_principal: Floats
    """Of securities that are not free. It is part of `always_received`."""
    free_loans: Floats
    """What is still outstanding of them on each day."""
    for_sale: Securities
    held: Securities

    @property
    def demand(self) -> Floats:
        return self.on_call.sum(axis=1)


def runs_like_demand(book: Book) -> Mask:
    """A term deposit that can be broken counts as on demand, and one with no maturity as on notice."""
    term = book.where(product="term_deposit", stage="current")
    return book.where(product="demand_deposit") | (term & book.where(breakable=True))


def unsettled_repos(book: Book) -> Mask:
    """Repos on HQLA that have yet to start. They raise nothing in a run, since their collateral already counts."""
    return book.where(product="repo") & ~book.where(stage="current") & ~book.where(hqla="none")


def _by_notice(balances: Floats, who: Integers, notice: Integers) -> tuple[Integers, Floats]:
    """Among very many periods of notice, each counts as the next shorter of a few."""
    notices = np.union1d(notice, [0])
    notices = notices[:: -(-len(notices) // _MOST_NOTICES)]
    cell = who * len(notices) + np.searchsorted(notices, notice, side="right") - 1
    return notices, total_by(cell, balances, len(COUNTERPARTIES) * len(notices)).reshape(len(COUNTERPARTIES), -1)


def _gather(book: Book, all_deposits_run: bool) -> LiquidityTotals:
    amount, current, settlement = book.columns["amount"], book.where(stage="current"), book.where(stage="settlement")

    def places(trait: str, keys: Iterable[str]) -> Integers:
        order = list(keys)
        return np.array([order.index(key) for key in book.columns[trait]], np.int64)

    who, level = places("counterparty", COUNTERPARTIES), places("hqla", LEVELS)
    who[book.where(product="issued_debt")] = list(COUNTERPARTIES).index("financial")

    counted = ~unsettled_repos(book)

    def of(*products: str) -> Mask:
        return book.where(product=products) & ~settlement & counted

    def balances(wanted: Mask, place: Integers, count: int, column: str = "amount") -> Floats:
        return total_by(place[wanted], book.columns[column][wanted], count)

    def running(wanted: Mask, place: Integers, count: int) -> Floats:
        """Principal, then interest."""
        return np.cumsum(book.payments.by_group(np.where(wanted, place, -1), count, MAX_DAYS), axis=2)

    def running_total(wanted: Mask) -> Floats:
        return np.cumsum(book.payments.by_day(wanted, MAX_DAYS), axis=1)

    def securities(held: bool) -> Securities:
        chosen = (free & book.where(product="security", held_to_maturity=held), level, len(LEVELS))
        principal, interest = running(*chosen)
        premiums = book.premiums.by_group(np.where(chosen[0], level, -1), len(LEVELS), MAX_DAYS).principal.cumsum(1)
        return Securities(
            balances(*chosen), balances(*chosen, "market_value"), principal + premiums, principal + interest
        )

    free = book.where(pledge="free", overdue=False) & current
    on_call = of(*DEPOSITS) & current if all_deposits_run else runs_like_demand(book)
    notice = book.columns["notice_days"] * (not all_deposits_run)
    funding, matched = of("term_deposit", "borrowing", "issued_debt") & ~on_call, of("reverse_repo") & current & ~free
    free_loans, parties, levels = free & of("loan"), len(COUNTERPARTIES), len(LEVELS)
    groups = np.select([funding, of("repo") | matched], [who, parties + level], -1)

    def renewals(days: int) -> Renewals:
        horizon, due = YEAR if days <= YEAR else MAX_DAYS, book.maturities
        signed = due.assign(principal=due["principal"] * np.where(matched, -1, 1)[due["kind"]])
        return book.derived(("renewals", all_deposits_run, horizon), lambda: Renewals.of(signed, groups, horizon))

    notices, by_notice = _by_notice(amount[on_call], who[on_call], notice[on_call])
    asset, liability = book.where(side="asset"), book.where(side="liability") & counted
    return LiquidityTotals(
        cash=float(amount[free & of("cash")].sum()),
        size=float(np.abs(amount).sum()),
        notices=notices,
        on_call=by_notice,
        credit_lines=balances(of("credit_line"), who, parties),
        liquidity_lines=balances(of("liquidity_line"), who, parties),
        guarantees=float(amount[of("guarantee")].sum()),
        funding=running(funding, who, parties)[0],
        repos=running(of("repo"), level, levels)[0] - running(matched, level, levels)[0],
        renewals=renewals,
        lending=running(of("loan", "reverse_repo") & ~matched, who, parties).sum(axis=0),
        always_paid=running_total(liability)[1]
        + running_total(of("other_liability"))[0]
        - running_total(settlement & asset)[0],
        always_received=running_total(of("other_asset") | (of("security") & ~free)).sum(axis=0)
        + running_total(matched)[1]
        - running_total(settlement & liability)[0],
        pledged_principal=running_total(of("security") & ~free)[0],
        free_loans=amount[free_loans].sum()
        - running_total(free_loans)[0]
        - book.premiums.by_day(free_loans, MAX_DAYS).principal.cumsum(),
        for_sale=securities(held=False),
        held=securities(held=True),
    )


def totals_of(book: Book, all_deposits_run: bool = False) -> LiquidityTotals:
    return book.derived(("liquidity totals", all_deposits_run), lambda: _gather(book, all_deposits_run))
