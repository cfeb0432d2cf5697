"""One bank on one set of assumptions has the same figures on every page, from every command and in every report."""

import html
import io
import json
import re
from collections import defaultdict
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cached_property

import openpyxl
import pptx
import pytest
from calling import Browser
from made_up_call_reports import write_quarter

from almlab.app import server
from almlab.cli import main
from almlab.models import run
from almlab.models.book import POSITIONS
from almlab.models.book.sensitivities import WithSensitivities
from almlab.models.core.catalogue import find_model
from almlab.models.income import IncomeResult
from almlab.models.reading import template_csv

TREASURY = ("overview", "book", "liquidity", "rates", "income")
OF_THE_OVERVIEW = {
    "book": ["equity"],
    "liquidity": ["lcr", "nsfr", "hqla", "survival_days"],
    "rates": ["worst_loss", "worst_loss_share"],
    "income": ["nii_year_1"],
}
CARDS = {
    "overview": {
        "LCR": "lcr",
        "NSFR": "nsfr",
        "Survival horizon": "survival_days",
        "ΔEVE / Tier 1": "worst_loss_share",
        "Equity / assets": "equity_share",
        "ΔNII / Tier 1": "income_fall_share",
        "Use of NII limit": "income_limit_use",
    },
    "book": {"Assets": "assets", "Liabilities": "liabilities", "Equity": "equity"},
    "liquidity": {"Survival": "survival_days", "LCR": "lcr", "NSFR": "nsfr"},
    "rates": {"Worst ΔEVE": "worst_loss", "ΔEVE, % of Tier 1": "worst_loss_share", "Worst ΔNII": "worst_income_change"},
    "income": {"NII, year 1": "nii_year_1", "NII, year 2": "nii_year_2"},
}
SCALES = {"units": 1, "thousands": 1e3, "millions": 1e6}
SIZES = {"": 1, "%": 0.01, " m": 1e6, " bn": 1e9, " days": 1, " day": 1}
NO_BREACH = {"lcr_limit": 0.5, "income_fall_limit": 1, "rate_loss_limit": 1, "limit_year_1": 1, "limit_year_2": 1}


def flags(values):
    return [word for name, value in values.items() for word in ("--set", f"{name}={json.dumps(value)}")]


@dataclass
class Bank:
    by_page: dict
    """What a visitor sets, and on which page."""
    preset: str | None = None
    data: object = None

    @property
    def values(self):
        return {name: value for own in self.by_page.values() for name, value in own.items()}

    def options(self, model="overview"):
        """Each model is given what it has a name for. Liquidity's scenarios are its presets."""
        values = {name: own for name, own in self.values.items() if name in find_model(model).parameters.model_fields}
        preset = self.values.get("scenario", self.preset) if model == "liquidity" else self.preset
        return [*["--preset", preset] * bool(preset), *["--data", str(self.data)] * bool(self.data), *flags(values)]

    @cached_property
    def results(self):
        """The JSON of `almlab run`, by model."""
        found = {}
        for model in TREASURY:
            with redirect_stdout(io.StringIO()) as output:
                assert main(["run", model, *self.options(model), "--format", "json", "--table", "defaults"]) == 0
            found[model] = json.loads(output.getvalue())
        return found

    def figure(self, model, name):
        summary = self.results[model]["summary"]
        if name == "worst_income_change":
            return min(summary["income_change_up"], summary["income_change_down"])
        return summary[name]

    def assert_reads_as(self, text, model, name):
        """To the last digit that is shown."""
        value, chosen = self.figure(model, name), self.results[model]["parameters"]
        if value is None:
            assert text in ("Lasts", f"{chosen['days']}+ days"), (model, name)
            return
        number, decimals, unit = re.fullmatch(r"(−?[\d,]+(?:\.(\d+))?)(.*)", text).groups()
        size = SIZES[unit] / (SCALES[chosen["amounts_in"]] if unit in ("", " m", " bn") else 1)
        shown = float(number.replace("−", "-").replace(",", "")) * size
        assert shown == pytest.approx(value, abs=0.5001 * size / 10 ** len(decimals or "")), (model, name, text)

    def assert_cards(self, model, cards):
        for label, name in CARDS[model].items():
            self.assert_reads_as(cards[label], model, name)

    def assert_figures(self, model, texts):
        """A list of all figures, by their labels."""
        declared = find_model(model).run._metrics
        for name in {*CARDS[model].values(), *OF_THE_OVERVIEW.get(model, ["hqla", "nii_year_1"])} & declared.keys():
            self.assert_reads_as(texts[declared[name].label], model, name)

    def assert_workbook(self, content, models):
        """Its summary has a table of cards, if there is a page, and one of figures for each model."""
        tables = defaultdict(list)
        for row in openpyxl.load_workbook(io.BytesIO(content), read_only=True)["Summary"].iter_rows(values_only=True):
            if row and row[0] in ("Headline figure", "Figure"):
                tables[row[0]].append(rows := [])
            elif tables and len(row) > 3 and (row[3] or "").strip():
                rows.append(row)
        for model, rows in zip(models, tables["Figure"], strict=False):
            assert {row[4]: row[1] for row in rows} == pytest.approx(self.results[model]["summary"]), model
        for model, rows in zip(models, tables["Headline figure"], strict=False):
            self.assert_cards(model, {row[0]: row[3] for row in rows})
        assert len(tables["Figure"]) >= len(models)

    @cached_property
    def browser(self):
        """It has set each assumption on its own page."""
        browser = Browser(server.test_client())
        if self.data:
            browser.open("book").load(self.data)
        for page, values in self.by_page.items():
            assert not self.go_to(browser, page).set(values).tab.is_refused
        return browser

    def go_to(self, browser, page):
        """A visitor's own bank follows them. An example is reached by a link, as from the overview."""
        return browser.open(page, f"?preset={self.preset}&with=bank" if self.preset else "")


