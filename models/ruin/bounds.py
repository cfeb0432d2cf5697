"""Gonchar's three families of upper bounds. Each has the form ψ(x) ≤ M/(A + x), under conditions of its own."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..core.units import AMOUNT, show
from .distributions import Array, BetaPayouts, Growth, HeavyPayouts, ModelOutflow
from .solver import LARGEST_CAPITAL


@dataclass(frozen=True)
class Condition:
    holds: bool
    text: str


@dataclass(frozen=True)
class Bound:
    """`numerator` is None if a condition fails."""

    conditions: tuple[Condition, ...]
    numerator: float | None = None
    offset: float = 0.0

    @property
    def failure(self) -> str | None:
        return next((condition.text for condition in self.conditions if not condition.holds), None)

    def __call__(self, capital: Array) -> Array:
        if self.numerator is None:
            return np.full(capital.shape, np.nan)
        return self.numerator / np.maximum(self.offset + capital, self.numerator)

    def capital_for(self, target: float) -> float | None:
        if self.numerator is None or self.numerator > LARGEST_CAPITAL * target:
            return None
        return max(0.0, self.numerator / target - self.offset)


@dataclass(frozen=True)
class Margin:
    """ν, the ε̄ that reaches it, and β = exp(−(1 + α(ε̄)))."""

    epsilon: float
    nu: float
    beta: float


@lru_cache(maxsize=64)
def margin(best_return: float) -> Margin | None:
    """Maximises t(α(ε))/ε. There is no maximum unless the best return B₀ is positive.

    The equation for t gives α = (1 + t)·ln(1 + 1/t) − 1 outright, and ε = (1 + B₀)/(α − B₀). So t/ε is a function
    of t alone, and is stationary where (1 + 2t)·ln(1 + 1/t) = 2 + B₀.
    """
    from scipy.optimize import brentq

    if best_return <= 0:
        return None
    t = math.exp(brentq(lambda s: (1 + 2 * math.exp(s)) * math.log1p(math.exp(-s)) - 2 - best_return, -30, 16))
    alpha = (1 + t) * math.log1p(1 / t) - 1
    epsilon = (1 + best_return) / (alpha - best_return)
    return Margin(epsilon, t / epsilon, math.exp(-1 - alpha))


def _highest(function: Callable[[Array], Array], low: float, high: float) -> tuple[float, float]:
    """Where a function peaks, and its value there. It scans, since the function may have corners and several peaks."""
    for _ in range(5):
        points = np.linspace(low, high, 201)
        values = function(points)
        best = int(np.argmax(values))
        low, high = points[max(best - 1, 0)], points[min(best + 1, 200)]
    return float(points[best]), float(values[best])


@lru_cache(maxsize=64)
def tail_weight(payouts: BetaPayouts | HeavyPayouts) -> float:
    """L = sup z·P(Z > z)."""
    return 1.0 if math.isinf(payouts.top) else _highest(lambda z: z * payouts.exceeds(z), 0, payouts.top)[1]


@lru_cache(maxsize=64)
def lambda0(payouts: BetaPayouts) -> float:
    """The least λ₀ with P(Z > z) ≤ λ₀·(1 − z/T₁)."""
    if payouts.b < 1:
        return math.inf
    if payouts.a <= 1:  # the density falls, so the tail lies under its chord
        return 1.0
    peak = _highest(lambda z: payouts.exceeds(z) / (1 - z / payouts.top), 0, payouts.top * (1 - 1e-9))[1]
    return max(peak, math.nextafter(1, 2))


def _amount(value: float) -> str:
    return show(value, AMOUNT)


def _favourable(growth: Growth) -> Condition:
    holds = growth.i_e < 1
    verdict = "favourable: iₑ = {} is below 1" if holds else "unfavourable: iₑ = {} is not below 1"
    return Condition(holds, "Investment is " + verdict.format(show(growth.i_e)))


def _has_top(outflow: ModelOutflow) -> Condition:
    if math.isinf(outflow.top):
        return Condition(False, "Heavy-tailed payouts have no largest value T₁")
    return Condition(True, f"Payouts are at most T₁ = {_amount(outflow.payouts.top)}")


def _numerator(growth: Growth, outflow: ModelOutflow, offset: Array | float) -> Array | float:
    """L·(A + iₑ·C)/C, which bounds (A + x)·ψ₁(x)."""
    return tail_weight(outflow.payouts) * (offset / outflow.floor + growth.i_e)


def bounded_payouts(growth: Growth, outflow: ModelOutflow) -> Bound:
    """Theorems 3, 5, 6 and 10."""
    payouts, limits = outflow.payouts, margin(growth.returns[-1])
    if isinstance(payouts, HeavyPayouts):
        return Bound((_has_top(outflow), _favourable(growth)))
    ratio, gap = lambda0(payouts), outflow.top / payouts.top
    fits = limits is not None and 0 < gap < limits.nu
    nu = f"ν = {show(limits.nu)}" if limits else "ν, which exists only if some return is positive"
    conditions = (
        _has_top(outflow),
        Condition(
            ratio == 1,
            "Payouts are no heavier than uniform: λ₀ = 1"
            if ratio == 1
            else f"Payouts are in part heavier than uniform: λ₀ = {show(ratio)} is above 1",
        ),
        _favourable(growth),
        Condition(fits, f"The shortfall (T₁ − C)/T₁ = {show(gap)} is {'' if fits else 'not '}between 0 and {nu}"),
    )
    if limits is None or not all(condition.holds for condition in conditions):
        return Bound(conditions)
    offset = (1 + limits.epsilon) * outflow.top
    return Bound(conditions, float(_numerator(growth, outflow, offset)) / (1 - growth.i_e), offset)


def threshold(growth: Growth, limits: Margin, slack: float) -> float:
    """T₀ of the paper's equation 46."""
    i_e, epsilon = growth.i_e, limits.epsilon
    return (2 * i_e + 1 + i_e / (1 + epsilon) + epsilon * i_e / ((1 + epsilon) * limits.beta)) / slack


