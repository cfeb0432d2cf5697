"""The liquidity figures of a book. Each ratio costs only its own work, so the overview can ask for one alone."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from ..book.sensitivities import Alternative, Verdict, WithSensitivities
from ..book.vocabulary import PLEDGES
from ..core.results import lazy, metric, table
from ..core.units import AMOUNT, DAYS, NUMBER, PERCENT
from . import lcr, nsfr, reverse
from .alternatives import alternatives, ratio_verdict, survival_verdict
from .lcr import Coverage
from .lines import WeightedLine, as_table, total
from .parameters import LiquidityParameters
from .presets import COMPARED, PRESETS, scenario_of
from .survival import Survival


class LiquidityFigures(WithSensitivities[LiquidityParameters]):
    not_read = ("rate_type", "reprice", "reset_months", "margin")

    @lazy
    def has_assets(self) -> bool:
        return bool(self.book.where(side="asset").any())

    @lazy
    def has_funding(self) -> bool:
        return bool(self.book.where(side="liability").any())

    @lazy
    def coverage(self) -> Coverage:
        return lcr.coverage(self.book, self.parameters)

    @lazy
    def stable_funding(self) -> list[WeightedLine]:
        return nsfr.stable_funding(self.book, self.parameters)

    @lazy
    def run(self) -> Survival:
        chosen = self.parameters
        plan = chosen.sell_held, chosen.actions, chosen.run_goes_on, chosen.renewals_fall_due
        return Survival(self.book, chosen, chosen.days, *plan, chosen.lcr_special["guarantees"])

    @lazy
    def run_to_target(self) -> Survival:
        return replace(self.run, days=self.parameters.target_days)

    @property
    def lasts_target(self) -> bool:
        return self.run_to_target.failure_day is None

    def under(self, preset: str) -> Survival:
        """A preset's scenario, with this book, horizon and management."""
        return replace(self.run, scenario=scenario_of(preset))

    @property
    def run_can_scale(self) -> bool:
        return bool((self.run.totals.demand[self.run.scales] > 0).any())

    @metric("High-quality liquid assets (HQLA)", AMOUNT)
    def hqla(self) -> float:
        return self.coverage.hqla

    @metric("Outflows in 30 days", AMOUNT)
    def outflows(self) -> float:
        return self.coverage.outflows

    @metric("Inflows in 30 days, before the cap", AMOUNT)
    def inflows(self) -> float:
        return self.coverage.inflows

    @metric("LCR", PERCENT, missing="Not defined")
    def lcr(self) -> float | None:
        return self.coverage.ratio if self.has_assets else None

    @metric("LCR without HTM securities", PERCENT, missing="Not defined")
    def lcr_without_held(self) -> float | None:
        return self.coverage.without_held(self.parameters).ratio if self.has_assets else None

    @metric("Available stable funding", AMOUNT)
    def asf(self) -> float:
        return total(self.stable_funding, "asf")

    @metric("Required stable funding", AMOUNT)
    def rsf(self) -> float:
        return total(self.stable_funding, "rsf")

    @metric("NSFR", PERCENT, missing="Not defined")
    def nsfr(self) -> float | None:
        return self.asf / self.rsf if self.has_assets and self.rsf > 0 else None

    @metric("Survival horizon", DAYS, missing="Lasts")
    def survival_days(self) -> int | None:
        return self.run.survival_days

    @metric("Lowest position", AMOUNT)
    def lowest_position(self) -> float:
        return self.run.lowest

    @metric("Breaking multiple", NUMBER, missing="Never breaks")
    def breaking_multiple(self) -> float | None:
        return reverse.breaking_multiple(self.run_to_target)

    @metric("Loss on HTM securities sold", AMOUNT)
    def held_loss(self) -> float:
        return self.run.loss_on(self.run.totals.held)

    @metric("Share of assets encumbered", PERCENT, missing="No assets")
    def encumbrance_ratio(self) -> float | None:
        book = self.book
        return book.total(side="asset", pledge=PLEDGES[1:]) / book.assets if book.assets > 0 else None

    @table
    def position(self) -> pd.DataFrame:
        drivers = {name: flow + 0.0 for name, flow in self.run.drivers.items()}  # −0.0 would be written as such
        return pd.DataFrame({"day": self.run.day, "position": self.run.position, **drivers})

    @table
    def lcr_lines(self) -> pd.DataFrame:
        return as_table(self.coverage.lines, lcr.SECTIONS)

    @table
    def nsfr_lines(self) -> pd.DataFrame:
        return as_table(self.stable_funding, nsfr.SECTIONS)

    @table
    def scenarios(self) -> pd.DataFrame:
        runs = {preset: self.under(preset) for preset in COMPARED}
        rows = [(preset, PRESETS[preset].title, run.survival_days, run.lowest) for preset, run in runs.items()]
        frame = pd.DataFrame(rows, columns=["preset", "scenario", "survival_days", "lowest_position"])
        return frame.astype({"survival_days": float})

    @lazy
    def steps(self) -> list[Survival]:
        """The run with no action, with the first, with the first two, and so on."""
        actions = self.parameters.actions
        return [*(replace(self.run, actions=actions[:count]) for count in range(len(actions))), self.run]

    @table
    def actions(self) -> pd.DataFrame | None:
        """Each is added to those above it. Days are counted up to the horizon."""
        chosen = self.parameters.actions
        if not chosen:
            return None
        lasted = [int(run.days_lasted(run.position)) for run in self.steps]
        columns = {
            "action": [action.kind for action in chosen],
            "day": [action.day for action in chosen],
            "raised": self.run.raised.max(axis=1),
            "survival_days": np.array([run.survival_days for run in self.steps[1:]], float),
            "days_bought": np.diff(lasted),
        }
        return pd.DataFrame(columns)

    @table
    def currencies(self) -> pd.DataFrame:
        return lcr.by_currency(self.book, self.parameters)

    @table
    def unwinding(self) -> pd.DataFrame:
        """What the caps take the repos and reverse repos of the next 30 days to add to each level."""
        return as_table(self.coverage.lines, ["unwinding"])

    def alternatives(self) -> Iterator[Alternative]:
        return alternatives(self.book, self.parameters)

    def verdicts(self, lcr_limit: float = 1, nsfr_limit: float = 1, days: int | None = None) -> list[Verdict]:
        days = days or self.parameters.target_days
        run = self.run if self.run.days >= days else replace(self.run, days=days)
        ratios = [ratio_verdict("lcr", self.lcr, lcr_limit), ratio_verdict("nsfr", self.nsfr, nsfr_limit)]
        return [*ratios, survival_verdict(run, days)] if self.has_assets else []

    @table
    def sensitivities(self) -> pd.DataFrame:
        return self.findings_table()

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken
