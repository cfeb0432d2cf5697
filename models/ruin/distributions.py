"""The two distributions that drive capital: its growth 1 + φ, and the net outflow S = Z − Y."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.results import lazy

Array = NDArray[np.float64]
_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)


@dataclass(frozen=True)
class Growth:
    """The distinct values of the return on capital φ, rising, with their probabilities."""

    returns: tuple[float, ...]
    probabilities: tuple[float, ...]

    @classmethod
    def of(cls, returns: ArrayLike, probabilities: ArrayLike) -> Self:
        weights = np.ravel(probabilities)
        # Rounding lets −γ₂ + γ₃·v cancel exactly, on which certain ruin can depend.
        values, group = np.unique(np.round(np.ravel(returns), 12)[weights > 0].clip(-1), return_inverse=True)
        merged = np.bincount(group, weights[weights > 0])
        return cls(tuple(values.tolist()), tuple((merged / merged.sum()).tolist()))

    @lazy
    def factors(self) -> Array:
        return 1 + np.array(self.returns)

    @lazy
    def weights(self) -> Array:
        return np.array(self.probabilities)

    @lazy
    def logs(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log1p(self.returns)

    @property
    def is_idle(self) -> bool:
        return self.returns == (0.0,)

    @property
    def can_lose_all(self) -> bool:
        return self.returns[0] == -1

    @lazy
    def mean_log(self) -> float:
        mean = float(self.weights @ self.logs)
        return 0.0 if abs(mean) < 1e-12 * abs(self.logs[-1]) else mean

    @lazy
    def i_e(self) -> float:
        return math.inf if self.can_lose_all else float(self.weights @ (1 / self.factors))

    def log_moment(self, power: ArrayLike) -> Array:
        """ln E[(1 + φ)^(−power)], leaving out a total loss."""
        kept = self.factors > 0
        exponents = np.log(self.weights[kept]) - np.multiply.outer(power, self.logs[kept])
        return np.logaddexp.reduce(exponents, axis=-1)

    @lazy
    def kappa(self) -> float:
        """The positive root of E[(1 + φ)^(−κ)] = 1: infinite if φ is never negative, 0 if capital does not grow."""
        from scipy.optimize import brentq

        if self.returns[0] >= 0:
            return math.inf
        if self.mean_log <= 0:
            return 0.0

        def excess(log_power: float) -> float:
            power = math.exp(log_power)
            return float(self.weights @ np.expm1(np.minimum(-power * self.logs, 700))) / power

        return math.exp(brentq(excess, -80, 80, xtol=1e-14))

    def draw(self, random: np.random.Generator, size: int) -> Array:
        """Values of 1 + φ."""
        return self.factors[np.searchsorted(np.cumsum(self.weights)[:-1], random.random(size))]


@dataclass(frozen=True)
class Bins:
    """A distribution as intervals, each with its exact mass and mean. An interval may be a single point."""

    low: Array
    high: Array
    mass: Array
    centre: Array
    """Where the mean lies in each interval, from 0 to 1."""

    @lazy
    def mean(self) -> float:
        return float(self.mass @ (self.low + self.centre * (self.high - self.low)))


class Outflow(Hashable, Protocol):
    """What the solver needs to know of S = Z − Y."""

    @property
    def top(self) -> float:
        """The largest S."""

    @property
    def scale(self) -> float:
        """The size of the swings in S, and of the capital over which ψ first changes."""

    @property
    def bins(self) -> Bins: ...

    def exceeds(self, amount: Array) -> Array:
        """P(S > amount)."""

    def draw(self, random: np.random.Generator, size: int) -> Array: ...


@dataclass(frozen=True)
class BetaPayouts:
    """Z = top·Beta(a, b). The uniform distribution is a = b = 1."""

    top: float
    a: float = 1.0
    b: float = 1.0

    @property
    def is_uniform(self) -> bool:
        return self.a == self.b == 1

    def _upper_tail(self, amount: Array, a: float) -> Array:
        from scipy.special import betainc

        return betainc(self.b, a, np.clip((self.top - amount) / self.top, 0, 1))

    def exceeds(self, amount: Array) -> Array:
        if self.is_uniform:
            return np.clip((self.top - amount) / self.top, 0, 1)
        return self._upper_tail(amount, self.a)

    def _excess(self, amount: Array) -> Array:
        """E[max(Z − amount, 0)], for amounts from 0."""
        if self.is_uniform:
            return self.top * self.exceeds(amount) ** 2 / 2
        mean = self.top * self.a / (self.a + self.b)
        return mean * self._upper_tail(amount, self.a + 1) - amount * self.exceeds(amount)

    def area(self, start: Array, length: Array) -> Array:
        """The integral of `exceeds`, from a start of 0 or more."""
        return self._excess(start) - self._excess(start + length)

    def knots(self) -> Array:
        """Amounts between which the density is close to a straight line."""
        from scipy.special import betaincinv

        if self.is_uniform:
            return np.array([0, self.top])
        tail = np.concatenate([np.geomspace(1e-14, 1e-4, 11)[:-1], np.geomspace(1e-4, 0.05, 8)])
        lower = betaincinv(self.a, self.b, np.concatenate([tail[10::2], np.linspace(0.1, 0.9, 9)]))
        upper = 1 - betaincinv(self.b, self.a, tail)
        return self.top * np.concatenate([lower, upper, np.linspace(0, 1, 13)])

    def draw(self, random: np.random.Generator, size: int) -> Array:
        return self.top * (random.random(size) if self.is_uniform else random.beta(self.a, self.b, size))


@dataclass(frozen=True)
class HeavyPayouts:
    """P(Z > z) = 1/(1 + z), which has no mean."""

    top: float = math.inf

    def exceeds(self, amount: Array) -> Array:
        return 1 / (1 + np.maximum(amount, 0))

    def area(self, start: Array, length: Array) -> Array:
        return np.log1p(length / (1 + start))

    def knots(self) -> Array:
        return np.concatenate([np.geomspace(1, 1e4, 28), np.geomspace(1e4, 1e10, 21)[1:], np.logspace(11, 21, 11)]) - 1

    def draw(self, random: np.random.Generator, size: int) -> Array:
        return 1 / (1 - random.random(size)) - 1


@dataclass(frozen=True)
class ModelOutflow:
    """Payouts less an inflow that is uniform on [floor, ceiling]."""

    payouts: BetaPayouts | HeavyPayouts
    floor: float
    ceiling: float

    @property
    def top(self) -> float:
        return self.payouts.top - self.floor

    @property
    def scale(self) -> float:
        return 1 + self.floor if math.isinf(self.top) else self.payouts.top

    @property
    def _width(self) -> float:
        """0 for a range so narrow that averaging over it would only add rounding error."""
        width = self.ceiling - self.floor
        return width if width > 1e-8 * self.scale else 0.0

    def exceeds(self, amount: Array) -> Array:
        start, width = amount + self.floor, self._width
        if not width:
            return self.payouts.exceeds(start)
        below_zero = np.clip(-start, 0, width)
        return np.clip((below_zero + self.payouts.area(np.maximum(start, 0), width - below_zero)) / width, 0, 1)

    @lazy
    def bins(self) -> Bins:
        knots = self.payouts.knots() - self.floor
        edges = np.unique(np.concatenate([knots, knots - self._width]))
        beyond = np.concatenate([[1.0], self.exceeds(edges[1:])])
        if math.isfinite(self.top):
            beyond[-1] = 0
        beyond = np.minimum.accumulate(beyond)
        kept = np.diff(beyond) < 0
        low, high, mass = edges[:-1][kept], edges[1:][kept], -np.diff(beyond)[kept]
        inside = self.exceeds(low[:, None] + np.outer(high - low, (1 + _GAUSS_NODES) / 2))
        return Bins(low, high, mass, np.clip((inside @ _GAUSS_WEIGHTS / 2 - beyond[1:][kept]) / mass, 0, 1))

    def draw(self, random: np.random.Generator, size: int) -> Array:
        inflow = random.uniform(self.floor, self.ceiling, size) if self._width else self.floor
        return self.payouts.draw(random, size) - inflow


@dataclass(frozen=True)
class Portfolio:
    """The outcomes of the invested part of capital."""

    returns: tuple[float, ...]
    probabilities: tuple[float, ...]

    @classmethod
    def of(cls, holdings: Sequence[tuple[float, Sequence[float], Sequence[float]]]) -> Self:
        """Independent assets, each as its share, its returns and their probabilities."""
        returns, probabilities = np.zeros(1), np.ones(1)
        for share, outcomes, chances in holdings:
            returns = np.add.outer(returns, share * np.array(outcomes)).ravel()
            probabilities = np.outer(probabilities, chances).ravel()
        return cls(tuple(returns.tolist()), tuple(probabilities.tolist()))

    def growth(self, dividends: float, lending: float) -> Growth:
        return Growth.of(lending * np.array(self.returns) - dividends, self.probabilities)
