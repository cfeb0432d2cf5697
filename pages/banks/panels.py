"""One bank among its peers, now and over time."""

import numpy as np
import pandas as pd

from ...components import palette
from ...components.charts import Axis, Band, Bars, Chart, Line, Mark, Points
from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...models.banks import BanksResult
from ...models.banks.measures import MEASURES
from ...models.book.call_reports.filing import in_title_case
from ...models.core.errors import shorten
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, TEXT, show
from ...models.core.wording import counted
from ...models.income.scenarios import in_basis_points
from ...models.rates.figures import OUTLIER_SHARE

_NAMED_BARS, _MOST_POINTS = 12, 400


def _name(result: BanksResult) -> str:
    return shorten(in_title_case(str(result.own["name"])), 32)


def _are_usual(values: "pd.Series[float]") -> "pd.Series[bool]":
    """One bank with next to no capital or income would squeeze all others into a corner."""
    low, high = values.quantile([0.1, 0.9])
    return values.between(low - 2 * (high - low), high + 2 * (high - low))


def _placing(result: BanksResult, measure: str) -> str:
    row = result.peers.set_index("measure").loc[measure]
    if np.isnan(row["median"]):
        return "No peer has this figure"
    return f"Peers' median: {show(float(row['median']), MEASURES[measure].unit)}"


def cards(result: BanksResult) -> list[Metric]:
    def card(name: str) -> Metric:
        value, measure = float(result.own[name]), MEASURES[name]
        return Metric(
            measure.label,
            None if np.isnan(value) else value,
            measure.unit,
            missing="Not known",
            note=_placing(result, name),
        )

    note = counted(result.banks_, "bank")
    return [
        *map(card, ("unrealised_loss_share", "marked_equity_share", "eve_loss_share", "nii_change_share")),
        Metric("Unrealised loss of all", result.metric("unrealised_loss").value, AMOUNT, result.scale, note=note),
    ]


def ranking(result: BanksResult, rank_by: str) -> Content:
    measure, row = MEASURES[rank_by], result.peers.set_index("measure").loc[rank_by]
    group = result.banks.iloc[[result.place, *result.peer_places]].dropna(subset=rank_by)
    if np.isnan(row["value"]):
        return Note(f"The file does not give what this figure needs for {_name(result)}.")
    finding = f"{_name(result)} ranks {row['rank']:,.0f} of {row['of']:,.0f}, where 1 is the best placed."
    axis = Axis(measure.axis_title, measure.unit)
    if len(group) <= _NAMED_BARS:
        group = group.sort_values(rank_by, ascending=measure.high_is_bad)
        names = group["name"].map(lambda name: shorten(in_title_case(name), 26))
        names += np.where(names.duplicated(keep=False), " " + group["rssd"].astype(str), "")
        colours = [palette.STRESS if place == result.place else palette.BLUE for place in group.index]
        bars = Bars(measure.label, names.tolist(), group[rank_by], colours=colours, legend=False)
        return Chart([bars], Axis(""), axis, finding, horizontal=True)
    own, others = float(row["value"]), group[rank_by]
    counts, edges = np.histogram(others[_are_usual(others) | (others == own)], 20 if len(group) < 500 else 50)
    bars = Bars("Banks", (edges[:-1] + edges[1:]) / 2, counts, legend=False)
    mark = Mark("This bank", x=own, colour=palette.STRESS)
    finding += f" {len(group) - counts.sum():,} lie too far out to draw." * bool(counts.sum() < len(group))
    return Chart([bars], axis, Axis("Banks"), finding, marks=[mark])


def under_shock(result: BanksResult) -> Content:
    names = ["eve_loss_share", "nii_change_share"]
    peers, own = result.banks.iloc[result.peer_places].dropna(subset=names), result.banks.iloc[[result.place]]
    losing, shock = int((peers["eve_loss_share"] > OUTLIER_SHARE).sum()), in_basis_points(result.parameters.shock)
    finding = f"At {shock}, {losing:,} of {counted(len(peers), 'peer')} lose over 15% of Tier 1."
    usual = peers[_are_usual(peers[names[0]]) & _are_usual(peers[names[1]])] if len(peers) > _NAMED_BARS else peers
    drawn = usual.iloc[:: len(usual) // _MOST_POINTS + 1]
    finding += f" {len(drawn)} are drawn." * (len(drawn) < len(peers))

    def points(name: str, rows: pd.DataFrame, colour: str, size: float) -> Points:
        return Points(
            name, rows[names[0]], rows[names[1]], colour, size=size, labels=[*map(in_title_case, rows["name"])]
        )

    x, y = (Axis(MEASURES[name].axis_title, MEASURES[name].unit, zero=True) for name in names)
    return Chart(
        [points("Peers", drawn, palette.BLUE, 7), points(_name(result), own, palette.STRESS, 13)],
        x,
        y,
        finding,
    )


def against_peers(result: BanksResult) -> list[Block]:
    def place(rank: float, among: int) -> str:
        return "–" if np.isnan(rank) else f"{rank:,.0f} of {among:,}"

    rows = [
        (
            MEASURES[name].label,
            *(show(value, MEASURES[name].unit) for value in values),
            place(rank, among),
            place(rank_in_all, among_all),
        )
        for name, *values, rank, among, rank_in_all, among_all in result.peers.to_numpy().tolist()
    ]
    labels = ("This bank", "Lower quartile", "Median", "Upper quartile", "Rank", "Rank in all")
    columns = [Column("measure", "Figure", TEXT), *(Column(label, label) for label in labels)]
    return [Table(frame_of(rows, columns), columns, f"{result.bank}. Rank 1 is the best placed.")]


def trend(result: BanksResult, name: str) -> Content:
    if result.trends is None:
        more = Action("Load call reports", icon="upload", loads="data")
        return [Note("Load several quarters, to see this bank and its peers over time."), more]
    rows, measure = result.trends[result.trends["measure"] == name], MEASURES[name]
    known = rows.dropna(subset="value")
    first, last = (show(float(value), measure.unit) for value in known["value"].iloc[[0, -1]]) if len(known) else "––"
    mixed = name in ("nim", "deposit_cost") and not rows["last_quarter"].all()
    return Chart(
        [
            Band("Middle half of peers", rows["as_of"], rows["lower_quartile"], upper=rows["upper_quartile"]),
            Line("Peers' median", rows["as_of"], rows["median"], dash="dash"),
            Line(_name(result), rows["as_of"], rows["value"], palette.STRESS, width=2.5),
        ],
        Axis(""),
        Axis(measure.axis_title, measure.unit),
        f"From {first} to {last}." + " With no file for the quarter before, it is the year to date's." * mixed,
    )
