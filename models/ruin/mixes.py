"""The capital needed for each mix of dividends γ₂ and lending γ₃."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from .distributions import Growth, Outflow, Portfolio
from .grid import CapitalGrid
from .solver import TOLERANCE, Curve, foregone, log_reach, ruin_ever, solve_on

LENDING = tuple(step / 20 for step in range(21))
_DIVIDEND_STEPS = (0.02, 0.05, 0.1)


def _curves(growths: Sequence[Growth], outflow: Outflow) -> list[Curve]:
    """Payments are the same in every mix, so most mixes can share two grids. The rest get their own."""
    open_cases = [growth for growth in growths if foregone(growth, outflow) is None]
    if not open_cases:
        return [ruin_ever(growth, outflow) for growth in growths]
    coarse = CapitalGrid.plain(outflow, max(log_reach(growth, outflow) for growth in open_cases), 150)
    samples = [solve_on(coarse, growth) for growth in open_cases[:: 1 + len(open_cases) // 6] if not growth.is_idle]
    shapes = [curve for sample in samples for curve in sample.curves]
    coarse, fine = coarse.adapted(shapes, 130), coarse.adapted(shapes, 190)

    def solve(growth: Growth) -> Curve:
        if growth.is_idle or foregone(growth, outflow):
            return ruin_ever(growth, outflow)
        solution = solve_on(fine, growth)
        agrees = solution.distance(solve_on(coarse, growth)) < 4 * TOLERANCE
        return solution if agrees else ruin_ever.__wrapped__(growth, outflow, 4 * TOLERANCE)

    return [solve(growth) for growth in growths]


@lru_cache(maxsize=8)
def _solved(portfolio: Portfolio, outflow: Outflow, dividends: tuple[float, ...]) -> dict[tuple[float, float], Curve]:
    mixes = [(paid, lent) for paid in dividends for lent in LENDING if paid + lent < 1 + 1e-9]
    if len(dividends) == 1 and sum(mixes[-1]) < 1 - 1e-9:  # a single row runs on to lending all that is left
        mixes.append((dividends[0], round(1 - dividends[0], 12)))
    return dict(zip(mixes, _curves([portfolio.growth(*mix) for mix in mixes], outflow), strict=True))


def needed_by_mix(portfolio: Portfolio, outflow: Outflow, dividends: tuple[float, ...], target: float) -> pd.DataFrame:
    """`capital` is NaN where none is enough."""
    rows = [
        (paid, lent, math.nan if (capital := curve.capital_for(target)) is None else capital)
        for (paid, lent), curve in _solved(portfolio, outflow, dividends).items()
    ]
    return pd.DataFrame(rows, columns=["gamma2", "gamma3", "capital"])


def dividends_around(gamma2: float) -> tuple[float, ...]:
    """Eleven shares from 0 that reach past `gamma2`. They rarely change, so the map is rarely solved again."""
    step = next(step for step in _DIVIDEND_STEPS if gamma2 <= 10 * step)
    return tuple(np.round(np.arange(11) * step, 2).tolist())


def safest(mixes: pd.DataFrame) -> "pd.Series[float] | None":
    """The mix that needs the least capital; of equals, the one that pays and lends most."""
    possible = mixes.dropna().iloc[::-1]
    return None if possible.empty else possible.loc[possible["capital"].idxmin()]
