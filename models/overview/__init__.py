"""One screen for management: the book's five key figures against the bank's own limits."""

from dataclasses import replace

from ..book import POSITIONS, supplies
from ..book import PRESETS as BOOKS
from ..core.model import Model
from ..rates import CURVE
from .parameters import OverviewParameters
from .result import OverviewResult

EARLIER_BOOK = replace(POSITIONS, name="earlier_book", title="An earlier book")

MODEL = Model(
    "overview",
    "The bank against its limits",
    OverviewParameters,
    OverviewResult,
    {"retail": BOOKS["retail"], "svb": replace(BOOKS["svb"], values={**BOOKS["svb"].values, "scenario": "svb"})},
    inputs={"data": POSITIONS, "earlier": EARLIER_BOOK, "curve": CURVE},
    supplies=supplies,
)