def unbounded_payouts(growth: Growth, outflow: ModelOutflow, slack: float) -> Bound:
    """Theorems 4, 7 and 8."""
    is_heavy, limits, most = math.isinf(outflow.top), margin(growth.returns[-1]), 1 - growth.i_e
    is_small = slack < most
    tail = "Payouts are heavy-tailed, with D = L = λ₀ = 1" if is_heavy else "Payouts are not heavy-tailed"
    conditions = [
        Condition(is_heavy, tail),
        _favourable(growth),
        Condition(is_small, f"The slack δ = {show(slack)} is {'' if is_small else 'not '}below 1 − iₑ = {show(most)}"),
    ]
    if limits is None or growth.can_lose_all:
        return Bound(tuple(conditions))
    level, inflow = threshold(growth, limits, slack), outflow.floor
    low, high = level * (1 - limits.nu), level * (1 - limits.beta / limits.epsilon)
    fits = low < inflow < high
    window = f"between {_amount(low)} and {_amount(high)}, as set by T₀ = {_amount(level)}"
    conditions.append(Condition(fits, f"The inflow C = {_amount(inflow)} is {'' if fits else 'not '}{window}"))
    if not all(condition.holds for condition in conditions):
        return Bound(tuple(conditions))
    offset = (1 + limits.epsilon) * (level - inflow)
    return Bound(tuple(conditions), float(_numerator(growth, outflow, offset)) / (most - slack), offset)


def horizon_numerator(growth: Growth, outflow: ModelOutflow, horizon: int, offset: Array) -> Array:
    """M of theorem 9 for each A₀. Its r is E[max(1/(1 + φ), A₀/(A₀ − T₁))]."""
    top = outflow.payouts.top
    excess = np.maximum.outer(top / (offset - top), 1 / growth.factors - 1) @ growth.weights
    with np.errstate(over="ignore"):
        return _numerator(growth, outflow, offset) * np.expm1(horizon * np.log1p(excess)) / excess


def finite_horizon(growth: Growth, outflow: ModelOutflow, horizon: int, target: float) -> Bound:
    """Theorems 9 and 11, with the A₀ that needs the least capital for `target`."""
    inflow, worst = outflow.floor, show(growth.returns[0])
    has_inflow = inflow > 1e-100
    conditions = (
        _has_top(outflow),
        Condition(has_inflow, f"The inflow C = {_amount(inflow)} is {'' if has_inflow else 'not '}above 0"),
        Condition(not growth.can_lose_all, f"The worst return φ = {worst} is {'not ' * growth.can_lose_all}above −1"),
    )
    if not all(condition.holds for condition in conditions):
        return Bound(conditions)
    least = outflow.payouts.top + inflow

    def saving(log_excess: Array) -> Array:
        offset = least * (1 + np.exp(log_excess))
        return np.minimum(offset * target - horizon_numerator(growth, outflow, horizon, offset), 0)

    offset = least * (1 + math.exp(_highest(saving, -25, 15)[0]))
    numerator = float(horizon_numerator(growth, outflow, horizon, np.array([offset]))[0])
    chosen = Condition(True, f"The best A₀ = {_amount(offset)} is above T₁ + C = {_amount(least)}")
    return Bound((*conditions, chosen), min(numerator, LARGEST_CAPITAL * 10), offset)
