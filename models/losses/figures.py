"""The figures and tables of a fit."""

import numpy as np
import pandas as pd

from ..core.data import Dataset
from ..core.errors import InputError
from ..core.results import Result, lazy, metric, table
from ..core.units import AMOUNT, COUNT, PERCENT, SCALES
from . import paper
from .bootstrap import central_range, resample_v2
from .distribution import PAPER_GAMMA, Array, Beta, fit, fits_paper, squared_variation
from .file import read_history
from .history import ReserveHistory
from .parameters import LossParameters


class LossFigures(Result[LossParameters]):
    """The loss is U_Σ times a Beta(γ, η) share, and the reserve U₁ is its quantile at the stated probability:

    P(loss ≤ U₁) = 1 − (1 − λ)^η·(1 + η·λ) for γ = 2, U_Σ = U₁/λ, and U₂ = U_Σ − U₁.
    """

    def __init__(self, parameters: LossParameters, data: Dataset | None = None) -> None:
        super().__init__(parameters)
        self.data = data
        self.file = data if parameters.reserves is None else None
        """The data, unless a typed history takes its place."""
        self.source = self._read()
        counted = self.source.counted(parameters.negatives)
        self.losses = counted[~np.isnan(counted)]
        if self.v2 is None and parameters.eta is None:
            reasons = [why_unfit(self), *self.source.notes]
            at_fault = ["reserves"] if self.file is None else ["yearly"] * parameters.yearly
            at_fault += ["negatives"] * (self.falls > 0 and parameters.negatives != "zero")
            raise InputError(" ".join(reasons) + " Give a history with losses that vary, or set η (eta).", *at_fault)

    def _read(self) -> ReserveHistory:
        data, yearly = self.data, self.parameters.yearly
        if self.parameters.reserves is not None:
            return ReserveHistory.of_reserves(self.parameters.reserves)
        if data is None:
            raise InputError("There is no history: give 3 or more reserves (reserves), or load a file.", "reserves")
        return data.derived(("history", yearly), lambda: read_history(data, yearly))

    @lazy
    def fits_paper(self) -> bool:
        return self.v2 is not None and bool(fits_paper(self.v2))

    @lazy
    def distribution(self) -> Beta:
        eta = self.parameters.eta
        if self.v2 is None or (eta is not None and self.fits_paper):
            return Beta(PAPER_GAMMA, eta)
        return fit(self.v2, eta)

    @lazy
    def unexpected_ratio(self) -> float | None:
        """U₂/U₁, which is known even where U₁ is not."""
        ratio = float(self.distribution.unexpected_ratio(self.parameters.probability))
        return ratio if np.isfinite(ratio) else None

    def _times_reserve(self, ratio: float | None) -> float | None:
        return None if self.expected is None or ratio is None or np.isinf(ratio) else self.expected * ratio

    def amount(self, share: float | Array) -> float | None:
        return None if self.total is None else self.total * float(share)

    @metric("Squared variation of the losses, V²")
    def v2(self) -> float | None:
        v2 = float(squared_variation(self.losses)) if self.losses.size > 1 else np.nan
        return None if np.isnan(v2) else v2

    @metric("Shape near zero, γ")
    def gamma(self) -> float:
        return float(self.distribution.gamma)

    @metric("Shape of the tail, η")
    def eta(self) -> float:
        return float(self.distribution.eta)

    @metric("Reserve as a share of the total, λ")
    def lambda_(self) -> float:
        return float(self.distribution.quantile(self.parameters.probability))

    @metric("Reserve, U₁", AMOUNT)
    def expected(self) -> float | None:
        portfolio = self.parameters.portfolio
        return self.source.latest_reserve if portfolio is None else portfolio * self.parameters.reserve_rate

    @metric("Unexpected loss, U₂", AMOUNT)
    def unexpected(self) -> float | None:
        return self._times_reserve(self.unexpected_ratio)

    @metric("Total loss", AMOUNT)
    def total(self) -> float | None:
        return None if self.expected is None or self.unexpected is None else self.expected + self.unexpected

    @metric("Losses used", COUNT)
    def observations(self) -> int:
        return self.losses.size

    @metric("Periods with a fall", COUNT)
    def falls(self) -> int:
        return self.source.falls

    @metric("Past losses above the total", COUNT)
    def losses_above_total(self) -> int | None:
        """The total is meant as a ceiling, but the history sets only the shape, and so can contradict it."""
        return int((self.losses > self.total).sum()) if self.total else None

    @metric("Mean loss", AMOUNT)
    def mean(self) -> float | None:
        return self.amount(self.distribution.mean)

    @metric("Value at risk", AMOUNT)
    def value_at_risk(self) -> float | None:
        return self.amount(self.distribution.quantile(self.parameters.confidence))

    @metric("Expected shortfall", AMOUNT)
    def expected_shortfall(self) -> float | None:
        return self.amount(self.distribution.shortfall(self.parameters.confidence))

    @lazy
    def resampled_v2(self) -> Array:
        # Two losses can only be drawn again as themselves, which would give a range of no width.
        if self.v2 is None or self.losses.size < 3:
            return np.empty(0)
        chosen = self.parameters
        if self.file is None:
            return resample_v2(self.losses, chosen.seed)
        key = ("resamples", chosen.yearly, chosen.negatives, chosen.seed)
        return self.file.derived(key, lambda: resample_v2(self.losses, chosen.seed))

    @lazy
    def resampled_ratios(self) -> Array:
        """U₂/U₁ of each resample, with its own η wherever the paper's model gives one."""
        distinct, positions = np.unique(self.resampled_v2, return_inverse=True)
        return fit(distinct, self.parameters.eta).unexpected_ratio(self.parameters.probability)[positions]

    @lazy
    def _eta_range(self) -> tuple[float | None, float | None]:
        # A held η says nothing about the history, and would make the range look narrow.
        return central_range(fit(self.resampled_v2[fits_paper(self.resampled_v2)]).eta)

    @metric("η, low end of the 90% range")
    def eta_low(self) -> float | None:
        return self._eta_range[0]

    @metric("η, high end of the 90% range")
    def eta_high(self) -> float | None:
        return self._eta_range[1]

    @metric("U₂, low end of the 90% range", AMOUNT)
    def unexpected_low(self) -> float | None:
        return self._times_reserve(central_range(self.resampled_ratios)[0])

    @metric("U₂, high end of the 90% range", AMOUNT)
    def unexpected_high(self) -> float | None:
        return self._times_reserve(central_range(self.resampled_ratios)[1])

    @metric("Resamples outside the paper's model", PERCENT)
    def resamples_outside(self) -> float | None:
        return float(1 - fits_paper(self.resampled_v2).mean()) if self.resampled_v2.size else None

    @table
    def curve(self) -> pd.DataFrame:
        share, beta = np.arange(101) / 100, self.distribution
        return pd.DataFrame({"share": share, "density": beta.density(share), "probability": beta.probability(share)})

    @table
    def history(self) -> pd.DataFrame:
        return self.source.frame(self.parameters.negatives)

    @table
    def paper_table_2(self) -> pd.DataFrame:
        return paper.table_2()

    @table
    def paper_table_3(self) -> pd.DataFrame:
        return paper.table_3()

    @property
    def scale(self) -> float:
        return SCALES[self.parameters.amounts_in]


def why_unfit(result: LossFigures) -> str:
    """For a history that has no V²."""
    losses, history = result.losses, result.source
    falls, periods = history.falls, int(result.history["loss"].count())
    name = "Reserve history (reserves)" if result.file is None else result.file.name
    if periods < 2:
        return f"{name} is too short: it gives {'1' if periods else 'no'} loss, and the fit needs 2, from 3 reserves."
    if not (history.losses > 0).any():
        if falls:
            return f"{name} shows only falls and no loss: {falls} of its {periods} periods are negative."
        return f"{name} is constant, so it shows no loss in any period."
    if losses.size < 2:
        return f"{name} is too short once its falls are left out (negatives): 1 loss remains, and 2 are needed."
    if losses.min() < 0:
        return f"{name} falls as far as it rises, or further, so with falls kept (negatives) it has no mean loss."
    return f"{name} gives the same loss in every period, and a constant loss has no spread to fit."
