"""Starting points. Every figure is made up."""

from ..core.model import Preset

_ZERO_LISTS = ("loan_inflow", "amortisation", "loan_rates", "deposit_inflow", "deposit_rates")
_ZEROS = ("demand_inflow", "securities", "security_return", "security_volatility", "expenses", "equity")

PRESETS = {
    "usual": Preset("A steady bank", "A made-up bank with six classes a side, inside all its limits."),
    "lending_boom": Preset(
        "Lending boom",
        "New lending rises by 40% in month 6, with no new funding.",
        {"loan_step": 0.4, "change_month": 6},
    ),
    "deposit_drought": Preset(
        "Deposit drought",
        "New term deposits fall by 30% in month 6.",
        {"deposit_step": -0.3, "change_month": 6},
    ),
    "bad_loans": Preset(
        "Bad loans",
        "4% of loans default each year, and a fifth of borrowers pay three months late.",
        {"default_rate": 0.04, "late_share": 0.2},
    ),
    "empty": Preset(
        "Empty bank",
        "One 12-month class a side and nothing in it, to build on.",
        {"loan_terms": [12], "deposit_terms": [12]} | {name: [0] for name in _ZERO_LISTS} | dict.fromkeys(_ZEROS, 0),
    ),
}
