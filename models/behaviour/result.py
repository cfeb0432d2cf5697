"""Betas, speeds and core shares for each line of a deposit history."""

from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from ..book.vocabulary import COUNTERPARTIES
from ..core.data import Dataset
from ..core.errors import InputError, unknown
from ..core.parameters import About, Parameters
from ..core.results import Result, Tone, lazy, metric, table
from ..core.spans import MONTH
from ..core.units import COUNT, MONTHS, PERCENT, TEXT, YEARS, Unit, show
from ..rates.parameters import CORE_CAPS
from ..unused import unused
from .estimates import Estimate
from .history import made_up_history, series_of
from .study import LineStudy

POINTS = Unit("percent", decimals=2)
_KINDS = ("retail_stable", "retail", "corporate")
_ESTIMATES = ("beta", "speed", "beta_up", "beta_down")


class BehaviourParameters(Parameters):
    line: Annotated[str | None, About("Line", TEXT, none="the first")] = None
    last_months: Annotated[int | None, About("Use only the last", MONTHS, 1, 3600, slider=(12, 120), none="all")] = None
    depositors: Annotated[
        Literal["retail_stable", "retail", "corporate"],
        About(
            "Basel's caps for",
            labels={kind: COUNTERPARTIES[kind] for kind in _KINDS},
            help="They limit the core share and its average life.",
        ),
    ] = "retail"
    noise: Annotated[
        float, About("Noise in the made-up rates", PERCENT, 0, 0.01, slider=(0, 0.002), step=0.00002, symbol="ε")
    ] = 0.0002
    seed: Annotated[int, About("Seed", COUNT, 0, 2**31)] = 1


def _value(estimate: Estimate | None) -> float | None:
    return estimate.value if estimate else None


class BehaviourResult(Result[BehaviourParameters]):
    """The summary is of one line: the first, unless `line` names another."""

    def __init__(self, parameters: BehaviourParameters, data: Dataset | None = None) -> None:
        super().__init__(parameters)
        self.data = data

    @lazy
    def studies(self) -> list[LineStudy]:
        chosen = self.parameters
        frame = self.data.frame if self.data else made_up_history(noise=chosen.noise, seed=chosen.seed)
        if chosen.last_months:
            days = (frame["date"].max() - frame["date"]).dt.days
            frame = frame[days < (chosen.last_months - 0.5) * MONTH]
        return [LineStudy(series, CORE_CAPS[chosen.depositors]) for series in series_of(frame)]

    @lazy
    def study(self) -> LineStudy:
        by_name = {study.series.line: study for study in self.studies}
        if self.parameters.line is not None and self.parameters.line not in by_name:
            raise InputError(unknown("line", self.parameters.line, by_name), "line")
        return by_name.get(self.parameters.line or "", self.studies[0])

    @metric("Deposit beta", PERCENT, missing="No estimate")
    def beta(self) -> float | None:
        return _value(self.study.beta)

    @metric("Monthly repricing speed", PERCENT, missing="No estimate")
    def speed(self) -> float | None:
        return _value(self.study.speed)

    @metric("Beta in a rise", PERCENT, missing="No estimate")
    def beta_up(self) -> float | None:
        return _value(self.study.beta_up)

    @metric("Beta in a fall", PERCENT, missing="No estimate")
    def beta_down(self) -> float | None:
        return _value(self.study.beta_down)

    @metric("Width of the beta's 95% interval", PERCENT, missing="No estimate")
    def beta_range(self) -> float | None:
        return self.study.beta.high - self.study.beta.low if self.study.beta else None

    @metric("RMSE on the last third", POINTS, missing="Not tested")
    def held_out_error(self) -> float | None:
        return self.study.held_out.error if self.study.held_out else None

    @metric("RMSE of “no change”", POINTS, missing="Not tested")
    def naive_error(self) -> float | None:
        return self.study.held_out.naive_error if self.study.held_out else None

    @metric("Core share", PERCENT, missing="Not known")
    def core_share(self) -> float | None:
        return self.study.core[0] if self.study.core else None

    @metric("Average life of the core", YEARS, missing="Not known")
    def core_life(self) -> float | None:
        return self.study.core[1] if self.study.core else None

    @table
    def estimates(self) -> pd.DataFrame:
        """A row for each line. Ranges are 95% confidence intervals."""
        rows = []
        for study in self.studies:
            row: dict[str, Any] = {"line": study.series.title, "periods": len(study.series.dates)}
            for name in _ESTIMATES:
                row |= zip((name, f"{name}_low", f"{name}_high"), getattr(study, name) or [np.nan] * 3, strict=True)
            for names, values in (
                (("a", "b", "c"), study.regression and study.regression.coefficients.tolist()),
                (("held_out_error", "naive_error"), study.held_out and study.held_out[2:]),
                (("drift", "deviation"), study.drift),
                (("core_share", "core_life"), study.core),
            ):
                row |= zip(names, values or [np.nan] * len(names), strict=True)
            rows.append(row)
        return pd.DataFrame(rows)

    @table
    def fitted(self) -> pd.DataFrame:
        """`fitted` runs on from the first period, and `forecast` from the end of the second third."""
        study, series = self.study, self.study.series
        fitted, forecast = np.full((2, len(series.dates)), np.nan)
        if study.regression and study.beta:
            fitted[1:] = study.regression.path(series.deposit[0], series.market[1:])
        if study.held_out:
            forecast[study.held_out.first :] = study.held_out.forecast
        rates = {"market_rate": series.market, "deposit_rate": series.deposit, "fitted": fitted, "forecast": forecast}
        return pd.DataFrame({"date": series.dates.strftime("%Y-%m-%d"), **rates, "balance": series.balance})

    @lazy
    def as_parameters(self) -> dict[str, Any]:
        """For `income` and `rates`. A history that names no line sets the bank-wide values."""
        found = {study.series.line: study.assumptions for study in self.studies if study.assumptions}
        values = {"pass_through" if name == "beta" else name: value for name, value in found.pop("", {}).items()}
        return values | ({"assumptions": [{"line": line, **own} for line, own in found.items()]} if found else {})

    @property
    def passed_on(self) -> tuple[str, dict[str, Any]]:
        return "income", self.as_parameters

    @property
    def headline(self) -> str:
        study, title = self.study, self.study.series.title + " (made up)" * (self.data is None)
        if not study.beta:
            return f"{title}: no beta can be estimated, since {study.why_not}."
        beta, low, high = (show(own, PERCENT) for own in study.beta)
        has_speed = self.speed and self.speed <= 1
        pace = f", and the rate closes {show(self.speed, PERCENT)} of its gap each month" if has_speed else ""
        return f"{title}: the deposit beta is {beta} (between {low} and {high}){pace}."

    @property
    def tone(self) -> Tone:
        return "warning" if any(self.study.doubts()) else "neutral"

    @property
    def own_warnings(self) -> list[str]:
        doubts = [doubt for study in (self.study, *self.studies) for doubt in study.doubts()]
        if self.data is None:
            return doubts
        totals = "Total balances overstate the core share, since new accounts hide those that closed."
        made_up_only = unused(self.parameters, ["noise", "seed"], "on a file of your own")
        return [*self.data.warnings, *doubts, *[totals] * any(study.core for study in self.studies), *made_up_only]
