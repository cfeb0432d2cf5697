"""The simulator: many paths at once against a loop, and cost against the horizon."""

import sys

from measuring import median_seconds, report

from almlab.models.stress import MODEL
from almlab.models.stress.schedule import build_schedule
from almlab.models.stress.simulation import simulate_paths


def simulate(**values: int):
    """The same work for one path or many: cash and equity on every day, and their bands."""
    parameters = MODEL.resolve("run", values)
    schedule = build_schedule(parameters)
    return lambda: simulate_paths(parameters, schedule)


def main() -> bool:
    singles = [simulate(seed=seed) for seed in range(1000)]
    together, loop = median_seconds(simulate(paths=1000), lambda: [single() is None for single in singles], rounds=3)
    met = [
        report("Loop over 1,000 paths / all at once", loop / together, at_least=50, detail=f"{together * 1e3:.0f} ms")
    ]
    for paths in (1, 1000):
        year, decade = median_seconds(simulate(paths=paths), simulate(paths=paths, days=3650))
        met.append(report(f"3,650 days / 365 days, {paths:,} path(s)", decade / year, at_most=12))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
