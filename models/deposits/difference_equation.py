"""The programme as the paper's difference equation (5), for any m.

    G₁(n + m + 1) = a₁·G₁(n + m) + … + a_{m+1}·G₁(n) + u(n) + w(n)

The filters do not use this form, which loses digits at a high m. It lets the paper's examples be checked.
"""

import numpy as np

from .kalman import Array
from .programme import stage_cycle


def coefficients(m: int, b2: float) -> Array:
    """a₁ to a_{m+1}, from the characteristic polynomial of the stages."""
    return -np.poly(stage_cycle(m, b2))[1:].real.astype(np.float64)


def known_input(m: int, b2: float, programme: Array) -> Array:
    """u(n) from n = 0: the part of the noiseless programme that its last m + 1 values do not explain."""
    return np.convolve(programme, np.append(1, -coefficients(m, b2)), mode="valid")
