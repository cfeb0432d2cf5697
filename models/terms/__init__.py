"""A bank of fixed-term classes, and its best balance sheet.

V. Selyutin and M. Rudenko, "Mathematical Model of Banking Firm as Tool for Analysis, Management and
Learning", section 3.
"""

from ..book_link import BOOK_INPUT
from ..core.data import Dataset
from ..core.model import Model, Values
from .parameters import TermsParameters
from .presets import PRESETS
from .result import TermsResult


def _supplies(data: Dataset, chosen: Values) -> Values:
    from . import from_book  # only now, so that a run without a file starts no slower

    return from_book.supplies(data, chosen)


MODEL = Model(
    "terms",
    "Fixed terms and the best balance sheet",
    TermsParameters,
    TermsResult,
    PRESETS,
    inputs=BOOK_INPUT,
    supplies=_supplies,
)
