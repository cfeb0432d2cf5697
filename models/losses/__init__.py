"""Unexpected loan losses.

N. N. Andriyenko, "Forecast estimates in bank lending".
"""

from ..core.model import Model
from .file import HISTORY_FILE, supplies
from .parameters import PRESETS, LossParameters
from .result import LossResult

MODEL = Model(
    "losses",
    "Unexpected loan losses",
    LossParameters,
    LossResult,
    PRESETS,
    inputs={"data": HISTORY_FILE},
    supplies=supplies,
)
