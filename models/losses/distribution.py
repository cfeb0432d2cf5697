"""The beta distribution of the loss as a share of its total, and its fit to a history's V²."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

Array = NDArray[np.float64]

PAPER_GAMMA = 2.0
HELD_ETA = 5.0
LOWEST_V2, HIGHEST_V2 = 0.2, 0.5
SMALLEST_SHARE = 1e-9
"""Below this λ the total would be over a billion reserves, and is treated as having no bound."""


@dataclass(frozen=True)
class Beta:
    """Beta(γ, η) on [0, 1]. The shapes may be arrays, for many distributions at once."""

    gamma: Any
    eta: Any

    def density(self, share: ArrayLike) -> Array:
        """NaN where it is infinite, which is at 0 when γ < 1."""
        logarithm = special.xlogy(self.gamma - 1, share) + special.xlog1py(self.eta - 1, np.negative(share))
        density = np.exp(logarithm - special.betaln(self.gamma, self.eta))
        return np.where(np.isfinite(density), density, np.nan)

    def probability(self, share: ArrayLike) -> Array:
        """For γ = 2 this is the paper's 1 − (1 − λ)^η·(1 + η·λ)."""
        return special.betainc(self.gamma, self.eta, share)

    def quantile(self, probability: ArrayLike) -> Array:
        return special.betaincinv(self.gamma, self.eta, probability)

    @property
    def mean(self) -> float:
        return self.gamma / (self.gamma + self.eta)

    def shortfall(self, confidence: ArrayLike) -> Array:
        """The mean beyond a quantile. x times the density is the mean times the density of Beta(γ + 1, η)."""
        beyond = special.betaincc(self.gamma + 1, self.eta, self.quantile(confidence))
        return self.mean * beyond / np.subtract(1, confidence)

    def unexpected_ratio(self, probability: ArrayLike) -> Array:
        """U₂/U₁ = (1 − λ)/λ, or infinity where it has no bound."""
        share = self.quantile(probability)
        return np.where(share < SMALLEST_SHARE, np.inf, (1 - share) / np.maximum(share, SMALLEST_SHARE))


def squared_variation(losses: Array) -> Array:
    """V² along the last axis, with the population variance. NaN without a positive mean or without any spread."""
    largest = np.abs(losses).max(axis=-1, keepdims=True)
    scaled = losses / np.where(largest > 0, largest, 1)
    mean = scaled.mean(axis=-1)
    # The fit jumps at 0.2 and 0.5, so binary noise must not decide on which side a history lies.
    v2 = np.round(scaled.var(axis=-1) / np.where(mean > 1e-12, mean, np.nan) ** 2, 13)
    return np.where(v2 > 0, v2, np.nan)


def fits_paper(v2: ArrayLike) -> NDArray[np.bool_]:
    return np.greater(v2, LOWEST_V2) & np.less(v2, HIGHEST_V2)


def fit(v2: ArrayLike, held_eta: float | None = None) -> Beta:
    """Solves V² = η/(γ·(γ + η + 1)): for η at γ = 2 where the paper allows it, else for γ at the held η."""
    v2, inside, held = np.asarray(v2, dtype=float), fits_paper(v2), held_eta or HELD_ETA
    own_eta = 6 * v2 / np.where(inside, 1 - 2 * v2, 1)
    # The positive root of the quadratic, in the form that loses no digits when γ is small.
    own_gamma = 2 * held / v2 / (held + 1 + np.sqrt((held + 1) ** 2 + 4 * held / v2))
    return Beta(np.where(inside, PAPER_GAMMA, own_gamma), np.where(inside, own_eta, held))
