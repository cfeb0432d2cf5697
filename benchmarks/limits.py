"""The heaviest input that each model accepts, and input past the limits, each in a process under a cap.

A case is asked for as a command, as a link with every panel in view, and if it is accepted, as each kind of report.
"""

import json
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from measuring import report

import psutil

CAP_GIB, CAP_SECONDS = 1.5, 30
_CLASSES = {name: list(range(10, 1201, 10)) for name in ("loan_terms", "deposit_terms")} | {
    name: [0.01] * 120 for name in ("loan_inflow", "amortisation", "loan_rates", "deposit_inflow", "deposit_rates")
}
_CHANGES = [
    {"day": 3 * n + 1, "loan_rate": n / 1e5, "inflow_drop": 0.01 * (n % 2), "cash_target": 0.1 + n % 2 / 50}
    for n in range(1000)
]
_DEALS = {"deals": [{"amount": 1e6, "months": 1200 - n} for n in range(20)], "sales": [{"amount": 1e5}] * 20}
HEAVIEST = {
    "stress": {
        "days": 3650,
        "paths": 1095,
        "longest_term": 36_525,
        "loss_frequency": 3650,
        "cash": 5000,  # a bank that fails early costs less
        "stress_days": 3650,
        "inflow_drop": 0.1,
        "changes": _CHANGES,
    },
    "terms": {"months": 1200, **_CLASSES},
    "deposits": {"m": 6, "b2": 0.999, "steps": 100_000, "noise": "coloured"},
    "ruin": {
        "horizon": 1000,
        "payouts": "heavy",
        "returns": [n / 100 - 0.2 for n in range(64)],
        "probabilities": [1 / 64] * 64,
    },
    "losses": {"reserves": [n + n % 3 / 2 for n in range(240)]},
    "rating": {"rules": "generated", "rule_count": 2000, "samples": 20_000},
    "liquidity": {
        "days": 3650,
        "target_days": 3650,
        "stress_days": 3650,
        "actions": [{"day": n + 1} for n in range(12)],
        **_DEALS,
    },
    "rates": {
        "curve_kind": "par",
        "curve_points": [{"years": n / 2 + 0.5, "rate": 0.03} for n in range(200)],
        **_DEALS,
    },
    "income": {
        "months": 60,
        "base_rates": "forwards",
        "growth": -0.3,
        "assumptions": [
            {"line": line, "term_months": 600, "refinancing": True}
            for line in ("Fixed-rate mortgages", "Consumer loans", "Investment loans", "Government bonds")
        ],
        **_DEALS,
    },
    "overview": {"survival_limit": 3650, **{name: own[:3] for name, own in _DEALS.items()}},  # remedies take no more
    "banks": {"peers": "all"},
    "behaviour": {},  # only a file sets its work
}
TOO_MUCH = {
    "stress": {"days": 3650, "paths": 10_000},
    "terms": {"months": 10**9},
    "deposits": {"steps": 10**10},
    "ruin": {"horizon": 10**9},
    "rating": {"samples": 10**9},
    "liquidity": {"days": 10**9},
    "income": {"months": 10**9},
}
_COMMAND = "import sys; from almlab.cli import main; sys.exit(main())"
_LINK = """
import json, sys
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.pages import model_pages
page = next(page for page in model_pages() if page.name == sys.argv[1])
state = {"values": json.load(open(sys.argv[2]))["parameters"]}
sys.exit(2 * bool(reply(page, State(**state), list(page.panels)).problems))
"""


def under_cap(*arguments: object) -> tuple[int, float, float]:
    """The exit status, seconds and peak GiB of a process, which is ended if it passes a cap."""
    command = [sys.executable, "-c", *map(str, arguments)]
    process, start, peak = (
        psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        time.monotonic(),
        0.0,
    )
    while process.poll() is None:
        peak = max(peak, process.memory_info().rss / 2**30)
        if peak > CAP_GIB or time.monotonic() - start > CAP_SECONDS:
            process.kill()
        time.sleep(0.02)
    return process.returncode, time.monotonic() - start, peak


def oversized_files(folder: Path) -> list[Path]:
    large, long, packed, distant = (folder / name for name in ("large.csv", "long.csv", "packed.xlsx", "distant.csv"))
    with large.open("wb") as file:
        file.truncate(500_000_001)
    long.write_bytes(b"product,amount\n" + b"cash,1\n" * 5_000_001)
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(501):
                sheet.write(b" " * 10**6)
    distant.write_text("product,amount,maturity\nloan,1,2199-01-01\n")
    return [large, long, packed, distant]


def main(folder: Path) -> bool:
    runs = []
    for cases, status in ((HEAVIEST, 0), (TOO_MUCH, 2)):
        for model, values in cases.items():
            scenario = folder / f"{model}-{status}.json"
            scenario.write_text(json.dumps({"format": 1, "model": model, "parameters": values}))
            runs.append(
                (f"{model}, command", status, (_COMMAND, "run", model, "--scenario", scenario, "--format", "json"))
            )
            runs.append((f"{model}, link", status, (_LINK, model, scenario)))
            for kind in ("html", "xlsx", "pptx") if status == 0 else ():
                report_of = (_COMMAND, "report", model, "--scenario", scenario, "--output", folder / f"report.{kind}")
                runs.append((f"{model}, {kind}", status, report_of))
    runs += [(file.name, 2, (_COMMAND, "run", "book", "--data", file)) for file in oversized_files(folder)]
    wrong = 0
    for name, expected, arguments in runs:
        status, seconds, peak = under_cap(*arguments)
        wrong += status != expected
        print(f"{name}: exit {status} (expected {expected}), {seconds:.1f} s, {peak:.2f} GiB", flush=True)
    return report(f"Cases that ended wrongly, or passed {CAP_GIB} GiB or {CAP_SECONDS} s", wrong, at_most=0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not main(Path(scratch)))
