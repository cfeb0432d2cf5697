"""What the page shows, in what order."""

from pathlib import Path
from typing import Annotated, Literal

from ...components.content import Action
from ...components.controls import Group, Reseed, Shares, When
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.book_link import OF_THE_BOOK
from ...models.core.parameters import About, Parameters
from ...models.core.units import COUNT
from ...models.stress import MODEL
from ...models.stress.parameters import CRISIS_LEVERS, MAX_DAYS
from ...models.stress.presets import SHOCKS, SVB_RUN
from ...models.stress.result import StressResult
from . import books_panels as books
from . import decisions_panels as decisions
from . import panels, paper_panels
from . import risk_panels as risk
from .controls import DayShown, LiveForm, Player

_OURS = "These are ours, and not in the paper."


class StressOptions(Parameters):
    mode: Annotated[Literal["plan", "live"], About("Mode")] = "plan"
    day: Annotated[int, About("Day", COUNT, 0, MAX_DAYS)] = 0
    """How far a live simulation has got."""
    look_at: Annotated[int | None, About("Day shown", COUNT, 0, MAX_DAYS, none="the latest")] = None
    by: Annotated[Literal["term", "age", "tau"], About("Arrange by", labels=books.ARRANGEMENTS)] = "term"


def _so_far(result: StressResult, options: StressOptions) -> StressResult:
    return result.until(options.day) if options.mode == "live" or result.parameters.surprise else result


def _actions(view: View[StressResult]) -> list[Action]:
    result, live = view.result, view.options.mode == "live"
    if result.parameters.surprise:
        return []
    today = result.run.schedule.settings[result.last_day]
    # In a live simulation, `LiveForm` turns "next" into the coming day.
    when = {"stress_start": "next"} if live else {}
    if view.preset.startswith("svb") and not view.datasets:
        if not result.stressed_days:
            run = {name: value for name, value in SVB_RUN.items() if not (live and name == "days")}
            return [Action("Start the bank run of March 2023", run | when, "lightning-charge-fill", primary=True)]
        label = "Keep the HTM bonds" if today.sell_held else "Let it sell the HTM bonds"
        return [Action(label, {"sell_held": not today.sell_held}, "arrow-left-right")]
    if not live:
        return []
    labels = {"run": "Start a bank run", "inflow_drop": "Cut inflow", "interbank_freeze": "Shut interbank"}
    period = when | {"stress_days": today.stress_days or 90}
    return [Action(label, SHOCKS[shock] | period, "lightning-charge") for shock, label in labels.items()]


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Simulator",
    icon="activity",
    question="On which day does the bank run out of cash in a run, and what would have saved it?",
    source="Selyutin and Rudenko, first model",
    citation="V. Selyutin and M. Rudenko, “Mathematical Model of Banking Firm as Tool for Analysis, Management and"
    " Learning”, ICTERI 2013, CEUR Workshop Proceedings 1000, 401–408, section 2",
    order=20,
    options=StressOptions,
    opens_on="?preset=run&days=90&mode=live&day=38&tab=watch",
    uses_data_unasked=False,
    follows_data=OF_THE_BOOK,
    focus=_so_far,
    toolbar=[Player()],
    form=LiveForm,
    actions=_actions,
    cards=panels.cards,
    groups=[
        Group(
            "Stress", ["stressed_duration", "inflow_drop", "interbank_cut", "stress_start", "stress_days"], open=True
        ),
        Group("More shocks", ["early_withdrawal", "rate_jump", "write_off", "haircut_rise"], note=_OURS),
        Group("Crisis levers", CRISIS_LEVERS, note=f"{_OURS} In Live, a sale or an issue is made the next day."),
        Group(
            "Costs and effects of the levers",
            [
                *("premium_calm", "premium_draw", "sale_impact", "pledge_days", "pledge_fee"),
                *("central_bank_haircut", "central_bank_penalty", "capital_days", "capital_discount"),
            ],
            note="Made up for teaching, and not estimated.",
        ),
        Group(
            "Treasury",
            [
                *("cash_target", "bond_fraction", "share_fraction", "interbank_limit", "sale_haircut"),
                *("forced_sales", "sell_held", When("sell_held", [True], "held_haircut")),
            ],
        ),
        Group(
            "Business", ["loan_demand", "deposit_inflow", "demand_inflow", "demand_duration", "expenses", "dividends"]
        ),
        Group("Terms of new business", [Shares(["loan_terms"]), Shares(["deposit_terms"]), "longest_term"]),
        Group(
            "Interest rates",
            ["loan_rate", "deposit_rate", "demand_rate", "bond_rate", "interbank_rate", "bond_duration"],
        ),
        Group(
            "Share prices and loan losses",
            ["share_return", "share_volatility", "loss_frequency", "loss_mean"],
        ),
        Group(
            "Opening balance sheet",
            [
                *("cash", "bonds", "held_bonds", "shares", "loans", "other_assets"),
                *("term_deposits", "demand_deposits", "interbank", "other_liabilities", "amounts_in"),
            ],
            note="Equity is the balance.",
        ),
        Group("Horizon and random paths", ["days", "paths", "seed", Reseed()]),
        Group("Your own book", ["as_of"], note="Load it on the Book page, and enter any exchange rates there."),
    ],
    tabs=[
        Tab(
            "outcome",
            "Outcome",
            [
                Panel("cash", "Cash", panels.cash, tall=True),
                Panel("equity", "Equity", panels.equity, tall=True),
                Panel("flows", "Cash in and out each day", panels.flows),
                Panel("drivers", "Where the cash went", panels.drivers),
            ],
        ),
        Tab(
            "watch",
            "Cash and books",
            [
                Panel("watch_cash", "Cash", panels.cash, tall=True),
                Panel(
                    "watch_books", "Loans and deposits", books.both_books, tall=True, in_reports=lambda result: False
                ),
            ],
        ),
        Tab(
            "balance",
            "Balance sheet",
            [
                Panel("assets", "Assets", books.assets),
                Panel("funding", "Liabilities and equity", books.funding),
                Panel("sheet", "Opening and closing balance sheet", books.sheet, wide=True),
            ],
        ),
        Tab(
            "ages",
            "Ages and durations",
            [
                Panel("loan_ages", "Loans", books.loan_ages, reads=["look_at", "by"]),
                Panel("deposit_ages", "Term deposits", books.deposit_ages, reads=["look_at", "by"]),
                Panel("inflow_ages", "The day's new business", books.inflow_ages, reads=["look_at", "by"]),
                Panel("durations", "Macaulay durations", books.durations),
            ],
            controls=[DayShown(), "by"],
        ),
        Tab(
            "risk",
            "Reverse stress",
            [
                Panel(
                    "reverse",
                    "The mildest bank run that uses up the cash",
                    risk.reverse,
                    reads=["mode"],
                    slow=True,
                    ours=True,
                ),
                Panel(
                    "severity",
                    "Days survived, by the speed of the bank run",
                    risk.severity,
                    reads=["mode"],
                    slow=True,
                    ours=True,
                ),
                Panel("failures", "Paths that have failed", risk.failures, wide=True, ours=True),
            ],
        ),
        Tab(
            "decisions",
            "Decisions",
            [
                Panel("debrief", "What your decisions did", decisions.debrief, wide=True, slow=True),
                Panel("log", "Decisions in this simulation", decisions.decisions),
                Panel("exercise", "Class exercise", decisions.exercise),
            ],
        ),
        paper_panels.PAPER_TAB,
    ],
)
