"""Net interest income (NII) month by month: the earnings simulation of an ALCO.

    NIIₘ = Σ ± B̄ᵢ,ₘ·rᵢ,ₘ / 12,    dₘ = dₘ₋₁ + s·(d₀ + β·Δoₘ − dₘ₋₁)

B̄ is a contract's mean balance in month m and r its rate. What is repaid is replaced that day, at the par rate plus its
line's spread. A demand deposit's rate d follows the overnight rate o with a beta β and a speed s. `monthly` has a row
for each month, `shocks` for each scenario and year, and `lines` and `transfer_pricing` for each line.

Basel Committee on Banking Supervision, The Basel Framework, SRP31 and SRP98: earnings-based measures.

    >>> from almlab.models import run
    >>> income = run("income", shock=0)
    >>> abs(income.summary["shocked_year_1"] - income.summary["nii_year_1"]) < 0.01
    True
"""

from dataclasses import replace

from ..book import POSITIONS
from ..core.model import Preset
from ..rates import CURVE, MarketModel
from ..rates import PRESETS as OF_RATES
from ..rates.bank_pricing import with_behaviour
from .parameters import IncomeParameters
from .result import IncomeResult

__all__ = ["MODEL", "IncomeParameters", "IncomeResult"]

_PLAN = [
    {"line": "Fixed-rate mortgages", "growth": 0.08, "refinancing": True},
    {"line": "Floating-rate mortgages", "growth": 0.04},
    {"line": "Consumer loans", "growth": 0.1, "prepayment": 0.12},
    {"line": "Working capital loans", "growth": 0.06},
    {"line": "Salary accounts", "growth": 0.03, "beta": 0.15, "speed": 0.15},
    {"line": "Savings accounts", "growth": 0.03, "beta": 0.45, "beta_down": 0.7, "speed": 0.25, "migration": 0.04},
    {"line": "Company accounts", "beta": 0.6, "speed": 0.4},
    {"line": "Insured term deposits", "growth": 0.08},
]
PRESETS = {
    "retail": OF_RATES["retail"],
    "plan": Preset(
        "A made-up bank with a plan",
        "The made-up retail bank with margins and floors on its floating rates, and three years of made-up growth.",
        {
            "example": "floored",
            "months": 36,
            "base_rates": "forwards",
            "retention": 0.2,
            "assumptions": _PLAN,
            "liquidity_premium": [{"years": 1, "rate": 0.001}, {"years": 10, "rate": 0.005}],
        },
        brings_data=True,
    ),
    "svb": replace(OF_RATES["svb"], assumed=("core_share", "core_life", "pass_through", "prepayment")),
}

MODEL = MarketModel(
    "income",
    "Net interest income",
    IncomeParameters,
    IncomeResult,
    PRESETS,
    inputs={"data": POSITIONS, "curve": CURVE},
    supplies=with_behaviour,
)
