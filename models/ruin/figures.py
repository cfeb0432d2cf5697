"""The figures and tables of the ruin model: the exact probability beside the paper's bounds."""

import math

import numpy as np
import pandas as pd

from ..core.data import Dataset
from ..core.results import Result, lazy, metric, table
from ..core.units import AMOUNT, COUNT, PERCENT, TEXT
from . import bounds, mixes, simulation, solver
from .bounds import Bound
from .distributions import Array, Growth, ModelOutflow
from .history import CashFlowHistory, ConditionTest, compare
from .parameters import RuinParameters
from .solver import Curve


class RuinFigures(Result[RuinParameters]):
    """R_n = R_{n−1}·(1 + φ_n) + Y_n − Z_n from R₀ = x. Ruin is the first R_n < 0, and ψ(x) is its probability."""

    @lazy
    def growth(self) -> Growth:
        return self.parameters.portfolio.growth(self.parameters.gamma2, self.parameters.gamma3)

    @lazy
    def outflow(self) -> ModelOutflow:
        return self.parameters.outflow

    @lazy
    def ever(self) -> Curve:
        return solver.ruin_ever(self.growth, self.outflow)

    @lazy
    def within(self) -> Curve:
        return solver.ruin_within(self.growth, self.outflow, self.parameters.horizon)

    @property
    def is_impossible(self) -> bool:
        return self.ever == solver.Flat(0.0)

    @property
    def is_certain(self) -> bool:
        return self.ever == solver.Flat(1.0)

    @lazy
    def bounded(self) -> Bound:
        return bounds.bounded_payouts(self.growth, self.outflow)

    @lazy
    def unbounded(self) -> Bound:
        return bounds.unbounded_payouts(self.growth, self.outflow, self.parameters.slack)

    @property
    def bound(self) -> Bound:
        """The bound for all time that goes with the payout distribution."""
        return self.unbounded if self.parameters.payouts == "heavy" else self.bounded

    @property
    def theorem(self) -> str:
        """The one that proves `bound`."""
        return "theorem 8" if self.parameters.payouts == "heavy" else "theorem 6"

    @lazy
    def horizon_bound(self) -> Bound:
        return bounds.finite_horizon(self.growth, self.outflow, self.parameters.horizon, self.parameters.target)

    @metric("Probability of ruin", PERCENT)
    def ruin_probability(self) -> float:
        return float(self.ever(self.parameters.capital))

    @metric("Probability of ruin within the horizon", PERCENT)
    def ruin_probability_horizon(self) -> float:
        return min(float(self.within(self.parameters.capital)), self.ruin_probability)

    @metric("Capital needed", AMOUNT, missing="No amount is enough")
    def capital_exact(self) -> float | None:
        return self.ever.capital_for(self.parameters.target)

    @metric("Capital needed for the horizon", AMOUNT, missing="No amount is enough")
    def capital_exact_horizon(self) -> float | None:
        needed, for_ever = self.within.capital_for(self.parameters.target), self.capital_exact
        return needed if needed is None or for_ever is None else min(needed, for_ever)

    @metric("Capital by the theorem's bound", AMOUNT, missing="no bound")
    def capital_bound(self) -> float | None:
        return self.bound.capital_for(self.parameters.target)

    @metric("Capital by the bound for the horizon", AMOUNT, missing="no bound")
    def capital_bound_horizon(self) -> float | None:
        return self.horizon_bound.capital_for(self.parameters.target)

    @metric("Investment index iₑ", missing="infinite")
    def i_e(self) -> float:
        return self.growth.i_e

    @metric("Best ε")
    def epsilon(self) -> float | None:
        limits = bounds.margin(self.growth.returns[-1])
        return limits.epsilon if limits else None

    @metric("Largest shortfall ν")
    def nu(self) -> float | None:
        limits = bounds.margin(self.growth.returns[-1])
        return limits.nu if limits else None

    @metric("Tail exponent κ", missing="no power tail")
    def kappa(self) -> float | None:
        exponent = solver.tail_exponent(self.growth, self.outflow)
        return None if isinstance(self.ever, solver.Flat) or math.isinf(exponent) else exponent

    def capitals(self, *further: float | None) -> Array:
        """0, then equal steps on a log scale, from where ψ is still flat to past each capital that matters."""
        near = min(self.outflow.top, self.outflow.scale) if self.outflow.top > 0 else self.outflow.scale
        marks = [near, self.parameters.capital, self.capital_exact, self.capital_exact_horizon, *further]
        sizes = [min(max(mark, near * 1e-6), solver.LARGEST_CAPITAL) for mark in marks if mark]
        return np.append(0, np.geomspace(min(min(sizes) / 3, near / 30), max(sizes) * 10, 300))

    @lazy
    def curve_columns(self) -> dict[str, Array]:
        """The table `curve`, without the cost of a frame."""
        capital = self.capitals(self.capital_bound, self.capital_bound_horizon)
        exact = np.minimum.accumulate(self.ever(capital))
        return {
            "capital": capital,
            "exact": exact,
            "exact_horizon": np.minimum(np.minimum.accumulate(self.within(capital)), exact),
            "bound": self.bound(capital),
            "bound_horizon": self.horizon_bound(capital),
        }

    @table
    def curve(self) -> pd.DataFrame:
        return pd.DataFrame(self.curve_columns)

    @lazy
    def fan(self) -> simulation.Fan:
        p = self.parameters
        return simulation.fan(self.growth, self.outflow, p.capital, p.horizon, p.seed)

    @table
    def paths(self) -> pd.DataFrame:
        levels = {f"p{100 * q:02.0f}": row for q, row in zip(simulation.QUANTILES, self.fan.quantiles, strict=True)}
        return pd.DataFrame({"period": np.arange(self.parameters.horizon + 1), **levels})

    @table
    def simulated(self) -> pd.DataFrame:
        """The Monte Carlo check. Its figures for all time are missing where ruin can come too late to simulate."""
        horizon, settled = self.parameters.horizon, simulation.settling_time(self.growth)
        reach = self.ever if settled else self.within
        end = reach.capital_for(max(float(reach(0)) / 100, 1e-3)) or self.within.capital_for(0.5) or self.outflow.scale
        capital = np.linspace(0, min(end, 1e100), 11)
        columns = {"capital": capital}
        for suffix, curve, periods in (("", self.ever, settled), ("_horizon", self.within, horizon)):
            share = error = np.full(capital.size, np.nan)
            if periods:
                needed = simulation.capital_needed(self.growth, self.outflow, periods, self.parameters.seed)
                share, error = simulation.estimate(needed, capital)
            columns |= {f"exact{suffix}": curve(capital), f"simulated{suffix}": share, f"error{suffix}": error}
        return pd.DataFrame(columns)

    def _needed_with(self, *dividends: float) -> pd.DataFrame:
        return mixes.needed_by_mix(self.parameters.portfolio, self.outflow, dividends, self.parameters.target)

    def is_certain_with(self, gamma2: float, gamma3: float) -> bool:
        return solver.foregone(self.parameters.portfolio.growth(gamma2, gamma3), self.outflow) == solver.Flat(1.0)

    @lazy
    def by_mix(self) -> pd.DataFrame:
        return self._needed_with(*mixes.dividends_around(self.parameters.gamma2))

    @lazy
    def by_lending(self) -> pd.DataFrame:
        """At the chosen dividend, with the chosen lending among the rest."""
        p = self.parameters
        rows = self._needed_with(p.gamma2)
        yours = pd.DataFrame({"gamma2": [p.gamma2], "gamma3": p.gamma3, "capital": self.capital_exact}, dtype=float)
        return pd.concat([rows[rows["gamma3"] != p.gamma3], yours]).sort_values("gamma3", ignore_index=True)

    @lazy
    def safest_mix(self) -> "pd.Series[float] | None":
        return mixes.safest(pd.concat([self.by_mix, self.by_lending], ignore_index=True))


