"""The fitted loss: its figures, its density and its tail."""

from dataclasses import replace

import numpy as np

from ...components import palette
from ...components.charts import Axis, Chart, Line, Mark, Points
from ...components.content import Column, Content, Note, Table, frame_of
from ...models.core.results import Metric, Tone
from ...models.core.units import AMOUNT, PERCENT, TEXT, Unit, show
from ...models.losses.distribution import PAPER_GAMMA, Beta
from ...models.losses.paper import ETAS
from ...models.losses.result import LossResult
from ...models.losses.story import chance

EXPECTED, UNEXPECTED = palette.BLUE, palette.ORANGE
_UNBOUNDED = Note("This fit gives the loss no useful bound, so there is nothing to draw.")


def paper_curves(width: float) -> list[Line]:
    """The six of the paper's figure 2. Blue is left for the bank's own."""
    share = np.linspace(0, 1, 51)
    return [
        Line(f"η = {eta:g}", share, Beta(PAPER_GAMMA, eta).probability(share), colour, width=width)
        for eta, colour in zip(ETAS, palette.SERIES[1:], strict=False)
    ]


def reserve_axis(result: LossResult, title: str, *, log: bool = False) -> tuple[Axis, float]:
    """An axis for losses, and the reserve on it. Without a reserve, losses are shown as shares of it."""
    if result.expected:
        return Axis(title, AMOUNT, result.scale, log=log, zero=not log), result.expected
    return Axis(title, Unit("percent", "of the reserve"), log=log, zero=not log), 1.0


def between(result: LossResult, name: str) -> str:
    low, high = result.metric(f"{name}_low"), result.metric(f"{name}_high")
    if low.value is None:
        return ""
    if high.value is None:
        return f"{low.text} or more"
    return f"{low.text.removesuffix(' ' + high.text.partition(' ')[2])} to {high.text}"


def cards(result: LossResult) -> list[Metric]:
    chosen, spread = result.parameters, between(result, "unexpected")
    if chosen.portfolio is not None:
        basis = f"{show(chosen.reserve_rate, PERCENT)} of {result.money(chosen.portfolio)}"
    else:
        basis = "Set the portfolio" if result.expected is None else "The latest in the history"
    if chosen.eta is not None:
        origin = "As set"
    else:
        origin = f"From {result.observations:,} losses" if result.fits_paper else "Held fixed"
    tone: Tone = "neutral" if result.has_sound_shape else "warning"
    shape = result.metric("eta", note=f"{origin}; V² = {show(result.v2)}", tone=tone)
    if result.expected is None:
        return [
            result.metric("expected", note=basis),
            Metric("Unexpected loss, U₂", result.unexpected_ratio, PERCENT, note="Of the reserve"),
            Metric("Reserve over total loss, λ", result.lambda_, PERCENT),
            shape,
        ]
    total = result.metric("total", note=f"Reserve's share λ = {show(result.lambda_, PERCENT)}")
    if result.losses_above_total:
        total = replace(total, note=f"Past losses reach {result.money(result.losses.max())}", tone="warning")
    at_risk = result.metric("value_at_risk", note=f"At {chance(chosen.confidence)}; mean {result.money(result.mean)}")
    return [
        result.metric("expected", note=basis),
        result.metric("unexpected", note=spread and f"Our 90% range: {spread}"),
        total,
        replace(at_risk, label="Value at risk (ours)"),
        shape,
    ]


def density(result: LossResult) -> Content:
    if result.unexpected_ratio is None:
        return _UNBOUNDED
    beta, share, probability = result.distribution, result.lambda_, result.parameters.probability
    axis, reserve = reserve_axis(result, "Loss")
    total = reserve / share
    # A long thin tail would squeeze all that can be seen into the first few pixels.
    end = 1.0 if share > 0.2 else 4 * share
    start = share / 50 if result.gamma < 1 else 0.0
    below, above = np.linspace(start, share, 150), np.linspace(share, end, 80)
    series = [
        Line("Covered by the reserve", total * below, beta.density(below), EXPECTED, filled=True),
        Line("Unexpected", total * above, beta.density(above), UNEXPECTED, filled=True),
    ]
    marks = [Mark("Mean (ours)", x=total * beta.mean, low=True), Mark("Reserve, U₁", x=reserve, colour=EXPECTED)]
    if end == 1:
        marks.append(Mark(x=reserve, until=total, colour=UNEXPECTED))
    finding = f"Losses pass the reserve with a probability of {chance(1 - probability)}."
    if end < 1:
        finding = f"The tail runs on past the chart, to {show(total, axis.unit, axis.scale)}."
    return Chart(series, replace(axis, span=(0, total * end)), Axis("Beta density"), finding, marks=marks)


