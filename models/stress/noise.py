"""Random share prices and loan losses.

Every day uses the same number of draws whatever the settings, so a decision never rewrites the past, and
stress and baseline meet the same luck. The first path has streams of its own, so it does not depend on
`paths` or `days`.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import gammaincinv, pdtr

from .ladder import Array, PerPath
from .parameters import StressParameters
from .schedule import Schedule

_BLOCK_DAYS = 64
"""Many paths are drawn this many days at a time, which keeps the arrays in the processor's cache."""


def share_growth(normal: Array, settings: StressParameters) -> Array:
    """A day of geometric Brownian motion: exp((μ − σ²/2)·Δt + σ·√Δt·N)."""
    variance = settings.share_volatility**2 / 365
    return np.exp(settings.share_return / 365 - variance / 2 + math.sqrt(variance) * normal)


def loss_share(count_draw: Array, size_draw: Array, settings: StressParameters) -> Array:
    """A day of a compound Poisson process with exponential jumps, capped at 1, from two uniform draws."""
    cumulative = pdtr(np.arange(64), settings.loss_frequency / 365)
    hit = count_draw > cumulative[0]
    counts, quantiles = np.searchsorted(cumulative, count_draw[hit]), size_draw[hit]
    sizes = -np.log1p(-quantiles)
    several = counts > 1
    sizes[several] = gammaincinv(counts[several], quantiles[several])
    shares = np.zeros_like(count_draw)
    shares[hit] = np.minimum(settings.loss_mean * sizes, 1)
    return shares


def daily_noise(schedule: Schedule, seed: int, paths: int) -> Iterator[tuple[PerPath, PerPath]]:
    """For each day from day 1: the growth factor of shares, and the share of repayments that is lost."""
    first, others = ([np.random.default_rng([seed, group, kind]) for kind in range(3)] for group in (0, 1))

    def draw(method: str, kind: int, days: int) -> Array:
        own = getattr(first[kind], method)(days)
        if paths == 1:
            return own
        return np.column_stack([own, getattr(others[kind], method)((days, paths - 1))])

    for spell, settings in schedule.spells():
        for start in range(max(spell.start, 1), spell.stop, _BLOCK_DAYS):
            days = min(_BLOCK_DAYS, spell.stop - start)
            growth = share_growth(draw("standard_normal", 0, days), settings)
            lost = loss_share(draw("random", 1, days), draw("random", 2, days), settings)
            if paths == 1:
                yield from zip(growth.tolist(), lost.tolist(), strict=True)
            else:
                yield from zip(growth, lost, strict=True)