@pytest.fixture(scope="module", autouse=True)
def _patched(tmp_path_factory):
    """Sensitivities, and a report's panels and tables, take most of the time and are not compared here."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ALMLAB_DATA_DIR", str(tmp_path_factory.mktemp("uploads")))
        patch.setattr(WithSensitivities, "slow_warnings", [])
        patch.setattr(IncomeResult, "slow_warnings", [])
        patch.setattr("almlab.components.exports.report._exhibits", lambda *_: ())
        patch.setattr("almlab.components.exports.report.Chapter.tables", {})
        yield


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("banks")
    (folder / "book.csv").write_text(template_csv(POSITIONS), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def banks(folder):
    of_the_file = {
        "overview": {"scenario": "ecb_adverse", **NO_BREACH},
        "book": {"amounts_in": "thousands"},
        "liquidity": {"stress_days": 120, "lcr_funding": {"retail": 0.15}},
        "rates": {"prepayment": 0.15, "zero_rate": 0.03, "tier1": 80_000},
        "income": {"pass_through": 0.3, "growth": 0.05},
    }
    # A call report brings a prepayment rate of its own, so the usual default has to be carried like any other value.
    of_the_filing = {"overview": {"bank": "11", "scenario": "northern_rock", "prepayment": 0}}
    return {
        "file": Bank(of_the_file, data=folder / "book.csv"),
        "call report": Bank(of_the_filing, data=write_quarter(folder, "12312022")),
        "retail": Bank({"overview": {"scenario": "ecb_extreme"}}),
        "svb": Bank({"rates": {"pass_through": 0.7}}, preset="svb"),
    }


@pytest.fixture(params=["file", "call report", "svb", pytest.param("retail", marks=pytest.mark.exhaustive)])
def bank(request, banks):
    return banks[request.param]


@pytest.fixture(scope="module")
def workspace(banks, folder):
    assert main(["workspace", "add", str(folder / "bank.almlab"), *banks["file"].options()]) == 0
    return folder / "bank.almlab"


@pytest.fixture
def report(almlab, tmp_path):
    def write(kind, *options):
        done = almlab("report", *options, "--output", tmp_path / f"report.{kind}")
        assert done.status == 0, done.err
        return (tmp_path / f"report.{kind}").read_bytes()

    return write


def assert_agree(results):
    """`results` gives a figure by its model and name."""
    for model, names in OF_THE_OVERVIEW.items():
        assert [results(model, name) for name in names] == [results("overview", name) for name in names], model
    fall = -min(results("rates", "income_change_up"), results("rates", "income_change_down"))
    assert results("overview", "income_fall_share") == pytest.approx(fall / results("rates", "tier1"))
    assert results("overview", "equity_share") == pytest.approx(results("book", "equity") / results("book", "assets"))
    assert (results("overview", "income_limit_use") <= 1) == results("income", "within_limits")


def test_the_models_agree(bank):
    assert_agree(bank.figure)
    for name, value in bank.values.items():  # so that agreeing on the defaults cannot pass
        used = bank.results["overview"]["parameters"][name]
        assert used == (used | value if isinstance(value, dict) else value)


def test_each_page_shows_them_with_what_was_set_on_the_others(bank):
    for page in TREASURY:
        bank.assert_cards(page, bank.go_to(bank.browser, page).cards)


def test_the_other_pages_on_a_book_open_on_its_balance_sheet(banks):
    bank = banks["call report"]
    assets, equity = (bank.figure("book", name) for name in ("assets", "equity"))
    own = run("banks", data=bank.data, bank=11, prepayment=0).own
    assert (own["assets"], own["tier1"]) == (assets, bank.figure("rates", "tier1"))
    assert own["nii_forecast"] == pytest.approx(bank.figure("income", "nii_year_1"), rel=0.01)
    assert run("stress", data=bank.data, bank=11).path["equity"][0] == pytest.approx(equity)


@pytest.mark.parametrize(
    "model", [pytest.param(name, marks=[pytest.mark.exhaustive] * (name != "rates")) for name in TREASURY]
)
def test_run_gives_them_in_every_format_from_the_file_and_from_a_workspace(almlab, banks, workspace, tmp_path, model):
    bank = banks["file"]
    kept = almlab("run", model, "--workspace", workspace, "--format", "json", "--table", "defaults").json()
    assert kept["summary"] == bank.results[model]["summary"]
    bank.assert_figures(
        model, dict(re.findall(r"^  (.+?)  +(.+)$", almlab("run", model, *bank.options(model)).out, re.M))
    )
    almlab("run", model, "--workspace", workspace, "--format", "xlsx", "--output", tmp_path / "run.xlsx")
    bank.assert_workbook((tmp_path / "run.xlsx").read_bytes(), [model])


def test_the_workbook_from_a_command_and_from_a_page(banks, report):
    bank = banks["file"]
    bank.assert_workbook(report("xlsx", *TREASURY, *bank.options()), TREASURY)
    bank.assert_workbook(bank.browser.export("bank:xlsx"), TREASURY)


def pairs_in(markup, style):
    found = re.search(rf'<dl class="{style}">.*?</dl>', markup)[0]
    return dict(re.findall(r"<dt>(.*?)</dt><dd>(.*?)</dd>", html.unescape(found)))


def test_the_html_report(banks, workspace, report):
    document = report("html", *TREASURY, "--workspace", workspace).decode()
    for model in TREASURY:
        chapter = document[document.index(f'<article id="{model}">') :]
        banks["file"].assert_cards(model, pairs_in(chapter, "metrics"))
        banks["file"].assert_figures(model, pairs_in(chapter, "figures"))


def slides_of(content):
    """The paragraphs of each shape, and the rows of each table."""
    for slide in pptx.Presentation(io.BytesIO(content)).slides:
        texts = [[own.text for own in shape.text_frame.paragraphs] for shape in slide.shapes if shape.has_text_frame]
        tables = [shape.table for shape in slide.shapes if getattr(shape, "has_table", False)]
        yield texts, [[cell.text for cell in row.cells] for table in tables for row in table.rows]


def test_the_slides(banks, report):
    bank, cards, figures = banks["file"], {}, []
    titles = {find_model(model).title: model for model in TREASURY}
    for texts, rows in slides_of(report("pptx", *TREASURY, *bank.options())):
        for model in (titles[own[0]] for own in texts if own[0] in titles):
            cards.setdefault(model, {own[1]: own[0] for own in texts if len(own) == 3})
        if rows[:1] == [["Figure", "Value"] * 2]:
            figures.append(dict(pair for row in rows for pair in (row[:2], row[2:])))
    for model, texts in zip(TREASURY, figures, strict=True):
        bank.assert_cards(model, cards[model])
        bank.assert_figures(model, texts)


def test_the_pack(banks, workspace, report):
    bank, pack = banks["file"], ("--pack", "alco", "--workspace", workspace)
    texts, rows = list(slides_of(report("pptx", *pack)))[1]
    bank.assert_cards("overview", {row[0]: row[1] for row in rows})
    sizes = re.search(r"Assets (.+); equity (.+); HQLA (.+); NII in year 1 (.+), in EUR", str(texts)).groups()
    places = ("book", "assets"), ("book", "equity"), ("liquidity", "hqla"), ("income", "nii_year_1")
    for text, place in zip(sizes, places, strict=True):
        bank.assert_reads_as(text, *place)
    bank.assert_cards("overview", pairs_in(report("html", *pack).decode(), "metrics"))
    bank.assert_workbook(bank.browser.export("pack:xlsx"), ["overview"])


@pytest.fixture
def chapters(monkeypatch):
    """Takes a report's results by model, in place of writing it."""
    found = {}

    def take(report, *_):
        found.update({chapter.model.name: chapter.view.result for chapter in report.chapters})
        return b""

    monkeypatch.setattr("almlab.components.web.tools.export.render", take)
    monkeypatch.setattr("almlab.cli._write_report", take)
    return found


