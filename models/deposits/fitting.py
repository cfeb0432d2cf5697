"""Fits the exact filter to a series, forecasts it, and tests it on periods that it has not seen.

    y(i) = level + season(i) + G₁(i) + η(i)

The book is already running: the size of the book is unknown, and its spread over the stages is drawn from the
stationary distribution. The level and the season are regressors, filtered alongside y and then integrated out, which
gives the diffuse likelihood. The scale has a closed form, so the search is over σ_ξ/σ_η alone.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import solve_discrete_lyapunov

from .filters import exact_system
from .kalman import Array, StateSpace, predict, riccati
from .programme import stage_cycle

_LOG_RATIOS = np.array([-np.inf, -9, -6, -4, -3, -2, -1, 0, 1, 2, 4, 7, np.inf])
"""Where the search for ln(σ_ξ/σ_η) starts. The ends stand for one noise alone."""


def regressors(phases: NDArray[np.int64], season: int | None) -> Array:
    """A constant, and seasonal effects that add up to 0."""
    count = season or 1
    coding = np.column_stack([np.ones(count), np.vstack([np.eye(count - 1), -np.ones((1, count - 1))])])
    return coding[phases]


def _running_system(m: int, b2: float, log_ratio: float) -> StateSpace:
    """The exact system with σ_ξ² + σ_η² = 1, long after any change of terms."""
    sigma_xi, sigma_eta = (float(np.exp(-np.logaddexp(0, sign * 2 * log_ratio) / 2)) for sign in (-1, 1))
    centre = np.eye(m + 1) - 1 / (m + 1)
    spread = solve_discrete_lyapunov(centre @ stage_cycle(m, b2), np.outer(centre[0], centre[0]))
    variances, axes = np.linalg.eigh(spread)
    start = np.eye(m + 2)
    start[:-1, :-1] = (axes * np.sqrt(variances.clip(0))).T
    return replace(exact_system(m, b2, sigma_xi, sigma_eta), start=sigma_xi * start)


class Fit:
    """The filter's pass over a series at one ratio of the noises, with the best level, season and scale for it."""

    def __init__(self, values: Array, design: Array, m: int, b2: float, log_ratio: float) -> None:
        self.values, self.m, self.b2, self.log_ratio = values, m, b2, log_ratio
        self.system = _running_system(m, b2, log_ratio)
        gains = riccati(self.system, len(values))
        # Measured from the first value, a series that is large and calm keeps its digits.
        columns = np.column_stack([values - values[0], design])
        predictions, self._states = predict(self.system, gains, columns)
        self._covariance, self._spread = gains.covariance, np.sqrt(gains.variance + self.system.sigma**2)
        whitened = (columns - predictions) / self._spread[:, None]
        self._target, self._design = whitened[:, 0], whitened[:, 1:]
        self._information = self._design.T @ self._design
        self._effects = np.linalg.solve(self._information, self._design.T @ self._target)
        freedom = len(values) - design.shape[1]
        self.scale = float(np.linalg.norm(self._target - self._design @ self._effects) / np.sqrt(freedom))
        volume = 2 * np.log(self._spread).sum() + np.linalg.slogdet(self._information)[1]
        self.deviance = float(volume + 2 * freedom * np.log(max(self.scale, 1e-300)))
        """−2 × the log-likelihood, less a constant."""

    @property
    def sigma_xi(self) -> float:
        return self.scale * float(self.system.shock[-1])

    @property
    def sigma_eta(self) -> float:
        return self.scale * self.system.sigma

    @property
    def standard_errors(self) -> tuple[float | None, float | None]:
        """Of σ_ξ and σ_η, from the Fisher information in the series' frequencies.

        None where a noise is 0, or the series is so short beside the terms that the two have the same spectrum.
        """
        if not (self.sigma_xi and self.sigma_eta):
            return None, None
        z = np.exp(2j * np.pi * np.arange(1, len(self.values)) / len(self.values))
        need = np.abs(1 - ((1 - self.b2) / (z - self.b2)) ** (self.m + 1)) ** -2
        shares = np.array([need, np.ones(len(z))]) / (self.sigma_xi**2 * need + self.sigma_eta**2) * self.scale**2
        information = shares @ shares.T / 2
        if information[0, 1] ** 2 > (1 - 1e-12) * information.diagonal().prod():
            return None, None
        of_variances = np.sqrt(np.linalg.inv(information).diagonal()) * self.scale**2
        return float(of_variances[0] / (2 * self.sigma_xi)), float(of_variances[1] / (2 * self.sigma_eta))

    @property
    def _state(self) -> Array:
        return self._states[:, 0] - self._states[:, 1:] @ self._effects

    @property
    def level(self) -> float:
        """Where the inflow settles if no more noise comes, with the book spread evenly over its stages."""
        return float(self.values[0] + self._effects[0] + self.system.observation[-2] * self._state[:-1].mean())

    @property
    def seasonal_effects(self) -> Array:
        return np.append(self._effects[1:], -self._effects[1:].sum())

    def forecast(self, design: Array) -> tuple[Array, Array]:
        """The mean and standard deviation of the coming observations. Doubt about the level and season counts."""
        system, rows = self.system, [self.system.observation]
        for _ in design[1:]:
            rows.append(rows[-1] @ system.transition)
        ahead = np.array(rows)
        exposure = design - ahead @ self._states[:, 1:]
        coming = np.concatenate([[0], np.cumsum((ahead[:-1] @ system.shock) ** 2)])
        variance = (ahead @ self._covariance * ahead).sum(axis=1) + coming + system.sigma**2
        variance += (exposure * np.linalg.solve(self._information, exposure.T).T).sum(axis=1)
        return self.values[0] + ahead @ self._state + design @ self._effects, self.scale * np.sqrt(variance)

    def one_step_predictions(self, first: int) -> Array:
        """From period `first` on. Each uses only earlier periods, for the level and the season too."""
        seen = self._design[:first]
        inverse = np.linalg.inv(seen.T @ seen)
        effects, errors = inverse @ seen.T @ self._target[:first], []
        for row, target in zip(self._design[first:], self._target[first:], strict=True):
            errors.append(target - row @ effects)
            direction = inverse @ row
            gain = direction / (1 + row @ direction)
            effects, inverse = effects + gain * errors[-1], inverse - np.outer(gain, direction)
        return self.values[first:] - np.array(errors) * self._spread[first:]


