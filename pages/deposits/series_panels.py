"""The user's own series: its forecast, its back-test and its season."""

import pandas as pd

from ...components import palette
from ...components.charts import Axis, Band, Bars, Chart, Line
from ...components.content import Action, Content, Note
from ...models.core.results import Metric
from ...models.core.units import AMOUNT
from ...models.deposits.result import DepositResult
from ...models.deposits.series import MIN_PERIODS
from ...models.deposits.story import WIN_BELOW
from ...models.deposits.study import BANDS
from .panels import EXACT, MAX_POINTS, NEW

_ATTRACTED = Axis("Attracted in a period", AMOUNT)
_BACKTEST_SHOWN = 60


def _time(frame: pd.DataFrame) -> tuple[str, Axis]:
    return ("date", Axis("Date")) if "date" in frame else ("step", Axis("Period"))


def _noise(result: DepositResult, name: str) -> Metric:
    error = result.metric(f"{name}_se")
    if error.value is None:
        return result.metric(name, note="no standard error" if result.metric(name).value else "none found")
    return result.metric(name, note=f"standard error {error.text}")


def cards(result: DepositResult) -> list[Metric]:
    coming, ratio = result.table("forecast").iloc[0], result.backtest_ratio
    band = f"95%: {result.money(coming['low_95'])} to {result.money(coming['high_95'])}"
    return [
        Metric("Next period", coming["forecast"], AMOUNT, note=band),
        result.metric("fitted_level", note="where the forecast settles"),
        _noise(result, "fitted_sigma_xi"),
        _noise(result, "fitted_sigma_eta"),
        result.metric(
            "backtest_ratio",
            note="the model wins below 1",
            tone="neutral" if ratio is None else "good" if ratio < WIN_BELOW else "warning",
        ),
    ]


def forecast(result: DepositResult) -> Content:
    if result.forecast is None or result.series is None:
        wanted = Note(
            "Load a file with the deposits that you attracted in each period: a column “value” and, if you have one, "
            f"a column “date”. It needs at least {MIN_PERIODS} periods, and flows, not balances. Set m and b₂ from "
            "your terms; the level and both noises are then fitted."
        )
        return [wanted, Action("Load your series", icon="upload", primary=True, loads="data")]
    coming = result.forecast
    past, last = result.series.iloc[-min(max(6 * len(coming), 60), MAX_POINTS) :], coming.iloc[-1]
    time, axis = _time(coming)
    bands = [
        Band(f"{band}% band", coming[time], coming[f"low_{band}"], EXACT, upper=coming[f"high_{band}"], opacity=opacity)
        for band, opacity in zip(reversed(BANDS), (0.13, 0.25), strict=True)
    ]
    expected, low, high = (result.money(last[name]) for name in ("forecast", "low_95", "high_95"))
    return Chart(
        [
            *bands,
            Line("Your series", past[time], past["value"], NEW, width=1.5),
            Line("Forecast", coming[time], coming["forecast"], EXACT),
        ],
        axis,
        _ATTRACTED,
        f"The forecast ends at {expected}, with a 95% band from {low} to {high}.",
    )


def backtest(result: DepositResult) -> Content:
    if result.backtest is None:
        return Note("With a series loaded, this shows whether the model beats “same as last period” on unseen periods.")
    all_rows = result.backtest
    rows, (time, axis) = all_rows.iloc[-_BACKTEST_SHOWN:], _time(all_rows)
    ours, naive = (
        result.money(((all_rows[name] - all_rows["value"]) ** 2).mean() ** 0.5) for name in ("predicted", "naive")
    )
    return Chart(
        [
            Line("Your series", rows[time], rows["value"], NEW, width=1.5),
            Line("Naive", rows[time], rows["naive"], palette.BASELINE, dash="dot", width=1.25),
            Line("Model", rows[time], rows["predicted"], EXACT),
        ],
        axis if len(rows) == len(all_rows) else Axis(f"{axis.title} (the last {len(rows)} of {len(all_rows):,})"),
        _ATTRACTED,
        f"The model's root mean squared error is {ours}, the naive one {naive}.",
    )


def season(result: DepositResult) -> Content:
    if result.seasonal is None:
        return Note("Real flows often repeat each week or year. To fit that, set the length of the season.")
    period, effect = result.seasonal["period"], result.seasonal["effect"]
    return Chart(
        [Bars("Effect", period, effect, NEW)],
        Axis("Period of the season"),
        Axis("Above the level", AMOUNT),
        f"The peak ({period[effect.idxmax()]}) brings {result.money(effect.max() - effect.min())} more than "
        f"the trough ({period[effect.idxmin()]}).",
    )
