"""Opening a workspace of 24 month ends of 100,000 contracts, against one of a single month."""

import sys
import tempfile
from pathlib import Path

from measuring import report

import pandas as pd
from made_up_book import AS_OF, write_book
from processes import almlab, median_costs

from almlab.models.core.files import Files
from almlab.models.workspace.file import Workspace
from almlab.models.workspace.using import add


def write_workspace(path: Path, book: Path, months: int) -> Path:
    """Each month has other amounts and another curve, so that no table is stored once for two."""
    workspace, table = Workspace(path.name), pd.read_csv(book)
    for back, day in reversed(list(enumerate(pd.date_range(end=AS_OF, periods=months, freq="ME")[::-1]))):
        table.assign(amount=table["amount"] + back, as_of=day.date()).to_csv(path.with_suffix(".csv"), index=False)
        values = {"currency": "EUR", "zero_rate": 0.03 + back / 10_000}
        add(workspace, None, None, values, Files([path.with_suffix(".csv")]))
    with path.open("wb") as file:
        workspace.write(file)
    return path


def main() -> bool:
    met = []
    with tempfile.TemporaryDirectory() as folder:
        book = write_book(Path(folder, "book.csv"), 100_000)
        files = [write_workspace(Path(folder, f"{months}.almlab"), book, months) for months in (24, 1)]
        for command in ("workspace show", "run liquidity --workspace", "run overview --format json --workspace"):
            many, one = median_costs(*(almlab(*command.split(), file) for file in files), rounds=3)
            detail = f"{many.seconds:.2f} s against {one.seconds:.2f} s, in {many.peak_gib:.2f} GiB"
            met.append(report(f"{command}, 24 months / 1", many.seconds / one.seconds, at_most=2, detail=detail))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
