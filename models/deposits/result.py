"""The figures and tables of the simulated bank, and of the user's series if there is one."""

import numpy as np
import pandas as pd

from ..core.data import Dataset
from ..core.results import Result, Tone, lazy, metric, table
from ..core.units import AMOUNT, COUNT, NUMBER, Unit, show
from ..unused import unused
from . import story
from .filters import ClosedForm, Track, exact_filter, paper_filter
from .kalman import Array
from .parameters import PERIODS, DepositParameters
from .programme import Noise, draw_noise, mean_term, old_repayments, rollover
from .series import require_enough
from .steady import Steady, steady_state
from .study import Study

FLAG_AT = 3.0
"""An innovation this many standard deviations from 0 is flagged as a jump."""

_AS_PRINTED = Unit("number", decimals=5)


class DepositResult(Result[DepositParameters]):
    def __init__(self, parameters: DepositParameters, data: Dataset | None = None) -> None:
        super().__init__(parameters)
        if data is not None:
            require_enough(data.frame, data.name)
        self.data = data

    @lazy
    def old_book(self) -> Array:
        chosen = self.parameters
        return old_repayments(chosen.m, chosen.b1, chosen.g0, chosen.steps)

    @lazy
    def new_book(self) -> Array:
        return rollover(self.parameters.m, self.parameters.b2, self.old_book)

    @lazy
    def programme(self) -> Array:
        return self.old_book + self.new_book

    @lazy
    def noise(self) -> Noise:
        return draw_noise(self.parameters)

    @lazy
    def paper(self) -> Track:
        return paper_filter(self.parameters, self.noise.observed)

    @lazy
    def exact(self) -> Track:
        return exact_filter(self.parameters, self.noise.observed)

    @lazy
    def steady(self) -> Steady:
        return steady_state(self.parameters)

    @lazy
    def closed_form(self) -> ClosedForm | None:
        chosen = self.parameters
        return None if chosen.m else ClosedForm(chosen.assumed_sigma_w**2, chosen.sigma_eta**2, chosen.sigma_xi**2)

    @lazy
    def study(self) -> Study | None:
        return None if self.data is None else Study.of(self.data, self.parameters)

    @metric("Long-run need", AMOUNT)
    def long_run_inflow(self) -> float:
        chosen = self.parameters
        return chosen.g0 * ((1 - chosen.b2) / (1 - chosen.b1))

    @metric("Mean term of the old book", PERIODS)
    def old_mean_term(self) -> float:
        return mean_term(self.parameters.m, self.parameters.b1)

    @metric("Mean term of new deposits", PERIODS)
    def new_mean_term(self) -> float:
        return mean_term(self.parameters.m, self.parameters.b2)

    @metric("Steady Kalman gain")
    def steady_gain(self) -> float:
        return float(self.steady.gains[0])

    @metric("Paper's filter: real error", missing="unbounded")
    def mse_paper(self) -> float | None:
        return self.steady.mse_paper

    @metric("Exact filter: real error")
    def mse_exact(self) -> float:
        return self.steady.mse_exact

    @metric("Paper's filter: claimed error")
    def mse_claimed(self) -> float:
        return self.steady.claimed

    @metric("Smaller root, λ₁", _AS_PRINTED)
    def lambda1(self) -> float | None:
        return self.closed_form.lambda1 if self.closed_form else None

    @metric("Larger root, λ₂", _AS_PRINTED)
    def lambda2(self) -> float | None:
        return self.closed_form.lambda2 if self.closed_form else None

    @metric("Constant, C̄", _AS_PRINTED)
    def c_bar(self) -> float | None:
        return self.closed_form.c_bar if self.closed_form else None

    @metric("Periods flagged as jumps", COUNT)
    def flagged_jumps(self) -> int:
        return int(self.innovations["flagged"].sum())

    @metric("Fitted level", AMOUNT)
    def fitted_level(self) -> float | None:
        return self.study.fit.level if self.study else None

    @metric("Fitted noise in the need", AMOUNT)
    def fitted_sigma_xi(self) -> float | None:
        return self.study.fit.sigma_xi if self.study else None

    @metric("Fitted measurement noise", AMOUNT)
    def fitted_sigma_eta(self) -> float | None:
        return self.study.fit.sigma_eta if self.study else None

    @metric("Standard error of the fitted σξ", AMOUNT)
    def fitted_sigma_xi_se(self) -> float | None:
        return self.study.fit.standard_errors[0] if self.study else None

    @metric("Standard error of the fitted ση", AMOUNT)
    def fitted_sigma_eta_se(self) -> float | None:
        return self.study.fit.standard_errors[1] if self.study else None

    @metric("Back-test: RMSE, model / naive", Unit("number", decimals=2))
    def backtest_ratio(self) -> float | None:
        return self.study.backtest.ratio if self.study else None

    def _by_step(self, **columns: object) -> pd.DataFrame:
        return pd.DataFrame({"step": np.arange(self.parameters.steps), **columns})

    @table
    def path(self) -> pd.DataFrame:
        programme = self.programme
        return self._by_step(
            programme=programme,
            actual=programme + self.noise.actual,
            observed=programme + self.noise.observed,
            paper=programme + self.paper.prediction,
            exact=programme + self.exact.prediction,
            gain=self.paper.gains.vectors[:, 0],
            exact_sd=np.sqrt(self.exact.gains.variance),
            old_book=self.old_book,
            rollover=self.new_book,
        )

    @table
    def gains(self) -> pd.DataFrame:
        frame = self._by_step(**{f"k{index + 1}": gain for index, gain in enumerate(self.paper.gains.vectors.T)})
        return frame.assign(closed_form=self.closed_form.gain(frame["step"].to_numpy())) if self.closed_form else frame

    @table
    def innovations(self) -> pd.DataFrame:
        """The innovations of the exact filter when it expects no jump, in standard deviations."""
        chosen, noise = self.parameters, self.noise
        calm = exact_filter(chosen, noise.observed, expect_jumps=False) if chosen.noise == "shot" else self.exact
        spread = np.sqrt(calm.gains.variance + chosen.sigma_eta**2)
        scores = np.divide(noise.observed - calm.prediction, spread, out=np.zeros(chosen.steps), where=spread > 0)
        return self._by_step(xi=noise.xi, jump=noise.jumps, innovation=scores, flagged=np.abs(scores) > FLAG_AT)

    @table
    def series(self) -> pd.DataFrame | None:
        return self.study.series_table() if self.study else None

    @table
    def forecast(self) -> pd.DataFrame | None:
        return self.study.forecast_table(self.parameters.horizon) if self.study else None

    @table
    def backtest(self) -> pd.DataFrame | None:
        return self.study.backtest_table() if self.study else None

    @table
    def seasonal(self) -> pd.DataFrame | None:
        return self.study.season_table() if self.study else None

    @property
    def headline(self) -> str:
        if self.forecast is None:
            return f"{story.of_programme(self.parameters, self.long_run_inflow)} {story.of_filters(self.steady)}"
        coming = self.money(self.forecast["forecast"].iloc[0])
        return f"Your series should bring {coming} next period. {story.of_backtest(self.backtest_ratio)}"

    @property
    def tone(self) -> Tone:
        if self.backtest_ratio is None:
            return "neutral"
        return "good" if self.backtest_ratio < story.WIN_BELOW and not self.warnings else "warning"

    @property
    def own_warnings(self) -> list[str]:
        chosen, warnings = self.parameters, []
        if self.study:
            warnings += self.study.history.warnings
            if chosen.noise != "white":
                warnings.append(
                    "Your series is fitted with white noise. The kind of noise (noise) is for the simulation."
                )
        else:
            warnings += unused(chosen, ["season", "horizon"], "until you load a series of your own")
        for kind, names in {"coloured": ["rho"], "shot": ["shot_rate", "shot_size"]}.items():
            if chosen.noise != kind:
                warnings += unused(chosen, names, f"unless the kind of noise (noise) is {kind}")
        if self.steady.mse_paper is None:
            warnings.append(
                "With sigma_w at 0 the gain of the paper's filter dies away while the need keeps wandering, so its "
                f"error has no steady state. The paper's formula gives {show(chosen.formula_sigma_w, NUMBER)}."
            )
        return warnings
