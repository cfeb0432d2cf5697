from month_ends import JUNE, MAY, write_export
from playwright.sync_api import expect

BOOK = "product,amount,as_of\ncash,{cash},{date}\nother_asset,90,{date}\ndemand_deposit,100,{date}\n"


def book(cash, date):
    return {"name": f"{date}.csv", "mimeType": "text/csv", "buffer": BOOK.format(cash=cash, date=date).encode()}


def card(visitor, label):
    return visitor.page.locator(".slot-cards .metric", has_text=label).first.locator("dd").first.inner_text()


def test_what_is_set_on_one_page_holds_on_all_and_limits_last(visitor):
    page = visitor.open("/").page
    assert "breaches three of its seven limits: LCR" in visitor.type("lcr_limit", "400").headline
    page.evaluate("sessionStorage.clear()")
    assert visitor.open("/").value("lcr_limit") == "400"

    visitor.click("Rates", "link").type("prepayment", "15")
    share = card(visitor, "% of Tier 1")
    visitor.click("Liquidity", "link").preset("ecb_extreme")
    survival = card(visitor, "Survival")
    assert card(visitor.click("Overview", "link"), "ΔEVE") == share
    assert (card(visitor, "Survival"), "prepayment=0.15" in visitor.link()) == (survival, True)
    page.locator('[data-panel="limits"] a', has_text="Survival").click()
    expect(page.get_by_label("Start from")).to_have_value("ecb_extreme")
    assert visitor.settle().click("Income", "link").value("prepayment") == "15"


def test_two_month_ends_are_saved_and_open_in_a_fresh_browser_with_the_commands_figures(new_visitor, tmp_path, almlab):
    def menu(visitor, name):
        visitor.click("Workspace").page.get_by_role("button", name=name).first.click()

    visitor, file = new_visitor().open("/"), tmp_path / "bank.almlab"
    visitor.load_file(write_export(tmp_path, MAY), columns={"amount": "SLD"})
    visitor.type("prepayment", "5").load_file(write_export(tmp_path, JUNE), button="Load as the next month end")
    visitor.type("prepayment", "15").tab("Comments").page.get_by_label("Funding", exact=True).fill("<b>Thin</b>")
    visitor.page.keyboard.press("Tab")
    with visitor.settle().page.expect_download() as download:
        menu(visitor, "Save as a file")
    download.value.save_as(file)

    colleague = new_visitor().open("/book")
    with colleague.page.expect_file_chooser() as chooser:
        menu(colleague, "Open a file")
    chooser.value.set_files(file)
    expect(colleague.page.locator(".headline")).to_have_text(visitor.headline)
    found = almlab("run", "overview", "--workspace", file, "--format", "json").json()
    assert (found["parameters"]["prepayment"], found["parameters"]["comments"]) == (0.15, {"funding": "<b>Thin</b>"})
    assert card(colleague, "ΔEVE") == card(visitor, "ΔEVE") == f"{found['summary']['worst_loss_share']:.1%}"
    expect(colleague.settle().tab("What changed").panel("changes")).to_contain_text(
        "Prepayment rate, from 5% a year to 15%"
    )

    menu(colleague, "31 May 2026")
    expect(colleague.page.locator(".headline")).to_contain_text("On 31 May 2026")
    colleague.page.keyboard.press("Escape")
    assert colleague.settle().value("prepayment") == "5"
    colleague.offer_file(write_export(tmp_path, JUNE))
    assert colleague.field("amount").locator("select").first.input_value().endswith("SLD")


def test_a_file_with_no_date_is_offered_the_one_in_its_name_and_its_guessed_words_are_shown(visitor):
    rows = b"product,amount\nBond issues,40\ncash,50\n"
    dialog = visitor.open("/").offer_file({"name": "POS_20260531.csv", "mimeType": "text/csv", "buffer": rows})
    expect(dialog.get_by_label("Value of Date of the book")).to_have_value("2026-05-31")
    expect(dialog.get_by_label("“Bond issues”").locator("option:checked")).to_have_text("Guessed: issued_debt")
    visitor.click("Load").click("Done").click("Add this month end").click("Workspace")
    expect(visitor.page.get_by_role("list", name="Month ends")).to_contain_text("31 May 2026")
    with visitor.click("Export").page.expect_download() as download:
        visitor.page.get_by_role("group", name="The ALCO pack").get_by_role("button", name="HTML").click()
    assert download.value.suggested_filename == "ALCO pack 2026-05-31.html"


def test_an_earlier_book_shows_what_changed(visitor):
    page = visitor.open("/").page
    visitor.load_file(book(20, "2023-03-31"))
    page.get_by_role("button", name="Load… An earlier book").click()
    page.wait_for_selector("#drop-zone")
    visitor.load_file(book(50, "2022-12-31"))
    changes = visitor.tab("What changed").panel("changes")
    expect(changes).to_contain_text("LCR is now past its limit")
    expect(changes.locator("tbody tr").first).to_contain_text("−75.0 points")
