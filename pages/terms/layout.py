"""What the page shows, in what order."""

from pathlib import Path
from typing import Annotated, Literal

from ...components.content import Action
from ...components.controls import Grid, Group, Reseed, When
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.book_link import OF_THE_BOOK
from ...models.core.parameters import About, Parameters
from ...models.core.units import COUNT
from ...models.terms import MODEL
from ...models.terms.parameters import CLASS_LISTS, MAX_MONTHS
from ...models.terms.result import TermsResult
from . import panels as best
from . import time_panels as time
from .paper_panels import PAPER_TAB


class TermsOptions(Parameters):
    side: Annotated[
        Literal["loans", "deposits"], About("Book", labels={"loans": "Loans", "deposits": "Term deposits"})
    ] = "loans"
    look_at: Annotated[int, About("Month shown", COUNT, 0, MAX_MONTHS, slider=(0, 120), step=1)] = 18


def _actions(view: View[TermsResult]) -> list[Action]:
    if view.result.parameters.mix != "today":
        return [Action("Back to today's mix", {"mix": "today"}, "arrow-counterclockwise")]
    return [Action("Run the best mix", {"mix": "best"}, "play-fill", primary=True)] if view.result.best else []


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Terms",
    icon="bar-chart-steps",
    question="Which mix of loan and deposit terms grows equity fastest within the bank's limits?",
    source="Selyutin and Rudenko, second model",
    citation="V. Selyutin and M. Rudenko, “Mathematical Model of Banking Firm as Tool for Analysis, Management and"
    " Learning”, ICTERI 2013, CEUR Workshop Proceedings 1000, 401–408, section 3",
    opens_on="?preset=lending_boom&tab=wave",
    order=30,
    options=TermsOptions,
    uses_data_unasked=False,
    follows_data=OF_THE_BOOK,
    actions=_actions,
    cards=best.cards,
    groups=[
        Group("Limits", ["min_cash", "min_equity", "max_gap", "max_duration_gap"], open=True),
        Group("Rates and terms", ["rate_shift", "rate_tilt", "loan_tilt", "deposit_tilt"], open=True),
        Group("Step change", ["loan_step", "deposit_step", "change_month"], open=True),
        Group("Demand and supply", ["growth_room", "min_kept"], note="Set each class's own on the tab Term classes."),
        Group("Defaults and late payment", ["default_rate", "loss_given_default", "late_share", "late_months"]),
        Group("Repayment of loans", ["repayment", "grace_months"]),
        Group("Maturing deposits", ["rollover", "to_demand", "interest_at_maturity"]),
        Group("Demand deposits", ["demand_inflow", "demand_duration", "demand_rate"]),
        Group("Securities", ["securities", "security_return", "security_volatility", "security_purchases"]),
        Group(
            "Equity and costs",
            ["equity", "expenses", "dividends", "other_assets", "other_liabilities", "amounts_in"],
            note="Cash is the balance.",
        ),
        Group("Simulation", ["mix", "months", "seed", Reseed()]),
        Group("Your own book", ["as_of"], note="Load it on the Book page, and enter any exchange rates there."),
    ],
    tabs=[
        Tab(
            "best",
            "Best mix",
            [
                Panel("loan_mix", "Loans by term", best.loan_mix, ours=True),
                Panel("deposit_mix", "Term deposits by term", best.deposit_mix, ours=True),
                Panel("binding", "Limits that bind, and what easing each is worth", best.binding, ours=True),
                Panel("outcome", "Equity, run forward", time.equity),
                Panel("frontier", "Profit against liquidity", best.frontier, slow=True, ours=True),
                Panel("liquidity", "Cash, run forward", time.cash),
            ],
        ),
        Tab(
            "classes",
            "Term classes",
            [
                Panel("loan_classes", "Loans", controls=[Grid(CLASS_LISTS["loan"], "One row a class", "loan class")]),
                Panel(
                    "deposit_classes",
                    "Term deposits and borrowing",
                    controls=[Grid(CLASS_LISTS["deposit"], "One row a class", "deposit class")],
                ),
                Panel("rates", "Rates by term", best.rates),
                Panel("optimum", "Today's classes and the best", best.optimum, ours=True),
            ],
        ),
        Tab(
            "time",
            "Over time",
            [
                Panel("cash", "Cash", time.cash),
                Panel("equity", "Equity", time.equity),
                Panel("assets", "Assets", time.assets),
                Panel("funding", "Liabilities and equity", time.funding),
            ],
        ),
        Tab(
            "wave",
            "The wave",
            [
                Panel("wave", "Time against age", time.wave, reads=["side", "look_at"], component=time.wave_buttons),
                Panel("profile", "Age profile", time.profile, reads=["side", "look_at"]),
                Panel("ages", "Mean age", time.ages, wide=True),
            ],
            controls=[
                "side",
                When("side", ["loans"], "loan_step"),
                When("side", ["deposits"], "deposit_step"),
                "look_at",
            ],
        ),
        Tab(
            "gap",
            "Gap and limits",
            [
                Panel("gap", "Cumulative maturity gap", best.gap, wide=True, ours=True),
                Panel("limits", "Every limit", best.limits, wide=True, ours=True),
            ],
        ),
        Tab(
            "sensitivity",
            "Sensitivity",
            [
                Panel("rate_point", "+100 bp on a class's rate", best.rate_point),
                Panel("mix_point", "1% of a book moved into a class", best.mix_point),
                Panel("term_month", "One month more on a class's term", best.term_month, wide=True),
            ],
        ),
        PAPER_TAB,
    ],
)
