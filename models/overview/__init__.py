"""The ALCO's page: the bank against every one of its limits, on one set of assumptions.

They are the LCR, the NSFR and the survival horizon of `liquidity`, the worst ΔEVE and ΔNII over Tier 1 of `rates`, the
scenarios of `income`, and equity/assets. It takes every parameter of those models. `limits` has a row for each limit.

    >>> from almlab.models import run
    >>> run("overview", prepayment=0.15).summary["worst_loss"] == run("rates", prepayment=0.15).summary["worst_loss"]
    True
"""

from dataclasses import replace
from typing import Any

from ..book import POSITIONS
from ..book import PRESETS as BOOKS
from ..core.model import Values
from ..rates import CURVE, MarketModel
from ..rates.bank_pricing import with_behaviour
from .month_ends import WORKSPACE
from .parameters import OverviewParameters, unnested
from .result import OverviewResult

EARLIER_BOOK = replace(POSITIONS, name="earlier_book", title="An earlier book", stand_in=None)


class OverviewModel(MarketModel[OverviewParameters, OverviewResult]):
    def merge(self, *layers: Values) -> dict[str, Any]:
        """A value inside `liquidity` or `rates` wins over earlier layers, as it would by its own name."""
        return super().merge(*(part for layer in layers for part in (unnested(layer)[0], layer)))


MODEL = OverviewModel(
    "overview",
    "The bank against its limits",
    OverviewParameters,
    OverviewResult,
    {"retail": BOOKS["retail"], "svb": replace(BOOKS["svb"], values={**BOOKS["svb"].values, "scenario": "svb"})},
    inputs={"data": POSITIONS, "earlier": EARLIER_BOOK, "curve": CURVE, "workspace": WORKSPACE},
    supplies=with_behaviour,
)
