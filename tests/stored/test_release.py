"""Both promises, against what release 1537158 wrote. Add to the stored files; never change an entry."""

import hashlib
import json
import re
import runpy
import shutil
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from calling import Browser, text_of

from almlab.app import server
from almlab.components import retention
from almlab.components.lessons.library import library
from almlab.components.opening import open_view
from almlab.components.state import State
from almlab.components.upload_store import UploadStore
from almlab.components.web.stores import find_page, model_pages
from almlab.models import run
from almlab.models.book import POSITIONS
from almlab.models.core.catalogue import all_models, find_model
from almlab.models.liquidity.presets import RUNS

RELEASE = Path(__file__).with_name("release-1537158")
PRESETS = json.loads(Path(__file__).with_name("presets-1.json").read_text(encoding="utf-8"))
CORRECTIONS = tomllib.loads((RELEASE / "corrected.toml").read_text(encoding="utf-8"))["corrections"]
TOKEN = "0" * 64
digest = runpy.run_path(str(RELEASE / "regenerate.py"))["digest"]


def stored(name):
    return json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8"))


def each(name, key):
    return pytest.mark.parametrize("then", stored(name), ids=lambda own: str(own[key])[:60])


@pytest.fixture(autouse=True)
def _in_the_releases_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(RELEASE)
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path))
    monkeypatch.setenv(retention.VARIABLE, "0")  # the release gave its loaded files 30 days
    monkeypatch.setenv("ALMLAB_LESSONS", str(RELEASE / "lessons"))


def assert_as_then(then, now, parameters):
    book = parameters.get("example", "") or "file" * ("example" in parameters)
    bounds = {name: own.get("within") for own in CORRECTIONS if book in own["books"] for name in own["figures"]}
    for name, value in then.items():
        bound = bounds.get(name, 1e-6)
        assert name in now
        if isinstance(value, float) and bound:
            assert now[name] == pytest.approx(value, rel=bound, abs=1e-6), name
        elif bound:
            assert now[name] == value, name


def assert_result(then, result):
    assert_as_then(then["summary"], result.summary, dict(result.parameters))


def assert_command(almlab, then):
    """The real runs are compared as the release ran them, with term deposits spared."""
    words = then["words"]
    as_then = ["--set", "term_deposits_break=false"] * (words[0] == "liquidity" and bool(RUNS.keys() & words))
    now = almlab("run", *words, *as_then, "--format", "json").json()
    assert_as_then(then["summary"], now["summary"], now["parameters"])
    assert set(then.get("keys", ())) <= now.keys()
    for name, (rows, columns) in then.get("tables", {}).items():
        table = now["tables"][name]
        assert [column for column in table if column in columns] == list(columns)
        found = {f"{name}.{column}": digest(table[column][:rows]) for column in columns}
        found[name] = len(next(iter(table.values())))
        expected = {f"{name}.{column}": own for column, own in columns.items()} | {name: rows}
        assert_as_then(expected, found, now["parameters"])


@each("commands", "words")
def test_a_command_with_its_files_gives_the_same_figures_and_tables(almlab, then):
    assert_command(almlab, then)


@pytest.mark.exhaustive
@each("presets", "words")
def test_a_preset_gives_the_same_figures(almlab, then):
    assert_command(almlab, then)


@pytest.mark.parametrize("name", PRESETS)
def test_a_link_still_stands_on_the_same_defaults_and_presets(name):
    """A link holds only what differs from its preset. The first entry is whole, and the others differ from it."""
    model, defaults = find_model(name), next(iter(PRESETS[name].values()))
    for preset, differences in PRESETS[name].items():
        values = model.resolve(preset).model_dump(mode="json", include={*defaults, *differences})
        assert (
            json.loads(json.dumps(values), parse_float=lambda text: float(f"{float(text):.12g}"))
            == defaults | differences
        )


def test_every_preset_is_stored():
    assert {name: set(own.presets) for name, own in all_models().items()} == {
        name: set(PRESETS[name]) for name in PRESETS
    }


def test_every_flag_is_still_there(almlab):
    for command, flags in stored("flags"):
        assert set(flags) <= set(re.findall(r"--[a-z-]+", almlab(command, "--help").out))


