"""Gonchar's own arithmetic, slips included. It explains the printed figures, and no bound of ours rests on it."""

import math
from typing import NamedTuple

from .bounds import Margin, threshold
from .distributions import Growth
from .parameters import RuinParameters

EPSILON, NU = 1.9, 0.091955
"""As printed. They do not solve the paper's equation (28)."""
LEAST_INFLOW = 289.39
"""As printed, for unbounded payouts."""
_EXAMPLE = RuinParameters()


class Unbounded(NamedTuple):
    threshold: float
    least_inflow: float
    capital: float


def printed_margin(growth: Growth) -> Margin:
    alpha = (1 + (1 + EPSILON) * growth.returns[-1]) / EPSILON
    return Margin(EPSILON, NU, math.exp(-1 - alpha))


def shortcut_capital(growth: Growth, target: float) -> float:
    """In units of T₁ − C, by the unnumbered formula of the first example, with its A₀ = 2·(T₁ − C)."""
    worst, offset = 1 + growth.returns[0], 2
    return (worst * offset + 1) / (worst * (1 - growth.i_e) * target) - offset


def retraced_unbounded(growth: Growth, slack: float, target: float) -> Unbounded:
    """The second example: equation (46) multiplied by β where it divides, then theorem 8 at the next whole C."""
    limits = printed_margin(growth)
    level = threshold(growth, Margin(EPSILON, NU, 1 / limits.beta), slack)
    inflow = math.ceil(least := level * (1 - NU))
    offset = (1 + EPSILON) * (level - inflow)
    return Unbounded(level, least, (offset / inflow + growth.i_e) / ((1 - slack - growth.i_e) * target) - offset)


def printed_capital(p: RuinParameters) -> str | None:
    """The capital that the paper prints for this bank and target, if they are one of its two examples."""
    investment = p.portfolio, p.gamma2, p.gamma3
    if investment != (_EXAMPLE.portfolio, _EXAMPLE.gamma2, _EXAMPLE.gamma3) or p.target != _EXAMPLE.target:
        return None
    if p.payouts == "heavy":
        return "1,248.3" if p.slack == _EXAMPLE.slack and p.inflow > LEAST_INFLOW else None
    return "285" if p.outflow == _EXAMPLE.outflow else None
