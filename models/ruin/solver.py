"""The exact probability of ruin (theorem 2): ψ(x) = E[ψ(x·(1 + φ) − S)], with ψ = 1 below zero.

For all time this is one linear system. Within m periods it is m steps from ψ₀ = 0. Either is solved on a coarse
grid, then on finer ones that follow the last solution, until two in a row agree.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from ..core.results import lazy
from .distributions import Array, Growth, Outflow
from .grid import CapitalGrid
from .simulation import CEILING, CHECK_PATHS, capital_needed, estimate

SIZES = (70, 120, 180, 280, 440, 700)
TOLERANCE = 4e-3
LARGEST_CAPITAL = 1e300
_LONGEST_LOG_REACH = 500
_PARTS = np.linspace(0, 1, 129)
_OWN_SEED = 2**32  # no user can choose it, so the Monte Carlo check stays independent


@dataclass(frozen=True)
class Flat:
    """Ruin that is certain, or impossible, whatever the capital."""

    probability: float
    coarser: None = None

    def __call__(self, capital: ArrayLike) -> Array:
        return np.full(np.shape(capital), self.probability)

    def capital_for(self, target: float) -> float | None:
        return 0.0 if self.probability <= target else None


class RuinSolution:
    """ψ as a function of capital."""

    coarser: "RuinSolution | None" = None
    """The solution on the grid before, which tells how far a figure can be trusted."""

    def __init__(self, grid: CapitalGrid, growth: Growth, tail: float, later: Array, *passed: Array) -> None:
        """`later` is ψ at the nodes from the second period on. `passed` are curves met on the way to it."""
        # A bare copy, since solutions are cached and the grid's matrix is large.
        self.grid, self.growth, self.tail = CapitalGrid(grid.outflow, grid.positions), growth, tail
        self._after_paying, self._jump, self._passed = grid.paying @ later, 1 - later[0], passed
        self._cubics = grid.cubics(self._after_paying)

    def _step(self, capital: Array) -> Array:
        """One exact period in front of the grid's values, which keeps the corners of ψ sharp."""
        grown = np.multiply.outer(capital, self.growth.factors)
        smooth = self.grid.read(self._cubics, grown) * self._decay(grown)
        return ((self._jump * self.grid.outflow.exceeds(grown) + smooth) @ self.growth.weights).clip(0, 1)

    def _decay(self, capital: Array) -> Array:
        end = self.grid.capital[-1]
        return (end / np.maximum(capital, end)) ** self.tail

    @lazy
    def at_nodes(self) -> Array:
        return np.minimum.accumulate(self._step(self.grid.capital))

    @property
    def curves(self) -> list[Array]:
        """What the next grid must resolve."""
        paid = self._jump * self.grid.outflow.exceeds(self.grid.capital) + self._after_paying
        return [np.minimum.accumulate(curve.clip(0, 1)) for curve in (self.at_nodes, paid, *self._passed)]

    def __call__(self, capital: ArrayLike) -> Array:
        capital, nodes = np.asarray(capital, dtype=float), self.grid.capital
        inside = np.minimum(capital, nodes[-1])
        cell = np.minimum(np.searchsorted(nodes, inside, side="right"), nodes.size - 1)
        value = np.clip(self._step(inside), self.at_nodes[cell], self.at_nodes[cell - 1]) * self._decay(capital)
        return np.where(value < 1e-15, 0.0, value)

    def capital_for(self, target: float) -> float | None:
        """The least capital with ψ ≤ target, or None if no number is large enough."""
        nodes, values = self.grid.capital, self.at_nodes
        if values[0] <= target * (1 + 1e-12):
            return 0.0
        if values[-1] > target:
            log = math.log(nodes[-1]) + math.log(values[-1] / target) / self.tail if self.tail else math.inf
            return math.exp(log) if log < math.log(LARGEST_CAPITAL) else None
        # Narrows the cell in which ψ passes the target to 2⁻²¹ of its width. A history's ψ can jump there.
        first = int(np.argmax(values <= target))
        for _ in range(3):
            nodes = nodes[first - 1] + (nodes[first] - nodes[first - 1]) * _PARTS
            meets = self._step(nodes) <= target
            meets[0], meets[-1] = False, True
            first = int(meets.argmax())
        return float(nodes[first])

    def capitals_for(self, targets: Array) -> list[float | None]:
        """`capital_for` of each, found together by false position. For a chart, and only where ψ has no jumps."""
        inside = (self.at_nodes[-1] <= targets) & (targets * (1 + 1e-12) < self.at_nodes[0])
        wanted = targets[inside]
        cell = np.argmax(self.at_nodes <= wanted[:, None], axis=1)
        low, high = self.grid.capital[cell - 1], self.grid.capital[cell]
        above, below = self.at_nodes[cell - 1] - wanted, self.at_nodes[cell] - wanted
        for _ in range(4):
            guess = low + (high - low) * above / (above - below)
            miss = self._step(guess) - wanted
            low, above, high, below = np.where(miss > 0, (guess, miss, high, below), (low, above, guess, miss))
        found = iter((low + (high - low) * above / (above - below)).tolist())
        return [
            next(found) if on_grid else self.capital_for(t) for t, on_grid in zip(targets.tolist(), inside, strict=True)
        ]

    def distance(self, other: "RuinSolution", floor: float = 1e-8) -> float:
        """The largest relative gap: in ψ, or in capital where ψ is steep."""
        values, positions = self.at_nodes, self.grid.positions
        steepness = np.abs(np.gradient(values, positions)) * -np.expm1(-positions)
        return float(np.max(np.abs(values - other(self.grid.capital)) / (values + steepness + floor)))