def assert_one_bank(chapters, expected):
    assert_agree(lambda model, name: getattr(chapters[model], name))
    used = chapters["overview"].parameters.model_dump(mode="json")
    assert {name: used[name] for name in expected} == expected
    for model in TREASURY:
        own = chapters[model].parameters.model_dump(mode="json", exclude={"buckets", "confirmed"})
        assert own == {name: used[name] for name in own}, model


@pytest.mark.exhaustive
def test_the_reports_on_each_bank(almlab, bank, chapters):
    for make in (
        lambda: almlab("report", *TREASURY, *bank.options(), "--output", "report.html"),
        lambda: bank.browser.export("bank:html"),
    ):
        chapters.clear()
        make()
        for model, names in OF_THE_OVERVIEW.items():
            assert [getattr(chapters[model], own) for own in names] == [bank.figure(model, own) for own in names]


@pytest.mark.parametrize(
    ("page", "query", "expected"),
    [
        ("overview", "?scenario=svb", {"example": "retail", "stress_days": 7}),
        ("overview", "?preset=svb&scenario=ecb_adverse", {"example": "svb", "stress_days": 182}),
        ("overview", "?preset=svb&scenario=lcr", {"example": "svb", "stress_days": 30}),
        ("overview", '?preset=svb&rates={"prepayment":0.2}', {"prepayment": 0.2}),
        ("liquidity", "?example=svb", {"example": "svb", "stress_days": 30}),
        ("book", "?example=svb", {"example": "svb"}),
        ("income", "?preset=svb&rules=eu", {"calibration": 2016}),
        pytest.param("income", "?preset=plan", {"retention": 0.2}, marks=pytest.mark.exhaustive),
    ],
)
def test_a_report_from_a_link_is_on_one_set_of_assumptions(chapters, page, query, expected):
    Browser(server.test_client()).open(page, query).export("bank:html")
    assert_one_bank(chapters, expected)


