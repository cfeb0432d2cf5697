"""How the capital needed moves with dividends and lending."""

from itertools import groupby

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Band, Chart, Heatmap, Line, Mark, Points, Series
from ...components.content import Action, Block, Column, Content, Note, Table
from ...models.core.units import AMOUNT, NUMBER, PERCENT, TEXT, show
from ...models.ruin.mixes import safest
from ...models.ruin.result import RuinResult
from ...models.ruin.story import capital_taken, money
from .panels import EXACT, IMPOSSIBLE

_LENDING = Axis("Lent, γ₃", PERCENT)
_CERTAIN = "Ruin is certain"
_HOPELESS = Note("Whatever the mix, no amount of capital meets the target for all time.", "bad")


def _percent(share: float) -> str:
    return show(share, PERCENT)


def _spread(mixes: pd.DataFrame) -> str:
    """How much the mix matters. A small range is said in words, since a safest point makes any range look large."""
    least, most = mixes["capital"].min(), mixes["capital"].max()
    if not most:
        return "No mix that can meet the target needs capital."
    if most < 1.5 * least:
        return f"Among the mixes that can meet the target, capital varies by {_percent(most / least - 1)}."
    return f"Capital runs from {money(least)} to {money(most)}."


def _shaded(name: str, marked: pd.DataFrame, colour: str) -> list[Series]:
    """Covers the marked cells of the map, which in each column run from some dividend to the last that is marked."""
    if not marked.any(axis=None):
        return []
    paid, lent = marked.index.to_numpy(), marked.columns.to_numpy()
    half_height, half_width = (paid[1] - paid[0]) / 2, (lent[1] - lent[0]) / 2
    columns = marked.loc[:, marked.any()]
    sides = np.add.outer(columns.columns.to_numpy(), [-half_width, -half_width, half_width, half_width]).ravel()
    low, high = columns.idxmax().to_numpy() - half_height, columns.iloc[::-1].idxmax().to_numpy() + half_height
    # Each column opens and closes with no height, so that nothing is filled between two that do not touch.
    return [
        Band(name, sides, low.repeat(4), colour, upper=np.column_stack([low, high, high, low]).ravel(), opacity=0.3)
    ]


def capital_map(result: RuinResult) -> Content:
    if result.is_impossible:
        return IMPOSSIBLE
    p, mixes = result.parameters, result.by_mix
    best = result.safest_mix
    if best is None:
        return _HOPELESS
    mixes = mixes.assign(certain=list(map(result.is_certain_with, mixes["gamma2"], mixes["gamma3"])))
    cells, certain = (mixes.pivot(index="gamma2", columns="gamma3", values=name) for name in ("capital", "certain"))
    hopeless = mixes[mixes["capital"].isna()]
    # Slides keep crosses but not shading. Beside certain ruin, a target can also be out of any capital's reach.
    crossed = _CERTAIN if hopeless["certain"].all() else "No amount is enough"
    crosses = Points(
        crossed, hopeless["gamma3"], hopeless["gamma2"], palette.RED, symbol="x", size=3, legend=crossed != _CERTAIN
    )
    # Capital explodes next to certain ruin, and would leave one colour for all the rest.
    darkest = min(mixes["capital"].max(), 4 * mixes["capital"].quantile(0.25)) or mixes["capital"].max() or 1.0
    unit = AMOUNT if mixes["capital"].max() < 1000 * darkest else NUMBER
    title = "Capital (capped)" if darkest < mixes["capital"].max() else "Capital needed"
    series: list[Series | Heatmap] = [
        Heatmap(cells.columns, cells.index, cells.to_numpy(), Axis(title, unit, span=(0, darkest))),
        *_shaded(_CERTAIN, certain.eq(True), palette.RED),
        *_shaded("γ₂ + γ₃ over 100%", certain.isna(), palette.GREY),
        crosses,
        Points("Safest", [best["gamma3"]], [best["gamma2"]], palette.GREEN, symbol="star", size=14),
        Points("Yours", [p.gamma3], [p.gamma2], palette.ORANGE, symbol="diamond", size=11),
    ]
    mix = f"lend {_percent(best['gamma3'])} and pay out {_percent(best['gamma2'])}"
    finding = f"Safest: {mix}, which takes {capital_taken(best['capital'])}. {_spread(mixes)}"
    return Chart(series, _LENDING, Axis("Dividends, γ₂", PERCENT), finding)


