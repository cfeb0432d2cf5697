"""What the page shows, in what order."""

from pathlib import Path
from typing import Any

from dash.development.base_component import Component

from ...components.content import Action
from ...components.controls import Choice, Form, Group, Reseed, frame
from ...components.controls.inputs import select
from ...components.elements import input_id
from ...components.page import Page, Panel, Tab
from ...components.state import from_link
from ...models.behaviour import MODEL
from . import panels


class LineShown(Choice):
    def depends(self, form: Form) -> tuple[list[tuple[str, str]], str]:
        result = form.view.result
        return [(study.series.line, study.series.title) for study in result.studies], result.study.series.line

    def draw(self, form: Form, **framing: Any) -> Component:
        return frame(form, self, [select(input_id(self.key), *self.depends(form))], label_for=input_id(self.key))

    def edit(self, form: Form, part: str, value: Any) -> None:
        form.set({self.name: from_link(value)})


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Behaviour",
    icon="people",
    question="How much of a move in rates do depositors get, how fast, and how long do they stay?",
    source="Partial adjustment, by least squares",
    citation="M. Nerlove, Distributed Lags and Demand Analysis, 1958; Basel Committee on Banking Supervision, The "
    "Basel Framework, SRP31",
    section="bank",
    order=14,
    cards=panels.cards,
    actions=lambda view: [Action("Load your history", icon="upload", loads="data")] * (not view.datasets),
    groups=[
        Group("The history", [LineShown("line"), "last_months", "depositors"], open=True),
        Group("The made-up bank", ["noise", Reseed()], open=True),
    ],
    tabs=[
        Tab(
            "beta",
            "Beta and speed",
            [
                Panel("rates", "The rate paid, against the market", panels.rates),
                Panel("held_out", "Out-of-sample test on the last third", panels.held_out),
                Panel("as_assumptions", "Use the estimates as assumptions", panels.as_assumptions, wide=True),
            ],
        ),
        Tab(
            "core",
            "Core share",
            [
                Panel("balances", "Balances", panels.balances, tall=True),
                Panel("staying", "Share that stays, with 99% confidence", panels.staying, tall=True),
            ],
        ),
        Tab("lines", "All lines", [Panel("estimates", "Estimates and their ranges", panels.estimates, wide=True)]),
    ],
)
