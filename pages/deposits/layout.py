"""What the page shows, in what order."""

from functools import partial
from pathlib import Path

from ...components.content import Action
from ...components.controls import Group, Reseed, When
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.deposits import MODEL
from ...models.deposits.result import DepositResult
from . import filters_panels as filters
from . import panels
from . import series_panels as series
from .controls import ShareThatStays
from .paper_panels import PAPER_TAB

_Ours = partial(Panel, ours=True)


def _actions(view: View[DepositResult]) -> list[Action]:
    """Offers the season that the dates suggest, if the series is long enough for it."""
    study = view.result.study
    season = study.history.calendar.season if study and study.history.calendar else None
    if study is None or study.season or not season or not study.history.holds(season):
        return []
    cycle = "weekly" if study.history.by_weekday(season) else "yearly"
    return [Action(f"Add a {cycle} pattern", {"season": season}, "calendar-week")]


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Deposits",
    icon="piggy-bank",
    question="Depositors have changed their terms. How much must the bank attract, and how well can it track that?",
    source="Voronin and Voloshyn",
    citation="A. V. Voronin and I. V. Voloshyn, “Stochastic Discrete Dynamic Model of the Bank's Liquidity”, "
    "Upravlyayushchie Sistemy i Mashiny 3, 2017",
    order=40,
    actions=_actions,
    cards=lambda result: series.cards(result) if result.study else panels.cards(result),
    opens_on="?tab=gains",
    data_tab="series",
    groups=[
        Group(
            "Terms",
            ["m", ShareThatStays("b1"), ShareThatStays("b2"), "g0"],
            open=True,
            note="A deposit is repaid after m + 1 stages. Each period a share b keeps its stage; the rest moves on.",
        ),
        Group(
            "Noise",
            [
                *("sigma_xi", "sigma_eta", Reseed(), "noise"),
                When("noise", ["coloured"], "rho"),
                When("noise", ["shot"], "shot_rate"),
                When("noise", ["shot"], "shot_size"),
            ],
            open=True,
        ),
        Group("The paper's filter", ["sigma_w"]),
        Group("Simulation", ["steps", "seed"]),
        Group("Your series", ["season", "horizon"], note="The fit also takes m and b₂ from the terms."),
    ],
    tabs=[
        Tab(
            "programme",
            "Programme",
            [
                Panel("programme", "What the simulated bank must attract", panels.programme, tall=True),
                _Ours("tracking", "Tracking a simulated need", panels.tracking, tall=True),
                Panel("terms", "Terms of old and new deposits", panels.terms, wide=True),
            ],
        ),
        Tab(
            "gains",
            "Kalman gain",
            [
                Panel("gains", "Gain of the paper's filter", filters.gains, tall=True),
                Panel("riccati", "The paper's figure at your values, with m = 0", filters.closed_form, tall=True),
                Panel("constants", "Inputs and constants of the filter", filters.constants, wide=True),
            ],
        ),
        PAPER_TAB,
        Tab(
            "errors",
            "Errors",
            [
                _Ours("misses", "Error of each prediction", filters.misses),
                _Ours("orders", "Steady error at each m", filters.orders),
                _Ours("errors", "Mean squared error, one step ahead", filters.errors, wide=True),
            ],
        ),
        Tab(
            "noise",
            "Noise and jumps",
            [
                _Ours("shocks", "Noise in the need", panels.shocks, tall=True),
                _Ours("innovations", "Innovations of the exact filter", panels.innovations, tall=True),
            ],
        ),
        Tab(
            "series",
            "Your series",
            [
                _Ours("forecast", "Forecast", series.forecast, wide=True),
                _Ours("backtest", "Back-test on the second half", series.backtest),
                _Ours("season", "Seasonal pattern", series.season),
            ],
        ),
    ],
)