def _certain_stretches(result: RuinResult) -> list[Mark]:
    paid, marks = result.parameters.gamma2, list[Mark]()
    for is_certain, shares in groupby(result.by_lending["gamma3"], lambda lent: result.is_certain_with(paid, lent)):
        if is_certain:
            stretch = list(shares)
            # A shaded stretch is labelled leftwards from its end, so one that starts on the axis needs a line's label.
            marks.append(Mark(_CERTAIN if stretch[0] else "", x=stretch[0], until=stretch[-1], colour=palette.RED))
            if not stretch[0]:
                marks.append(Mark(_CERTAIN, x=0, colour=palette.RED, low=True))
    return marks


def by_lending(result: RuinResult) -> Content:
    p, dividend = result.parameters, _percent(result.parameters.gamma2)
    if result.is_impossible:
        return Note("No mix needs any capital.", "good")
    mixes = result.by_lending
    best = safest(mixes)
    if best is None:
        return Note(f"With dividends of {dividend}, no amount of capital is enough, however much is lent.", "bad")
    series: list[Series] = [
        Line("Capital needed", mixes["gamma3"], mixes["capital"], EXACT),
        Points("Safest", [best["gamma3"]], [best["capital"]], palette.GREEN, symbol="star", size=14),
    ]
    if result.capital_exact is not None:
        series.append(Points("Yours", [p.gamma3], [result.capital_exact], palette.ORANGE, symbol="diamond", size=11))
    is_steep = bool(0 < 20 * best["capital"] < mixes["capital"].max())
    return Chart(
        series,
        Axis(_LENDING.title, PERCENT, span=(0, 1.02)),
        Axis("Capital needed", AMOUNT, log=is_steep, span=None if is_steep else (0, 1.3 * mixes["capital"].max() or 1)),
        f"With dividends of {dividend}, it is safest to lend {_percent(best['gamma3'])}. {_spread(mixes)}",
        marks=_certain_stretches(result),
    )


def _apply(label: str, mix: "pd.Series[float]") -> Action:
    paid, lent = float(mix["gamma2"]), float(mix["gamma3"])
    return Action(label, {"gamma1": max(0.0, round(1 - paid - lent, 9)), "gamma2": paid, "gamma3": lent}, "star")


def safest_mixes(result: RuinResult) -> Content:
    if result.is_impossible:
        return Note("Every mix is as safe as any other.", "good")
    p, best, at_dividend = result.parameters, result.safest_mix, safest(result.by_lending)
    if best is None:
        return _HOPELESS
    yours = pd.Series({"gamma2": p.gamma2, "gamma3": p.gamma3, "capital": result.capital_exact}, dtype=float)
    rows = {"Yours": yours, "Safest at your dividend": at_dividend, "Safest of all": best}
    frame = pd.DataFrame([{"mix": name, **mix} for name, mix in rows.items() if mix is not None])
    frame["gamma1"] = (1 - frame["gamma2"] - frame["gamma3"]).round(9).abs()
    frame["capital"] = ["no amount is enough" if np.isnan(amount) else money(amount) for amount in frame["capital"]]
    columns = [
        Column("mix", "Mix", TEXT),
        Column("gamma1", "Liquid, γ₁", PERCENT),
        Column("gamma2", "Dividends, γ₂", PERCENT),
        Column("gamma3", "Lent, γ₃", PERCENT),
        Column("capital", f"Capital needed for {_percent(p.target)}"),
    ]
    finding = f"The safest mix of all needs capital of {money(best['capital'])}"
    finding += f", against your {money(result.capital_exact)}." if result.capital_exact else "."
    blocks: list[Block] = [Table(frame, columns, finding)]
    if at_dividend is not None:
        blocks.append(_apply("Apply the safest mix at your dividend", at_dividend))
    return [*blocks, _apply("Apply the safest mix of all", best)]
