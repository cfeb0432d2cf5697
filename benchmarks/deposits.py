"""The deposit filters: both of ours against filterpy running one, and cost against the steps."""

import sys

from measuring import median_seconds, report

import numpy as np
from filterpy.kalman import KalmanFilter

from almlab.models import run
from almlab.models.deposits import MODEL
from almlab.models.deposits.filters import exact_filter, exact_system, paper_filter
from almlab.models.deposits.programme import draw_noise

# At the far edge the exact gain takes thousands of steps to settle, so stopping early saves little there.
CASES = ({"m": 0, "b2": 0.5}, {"m": 2, "b2": 0.8}, {"m": 6, "b2": 0.99})


def rivals(**values: float):
    chosen = MODEL.resolve(None, values)
    observed = draw_noise(chosen).observed

    def ours():
        paper_filter(chosen, observed)
        return exact_filter(chosen, observed).prediction

    def theirs():
        system = exact_system(chosen.m, chosen.b2, chosen.sigma_xi, chosen.sigma_eta)
        rival, predictions = KalmanFilter(chosen.m + 2, 1), []
        rival.F, rival.H, rival.P = system.transition, system.observation[None], system.start.T @ system.start
        rival.Q, rival.R = np.outer(system.shock, system.shock), np.array([[system.sigma**2]])
        for value in observed:
            predictions.append(rival.x)
            rival.update(value)
            rival.predict()
        return np.hstack(predictions).T @ system.observation

    np.testing.assert_allclose(ours(), theirs(), atol=1e-9)
    return ours, theirs


def main() -> bool:
    met = []
    for case in CASES:
        for steps in (120, 3000):
            ours, theirs = median_seconds(*rivals(steps=steps, **case))
            what = f"Both filters / filterpy's one, m = {case['m']}, b2 = {case['b2']}, {steps:,} steps"
            met.append(report(what, ours / theirs, at_most=1, detail=f"{ours * 1e3:.1f} ms"))
    short, long = median_seconds(
        *(lambda steps=steps: run("deposits", steps=steps, **CASES[-1]).path for steps in (10_000, 100_000)), rounds=3
    )
    met.append(report("100,000 steps / 10,000 steps", long / short, at_most=12, detail=f"{long * 1e3:.0f} ms"))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
