"""A report says what the page and the command say, in every format, and users' names stay text."""

import csv
import html
import io
import json
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import date

import openpyxl
import pandas as pd
import pptx
import pytest
from lxml import etree
from python_calamine import CalamineWorkbook

from almlab import __version__
from almlab.components import blocks
from almlab.components.chart_style import Look, steady_range, styled
from almlab.components.charts import Axis, Bars, Chart, Line, Mark
from almlab.components.content import Action, Cards, Column, Note, Table
from almlab.components.exports import workbook
from almlab.components.exports.document import as_html
from almlab.components.exports.formats import render
from almlab.components.exports.report import Exhibit, Report, page_chapter, text_table
from almlab.components.exports.results import as_csv, labelled
from almlab.components.figures import CONFIG
from almlab.components.opening import open_view
from almlab.components.page import Panel, Tab
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.models.core.results import Metric
from almlab.models.core.units import PERCENT, TEXT
from almlab.pages import model_pages

PAGES = {page.name: page for page in model_pages()}
BOOK = "product,amount,maturity\ncash,100,\nloan,900,2027-06-30\ndemand_deposit,850,\n"


def chapter_of(name, **state):
    return page_chapter(PAGES[name], open_view(PAGES[name], State(**state)))


def rows_of(sheet):
    return list(sheet.iter_rows(values_only=True))


def body_of(document):
    return re.search("<main>(.*)</main>", document.decode(), re.DOTALL)[1]


def words_of(slide):
    return slide.element.xpath(".//a:t/text()")


def inputs_of(file):
    """By model and name: the value, the unit and the origin."""
    return {(row[0], row[2]): row[3:6] for row in rows_of(openpyxl.load_workbook(file)["Inputs"])[1:]}


def plain(value):
    """A cell or a JSON value, to the 16 digits that a workbook stores."""
    if isinstance(value, date):
        return value.isoformat()[:10]
    return float(f"{value:.16g}") if isinstance(value, float) else None if value in ("", "∞", "−∞") else value


@pytest.mark.parametrize("name", PAGES)
def test_a_reports_figures_equal_the_pages_and_the_commands(name, almlab):
    command = almlab("run", name, "--format", "json").json()
    page = reply(PAGES[name], State(), list(PAGES[name].panels))
    report = Report([chapter_of(name)])
    chapter = report.chapters[0]

    book = CalamineWorkbook.from_filelike(io.BytesIO(render(report, "xlsx")))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    figures = {row[4]: plain(row[1]) for row in sheets["Summary"] if row[4] in command["summary"]}
    assert figures == {name: plain(value) for name, value in command["summary"].items()}
    for table, columns in command["tables"].items():
        head, *rows = sheets.get(table) or sheets[f"{table} (2)"]
        assert head == list(columns)
        expected = zip(*columns.values(), strict=True)
        assert [list(map(plain, row)) for row in rows] == [list(map(plain, row)) for row in expected]
    assert {re.split(r"[.\[]", row[2])[0] for row in sheets["Inputs"][1:]} == set(command["parameters"])

    body = body_of(render(report, "html"))
    assert as_html(blocks.headline(page.view.result)) in body
    assert as_html(blocks.cards(page.cards)) in body
    reported = [
        own.figure for key, own in page.panels.items() if PAGES[name].panels[key].in_reports(chapter.view.result)
    ]
    on_page = {
        json.dumps(styled(own, Look(), steady_range(own)) | {"config": CONFIG | {"responsive": True}})
        for own in reported
        if own
    }
    in_report = {json.dumps(json.loads(html.unescape(text))) for text in re.findall('data-figure="(.*?)"', body)}
    assert in_report == {re.sub("NaN|-?Infinity", "null", text) for text in on_page}

    deck = pptx.Presentation(io.BytesIO(render(report, "pptx")))
    assert deck.slide_width * 9 == deck.slide_height * 16
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles[1] == chapter.view.result.headline
    assert all(titles)
    assert {exhibit.finding for exhibit in chapter.exhibits} - {""} <= set(titles)
    assert {card.text for card in page.cards} <= set(words_of(deck.slides[1]))


