"""How far V², and all that follows from it, moves when the same losses are drawn again."""

import numpy as np

from .distribution import Array, squared_variation

RESAMPLES = 2000
COVERAGE = 0.9
_FEWEST_FOR_A_RANGE = 40
_DRAWS_AT_ONCE = 500_000


def resample_v2(losses: Array, seed: int) -> Array:
    """V² of each resample that has one."""
    generator = np.random.default_rng(seed)
    batch = max(1, _DRAWS_AT_ONCE // losses.size)
    sizes = [min(batch, RESAMPLES - done) for done in range(0, RESAMPLES, batch)]
    v2 = np.concatenate([squared_variation(generator.choice(losses, (size, losses.size))) for size in sizes])
    return v2[~np.isnan(v2)]


def central_range(values: Array) -> tuple[float, float] | tuple[None, None]:
    """The percentile interval. It picks values and never interpolates, since some can be infinite."""
    if values.size < _FEWEST_FOR_A_RANGE:
        return None, None
    low, high = np.quantile(values, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], method="nearest")
    return float(low), float(high)
