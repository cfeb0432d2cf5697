"""How the capital needed moves with dividends and lending."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Chart, Heatmap, Line, Points, Series
from ...components.content import Action, Block, Column, Content, Note, Table
from ...models.core.units import AMOUNT, NUMBER, PERCENT, TEXT, show
from ...models.ruin.mixes import safest
from ...models.ruin.result import RuinResult
from ...models.ruin.story import capital_taken, money
from .panels import EXACT, IMPOSSIBLE

_LENDING = Axis("Lent, γ₃", PERCENT)
_HOPELESS = Note("Whatever the mix, no amount of capital meets the target for all time.", "bad")


def _percent(share: float) -> str:
    return show(share, PERCENT)


def capital_map(result: RuinResult) -> Content:
    if result.is_impossible:
        return IMPOSSIBLE
    p, mixes = result.parameters, result.by_mix
    best = result.safest_mix
    if best is None:
        return _HOPELESS
    cells, hopeless = mixes.pivot(index="gamma2", columns="gamma3", values="capital"), mixes[mixes["capital"].isna()]
    # Capital explodes next to certain ruin, and would leave one colour for all the rest.
    darkest = min(mixes["capital"].max(), 4 * mixes["capital"].quantile(0.25)) or mixes["capital"].max() or 1.0
    unit = AMOUNT if mixes["capital"].max() < 1000 * darkest else NUMBER
    title = "Capital (capped)" if darkest < mixes["capital"].max() else "Capital needed"
    series: list[Series | Heatmap] = [
        Heatmap(cells.columns, cells.index, cells.to_numpy(), Axis(title, unit, span=(best["capital"], darkest))),
        Points("No capital is enough", hopeless["gamma3"], hopeless["gamma2"], palette.GREY, symbol="x", size=4),
        Points("Safest", [best["gamma3"]], [best["gamma2"]], palette.GREEN, symbol="star", size=14),
        Points("Yours", [p.gamma3], [p.gamma2], palette.ORANGE, symbol="diamond", size=11),
    ]
    mix = f"lend {_percent(best['gamma3'])} and pay out {_percent(best['gamma2'])}"
    finding = f"Safest: {mix}, which takes {capital_taken(best['capital'])}."
    return Chart(series, _LENDING, Axis("Dividends, γ₂", PERCENT), finding)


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
        Axis("Capital needed", AMOUNT, log=is_steep),
        f"With dividends of {dividend}, it is safest to lend {_percent(best['gamma3'])}.",
    )


def _take(label: str, mix: "pd.Series[float]") -> Action:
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
    finding = f"The safest mix of all needs capital of {money(best['capital'])}."
    blocks: list[Block] = [Table(frame, columns, finding)]
    if at_dividend is not None:
        blocks.append(_take("Take the safest at your dividend", at_dividend))
    return [*blocks, _take("Take the safest of all", best)]
