"""Both filters' steady states, from the spectrum of the observations.

With z = e^{iω}, φ = (z − b₂)^(m+1) − (1 − b₂)^(m+1), and ⟨·⟩ the mean over ω, a filter that takes the process
noise to have the spectrum N expects the error

    P = R·(exp⟨ln(1 + N/(R·|φ|²))⟩ − 1)                  (Kolmogorov and Szegő)

The true N is |z − b₂|^(2m+2) times the spectrum of ξ. The paper's filter takes N = Q, and its real error is

    P + (P + R)·⟨(N − Q)/(Q + R·|φ|²)⟩

No matrix is involved, so this stays accurate where the eigenvalues crowd together near 1.
"""

from dataclasses import dataclass

import numpy as np

from .kalman import Array
from .parameters import DepositParameters

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True)
class Steady:
    mse_exact: float
    mse_paper: float | None
    """None where it grows without end."""
    claimed: float
    """The paper's own H·P·Hᵀ."""
    gains: Array
    """The limit of the paper's K."""

    @property
    def advantage(self) -> float | None:
        return self.mse_paper / self.mse_exact if self.mse_paper is not None and self.mse_exact else None


def _frequencies(chosen: DepositParameters, roots: Array) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights for a mean over (0, π), on panels that halve towards each peak."""
    noises = [sigma for sigma in (chosen.sigma_xi, chosen.assumed_sigma_w) if sigma]
    narrowest = min([1.0, *(sigma / chosen.sigma_eta for sigma in noises if chosen.sigma_eta)])
    edges = [np.array([0.0]), np.pi * 0.5 ** np.arange(60 - np.log2(narrowest))]
    for root in [*roots[1:], chosen.autocorrelation]:
        if (angle := np.angle(root)) > 0:
            offsets = 0.5 ** np.arange(1, 2 - np.log2(1 - abs(root)))
            edges += [angle - offsets, angle + offsets]
    ends = np.unique(np.concatenate(edges).clip(0, np.pi))
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel() / np.pi


def _impulse_response(log_spectrum: Array, omega: Array, weights: Array, length: int) -> Array:
    """How an innovation moves the next predictions, which in the paper's state are the components of K."""
    lags = np.arange(1, length + 1)
    cepstrum = lags * (np.cos(lags[:, None] * omega) @ (weights * log_spectrum))
    response = [1.0]
    for lag in lags:
        response.append(float(cepstrum[:lag] @ response[::-1] / lag))
    return np.array(response[1:])


def steady_state(chosen: DepositParameters) -> Steady:
    order, leaving, rho = chosen.m + 1, 1 - chosen.b2, chosen.autocorrelation
    q, r, xi_variance = chosen.assumed_sigma_w**2, chosen.sigma_eta**2, chosen.total_sigma_xi**2
    gaps = -leaving * np.expm1(2j * np.pi * np.arange(order) / order)  # 1 less each root of φ
    omega, weights = _frequencies(chosen, 1 - gaps)
    step = np.expm1(1j * omega)  # z − 1, which keeps its digits near ω = 0
    phi = np.prod(np.abs(step + gaps[:, None]) ** 2, axis=0)
    fresh = xi_variance * (1 - rho**2)
    true = np.abs(step + leaving) ** (2 * order) * fresh / np.abs(step + (1 - rho)) ** 2

    exact = float(r * np.expm1(weights @ np.log1p(true / (r * phi)))) if r else fresh
    if not q:
        return Steady(exact, None if xi_variance else 0.0, 0.0, np.zeros(order))
    log_spectrum = np.log1p(q / (r * phi)) if r else -np.log(phi)
    claimed = float(r * np.expm1(weights @ log_spectrum)) if r else q
    # P − (P + R)·⟨Q/(Q + R·|φ|²)⟩ is the share of the measurement noise, and exactly 0 without it.
    measured = max(0.0, claimed - (claimed + r) * float(weights @ (q / (q + r * phi)))) if r else 0.0
    real = measured + (claimed + r) * float(weights @ (true / (q + r * phi)))
    return Steady(exact, real, claimed, _impulse_response(log_spectrum, omega, weights, order))
