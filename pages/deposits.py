"""The deposit attraction programme, its two filters, and the user's own series."""

from ..components.content import Action
from ..components.controls import Group, Reseed, When, Widget
from ..components.page import Page, Panel, Tab, View
from ..models.deposits import MODEL
from ..models.deposits.result import DepositResult
from .panels import deposits as panels
from .panels import deposits_filters as filters
from .panels import deposits_series as series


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
    label="Deposits",
    icon="piggy-bank",
    question="Depositors have changed their terms. How much must the bank attract, and how well can it track that?",
    source="Voronin and Voloshyn",
    order=40,
    actions=_actions,
    cards=lambda result: series.cards(result) if result.study else panels.cards(result),
    data_tab="series",
    groups=[
        Group("Terms", ["m", Widget("mean-term", ["b1"]), Widget("mean-term", ["b2"]), "g0"], open=True),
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
