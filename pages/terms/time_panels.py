"""The bank of fixed terms run forward: its balances, and the wave that a step sends through a book."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from ...components import palette
from ...components.blocks import blocks
from ...components.charts import Area, Axis, Chart, Heatmap, Line, Mark, Series
from ...components.content import Action
from ...models.core.units import AMOUNT, MONTHS, PERCENT, show
from ...models.core.wording import listed
from ...models.terms.bank import ClassBook
from ...models.terms.forward import ASSETS, LIABILITIES
from ...models.terms.loans import Array
from ...models.terms.result import TermsResult
from .panels import COLOURS

_CELLS = 60
_TERM_GROUPS = {"To 6 mo": 6, "To 3 yr": 36, "Longer": np.inf}
_ITEM_COLOURS = {
    "loans": palette.ASSETS,
    "securities": palette.PURPLE,
    "cash": palette.SKY,
    "term_deposits": palette.LIABILITIES,
    "demand_deposits": palette.GOLD,
    "accrued_interest": palette.PURPLE,
    "equity": palette.EQUITY,
}


def _months(result: TermsResult) -> Array:
    return np.arange(result.parameters.months + 1.0)


def _month_axis(result: TermsResult) -> Axis:
    return Axis("Month", span=(0, result.parameters.months))


def _step(result: TermsResult, *books: ClassBook[Any]) -> list[Mark]:
    """A mark at the step, if any of these books has one within the horizon."""
    chosen = result.parameters
    moves = any((book.after != book.before).any() for book in books or result.bank)
    return [Mark("Step", x=chosen.change_month)] if moves and chosen.change_month < chosen.months else []


def _over_time(result: TermsResult, name: str, colour: str, finding: str) -> Chart:
    x, series = _months(result), list[Series]()
    if _step(result) or result.parameters.mix != "today":
        series.append(Line("Today's mix, no step", x, result.todays_columns[name], palette.BASELINE, dash="dash"))
    series.append(Line("This simulation", x, result.columns[name], colour, width=2.5))
    if name in result.broken_later:
        series.append(Line("Limit", x, result.floors[name], palette.STRESS, dash="dot", width=1.5))
    y = Axis(name.capitalize(), AMOUNT, result.scale, zero=True)
    return Chart(series, _month_axis(result), y, finding, marks=_step(result))


def cash(result: TermsResult) -> Chart:
    lowest = f"lowest in month {result.columns['cash'].argmin()}, at {result.money(result.minimum_cash)}"
    short = result.first_negative("cash")
    finding = f"Cash is {lowest}." if short is None else f"Cash is below zero in month {short}, and {lowest}."
    return _over_time(result, "cash", palette.ASSETS, finding)


def _from_to(result: TermsResult, name: str) -> str:
    first, last = (result.money(result.columns[name][month]) for month in (0, -1))
    stays, goes = ("stays", "goes") if name == "equity" else ("stay", "go")
    course = f"{stays} at {first}" if first == last else f"{goes} from {first} to {last}"
    return f"{name.replace('_', ' ').capitalize()} {course}."


def equity(result: TermsResult) -> Chart:
    return _over_time(result, "equity", palette.EQUITY, _from_to(result, "equity"))


def _stack(result: TermsResult, names: tuple[str, ...]) -> Chart:
    x, columns = _months(result), result.columns
    series = [
        Area(
            name.replace("_", " ").capitalize(), x, np.maximum(columns[name], 0), _ITEM_COLOURS.get(name, palette.GREY)
        )
        for name in names
        if name == names[0] or columns[name].max() > 0
    ]
    shortfalls = [
        Line(f"{name.capitalize()} below zero", x, np.minimum(columns[name], 0), palette.STRESS, filled=True)
        for name in names
        if result.first_negative(name) is not None
    ]
    y = Axis("Balance", AMOUNT, result.scale)
    return Chart([*series, *shortfalls], _month_axis(result), y, _from_to(result, names[0]), marks=_step(result))


def assets(result: TermsResult) -> Chart:
    return _stack(result, ASSETS)


def funding(result: TermsResult) -> Chart:
    return _stack(result, (*LIABILITIES, "equity"))


def _age_cells(result: TermsResult, book: ClassBook[Any], cells: int) -> tuple[Array, Array]:
    """Edges and middles, up to the oldest age that a wave can reach within the horizon."""
    edges = np.linspace(0, min(book.classes.end.max(), max(result.parameters.months, 12)), cells + 1)
    return edges, (edges[1:] + edges[:-1]) / 2


def wave(result: TermsResult, side: str, look_at: int) -> Chart:
    book, chosen = getattr(result.bank, side), result.parameters
    finding, moves = "The step travels up the diagonal: one month older every month.", bool(_step(result, book))
    if not moves and _step(result):
        finding = f"The {side} are steady. The step is in the other book: choose it above."
    elif not moves and book.before.any():  # a steady book has no wave, so show the one that a step would send
        book, moves = replace(book, after=book.before / 2, change_month=0), True
        finding = f"No step is set, so this is an example: if new {side} halved, the fall would travel up the diagonal."
    elif not moves:
        finding = "The book is empty."
    months = np.unique(np.linspace(0, chosen.months, _CELLS + 1).round())
    edges, ages = _age_cells(result, book, _CELLS)
    density = book.density(months, edges).sum(axis=2).T
    opening = density[:, :1]
    held = opening > 1e-9 * opening.max()
    # Young ages dwarf old ones, so a wave shows best as a change. That needs an opening balance at every age.
    if moves and held.all():
        change = density / opening - 1
        reach = max(float(np.abs(change).max()), 0.01)
        legend = Axis("Against month 0", PERCENT, span=(-reach, reach))
        heatmap = Heatmap(months, ages, change, legend, palette.DIVERGING)
    else:
        heatmap = Heatmap(months, ages, density, Axis("Per month of age", AMOUNT, result.scale))
    marks = [Mark(x=min(look_at, chosen.months), colour=palette.GREY)]
    return Chart([heatmap], _month_axis(result), Axis("Age", MONTHS), finding, marks=marks, click_sets="look_at")


def wave_buttons() -> Component:
    """One click sets a step, for the whole page."""
    sends = [
        Action("Halve new loans", {"side": "loans", "loan_step": -0.5}, "play-fill"),
        Action("Halve new deposits", {"side": "deposits", "deposit_step": -0.5}, "play-fill"),
    ]
    return html.Div(blocks(sends, "send-wave"), className="hstack gap-2 flex-wrap")


def profile(result: TermsResult, side: str, look_at: int) -> Chart:
    book, month = getattr(result.bank, side), min(look_at, result.parameters.months)
    edges, ages = _age_cells(result, book, 4 * _CELLS)
    months = np.array([0.0, month])
    opening, density = book.density(months, edges)
    groups = np.searchsorted(list(_TERM_GROUPS.values()), book.classes.terms)
    series: list[Series] = [
        Area(name, ages, density[:, groups == group].sum(axis=1), palette.SERIES[len(_TERM_GROUPS) - 1 - group])
        for group, name in reversed(list(enumerate(_TERM_GROUPS)))
        if group in groups
    ]
    if _step(result, book):
        series.append(Line("Month 0", ages, opening.sum(axis=1), palette.BASELINE, dash="dash", width=1.5))
    total, age = book.balances(months)[1].sum(), book.mean_age(months)[1]
    finding = f"In month {month}, {side} of {result.money(total)} have a mean age of {show(round(age, 1), MONTHS)}."
    y = Axis("Per month of age", AMOUNT, result.scale)
    return Chart(series, Axis("Age", MONTHS), y, f"In month {month} the book is empty." if np.isnan(age) else finding)


def ages(result: TermsResult) -> Chart:
    x, series, spans = _months(result), [], []
    for side, book in result.bank._asdict().items():
        age = book.mean_age(x)
        series.append(Line(side.capitalize(), x, age, COLOURS[side]))
        if not np.isnan(age).all():
            ends = dict.fromkeys(show(round(end, 1)) for end in (np.nanmin(age), np.nanmax(age)))
            spans.append(f"{' to '.join(ends)} months for {side}")
    finding = f"The mean age is {listed(spans)}." if spans else "Both books are empty."
    return Chart(series, _month_axis(result), Axis("Mean age", MONTHS, zero=True), finding, marks=_step(result))
