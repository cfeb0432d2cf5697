"""The simulator's opening state, rates and flows, from the user's book."""

from typing import Any

import numpy as np

from ..book import outline
from ..book.book import Book
from ..book.vocabulary import LENDING, TERM_FUNDING
from ..core.data import Dataset
from ..core.model import Values
from .ladder import Array, opening_ladder, term_density
from .parameters import MAX_TERM, TERM_CLASSES, Profile, StressParameters

_EXACT_DAYS = 730
_LATER_STEP = 30
_ASSUMED = (
    "Opened from your book: its balances, maturities and mean rates. Assumed: new business replaces what matures; "
    "demand deposits stay {:g} days; the cash target is half of today's cash; net interest is paid out; "
    "there are no other costs, loan losses or interbank credit. Reverse repos count as loans, and borrowing and repos "
    "as term deposits. Lines, swaps and encumbrance are left out."
)


def _profile(due: Array) -> Profile | None:
    if not due.size:
        return None
    ends = np.union1d(np.arange(1, _EXACT_DAYS), np.arange(_EXACT_DAYS, len(due), _LATER_STEP))
    ends = np.append(ends[ends < len(due)], len(due))
    weights = np.add.reduceat(due, np.append(0, ends[:-1]))
    kept = (weights > 0) | (np.append(weights[1:], 1) > 0)  # one pair is enough for a stretch with no payments
    return tuple(zip(ends[kept].tolist(), weights[kept].tolist(), strict=True))


def _new_business(book: outline.Pool, longest_term: int) -> tuple[float, tuple[float, ...]]:
    """The inflow a day, and its mix of terms, that hold a book level."""
    classes = [tuple(row) for row in np.eye(len(TERM_CLASSES)).tolist()]
    if not book.amount:
        return 0.0, classes[0]
    shares = outline.steady_mix(book.due, [opening_ladder(1, one, longest_term, None) for one in classes])
    mean_terms = [term_density(one, longest_term) @ np.arange(1, longest_term + 1) for one in classes]
    inflows = book.amount * shares / mean_terms
    return float(inflows.sum()), tuple((inflows / inflows.sum()).tolist())


def _bond_duration(book: Book, rate: float) -> float:
    flows = book.repricing.by_day(book.where(product="security")).total
    days = np.arange(len(flows))
    values = flows * np.exp(-rate * days / 365)
    return float(np.clip(values @ days / values.sum(), 0, MAX_TERM)) if values.sum() > 0 else 0.0


def _opening(book: Book) -> dict[str, Any]:
    pools = {
        "loan": outline.pool(book, *LENDING),
        "bond": outline.pool(book, "security"),
        "deposit": outline.pool(book, *TERM_FUNDING),  # as interbank debt, borrowing would lose its maturities
        "demand": outline.pool(book, "demand_deposit"),
    }
    loans, bonds, deposits, demand = pools.values()
    rates = {name: min(max(pool.rate, -0.1), 1) for name, pool in pools.items()}
    income = sum(rates[name] * pool.amount * (1 if name in ("loan", "bond") else -1) for name, pool in pools.items())
    longest_term = max(len(loans.due), len(deposits.due), 1096)
    loan_demand, loan_terms = _new_business(loans, longest_term)
    deposit_inflow, deposit_terms = _new_business(deposits, longest_term)
    cash, held = outline.pool(book, "cash").amount, min(max(book.total(held_to_maturity=True), 0), bonds.amount)
    all_deposits = deposits.amount + demand.amount
    return {
        "cash": cash,
        "bonds": bonds.amount,
        "held_bonds": held,
        "loans": loans.amount,
        "term_deposits": deposits.amount,
        "demand_deposits": demand.amount,
        **outline.other_items(book),
        "loan_profile": _profile(loans.due),
        "deposit_profile": _profile(deposits.due),
        "loan_demand": loan_demand,
        "loan_terms": loan_terms,
        "deposit_inflow": deposit_inflow,
        "deposit_terms": deposit_terms,
        "longest_term": longest_term,
        **{f"{name}_rate": rate for name, rate in rates.items()},
        "bond_duration": _bond_duration(book, rates["bond"]),
        "held_haircut": min(max(1 - book.total("market_value", held_to_maturity=True) / held, 0), 1) if held else 0,
        "dividends": max(income, 0) / 365,
        "cash_target": min(cash / all_deposits / 2, 1) if all_deposits else 0,
        **dict.fromkeys(("interbank", "interbank_limit"), 0),
        **dict.fromkeys(("shares", "expenses", "loss_frequency", "bond_fraction", "share_fraction"), 0),
    }


def supplies(data: Dataset, chosen: Values) -> Values:
    book = outline.open_for(data, chosen).book
    opening = book.derived("simulator", lambda: _opening(book))
    stay = StressParameters(**{name: chosen[name] for name in chosen.keys() & {"demand_duration"}}).demand_duration
    return {**opening, **outline.date_and_unit(data, chosen), "demand_inflow": opening["demand_deposits"] / stay}


def warnings(data: Dataset, chosen: StressParameters) -> list[str]:
    return [_ASSUMED.format(chosen.demand_duration), *outline.warnings_for(data, dict(chosen))]
