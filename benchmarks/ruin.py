"""The whole exact curve of ruin against a Monte Carlo estimate of one point on it."""

import sys

from measuring import median_seconds, report

import numpy as np

from almlab.models import run
from almlab.models.ruin import solver

PATHS = 990_000  # (1 − ψ)/(ψ·0.01²): a standard error of 1% of ψ = 0.01


def exact_curve(inflow: float):
    """For all time and for the horizon, with nothing cached."""
    solver.ruin_ever.cache_clear()
    solver.ruin_within.cache_clear()
    return run("ruin", inflow=inflow).curve


def monte_carlo(inflow: float, capital: float, safe: float) -> float:
    """Each path stops once it is ruined, or has `safe` capital."""
    random, alive, ruined = np.random.default_rng(0), np.full(PATHS, capital), 0
    while alive.size:
        alive = alive * np.where(random.random(alive.size) < 0.6, 1.354, 0.874) + inflow - random.random(alive.size)
        ruined += np.count_nonzero(alive < 0)
        alive = alive[(alive >= 0) & (alive < safe)]
    return ruined / PATHS


def compare(inflow: float) -> bool:
    """The plain rival follows a path to 100 times the largest payout. The tuned one is told where ψ is 10⁻⁵."""
    result = run("ruin", inflow=inflow)
    capital, safe = result.capital_exact, result.ever.capital_for(1e-5)
    exact, plain, tuned = median_seconds(
        lambda: exact_curve(inflow),
        lambda: monte_carlo(inflow, capital, 100),
        lambda: monte_carlo(inflow, capital, safe),
        rounds=3,
    )
    detail = (
        f"{exact * 1e3:.0f} ms against {plain * 1e3:.0f} ms, and {tuned / exact:.1f} times against the tuned rival; "
        f"simulated {monte_carlo(inflow, capital, safe):.5f}, exact 0.01"
    )
    return report(f"One simulated point / the exact curve, C = {inflow}", plain / exact, at_least=20, detail=detail)


if __name__ == "__main__":
    sys.exit(not all([compare(0.91), compare(0.5)]))
