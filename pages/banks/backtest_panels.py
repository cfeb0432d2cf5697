"""Forecast against outcome, beside the naive forecast."""

from collections.abc import Callable
from datetime import date
from functools import wraps

import numpy as np

from ...components import palette
from ...components.charts import Axis, Bars, Chart, Line, Points
from ...components.content import Action, Column, Content, Note, Table
from ...models.banks import BanksResult
from ...models.banks.backtest import KINDS, Backtest
from ...models.banks.figures import BASIS_POINTS
from ...models.banks.measures import SHARE
from ...models.core.units import AMOUNT, COUNT, TEXT, Unit, show
from ...models.core.wording import counted, listed

_MOST_POINTS = 700
_POINTS, _RATIO = Unit("number", "bp", 0), Unit("number", decimals=2)


def is_tested(result: BanksResult) -> bool:
    return result.shown_test is not None


def _period(start: str) -> str:
    day = date.fromisoformat(start)
    return f"{day.year + 1}" if day.month == 12 else f"{day:%b}\N{NO-BREAK SPACE}{day.year + 1}"


def _when_tested(draw: Callable[[BanksResult, Backtest], Content]) -> Callable[[BanksResult], Content]:
    @wraps(draw)
    def panel(result: BanksResult) -> Content:
        if result.shown_test is None:
            return Note("This needs two files a year apart.")
        if result.shown_test.banks.empty:
            return Note("No bank in these files fits the back-test's sample. See “How it works”.")
        return draw(result, result.shown_test)

    return panel


def errors(result: BanksResult) -> Content:
    if result.backtest is None:
        return [
            Note(
                "Load December's call reports of two years running, and the Treasury's daily par yields. Each bank's "
                "NII is then forecast from the first, and compared with what it reported in the second. Add "
                "September's, to start from the last quarter's yields."
            ),
            Action("Load call reports", icon="upload", primary=True, loads="data"),
            Action("Load the yields", icon="upload", loads="curve"),
        ]
    rows = result.backtest
    periods = rows["as_of"].map(_period).tolist()
    worse = [own for own, ratio in zip(periods, rows["ratio"], strict=True) if ratio > 1]
    ratios = " to ".join(dict.fromkeys(show(own, _RATIO) for own in (rows["ratio"].min(), rows["ratio"].max())))
    finding = f"Our median error is {ratios} times the naive one."
    return Chart(
        [
            Bars("Our forecast", periods, rows["backtest_error"]),
            Bars("Naive: four times the last quarter", periods, rows["naive_error"], palette.BASELINE),
        ],
        Axis("The twelve months to the end of"),
        Axis("Median error in NII over assets", _POINTS),
        finding + f" The naive forecast is better for {listed(worse)}." * bool(worse),
    )


@_when_tested
def outcomes(result: BanksResult, test: Backtest) -> Content:
    moves = test.banks.sub(test.banks["naive"], axis=0)
    reach = float(np.quantile(moves["outcome"].abs(), 0.98)) or 1.0
    shown = moves[(moves.abs() <= reach).all(axis=1)]
    shown = shown.iloc[:: len(shown) // _MOST_POINTS + 1]
    return Chart(
        [
            Points("Banks", shown["forecast"], shown["outcome"], size=4),
            Line("A perfect forecast", [-reach, reach], [-reach, reach], palette.BASELINE, dash="dash"),
        ],
        Axis("Forecast change in margin", _POINTS),
        Axis("Reported change", _POINTS),
        f"{_period(test.start.as_of.isoformat())}: the naive forecast was nearer for "
        f"{show(test.figures['naive_wins'], SHARE)} of {counted(len(moves), 'bank')}; {len(shown):,} are drawn.",
    )


@_when_tested
def misses(result: BanksResult, test: Backtest) -> Content:
    rows = test.misses.assign(kind=test.misses["kind"].map(KINDS))
    largest = rows.loc[rows["error"].fillna(0).idxmax()]
    return Chart(
        [
            Bars("Median error", rows["kind"].tolist(), rows["error"]),
            Bars("Bias: above 0, it flattered NII", rows["kind"].tolist(), rows["bias"], palette.ORANGE),
        ],
        Axis(""),
        Axis("Miss in NII over assets", _POINTS),
        f"{_period(test.start.as_of.isoformat())}: {str(largest['kind']).lower()} missed by the most, "
        f"{show(largest['error'], BASIS_POINTS)}. A shift between lines shows in both.",
        horizontal=True,
    )


@_when_tested
def valuation(result: BanksResult, test: Backtest) -> Content:
    if result.valuation is None:
        return Note("This needs a curve file that covers the year.")
    rows = result.valuation.assign(as_of=result.valuation["as_of"].map(_period))
    columns = [
        Column("as_of", "Year", TEXT),
        Column("forecast", "Forecast loss", AMOUNT),
        Column("outcome", "Reported", AMOUNT),
    ]
    columns += [Column("error", "Median error", SHARE), Column("naive_error", "Error of assuming no change", SHARE)]
    worse = int((rows["error"] > rows["naive_error"]).sum())
    finding = (
        "The rise in unrealised losses, with errors as a share of a bank's securities. To assume no change would have "
        f"been nearer in {worse} of {counted(len(rows), 'year')}."
    )
    return Table(rows, columns, finding, scale=result.scale)


@_when_tested
def every_year(result: BanksResult, test: Backtest) -> Content:
    assert result.backtest is not None
    columns = [
        Column("as_of", "Year", TEXT),
        Column("banks", "Banks", COUNT),
        Column("backtest_error", "Our error", BASIS_POINTS),
        Column("naive_error", "Naive", BASIS_POINTS),
        Column("ratio", "Ratio", _RATIO),
        Column("bias", "Bias", BASIS_POINTS),
        Column("worst_tenth", "A tenth missed by over", BASIS_POINTS),
        Column("naive_wins", "Naive was nearer", SHARE),
    ]
    finding = "The defaults were chosen on 2019 to 2022, so only other years are a fair test."
    return Table(result.backtest.assign(as_of=result.backtest["as_of"].map(_period)), columns, finding)
