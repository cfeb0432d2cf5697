"""The live bank simulator.

V. Selyutin and M. Rudenko, "Mathematical Model of Banking Firm as Tool for Analysis, Management and
Learning", section 2.
"""

from ..book_link import BOOK_INPUT, supplies_of
from ..core.model import Model
from .parameters import StressParameters
from .presets import PRESETS
from .result import StressResult

MODEL = Model(
    "stress",
    "Bank simulator with stress scenarios",
    StressParameters,
    StressResult,
    PRESETS,
    inputs=BOOK_INPUT,
    supplies=supplies_of(__name__),
)
