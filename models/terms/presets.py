"""Starting points. Every figure is made up."""

from ..core.model import Preset

_ZERO_LISTS = ("loan_inflow", "amortisation", "loan_rates", "deposit_inflow", "deposit_rates")
_ZEROS = ("demand_inflow", "securities", "security_return", "security_volatility", "expenses", "equity")
_EMPTY = {"loan_terms": [12], "deposit_terms": [12]} | {name: [0] for name in _ZERO_LISTS} | dict.fromkeys(_ZEROS, 0)
_ONE_CLASS = {
    "loan_inflow": [10], "amortisation": [0.05], "loan_rates": [0.12], "deposit_inflow": [8], "deposit_rates": [0.06],
    "expenses": 0.1, "equity": 15, "loan_step": -0.5, "months": 24,
}  # fmt: skip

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
    "one_class": Preset(
        "One class, one wave",
        "One 12-month class a side. New lending halves in month 0.",
        _EMPTY | _ONE_CLASS,
        brings_data=True,
    ),
    "empty": Preset("Empty bank", "One 12-month class a side and nothing in it, to build on.", _EMPTY),
}
