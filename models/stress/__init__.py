"""The live bank simulator.

V. Selyutin and M. Rudenko, "Mathematical Model of Banking Firm as Tool for Analysis, Management and
Learning", section 2.
"""

from ..book_link import BOOK_INPUT
from ..core.data import Dataset
from ..core.model import Model, Values
from .parameters import StressParameters
from .presets import PRESETS
from .result import StressResult


def _supplies(data: Dataset, chosen: Values) -> Values:
    from . import from_book  # only now, so that a run without a file starts no slower

    return from_book.supplies(data, chosen)


MODEL = Model(
    "stress",
    "Bank simulator with stress scenarios",
    StressParameters,
    StressResult,
    PRESETS,
    inputs=BOOK_INPUT,
    supplies=_supplies,
)
