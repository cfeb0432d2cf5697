"""What the page shows, in what order."""

from copy import copy
from pathlib import Path
from typing import Annotated, Any

from ...components.controls import Grid, Group, NumberForEach
from ...components.page import Page, Panel, Tab
from ...models.book_link import OF_THE_BOOK
from ...models.core.parameters import About, Parameters
from ...models.core.wording import listed
from ...models.rates import MODEL, RatesResult
from ...models.rates.parameters import Sizes
from ...models.rates.shocks import LARGEST_SIZES, MissingSizes
from ..treasury.assumptions import BY_LINE
from ..treasury.panels import DEALS, has_deals
from ..treasury.sensitivities import SENSITIVITIES
from ..treasury.settings import book_group, one_currency_until_rates
from . import deals_panels as deals
from . import market_panels as market
from . import panels


class RatesOptions(Parameters):
    curve_of: Annotated[str | None, About("Currency of the curve shown", none="the largest")] = None


def _until_all_is_given(result: RatesResult, options: Any) -> RatesResult:
    """A currency that Basel does not list opens on the largest sizes that it does, and the page asks for its own."""
    result = one_currency_until_rates(result, options)
    try:
        result.shocks  # noqa: B018
    except MissingSizes as error:
        parallel, short, long = LARGEST_SIZES
        largest = [Sizes(currency=code, parallel=parallel, short=short, long=long) for code in error.currencies]
        provisional = copy(result)  # nothing that rests on the sizes has been computed
        sizes = (*result.parameters.shock_sizes, *largest)
        provisional.parameters = result.parameters.model_copy(update={"shock_sizes": sizes})
        provisional.notices = [
            *result.notices,
            f"Basel gives no shock sizes for {listed(error.currencies)}. Enter them under “Curve and shocks”. "
            "Until then, the largest of its 2024 sizes are used: 400 bp parallel, 500 short and 300 long.",
        ]
        return provisional
    return result


PAGE = Page(
    model=MODEL,
    folder=Path(__file__).parent,
    label="Rates",
    icon="percent",
    question="How do economic value and NII change when interest rates move?",
    source="Basel Framework, SRP31",
    citation="Basel Committee on Banking Supervision, The Basel Framework, SRP31, Interest rate risk in the "
    "banking book; under EU rules, Commission Delegated Regulation (EU) 2024/856",
    section="bank",
    order=12,
    options=RatesOptions,
    focus=_until_all_is_given,
    follows_data=OF_THE_BOOK,
    is_treasury=True,
    cards=panels.cards,
    groups=[
        Group("Your own shock", ["custom_parallel", "custom_short", "custom_long"], open=True),
        Group(
            "Demand deposits",
            [NumberForEach("core_share"), NumberForEach("core_life"), "pass_through", "speed"],
            open=True,
        ),
        Group("Early repayment", ["prepayment", "redemption"], note="Each standard shock scales these by 0.8 or 1.2."),
        Group("Outlier test", ["rules", "tier1", "calibration", "floor", "slotting"]),
        Group(
            "Curve", ["zero_rate", "par_coupons", "volatility"], note="Edit its points on the tab “Curve and shocks”."
        ),
        book_group(),
    ],
    tabs=[
        Tab(
            "value",
            "Economic value",
            [
                Panel("losses", "Fall in economic value (ΔEVE) under each shock", panels.losses),
                Panel("sources", "Where the worst ΔEVE comes from", panels.sources),
                Panel("shock_table", "The shocks in figures", panels.shock_table),
                Panel("unrealised", "Unrealised loss against equity", panels.unrealised),
            ],
        ),
        Tab(
            "income",
            "Income",
            [
                Panel("income", "Change in twelve months' net interest income (ΔNII)", panels.income, tall=True),
                Panel("income_table", "ΔNII in figures", panels.income_table),
            ],
        ),
        Tab(
            "gap",
            "Repricing gap",
            [
                Panel("gap", "Principal by repricing date", panels.gap, wide=True, tall=True),
                Panel("gap_table", "The gap in figures", panels.gap_table, wide=True),
            ],
        ),
        Tab(
            "durations",
            "Durations",
            [
                Panel("basis_point", "Basis point value (DV01)", panels.basis_point, tall=True),
                Panel("durations", "Values and durations", panels.durations),
                Panel("key_rates", "Key rate DV01", panels.key_rates, wide=True),
            ],
        ),
        Tab(
            "curve",
            "Curve and shocks",
            [
                Panel(
                    "curves",
                    "Zero rates before and after each shock",
                    market.curves,
                    reads=["curve_of"],
                    wide=True,
                    tall=True,
                ),
                Panel(
                    "points", "The curve", market.origins, controls=["curve_kind", Grid(["curve_points"], row="point")]
                ),
                Panel("sizes", "Sizes of the shocks", market.sizes, controls=[Grid(["shock_sizes"], row="currency")]),
            ],
        ),
        SENSITIVITIES,
        Tab(
            "what_if",
            "What if",
            [
                Panel("before_after", "Before and after", deals.before_and_after, in_reports=has_deals),
                Panel("dealt_losses", "ΔEVE, before and after", deals.dealt_losses, tall=True, in_reports=has_deals),
                DEALS,
            ],
        ),
        Tab(
            "assumptions",
            "Assumptions",
            [Panel("assumptions", "What is assumed", market.assumptions, wide=True), *BY_LINE],
        ),
    ],
)