def best_fit(values: Array, design: Array, m: int, b2: float) -> Fit:
    """Maximum likelihood. A coarse scan comes first, since the likelihood can have more than one peak."""
    from scipy.optimize import minimize_scalar  # slow to import, and needed only with data

    def deviance(log_ratio: float) -> float:
        return Fit(values, design, m, b2, log_ratio).deviance

    scan = np.array([deviance(log_ratio) for log_ratio in _LOG_RATIOS])
    best = int(scan.argmin())
    log_ratio = _LOG_RATIOS[best]
    if np.isfinite(log_ratio):
        bounds = _LOG_RATIOS[[best - 1, best + 1]].clip(-14, 14)
        found = minimize_scalar(deviance, bounds=bounds, method="bounded", options={"xatol": 1e-4})
        log_ratio = found.x if found.fun < scan[best] else log_ratio
    return Fit(values, design, m, b2, log_ratio)


@dataclass(frozen=True)
class Backtest:
    """The second half of a series, predicted one step ahead with the noises fitted to the first."""

    first: int
    actual: Array
    predicted: Array
    naive: Array

    @property
    def ratio(self) -> float | None:
        """Our root mean squared error over that of "same as last period"."""
        naive = np.linalg.norm(self.actual - self.naive)
        return float(np.linalg.norm(self.actual - self.predicted) / naive) if naive else None


def back_test(values: Array, design: Array, m: int, b2: float) -> Backtest:
    half = len(values) // 2
    log_ratio = best_fit(values[:half], design[:half], m, b2).log_ratio
    predicted = Fit(values, design, m, b2, log_ratio).one_step_predictions(half)
    return Backtest(half, values[half:], predicted, values[half - 1 : -1])
