"""What the page shows, in what order."""

from functools import partial
from pathlib import Path

from ...components.content import Action
from ...components.controls import Group
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.book_link import OF_THE_BOOK
from ...models.overview import MODEL
from ...models.overview.measures import KINDS
from ...models.overview.parameters import AMBER_MARGIN
from ...models.overview.result import OverviewResult
from ..treasury.panels import DEALS
from ..treasury.sensitivities import SENSITIVITIES
from ..treasury.settings import book_group, one_currency_until_rates
from . import history_panels as history
from . import panels, remedy_panels
from .controls import AllThatIsSet, Comments
from .pack import alco_pack

_LIMITS = ["lcr_limit", "nsfr_limit", "survival_limit", "rate_loss_limit", "income_fall_limit", "equity_limit"]
_AMBER = [f"{kind.parameter}_amber" for kind in KINDS.values()]
_Past = partial(Panel, in_reports=history.has_past)


def _actions(view: View[OverviewResult]) -> list[Action]:
    result = view.result
    if result.data:
        is_kept = result.parameters.bank or any(own.as_of == result.parameters.as_of for own in result.reported)
        return [Action("Add this month end", icon="calendar-plus", tool=("workspace", "add"))] * (not is_kept)
    return [Action("See Silicon Valley Bank", icon="bank", preset="svb")] * (view.preset != "svb")


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Overview",
    icon="speedometer2",
    question="Is the bank within its limits?",
    source="Basel's standards for liquidity and interest rate risk",
    citation="Basel Committee on Banking Supervision, The Basel Framework: LCR30 and LCR40 for the LCR, NSF30 for the "
    "NSFR, and SRP31 and SRP98 for ΔEVE and NII. Under EU rules, Commission Delegated Regulations (EU) 2015/61 and "
    "2024/856",
    section="home",
    order=0,
    focus=one_currency_until_rates,
    follows_data=(*OF_THE_BOOK, "earlier_as_of"),
    actions=_actions,
    cards=lambda result: [measure.card for measure in result.measures],
    is_treasury=True,
    packs={"alco": alco_pack},
    groups=[
        Group("Your limits", [*_LIMITS, "limit_year_1", "limit_year_2"], open=True),
        Group("Amber levels", _AMBER, note=f"Unless you set one, it lies {AMBER_MARGIN:.0%} inside its limit."),
        Group("Assumptions", ["scenario", "pass_through", "prepayment", "rules", "funding_spread", AllThatIsSet()]),
        book_group(),
        Group("An earlier book", ["earlier_as_of"]),
    ],
    tabs=[
        Tab(
            "summary",
            "Summary",
            [
                Panel("limits", "Against the limits", panels.limits),
                Panel("position", "Cash under stress", panels.position),
                Panel("papers", "Explore the five papers", component=panels.paper_cards, wide=True),
            ],
        ),
        Tab(
            "trends",
            "Trends",
            [
                Panel("scorecard", "Every limit and its amber level", panels.scorecard, wide=True),
                _Past("limit_use", "Use of each limit", history.limit_use),
                *(
                    _Past(f"trend_{name}", kind.label, partial(history.trend, name=name))
                    for name, kind in KINDS.items()
                ),
            ],
        ),
        Tab(
            "changes",
            "What changed",
            [
                _Past("changes", "What moved each figure", history.movements, wide=True, slow=True),
                _Past("forecast", "Last time's forecast of NII, against this book", history.forecast),
                _Past("balances", "Balances", history.balances),
                Panel("log", "The workspace's log", history.log, wide=True),
            ],
        ),
        Tab(
            "remedies",
            "Remedies",
            [
                Panel("remedies", "What would cure each breach", remedy_panels.remedies, wide=True, slow=True),
                Panel("afterwards", "Every limit afterwards", remedy_panels.afterwards, wide=True, slow=True),
            ],
        ),
        SENSITIVITIES,
        Tab(
            "what_if",
            "What if",
            [
                Panel("what_if", "Before and after the deals", panels.what_if, wide=True),
                DEALS,
            ],
        ),
        Tab("comments", "Comments", [Panel("comments", "For the committee", controls=[Comments()], wide=True)]),
    ],
)
