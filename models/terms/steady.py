"""The steady balance sheet and its limits. Each figure is linear in the classes' balances.

A form is a row of coefficients: one for each loan class, one for each deposit class, and last a constant.
"""

from dataclasses import dataclass

import numpy as np

from .bank import TermBank, filled, term_label
from .loans import Array
from .parameters import TermsParameters

TOLERANCE = 1e-8
"""Of the bank's size: a limit met this nearly is met."""


def value(form: Array, balances: Array) -> Array:
    return form[..., :-1] @ balances + form[..., -1]


@dataclass(frozen=True, eq=False)
class Limit:
    """`amount / base` must be at most `bound`, or at least that if `sign` is −1."""

    parameter: str
    label: str
    amount: Array
    base: Array
    bound: float
    sign: int = 1

    @property
    def excess(self) -> Array:
        """The form that is at most 0 while the limit holds."""
        return self.sign * (self.amount - self.bound * self.base)

    def ratio(self, balances: Array) -> float:
        base = value(self.base, balances)
        return float(value(self.amount, balances) / base) if base > 1e-12 * abs(balances).max() + 1e-280 else np.nan


class SteadySheet:
    def __init__(self, chosen: TermsParameters, today: TermBank) -> None:
        self.chosen, self.today = chosen, today
        loans, deposits = today.loans.classes, today.deposits.classes
        self.demand = self._form(0, deposits.demand_share, chosen.demand_inflow * chosen.demand_duration)
        self.deposits = self._form(0, 1, 0) + self.demand
        self.assets = self.deposits + self._form(0, deposits.accrued_share, chosen.other_liabilities + chosen.equity)
        self.cash = self.assets - self._form(1, 0, chosen.securities + chosen.other_assets)
        income = (chosen.securities * chosen.security_return - self.demand[-1] * chosen.demand_rate) / 12
        self.growth = self._form(loans.margin, deposits.margin, income - chosen.expenses - chosen.dividends)
        # Unpaid interest is largest on the oldest deposits, so on average it is due in a third of the term.
        owed = deposits.duration + deposits.accrued_share * deposits.terms / 3
        self.duration = self._form(loans.duration, -owed, 0) - chosen.demand_duration * self.demand
        self.horizons = np.union1d(loans.terms, deposits.terms)

        self.lives = np.concatenate([loans.life, deposits.life])
        growth = 1 + chosen.growth_room
        demand = filled(chosen.loan_demand, growth * today.loans.before)
        supply = filled(chosen.deposit_supply, growth * today.deposits.before)
        self.ceilings = np.concatenate([demand, supply]) * self.lives
        self.floors = chosen.min_kept * today.opening
        self.ceiling_names = np.array(["loan_demand"] * len(demand) + ["deposit_supply"] * len(supply))
        fixed = (chosen.equity, chosen.securities, chosen.other_assets, chosen.other_liabilities, self.demand[-1])
        self.size = float(max(self.floors.max(), *map(abs, fixed)))
        """The largest figure that no mix can shrink."""
        self.limits = self._limits()

    def _form(self, loans: Array | float, deposits: Array | float, constant: float) -> Array:
        split = len(self.chosen.loan_terms)
        form = np.empty(split + len(self.chosen.deposit_terms) + 1)
        form[:split], form[split:-1], form[-1] = loans, deposits, constant
        return form

    def gaps(self, horizons: Array) -> Array:
        """For each horizon: cash, securities and the principal that comes back by then, less all that falls due."""
        chosen, deposits = self.chosen, self.today.deposits.classes
        repaid, due = (book.classes.due_within(horizons[:, None]) for book in self.today)
        due = due + deposits.accrued_share * due * (2 - due)
        terms = np.column_stack([repaid, -due, np.full_like(horizons, chosen.securities)])
        return self.cash + terms + np.expm1(-horizons / chosen.demand_duration)[:, None] * self.demand

    def _limits(self) -> list[Limit]:
        chosen, assets = self.chosen, self.assets
        gaps = [
            Limit("max_gap", f"Maturity gap at {term_label(horizon)}", gap, assets, -chosen.max_gap, -1)
            for horizon, gap in zip(self.horizons, self.gaps(self.horizons), strict=True)
        ]
        return [
            Limit("min_cash", "Cash to deposits", self.cash, self.deposits, chosen.min_cash, -1),
            Limit("min_equity", "Equity to assets", self._form(0, 0, chosen.equity), assets, chosen.min_equity, -1),
            *gaps,
            Limit("max_duration_gap", "Duration gap, assets longer", self.duration, assets, chosen.max_duration_gap),
            Limit(
                "max_duration_gap", "Duration gap, funding longer", self.duration, assets, -chosen.max_duration_gap, -1
            ),
        ]
