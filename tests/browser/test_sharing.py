"""A shared server, and one that goes away."""

from driving import running_server
from playwright.sync_api import expect


def test_a_link_opens_after_signing_in_under_a_prefix_with_two_workers(new_visitor):
    with running_server("--password", "sesame", "--prefix", "/alm", "--workers", "2") as address:
        visitor = new_visitor(address)
        page = visitor.page
        page.goto(f"{address}/stress?preset=svb_run")
        for password in ("wrong", "sesame"):
            page.get_by_label("Password").fill(password)
            page.get_by_role("button", name="Sign in").click()
        assert "Cash runs out on day 1" in visitor.settle().headline
        assert visitor.type("days", "20").link().startswith(f"{address}/stress?preset=svb_run&days=20")
        page.get_by_role("link", name="Overview", exact=True).click()
        expect(page.locator(".page-cards")).to_be_attached()
        page.goto("about:blank")
        visitor.faults[:] = [fault for fault in visitor.faults if "401" not in fault]


def test_a_page_says_that_its_server_has_gone_and_recovers(new_visitor):
    with running_server() as address:
        visitor, leaving = (new_visitor(address).open(path) for path in ("/stress", "/losses"))
    leaving.page.get_by_role("link", name="Rating").click()
    expect(visitor.page.locator("#offline")).to_be_visible()
    box = visitor.control("stressed_duration").locator("input[type=text]")
    box.fill("5")
    box.press("Enter")
    with running_server(port=address.rpartition(":")[2]):
        assert "Cash runs out" in visitor.settle().headline
        expect(visitor.page.locator("#offline")).to_be_hidden()
        expect(leaving.page.get_by_role("heading", level=1)).to_have_text("Fuzzy stability rating")
        for each in (visitor, leaving):
            each.page.goto("about:blank")
            each.faults.clear()  # the browser logs each request that found no server