def test_the_plan_that_a_preset_of_income_brings_is_kept_for_the_other_pages():
    kept = Browser(server.test_client()).open("income", "?preset=plan").kept
    assert kept["tab"]["bank"]["floored"]["retention"] == 0.2


def test_silicon_valley_banks_run_on_another_bank_holds_until_another_scenario_is_chosen():
    def survival(page):
        return browser.open(page).cards["Survival horizon" if page == "overview" else "Survival"]

    browser = Browser(server.test_client()).open("overview").set({"scenario": "svb"})
    days = run("overview", scenario="svb").survival_days
    assert [survival(page).split()[0] for page in ("liquidity", "overview")] == [str(days)] * 2
    assert browser.tab.values == {"scenario": "svb"}
    browser.open("liquidity").set({}, preset="lcr")
    assert [survival(page) for page in ("overview", "liquidity")] == ["365+ days"] * 2


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--preset", "svb", "--set", "scenario=lcr"], {"example": "svb", "stress_days": 30}),
        (["--set", "example=svb"], {"curve_kind": "par"}),
        (["--data", "BOOK", "--preset", "northern_rock", "--set", "scenario=normal"], {"stress_days": 30}),
        (["--data", "BOOK", "--preset", "svb"], {"example": None, "curve_kind": "par"}),
        (["--workspace", "KEPT", "--preset", "northern_rock"], {"stress_days": 4, "prepayment": 0.15}),
        (["--workspace", "KEPT", "--preset", "svb"], {"stress_days": 7, "amounts_in": "thousands"}),
        (["--workspace", "KEPT", "--set", "scenario=signature"], {"stress_days": 1}),
        (["--workspace", "KEPT", "--set", 'rates={"prepayment": 0.3}'], {"prepayment": 0.3}),
        (
            ["--workspace", "KEPT", "--scenario", "CALM"],
            {"prepayment": 0, "stress_days": 120, "amounts_in": "thousands"},
        ),
    ],
)
def test_a_report_from_several_sources_is_on_one_set_of_assumptions(almlab, workspace, chapters, options, expected):
    files = {"BOOK": workspace.with_name("book.csv"), "KEPT": workspace, "CALM": workspace.with_name("calm.json")}
    saved = find_model("rates").resolve().model_dump(mode="json")  # as a page saves it, defaults and all
    files["CALM"].write_text(json.dumps({"format": 1, "model": "rates", "parameters": saved}))
    almlab("report", *TREASURY, *(files.get(word, word) for word in options), "--output", "report.html")
    assert_one_bank(chapters, expected)


@pytest.mark.parametrize("model", ["stress", "terms"])
def test_a_papers_model_takes_the_unit_of_a_workspaces_book(almlab, workspace, model):
    found = almlab("run", model, "--workspace", workspace, "--format", "json", "--table", "path").json()
    assert found["parameters"]["amounts_in"] == "thousands"


def test_a_nested_value_wins_over_what_a_call_report_brings(banks):
    assert (
        run("overview", data=banks["call report"].data, bank=11, rates={"prepayment": 0.2}).parameters.prepayment == 0.2
    )
