"""Partial adjustment by least squares, and the core share from the volatility of balances.

    dₜ = a + b·dₜ₋₁ + c·rₜ,    beta = c / (1 − b),    speed = 1 − b^(1 / months in a step)

To tell rises from falls, r is split into the running sums of its rises and of its falls (Shin, Yu and Greenwood-Nimmo,
2014). Ranges are 95% confidence intervals, a beta's by the delta method.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..book.dates import Floats

FEWEST_PERIODS = 12
LEAST_MOVE = 0.0025
"""By which the market must have moved, in all, for a beta to be estimated."""
CORE_MONTHS = 12
_Z_99 = 2.326
_LONGEST_MONTHS = 360


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Regression:
    """The coefficients are a, b, and then one for each market series."""

    coefficients: Floats
    covariance: Floats
    freedom: int

    @classmethod
    def of(cls, deposit: Floats, *market: Floats) -> "Regression | None":
        """None where the series cannot tell the coefficients apart."""
        design = np.column_stack([np.ones(len(deposit) - 1), deposit[:-1], *(own[1:] for own in market)])
        freedom = len(design) - design.shape[1]
        if freedom < 2 or np.linalg.matrix_rank(design, 1e-9) < design.shape[1]:
            return None
        inverse = np.linalg.pinv(design)
        coefficients = inverse @ deposit[1:]
        misses = deposit[1:] - design @ coefficients
        return cls(coefficients, inverse @ inverse.T * (misses @ misses) / freedom, freedom)

    @property
    def persistence(self) -> float:
        return float(self.coefficients[1])

    def _estimate(self, value: float, slopes: dict[int, float]) -> Estimate:
        from scipy.special import stdtrit

        gradient = np.array([slopes.get(place, 0) for place in range(len(self.coefficients))])
        width = float(stdtrit(self.freedom, 0.975) * np.sqrt(max(gradient @ self.covariance @ gradient, 0)))
        return Estimate(value, value - width, value + width)

    def beta(self, series: int = 0) -> Estimate | None:
        """None if the rate never settles."""
        closing = 1 - self.persistence
        if abs(self.persistence) >= 1 - 1e-9:
            return None
        beta = float(self.coefficients[2 + series] / closing)
        return self._estimate(beta, {1: beta / closing, 2 + series: 1 / closing})

    def speed(self, step_months: int) -> Estimate | None:
        """A negative b has no root, so with longer steps than a month there is then no speed. Nor is there that end."""

        def of(persistence: float) -> float:
            return 1 - persistence ** (1 / step_months) if persistence >= 0 or step_months == 1 else np.nan

        value, low, high = self._estimate(self.persistence, {1: 1})
        return Estimate(of(value), of(high), of(low)) if self.beta() and not np.isnan(of(value)) else None

    def path(self, opening: float, market: Floats) -> Floats:
        """The rates that follow `opening`, each from the last forecast and not the last outcome."""
        constant, persistence, response = self.coefficients
        rates = [opening]
        for rate in market:
            rates.append(constant + np.clip(persistence * rates[-1], -1e3, 1e3) + response * rate)
        return np.array(rates[1:])


def fit(deposit: Floats, market: Floats) -> Regression | None:
    return Regression.of(deposit, market) if np.ptp(market[1:]) >= LEAST_MOVE - 1e-12 else None


def fit_each_way(deposit: Floats, market: Floats) -> Regression | None:
    """Its first series is the rises, and its second the falls. The market must have made a real move each way."""
    moves = np.diff(market, prepend=market[0])
    rally, slide = (market - np.minimum.accumulate(market)).max(), (np.maximum.accumulate(market) - market).max()
    if min(rally, slide) < 2 * LEAST_MOVE:
        return None
    return Regression.of(deposit, moves.clip(min=0).cumsum(), moves.clip(max=0).cumsum())


class BalanceDrift(NamedTuple):
    """The mean and the standard deviation of monthly log changes."""

    mean: float
    deviation: float

    @classmethod
    def of(cls, balances: Floats, step_months: int) -> "BalanceDrift":
        changes = np.diff(np.log(balances))
        return cls(changes.mean() / step_months, changes.std(ddof=1) / np.sqrt(step_months))

    def staying(self, months: Floats) -> Floats:
        """With 99% confidence: exp(min(μ, 0)·h − 2.326·σ·√h)."""
        return np.exp(min(self.mean, 0) * months - _Z_99 * self.deviation * np.sqrt(months))

    def core(self) -> tuple[float, float]:
        """The share that stays a year, and the mean years for which that share stays, counting thirty at most."""
        staying = self.staying(np.linspace(0.5, _LONGEST_MONTHS - 0.5, _LONGEST_MONTHS))
        share = max(float(self.staying(np.array([CORE_MONTHS]))[0]), 1e-300)
        return share, float(np.minimum(staying / share, 1).sum() / 12)
