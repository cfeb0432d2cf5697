"""A bank of fixed-term classes, and its best balance sheet.

V. Selyutin and M. Rudenko, "Mathematical Model of Banking Firm as Tool for Analysis, Management and
Learning", section 3.
"""

from ..book_link import BOOK_INPUT, supplies_of
from ..core.model import Model
from .parameters import TermsParameters
from .presets import PRESETS
from .result import TermsResult

MODEL = Model(
    "terms",
    "Fixed terms and the best balance sheet",
    TermsParameters,
    TermsResult,
    PRESETS,
    inputs=BOOK_INPUT,
    supplies=supplies_of(__name__),
)
