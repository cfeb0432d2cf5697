"""The bank over time: trends, what moved each figure, and how the last forecast has held."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Chart, Line, Mark, Points
from ...components.comparison import value_text
from ...components.content import Action, Column, Content, Note, Table, frame_of
from ...models.book.dates import spell
from ...models.book.vocabulary import PRODUCTS
from ...models.core.errors import shorten
from ...models.core.parameters import describe
from ...models.core.units import AMOUNT, PERCENT, TEXT, show
from ...models.core.wording import counted, mid_sentence
from ...models.overview import movements as since
from ...models.overview.measures import KINDS, RATIO, worded_change
from ...models.overview.parameters import ASSUMPTIONS, OverviewParameters
from ...models.overview.result import OverviewResult

_MOST_CHANGES, _HIGHEST_USE = 50, 3
_ON_TODAYS = "The earlier book is run on today's assumptions."


def has_past(result: OverviewResult) -> bool:
    return bool(result.past)


def _invitation(result: OverviewResult) -> Content:
    if not result.data:
        return [
            Note("Load your book, to follow it from month to month."),
            Action("Load your book", icon="upload", primary=True, loads="data"),
        ]
    return [
        Note("Add this month end to the workspace, and load next month's book in its place. Or load an earlier book."),
        Action("Add this month end", icon="calendar-plus", primary=True, tool=("workspace", "add")),
        Action("Load an earlier book", icon="upload", loads="earlier"),
    ]


def _short_dates(days: "pd.Series[str]") -> list[str]:
    return [f"{day.day} {day:%b %y}" for day in pd.to_datetime(days)]


def limit_use(result: OverviewResult) -> Content:
    if result.trend is None:
        return _invitation(result)
    lines, trend = [], result.trend.assign(date=_short_dates(result.trend["as_of"]))
    trend["use"] = trend["use"].mask(trend["use"].isna() & (trend["status"] == "red"), _HIGHEST_USE)
    for name, colour in zip(KINDS, palette.SERIES, strict=False):
        rows = trend[trend["measure"] == name]
        use = rows["use"].clip(0, _HIGHEST_USE)
        lines.append(Line(KINDS[name].label, rows["date"].tolist(), use, colour, width=2.5))
    ends = trend.groupby("measure", sort=False)["use"]
    rises = (ends.nth(-1).to_numpy() - ends.nth(-2).to_numpy()).astype(float)
    worst = list(KINDS.values())[int(np.nan_to_num(rises).argmax())]
    moved = (
        f"{mid_sentence(worst.label)} has moved the most"
        if np.nan_to_num(rises).max() > 5e-4
        else "no figure has moved"
    )
    capped = f" Lines stop at {_HIGHEST_USE:.0%}." * any(
        np.nanmax([0, *np.ravel(line.y)]) >= _HIGHEST_USE for line in lines
    )
    finding = f"Since {spell(result.past[-1].as_of)}, {moved} towards a breach.{capped}"
    return Chart(
        lines,
        Axis(""),
        Axis("Share of the limit that is used", PERCENT, zero=True),
        finding,
        marks=[Mark("Limit", y=1, colour=palette.STRESS)],
    )


def trend(result: OverviewResult, name: str) -> Content:
    if result.trend is None:
        return Note("With two month ends, this shows the figure beside its limit and its amber level.")
    rows, kind = result.trend[result.trend["measure"] == name], KINDS[name]
    dates, breaches = _short_dates(rows["as_of"]), int((rows["status"] == "red").sum())
    return Chart(
        [
            Line("Limit", dates, rows["limit"], palette.STRESS, dash="dash", steps=True),
            Line("Amber", dates, rows["amber"], palette.GOLD, dash="dot", steps=True),
            Line(kind.label, dates, rows["value"], width=2.5),
            Points(kind.label, dates, rows["value"], legend=False),
        ],
        Axis(""),
        Axis(kind.label, kind.unit),
        f"Breached on {breaches} of {counted(len(rows), 'date')}. "
        + (_ON_TODAYS if result.earlier else "Each is as it was reported."),
    )


def movements(result: OverviewResult) -> Content:
    if result.movements is None or result.last_time is None:
        return _invitation(result)
    pairs = list(zip(result.last_time.measures, result.before_deals.measures, strict=True))
    *of_limits, of_nii = result.movements[["then", *since.CAUSES, "now"]].to_numpy().tolist()
    rows = [
        (new.kind.label, old.text, *(worded_change(new.name, step) for step in steps[1:-1]), new.text)
        for (old, new), steps in zip(pairs, of_limits, strict=True)
    ]
    least = 1e-6 * abs(of_nii[-1])

    def money(amount: float) -> str:
        """In millions if NII is, so that a small change does not look the larger."""
        return (
            show(amount * result.scale / 1e6, AMOUNT, 1e6)
            if abs(of_nii[-1]) * result.scale >= 1e6
            else result.money(amount)
        )

    causes = ("none" if abs(step) <= least else "+" * (step > 0) + money(step) for step in of_nii[1:-1])
    rows.append(("NII, year 1", result.money(of_nii[0]), *causes, result.money(of_nii[-1])))
    dates = [f"{day.day} {day:%b %Y}" for day in (result.last_time.as_of, result.parameters.as_of)]
    labels = [dates[0], "The book", "The curve", "Assumptions", dates[1]]
    columns = [Column("measure", "Figure", TEXT), *(Column(str(place), label) for place, label in enumerate(labels))]
    crossed = [
        place
        for place, (old, new) in enumerate(pairs)
        if None not in (old.within, new.within) and old.within != new.within
    ]

    def told(place: int) -> str:
        steps, (old, new) = np.nan_to_num(of_limits[place][1:-1]), pairs[place]
        if old.value is None or new.value is None:
            return f"{new.kind.label} is {'back within' if new.within else 'now past'} its limit."
        cause = (
            f"mostly through the {since.CAUSES[int(np.abs(steps).argmax())]}"
            if np.abs(steps).max() > 5e-4 or old.limit == new.limit
            else "as the limit has changed"
        )
        return f"{new.kind.label} is {'back within' if new.within else 'now past'} its limit, {cause}."

    driver = since.CAUSES[int(np.abs(np.nan_to_num(of_nii[1:-1])).argmax())]
    of_income = (
        f" NII {'rises' if of_nii[-1] > of_nii[0] else 'falls'} by {money(abs(of_nii[-1] - of_nii[0]))}, "
        f"mostly through the {driver}." * bool(abs(of_nii[-1] - of_nii[0]) > least)
    )
    finding = " ".join(map(told, crossed[:2])) or f"No verdict has changed.{of_income}"
    return [Table(frame_of(rows, columns), columns, finding, strong=crossed), *changed_assumptions(result)]


def changed_assumptions(result: OverviewResult) -> list[Note]:
    if result.last_time is None:
        return []
    if result.earlier:
        return [Note(_ON_TODAYS)]
    then, now, fields = since.assumptions_of(result.last_time), result.parameters, describe(OverviewParameters)

    def told(name: str) -> str:
        values, label = (getattr(then, name), getattr(now, name)), fields[name].about.label
        if isinstance(values[0], dict | tuple):
            return label
        return f"{label}, from {' to '.join(value_text(fields[name], own, result.scale) for own in values)}"

    changed = [told(name) for name in ASSUMPTIONS if getattr(then, name) != getattr(now, name)]
    since_then = f"since {spell(result.last_time.as_of)}"
    return [
        Note(
            f"Changed {since_then}: {shorten('; '.join(changed), 400)}."
            if changed
            else f"No assumption has changed {since_then}."
        )
    ]


def forecast(result: OverviewResult, most: int = 200) -> Content:
    if result.forecast is None:
        return Note("With an earlier month end, this sets its forecast of NII against what today's book earns.")
    lines = result.forecast.iloc[np.argsort(-result.forecast["difference"].abs().to_numpy(), kind="stable")]
    amounts = ["forecast", "book", "difference"]
    rows = [
        *lines.head(most).to_numpy().tolist(),
        *[["All other lines", *lines[amounts][most:].sum()]] * (len(lines) > most),
    ]
    rows.append(["NII for the month", *(total := lines[amounts].sum())])
    columns = [Column("line", "Line", TEXT), Column("forecast", "Forecast then", AMOUNT)]
    columns += [Column("book", "This book", AMOUNT), Column("difference", "Difference", AMOUNT)]
    gap = f"{show(abs(total['difference'] / total['forecast']), RATIO)} " if total["forecast"] > 0 else ""
    finding = (
        f"This book earns {result.money(total['book'])} in the coming month, "
        f"{gap}{'above' if total['difference'] >= 0 else 'below'} "
        f"the {result.money(total['forecast'])} that was forecast on {spell(result.past[-1].as_of)}."
    )
    return Table(frame_of(rows, columns), columns, finding, scale=result.scale, strong=[len(rows) - 1])


def balances(result: OverviewResult) -> Content:
    if result.last_time is None:
        return Note("With two month ends, this shows how each product has grown or shrunk.")
    frame = since.balances(result.month_end, result.last_time)
    if not frame["change"].any():
        return Note("No balance has moved.")
    frame["product"] = frame["product"].map(PRODUCTS)
    largest = frame.loc[frame["change"].abs().idxmax()]
    columns = [
        Column("product", "Product", TEXT),
        *(Column(name, name.capitalize(), AMOUNT) for name in frame.columns[1:]),
    ]
    finding = f"The largest move is in {str(largest['product']).lower()}: {result.money(largest['change'])}."
    return Table(frame, columns, finding, scale=result.scale)


def log(result: OverviewResult) -> Content:
    if not (result.workspace and result.workspace.changes):
        return Note("A workspace records what was changed, and when.")
    changes = result.workspace.changes[::-1]
    rows = [(f"{own.at:%Y-%m-%d %H:%M}", own.text) for own in changes[:_MOST_CHANGES]]
    columns = [Column("at", "When, UTC", TEXT), Column("text", "What", TEXT)]
    return Table(frame_of(rows, columns), columns, f"The latest {len(rows)} of {counted(len(changes), 'change')}.")
