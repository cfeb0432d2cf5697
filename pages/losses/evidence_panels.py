"""What the fitted loss rests on: the history and its resamples."""

import numpy as np

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Mark, Points, Series
from ...components.content import Column, Content, Note, Table, frame_of
from ...models.core.units import AMOUNT, PERCENT, TEXT, show
from ...models.core.wording import counted
from ...models.losses.bootstrap import RESAMPLES, central_range
from ...models.losses.distribution import HIGHEST_V2, LOWEST_V2, fit, fits_paper
from ...models.losses.paper import years_of
from ...models.losses.result import LossResult
from .panels import EXPECTED, UNEXPECTED, between, reserve_axis

_MOST_BARS = 400
_V2 = "Squared variation of the losses, V²"
_NO_VARIATION = Note("There is nothing to resample: that takes 3 or more losses that vary.")
_PAPER_RANGE = Mark("Paper's range", x=LOWEST_V2, until=HIGHEST_V2, colour=palette.GREEN)


def history(result: LossResult) -> Chart:
    frame = result.history
    period, loss = frame["period"].to_numpy(), frame["loss"].to_numpy()
    years = years_of(result.parameters.reserves or ())
    if years:
        period = np.array(years)
    if len(frame) <= 24 and period.dtype.kind == "i":
        period = period.astype(str)  # as categories, which leaves no tick between two periods
    colours = np.where(loss < 0, palette.GREEN, UNEXPECTED).tolist()
    series: list[Series] = [
        Bars("Loss", period, loss, UNEXPECTED, colours=colours if result.falls else None)
        if len(frame) <= _MOST_BARS
        else Line("Loss", period, loss, UNEXPECTED, width=1)
    ]
    if frame["reserve"].notna().any():
        series.append(Line("Reserve", period, frame["reserve"].to_numpy(), EXPECTED))
    finding = "The history gives no V²."
    if result.v2 is not None:
        mean, falls = result.money(result.losses.mean()), counted(result.falls, "fall") if result.falls else "no falls"
        finding = f"{result.observations:,} losses average {mean}, with V² = {show(result.v2)} and {falls}."
    marks = []
    if result.losses_above_total:
        marks.append(Mark("Total loss", y=result.total, colour=palette.RED))
        finding += " They set only the shape: the reserve U₁ sets the total, and it is too small for them."
    across = Axis("Year" if years or (result.file and result.parameters.yearly) else "Period")
    return Chart(series, across, Axis("Amount", AMOUNT, result.scale), finding, marks=marks)


def resamples(result: LossResult) -> Content:
    v2 = result.resampled_v2
    if result.v2 is None or not v2.size:
        return _NO_VARIATION
    end = max(0.6, result.v2, float(np.quantile(v2, 0.99)))
    # Up to a V² of 4, these widths put the ends of the paper's range on the edges of bins.
    width = next((width for width in (0.025, 0.05, 0.1) if end <= 40 * width), end / 40)
    counts, edges = np.histogram(v2, np.arange(0, end + width, width))
    middle = edges[:-1] + width / 2
    colours = np.where(fits_paper(middle), EXPECTED, palette.GREY).tolist()
    return Chart(
        [Bars("Resamples", middle, counts / v2.size, colours=colours)],
        Axis(_V2),
        Axis("Share of resamples", PERCENT),
        f"{show(result.resamples_outside, PERCENT)} of resamples (grey) are outside the paper's model.",
        marks=[Mark("This history", x=result.v2, colour=UNEXPECTED)],
    )


def by_variation(result: LossResult) -> Chart:
    axis, reserve = reserve_axis(result, "Unexpected loss", log=True)
    chosen, own = result.parameters, result.v2 or 0

    def unexpected(v2: np.ndarray) -> np.ndarray:
        ratio = fit(v2, chosen.eta).unexpected_ratio(chosen.probability)
        return reserve * np.where(np.isinf(ratio), np.nan, ratio)

    inside = HIGHEST_V2 - np.geomspace(HIGHEST_V2 - LOWEST_V2 - 1e-6, 1e-3, 100)
    below, above = np.linspace(min(0.02, own or 1), LOWEST_V2, 30), np.geomspace(HIGHEST_V2, max(0.8, 1.1 * own), 60)
    series: list[Series] = [
        Line("Paper: η fitted", inside, unexpected(inside), EXPECTED),
        Line("Ours: η held, γ fitted", below, unexpected(below), palette.GREY),
        Line("Ours: η held, γ fitted", above, unexpected(above), palette.GREY, legend=False),
    ]
    if own and result.unexpected_ratio:
        series.append(Points("This bank", [own], [reserve * result.unexpected_ratio], UNEXPECTED, size=11))
    near, past = (show(float(amount), axis.unit, axis.scale) for amount in unexpected(np.array([0.499, 0.501])))
    finding = f"The unexpected loss is {near} at V² = 0.499, but {past} at 0.501."
    across = Axis(_V2, log=own > 1)  # a far larger V² would squeeze the paper's range to a sliver
    return Chart(series, across, axis, finding, marks=[_PAPER_RANGE])


def ranges(result: LossResult) -> Content:
    low, high = central_range(result.resampled_v2)
    if low is None:
        return _NO_VARIATION
    rows = [
        ("Squared variation, V²", show(result.v2), f"{show(low)} to {show(high)}", "All resamples"),
        ("Shape of the tail, η", show(result.eta), between(result, "eta") or "–", "Those that the paper's model fits"),
        (
            "Unexpected loss, U₂",
            result.money(result.unexpected),
            between(result, "unexpected") or "–",
            "All resamples",
        ),
    ]
    columns = [Column(label, label, TEXT) for label in ("Figure", "In use", "90% range", "Taken over")]
    note = f"The {result.observations:,} losses were drawn again {RESAMPLES:,} times, with replacement, and refitted."
    if result.parameters.eta is not None:
        note += " The η that you set is used only for resamples outside the paper's model."
    if result.observations < 20:
        note += " With so few losses, the true range is likely to be wider."
    finding = f"Nine resamples in ten have a V² from {show(low)} to {show(high)}."
    return [Table(frame_of(rows, columns), columns, finding), Note(note)]
