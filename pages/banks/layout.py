"""What the page shows, in what order."""

from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from ...components.content import Action
from ...components.controls import Group, When
from ...components.page import Page, Panel, Tab
from ...components.state import ADDS_TO_BANK
from ...components.view import View
from ...models.banks import MODEL, BanksResult
from ...models.banks.figures import TRENDS
from ...models.banks.measures import MEASURES
from . import backtest_panels as tested
from . import bank_list, panels
from .options import Ranking

_TESTED = partial(Panel, slow=True, in_reports=tested.is_tested)


def _actions(view: View[BanksResult]) -> list[Action]:
    result, wanted = view.result, {"data": "Load call reports", "curve": "Load the yields"}
    actions = [Action(label, icon="upload", loads=name) for name, label in wanted.items() if name not in view.datasets]
    if not (result.data and result.quarter.have_books[result.place]):
        return actions[:1]
    query = urlencode({"bank": result.own["rssd"], "as_of": result.quarter.as_of.isoformat()})
    return [*actions, Action("Open its overview", icon="speedometer2", href=f"./?{query}{ADDS_TO_BANK}")]


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Banks",
    icon="bank",
    question="How does a US bank stand among its peers, and were our forecasts right?",
    source="The FFIEC's call reports",
    citation="Federal Financial Institutions Examination Council, Reports of Condition and Income, forms 031, 041 "
    "and 051",
    section="bank",
    order=15,
    options=Ranking,
    cards=panels.cards,
    actions=_actions,
    groups=[
        Group("The bank", ["bank", "peers", When("peers", ["list"], "peer_list"), "rank_by"], open=True),
        Group("The shock", ["shock", "pass_through", "speed", "prepayment"], open=True),
        Group("Quarter and curve", ["as_of", "base_rates", "zero_rate"]),
    ],
    tabs=[
        Tab(
            "peers",
            "Among its peers",
            [
                Panel("ranking", "Where it ranks", panels.ranking, reads=["rank_by"]),
                Panel("under_shock", "Value and income under the shock", panels.under_shock),
                Panel("against_peers", "Every figure against its peers", panels.against_peers, wide=True),
            ],
        ),
        Tab(
            "all",
            "All banks",
            [
                Panel(
                    "list",
                    "Every bank",
                    bank_list.summary,
                    reads=["rank_by", "find"],
                    controls=["find"],
                    component=bank_list.grid,
                    wide=True,
                    in_reports=lambda result: False,
                )
            ],
        ),
        Tab(
            "trends",
            "Trends",
            [
                Panel(
                    name,
                    MEASURES[name].label,
                    partial(panels.trend, name=name),
                    in_reports=lambda result: result.trends is not None,
                )
                for name in TRENDS
            ],
        ),
        Tab(
            "backtest",
            "Back-test",
            [
                _TESTED("errors", "Error in NII: our forecast and the naive one", tested.errors),
                _TESTED("outcomes", "Forecast against outcome", tested.outcomes),
                _TESTED("misses", "Where the misses come from", tested.misses),
                _TESTED("valuation", "Securities, against their fair values a year later", tested.valuation),
                _TESTED("every_year", "Errors by year", tested.every_year, wide=True),
            ],
        ),
    ],
)
