"""A real bank's history against the model (theorem 1, condition 51), and its own distributions for the solver."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..core.data import Field, Input
from ..core.errors import InputError
from ..core.results import lazy
from ..core.units import AMOUNT, MAX_AMOUNT, PERCENT, Unit
from .distributions import Array, Bins, Growth, ModelOutflow

SIGNIFICANCE = 0.05
_MOST_VALUES = 512
_MOST_BINS = 96


def example() -> pd.DataFrame:
    """Five made-up years, by month, of a bank somewhat safer than the paper's."""
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "return": np.where(random.random(60) < 0.7, random.uniform(0.36, 0.45, 60), random.uniform(-0.12, 0, 60)),
            "inflow": random.uniform(0.91, 1.0, 60),
            "payout": random.permutation(np.linspace(0.01, 0.99, 60) ** 1.1),
        }
    ).round(3)


HISTORY = Input(
    "history",
    "Your bank's history",
    [
        Field(
            "return",
            "Return on capital",
            "rate",
            required=True,
            synonyms=("returns", "return on equity", "roe", "phi", "φ"),
            low=-1,
            high=10,
            help="For the period, after dividends.",
        ),
        Field(
            "inflow",
            "Inflow",
            "number",
            required=True,
            synonyms=("inflows", "receipts", "cash in", "income"),
            low=0,
            high=MAX_AMOUNT,
            help="New deposits and income in the period.",
        ),
        Field(
            "payout",
            "Payout",
            "number",
            required=True,
            synonyms=("payouts", "outflow", "outflows", "payments", "cash out", "withdrawals"),
            low=0,
            high=MAX_AMOUNT,
            help="Paid on obligations in the period, as a positive amount.",
        ),
    ],
    example,
    series=True,
)


def _groups(values: Array, weights: Array, most: int) -> tuple[Array, Array, Array, Array]:
    """Runs of rising values, each narrow in both range and weight: their first, last, weight and mean."""
    starts = np.arange(values.size)
    if values.size > most:
        by_range = np.searchsorted(values, np.linspace(values[0], values[-1], most // 2))
        by_weight = np.searchsorted(np.cumsum(weights), np.linspace(0, 1, most // 2, endpoint=False))
        starts = np.union1d(by_range, by_weight)
    first, last = values[starts], values[np.append(starts[1:], values.size) - 1]
    mass = np.add.reduceat(weights, starts)
    return first, last, mass, np.clip(np.add.reduceat(weights * values, starts) / mass, first, last)


def _empirical(sample: Array) -> tuple[Array, Array]:
    """A sample's values and their weights. Those of a long sample are grouped, keeping both extremes as they are."""
    values, counts = np.unique(sample, return_counts=True)
    weights = counts / sample.size
    if values.size <= _MOST_VALUES:
        return values, weights
    _, _, mass, mean = _groups(values[1:-1], weights[1:-1], _MOST_VALUES)
    return np.r_[values[0], mean, values[-1]], np.r_[weights[0], mass, weights[-1]]


class ObservedOutflow:
    """Any observed payout less any observed inflow: as in the model, the two are independent."""

    def __init__(self, inflows: Array, payouts: Array) -> None:
        (received, chance_in), (paid, chance_out) = _empirical(inflows), _empirical(payouts)
        self.values, group = np.unique(np.subtract.outer(paid, received).ravel(), return_inverse=True)
        self.weights = np.bincount(group, np.outer(chance_out, chance_in).ravel()).astype(float)
        self._beyond = np.append(np.cumsum(self.weights[::-1])[::-1], 0).clip(max=1)
        self.top = float(self.values[-1])
        self.scale = float(np.abs(self.values).max())

    def exceeds(self, amount: Array) -> Array:
        return self._beyond[np.searchsorted(self.values, amount, side="right")]

    @lazy
    def bins(self) -> Bins:
        low, high, mass, mean = _groups(self.values, self.weights, _MOST_BINS)
        return Bins(low, high, mass, np.divide(mean - low, high - low, out=np.full(low.size, 0.5), where=high > low))

    def draw(self, random: np.random.Generator, size: int) -> Array:
        return random.choice(self.values, size, p=self.weights)


class CashFlowHistory:
    """Each field's observations, sorted, and the empirical distributions."""

    def __init__(self, frame: pd.DataFrame) -> None:
        if frame.empty:
            raise InputError("The history has no periods. It needs a row of return, inflow and payout for each.")
        self.periods = len(frame)
        self.samples = {field.name: np.sort(frame[field.name].to_numpy(float)) for field in HISTORY.fields}
        self.growth = Growth.of(*_empirical(self.samples["return"]))
        self.outflow = ObservedOutflow(self.samples["inflow"], self.samples["payout"])


@dataclass(frozen=True)
class ConditionTest:
    """One of the three inequalities of condition 51, with a one-sided Kolmogorov–Smirnov test."""

    field: str
    unit: Unit
    sample: Array
    model: Callable[[Array], Array]
    """P(X ≤ x) in the model."""
    support: tuple[float, float]
    more_is_safer: bool

    @property
    def _rounding(self) -> float:
        """An observation this close to a step of the model's distribution is on it."""
        return 1e-9 if self.unit is PERCENT else 1e-12 * float(self.sample[-1])

    def observed(self, value: Array) -> Array:
        return np.searchsorted(self.sample, value, side="right") / self.sample.size

    @lazy
    def gap(self) -> float:
        """The most by which the history's distribution function is on the unsafe side of the model's."""
        size = self.sample.size
        if self.more_is_safer:
            gaps = np.arange(1, size + 1) / size - self.model(self.sample + self._rounding)
        else:
            gaps = self.model(self.sample - self._rounding) - np.arange(size) / size
        return max(0.0, round(float(gaps.max()), 10))

    @lazy
    def outside(self) -> int:
        """Periods worse than the model's worst. A single one disproves dominance."""
        low, high = self.support
        worse = self.sample < low - self._rounding if self.more_is_safer else self.sample > high + self._rounding
        return int(worse.sum())

    @lazy
    def p_value(self) -> float:
        """The chance of so large a gap if the model is true. It errs on the high side where the model has steps."""
        from scipy.special import smirnov

        size = self.sample.size
        if self.outside:
            return 0.0
        if size > 10_000:  # the exact sum has a term for each period
            return float(np.exp(-2 * size * self.gap**2 - 2 * self.gap / 3))
        return float(smirnov(size, self.gap))

    @property
    def rejected(self) -> bool:
        return self.p_value < SIGNIFICANCE


def compare(history: CashFlowHistory, growth: Growth, outflow: ModelOutflow) -> dict[str, ConditionTest]:
    floor, ceiling = outflow.floor, outflow.ceiling

    def returns(value: Array) -> Array:
        return np.append(0, np.cumsum(growth.weights))[np.searchsorted(growth.returns, value, side="right")]

    def inflows(value: Array) -> Array:
        if ceiling == floor:
            return (value >= floor).astype(float)
        return (np.clip(value, floor, ceiling) - floor) / (ceiling - floor)

    def payouts(value: Array) -> Array:
        return 1 - outflow.payouts.exceeds(value)

    conditions = [
        ("return", PERCENT, returns, (growth.returns[0], growth.returns[-1]), True),
        ("inflow", AMOUNT, inflows, (floor, ceiling), True),
        ("payout", AMOUNT, payouts, (0.0, outflow.payouts.top), False),
    ]
    return {
        name: ConditionTest(name, unit, history.samples[name], model, support, more_is_safer)
        for name, unit, model, support, more_is_safer in conditions
    }
