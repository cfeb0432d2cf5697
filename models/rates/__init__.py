"""Interest rate risk in the banking book, by the Basel Framework's standardised method (SRP31).

    ΔEVE_i = Σ_t CF₀(t)·e^(−R(t)·t) − Σ_t CF_i(t)·e^(−(R(t) + ΔR_i(t))·t),    ΔNII = Σ_{t≤1} N(t)·ΔR(t)·(1 − t)

CF are the repricing flows by day, N their principal, and ΔR_i the six shocks. A loss is positive. `losses` has a row
for each shock and currency, and `gap` one for each of the 19 buckets.

    >>> from almlab.models import run
    >>> run("rates", preset="svb").summary["worst_shock"]
    'parallel_up'
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..book import POSITIONS
from ..book import PRESETS as BOOKS
from ..book.sensitivities import P, RuledModel
from ..core.model import R, Values
from .bank_pricing import with_behaviour
from .curve_file import CURVE
from .parameters import ON_TREASURY_CURVE, ONE_OR_EACH, RatesParameters, for_each
from .result import RatesResult

__all__ = ["CURVE", "MODEL", "RatesParameters", "RatesResult"]

PRESETS = {
    "retail": replace(BOOKS["retail"], about=f"{BOOKS['retail'].about} Its yield curve is made up too."),
    "svb": replace(
        BOOKS["svb"],
        about="Its call report for 31 December 2022, on that day's Treasury curve. The kinds of depositor, how long "
        "they stay and the timing of payments are our assumptions.",
        values={**BOOKS["svb"].values, **ON_TREASURY_CURVE},
        assumed=("core_share", "core_life", "pass_through", "prepayment", "redemption", "tier1"),
    ),
}


class MarketModel(RuledModel[P, R]):
    def merge(self, *layers: Values) -> dict[str, Any]:
        """One number for all counterparties goes on holding for those that a later layer does not name."""
        values: dict[str, Any] = {}
        for layer in layers:
            refined = [name for name in ONE_OR_EACH if name in values and isinstance(layer.get(name), Mapping)]
            values = super().merge(values, {name: for_each(values[name]) for name in refined}, layer)
        return values


MODEL = MarketModel(
    "rates",
    "Interest rate risk",
    RatesParameters,
    RatesResult,
    PRESETS,
    inputs={"data": POSITIONS, "curve": CURVE},
    supplies=with_behaviour,
)
