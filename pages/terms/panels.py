"""The steady balance sheet: today's mix beside the best, the limits, and what growth is sensitive to."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Mark, Points, Series
from ...components.content import Column, Content, Note, Table, frame_of
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, MONTHS, PERCENT, RATE, TEXT, show
from ...models.core.wording import listed
from ...models.terms.bank import term_label
from ...models.terms.parameters import AMOUNT_A_MONTH
from ...models.terms.result import TermsResult
from ...models.terms.tables import POINT

COLOURS = {"loans": palette.ASSETS, "deposits": palette.LIABILITIES}
_RATIO_UNITS = {"min_cash": PERCENT, "min_equity": PERCENT, "max_gap": PERCENT, "max_duration_gap": MONTHS}
_EASING = {PERCENT: (POINT, "1 point"), MONTHS: (1, "1 month")}


def _by_easing(result: TermsResult) -> list[tuple[str, str, float]]:
    """The limits that hold growth back, dearest first, each priced for a step of a size that suits it."""
    rows, columns = [], (result.limits[name].tolist() for name in ("limit", "parameter", "bound", "binds", "worth"))
    for limit, parameter, bound, binds, worth in zip(*columns, strict=True):
        size, words = _EASING.get(_RATIO_UNITS.get(parameter, AMOUNT), (0.1 * bound, "10%"))
        if binds and worth * size > 0:
            rows.append((limit, words, worth * size))
    return sorted(rows, key=lambda row: -row[2])


def cards(result: TermsResult) -> list[Metric]:
    chosen, best, cash = result.parameters, result.best, result.columns["cash"]
    broken = result.broken_today
    # The limits describe the steady bank, and the simulation can leave them.
    breach = result.first_breach if chosen.mix == "today" else ""
    today = breach or "Opens inside every limit"
    if broken:
        today = f"Breaks {len(broken)} limits" if len(broken) > 1 else f"Breaks: {broken[0].lower()}"
    yearly = f"{show(12 * best.growth / chosen.equity, RATE)} on equity" if best and chosen.equity > 0 else ""
    return [
        Metric(
            "Growth a month, today's mix", result.todays_growth, AMOUNT, result.scale,
            note=today, tone="warning" if broken or breach else "neutral",
        ),
        Metric(
            "Growth a month, our best mix", result.best_equity_growth, AMOUNT, result.scale, "none",
            note=yearly if best else "See the warning", tone="good" if best and best.growth > 0 else "warning",
        ),
        result.metric(
            "minimum_cash",
            note=f"in month {cash.argmin()}",
            tone="neutral" if result.first_negative("cash") is None else "bad",
        ),
        Metric(
            f"Equity in month {chosen.months}", result.final_equity, AMOUNT, result.scale,
            note=f"Opened at {result.money(chosen.equity)}", tone="bad" if result.final_equity < 0 else "neutral",
        ),
    ]  # fmt: skip


def _mix(result: TermsResult, side: str) -> Chart:
    labels = getattr(result.sheet.today, side).labels
    rows = result.optimum["side"].to_numpy() == side
    today, best = (result.optimum[name].to_numpy()[rows] for name in ("today", "best"))
    series = [Bars("Today", labels, today, palette.BASELINE)]
    finding = f"Today's {side} are {result.money(today.sum())}. There is no best mix to compare."
    if result.best:
        series.append(Bars("Best", labels, best, COLOURS[side]))
        change = best - today
        largest = {"more": change.argmax(), "less": change.argmin()}
        moved = {"more": change.max(), "less": -change.min()}
        moves = [f"{word} at {labels[row]}" for word, row in largest.items() if moved[word] > 1e-6 * today.sum()]
        finding = f"The best mix holds {result.money(best.sum())} of {side}: {', '.join(moves)}."
        if not moves:
            finding = f"The best mix leaves the {side} as they are."
        elif not best.any():
            finding = f"The best mix has no {side} of a fixed term."
    return Chart(series, Axis("Term"), Axis("Steady balance", AMOUNT, result.scale), finding)


def loan_mix(result: TermsResult) -> Chart:
    return _mix(result, "loans")


def deposit_mix(result: TermsResult) -> Chart:
    return _mix(result, "deposits")


def binding(result: TermsResult) -> Content:
    if result.best is None:
        return Note(result.why_no_best, "warning")
    rows = _by_easing(result)
    if not rows:
        return Note("Easing a limit a little would add nothing to growth.")
    columns = [
        Column("limit", "Limit", TEXT),
        Column("step", "Eased by", TEXT),
        Column("adds", "Adds at the margin", AMOUNT_A_MONTH),
    ]
    frame, (limit, step, adds) = pd.DataFrame(rows, columns=["limit", "step", "adds"]), rows[0]
    finding = f"Easing “{limit}” by {step} adds most: {result.money(adds)} a month."
    return Table(frame, columns, finding, scale=result.scale, strong=[0])


def frontier(result: TermsResult) -> Content:
    curve, sheet = result.frontier, result.sheet
    if curve is None or curve.empty:
        return Note("No limit on cash can be met together with the other limits.")
    shares, growth = curve["min_cash"].to_numpy(), curve["equity_growth"].to_numpy()
    series: list[Series] = [Line("Best possible", shares, growth, palette.EQUITY, width=2.5)]
    if 0 <= (today := sheet.limits[0].ratio(sheet.today.opening)) <= 1:
        series.append(Points("Today", [today], [result.todays_growth], palette.BASELINE, size=11, symbol="diamond"))
    finding = f"A limit on cash of up to {show(shares[-1], PERCENT)} can be met. Click the line to set one."
    if result.best:
        series.append(Points("Your limit", [result.parameters.min_cash], [result.best.growth], palette.EQUITY, size=11))
        cost = result.money(POINT * result.limits["worth"].iloc[0])
        finding = f"One point more of minimum cash costs {cost} a month. Click the line to set the limit."
    y = Axis("Growth", AMOUNT_A_MONTH, result.scale)
    return Chart(series, Axis("Minimum cash / deposits", PERCENT), y, finding, click_sets="min_cash")


def rates(result: TermsResult) -> Chart:
    series, means = list[Series](), []
    for side, book in result.sheet.today._asdict().items():
        order = np.argsort(book.classes.terms)
        x, y = book.classes.terms[order], book.classes.rates[order]
        series += [Line(side.capitalize(), x, y, COLOURS[side]), Points(side, x, y, COLOURS[side], legend=False)]
        if book.opening.sum() > 0:
            means.append(f"{show(np.average(book.classes.rates, weights=book.opening), PERCENT)} on {side}")
    finding = f"Rates average {listed(means)}." if means else "Both books are empty."
    return Chart(series, Axis("Term", MONTHS), Axis("Rate", RATE, zero=True), finding)


def _class_names(result: TermsResult) -> list[str]:
    return [f"{label} {side}" for side, book in result.sheet.today._asdict().items() for label in book.labels]


def optimum(result: TermsResult) -> Table:
    columns = [
        Column("name", "Class", TEXT),
        *(Column(name, name.capitalize(), AMOUNT) for name in ("today", "best")),
        Column("today_inflow", "Inflow today", AMOUNT_A_MONTH),
        Column("best_inflow", "Inflow, best mix", AMOUNT_A_MONTH),
    ]
    frame = result.optimum.assign(name=_class_names(result))
    finding = "No mix meets all the limits, so there is only today's."
    if result.best:
        change = result.best.balances - result.sheet.today.opening
        most = int(np.abs(change).argmax())
        move = f"{result.money(abs(change[most]))} {'more' if change[most] > 0 else 'less'} of {frame['name'][most]}"
        finding = f"The largest move to the best mix is {move}." if change[most] else "Today's mix is the best."
    return Table(frame, columns, finding, scale=result.scale)


def gap(result: TermsResult) -> Chart:
    sheet, series, lows = result.sheet, [], []
    terms = [f"{term:.6g}" for term in sheet.horizons]
    ratios = result.limits[result.limits["parameter"] == "max_gap"]
    for name, whose, colour in (("today", "today", palette.BASELINE), ("best", "with the best mix", palette.ASSETS)):
        shares = ratios[name].to_numpy()
        if np.isfinite(shares).all():
            series.append(Bars(name.capitalize(), terms, shares, colour))
            lows.append(f"{show(shares.min(), PERCENT)} {whose} (at {term_label(sheet.horizons[shares.argmin()])})")
    return Chart(
        series or [Bars("Today", terms, np.zeros(len(terms)), palette.BASELINE)],
        Axis("Due within", MONTHS),
        Axis("Gap to assets", PERCENT),
        f"The lowest gap is {listed(lows)}. Below zero is a shortfall." if lows else "There are no assets, so no gap.",
        marks=[Mark("Limit", y=-result.parameters.max_gap, colour=palette.STRESS)],
    )


def limits(result: TermsResult) -> Table:
    rows = []
    for row in result.limits.itertuples():
        unit = _RATIO_UNITS.get(row.parameter, AMOUNT_A_MONTH)
        levels = np.round([row.bound, row.today, row.best], 2 if unit is MONTHS else 9)
        state = ", ".join(["broken today"] * (not row.met_today) + ["binds"] * row.binds)
        name = ", ".join(filter(None, (row.limit, unit.label)))  # with units in the cells, a phone shows half of them
        rows.append((name, *(show(level, unit, result.scale, labelled=False) for level in levels), state.capitalize()))
    columns = [
        Column("limit", "Limit", TEXT),
        *(Column(name, name.capitalize()) for name in ("bound", "today", "best")),
        Column("state", "State", TEXT),
    ]
    today = f"Today's mix breaks {len(result.broken_today) or 'none'} of the {len(rows)} limits."
    best = f"The best mix is bound by {result.limits['binds'].sum() or 'none'} of them."
    finding = f"{today} {best if result.best else 'No mix meets them all.'}"
    if result.first_breach:
        finding += f" {result.first_breach} of the simulation."
    return Table(frame_of(rows, columns), columns, finding)


def _sensitivity(result: TermsResult, effect: str, cause: str) -> Chart:
    frame, series = result.sensitivity, []
    effects = frame[effect].fillna(0).to_numpy()
    order = np.argsort(frame["term"].to_numpy(), kind="stable")
    labels = np.array([label for book in result.bank for label in book.labels])
    # Each side lists every term, so that the terms stay in order where the two sides' differ.
    terms = list(dict.fromkeys(labels[order].tolist()))
    for side, colour in COLOURS.items():
        own = frame["side"].to_numpy() == side
        heights = dict(zip(labels[own], effects[own], strict=True))
        series.append(Bars(side.capitalize(), terms, [heights.get(term, np.nan) for term in terms], colour))
    most = int(np.abs(effects).argmax())
    does = f"{'adds' if effects[most] > 0 else 'costs'} {result.money(abs(effects[most]))} a month"
    finding = f"{cause} {_class_names(result)[most]} matters most: it {does}."
    y = Axis("Change", AMOUNT_A_MONTH, result.scale)
    return Chart(series, Axis("Term"), y, finding if effects[most] else "This would not change the growth of equity.")


def rate_point(result: TermsResult) -> Chart:
    return _sensitivity(result, "rate_point", "+100 bp on")


def mix_point(result: TermsResult) -> Chart:
    return _sensitivity(result, "mix_point", "Moving 1% into")


def term_month(result: TermsResult) -> Chart:
    return _sensitivity(result, "term_month", "A month more on")
