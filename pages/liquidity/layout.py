"""What the page shows, in what order."""

from pathlib import Path
from typing import Annotated, Literal

from ...components.content import Action
from ...components.controls import Grid, Group
from ...components.page import Page, Panel, Tab
from ...components.view import View
from ...models.book.parameters import SVB_BOOK
from ...models.book_link import OF_THE_BOOK
from ...models.core.parameters import About, Parameters
from ...models.liquidity import MODEL, LiquidityResult
from ..treasury.panels import DEALS, has_deals
from ..treasury.sensitivities import SENSITIVITIES
from ..treasury.settings import book_group, one_currency_until_rates
from . import decisions_panels as decisions
from . import panels as survival
from . import ratios_panels as ratios
from . import reverse_panels as reverse


class LiquidityOptions(Parameters):
    compare: Annotated[
        Literal["supervisory", "runs"],
        About("Compare with", labels={"supervisory": "Supervisory scenarios", "runs": "Real runs"}),
    ] = "supervisory"
    second_shock: Annotated[
        Literal["haircut", "lines", "renewal"],
        About("Second shock", labels={"haircut": "Haircuts", "lines": "Lines drawn", "renewal": "Funding not renewed"}),
    ] = "haircut"


def _actions(view: View[LiquidityResult]) -> list[Action]:
    if view.datasets:
        return []
    if view.preset == "svb":
        selling = view.result.parameters.sell_held
        label = "Keep the HTM bonds" if selling else "Let it sell the HTM bonds"
        return [Action(label, {"sell_held": not selling}, "arrow-left-right")]
    if view.result.is_svb:
        made_up = MODEL.resolve().model_dump(mode="json", include=set(SVB_BOOK))
        return [Action("Back to the made-up bank", made_up, "bank")]
    return [Action("Try it on SVB's book", SVB_BOOK, "bank")]


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Liquidity",
    icon="droplet-half",
    question="How long does the bank last in a run, and does it meet the LCR and the NSFR?",
    source="Basel's liquidity standards",
    citation="Basel Committee on Banking Supervision, The Basel Framework, LCR30, LCR40 and NSF30; under EU rules,"
    " Commission Delegated Regulation (EU) 2015/61",
    section="bank",
    order=11,
    options=LiquidityOptions,
    focus=one_currency_until_rates,
    follows_data=OF_THE_BOOK,
    is_treasury=True,
    preset_as="scenario",
    actions=_actions,
    cards=survival.cards,
    groups=[
        Group("The bank run", ["runoff", "stress_days", "sell_held", "term_deposits_break"], open=True),
        Group("Horizon and target", ["days", "target_days", "run_goes_on"]),
        Group("Term funding", ["not_renewed", "repos_not_renewed", "renewals_fall_due"]),
        Group("Loans and lines", ["not_relent", "credit_drawn", "liquidity_drawn", "guarantees_drawn", "draw_days"]),
        Group("Selling securities", ["haircut", "sale_days", "sold"]),
        Group(
            "LCR factors",
            [
                *("rules", "lcr_haircuts", "lcr_funding", "lcr_credit_lines", "lcr_liquidity_lines"),
                *("lcr_loans", "lcr_other", "lcr_special", "lcr_eu", "lcr_caps"),
            ],
            note="These are the standard's factors. They move the LCR, and not the scenario.",
        ),
        Group("NSFR factors", ["asf_short", "asf_medium", "asf_other", "rsf_factors", "rsf_special"]),
        book_group(),
    ],
    tabs=[
        Tab(
            "survival",
            "Survival",
            [
                Panel("position", "Cash position", survival.position),
                Panel("drivers", "Cash flows by driver", survival.drivers),
                Panel("depositors", "Demand deposits withdrawn", survival.depositors),
                Panel("securities", "Cash from securities", survival.securities),
            ],
        ),
        Tab(
            "scenarios",
            "Other scenarios",
            [
                Panel("paths", "Cash position by scenario", survival.paths, reads=["compare"], tall=True),
                Panel("league", "Days survived", survival.ranking),
                Panel("apply", "Apply a scenario to this book", survival.apply, wide=True),
            ],
            controls=["compare"],
        ),
        Tab(
            "lcr",
            "LCR",
            [
                Panel("cover", "HQLA against 30 days of stress", ratios.cover),
                Panel("lcr_sum", "From the totals to the ratio", ratios.lcr_sum),
                Panel("hqla_lines", "High-quality liquid assets (HQLA)", ratios.hqla_lines, wide=True),
                Panel("unwinding", "Repos unwound before the caps", ratios.unwinding, wide=True),
                Panel("outflow_lines", "Outflows", ratios.outflow_lines, wide=True),
                Panel("inflow_lines", "Inflows", ratios.inflow_lines, wide=True),
                Panel("currencies", "The LCR by currency, and encumbrance", ratios.currencies, wide=True),
            ],
        ),
        Tab(
            "nsfr",
            "NSFR",
            [
                Panel("available", "Available stable funding (ASF)", ratios.available),
                Panel("required", "Required stable funding (RSF)", ratios.required),
                Panel("asf_lines", "ASF, line by line", ratios.asf_lines, wide=True),
                Panel("rsf_lines", "RSF, line by line", ratios.rsf_lines, wide=True),
            ],
        ),
        Tab(
            "actions",
            "Actions",
            [
                Panel("managed", "Cash position, action by action", decisions.managed),
                Panel("menu", "Days that each action would add", decisions.menu),
                Panel("plan", "Your plan", decisions.plan, controls=[Grid(["actions"], row="action")], wide=True),
            ],
        ),
        Tab(
            "reverse",
            "Reverse stress",
            [
                Panel("breaking", "The run that just breaks the bank", reverse.breaking),
                Panel("map", "Days survived under two shocks", reverse.heat_map, reads=["second_shock"]),
                Panel("breaking_runoff", "That run, by depositor", reverse.breaking_runoff, wide=True),
            ],
            controls=["second_shock"],
        ),
        SENSITIVITIES,
        Tab(
            "what_if",
            "What if",
            [
                Panel("before_after", "Before and after", decisions.before_after, in_reports=has_deals),
                Panel("dealt", "Cash position before and after", decisions.dealt, in_reports=has_deals),
                DEALS,
            ],
        ),
        Tab("assumptions", "Assumptions", [Panel("assumed", "What is assumed", survival.assumed, wide=True)]),
    ],
)