@each("names", "model")
def test_a_page_keeps_its_address_parameters_and_tabs(then):
    page = find_page(then["model"])
    assert (page.path, server.test_client().get(then["path"]).status_code) == (then["path"], then["status"])
    assert set(then["parameters"]) <= page.model.parameters.model_fields.keys()
    assert set(then["options"]) <= page.options.model_fields.keys()
    assert set(then["tabs"]) <= {tab.name for tab in page.tabs}


@each("python", "model")
def test_the_python_call(then):
    assert_result(then, run(then["model"], **then["keywords"]))


@each("links", "page")
def test_a_link_opens_on_the_same_tab_and_figures(then):
    """The last is an exercise's, with its hidden stress."""
    tab = Browser(server.test_client()).open(then["page"], then["query"]).tab
    session = tab.held["session"]
    assert (tab.is_refused, session["refusal"], session["tab"]) == (False, "", then["tab"])
    assert_result(then, open_view(find_page(then["page"]), State(**session["state"])).result)


@pytest.fixture
def loaded(tmp_path):
    shutil.copytree(RELEASE / "loaded", tmp_path / hashlib.sha256(TOKEN.encode()).hexdigest())
    return UploadStore(TOKEN).loaded


def test_loaded_files_give_the_same_figures(loaded):
    for then in stored("loaded"):
        view = open_view(find_page(then["page"]), State(data=True), loaded)
        assert "data" in view.datasets
        assert_result(then, view.result)


def kept():
    """As assets/js/browser.js hands it over."""
    entries = {area: {key: json.loads(text) for key, text in own.items()} for area, own in stored("storage").items()}
    return {
        area: {key.removeprefix("almlab."): entry["value"] for key, entry in own.items() if entry["format"] == 1}
        for area, own in entries.items()
    }


@pytest.mark.usefixtures("loaded")
def test_the_dialog_lists_the_loaded_files_and_recalls_the_browsers_mapping():
    browser = Browser(server.test_client(), kept())
    browser.client.set_cookie("almlab_files", TOKEN)
    listing = browser.caller.call("files", {"part": "open:data"}, session={"session": {"page": "book"}})["dialog-body"]
    assert {"made-up-book.csv", "made-up-funding.csv"} <= set(re.findall(r"[\w-]+\.csv", text_of(listing)))
    browser.open("book").load(RELEASE / "inputs" / "made-up-book.csv")
    book = UploadStore(TOKEN).loaded(POSITIONS).dataset.frame
    assert (len(book), book["product"][0], book["amount"][0], book["name"][0]) == (6, "cash", 90_000, "Made up")


def test_the_browsers_limits_scenarios_pin_and_place_in_a_lesson():
    browser, links = Browser(server.test_client(), kept()), stored("links")
    assert browser.open("overview").tab.values == {"lcr_limit": 1.25, "survival_limit": 45}
    assert text_of(browser.use("scenarios", "list")["saved-scenarios"]).count("Saved ") == len(links)
    session = browser.open("stress").tab.held["session"]
    state = next(own["state"] for own in links if own["page"] == "stress")
    assert (session["state"], session["pinned"]) == (state | {"data": None}, state | {"data": False})
    session = browser.open("losses").tab.held["session"]
    assert (session["starred"], session["memory"]["lesson"]["step"]) == (["probability"], 1)


@pytest.mark.parametrize("name", ["losses", "liquidity"])
def test_a_lesson_file_is_offered_with_its_claims_true(name):
    found = library(find_page(name), model_pages())
    assert (found.faults, f"own/{name}.toml" in found.lessons) == ([], True)


def test_a_loaded_book_keeps_its_warnings(tmp_path):
    folder = tmp_path / hashlib.sha256(b"token").hexdigest() / "book"
    folder.mkdir(parents=True)
    products = pd.Categorical(["cash", "other_asset", "demand_deposit"])
    pd.DataFrame({"product": products, "amount": [20.0, 90, 100], "row": [2, 3, 4]}).to_parquet(folder / "a.parquet")
    (folder / "manifest.json").write_text(
        '{"format": 1, "expires": "2999-01-01T00:00:00Z", "settings": {"as_of": "2022-12-31"},'
        ' "files": [{"id": "a", "name": "old.csv", "warnings": ["2 rows left out"], "report": {}}]}'
    )
    view = open_view(find_page("liquidity"), State(), UploadStore("token").loaded)
    assert (view.result.lcr, str(view.result.parameters.as_of), view.warnings[0]) == (
        0.5,
        "2022-12-31",
        "2 rows left out",
    )
