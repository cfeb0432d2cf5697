"""Liquidity on the bank's own book: the LCR, the NSFR, the survival horizon and reverse stress."""

from ..book import POSITIONS, supplies
from ..core.model import Model
from .parameters import LiquidityParameters
from .presets import PRESETS
from .result import LiquidityResult

__all__ = ["MODEL", "LiquidityParameters", "LiquidityResult"]

MODEL = Model(
    "liquidity",
    "Liquidity",
    LiquidityParameters,
    LiquidityResult,
    PRESETS,
    inputs={"data": POSITIONS},
    supplies=supplies,
)
