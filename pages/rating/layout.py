"""What the page shows, in what order."""

from pathlib import Path
from typing import Annotated

from ...components.content import Action
from ...components.controls import Grid, Group, Reseed, When
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.core.parameters import About, Parameters
from ...models.core.units import COUNT, TEXT
from ...models.rating import MODEL
from ...models.rating.inference import FIRES
from ...models.rating.kromonov import ITEMS, RATIOS
from ...models.rating.parameters import STANDARD_INPUTS, InputName
from ...models.rating.result import RatingResult
from ...models.rating.tuning import ROUNDS
from . import banks_panels as banks
from . import model_panels as model
from . import panels
from .controls import AddedInput, Inputs, SheetForm, SheetItem, Tuning
from .paper_panels import PAPER_TAB
from .rule_editor import RuleEditor

_NAMES = {
    name: f"{name}: {entry['label']}" if name in RATIOS else f"{name}: added" for name, entry in STANDARD_INPUTS.items()
}


class RatingOptions(Parameters):
    shown: Annotated[InputName, About("Input shown", labels=_NAMES)] = "k1"
    across: Annotated[InputName, About("Across", labels=_NAMES)] = "k1"
    up: Annotated[InputName, About("Up", labels=_NAMES)] = "k2"
    find: Annotated[str, About("Find a bank", TEXT)] = ""
    round: Annotated[int | None, About("Round of tuning", COUNT, 0, ROUNDS, none="the last")] = None
    """Set by the control `Tuning`, which asks for one round after another."""


def _focus(result: RatingResult, options: RatingOptions) -> RatingResult:
    if options.round is None or result.parameters.rules != "tuned":
        return result
    return RatingResult(result.parameters, result.data, options.round)


def _actions(view: View[RatingResult]) -> list[Action]:
    rules = view.result.parameters.rules
    if view.result.strongest_rule < FIRES and rules != "complete":
        return [Action("Use the complete rules", {"rules": "complete"}, "grid-3x3", primary=True)]
    return [Action("Tune the rules", {"rules": "tuned"}, "sliders")] if rules == "paper" else []


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Rating",
    icon="speedometer2",
    question="How stable does a bank look from six ratios, and what would lift its rating most?",
    source="Kromonov's index and a fuzzy model of it",
    citation="“A fuzzy mathematical model for assessing the financial stability of commercial banks” (in"
    " Ukrainian), Vinnytsia Institute of Economics, in Mathematical and Computer Modelling, Series: Physical and"
    " Mathematical Sciences, issue 8",
    order=70,
    options=RatingOptions,
    focus=_focus,
    toolbar=[Tuning()],
    form=SheetForm,
    actions=_actions,
    cards=panels.cards,
    opens_on="?preset=possible",
    data_tab="banks",
    groups=[
        Group("Ratios", [*RATIOS, AddedInput("k7"), AddedInput("k8")], open=True),
        Group(
            "Rules",
            ["rules", When("rules", ["generated"], "rule_count"), When("rules", ["tuned"], "tune_to")],
            open=True,
        ),
        Group(
            "Or type a balance sheet",
            [*map(SheetItem, ITEMS)],
            note="All seven items, in any one unit, set the six ratios.",
        ),
        Group("Random banks", ["samples", "seed", Reseed("New random banks")]),
    ],
    tabs=[
        Tab(
            "rating",
            "Rating",
            [
                Panel("output", "The output set and its centroid", panels.output),
                Panel("lift", "What would lift the rating", panels.lift, ours=True),
                Panel("fired", "The rules that fire", panels.fired, wide=True),
                Panel("index", "Kromonov's index, ratio by ratio", panels.index, wide=True),
            ],
        ),
        Tab(
            "inference",
            "Step by step",
            [
                Panel("terms", "1. Each input belongs to three terms", panels.terms, reads=["shown"]),
                Panel("memberships", "2. The bank's memberships", panels.memberships),
                Panel("strengths", "3. A rule is as strong as its weakest condition", panels.strengths),
                Panel("cuts", "4. Each output term is cut at its strongest rule", panels.cuts),
            ],
            controls=["shown"],
        ),
        Tab(
            "surface",
            "Surface",
            [
                Panel(
                    "surface",
                    "The rating over two inputs",
                    panels.surface,
                    reads=["across", "up"],
                    tall=True,
                    ours=True,
                ),
                Panel("profiles", "The rating along each input", panels.profiles, tall=True, ours=True),
            ],
            controls=["across", "up"],
        ),
        Tab(
            "accuracy",
            "Accuracy and tuning",
            [
                Panel("fifty", "Figure 1's check, with the rules in use", model.fifty),
                Panel("scatter", "Fuzzy rating against the index", model.scatter, ours=True),
                Panel("progress", "Tuning, round by round", model.progress, ours=True),
                Panel("bases", "The rule bases compared", model.bases, slow=True, ours=True),
            ],
        ),
        Tab(
            "editor",
            "Edit the model",
            [
                Panel("rule_editor", "Rules and their weights", model.adopt, controls=[RuleEditor()], wide=True),
                Panel("input_editor", "Inputs", controls=[Inputs(["inputs"], row="input")], wide=True),
                Panel("output_editor", "Output", controls=[Grid(["output_terms"], row="term")]),
                Panel("output_terms", "The output terms in use", model.output_terms),
            ],
        ),
        Tab(
            "banks",
            "Your banks",
            [
                Panel("peers", "The clipped index among peers", banks.spread, ours=True),
                Panel("peer_ratings", "Fuzzy rating against the clipped index", banks.agreement, slow=True, ours=True),
                Panel(
                    "ranking",
                    "Ranking",
                    banks.ranking,
                    reads=["find"],
                    controls=["find"],
                    wide=True,
                    slow=True,
                    ours=True,
                ),
                Panel("flagged", "Flagged banks", banks.flagged, wide=True),
            ],
        ),
        PAPER_TAB,
    ],
)
