"""What the page shows, in what order."""

from pathlib import Path

from ...components.controls import Grid, Group, Reseed
from ...components.page import Page, Panel, Tab
from ...models.losses import MODEL
from . import evidence_panels as evidence
from . import panels

PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Losses",
    icon="graph-down-arrow",
    question="How far can loan losses go beyond the reserve?",
    source="Andriyenko",
    citation="N. N. Andriyenko, “Forecast estimates in bank lending”",
    order=60,
    cards=panels.cards,
    groups=[
        Group("Reserve and tail", ["probability", "portfolio", "reserve_rate", "eta"], open=True),
        Group("History", [Grid(["reserves"], row="period"), "negatives", "yearly", "amounts_in"], open=True),
        Group("Bootstrap", ["seed", Reseed("New resamples")]),
    ],
    tabs=[
        Tab(
            "loss",
            "Loss",
            [
                Panel("density", "Distribution of the loss", panels.density, tall=True),
                Panel("curves", "Chance that the reserve is enough", panels.curves, tall=True),
                Panel("history", "Reserves and losses", evidence.history),
                Panel("stated", "Unexpected loss, by the stated probability", panels.by_probability),
            ],
        ),
        Tab(
            "risk",
            "Value at risk",
            [
                Panel("tail", "The tail, by confidence", panels.tail),
                Panel("measures", "One distribution, two vocabularies", panels.measures),
            ],
            controls=["confidence"],
        ),
        Tab(
            "range",
            "How sure is it?",
            [
                Panel("resamples", "V² when the losses are drawn again", evidence.resamples),
                Panel("cliff", "Unexpected loss, by V²", evidence.by_variation),
                Panel("ranges", "Bootstrap ranges", evidence.ranges, wide=True),
            ],
        ),
        Tab(
            "paper",
            "The paper's tables",
            [
                Panel("table_3", "Table 3: unexpected and total loss", evidence.table_3, wide=True),
                Panel("table_2", "Table 2: the probability P, by λ and η", evidence.table_2, wide=True),
            ],
        ),
    ],
)
