"""NII by month, by scenario and by line."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Points
from ...components.content import Column, Content, Note, Table, frame_of
from ...models.core.results import Metric, Tone
from ...models.core.units import AMOUNT, PERCENT, TEXT, show
from ...models.core.wording import counted
from ...models.income import IncomeResult
from ...models.income.figures import MARGIN
from ...models.income.scenarios import STANDARD_POINTS
from ...models.rates.alternatives import SHARE
from ..treasury.panels import amount_axis

MONTH = Axis("Month")
NO_BASE = Note("NII is not positive in the base case, so changes cannot be shown as percentages.", "warning")


def signed(result: IncomeResult, amount: float) -> str:
    return "+" * bool(amount > result.rounding) + result.money(amount if abs(amount) > result.rounding else 0)


def with_total(frame: pd.DataFrame, title: str, names: list[str]) -> pd.DataFrame:
    return pd.concat([frame, frame[names].sum().to_frame().T.assign(title=title)], ignore_index=True)


def cards(result: IncomeResult) -> list[Metric]:
    worst, own = result.worst, result.own_scenario.title
    years = [
        result.metric(name, note="" if shocked is None else f"{result.money(shocked)} at {own}")
        for name, shocked in (("nii_year_1", result.shocked_year_1), ("nii_year_2", result.shocked_year_2))
    ]
    tone: Tone = "bad" if worst.breaches else "good" if result.within_limits else "warning"
    limit = f"Year {worst.year}; the limit is {show(-worst.limit, PERCENT)}"
    fall = replace(
        result.metric("worst_change_share", note=limit, tone=tone), label=f"Worst: {worst.scenario.title.lower()}"
    )
    return [*years, result.metric("nim", note="Year 1, on earning assets"), fall]


def by_month(result: IncomeResult) -> Chart:
    month, base, own = np.arange(1, result.parameters.months + 1), result.standard.nii[0], result.own_scenario.title
    series = [
        Line("Base", month, base, palette.BASELINE, dash="dash"),
        Line(own, month, result.shocked.nii[0], palette.STRESS),
    ]
    if result.grows:
        series.append(Line("No growth", month, result.constant.nii[0], palette.BLUE, dash="dot"))
    finding = f"At {own}, NII in year 1 changes by {signed(result, result.shocked_year_1 - result.nii_year_1)}."
    return Chart(series, MONTH, amount_axis(result, "NII", zero=False), finding)


def _against_limits(result: IncomeResult, year: int) -> Content:
    outcomes = [own for own in result.outcomes if own.year == year]
    if not outcomes:
        return Note("Set a horizon of at least 24 months to test year 2.")
    if np.isnan(outcomes[0].share):
        return NO_BASE
    count = len(STANDARD_POINTS)
    at_once, ramps = outcomes[:count], outcomes[count : 2 * count]
    names = [own.scenario.title for own in at_once]
    series = [
        Bars("Immediate", names, [own.share for own in at_once], palette.BLUE),
        Bars("12-month ramp", names, [own.share for own in ramps], palette.PURPLE),
        Points("Limit", names, [-own.limit for own in at_once], palette.RED, symbol="x", size=8),
    ]
    breaches = sum(own.breaches for own in outcomes)
    finding = (
        f"Limits are breached in {breaches} of {counted(len(outcomes), 'scenario')}, including the non-parallel ones."
    )
    return Chart(series, Axis(""), Axis("Change in NII", PERCENT, zero=True), finding)


def first_year(result: IncomeResult) -> Content:
    return _against_limits(result, 1)


def second_year(result: IncomeResult) -> Content:
    return _against_limits(result, 2)


def margin(result: IncomeResult) -> Content:
    if result.nim is None:
        return Note("The book has no earning assets.")
    frame = result.monthly
    series = [
        Line("Yield on assets", frame["month"], frame["yield"], palette.ASSETS),
        Line("Cost of liabilities", frame["month"], frame["cost"], palette.LIABILITIES),
        Line("NIM", frame["month"], frame["nim"], palette.EQUITY),
    ]
    first, last = (show(frame["nim"].iloc[place], MARGIN) for place in (0, -1))
    return Chart(
        series, MONTH, Axis("Rate", PERCENT, zero=True), f"In the base case, the NIM goes from {first} to {last}."
    )


def scenarios(result: IncomeResult) -> Table:
    years, columns = sorted({own.year for own in result.outcomes}), [Column("scenario", "Scenario", TEXT)]
    for year in years:
        columns += [
            Column(f"nii_{year}", f"NII, year {year}", AMOUNT),
            Column(f"change_{year}", f"Change, year {year}", SHARE),
            Column(f"limit_{year}", f"Limit, year {year}", SHARE),
        ]
    base = [figure for nii in (result.nii_year_1, result.nii_year_2)[: len(years)] for figure in (nii, None, None)]
    rows: list[list[object]] = [["Base", *base, ""]]
    for pair in zip(*([own for own in result.outcomes if own.year == year] for year in years), strict=True):
        figures = [figure for own in pair for figure in (own.nii, own.share, -own.limit)]
        outcome = (
            "Breached" if any(own.breaches for own in pair) else "Not tested" if np.isnan(figures).any() else "Met"
        )
        rows.append([pair[0].scenario.title, *figures, outcome])
    columns.append(Column("outcome", "Limits", TEXT))
    breached = [place for place, row in enumerate(rows) if row[-1] == "Breached"]
    finding = f"Limits are breached in {len(breached)} of {counted(len(rows) - 1, 'scenario')}."
    return Table(frame_of(rows, columns), columns, finding, scale=result.scale, strong=breached)


def lines(result: IncomeResult) -> Table:
    frame = result.lines
    interest = [name for name in frame if name.startswith("year_")]
    frame = with_total(frame, "Net interest income", [*interest, "shocked_year_1"])
    columns = [
        Column("title", "Line", TEXT),
        Column("balance", "Mean balance, year 1", AMOUNT),
        Column("rate", "Yield or cost", MARGIN),
        *(Column(name, name.replace("_", " ").capitalize(), AMOUNT) for name in interest),
        Column("shocked_year_1", f"Year 1 at {result.own_scenario.title}", AMOUNT),
    ]
    earned, paid = (frame["year_1"][frame["side"] == side].sum() for side in ("asset", "liability"))
    finding = f"In year 1, the assets earn {result.money(earned)} and the liabilities cost {result.money(-paid)}."
    return Table(frame, columns, finding, scale=result.scale, strong=[len(frame) - 1])


def _attribution(result: IncomeResult, comparison: str, otherwise: str) -> Content:
    frame = result.rate_volume_mix
    frame = frame[frame["comparison"] == comparison]
    if frame.empty:
        return Note(otherwise)
    causes = {"rate": palette.BLUE, "volume": palette.GREEN, "mix": palette.GOLD}
    order = frame[list(causes)].abs().sum(axis=1).sort_values(ascending=False).index
    shown, rest = frame.loc[order[:7]], frame.loc[order[7:]]
    names = [
        f"{title} ({side})" if (shown["title"] == title).sum() > 1 else title
        for title, side in shown[["title", "side"]].to_numpy()
    ]
    more = len(rest) > 0
    series = [
        Bars(
            cause.capitalize(), names + ["All other lines"] * more, [*shown[cause], *[rest[cause].sum()] * more], colour
        )
        for cause, colour in causes.items()
    ]
    parts = ", ".join(f"{cause} {signed(result, frame[cause].sum())}" for cause in causes)
    finding = f"NII changes by {signed(result, frame['change'].sum())}: {parts}."
    return Chart(series, Axis(""), amount_axis(result, "Change in NII"), finding, stacked=True, horizontal=True)


def of_shock(result: IncomeResult) -> Content:
    return _attribution(result, "shock", "The shock does not change NII.")


def of_second_year(result: IncomeResult) -> Content:
    return _attribution(result, "year_2", "NII in year 2 is the same as in year 1, or the horizon is under 24 months.")


def of_growth(result: IncomeResult) -> Content:
    return _attribution(result, "growth", "No line grows, so the plan is the constant balance sheet.")
