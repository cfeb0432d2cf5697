"""What the bank must attract in each period.

    G₁(i) = G*(i) + ξ(i) + Σ_{k<i} G₁(k)·G₂(i − k − 1)

G₂ is the distribution of the time to pass m + 1 stages, each left with chance 1 − b₂ a period. Carrying the stages'
balances replaces the sum, so a step costs the same however many came before.
"""

from dataclasses import dataclass

import numpy as np

from .kalman import Array, recur
from .parameters import DepositParameters


def mean_term(m: int, staying: float) -> float:
    return (m + 1) / (1 - staying)


def _stage_shares(m: int, staying: float, ages: Array) -> Array:
    """C(i, l)·(1 − b)^l·b^(i−l), a row for each stage l: the share of a deposit that is there at age i."""
    shares = [staying**ages]
    for stage in range(1, m + 1):
        shares.append(shares[-1] * np.maximum(ages - stage + 1, 0) / stage * (1 - staying) / staying)
    return np.array(shares)


def old_repayments(m: int, b1: float, g0: float, steps: int) -> Array:
    """G*(i)."""
    return g0 * _stage_shares(m, b1, np.arange(float(steps))).sum(axis=0)


def term_distribution(m: int, staying: float, terms: Array) -> Array:
    """The share of deposits that is repaid after exactly each term: G₂(term − 1)."""
    return (1 - staying) * _stage_shares(m, staying, terms - 1)[-1]


def stage_cycle(m: int, b2: float) -> Array:
    """Moves the stages on by a period. What the last one repays is attracted again, into the first."""
    identity = np.eye(m + 1)
    return b2 * identity + (1 - b2) * np.roll(identity, 1, axis=0)


def _respond(transition: Array, output: Array, inputs: Array) -> Array:
    """The output of a system whose first state takes the inputs."""
    entry = np.broadcast_to(np.eye(len(transition))[0], (len(inputs), len(transition)))
    return recur(transition, np.zeros(len(transition)), entry, inputs[:, None], output)[0][:, 0]


def rollover(m: int, b2: float, needs: Array) -> Array:
    """Repayments of new deposits, when `needs` and those repayments themselves are attracted in each period."""
    return _respond(stage_cycle(m, b2), (1 - b2) * np.eye(m + 1)[-1], needs)


@dataclass(frozen=True)
class Noise:
    """One draw. The model is linear, so all of it is measured from the programme."""

    xi: Array
    jumps: Array
    """The part of ξ that is jumps."""
    actual: Array
    observed: Array


def draw_noise(chosen: DepositParameters) -> Noise:
    """Each noise has its own stream, so more steps or another kind of noise leave the rest of the draw alone."""
    need, measurement, shots = np.random.default_rng(chosen.seed).spawn(3)
    xi, jumps = chosen.sigma_xi * need.standard_normal(chosen.steps), np.zeros(chosen.steps)
    if rho := chosen.autocorrelation:
        xi[1:] *= np.sqrt(1 - rho**2)
        xi += _respond(np.array([[rho]]), np.array([rho]), xi)
    if chosen.noise == "shot":
        chance, side = shots.random((chosen.steps, 2)).T
        jumps = np.where(chance < chosen.shot_rate, np.copysign(chosen.shot_size * chosen.sigma_xi, side - 0.5), 0.0)
        xi += jumps
    actual = xi + rollover(chosen.m, chosen.b2, xi)
    return Noise(xi, jumps, actual, actual + chosen.sigma_eta * measurement.standard_normal(chosen.steps))
