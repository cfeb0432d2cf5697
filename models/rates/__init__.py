"""Interest rate risk in the banking book, by the Basel Framework's standardised method (SRP31)."""

from dataclasses import replace

from ..book import POSITIONS, supplies
from ..book import PRESETS as BOOKS
from ..core.model import Model
from .curve_file import CURVE
from .parameters import RatesParameters
from .result import RatesResult

__all__ = ["CURVE", "MODEL", "RatesParameters", "RatesResult"]

_TREASURY_2022_12_30 = {
    1 / 12: 0.0412, 0.25: 0.0442, 0.5: 0.0476, 1: 0.0473, 2: 0.0441, 3: 0.0422, 5: 0.0399, 7: 0.0396, 10: 0.0388,
    20: 0.0414, 30: 0.0397,
}  # fmt: skip

PRESETS = {
    "retail": replace(BOOKS["retail"], about=f"{BOOKS['retail'].about} Its yield curve is made up too."),
    "svb": replace(
        BOOKS["svb"],
        about="Its call report for 31 December 2022, on that day's Treasury curve. The kinds of depositor, how long "
        "they stay and the timing of payments are our assumptions.",
        values={
            **BOOKS["svb"].values,
            "curve_kind": "par",
            "curve_points": [{"years": round(years, 4), "rate": rate} for years, rate in _TREASURY_2022_12_30.items()],
        },
        assumed=("core_share", "core_life", "pass_through", "prepayment", "redemption", "tier1"),
    ),
}

MODEL = Model(
    "rates",
    "Interest rate risk",
    RatesParameters,
    RatesResult,
    PRESETS,
    inputs={"data": POSITIONS, "curve": CURVE},
    supplies=supplies,
)
