"""All US banks against pandas reading the same schedules, and a slider on all of them against one on eight.

uv run python benchmarks/banks.py "FFIEC CDR Call Bulk All Schedules 12312022.zip" yields.csv
"""

import re
import sys
import zipfile
from pathlib import Path

from measuring import median_seconds, report

import pandas as pd
from moving import slider
from processes import almlab, median_costs

from almlab.components.opening import Loaded
from almlab.models import run
from almlab.models.banks.sample import sample
from almlab.models.book.call_reports import CALL_REPORTS
from almlab.models.book.call_reports.items import SCHEDULES
from almlab.models.reading import read_table
from almlab.pages.banks.layout import PAGE


def read_with_pandas(path: Path, curve: Path) -> list[pd.DataFrame]:
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if re.search(rf" (POR|{'|'.join(SCHEDULES)}) \d", name)]
        return [pd.read_csv(curve)] + [
            pd.read_csv(archive.open(name), sep="\t", skiprows=[1], low_memory=False) for name in names
        ]


def main(path: Path, curve: Path) -> bool:
    memory = median_costs(almlab("run", "banks", "--data", path, "--curve", curve, "--format", "csv"), rounds=1)[
        0
    ].peak_gib
    met = [report("Peak memory of the command, GiB", memory, at_most=1)]
    ours, theirs = median_seconds(
        lambda: run("banks", data=path, curve=curve).tables, lambda: read_with_pandas(path, curve)
    )
    met.append(report("All banks / pandas", ours / theirs, at_most=3, detail=f"{ours:.2f} s against {theirs:.2f} s"))
    every, panels = Loaded(read_table(path, CALL_REPORTS).dataset), ["ranking", "under_shock"]
    for name in ("shock", "pass_through", "prepayment"):
        large, small = median_seconds(
            *(slider(PAGE, own, {}, f"{name}/slider:", panels) for own in (every, Loaded(sample()))), rounds=21
        )
        met.append(
            report(f"Slider {name}, all banks / eight", large / small, at_most=1.5, detail=f"{1000 * large:.0f} ms")
        )
    return all(met)


if __name__ == "__main__":
    sys.exit(not main(*map(Path, sys.argv[1:])))
