"""What the page shows, in what order."""

from pathlib import Path

from ...components.content import Action
from ...components.controls import Group, Reseed
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.losses import MODEL
from ...models.losses.result import LossResult
from . import evidence_panels as evidence
from . import panels
from .controls import History
from .paper_panels import PAPER_TAB


def _actions(view: View[LossResult]) -> list[Action]:
    result = view.result
    if result.losses_above_total and (result.source.latest_reserve or 0) > (result.expected or 0):
        return [Action("Use the latest reserve", {"portfolio": None}, "arrow-up-right")]
    return []


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Losses",
    icon="graph-down-arrow",
    question="How far can loan losses go beyond the reserve?",
    source="Andriyenko",
    citation="N. N. Andriyenko, “Forecast estimates in bank lending” (in Russian)",
    order=60,
    actions=_actions,
    cards=panels.cards,
    groups=[
        Group("Reserve and tail", ["probability", "portfolio", "reserve_rate", "eta"], open=True),
        Group("History", [History(["reserves"], row="period"), "negatives", "yearly", "amounts_in"], open=True),
        Group("Bootstrap", ["seed", Reseed("New resamples")]),
    ],
    tabs=[
        Tab(
            "loss",
            "Loss",
            [
                Panel("density", "Distribution of the loss", panels.density, tall=True),
                Panel("curves", "Chance that the reserve is enough (figure 2)", panels.curves, tall=True),
                Panel("history", "Reserves and losses", evidence.history),
                Panel("stated", "Unexpected loss, by the stated probability", panels.by_probability),
            ],
        ),
        Tab(
            "risk",
            "Value at risk",
            [
                Panel("tail", "Value at risk and expected shortfall", panels.tail, ours=True),
                Panel("measures", "The paper's measures beside Basel's", panels.measures, ours=True),
            ],
            controls=["confidence"],
        ),
        Tab(
            "range",
            "How sure is it?",
            [
                Panel("resamples", "V² of the bootstrap resamples", evidence.resamples, ours=True),
                Panel("cliff", "Unexpected loss, by V²", evidence.by_variation, ours=True),
                Panel("ranges", "Bootstrap ranges", evidence.ranges, wide=True, ours=True),
            ],
        ),
        PAPER_TAB,
    ],
)
