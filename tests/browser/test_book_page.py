"""The book's page: from a bar to its contracts, currencies, and on to the papers' models."""

from playwright.sync_api import expect

MIXED = """name,product,amount,currency,maturity,as_of
Vault,cash,1000,USD,,2022-12-31
<img src=x>,term_deposit,300,USD,2023-01-10,2022-12-31
=1+1,term_deposit,200,EUR,2023-06-10,2022-12-31
"""


def click_bar(visitor, panel, position):
    box = visitor.panel(panel).locator(".barlayer .trace").first.locator(".point").nth(position).bounding_box()
    visitor.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=50)
    expect(visitor.page.locator("#pane-contracts")).to_be_visible()
    return visitor.settle()


def names(visitor):
    return visitor.page.locator('.ag-cell[col-id="name"]')


def test_a_bar_opens_its_contracts_and_the_boxes_do_the_same(visitor):
    page = visitor.open("/book?example=svb&horizon=all").page
    expect(page.get_by_role("textbox", name="Date of the book")).to_have_value("2022-12-31")
    inflow = visitor.series("ladder")["Inflow"][-1]
    click_bar(visitor, "ladder", 20)
    expect(page.get_by_label("Has payments in")).to_have_value("Over 5 years")
    expect(visitor.panel("contracts")).to_contain_text(f"{inflow:.1f} bn coming in")
    expect(names(visitor).first).to_contain_text("Fannie Mae")

    visitor.click("Back to the chart").tab("Balance sheet")
    click_bar(visitor, "products", 0)
    expect(names(visitor)).to_have_text(["Cash and balances due"])
    page.get_by_label("Product", exact=True).select_option("Repos")
    expect(names(visitor)).to_have_text(["Repos"])
    expect(page.locator('.ag-cell[col-id="amount"]')).to_have_text(["524.00"])
    names(visitor).click()
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".long-list :focus")).to_have_count(0)


def test_a_book_in_two_currencies_asks_for_a_rate_and_then_opens_the_simulator(visitor):
    page = visitor.open("/book").page
    visitor.load_file({"name": "mixed.csv", "mimeType": "text/csv", "buffer": MIXED.encode()})
    cards = page.locator(".slot-cards")
    expect(page.locator(".slot-warnings")).to_contain_text("Only the contracts in USD")
    expect(page.get_by_label("Rate of EUR")).to_be_visible()
    visitor.type("fx", "1.1")
    expect(cards).to_contain_text("520")
    visitor.control("only_currency").locator("select").select_option("EUR")
    expect(cards).to_contain_text("−200")
    visitor.control("only_currency").locator("select").select_option("All currencies")
    visitor.type("currency", "EUR")
    expect(page.locator(".problems")).to_contain_text("its rate in fx must be 1")
    visitor.type("fx", "")
    expect(page.locator(".problems")).to_be_empty()
    expect(page.get_by_label("Rate of USD")).to_be_visible()
    visitor.type("currency", "USD").type("fx", "1.1")
    expect(cards).to_contain_text("520")

    click_bar(visitor.tab("Funders"), "funders", 0)
    expect(names(visitor)).to_have_text(["<img src=x>"])
    assert "funder=1&" in visitor.link()
    page.get_by_label("Funder", exact=True).select_option("2. =1+1")
    expect(names(visitor)).to_have_text(["=1+1"])
    with page.expect_download() as download:
        visitor.click("CSV")
    assert ",'=1+1," in download.value.path().read_text(encoding="utf-8")

    visitor.open("/stress")
    page.get_by_label("Use it on this page").check()
    expect(page.locator(".slot-warnings")).to_contain_text("Opened from your book")
    assert (visitor.value("cash"), visitor.value("term_deposits")) == ("1000", "520")


def test_a_funders_name_is_not_typeset_once_the_typesetter_has_loaded(visitor):
    book = 'name,product,amount\nVault,cash,9\n"Acme US$ 5m, A$ 2m",demand_deposit,5\n'
    visitor.open("/book?tab=method").load_file({"name": "a.csv", "mimeType": "text/csv", "buffer": book.encode()})
    expect(visitor.page.locator("#method mjx-container").first).to_be_visible()
    expect(visitor.tab("Funders").panel("funders").locator(".ytick")).to_have_text(["1. Acme US$ 5m, A$ 2m"])


def test_the_navigation_fits_beside_a_loaded_book(visitor):
    page = visitor.open("/book").page
    visitor.load_file({"name": "positions of December.csv", "mimeType": "text/csv", "buffer": MIXED.encode()})
    assert page.get_by_role("navigation").evaluate("nav => nav.scrollWidth <= nav.clientWidth")
