"""The fuzzy rating: 5,000 banks at once against scikit-fuzzy, bank for bank, and cost against the size of a file."""

import sys
import tracemalloc
from pathlib import Path

from measuring import median_seconds, report

import numpy as np
import pandas as pd

from almlab.models.core.data import Dataset
from almlab.models.rating import MODEL
from almlab.models.rating.kromonov import IDEALS, RATIOS

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from scikit_fuzzy import scikit_rater

BANKS, SAMPLE = 5000, 20
PARAMETERS = MODEL.resolve()


def random_banks(count: int) -> pd.DataFrame:
    ratios = np.random.default_rng(0).random((count, len(RATIOS))) * IDEALS
    return pd.DataFrame(ratios, columns=list(RATIOS)).assign(name="Made-up bank", row=np.arange(count))


def rate(banks: pd.DataFrame) -> pd.Series:
    """The whole table, flags and percentiles too. A new dataset each time, so that nothing is cached."""
    return MODEL.run(PARAMETERS, data=Dataset("banks", banks)).banks["fuzzy"]


def main() -> bool:
    banks = random_banks(BANKS)
    sample = banks[list(RATIOS)].head(SAMPLE).to_dict("records")
    # scikit-fuzzy's time grows with its grid, so it gets a coarser one than ours: whole points of the rating.
    theirs = scikit_rater(PARAMETERS, output_points=101)
    ours_all, theirs_sample = median_seconds(lambda: rate(banks), lambda: [theirs(bank) for bank in sample], rounds=5)
    ours_each, theirs_each = ours_all / BANKS, theirs_sample / SAMPLE
    gap = max(abs(rate(banks)[:SAMPLE] - [theirs(bank) for bank in sample]))

    large = random_banks(40 * BANKS)
    small_time, large_time = median_seconds(lambda: rate(large[: 4 * BANKS]), lambda: rate(large), rounds=3)
    tracemalloc.start()
    rate(large)
    peak = tracemalloc.get_traced_memory()[1]

    detail = f"{theirs_each * 1e3:.1f} ms against {ours_each * 1e6:.1f} µs a bank"
    return all(
        [
            report("scikit-fuzzy / ours, bank for bank", theirs_each / ours_each, at_least=500, detail=detail),
            report("Largest difference in a rating", gap, at_most=0.05),
            report("200,000 banks / 20,000 banks", large_time / small_time, at_most=12),
            report("Peak memory / the six ratios of 200,000 banks", peak / (8 * 6 * len(large)), at_most=8),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
