"""The horizon, the scenario, the plan and the limits."""

from typing import Annotated, Literal

from ..core.parameters import About, Parameters
from ..core.units import MONTHS, PERCENT, RATE, RATE_MOVE, YEARS
from ..rates.parameters import LONGEST_TERM, MarketParameters

LONGEST_PLAN = 60
BaseRates = Literal["held", "forwards", "history"]
BASE_RATES = About(
    "Base curve",
    help="Actual later curves need a curve file with dates after that of the book.",
    labels={"held": "Today's, unchanged", "forwards": "Today's forwards", "history": "Actual later curves"},
)
SHOCK = About("Parallel shock", RATE_MOVE, -0.1, 0.1, symbol="Δ", slider=(-0.04, 0.04), step=0.0005)


class LiquidityPremium(Parameters):
    years: Annotated[float, About("Term", YEARS, 0, LONGEST_TERM)] = 5
    rate: Annotated[float, About("Premium", RATE_MOVE, -0.1, 0.2)] = 0.005


def _limit(year: int) -> About:
    help = "As a share of the base case's NII, for each 100 bp of a scenario."
    return About(f"Maximum fall in NII, year {year}", PERCENT, 0.001, 1, help=help, slider=(0.01, 0.2), step=0.005)


class IncomeParameters(MarketParameters):
    months: Annotated[int, About("Horizon", MONTHS, 12, LONGEST_PLAN)] = 24
    base_rates: Annotated[BaseRates, BASE_RATES] = "held"
    shock: Annotated[float, SHOCK] = 0.02
    ramp_months: Annotated[
        int, About("Ramp", MONTHS, 0, LONGEST_PLAN, slider=(0, 24), help="At 0, the shock is immediate.")
    ] = 0
    growth: Annotated[float, About("Growth of every line", RATE, -0.9, 2, slider=(-0.2, 0.3), step=0.005)] = 0
    retention: Annotated[float, About("NII retained as equity", PERCENT, 0, 1, step=0.01)] = 0
    renew_swaps: Annotated[bool, About("Renew swaps as they mature")] = False
    limit_year_1: Annotated[float, _limit(1)] = 0.05
    limit_year_2: Annotated[float, _limit(2)] = 0.075
    liquidity_premium: Annotated[
        tuple[LiquidityPremium, ...],
        About(
            "Liquidity premium",
            help="Added to transfer rates. It is linear between these terms, and starts from 0 overnight.",
            length=(0, 50),
            expects='a list of objects such as {"years": 5, "rate": 0.005}',
        ),
    ] = ()
