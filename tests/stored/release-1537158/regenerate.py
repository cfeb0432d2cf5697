"""Has release 1537158 write the files of this folder, from the made-up ones in inputs/. It needs git and Node.js.

python tests/stored/release-1537158/regenerate.py
"""

import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

HERE = Path(__file__).resolve().parent
BOOK, FUNDING, CURVE = (f"inputs/made-up-{name}.csv" for name in ("book", "funding", "curve"))
COLUMNS = {"product": "Art", "amount": "Wert", "counterparty": "Kunde", "rate": "Zins", "maturity": "Ende"}
COLUMNS |= {
    "repayment": "Tilgung",
    "frequency": "Rhythmus",
    "hqla": "Stufe",
    "market_value": "Markt",
    "currency": "Devise",
}
READING = {"map": COLUMNS, "codes": {"product": {"K1": "cash", "K2": "loan"}}, "fill": {"name": "Made up"}}
FORMS = {"decimal": ",", "date_order": "dmy", "percent": True}
SETTINGS = {"as_of": "2025-12-31", "currency": "EUR", "fx": {"USD": 0.9}, "amounts_in": "thousands"}
DEAL = {"product": "borrowing", "amount": 5e7, "months": 24}
PLACES = [
    ("overview", "svb", {"lcr_limit": 1.1, "liquidity": {"sell_held": True}, "rates": {"prepayment": 0.05}}, "what_if"),
    ("book", "svb", {"buckets": "selyutin", "product": "security"}, "contracts"),
    ("liquidity", "ecb_adverse", {"runoff": {"corporate": 0.4}, "deals": [DEAL]}, "lcr"),
    ("rates", "svb", {"zero_rate": 0.04, "core_life": 3}, "gap"),
    ("stress", "svb_run", {"sell_held": True, "paths": 5}, "balance"),
    ("terms", "lending_boom", {}, "wave"),
    ("deposits", "paper", {"seed": 3}, "gains"),
    ("ruin", None, {"capital": 0.1, "target": 0.001}, "bounds"),
    ("losses", "paper", {"probability": 0.99}, "risk"),
    ("rating", "weak", {}, "inference"),
]  # fmt: skip
OTHER_FILES = {"deposits": "deposit_series", "ruin": "history", "losses": "losses", "rating": "banks"}


def rounded(value):
    return float(f"{value:.9g}") if isinstance(value, float) else value


def digest(cells):
    """A column in one number. Each cell is weighted by its place, so that their order counts."""
    if any(isinstance(cell, str) for cell in cells):
        return f"{zlib.crc32(json.dumps(cells).encode()):x}"
    return rounded(sum((cell or 0) * (1 + place / len(cells)) for place, cell in enumerate(cells)))


def command(*words):
    from almlab.cli import main

    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(words) == 0, words
    return output.getvalue()


def recorded(*words, tables=False):
    found = json.loads(command("run", *words, "--format", "json"))
    record = {"words": words, "summary": {name: rounded(value) for name, value in found["summary"].items()}}
    if tables:
        record["keys"] = list(found)
        record["tables"] = {
            name: [max(map(len, table.values())), {column: digest(cells) for column, cells in table.items()}]
            for name, table in found["tables"].items()
        }
    return record


def flags(flag, values):
    return [
        word
        for name, value in values.items()
        for word in (flag, f"{name}={value if isinstance(value, str) else json.dumps(value)}")
    ]


def write(name, rows):
    """One entry a line."""
    Path(name).write_text("[\n" + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]\n")


def through_the_server(pages):
    """Scenario files, a mapping, templates and loaded files. Returns what the scripts need."""
    from almlab.app import server
    from almlab.models.core.catalogue import find_model
    from almlab.models.stress.result import StressResult
    from almlab.pages.panels.stress_decisions import exercise

    client = server.test_client()
    client.environ_base["HTTP_X_REQUESTED_WITH"] = "almlab"

    def load(kind, path, options, add=False):
        upload = client.post("/api/data/upload", data=Path(path).read_bytes()).json | {"name": Path(path).name}
        columns = client.post(f"/api/data/{kind}/preview", json=upload).json["columns"]
        assert (
            kind in client.post(f"/api/data/{kind}/load", json=upload | {"options": options, "add": add}).json["loaded"]
        )
        return {
            "kind": kind,
            "firstColumns": columns,
            "options": options,
            "fields": client.get(f"/api/data/{kind}/fields").json["fields"],
        }

    places = [
        {"page": page, "label": pages[page].label, "state": {"preset": preset, "values": values}, "tab": tab}
        for page, preset, values, tab in PLACES
    ]
    for place in places:
        saved = client.post(
            f"/api/{place['page']}/scenario/download", json={"name": "Made up", "state": place["state"]}
        )
        Path(f"scenarios/{place['page']}.json").write_bytes(saved.data)
    hidden = exercise(StressResult(find_model("stress").resolve("run")))[1]
    places.append(places[4] | {"state": {"preset": hidden.preset, "values": hidden.values}, "tab": None})

    asked = {"id": "", "name": "", "options": READING | FORMS}
    Path("mapping.json").write_bytes(client.post("/api/data/mapping/download", json=asked).data)
    matching = load("book", BOOK, READING | FORMS)
    load("book", FUNDING, {}, add=True)
    client.put("/api/data/book/settings", json=SETTINGS)
    load("curve", CURVE, {})
    for kind in ("book", *OTHER_FILES.values()):
        Path(f"templates/{kind}.csv").write_bytes(client.get(f"/api/data/{kind}/template").data)
    for kind in OTHER_FILES.values():
        load(kind, f"templates/{kind}.csv", {})
    (visitor,) = Path(os.environ["ALMLAB_DATA_DIR"]).iterdir()
    shutil.copytree(visitor, "loaded", ignore=shutil.ignore_patterns("staged"))
    return {"places": places, "matching": matching}, client


