"""Simulated banks: a check on the solver that shares none of its numerics, and paths to look at."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .distributions import Array, Growth, Outflow

CHECK_PATHS = 20_000
FAN_PATHS = 2_000
LONGEST_RUN = 600
QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
CEILING = 1e200


def settling_time(growth: Growth) -> int | None:
    """Periods after which hardly any ruin is left to happen, or None if that is too many to simulate.

    The payments of period n are discounted by growth, so their weight falls as E[(1 + φ)^(−θ)]^n, for any θ up to 1.
    """
    if growth.can_lose_all:
        return None
    decay = -float(growth.log_moment(np.geomspace(0.02, 1, 30)).min())
    return math.ceil(12 / decay) if decay * LONGEST_RUN > 12 else None


@lru_cache(maxsize=16)
def capital_needed(growth: Growth, outflow: Outflow, periods: int, seed: int, paths: int = CHECK_PATHS) -> Array:
    """For each path, the least starting capital that survives it, sorted. One run thus estimates all of ψ.

    It is found from the last period back: to pay S and still hold K, a bank must start with (K + S)/(1 + φ).
    """
    random, needed = np.random.default_rng(seed), np.zeros(paths)
    for _ in range(periods):
        owed = np.clip(needed + outflow.draw(random, paths), 0, CEILING)
        needed = owed / np.maximum(growth.draw(random, paths), 1e-100)
    return np.sort(needed)


def estimate(needed: Array, capital: Array) -> tuple[Array, Array]:
    """The share of paths ruined from each capital, and its standard error."""
    share = 1 - np.searchsorted(needed, capital, side="right") / needed.size
    return share, np.sqrt(share * (1 - share) / needed.size)


@dataclass(frozen=True)
class Fan:
    quantiles: Array
    """One row for each of QUANTILES, one column a period. A ruined bank counts as 0."""
    survivors: Array
    failures: Array
    """A few whole paths of each kind. A failure ends, below zero, in the period of its ruin."""
    ruined: int


def fan(growth: Growth, outflow: Outflow, capital: float, horizon: int, seed: int) -> Fan:
    random = np.random.default_rng(seed)
    paths = np.full((horizon + 1, FAN_PATHS), capital)
    for period in range(horizon):
        now = paths[period]
        after = np.minimum(now * growth.draw(random, FAN_PATHS) - outflow.draw(random, FAN_PATHS), CEILING)
        paths[period + 1] = np.where(now >= 0, after, np.nan)
    failed = ~(paths[-1] >= 0)
    quantiles = np.quantile(np.fmax(paths, 0), QUANTILES, axis=1)
    return Fan(
        quantiles, paths[:, np.flatnonzero(~failed)[:3]].T, paths[:, np.flatnonzero(failed)[:3]].T, int(failed.sum())
    )
