"""The Export menu, the panels' download buttons, and the HTML report with no network."""

import io
import re

import openpyxl
import pandas as pd
import pptx
from PIL import Image
from playwright.sync_api import expect


def downloaded(visitor, press):
    with visitor.page.expect_download(timeout=60_000) as download:
        press()
    return download.value.suggested_filename, io.BytesIO(download.value.path().read_bytes())


def menu_item(visitor, group, name):
    visitor.page.get_by_role("button", name="Export").click()
    return visitor.page.get_by_label(group, exact=True).get_by_role("button", name=name)


def export(visitor, group, name):
    return downloaded(visitor, menu_item(visitor, group, name).click)


def test_the_html_report_shows_the_pages_figures_with_no_network(visitor, new_visitor, tmp_path):
    cash = visitor.open("/stress?preset=svb_run&sell_held=true").series("cash")
    name, content = export(visitor, "This page", "HTML")
    assert re.fullmatch(r"Simulator \d{4}-\d\d-\d\d\.html", name)
    file = tmp_path / "report.html"
    file.write_bytes(content.read())

    reader = new_visitor(file.as_uri(), offline=True).open("")
    assert reader.headline == visitor.headline
    assert reader.page.locator(".slot-cards").inner_text() == visitor.page.locator(".slot-cards").inner_text()
    chart = reader.page.locator(".chart").first
    assert chart.evaluate("node => Object.fromEntries(node.data.map(trace => [trace.name, trace.y]))") == cash
    assert chart.evaluate("node => node._context.showSendToCloud") is False
    assert reader.page.locator(".chart:has(.main-svg)").count() == reader.page.locator(".chart").count() > 8
    chart.hover()
    expect(chart.locator(".hoverlayer")).to_contain_text("Baseline")

    reader.page.set_viewport_size({"width": 500, "height": 800})
    reader.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert chart.evaluate("node => node.layout.width === node.clientWidth && node.clientWidth > 480")


def test_the_workbook_the_deck_and_a_table_download_from_the_menu(visitor, almlab):
    visitor.open("/stress?preset=svb_run")
    summary = openpyxl.load_workbook(export(visitor, "This page", "Excel")[1])["Summary"]
    assert visitor.headline in [cell.value for cell in summary["A"]]

    held = []
    item = menu_item(visitor, "This page", "PowerPoint")
    visitor.settle().page.route(re.compile("_dash-update-component"), lambda route: held.append(route), times=1)
    with visitor.page.expect_request(re.compile("_dash-update-component")):
        item.click()
    expect(visitor.page.locator("#export-menu > button")).to_have_text("Exporting…")
    deck = pptx.Presentation(downloaded(visitor, lambda: held[0].continue_())[1])
    assert deck.slides[1].shapes.title.text == visitor.headline
    expect(visitor.page.locator("#export-menu > button")).to_have_text("Export")

    name, content = export(visitor, "Tables as CSV", "path")
    assert name == "Simulator - path.csv"
    assert content.read().decode("utf-8-sig") == almlab("run", "stress", "--preset", "svb_run", "--format", "csv").out


def test_the_whole_bank_takes_the_loaded_book_and_each_pages_last_values(visitor, tmp_path):
    file = tmp_path / "june.csv"
    file.write_text("product,amount\ncash,1000\ndemand_deposit,850\n")
    visitor.open("/stress?days=17").open("/book").load_file(file)
    book = openpyxl.load_workbook(export(visitor, "The whole bank", "Excel")[1])
    summary = list(book["Summary"].iter_rows(values_only=True))
    assert visitor.headline in [row[0] for row in summary]
    assert {row[1] for row in summary if row[0] == "Data"} == {"The bank's book: june.csv"}
    inputs = {(row[0], row[2]): (row[3], row[5]) for row in book["Inputs"].iter_rows(values_only=True)}
    assert (inputs["stress", "days"], inputs["stress", "cash"]) == ((17, "changed"), (1000, "from the file"))


def test_a_panel_downloads_its_chart_or_its_table_by_keyboard(visitor):
    def press(label):
        return downloaded(visitor, lambda: visitor.page.get_by_role("button", name=label, exact=True).press("Enter"))

    visitor.open("/stress?preset=svb")
    visitor.page.evaluate(
        """() => { const draw = Plotly.toImage;
            Plotly.toImage = (figure, options) => (window.titled = figure.layout.title, draw(figure, options)); }"""
    )
    name, content = press("Download as an image: Cash")
    assert (name, Image.open(content).size) == ("Simulator - Cash.png", (1920, 1080))
    finding = visitor.panel("cash").locator(".finding").inner_text()
    assert visitor.page.evaluate("[titled.text, titled.subtitle.text]") == ["<b>Cash</b>", finding]

    visitor.tab("Balance sheet").panel("sheet")
    table = pd.read_csv(press("Download as CSV: Opening and closing balance sheet")[1], index_col="Item")
    assert table.loc["Total assets", "Day 0, millions"] == 209_026


def test_refused_settings_give_a_message_and_no_report(visitor):
    menu_item(visitor.open("/stress?days=-1"), "This page", "Excel").click()
    expect(visitor.page.locator(".notice")).to_contain_text("Correct the invalid value")
