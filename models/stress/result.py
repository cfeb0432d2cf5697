"""The figures and tables of a simulation, always beside its baseline."""

import numpy as np
import pandas as pd

from ..book_link import book_warnings
from ..core.data import Dataset
from ..core.recent import Recent
from ..core.results import Result, Tone, lazy, metric, table
from ..core.units import AMOUNT, COUNT, DAYS, PERCENT, SCALES
from ..unused import unused
from . import story
from .bank import INFLOWS, LOSSES, OUTFLOWS
from .cautions import harmless_stress, uneven_sales, unmet_orders
from .debrief import debrief
from .ladder import Array
from .parameters import ASSETS, LIABILITIES, NO_STRESS, STRESS, StressParameters
from .reverse import MildestRun, mildest_run
from .schedule import build_schedule, has_shock
from .simulation import QUANTILES, Columns, Run, rounding_floor

_PATH = (*ASSETS, *LIABILITIES, "equity", "inflow", "outflow")
_baselines: Recent[Run] = Recent(16)
"""Moving a slider of the stress leaves the baseline as it was."""


class StressResult(Result[StressParameters]):
    def __init__(
        self,
        parameters: StressParameters,
        runs: tuple[Run, Run] | None = None,
        day: int = 0,
        data: Dataset | None = None,
    ) -> None:
        super().__init__(parameters)
        self.data = data
        self.run, self.baseline_run = runs or self._plan_runs()
        self.last_day = day if runs else parameters.days

    def _plan_runs(self) -> tuple[Run, Run]:
        run = Run(self.parameters, build_schedule(self.parameters))
        if not run.schedule.stressed_days:
            return run, run

        def baseline() -> Run:
            return Run(self.parameters, build_schedule(self.parameters, stress=False))

        if self.data:  # what comes from a visitor's file must go when the file goes
            return run, baseline()
        return run, _baselines.get(self.parameters.model_dump_json(exclude=set(STRESS)), baseline)

    def until(self, day: int) -> "StressResult":
        """The same simulation as it stood on a day, knowing nothing later. Nothing is simulated again."""
        return StressResult(self.parameters, (self.run, self.baseline_run), min(day, self.last_day), self.data)

    def so_far(self, series: Array) -> Array:
        return series[..., : self.last_day + 1]

    @lazy
    def columns(self) -> Columns:
        return {name: self.so_far(series) for name, series in self.run.columns.items()}

    @lazy
    def baseline_columns(self) -> Columns:
        return {name: self.so_far(series) for name, series in self.baseline_run.columns.items()}

    @lazy
    def stressed_days(self) -> list[int]:
        return [day for day in self.run.schedule.stressed_days if day <= self.last_day]

    @lazy
    def reverse(self) -> MildestRun:
        return mildest_run(self.parameters)

    @lazy
    def reverse_on_equity(self) -> MildestRun:
        """The sales that meet a run can use up equity before cash runs out."""
        return mildest_run(self.parameters, "equity")

    def _first_negative(self, balance: Array) -> int | None:
        days = np.flatnonzero(balance < rounding_floor(self.parameters))
        return int(days[0]) if days.size else None

    @lazy
    def illiquid_day(self) -> int | None:
        return self._first_negative(self.columns["cash"])

    @lazy
    def failure_day(self) -> int | None:
        return min((day for day in (self.illiquid_day, self.insolvent_day) if day is not None), default=None)

    @property
    def closing_day(self) -> int:
        """The last day of the bank's life so far."""
        return self.last_day if self.failure_day is None else self.failure_day

    @property
    def _is_stress_under_way(self) -> bool:
        return self.last_day < self.parameters.days and self.last_day in self.stressed_days

    @metric("Whole days survived", DAYS, missing="all")
    def survival_days(self) -> int | None:
        return None if self.illiquid_day is None else self.illiquid_day - 1

    @metric("First insolvent day", COUNT, missing="none")
    def insolvent_day(self) -> int | None:
        return self._first_negative(self.columns["equity"])

    @metric("Final equity", AMOUNT)
    def final_equity(self) -> float:
        return float(self.columns["equity"][-1])

    @metric("Final equity of the existing owners", AMOUNT)
    def owners_equity(self) -> float:
        """It leaves out the share of those who bought new capital."""
        return self.final_equity * float(self.columns["owners_share"][-1])

    @metric("Lowest cash", AMOUNT)
    def minimum_cash(self) -> float:
        return float(self.columns["cash"].min())

    @metric("Paths that turn illiquid or insolvent", PERCENT)
    def failure_probability(self) -> float:
        return self._share_of_paths("failed", self.illiquid_day, self.insolvent_day)

    @metric("Paths that turn illiquid", PERCENT)
    def illiquid_probability(self) -> float:
        return self._share_of_paths("illiquid", self.illiquid_day)

    @metric("Paths that turn insolvent", PERCENT)
    def insolvent_probability(self) -> float:
        return self._share_of_paths("insolvent", self.insolvent_day)

    def _share_of_paths(self, failure: str, *days_on_first_path: int | None) -> float:
        if self.parameters.paths == 1:
            return float(any(day is not None for day in days_on_first_path))
        return float(getattr(self.run.bands, failure)[self.last_day])

    @metric("Loss on securities sold", AMOUNT)
    def sale_losses(self) -> float:
        return float(self.columns["sale_losses"].sum())

    @metric("Baseline: whole days survived", DAYS, missing="all")
    def baseline_survival_days(self) -> int | None:
        day = self._first_negative(self.baseline_columns["cash"])
        return None if day is None else day - 1

    @metric("Baseline: final equity", AMOUNT)
    def baseline_final_equity(self) -> float:
        return float(self.baseline_columns["equity"][-1])

    @metric("Baseline: lowest cash", AMOUNT)
    def baseline_minimum_cash(self) -> float:
        return float(self.baseline_columns["cash"].min())

    @metric("Duration of the mildest run that exhausts cash", DAYS, missing="none")
    def breaking_duration(self) -> float | None:
        return self.reverse.duration

    @metric("Largest imbalance, as a share of assets")
    def balance_error(self) -> float:
        """Measured against the largest balance sheet so far, since assets can run down to nothing."""
        assets, liabilities = (np.array([self.columns[name] for name in side]) for side in (ASSETS, LIABILITIES))
        gap = np.abs(assets.sum(axis=0) - liabilities.sum(axis=0) - self.columns["equity"])
        size = np.maximum.accumulate(np.maximum(np.abs(assets).sum(axis=0), liabilities.sum(axis=0)))
        return float(np.divide(gap, size, out=np.zeros_like(gap), where=size > 0).max())

    def _by_day(self, columns: Columns) -> pd.DataFrame:
        series = {name: self.so_far(values) for name, values in columns.items()}
        return pd.DataFrame({"day": np.arange(self.last_day + 1), **series})

    def _path_of(self, run: Run) -> pd.DataFrame:
        durations = {name: run.valuation[name] for name in ("loan_duration", "deposit_duration")}
        owed = {"central_bank": run.columns["central_bank"]}
        return self._by_day({name: run.columns[name] for name in _PATH} | durations | run.valuation | owed)

    @table
    def path(self) -> pd.DataFrame:
        return self._path_of(self.run)

    @table
    def baseline(self) -> pd.DataFrame:
        return self._path_of(self.baseline_run)

    @table
    def flows(self) -> pd.DataFrame:
        return self._by_day({name: self.columns[name] for name in (*INFLOWS, *OUTFLOWS, *LOSSES)})

    @table
    def ladder(self) -> pd.DataFrame:
        """Both books on the last day, by remaining term in days."""
        books = {"loans": "loan", "term_deposits": "deposit"}
        frame = pd.DataFrame({name: pd.Series(self.run.ladder(book, self.last_day)) for name, book in books.items()})
        frame.insert(0, "remaining_term", frame.index + 1)
        return frame.fillna(0.0)

    @table
    def bands(self) -> pd.DataFrame | None:
        if self.parameters.paths == 1:
            return None
        bands = self.run.bands
        columns = {
            f"{name}_p{round(100 * quantile)}": series
            for name in ("cash", "equity")
            for quantile, series in zip(QUANTILES, getattr(bands, name), strict=True)
        }
        return self._by_day(columns | {"illiquid": bands.illiquid, "insolvent": bands.insolvent})

    @table
    def debrief(self) -> pd.DataFrame | None:
        has_something_to_say = self.parameters.changes or self.parameters.surprise
        return debrief(self.parameters, self.last_day) if has_something_to_say else None

    @property
    def scale(self) -> float:
        return SCALES[self.parameters.amounts_in]

    @property
    def headline(self) -> str:
        text = story.tell(self.columns, self.run.schedule.settings, self.illiquid_day, self.insolvent_day)
        if self.failure_day is None and self._is_stress_under_way:
            text = f"A stress is under way. {text}"
        if self.parameters.paths > 1 and self.last_day:
            text += story.of_all_paths(self.failure_probability, self.parameters.paths)
        return text

    @property
    def tone(self) -> Tone:
        if self.illiquid_day is not None or self.insolvent_day is not None:
            return "bad"
        strained = self._is_stress_under_way or (self.stressed_days and self.columns["sales"].any())
        return "warning" if strained or self.failure_probability else "good"

    def _idle_shock_day(self) -> int | None:
        """The first day on which a shock is set with no stressed day still to come. Day 0 is the opening."""
        chosen, in_period = self.parameters, self.run.schedule.in_period
        over = max((day + 1 for day, stressed in enumerate(in_period) if stressed), default=0)
        set_on = {0: vars(chosen), **chosen.levers_by_day()}
        return next((day for day, values in set_on.items() if over <= day <= chosen.days and has_shock(values)), None)

    @property
    def own_warnings(self) -> list[str]:
        chosen = self.parameters
        warnings = book_warnings(__package__, self.data, chosen)
        if chosen.surprise:
            warnings += unused(chosen, NO_STRESS, "in an exercise, whose hidden stress (surprise) is used instead")
        elif (day := self._idle_shock_day()) is not None:
            when = f" on day {day}, but no day from then on" if day else ", but no day of the simulation"
            warnings.append(
                f"A shock is set{when} is stressed: see the first day (stress_start) and "
                "the length (stress_days) of the stress."
            )
        if not chosen.held_bonds:
            warnings += unused(chosen, ["sell_held"], "while there are no such bonds (held_bonds)")
        if (chosen.stressed_duration or 0) > chosen.demand_duration:
            warnings.append(
                "The duration in a bank run (stressed_duration) is above the usual one (demand_duration), so "
                "depositors stay longer under the stress. For a run, set it lower."
            )
        if chosen.interbank > chosen.interbank_limit:
            warnings.append(
                "Interbank debt opens above its limit (interbank_limit). The bank cannot borrow more, and "
                "any cut in the limit calls in all of the excess."
            )
        if any(change["day"] > chosen.days for change in chosen.changes):
            warnings.append("Decisions (changes) that fall after the horizon (days) have no effect.")
        settings, has_failed = self.run.schedule.settings, self.failure_day is not None
        if not chosen.surprise:
            stressed = [settings[day] for day in self.stressed_days]
            warnings += harmless_stress(self.columns, self.baseline_columns, stressed, has_failed, self.money)
        return warnings + uneven_sales(settings[1 : self.last_day + 1]) + self.unmet_orders()

    def unmet_orders(self, since: int = 1) -> list[str]:
        settings, dust = self.run.schedule.settings[: self.last_day + 1], -1e3 * rounding_floor(self.parameters)
        return unmet_orders(self.columns, settings, dust, self.money, since)
