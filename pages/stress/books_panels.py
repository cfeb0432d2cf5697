"""The simulator's books: the balance sheet, and loans and deposits by age."""

import math

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Area, Axis, Chart, Line
from ...components.content import Column, Table
from ...models.core.units import AMOUNT, AMOUNT_A_DAY, DAYS, PERCENT, TEXT, show
from ...models.core.wording import listed
from ...models.stress.ladder import Array
from ...models.stress.parameters import ASSETS, LIABILITIES
from ...models.stress.result import StressResult
from ...models.stress.simulation import Run
from .panels import day_axis, days, timeline

_ITEMS = {
    "cash": ("Cash", palette.SKY),
    "bonds": ("Bonds", palette.PURPLE),
    "shares": ("Shares", palette.GOLD),
    "loans": ("Loans", palette.ASSETS),
    "other_assets": ("Other assets", palette.GREY),
    "term_deposits": ("Term deposits", palette.LIABILITIES),
    "demand_deposits": ("Demand deposits", palette.GOLD),
    "interbank": ("Interbank and central bank", palette.PURPLE),
    "other_liabilities": ("Other liabilities", palette.GREY),
    "equity": ("Equity", palette.EQUITY),
}
_MOST_POINTS = 400
ARRANGEMENTS = {"term": "Remaining term", "age": "Age", "tau": "The paper's τ"}
_AXES = {
    "term": "Remaining term",
    "age": "Time since it was made",
    "tau": "τ, the longest term less the remaining term",
}


def _side(result: StressResult, names: tuple[str, ...], finding: str) -> Chart:
    x = days(result)
    series: list[Area | Line] = [
        Area(_ITEMS[name][0], x, result.columns[name].clip(0), _ITEMS[name][1])
        for name in names
        if result.columns[name].max() > 0
    ]
    for name, label in (("cash", "Cash shortfall"), ("equity", "Negative equity")):
        if name in names and result.columns[name].min() < 0:
            series.append(Line(label, x, result.columns[name].clip(None, 0), palette.STRESS, filled=True, width=0))
    if result.stressed_days or not series:
        total = np.sum([result.baseline_columns[name] for name in names], axis=0)
        series.append(Line("Baseline", x, total, palette.BASELINE, dash="dash"))
    return Chart(series, day_axis(result), Axis("Amount", AMOUNT, result.scale), finding, marks=timeline(result))


def _from_to(result: StressResult, subject: str, names: tuple[str, ...]) -> str:
    total = np.sum([result.columns[name] for name in names], axis=0)
    failed = result.failure_day
    first, last = result.money(total[0]), result.money(total[result.closing_day])
    when = "" if failed is None else f" by day {failed}, when the bank fails"
    return f"{subject} stand at {first}." if first == last else f"{subject} go from {first} to {last}{when}."


def assets(result: StressResult) -> Chart:
    order = ("other_assets", "loans", "bonds", "shares", "cash")
    return _side(result, order, _from_to(result, "Assets", ASSETS))


def funding(result: StressResult) -> Chart:
    order = ("equity", "other_liabilities", "term_deposits", "demand_deposits", "interbank")
    return _side(result, order, _from_to(result, "Deposits", ("term_deposits", "demand_deposits")))


def sheet(result: StressResult) -> Table:
    lines: dict[str, tuple[str, ...]] = {_ITEMS[name][0]: (name,) for name in ASSETS}
    lines["Total assets"] = ASSETS
    lines |= {_ITEMS[name][0]: (name,) for name in (*LIABILITIES, "equity")}
    lines["Total liabilities and equity"] = (*LIABILITIES, "equity")
    closed = result.closing_day
    moments = {
        "opening": (result.columns, 0),
        "closing": (result.columns, closed),
        "baseline": (result.baseline_columns, closed),
    }
    frame = pd.DataFrame({"item": list(lines)})
    for moment, (balances, day) in moments.items():
        frame[moment] = [sum(balances[name][day] for name in names) for names in lines.values()]
    columns = [
        Column("item", "Item", TEXT),
        Column("opening", "Day 0", AMOUNT),
        Column("closing", f"Day {closed}", AMOUNT),
        *([Column("baseline", f"Day {closed}, baseline", AMOUNT)] if result.stressed_days else []),
    ]
    error = result.balance_error
    check = "agree on every day, to nine digits" if error <= 1e-9 else f"differ by up to {show(error, PERCENT)}"
    finding = f"{_from_to(result, 'Assets', ASSETS)} The two sides {check}."
    return Table(frame, columns, finding, scale=result.scale, strong=(len(ASSETS), len(lines) - 1))


def _day_shown(result: StressResult, look_at: int | None) -> int:
    return result.closing_day if look_at is None else min(look_at, result.last_day)


def _by_term(amounts: Array, by: str) -> tuple[Array, Array]:
    """Amounts a day of term, averaged over as many days as keep the chart light."""
    starts = np.arange(0, len(amounts), math.ceil(len(amounts) / _MOST_POINTS))
    widths = np.diff(starts, append=len(amounts))
    terms = starts + (widths + 1) / 2
    return {"term": terms, "age": terms - 1, "tau": len(amounts) - terms}[by], np.add.reduceat(amounts, starts) / widths


def _term_axis(by: str) -> Axis:
    return Axis(_AXES[by], DAYS)


