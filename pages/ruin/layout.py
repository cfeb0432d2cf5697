"""What the page shows, in what order."""

from functools import partial
from pathlib import Path

from ...components.controls import Grid, Group, Reseed, Shares, When
from ...components.page import Page, Panel, Tab
from ...models.ruin import MODEL
from . import history_panels as history
from . import mix_panels as mix
from . import panels
from .paper_panels import PAPER_TAB

_Ours = partial(Panel, ours=True)


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Ruin",
    icon="life-preserver",
    question="How much starting capital keeps the probability of ruin acceptably low?",
    source="Gonchar",
    citation="N. S. Gonchar, “Mathematical Model of Banking Operation”, Cybernetics and Systems Analysis 51(3), 2015",
    order=50,
    cards=panels.cards,
    data_tab="history",
    groups=[
        Group(
            "Capital",
            [Shares(["gamma1", "gamma2", "gamma3"], "Use of capital"), "capital", "target", "horizon"],
            open=True,
        ),
        Group(
            "Inflow and payouts",
            [
                *("inflow", "inflow_max", "payouts"),
                When("payouts", ["uniform", "beta"], "payout_max"),
                When("payouts", ["beta"], "payout_shape"),
                When("payouts", ["heavy"], "slack"),
            ],
            open=True,
        ),
        Group(
            "Lending and further assets",
            [
                Grid(["returns", "probabilities"], "Outcomes of lending", "outcome"),
                Grid(["assets"], "Further assets", "asset"),
            ],
        ),
        Group("Simulation", ["seed", Reseed("New paths")]),
    ],
    tabs=[
        Tab(
            "probability",
            "Probability of ruin",
            [
                Panel("curve", "Ruin against starting capital", panels.curve, tall=True),
                Panel("needed", "Capital needed for each target", panels.needed, tall=True),
                _Ours("paths", "Paths of capital", panels.paths, slow=True),
                _Ours("check", "Monte Carlo check", panels.check, slow=True),
            ],
        ),
        Tab(
            "bounds",
            "The paper's bounds",
            [
                Panel("bounded", "Bounded payouts, for all time", panels.bounded),
                Panel("finite", "Bounded payouts, within the horizon", panels.finite),
                Panel("unbounded", "Unbounded payouts, for all time", panels.unbounded),
                Panel("investment", "Is investment favourable?", panels.investment),
            ],
        ),
        PAPER_TAB,
        Tab(
            "mix",
            "Dividends and lending",
            [
                _Ours("map", "Capital needed for each mix", mix.capital_map, tall=True, slow=True),
                _Ours("lending", "Capital needed at your dividend", mix.by_lending, tall=True, slow=True),
                _Ours("safest", "The safest mixes", mix.safest_mixes, wide=True, slow=True),
            ],
        ),
        Tab(
            "history",
            "Your history",
            [
                _Ours("verdict", "Is your bank at least as safe as the model?", history.verdict, wide=True),
                _Ours("history_returns", "Returns on capital", partial(history.distribution, field="return")),
                _Ours("history_inflows", "Inflows", partial(history.distribution, field="inflow")),
                _Ours("history_payouts", "Payouts", partial(history.distribution, field="payout")),
                _Ours("history_curve", "Ruin if the history repeats", history.curve),
            ],
        ),
    ],
)
