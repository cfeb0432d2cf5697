"""The deposit attraction programme, and two Kalman filters that track it.

A. V. Voronin and I. V. Voloshyn, "Stochastic Discrete Dynamic Model of the Bank's Liquidity", 2017.
"""

from ..core.model import Model
from .parameters import PRESETS, DepositParameters
from .result import DepositResult
from .series import SERIES

MODEL = Model(
    "deposits",
    "Deposit attraction programme and Kalman filters",
    DepositParameters,
    DepositResult,
    PRESETS,
    inputs={"data": SERIES},
)