class HistoryFigures(RuinFigures):
    """The same, beside a real bank's history."""

    def __init__(self, parameters: RuinParameters, data: Dataset) -> None:
        super().__init__(parameters)
        self.data = data
        self.history = data.derived("ruin", lambda: CashFlowHistory(data.frame))

    @lazy
    def comparisons(self) -> dict[str, ConditionTest]:
        history, growth, outflow = self.history, self.growth, self.outflow
        return self.data.derived(("ruin", growth, outflow), lambda: compare(history, growth, outflow))

    @lazy
    def history_ever(self) -> Curve:
        return solver.ruin_ever(self.history.growth, self.history.outflow)

    @lazy
    def history_within(self) -> Curve:
        return solver.ruin_within(self.history.growth, self.history.outflow, self.parameters.horizon)

    @metric("Periods of history", COUNT)
    def history_periods(self) -> int:
        return self.history.periods

    @metric("History passes all three tests", TEXT)
    def history_passes(self) -> bool:
        return not any(comparison.rejected for comparison in self.comparisons.values())

    @metric("Probability of ruin, by the history", PERCENT)
    def history_ruin_probability(self) -> float:
        return float(self.history_ever(self.parameters.capital))

    @metric("Within the horizon, by the history", PERCENT)
    def history_ruin_probability_horizon(self) -> float:
        return min(float(self.history_within(self.parameters.capital)), self.history_ruin_probability)

    @metric("Capital needed, by the history", AMOUNT, missing="No amount is enough")
    def history_capital(self) -> float | None:
        return self.history_ever.capital_for(self.parameters.target)

    @table
    def dominance(self) -> pd.DataFrame:
        rows = [(c.field, c.gap, c.outside, c.p_value, not c.rejected) for c in self.comparisons.values()]
        return pd.DataFrame(rows, columns=["field", "gap", "outside", "p_value", "passes"])

    @table
    def history_curve(self) -> pd.DataFrame:
        capital = self.capitals(self.history_capital, max(self.history.outflow.top, 0))
        history = np.minimum.accumulate(self.history_ever(capital))
        return pd.DataFrame({"capital": capital, "history": history, "model": self.ever(capital)})