def curves(result: LossResult) -> Chart:
    share, probability = np.linspace(0, 1, 51), result.parameters.probability
    own = np.union1d(share, result.distribution.quantile(share))
    series = [
        *paper_curves(width=1.25),
        Line("This bank", own, result.distribution.probability(own), EXPECTED, width=3),
        Points("Stated", [result.lambda_], [probability], EXPECTED, size=11, legend=False),
    ]
    finding = (
        f"A probability of {chance(probability)} puts the reserve at {show(result.lambda_, PERCENT)} of the total."
    )
    x = Axis("Reserve as a share of the total, λ", PERCENT, span=(0, 1))
    return Chart(series, x, Axis("Probability", PERCENT, span=(0, 1.04)), finding)


def by_probability(result: LossResult) -> Content:
    if result.unexpected_ratio is None:
        return _UNBOUNDED
    stated = result.parameters.probability
    probability = np.union1d(np.linspace(min(0.8, stated), 0.999, 200), [stated])
    ratio = result.distribution.unexpected_ratio(probability)
    axis, reserve = reserve_axis(result, "Unexpected loss", log=result.gamma < 0.3)  # then it spans decades
    series = [
        Line("Unexpected loss", probability, reserve * np.where(np.isinf(ratio), np.nan, ratio), UNEXPECTED),
        Points("Stated", [stated], [reserve * result.unexpected_ratio], EXPECTED, size=11, legend=False),
    ]
    finding = "A higher probability gives a smaller U₂: the reserve is a quantile."
    return Chart(
        series, Axis("Chance that the reserve is enough", PERCENT, span=(probability[0] - 0.004, 1.004)), axis, finding
    )


def tail(result: LossResult) -> Content:
    if result.unexpected_ratio is None:
        return _UNBOUNDED
    beta, chosen = result.distribution, result.parameters.confidence
    axis, reserve = reserve_axis(result, "Loss")
    total = reserve / result.lambda_
    level = np.union1d(1 - np.geomspace(max(0.1, 1 - chosen), 1e-4, 120), [chosen])
    at_risk, shortfall = total * float(beta.quantile(chosen)), total * float(beta.shortfall(chosen))
    series = [
        Line("Value at risk", level, total * beta.quantile(level), palette.PURPLE),
        Line("Expected shortfall", level, total * beta.shortfall(level), palette.RED),
        Points("Chosen", [chosen, chosen], [at_risk, shortfall], palette.GREY, size=9, legend=False),
    ]
    marks = [Mark("Reserve", y=reserve, colour=EXPECTED, low=True), Mark("Mean", y=total * beta.mean, low=True)]
    finding = f"At {chance(chosen)}, the value at risk is {show(round(at_risk / reserve, 2))} times the reserve."
    return Chart(series, Axis("Confidence", PERCENT, span=(level[0], 1.001)), axis, finding, marks=marks)


def measures(result: LossResult) -> Content:
    if result.mean is None or result.value_at_risk is None:
        return _UNBOUNDED if result.unexpected_ratio is None else Note("Set the portfolio to see these amounts.")
    level = chance(result.parameters.confidence)
    rows = [
        ("Paper", "Expected loss: the reserve, U₁", result.expected),
        ("Paper", "Unexpected loss: the total less U₁", result.unexpected),
        ("Paper", "Total: the largest possible loss", result.total),
        ("Basel", "Expected loss: the mean", result.mean),
        ("Basel", "Unexpected loss: value at risk less the mean", result.value_at_risk - result.mean),
        ("Basel", f"Value at risk at {level}", result.value_at_risk),
        ("Basel", f"Expected shortfall at {level}", result.expected_shortfall),
    ]
    columns = [Column("source", "Used by", TEXT), Column("name", "Measure", TEXT), Column("amount", "Amount", AMOUNT)]
    frame = frame_of(rows, columns)
    by_paper, by_basel = (result.money(rows[position][2]) for position in (1, 4))
    finding = f"The unexpected loss is {by_paper} for the paper, and {by_basel} for Basel."
    return [
        Table(frame, columns, finding, scale=result.scale, strong=[1, 4]),
        Note("The paper's expected loss is a quantile, not a mean. The surer the reserve, the less is left above it."),
    ]
