"""Every US bank, from its call report: where one stands among its peers, and how our forecasts turned out.

    NIIᵦ = Σₖ ± Aᵦₖ·nₖ(rᵦₖ),    ΔEVEᵦ = Σₖ ± Aᵦₖ·vₖ(rᵦₖ)

Bank b holds an amount A of each kind of pool k, at a rate r of its own. n and v are one unit's interest and fall in
value, from the models `income` and `rates`. `banks` has a row for each bank, in thousands of dollars, and `backtest`
one for each quarter that has another a year later.

FFIEC, Reports of Condition and Income, forms 031, 041 and 051.

    >>> from almlab.models import run
    >>> run("banks").tables["banks"].set_index("rssd")["htm_loss"][802866].item()
    15159000.0
"""

from ..book.call_reports import CALL_REPORTS
from ..core.model import Model, Preset
from ..rates import CURVE
from .parameters import BanksParameters
from .result import BanksResult

__all__ = ["MODEL", "BanksParameters", "BanksResult"]

MODEL = Model(
    "banks",
    "US banks",
    BanksParameters,
    BanksResult,
    {
        "sample": Preset(
            "Eight US banks, end of 2022",
            "Three failed in 2023, one wound itself up, and four went on. From their call reports to the FFIEC.",
        )
    },
    inputs={"data": CALL_REPORTS, "curve": CURVE},
)