def _ages(result: StressResult, book: str, colour: str, look_at: int | None, by: str) -> Chart:
    def spread(run: Run, day: int) -> tuple[Array, Array]:
        return _by_term(run.ages(book, day) if by == "age" else run.ladder(book, day), by)

    day = _day_shown(result, look_at)
    amounts = result.run.ladder(book, day)
    series = [Line(f"Day {day}", *spread(result.run, day), colour, filled=True)]
    if day:
        series.append(Line("Day 0", *spread(result.run, 0), colour, dash="dot", width=1.5))
    if result.stressed_days:
        series.append(Line("Baseline", *spread(result.baseline_run, day), palette.BASELINE, dash="dash"))
    soon, whole = result.money(amounts[:90].sum()), result.money(amounts.sum())
    finding = f"Of {whole} of {book}s on day {day}, {soon} is due within 90 days."
    if by == "age":
        young = result.money(result.run.ages(book, day)[:90].sum())
        finding = f"Of {whole} of {book}s on day {day}, {young} was made in the last 90 days."
    if by == "age" and getattr(result.parameters, f"{book}_profile"):
        finding = f"The ages of the opening {book}s are not known, so this shows only those made since day 0."
    finding = finding if amounts.any() else f"On day {day} the book is empty."
    y = Axis("Outstanding" if by == "age" else "Falling due", AMOUNT_A_DAY, result.scale)
    return Chart(series, _term_axis(by), y, finding)


def both_books(result: StressResult) -> Chart:
    day, series = result.closing_day, list[Line]()
    ladders = {book: result.run.ladder(book, day) for book in ("loan", "deposit")}
    for book, label, colour in (("loan", "Loans", palette.ASSETS), ("deposit", "Term deposits", palette.LIABILITIES)):
        series.append(Line(label, *_by_term(ladders[book], "term"), colour, filled=True))
        opening = _by_term(result.run.ladder(book, 0), "term")
        series.append(Line("Day 0", *opening, colour, dash="dot", width=1.5, legend=book == "deposit"))
    loans, deposits = (result.money(amounts[:30].sum()) for amounts in ladders.values())
    on_demand = result.money(result.columns["demand_deposits"][day])
    finding = (
        f"In the 30 days after day {day}, {loans} of loans and {deposits} of deposits fall due, and {on_demand} "
        "can leave at any time."
    )
    return Chart(series, _term_axis("term"), Axis("Falling due", AMOUNT_A_DAY, result.scale), finding)


def loan_ages(result: StressResult, look_at: int | None, by: str) -> Chart:
    return _ages(result, "loan", palette.ASSETS, look_at, by)


def deposit_ages(result: StressResult, look_at: int | None, by: str) -> Chart:
    return _ages(result, "deposit", palette.LIABILITIES, look_at, by)


def inflow_ages(result: StressResult, look_at: int | None, by: str) -> Chart:
    day, by = _day_shown(result, look_at), "term" if by == "age" else by  # all of it is new
    loans, deposits = result.run.inflow_ladder("loan", day), result.run.inflow_ladder("deposit", day)
    return Chart(
        [
            Line("New loans", *_by_term(loans, by), palette.ASSETS, filled=True),
            Line("New term deposits", *_by_term(deposits, by), palette.LIABILITIES, filled=True),
        ],
        _term_axis(by),
        Axis("Falling due", AMOUNT_A_DAY, result.scale),
        f"On day {day} the bank lends {result.money(loans.sum())} and takes in {result.money(deposits.sum())}.",
    )


def _duration_of_all_deposits(run: Run) -> Array:
    """Term and demand deposits, weighted by value: (Y*·D_y + Z·D_z) / (Y* + Z)."""
    term, demand = run.valuation["deposit_value"], run.columns["demand_deposits"]
    stay = np.array([today.demand_duration for today in run.schedule.settings])
    weighted = np.nan_to_num(term * run.valuation["deposit_duration"]) + demand * stay
    return np.divide(weighted, term + demand, out=np.full_like(term, np.nan), where=term + demand > 0)


def durations(result: StressResult) -> Chart:
    x, day, valuation = days(result), result.closing_day, result.run.valuation
    loans, deposits = valuation["loan_duration"], _duration_of_all_deposits(result.run)
    stay = np.array([today.demand_duration for today in result.run.schedule.settings])
    on_demand = np.where(result.run.columns["demand_deposits"] > 0, stay, np.nan)
    series = [
        Line("Loans", x, result.so_far(loans), palette.ASSETS),
        Line("New loans", x, result.so_far(valuation["loan_inflow_duration"]), palette.ASSETS, dash="dot"),
        Line("All deposits", x, result.so_far(deposits), palette.PURPLE),
        Line("Term", x, result.so_far(valuation["deposit_duration"]), palette.LIABILITIES, width=1.5),
        Line("New term", x, result.so_far(valuation["deposit_inflow_duration"]), palette.LIABILITIES, dash="dot"),
        Line("Demand", x, result.so_far(on_demand), palette.GOLD, width=1.5),
    ]
    if result.stressed_days:
        calm = result.baseline_run.valuation["loan_duration"], _duration_of_all_deposits(result.baseline_run)
        series += [
            Line("Baseline", x, result.so_far(own), palette.BASELINE, dash="dash", legend=bool(place))
            for place, own in enumerate(calm)
        ]
    latest = {"loans": loans[day], "all deposits": deposits[day], "demand deposits": on_demand[day]}
    held = [f"{show(round(value), DAYS)} for {book}" for book, value in latest.items() if not math.isnan(value)]
    finding = f"On day {day}, " + (f"duration is {listed(held)}." if held else "both books are empty.")
    return Chart(series, day_axis(result), Axis("Duration", DAYS, zero=True), finding, marks=timeline(result))
