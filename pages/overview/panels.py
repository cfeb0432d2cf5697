"""The overview's panels: the limits, the cash under stress, what-if deals, and the way to the papers."""

import dash
from dash import dcc, html
from dash.development.base_component import Component

from ...components import palette
from ...components.charts import Axis, Chart, Line, Mark
from ...components.content import Action, Column, Content, Note, Table, frame_of
from ...components.elements import icon
from ...components.state import ADDS_TO_BANK, State, format_query
from ...components.web.stores import model_pages
from ...models.core.units import AMOUNT, DAYS, TEXT, show
from ...models.core.wording import counted
from ...models.overview.measures import STATUSES, Measure, worded_change
from ...models.overview.parameters import SCENARIOS
from ...models.overview.result import OverviewResult

_TABS = {"lcr": "lcr", "nsfr": "nsfr", "equity_share": "balance", "income_fall_share": "income"}
_LINKS = {
    "survival_days": "Survival",
    "worst_loss_share": "ΔEVE",
    "equity_share": "Book",
    "income_fall_share": "ΔNII",
    "income_limit_use": "NII",
}


def _address(result: OverviewResult, measure: Measure) -> str:
    """The page that explains a figure, opened on the same bank. That bank's assumptions hold there already."""
    chosen, model = result.parameters, measure.kind.model
    preset = "svb" if result.is_svb and (model != "liquidity" or chosen.scenario == "svb") else None
    values = {"example": chosen.example} if not result.data and chosen.example != (preset or "retail") else {}
    values |= chosen.model_dump(mode="json", include={"bank", "as_of"}) if chosen.bank else {}
    state = State(preset=preset, values=values, data=bool(result.data))
    return model + format_query(state, _TABS.get(measure.name)) + ADDS_TO_BANK


def limits(result: OverviewResult) -> list[Note]:
    """Breaches come first."""
    order = ["red", "amber", None, "green"]
    return [
        Note(each.sentence, each.tone, link=(_LINKS.get(each.name, each.kind.label), _address(result, each)))
        for each in sorted(result.measures, key=lambda own: order.index(own.status))
    ]


def scorecard(result: OverviewResult) -> Table:
    then = result.last_time
    earlier = [own.text for own in then.measures] if then else [""] * len(result.measures)
    rows = [
        (own.kind.label, own.text, before, show(own.amber, own.kind.unit), own.limit_text, STATUSES[own.status])
        for own, before in zip(result.measures, earlier, strict=True)
    ]
    columns = [
        Column("measure", "Figure", TEXT),
        Column("now", "Now"),
        Column("then", f"{then.as_of.day} {then.as_of:%b %Y}" if then else ""),
    ]
    columns += [Column("amber", "Amber"), Column("limit", "Limit"), Column("status", "Status")]
    breached = [place for place, own in enumerate(result.measures) if own.within is False]
    tones = {(place, "status"): own.tone for place, own in enumerate(result.measures)}
    return Table(
        frame_of(rows, columns), [own for own in columns if own.label], result.headline, strong=breached, tones=tones
    )


def position(result: OverviewResult) -> Chart:
    chosen, run = result.parameters, result.liquidity.run
    series = [Line("Cash position", run.day, run.position, palette.STRESS, width=2.5)]
    if result.has_deals:
        before = result.before_deals.liquidity.run
        series.append(Line("Before the deals", before.day, before.position, palette.BASELINE, dash="dash"))
    limit, at_edge = show(chosen.survival_limit, DAYS), chosen.survival_limit > 0.7 * run.day[-1]
    finding = (
        f"Cash is lowest on day {run.lowest_day:,}, at {result.money(run.lowest)}. "
        f"Scenario: {SCENARIOS[chosen.scenario]}."
    )
    if run.failure_day is not None:
        finding = f"Cash runs out on day {run.failure_day:,}. {finding.replace('Cash is', 'It is', 1)}"
    return Chart(
        series,
        Axis("Day"),
        Axis("Cash position", AMOUNT, result.scale, zero=True),
        finding + f" The dotted line is the limit of {limit}." * bool(at_edge),
        marks=[Mark("" if at_edge else f"Limit: {limit}", x=chosen.survival_limit)],
    )


def _before_and_after(before: OverviewResult, after: OverviewResult) -> Table:
    def change(old: Measure, new: Measure) -> str:
        text = worded_change(new.name, None if old.value is None or new.value is None else new.value - old.value)
        return text + " or more" * (text[0] in "+−" and (old.or_more or new.or_more))

    pairs = list(zip(before.measures, after.measures, strict=True))
    rows = [
        (new.kind.label, old.text, new.text, change(old, new), new.limit_text, STATUSES[new.status])
        for old, new in pairs
    ]
    crossed = [
        f"{new.kind.label} is {'back within' if new.within else 'now past'} its limit."
        for old, new in pairs
        if None not in (old.within, new.within) and old.within != new.within
    ]
    columns = [Column(label, label, TEXT) for label in ("Figure", "Before", "After", "Change", "Limit", "Status")]
    breached = [position for position, (_, new) in enumerate(pairs) if new.within is False]
    unchanged = f"No verdict changes: {counted(len(breached), 'limit') if breached else 'no limit'} breached."
    return Table(frame_of(rows, columns), columns, " ".join(crossed) or unchanged, strong=breached)


def what_if(result: OverviewResult) -> Content:
    if result.has_deals:
        return _before_and_after(result.before_deals, result)
    amount = float(f"{max(result.book.assets, 0) / 20:.1g}")
    example = {"deals": [{"product": "borrowing", "amount": amount, "months": 24}]}
    invitation = Note("Add a position or a sale below, and see every ratio before and after.")
    issue = Action(f"Issue {result.money(amount)} of two-year debt", example, "plus-lg")
    return [invitation, issue] if amount else invitation


def paper_cards() -> Component:
    cards = [
        dcc.Link(
            [icon(page.icon), html.H3(page.model.title), html.P(page.question), html.Small(page.source)],
            href=dash.get_relative_path(page.path),
            className="page-card",
        )
        for page in model_pages().values()
        if page.section == "papers"
    ]
    return html.Div(cards, className="page-cards")
