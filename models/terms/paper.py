"""The paper's equations taken literally and solved numerically, as a check on the model's closed forms.

They know no extension, tilt or limit, and the price of securities has no noise.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad, solve_ivp

from .loans import Array
from .parameters import TermsParameters


class Solution(NamedTuple):
    """One row a month from 0. Loans and deposits have a column for each class."""

    loans: Array
    deposits: Array
    demand: Array
    securities: Array
    equity: Array


def _stepped(chosen: TermsParameters, inflow: ArrayLike, step: float, month: ArrayLike) -> Array:
    return np.multiply(inflow, 1 + step * np.greater_equal(month, chosen.change_month))


def wave(chosen: TermsParameters, place: int, month: float, age: ArrayLike) -> Array:
    """Equation 6 for one loan class: x(t, τ) = u(t − τ)·e^(−ε·τ)."""
    lent = _stepped(chosen, chosen.loan_inflow[place], chosen.loan_step, np.subtract(month, age))
    return lent * np.exp(np.multiply(-chosen.amortisation[place], age))


def total(chosen: TermsParameters, place: int, month: float) -> float:
    """Equation 10: the wave, integrated over age."""
    term = chosen.loan_terms[place]
    front = min(max(month - chosen.change_month, 0), term)
    return quad(lambda age: float(wave(chosen, place, month, age)), 0, term, points=[front])[0]


def solve(chosen: TermsParameters, months: int) -> Solution:
    """Equations 13 to 18. The terms and the step must be whole months, so that flows hold still within each."""
    loan_terms, deposit_terms, decay = map(np.array, (chosen.loan_terms, chosen.deposit_terms, chosen.amortisation))
    ends = len(loan_terms) + np.array([0, *range(len(deposit_terms), len(deposit_terms) + 3)])

    def slope(_: float, state: Array, lent: Array, raised: Array) -> Array:
        loans, deposits, demand, securities, _equity = np.split(state, ends)
        gain = chosen.security_return / 12 * securities
        interest = (loans @ chosen.loan_rates - deposits @ chosen.deposit_rates) / 12
        to_demand = chosen.demand_inflow - demand / chosen.demand_duration
        to_securities, to_equity = gain + chosen.security_purchases, interest + gain - chosen.expenses
        return np.concatenate([lent - decay * loans, raised, to_demand, to_securities, to_equity])

    opening = [total(chosen, place, 0) for place in range(len(loan_terms))]
    opening += [*deposit_terms * chosen.deposit_inflow, chosen.demand_inflow * chosen.demand_duration]
    states = [np.array([*opening, chosen.securities, chosen.equity])]
    for middle in np.arange(months) + 0.5:
        new, due = (_stepped(chosen, chosen.loan_inflow, chosen.loan_step, middle - ago) for ago in (0, loan_terms))
        taken, repaid = (
            _stepped(chosen, chosen.deposit_inflow, chosen.deposit_step, middle - ago) for ago in (0, deposit_terms)
        )
        flows = new - due * np.exp(-decay * loan_terms), taken - repaid
        states.append(solve_ivp(slope, (0, 1), states[-1], args=flows, rtol=1e-10, atol=1e-10).y[:, -1])
    loans, deposits, *rest = np.split(np.array(states), ends, axis=1)
    return Solution(loans, deposits, *(column[:, 0] for column in rest))


def growth_by_mix(chosen: TermsParameters) -> tuple[float, float, float, float, float]:
    """Equation 19 at month 0: X, Σα·ρ, Y, Σβ·η, and the growth of equity a month that they give."""
    opening = solve(chosen, 0)
    loans, deposits = opening.loans.sum(), opening.deposits.sum()
    earned, paid = opening.loans[0] / loans @ chosen.loan_rates, opening.deposits[0] / deposits @ chosen.deposit_rates
    return loans, earned, deposits, paid, (loans * earned - deposits * paid) / 12 - chosen.expenses
