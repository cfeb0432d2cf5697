"""The paper's goal (20), dC/dt → max, as a linear programme over steady balances, solved by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.errors import InputError
from .loans import Array
from .steady import Limit, SteadySheet, value

_REACH = 1e4
"""How many times the unit of account a balance may be in one solve."""
_OPTIONS = {"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-9}
_SOLVED, _INFEASIBLE = 0, 2


@dataclass(frozen=True)
class OptimalMix:
    """Each price is a dual value: the growth a month that one unit of slack would add."""

    balances: Array
    growth: float
    limit_prices: Array
    ceiling_prices: Array
    floor_prices: Array


def _solve_in(unit: float, growth: Array, rows: Array, floors: Array, ceilings: Array) -> OptimalMix | None:
    """Balances are in `unit`s and each row's largest coefficient is 1, so tolerances mean the same for any bank."""
    from scipy.optimize import linprog  # slow to import

    sizes = np.abs(rows[:, :-1]).max(axis=1)
    sizes[sizes < 1e-12] = 1
    margin = np.abs(growth[:-1]).max() or 1.0
    for method in ("highs-ds", "highs-ipm"):
        found = linprog(
            -growth[:-1] / margin,
            A_ub=rows[:, :-1] / sizes[:, None],
            b_ub=-rows[:, -1] / unit / sizes,
            bounds=np.column_stack([floors, ceilings]) / unit,
            method=method,
            options=_OPTIONS,
        )
        if found.status == _INFEASIBLE:
            return None
        if found.status == _SOLVED:
            balances = np.clip(found.x * unit, floors, ceilings) + 0.0
            prices = (-found.ineqlin.marginals / sizes, -found.upper.marginals, found.lower.marginals)
            return OptimalMix(balances, float(value(growth, balances)), *(margin * abs(price) for price in prices))
    raise InputError(
        "The optimiser could not settle on an answer. Terms, amounts or limits that differ less in size will help."
    )


def _solve(sheet: SteadySheet, limits: Sequence[Limit], floors: Array, ceilings: Array) -> OptimalMix | None:
    """Works in units of the bank's fixed figures, and in larger ones only if the answer needs them."""
    if (floors > ceilings * (1 + 1e-12)).any():
        return None
    rows = np.array([limit.excess for limit in limits] or [np.zeros_like(sheet.growth)])
    largest = float(ceilings.max())
    unit = max(sheet.size, 1e-40 * largest, 1e-200)
    while True:
        last = largest / _REACH <= unit
        reach = np.minimum(ceilings, _REACH * unit)
        found = _solve_in(unit, sheet.growth, rows, np.minimum(floors, reach), reach)
        if last or (found is not None and found.balances.max() < _REACH * unit / 2):
            return found
        if found is None and unit > sheet.size > 0:
            return None  # in still larger units, the bank's own figures would vanish in the tolerance
        unit *= _REACH if found else 10


def best_mix(sheet: SteadySheet, min_cash: float | None = None) -> OptimalMix | None:
    """None if the limits conflict. `min_cash` replaces that limit."""
    cash, *others = sheet.limits
    cash = cash if min_cash is None else replace(cash, bound=min_cash)
    return _solve(sheet, [cash, *others], sheet.floors, sheet.ceilings)


def conflict(sheet: SteadySheet) -> list[tuple[str, str]]:
    """The label and parameter of limits that cannot all hold, though they can without any one of them.

    A deletion filter: drop whatever leaves the rest in conflict, in large batches first.
    """
    bounds = {
        "loan_demand": "Loan demand",
        "deposit_supply": "Deposit supply",
        "min_kept": "Minimum kept of each class",
    }
    no_ceiling = np.maximum(sheet.ceilings, _REACH * sheet.size)

    def in_conflict(members: list[Limit | str]) -> bool:
        kept = [member for member in members if isinstance(member, str)]
        ceilings = np.where(np.isin(sheet.ceiling_names, kept), sheet.ceilings, no_ceiling)
        limits = [member for member in members if isinstance(member, Limit)]
        return _solve(sheet, limits, sheet.floors * ("min_kept" in kept), ceilings) is None

    members: list[Limit | str] = [*reversed(sheet.limits), *bounds]
    batch = len(members)
    while batch > 1:
        batch, start = (batch + 1) // 2, 0
        while start < len(members):
            rest = members[:start] + members[start + batch :]
            if rest and in_conflict(rest):
                members = rest
            else:
                start += batch
    return [(bounds[m], m) if isinstance(m, str) else (m.label, m.parameter) for m in reversed(members)]
