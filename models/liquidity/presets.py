"""Supervisors' scenarios and real runs. All but `svb` set only the scenario, and so apply to any book."""

from functools import cache
from typing import Any

from ..book.parameters import SVB_BOOK
from ..book.vocabulary import COUNTERPARTIES, LEVELS
from ..core.model import Preset
from ..core.wording import counted
from .factors import by_counterparty
from .parameters import LiquidityScenario

SOURCE_NOTE = "The ECB's figures and those of the real runs come from one secondary source."
_BUSINESS_DAYS, _HALF_YEAR, _QUARTER = 125, 182, 91


def _everyone(share: float) -> dict[str, float]:
    return dict.fromkeys(COUNTERPARTIES, share)


def _every_level(value: float) -> dict[str, float]:
    return dict.fromkeys(LEVELS, value)


_NO_DRAWING = {"credit_drawn": _everyone(0), "liquidity_drawn": _everyone(0)}
_SOLD_AT_ONCE = {"sold": _every_level(1), "haircut": _every_level(0), "sale_days": _every_level(1)}
_SALE_TERMS = tuple(_SOLD_AT_ONCE)


def _ecb(name: str, daily: tuple[float, ...], term: tuple[float, ...], credit: float, liquidity: float) -> Preset:
    """Percentages for stable retail, other retail, operational and corporate depositors."""

    def with_financials(row: tuple[float, ...]) -> dict[str, float]:
        return by_counterparty(row[0], row[1], row[2], row[3], row[3], 100, 100)

    values = {
        "runoff": {who: 1 - (1 - rate) ** _BUSINESS_DAYS for who, rate in with_financials(daily).items()},
        "stress_days": _HALF_YEAR,
        "days": _HALF_YEAR,
        "not_renewed": with_financials(term),
        "not_relent": by_counterparty(0, 0, 0, 0, 100, 100, 100),
        "credit_drawn": _everyone(credit),
        "liquidity_drawn": _everyone(liquidity),
        "draw_days": _QUARTER,
    }
    about = (
        f"The {name} shock of the ECB's 2019 liquidity stress test, over six months, from one secondary source. "
        "The terms of sales and repos are our assumptions."
    )
    return Preset(f"ECB 2019, {name}", about, values, assumed=(*_SALE_TERMS, "repos_not_renewed"))


def _run_values(share: float, days: int) -> dict[str, Any]:
    leaving = {"runoff": _everyone(share), "not_renewed": _everyone(share), "stress_days": days}
    return leaving | _NO_DRAWING | {"days": 30 if days < 30 else _HALF_YEAR}


def _run(bank: str, share: float, days: int, remark: str = "") -> Preset:
    pace = f"{share:.0%} in {counted(days, 'day')}"
    about = (
        f"{bank} lost {pace.replace('%', '% of its deposits')}{remark} (Basel Committee, report on the 2023 banking "
        "turmoil, through one secondary source). Here all deposits leave alike, term ones too; the rest is assumed."
    )
    assumed = ("not_renewed", "repos_not_renewed", "not_relent", *_NO_DRAWING, *_SALE_TERMS)
    values = _run_values(share, days) | {"term_deposits_break": True}
    return Preset(f"{bank}: {pace}", about, values, assumed=assumed)


def _no_run(share_repaid: float) -> dict[str, Any]:
    repaid = dict.fromkeys(("not_renewed", "not_relent"), _everyone(share_repaid))
    return (
        {"runoff": _everyone(0), "repos_not_renewed": _every_level(share_repaid), "guarantees_drawn": 0}
        | repaid
        | _NO_DRAWING
    )


SUPERVISORY = {
    "lcr": Preset(
        "The LCR's run-offs",
        "Basel's 30-day run-offs, played out day by day. Maturing funding keeps leaving at the same shares "
        "afterwards. The days that sales take are our assumptions.",
    ),
    "ecb_adverse": _ecb("adverse", (0.103258, 0.373218, 0.514464, 0.688541), (18, 39, 37, 52), 0.12, 0.6),
    "ecb_extreme": _ecb("extreme", (0.161494, 0.440873, 0.750509, 1.065229), (27, 48, 50, 76), 0.15, 0.75),
}
RUNS = {
    "northern_rock": _run("Northern Rock", 0.2, 4),
    "washington_mutual": _run("Washington Mutual", 0.1, 10),
    "svb_run": _run("Silicon Valley Bank", 0.85, 2, ", counting what was expected"),
    "signature": _run("Signature", 0.2, 1),
    "first_republic": _run("First Republic", 0.57, 90),
    "credit_suisse": _run("Credit Suisse", 0.21, 90),
}
PRESETS = {
    **SUPERVISORY,
    **RUNS,
    "normal": Preset(
        "No stress",
        "No deposit leaves, funding is renewed and half of loan repayments is lent again. Securities count as usual.",
        _no_run(0) | {"not_relent": _everyone(0.5)},
    ),
    "empty": Preset(
        "Contractual flows only",
        "There is no run. Every payment is made and received in full, and securities are sold on day 1 at "
        "market value.",
        _no_run(1) | _SOLD_AT_ONCE,
    ),
    "svb": Preset(
        "Silicon Valley Bank's own book and run",
        "Its call report for the end of 2022, losing 42 bn dollars on day 1 as on 9 March 2023, and going on at that "
        "rate for a week. An illustration, not a forecast: the tab “Assumptions” lists what is ours.",
        # 86.5% over a week is the daily rate at which 42,000 of 168,685 leaves on the first day.
        SVB_BOOK | _run_values(0.865, 7) | _SOLD_AT_ONCE | {"days": 14, "target_days": 7},
        assumed=("runoff", "stress_days", "not_renewed", "repos_not_renewed", "not_relent", *_NO_DRAWING, *_SALE_TERMS),
        brings_data=True,
    ),
}
COMPARED = ("normal", *SUPERVISORY, *RUNS)


@cache
def scenario_of(preset: str) -> LiquidityScenario:
    return LiquidityScenario(
        **{name: value for name, value in PRESETS[preset].values.items() if name in LiquidityScenario.model_fields}
    )
