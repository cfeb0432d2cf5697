"""What the page shows, in what order."""

from pathlib import Path

from ...components.content import Action
from ...components.controls import Grid, Group, NumberForEach
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.book_link import OF_THE_BOOK
from ...models.income import MODEL, IncomeResult
from ..treasury.assumptions import BY_LINE
from ..treasury.panels import DEALS, has_deals
from ..treasury.sensitivities import SENSITIVITIES
from ..treasury.settings import book_group, one_currency_until_rates
from . import panels
from . import plan_panels as plan


def _actions(view: View[IncomeResult]) -> list[Action]:
    is_example = view.preset == "retail" and not view.datasets
    return [Action("Try a plan", icon="graph-up-arrow", preset="plan")] if is_example else []


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Income",
    icon="cash-coin",
    question="What will the bank earn, and what if rates move?",
    source="Earnings simulation; Basel Framework, SRP31",
    citation="Basel Committee on Banking Supervision, The Basel Framework, SRP31 and SRP98, on earnings-based measures",
    section="bank",
    order=13,
    focus=one_currency_until_rates,
    follows_data=OF_THE_BOOK,
    is_treasury=True,
    cards=panels.cards,
    actions=_actions,
    groups=[
        Group("Rates", ["shock", "ramp_months", "base_rates"], open=True),
        Group("Customers", ["pass_through", "speed", "prepayment"], open=True),
        Group("The plan", ["growth", "retention", "months", "renew_swaps"]),
        Group("Limits", ["limit_year_1", "limit_year_2"]),
        Group("Core deposits", [NumberForEach("core_share"), NumberForEach("core_life")], note="For transfer pricing."),
        Group("Curve and rules", ["zero_rate", "par_coupons", "calibration", "rules"]),
        book_group(),
    ],
    tabs=[
        Tab(
            "income",
            "NII",
            [
                Panel("by_month", "NII by month", panels.by_month, tall=True),
                Panel("first_year", "Year 1 against its limits", panels.first_year, tall=True),
                Panel("margin", "Yield, cost and margin", panels.margin),
                Panel("second_year", "Year 2 against its limits", panels.second_year),
            ],
        ),
        Tab("scenarios", "Scenarios", [Panel("scenarios", "Every standard scenario", panels.scenarios, wide=True)]),
        Tab(
            "lines",
            "By line",
            [
                Panel("of_shock", "Rate, volume and mix: the shock", panels.of_shock),
                Panel("of_second_year", "Rate, volume and mix: year 2 over year 1", panels.of_second_year),
                Panel("lines", "Interest by line", panels.lines, wide=True),
            ],
        ),
        Tab(
            "plan",
            "Plan",
            [
                Panel("balance_sheet", "Balance sheet", plan.balance_sheet),
                Panel("ratios", "Projected LCR and NSFR", plan.ratios, slow=True),
                Panel("constant", "NII against a constant balance sheet", plan.beside_constant),
                Panel("of_growth", "Rate, volume and mix: growth, in the last year", panels.of_growth),
            ],
        ),
        Tab(
            "transfer",
            "Transfer pricing",
            [
                Panel("margins", "NII by source", plan.margins, slow=True),
                Panel("premium", "Term liquidity premium", controls=[Grid(["liquidity_premium"], row="term")]),
                Panel("transfer_prices", "Transfer prices by line", plan.transfer_prices, wide=True, slow=True),
            ],
        ),
        Tab(
            "assumptions",
            "Assumptions",
            [
                *BY_LINE,
                Panel("notes", "What else is assumed", plan.method_notes),
                Panel("curve", "The curve", controls=["curve_kind", Grid(["curve_points"], row="point")]),
                Panel("sizes", "Non-parallel shock sizes", controls=[Grid(["shock_sizes"], row="currency")], wide=True),
            ],
        ),
        SENSITIVITIES,
        Tab(
            "what_if",
            "What if",
            [Panel("before_after", "Before and after", plan.before_and_after, wide=True, in_reports=has_deals), DEALS],
        ),
    ],
)
