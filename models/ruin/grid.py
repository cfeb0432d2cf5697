"""The ruin equation on a grid of capital.

A function is held by its values at the nodes, and read between them as a cubic in s = ln(1 + x/unit). A straight
line would not do: it blurs each period a little, and the blur changes the exponent of the tail.
"""

from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from ..core.results import lazy
from .distributions import Array, Growth, Outflow

Indices = NDArray[np.intp]
_GAUSS = 0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3)
_NEGLIGIBLE = 1e-11


class CapitalGrid:
    def __init__(self, outflow: Outflow, positions: Array) -> None:
        self.outflow, self.positions, self.size = outflow, positions, positions.size
        self.unit = min(outflow.top, outflow.scale) / 2
        self.capital = self.unit * np.expm1(positions)
        self._first = np.clip(np.arange(self.size) - 1, 0, self.size - 4)
        self._stencil = positions[self._first + np.arange(4)[:, None]]
        gaps = self._stencil[:, None] - self._stencil + np.eye(4)[:, :, None]
        self._divisors = gaps.prod(axis=1)

    @classmethod
    def plain(cls, outflow: Outflow, log_reach: float, size: int) -> Self:
        """Nodes from 0 to e^log_reach times the outflow's scale, closest together near 0."""
        end = log_reach + np.log(2 * outflow.scale / min(outflow.top, outflow.scale))
        return cls(outflow, 2 * np.expm1(np.linspace(0, np.log1p(end / 2), size)))

    def adapted(self, curves: list[Array], size: int) -> "CapitalGrid":
        """A grid with its nodes where these falling probabilities change most, in relative terms."""
        old = self.positions
        change = np.zeros(self.size - 1)
        for curve in curves:
            for measure in (np.log(curve + _NEGLIGIBLE), np.log(curve + 1e-4), np.log(1.01 - curve)):
                change += np.abs(np.diff(measure))
        plain = np.diff(np.log1p(old / 2))
        share = 0.65 * change / max(change.sum(), 1e-3) + 0.35 * plain / plain.sum()
        fine = np.interp(np.arange(0, self.size - 0.99, 0.125), np.arange(self.size), old)
        middle = (fine[1:] + fine[:-1]) / 2
        spacing = np.repeat(np.diff(old) / share, 8) / size
        # Neighbouring cells must be alike in width, or the cubics swing.
        slope = middle * 25 / size
        spacing = np.minimum(
            np.minimum.accumulate(spacing - slope) + slope, np.minimum.accumulate((spacing + slope)[::-1])[::-1] - slope
        )
        count = np.concatenate([[0], np.cumsum(np.diff(fine) / spacing)])
        return CapitalGrid(self.outflow, np.interp(np.linspace(0, count[-1], size), count, fine))

    def _cell(self, capital: Array) -> Indices:
        return self.capital[1:].searchsorted(capital, side="right")

    def _weights(self, capital: Array, cell: Indices) -> list[Array]:
        """Lagrange's weights for the four nodes around each cell. Past the last node a function is flat."""
        position = np.minimum(np.log1p(capital / self.unit), self.positions[-1])
        a, b, c, d = (position - nodes.take(cell) for nodes in self._stencil)
        ab, cd = a * b, c * d
        products = (b * cd, a * cd, ab * d, ab * c)
        return [product / divisor.take(cell) for product, divisor in zip(products, self._divisors, strict=True)]

    def _matrix(self, row: Indices, cell: Indices, weights: list[Array]) -> Array:
        index = (row * self.size + self._first[cell]).ravel()
        total = np.zeros(self.size**2)
        for offset, weight in enumerate(weights):
            total[offset:] += np.bincount(index, weight.ravel(), total.size - offset)
        return total.reshape(self.size, self.size)

    def cubics(self, values: Array) -> Array:
        """A function as `read` takes it: for each cell, three nodes and the four coefficients of Newton's form."""
        nodes, differences = self._stencil, values[self._first + np.arange(4)[:, None]]
        for order in (1, 2, 3):
            differences[order:] = (differences[order:] - differences[order - 1 : -1]) / (nodes[order:] - nodes[:-order])
        return np.concatenate([nodes[:3], differences])

    def read(self, cubics: Array, capital: Array) -> Array:
        position = np.minimum(np.log1p(capital / self.unit), self.positions[-1])
        s0, s1, s2, c0, c1, c2, c3 = cubics.take(self._cell(capital), axis=1)
        return c0 + (position - s0) * (c1 + (position - s1) * (c2 + (position - s2) * c3))

    @lazy
    def paying(self) -> Array:
        """The matrix that takes f to E[f(max(x − S, 0))], by Gauss's rule where each bin of S meets each cell.

        The jump of ψ at zero is left out, to be added exactly. What remains is smooth enough to interpolate.
        """
        bins, nodes = self.outflow.bins, self.capital
        row, part = np.nonzero(bins.low <= nodes[:, None])
        lowest, highest = self._cell(nodes[row] - bins.high[part]), self._cell(nodes[row] - bins.low[part])
        count = highest - lowest + 1
        first, last = np.cumsum(count) - count, np.cumsum(count) - 1
        cell = np.arange(count.sum()) + np.repeat(lowest - first, count)

        # Pieces are measured as fractions of their bin, which stays exact where x is so large that x − S = x.
        room, width = nodes[row] - bins.low[part], (bins.high - bins.low)[part]
        whole, slope = room >= width, 6 * (bins.centre[part] - 0.5)
        row = np.repeat(row, count)
        room, width, mass, slope = (np.repeat(each, count) for each in (room, width, bins.mass[part], slope))
        end = ((room - nodes[cell]) / np.where(width > 0, width, 1)).clip(0, 1)
        end[first[whole]] = 1
        start = np.append(end[1:], 0)
        start[last] = 0
        length = end - start
        fraction = start + length * _GAUSS
        mass = mass * length * (0.5 + slope * (fraction - 0.5))
        weights = self._weights(np.maximum(room - fraction * width, 0), cell)
        matrix = self._matrix(row, cell, [weight[0] * mass[0] + weight[1] * mass[1] for weight in weights])

        # Make each row add up to 1. What a bin's straight density misses lies where x − S is near 0.
        matrix[:, 0] += self.outflow.exceeds(nodes)
        missing = 1 - matrix.sum(axis=1)
        every = np.arange(self.size)
        cut = (nodes < bins.high[-1]) & (np.abs(missing) > 1e-14)
        matrix[every, np.where(cut, 0, every)] += missing
        return matrix

    def period(self, growth: Growth, tail: float) -> tuple[Array, Array]:
        """A and ψ₁ in ψ = ψ₁ + Aψ, for a ψ that falls as x^(−tail) past the last node."""
        grown = np.outer(growth.factors, self.capital)
        chance = growth.weights[:, None] * np.maximum(grown / self.capital[-1], 1) ** -tail
        cell = self._cell(grown)
        growing = self._matrix(np.arange(self.size), cell, [w * chance for w in self._weights(grown, cell)])
        if np.isinf(tail):  # where capital does not grow, nothing else would end the walk at the last node
            growing[-1] = 0
        matrix, first = csr_array(growing) @ self.paying, growth.weights @ self.outflow.exceeds(grown)
        matrix[:, 0] -= first  # the jump is 1 − ψ(0)
        return matrix, first