def test_every_format_states_the_data_date_parameters_warnings_and_version(almlab, tmp_path):
    data = tmp_path / "june.csv"
    data.write_text(BOOK)
    options = ["--data", data, "--set", "as_of=2026-06-30"]
    warnings = almlab("run", "book", *options, "--format", "json").json()["warnings"]
    assert warnings
    readers = {
        "html": lambda file: html.unescape(file.read_text(encoding="utf-8")),
        "xlsx": lambda file: " ".join(str(v) for s in openpyxl.load_workbook(file) for row in rows_of(s) for v in row),
        "pptx": lambda file: " ".join(word for slide in pptx.Presentation(file).slides for word in words_of(slide)),
    }
    for kind, read in readers.items():
        assert almlab("report", "book", *options, "--format", kind, "--output", tmp_path / f"r.{kind}").status == 0
        text = read(tmp_path / f"r.{kind}")
        for stated in ("june.csv", date.today().isoformat(), "as_of", "2026-06-30", *warnings, f"Lab {__version__}"):
            assert stated in text, kind


NAMES = [
    *("=1+1", "+1", "-1", "@SUM(A1)", "{=1+1}", "http://example.com", "Data!A1"),
    *("<script>alert(1)</script>", "<r>&</r>", '"><b>', "bell\x07\x00", "a\r=1+1"),
]
SHOWN = [*NAMES[:-4], "<r>&</r>", '"><b>', "bell␇␀", "a =1+1"]


@pytest.fixture(scope="module")
def named():
    """A report with those names wherever a user's file can put one."""
    table = Table(
        pd.DataFrame({"name": NAMES, "share": 0.123456789}),
        [Column("name", "=A1", TEXT), Column("share", "Share", PERCENT)],
    )
    lines = [Line(name, [0, 1], [0, 1]) for name in NAMES]
    exhibits = [
        Exhibit("Tab", "=A1: [all]", [table, Cards([Metric(name, name) for name in NAMES]), *map(Note, NAMES)]),
        Exhibit("Tab", "Bars", Chart([Bars("=A1", NAMES, range(len(NAMES)))], Axis("=A1"), Axis("Data!A1"), NAMES[-2])),
        Exhibit("Tab", "Lines", Chart(lines, Axis("x"), Axis("y"), marks=[Mark(name, x=0.5) for name in NAMES])),
    ]
    return Report([replace(chapter_of("stress", values={"days": 5}), exhibits=exhibits)])


def texts_of_inert(content):
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f" or (cell.hyperlink and cell.hyperlink.target)]
    return {cell.value.strip() for cell in cells if isinstance(cell.value, str)}


def test_names_stay_text_in_a_workbook(named):
    assert set(SHOWN) <= texts_of_inert(render(named, "xlsx"))


def test_names_stay_text_in_a_deck_and_its_workbooks(named):
    content = io.BytesIO(render(named, "pptx"))
    assert set(SHOWN) <= {word for slide in pptx.Presentation(content).slides for word in words_of(slide)}
    with zipfile.ZipFile(content) as archive:
        embedded = [archive.read(name) for name in archive.namelist() if name.endswith(".xlsx")]
        parts = [etree.fromstring(archive.read(name)) for name in archive.namelist() if name.endswith(".xml")]
    assert [set(SHOWN) <= texts_of_inert(book) for book in embedded] == [True, True]
    references = [text for part in parts for text in part.xpath("//*[local-name()='f']/text()")]
    assert references
    assert all(re.fullmatch(r"Data!\$[A-Z]+\$\d+(:\$[A-Z]+\$\d+)?", text) for text in references)


def test_names_stay_text_in_html(named):
    body = etree.HTML(body_of(render(named, "html")))
    assert not body.xpath("//script|//r|//b")
    assert set(SHOWN) <= set(body.xpath("//td/text()"))
    assert not re.search("<[a-z]+>(?<!<br>)(?<!<extra>)", "".join(body.xpath("//@data-figure")))


def test_a_panels_csv_is_unrounded_and_its_names_stay_text(named):
    head, *rows = csv.reader(io.StringIO(as_csv(labelled(named.chapters[0].exhibits[0].tables[0])), newline=""))
    assert head == ["'=A1", "Share, fraction"]
    assert [row[0] for row in rows][:4] == ["'=1+1", "'+1", "'-1", "'@SUM(A1)"]
    assert [row[1] for row in rows] == ["0.123456789"] * len(NAMES)