def as_the_release(source):
    import pandas as pd

    from almlab.components.views import State, open_view
    from almlab.components.web.visitor import visitor_files
    from almlab.models import run
    from almlab.pages import model_pages

    pages = {page.name: page for page in model_pages()}
    asked, client = through_the_server(pages)
    scripts = source / "assets" / "js"
    (scripts / "package.json").write_text('{"type": "module"}')
    kept = json.loads(
        subprocess.check_output(["node", shutil.copy("browser.mjs", scripts)], input=json.dumps(asked).encode())
    )
    Path("storage.json").write_text(json.dumps({area: kept[area] for area in ("browser", "tab")}, indent=1) + "\n")

    def summary(result):
        return {name: rounded(value) for name, value in result.summary.items()}

    def shown(page, state, cookie=""):
        with client.application.test_request_context(headers={"Cookie": cookie}):
            return summary(open_view(pages[page], State(**state), visitor_files).result)

    cookie = f"almlab_files={client.get_cookie('almlab_files').value}"
    links = [
        {
            "page": link["page"],
            "query": link["query"],
            "state": place["state"],
            "tab": place["tab"],
            "summary": shown(link["page"], place["state"]),
        }
        for link, place in zip(kept["links"], asked["places"], strict=True)
    ]
    write("links.json", links)
    write("loaded.json", [{"page": page, "summary": shown(page, {"data": True}, cookie)} for page in pages])
    write(
        "names.json",
        [
            {
                "model": name,
                "path": page.path,
                "status": client.get(page.path).status_code,
                "parameters": list(page.model.parameters.model_fields),
                "options": list(page.options.model_fields),
                "tabs": [tab.name for tab in page.tabs],
            }
            for name, page in pages.items()
        ],
    )
    helps = {words: command(*words.split(), "--help") for words in ("run",)}
    for words in ("serve", "report"):
        helps[words] = subprocess.check_output(
            [sys.executable, "-c", "from almlab.cli import main; main()", words, "--help"], text=True
        )
    write("flags.json", [[words, sorted(set(re.findall(r"--[a-z-]+", text)))] for words, text in helps.items()])

    with pd.ExcelWriter("templates/sheets.xlsx") as workbook:
        pd.read_csv(FUNDING).to_excel(workbook, sheet_name="Funding", index=False)
        pd.read_csv("templates/book.csv").to_excel(workbook, sheet_name="Book", index=False)
    mapped = ["--data", BOOK, "--mapping", "mapping.json", *flags("--set", SETTINGS)]
    spelled = [
        "--data",
        BOOK,
        *flags("--map", COLUMNS),
        "--code",
        "product:K1=cash",
        "--code",
        "product:K2=loan",
        "--fill",
        "name=Made up",
    ]
    template = ["--data", "templates/book.csv"]
    write(
        "commands.json",
        [
            recorded("book", *spelled, *flags("--set", SETTINGS | FORMS | {"skip_bad_rows": True}), tables=True),
            recorded("book", "--data", "templates/sheets.xlsx", "--sheet", "Book", "--table", "ladder", tables=True),
            recorded("book", *template, "--data", FUNDING),
            recorded("liquidity", *mapped, "--preset", "northern_rock", tables=True),
            recorded("rates", *mapped, "--curve", CURVE, tables=True),
            recorded(
                "overview",
                *template,
                "--earlier",
                "templates/book.csv",
                "--set",
                "earlier_as_of=2025-11-30",
                tables=True,
            ),
            recorded("stress", *mapped, "--set", "paths=5", tables=True),
            recorded("terms", *mapped, tables=True),
            *(recorded(model, "--data", f"templates/{kind}.csv", tables=True) for model, kind in OTHER_FILES.items()),
            *(recorded(model, "--scenario", f"scenarios/{model}.json") for model in pages),
        ],
    )
    write(
        "presets.json",
        [recorded(name, "--preset", preset) for name, page in pages.items() for preset in page.model.presets],
    )
    keywords = {"data": BOOK, "curve": CURVE, "preset": "retail", **READING, **FORMS, **SETTINGS}
    write("python.json", [{"model": "rates", "keywords": keywords, "summary": summary(run("rates", **keywords))}])
    for name in ("losses", "liquidity"):
        shutil.copy(source / "pages" / "lessons" / f"{name}.toml", "lessons")


if __name__ == "__main__" and sys.argv[1:]:
    as_the_release(Path(sys.argv[1]))
elif __name__ == "__main__":
    for name in ("scenarios", "templates", "lessons", "loaded"):
        shutil.rmtree(HERE / name, ignore_errors=True)
    for name in ("scenarios", "templates", "lessons"):
        (HERE / name).mkdir()
    with tempfile.TemporaryDirectory() as folder:
        archive = f"{folder}/release.zip"
        subprocess.run(["git", "archive", "1537158", "--output", archive], cwd=HERE.parents[2], check=True)
        shutil.unpack_archive(archive, f"{folder}/almlab")
        own = os.environ | {"PYTHONPATH": folder, "ALMLAB_DATA_DIR": f"{folder}/uploads"}
        subprocess.run([sys.executable, __file__, f"{folder}/almlab"], cwd=HERE, env=own, check=True)
