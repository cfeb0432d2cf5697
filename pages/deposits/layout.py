"""What the page shows, in what order."""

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
    citation="A. V. Voronin and I. V. Voloshyn, “Stochastic Discrete Dynamic Model of the Bank's Liquidity”, 2017",
    order=40,
    actions=_actions,
    cards=lambda result: series.cards(result) if result.study else panels.cards(result),
    data_tab="series",
    groups=[
        Group("Terms", ["m", ShareThatStays("b1"), ShareThatStays("b2"), "g0"], open=True),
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
                Panel("tracking", "Tracking the need through noise", panels.tracking, tall=True),
                Panel("terms", "Terms of old and new deposits", panels.terms, wide=True),
            ],
        ),
        Tab(
            "gains",
            "Kalman gain",
            [
                Panel("gains", "Gain of the paper's filter", filters.gains, tall=True),
                Panel("riccati", "The same bank at m = 0, in closed form", filters.closed_form, tall=True),
                Panel("constants", "The paper's table", filters.constants, wide=True),
            ],
        ),
        Tab(
            "errors",
            "Errors",
            [
                Panel("misses", "Error of each prediction", filters.misses),
                Panel("orders", "Steady error at each order", filters.orders),
                Panel("errors", "Mean squared error, one step ahead", filters.errors, wide=True),
            ],
        ),
        Tab(
            "noise",
            "Noise and jumps",
            [
                Panel("shocks", "Noise in the need", panels.shocks, tall=True),
                Panel("innovations", "Surprises of the exact filter", panels.innovations, tall=True),
            ],
        ),
        Tab(
            "series",
            "Your series",
            [
                Panel("forecast", "Forecast", series.forecast, wide=True),
                Panel("backtest", "Back-test on the second half", series.backtest),
                Panel("season", "Seasonal pattern", series.season),
            ],
        ),
    ],
)