def test_a_long_table_goes_on_in_further_sheets_with_names_that_excel_takes(monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)
    table = Table(pd.DataFrame({"share": [n / 100 for n in range(10)]}), [Column("share", "Share", PERCENT)])
    exhibits = [
        Exhibit("Tab", title, [table]) for title in ("'In/out [EUR]: what's due, by day?'", "SUMMARY", "History")
    ]
    report = Report([replace(chapter_of("stress", values={"days": 2}), exhibits=exhibits, only_table="path")])
    sheets = openpyxl.load_workbook(io.BytesIO(render(report, "xlsx"))).worksheets[3:]
    assert [sheet.title for sheet in sheets[:4]] == [
        *("In out EUR what s due, by day", "In out EUR what s due, by d (2)", "In out EUR what s due, by d (3)"),
        "SUMMARY (2)",
    ]
    assert [row[0] for sheet in sheets[:3] for row in rows_of(sheet)[1:]] == table.frame["share"].tolist()
    assert sheets[0]["A2"].number_format == "#,##0.00%"


def test_what_only_works_on_the_screen_is_left_out():
    line, news = Line("Cash", [0], [0]), Note("It holds.", "good", link=("Rates", "rates"))
    panels = [
        Panel("controls", "Controls"),
        Panel("prompt", "Prompt", lambda result: [Note("Load a file."), Action("Load")]),
        Panel("news", "News", lambda result: [news, Note("Add one below."), Action("Apply")]),
        Panel("chart", "Chart", lambda result: Chart([line], Axis(""), Axis(""), "Up 1.5. Click a bar to see it.")),
    ]
    page = replace(PAGES["stress"], tabs=[Tab("one", "One", panels), Tab("again", "Again", panels)])
    notes, chart = page_chapter(page, open_view(page, State())).exhibits
    assert (notes.content, chart.finding) == ([Note("It holds.", "good")], "Up 1.5.")


def test_a_scenario_is_not_named_as_the_data():
    facts = chapter_of("liquidity", preset="ecb_adverse").facts
    assert facts["Data"] == "Example: Made-up retail bank"
    assert "one secondary source" in facts["Preset"]
    assert chapter_of("rates", values={"example": "svb"}).facts["Data"] == "Example: Silicon Valley Bank"


@pytest.mark.parametrize("name", ["liquidity", "rates"])
def test_every_slide_on_the_treasurys_figures_has_a_finding_with_a_number(name):
    chapter = chapter_of(name, preset="svb", values={"deals": [{"product": "borrowing", "amount": 500, "months": 24}]})
    assert [found.title for found in chapter.exhibits if not re.search(r"\d", found.finding)] == []
    assert chapter.view.result.headline.endswith("after the what-if deals.")
    assert any("call report" in getattr(block, "text", "") for block in chapter.exhibits[-1].content)


def test_a_workbook_keeps_the_notes_and_sets_numbers_to_the_right():
    table = Table(pd.DataFrame({"factor": [0.5, ""]}), [Column("factor", "Factor", PERCENT)])
    exhibits = [Exhibit("Tab", "Lines", [table, Note("From one source.")])]
    report = Report([replace(chapter_of("book"), exhibits=exhibits, only_table="ladder")])
    book = openpyxl.load_workbook(io.BytesIO(render(report, "xlsx")))
    assert ("Lines", "From one source.") in [row[:2] for row in rows_of(book["Summary"])]
    assert book["Lines"]["A2"].alignment.horizontal == "right"


def test_a_slide_of_verdicts_counts_them_and_a_footnote_stays_under_its_table():
    long = text_table(["Row"], [[str(number)] for number in range(20)])
    exhibits = [
        Exhibit("Tab", "Limits", [Note("LCR of 120%.", "good"), Note("NSFR of 90%.", "bad")]),
        Exhibit("Tab", "Rows", [long, Note("A footnote.")]),
    ]
    content = render(Report([replace(chapter_of("book"), exhibits=exhibits)]), "pptx")
    slides = list(pptx.Presentation(io.BytesIO(content)).slides)
    assert slides[2].shapes.title.text == "Limits: 1 of 2 hold."
    noted = next(slide for slide in slides if "A footnote." in words_of(slide))
    assert (noted.shapes.title.text, "19" in words_of(noted)) == ("Rows", True)


