"""Kromonov's index of a bank's reliability, N = Σ weight·k/ideal, from six ratios of seven balance-sheet items."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

ITEMS = {
    "charter_capital": "Charter capital",
    "equity": "Equity",
    "demand_liabilities": "Demand liabilities",
    "total_liabilities": "Total liabilities",
    "liquid_assets": "Liquid assets",
    "working_assets": "Working assets",
    "protected_capital": "Protected capital",
}


@dataclass(frozen=True)
class Ratio:
    label: str
    above: tuple[str, ...]
    below: str
    ideal: float
    weight: float

    @property
    def definition(self) -> str:
        above = " + ".join(self.above)
        return f"{f'({above})' if self.above[1:] else above} / {self.below}".replace("_", " ")


RATIOS = {
    "k1": Ratio("General reliability", ("equity",), "working_assets", 1, 45),
    "k2": Ratio("Instant liquidity", ("liquid_assets",), "demand_liabilities", 1, 20),
    "k3": Ratio("Cross ratio", ("total_liabilities",), "working_assets", 3, 10),
    "k4": Ratio("General liquidity", ("liquid_assets", "protected_capital"), "total_liabilities", 1, 15),
    "k5": Ratio("Capital protection", ("protected_capital",), "equity", 1, 5),
    "k6": Ratio("Profit capitalisation", ("equity",), "charter_capital", 3, 5),
}
IDEALS = np.array([ratio.ideal for ratio in RATIOS.values()], dtype=float)
WEIGHTS = np.array([ratio.weight for ratio in RATIOS.values()], dtype=float)
_ROUNDING = 0.005  # of a ratio that is given to two decimals
DENOMINATORS = tuple(dict.fromkeys(ratio.below for ratio in RATIOS.values()))


def ratios_from(items: Mapping[str, ArrayLike]) -> Array:
    """k1 to k6 along the last axis. A ratio that does not exist is NaN."""
    amounts = {name: np.asarray(items[name], dtype=float) for name in ITEMS}
    with np.errstate(all="ignore"):
        columns = [sum(amounts[name] for name in ratio.above) / amounts[ratio.below] for ratio in RATIOS.values()]
    ratios = np.stack(columns, axis=-1)
    return np.where(np.isfinite(ratios), ratios, np.nan)


def k4_range(ratios: Array) -> tuple[Array, Array]:
    """The k4 that the other ratios allow. NaN where there are neither liabilities nor protected capital.

    Protected capital alone is k1·k5/k3 of total liabilities. Liquid assets add nothing at least, and k2 at most,
    since demand liabilities are part of the total.
    """
    k1, k2, k3, _, k5, _ = np.moveaxis(ratios, -1, 0)
    with np.errstate(all="ignore"):
        least = k1 * k5 / k3
    return least, least + k2


def is_impossible(ratios: Array) -> NDArray[np.bool_]:
    """Whether no balance sheet has these ratios."""
    least, most = k4_range(ratios)
    return (ratios[..., 3] < least - _ROUNDING) | (ratios[..., 3] > most + _ROUNDING)


def points(ratios: Array, *, clipped: bool = False) -> Array:
    """What each ratio adds to the index."""
    return WEIGHTS * (np.clip(ratios, 0, IDEALS) if clipped else ratios) / IDEALS


def index(ratios: Array, *, clipped: bool = False) -> Array:
    return points(ratios, clipped=clipped).sum(axis=-1)
