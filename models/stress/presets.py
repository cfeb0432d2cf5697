"""Banks and stresses to start from."""

from typing import Any

from ..core.model import Preset
from ..core.parameters import describe
from .parameters import StressParameters

SHOCKS: dict[str, dict[str, Any]] = {
    "inflow_drop": {"inflow_drop": 0.8},
    "run": {"stressed_duration": 10},
    "interbank_freeze": {"interbank_cut": 1},
}
"""The paper's three stresses."""

# FFIEC call report of Silicon Valley Bank (RSSD 802866) for 31 December 2022, in millions of dollars.
_SVB_REPORTED = {
    "cash": 12_511 + 707,  # with reverse repos
    "bonds": 25_976 + 91_321,
    "held_bonds": 91_321,
    "shares": 0,
    "loans": 73_613,
    "other_assets": 4_898,
    "term_deposits": 6_693,
    "demand_deposits": 168_685,
    "interbank": 15_040 + 524,  # with repos
    "other_liabilities": 2_628,
    "held_haircut": 0.166,  # fair value of 76,168 against cost of 91,327
    "bond_rate": 0.0164,  # 1.56% for sale and 1.66% held, weighted
    "bond_duration": 2_050,  # 3.6 and 6.2 years, weighted
    "amounts_in": "millions",
}
# Flows hold each book level. The loan mix has 58% of the book due within a year, as reported, and the
# rates give the year's reported net interest income of about 4,584.
_SVB_ASSUMED = {
    "loan_demand": 270,
    "loan_terms": (0.16, 0.24, 0.25, 0.22, 0.09, 0.04),
    "longest_term": 3_650,
    "deposit_inflow": 53,
    "deposit_terms": (0.15, 0.3, 0.3, 0.25, 0, 0),
    "demand_inflow": 462,
    "demand_duration": 365,
    "expenses": 9,
    "dividends": 0,
    "loan_rate": 0.06,
    "deposit_rate": 0.03,
    "demand_rate": 0.005,
    "interbank_rate": 0.045,
    "loss_frequency": 12,
    "loss_mean": 0.05,
    "cash_target": 0.075,
    "bond_fraction": 0,
    "share_fraction": 0,
    "interbank_limit": 15_564,
    "sale_haircut": 0,
}
_SVB = {**_SVB_REPORTED, **_SVB_ASSUMED, "stress_start": 1, "stress_days": 10, "days": 90}
SVB_RUN = {"stress_start": 1, "stress_days": 10, "stressed_duration": 3.49, "inflow_drop": 1, "days": 10}
"""Depositors asked for 42,000 on 9 March 2023, which is a duration of 3.49 days."""

_SVB_ABOUT = (
    "Its call report for 31 December 2022, in millions of dollars. Values marked as assumed are ours. "
    "An illustration on year-end figures, not a forecast."
)
_ZEROS = {
    name: 0
    for name, description in describe(StressParameters).items()
    if description.kind == "number" and description.about.unit.kind in ("amount", "percent")
}

PRESETS = {
    "healthy": Preset("A healthy bank", "A made-up bank for teaching, with 1 bn of assets."),
    "inflow_drop": Preset(
        "Stress: deposits dry up",
        "The made-up bank loses 80% of its new deposits for 90 days.",
        SHOCKS["inflow_drop"],
    ),
    "run": Preset(
        "Stress: a bank run", "Demand deposits of the made-up bank stay 10 days instead of 200.", SHOCKS["run"]
    ),
    "interbank_freeze": Preset(
        "Stress: interbank market shuts",
        "The made-up bank leans on other banks in place of demand deposits, and they call in their loans.",
        {"interbank": 220, "interbank_limit": 260, "demand_deposits": 180, "demand_inflow": 0.9}
        | SHOCKS["interbank_freeze"],
    ),
    "inflow_stop": Preset(
        "Severe stress: deposits dry up",
        "New deposits all but stop for half a year, while old ones keep leaving. The made-up bank must sell its "
        "securities into a thin market.",
        {"inflow_drop": 0.95, "stress_days": 180, "haircut_rise": 0.08},
    ),
    "interbank_squeeze": Preset(
        "Severe stress: interbank market shuts",
        "The made-up bank owes other banks more than its cash and securities can repay, and they call in their loans.",
        {"interbank": 260, "interbank_limit": 280, "demand_deposits": 140, "demand_inflow": 0.7}
        | SHOCKS["interbank_freeze"],
    ),
    "svb": Preset("Silicon Valley Bank, end of 2022", _SVB_ABOUT, _SVB, tuple(_SVB_ASSUMED), brings_data=True),
    "svb_run": Preset(
        "Silicon Valley Bank, run of March 2023",
        _SVB_ABOUT,
        _SVB | SVB_RUN,
        (*_SVB_ASSUMED, "inflow_drop"),
        brings_data=True,
    ),
    "empty": Preset(
        "Empty",
        "Every amount, flow and rate is 0, and there is no stress. Build your own bank on it.",
        _ZEROS | {"loss_frequency": 0, "stress_start": 1, "stress_days": 0, "amounts_in": "units"},
    ),
}