@dataclass(frozen=True, eq=False)
class Simulated:
    """ψ_m where no grid can follow it: capital that shrinks almost surely makes it a cliff that moves each period."""

    needed: Array
    coarser: None = None

    def __call__(self, capital: ArrayLike) -> Array:
        return estimate(self.needed, np.asarray(capital))[0]

    def capital_for(self, target: float) -> float | None:
        capital = float(self.needed[-1 - int(target * self.needed.size)])
        return capital if capital < CEILING else None


Curve = Flat | RuinSolution | Simulated


def _refine(
    solve: Callable[[CapitalGrid], RuinSolution], grid: CapitalGrid, tolerance: float = TOLERANCE
) -> RuinSolution:
    solution = solve(grid)
    for size in SIZES[1:]:
        coarse, solution = solution, solve(solution.grid.adapted(solution.curves, size))
        solution.coarser, coarse.coarser = coarse, None
        if solution.distance(coarse) < tolerance:
            break
    return solution


def foregone(growth: Growth, outflow: Outflow) -> Flat | None:
    """The answer for all time, where it needs no solving."""
    if outflow.top <= 0:
        return Flat(0.0)
    if growth.is_idle:  # a plain random walk
        rises = math.isfinite(outflow.top) and outflow.bins.mean < -1e-9 * outflow.scale
        return None if rises else Flat(1.0)
    return Flat(1.0) if growth.mean_log <= 0 else None


def tail_exponent(growth: Growth, outflow: Outflow) -> float:
    return min(growth.kappa, 1.0) if math.isinf(outflow.top) else growth.kappa


def log_reach(growth: Growth, outflow: Outflow) -> float:
    """How far the grid must go for flows to count for nothing beside returns, so that ψ is a pure power."""
    if growth.is_idle:  # ψ falls exponentially, at a rate of about 2·drift/variance
        bins = outflow.bins
        variance = bins.mass @ (((bins.low + bins.high) / 2 - bins.mean) ** 2 + (bins.high - bins.low) ** 2 / 12)
        return math.log(30 + 15 * variance / -bins.mean / outflow.scale)
    pace = min(1.0, max(growth.mean_log, float(growth.weights @ growth.logs**2)))
    return math.log((1e11 if math.isinf(outflow.top) else 1e7) / pace)


def solve_on(grid: CapitalGrid, growth: Growth) -> RuinSolution:
    tail = tail_exponent(growth, grid.outflow)
    matrix, first = grid.period(growth, tail)
    # A dense solver's last digit depends on the number of threads, so a notebook and a command would differ.
    factors = splu(csc_array(np.eye(grid.size) - matrix), permc_spec="NATURAL")
    return RuinSolution(grid, growth, tail, factors.solve(first))


@lru_cache(maxsize=32)
def ruin_ever(growth: Growth, outflow: Outflow, tolerance: float = TOLERANCE) -> Curve:
    return foregone(growth, outflow) or _refine(
        lambda grid: solve_on(grid, growth), CapitalGrid.plain(outflow, log_reach(growth, outflow), SIZES[0]), tolerance
    )


@lru_cache(maxsize=32)
def ruin_within(growth: Growth, outflow: Outflow, horizon: int) -> Curve:
    if outflow.top <= 0:
        return Flat(0.0)
    is_heavy = math.isinf(outflow.top)
    # By Chernoff's bound, ruin from the end of the grid has a probability of about e^−30 at most.
    powers = np.geomspace(0.01, 1 if is_heavy else 1000, 40)
    shrinkage = np.min((horizon * np.maximum(growth.log_moment(powers), 0) + 30) / powers)
    reach = min(float(shrinkage) + math.log(4 * horizon), _LONGEST_LOG_REACH)
    tail = 1.0 if is_heavy and not growth.can_lose_all and reach < _LONGEST_LOG_REACH else 0.0

    def solve(grid: CapitalGrid) -> RuinSolution:
        matrix, first = grid.period(growth, tail)
        later, total = np.zeros(grid.size), np.zeros(grid.size)
        for _ in range(horizon - 1):
            later = (first + matrix @ later).clip(-0.1, 1.1)
            total += later
        return RuinSolution(grid, growth, tail, later, total / horizon)

    solution = _refine(solve, CapitalGrid.plain(outflow, reach, SIZES[0]))
    if solution.coarser and solution.distance(solution.coarser, floor=1e-3) > 0.02:
        paths = min(max(CHECK_PATHS, 10_000_000 // horizon), 200_000)
        return Simulated(capital_needed.__wrapped__(growth, outflow, horizon, _OWN_SEED, paths))
    return solution