def test_run_writes_a_workbook_of_its_inputs_without_loading_dash(tmp_path):
    file = tmp_path / "run.xlsx"
    words = [
        "run",
        "stress",
        "--preset",
        "svb",
        "--set",
        "cash=9000",
        "--set",
        "loan_terms=[0.2,0.2,0.25,0.22,0.09,0.04]",
    ]
    script = "import sys; from almlab.cli import main; sys.exit(main() or 'dash' in sys.modules)"
    subprocess.run([sys.executable, "-c", script, *words, "--format", "xlsx", "--output", file], check=True)
    inputs = inputs_of(file)
    switch = next(row[3] for row in openpyxl.load_workbook(file)["Inputs"] if row[2].value == "sell_held")
    assert (switch.value, switch.number_format) == (False, "General")
    assert inputs["stress", "cash"] == (9000, "millions", "changed")
    assert inputs["stress", "loans"] == (73_613, "millions", "preset")
    assert inputs["stress", "loan_rate"] == (0.06, "% a year", "assumed")
    assert inputs["stress", "loan_terms[0]"] == (0.2, "%", "changed")
    assert inputs["stress", "loan_terms[2]"][2] != "changed"


def test_with_no_model_the_report_is_on_the_whole_bank_and_shares_out_the_values(almlab, tmp_path):
    data, file = tmp_path / "june.csv", tmp_path / "bank.xlsx"
    data.write_text(BOOK)
    assert (
        almlab("report", "--data", data, "--set", "as_of=2026-06-30", "--set", "paths=2", "--output", file).status == 0
    )
    inputs = inputs_of(file)
    bank = ["overview", "book", "liquidity", "rates", "income", "stress"]
    assert list(dict.fromkeys(model for model, _ in inputs)) == bank
    assert (plain(inputs["book", "as_of"][0]), inputs["stress", "paths"][0]) == ("2026-06-30", 2)
    assert ("Assets", 1000) in [row[:2] for row in rows_of(openpyxl.load_workbook(file)["Summary"])]


def test_a_preset_and_a_scenario_go_to_the_models_that_know_them(almlab, tmp_path):
    scenario, file = tmp_path / "s.json", tmp_path / "r.xlsx"
    scenario.write_text('{"format": 1, "model": "losses", "parameters": {"probability": 0.9}}')
    assert (
        almlab("report", "stress", "losses", "--preset", "svb_run", "--scenario", scenario, "--output", file).status
        == 0
    )
    inputs = inputs_of(file)
    assert (inputs["stress", "days"][0], inputs["losses", "probability"][0]) == (10, 0.9)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["stres"], "Did you mean 'stress'?"),
        (["--set", "dayz=3"], "Unknown parameter 'dayz'"),
        (["--preset", "svb_rum"], "Did you mean 'svb_run'?"),
        (["losses", "stress", "--set", "days=-1"], "For stress: Horizon (days) must be"),
        (["book", "losses", "--data", "any.csv"], "One --data cannot serve these models"),
        (["book", "--data", "missing.csv"], "missing.csv"),
        (["stress", "--set", "decimal=,"], "but there is none"),
        (["stress", "--format", "pptx"], "ends in .html"),
    ],
)
def test_bad_input_leaves_the_output_as_it_was(almlab, tmp_path, words, message):
    file = tmp_path / "report.html"
    file.write_text("earlier")
    ended = almlab("report", *words, "--output", file)
    assert (ended.status, file.read_text()) == (2, "earlier")
    assert message in ended.err


def test_a_report_describes_the_values_used_and_names_and_draws_the_pin():
    page = PAGES["stress"]
    pinned, view = (open_view(page, State(preset="run", values=own)) for own in ({}, {"stressed_duration": 20}))
    text = html.unescape(render(Report([page_chapter(page, view, pinned)]), "html").decode())
    assert "stay 10 days" not in text
    assert "Duration in a bank run from 10 days to 20 days" in text
    assert "Pinned: Stress" in text
    assert "CEUR Workshop Proceedings 1000" in text
