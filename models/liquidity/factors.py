"""The factors of the LCR and the NSFR (Basel Framework, LCR30, LCR40 and NSF30), as parameters."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from ..book.deals import Counterparty
from ..book.sensitivities import RuledParameters
from ..book.vocabulary import COUNTERPARTIES, LEVELS
from ..core.parameters import About
from ..core.units import PERCENT

LIQUID_LEVELS = {level: label for level, label in LEVELS.items() if level != "none"}
ByCounterparty = dict[Counterparty, float]


def by_counterparty(
    stable: float, retail: float, operational: float, corporate: float, central_bank: float, bank: float, other: float
) -> dict[Any, float]:
    """From percentages. Every source used here treats a sovereign as a company."""
    row = (stable, retail, operational, corporate, corporate, central_bank, bank, other)
    return {name: percent / 100 for name, percent in zip(COUNTERPARTIES, row, strict=True)}


def shares(label: str, labels: Mapping[str, str], help: str = "") -> About:
    return About(label, PERCENT, 0, 1, labels=labels, help=help)


FUNDING_OUT = by_counterparty(5, 10, 25, 40, 40, 100, 100)
CREDIT_LINES_OUT = by_counterparty(5, 5, 10, 10, 10, 40, 40)
LIQUIDITY_LINES_OUT = by_counterparty(5, 5, 30, 30, 30, 40, 100)
LOANS_IN = by_counterparty(50, 50, 50, 50, 100, 100, 100)
HAIRCUTS: dict[Any, float] = {"1": 0.0, "2a": 0.15, "2b": 0.5, "2b_rmbs": 0.25}

_Named = dict[str, tuple[str, float]]
_LCR_OTHER: _Named = {
    "interest": ("Interest payable", 1.0),
    "other_liabilities": ("Other liabilities due", 1.0),
    "central_bank_repo": ("Central bank repos", 0.0),
    "sovereign_repo": ("Sovereign repos, at most", 0.25),
    "illiquid_collateral": ("Repos on illiquid assets", 1.0),
    "reverse_repo_interest": ("Reverse repo interest", 1.0),
    "securities": ("Illiquid securities due", 1.0),
    "other_assets": ("Other assets due", 0.0),
}
_LCR_SPECIAL: _Named = {
    "issued_debt": ("Issued debt due", 1.0),
    "guarantees": ("Guarantees", 0.05),
    "settlements": ("Assets yet to be paid for", 1.0),
    "insured_operational": ("Insured operational deposits", 0.05),
    "insured_wholesale": ("Wholly insured wholesale", 0.2),
}
_LCR_EU: _Named = {
    "covered_haircut": ("Level 1 covered: haircut", 0.07),
    "covered_cap": ("Covered and Level 2: cap", 0.7),
    "loan_interest": ("Interest on loans", 1.0),
    "nostro": ("Nostro balances", 0.05),
    "borrowing": ("Borrowing due", 1.0),
}
_RSF_SPECIAL: _Named = {
    "required_reserves": ("Required reserves", 0.0),
    "nostro": ("Nostro balances", 0.5),
    "guarantees": ("Guarantees", 0.05),
}
_CAPS: _Named = {"level_2": ("Level 2", 0.4), "level_2b": ("Level 2B", 0.15), "inflows": ("Inflows", 0.75)}
_ASF_OTHER: _Named = {
    "equity": ("Equity", 1.0),
    "long": ("A year or more", 1.0),
    "other_liabilities": ("Other liabilities", 0.0),
}
_RSF: _Named = {
    "cash": ("Cash", 0.0),
    "1": ("Level 1", 0.05),
    "2a": ("Level 2A", 0.15),
    "2b": ("Level 2B", 0.5),
    "securities_short": ("Other securities < 1 y", 0.5),
    "securities_long": ("Other securities ≥ 1 y", 0.85),
    "central_bank_short": ("To central banks < 6 m", 0.0),
    "financial_secured": ("To financials < 6 m, on Level 1", 0.1),
    "financial_short": ("To financials < 6 m", 0.15),
    "loans_short": ("Other loans < 1 y", 0.5),
    "loans_low_risk": ("Low-risk loans ≥ 1 y", 0.65),
    "loans_long": ("Other loans ≥ 1 y", 0.85),
    "financial_long": ("To financials ≥ 1 y", 1.0),
    "overdue": ("Overdue", 1.0),
    "other_assets": ("Other assets", 1.0),
    "pledged_medium": ("Pledged 6–12 m, at least", 0.5),
    "pledged_long": ("Pledged ≥ 1 y, at least", 1.0),
    "lines": ("Undrawn lines", 0.05),
}

LiquidLevel = Literal["1", "2a", "2b", "2b_rmbs"]
_OtherFlow = Literal[
    "interest", "other_liabilities", "central_bank_repo", "sovereign_repo", "illiquid_collateral",
    "reverse_repo_interest", "securities", "other_assets",
]  # fmt: skip
_SpecialFlow = Literal["issued_debt", "guarantees", "settlements", "insured_operational", "insured_wholesale"]
_EuFactor = Literal["covered_haircut", "covered_cap", "loan_interest", "nostro", "borrowing"]
_Required = Literal[
    "cash", "1", "2a", "2b", "securities_short", "securities_long", "central_bank_short", "financial_secured",
    "financial_short", "loans_short", "loans_low_risk", "loans_long", "financial_long", "overdue", "other_assets",
    "pledged_medium", "pledged_long", "lines",
]  # fmt: skip


def _labels(named: _Named) -> dict[str, str]:
    return {key: label for key, (label, _) in named.items()}


def _values(named: _Named) -> dict[Any, float]:
    return {key: value for key, (_, value) in named.items()}


class Factors(RuledParameters):
    lcr_haircuts: Annotated[
        dict[LiquidLevel, float],
        shares("Haircuts on HQLA", LIQUID_LEVELS, "Repos and reverse repos flow at these too."),
    ] = HAIRCUTS
    lcr_funding: Annotated[ByCounterparty, shares("Outflow of deposits and borrowing", COUNTERPARTIES)] = FUNDING_OUT
    lcr_credit_lines: Annotated[ByCounterparty, shares("Outflow on credit lines", COUNTERPARTIES)] = CREDIT_LINES_OUT
    lcr_liquidity_lines: Annotated[ByCounterparty, shares("Outflow on liquidity lines", COUNTERPARTIES)] = (
        LIQUIDITY_LINES_OUT
    )
    lcr_loans: Annotated[ByCounterparty, shares("Inflow from loans", COUNTERPARTIES)] = LOANS_IN
    lcr_other: Annotated[dict[_OtherFlow, float], shares("Other flows", _labels(_LCR_OTHER))] = _values(_LCR_OTHER)
    lcr_special: Annotated[
        dict[_SpecialFlow, float],
        shares("Special outflows", _labels(_LCR_SPECIAL), "That on guarantees is a national option; 5% is assumed."),
    ] = _values(_LCR_SPECIAL)
    lcr_eu: Annotated[
        dict[_EuFactor, float], shares("The EU's own factors", _labels(_LCR_EU), "Used only under the EU's rules.")
    ] = _values(_LCR_EU)
    lcr_caps: Annotated[
        dict[Literal["level_2", "level_2b", "inflows"], float],
        shares("Caps", _labels(_CAPS), "Levels as a share of all HQLA, and inflows as a share of outflows."),
    ] = _values(_CAPS)
    asf_short: Annotated[ByCounterparty, shares("ASF: on demand or under 6 months", COUNTERPARTIES)] = by_counterparty(
        95, 90, 50, 50, 0, 0, 0
    )
    asf_medium: Annotated[ByCounterparty, shares("ASF: 6 months to a year", COUNTERPARTIES)] = by_counterparty(
        95, 90, 50, 50, 50, 50, 50
    )
    asf_other: Annotated[
        dict[Literal["equity", "long", "other_liabilities"], float], shares("ASF: other", _labels(_ASF_OTHER))
    ] = _values(_ASF_OTHER)
    rsf_factors: Annotated[dict[_Required, float], shares("RSF factors", _labels(_RSF))] = _values(_RSF)
    rsf_special: Annotated[
        dict[Literal["required_reserves", "nostro", "guarantees"], float],
        shares("RSF: other", _labels(_RSF_SPECIAL)),
    ] = _values(_RSF_SPECIAL)


FACTORS = [name for name in Factors.model_fields if name not in RuledParameters.model_fields]
