"""One line's fit, its test and its core, and the estimates of all lines."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Line, Mark
from ...components.content import Block, Column, Content, Note, Table, frame_of
from ...components.state import ADDS_TO_BANK, State, format_query
from ...models.behaviour.estimates import CORE_MONTHS, Estimate
from ...models.behaviour.result import POINTS, BehaviourResult
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, MONTHS, NUMBER, PERCENT, TEXT, YEARS, show
from ...models.core.wording import counted

_DATE, _RATE = Axis(""), Axis("Rate", PERCENT, zero=True)
_NO_BALANCES = Note("A core share needs a balance above 0 in each of at least 12 periods.")


def _range(estimate: Estimate | None) -> str:
    return f"{show(estimate.low, PERCENT)} to {show(estimate.high, PERCENT)}" if estimate else ""


def cards(result: BehaviourResult) -> list[Metric]:
    study = result.study
    naive = f"“No change”: {result.metric('naive_error').text}" * bool(study.held_out)
    return [
        result.metric("beta", note=_range(study.beta)),
        result.metric("speed", note=_range(study.speed)),
        result.metric("held_out_error", note=naive),
        result.metric("core_share", note=f"Average life {show(result.core_life, YEARS)}" * bool(study.core)),
    ]


def rates(result: BehaviourResult) -> Chart:
    frame, study = result.fitted, result.study
    series = [
        Line("Market", frame["date"], frame["market_rate"], palette.BASELINE, dash="dash"),
        Line("Paid", frame["date"], frame["deposit_rate"], palette.LIABILITIES),
        *[Line("Fitted", frame["date"], frame["fitted"], palette.BLUE, dash="dot")] * bool(study.beta),
    ]
    finding = f"{study.series.title}, over {counted(len(frame), 'period')}."
    if study.beta_up and study.beta_down:
        finding = (
            f"The beta is {show(result.beta_up, PERCENT)} in a rise, and {show(result.beta_down, PERCENT)} in a fall."
        )
    return Chart(series, _DATE, _RATE, finding)


def held_out(result: BehaviourResult) -> Content:
    frame, tested = result.fitted, result.study.held_out
    if not tested:
        return Note("The first two thirds of this history give no fit, so there is nothing to test.")
    later = frame.iloc[tested.first :]
    unchanged = np.full(len(later), frame["deposit_rate"].iloc[tested.first - 1])
    series = [
        Line("Paid", frame["date"], frame["deposit_rate"], palette.LIABILITIES),
        Line("Forecast", later["date"], later["forecast"], palette.BLUE),
        Line("No change", later["date"], unchanged, palette.BASELINE, dash="dash"),
    ]
    finding = (
        f"The forecast misses by {show(tested.error, POINTS)}, and “no change” by {show(tested.naive_error, POINTS)}."
    )
    return Chart(
        series, _DATE, _RATE, finding, marks=[Mark("Held out", x=later["date"].iloc[0], until=later["date"].iloc[-1])]
    )


def balances(result: BehaviourResult) -> Content:
    frame, drift = result.fitted, result.study.drift
    if not drift:
        return _NO_BALANCES
    mean, deviation = (show(own, PERCENT) for own in drift)
    finding = f"The mean monthly change is {mean}, with a standard deviation of {deviation}."
    line = Line("Balance", frame["date"], frame["balance"], palette.LIABILITIES, legend=False)
    return Chart([line], _DATE, Axis("Balance", AMOUNT, zero=True), finding)


def staying(result: BehaviourResult) -> Content:
    study, months = result.study, np.arange(61.0)
    if not study.drift:
        return _NO_BALANCES
    shares = study.drift.staying(months)
    marks = [Mark("Basel's cap", y=study.caps[0], colour=palette.RED), Mark("A year", x=CORE_MONTHS, low=True)]
    finding = f"{show(shares[CORE_MONTHS], PERCENT)} stays for a year, but new accounts hide those that closed."
    line = Line("Stays", months, shares, legend=False)
    return Chart(
        [line], Axis("Horizon", MONTHS), Axis("Share that stays", PERCENT, span=(0, 1.02)), finding, marks=marks
    )


def estimates(result: BehaviourResult) -> Table:
    def with_range(estimate: Estimate | None) -> str:
        return f"{show(estimate.value, PERCENT)} ({_range(estimate)})" if estimate else "–"

    names = {"beta": "Beta", "beta_up": "In a rise", "beta_down": "In a fall", "speed": "Speed"}
    columns = [
        Column("line", "Line", TEXT),
        Column("periods", "Periods", COUNT),
        *(Column(*own, NUMBER) for own in names.items()),
    ]
    rows = [
        (study.series.title, len(study.series.dates), *(with_range(getattr(study, name)) for name in names))
        for study in result.studies
    ]
    return Table(frame_of(rows, columns), columns, "Ranges are 95% confidence intervals.")


def as_assumptions(result: BehaviourResult) -> list[Block]:
    if not result.as_parameters:
        return [Note("No estimate can be used as an assumption.")]
    names = {"beta": "Beta", "beta_down": "Beta in a fall", "speed": "Speed", "core_share": "Core share"}
    columns = [
        Column("line", "Line", TEXT),
        *(Column(*own, PERCENT) for own in names.items()),
        Column("core_life", "Core life", YEARS),
    ]
    whole = {"beta" if name == "pass_through" else name: own for name, own in result.as_parameters.items()}
    records = [*whole.pop("assumptions", []), *[{"line": "All demand deposits", **whole}] * bool(whole)]
    rows = [[record.get(column.name) for column in columns] for record in records]
    query = format_query(State(values=result.as_parameters, data=None if result.data else False))
    links = [
        Note(
            f"See the bank's {what} on these assumptions.", link=(f"Use in {page.title()}", page + query + ADDS_TO_BANK)
        )
        for page, what in (("income", "NII"), ("rates", "ΔEVE"))
    ]
    return [
        *links,
        Table(frame_of(rows, columns), columns, "An estimate that is out of range is left out, never clipped."),
    ]
