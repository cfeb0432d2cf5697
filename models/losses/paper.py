"""The paper's tables 2 and 3, computed from its formulas, and the years of its table 1."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .distribution import PAPER_GAMMA, Beta
from .parameters import PAPER_HISTORY, PAPER_RESERVE

ETAS = (2.5, 3.0, 3.5, 4.0, 4.5, 5.0)
FIRST_YEAR = 2007


def years_of(reserves: Sequence[object]) -> range | None:
    """A typed history has no dates. It is the paper's, perhaps edited, while most of those reserves are in place."""
    kept = sum(own == printed for own, printed in zip(reserves, PAPER_HISTORY, strict=False))
    return range(FIRST_YEAR, FIRST_YEAR + len(reserves)) if 2 * kept > len(PAPER_HISTORY) else None


def table_2() -> pd.DataFrame:
    share = np.arange(11) / 10
    return pd.DataFrame({"share": share} | {f"eta_{eta:g}": Beta(PAPER_GAMMA, eta).probability(share) for eta in ETAS})


def table_3() -> pd.DataFrame:
    share = np.array([0.6, 0.7, 0.8])
    total = PAPER_RESERVE / share
    probability = Beta(PAPER_GAMMA, 5).probability(share)
    return pd.DataFrame(
        {"probability": probability, "lambda": share, "unexpected": total - PAPER_RESERVE, "total": total}
    )
