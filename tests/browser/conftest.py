import os

import pytest
from driving import LAPTOP, QUIET, Visitor, find_chromium, running_server
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    chromium = find_chromium()
    if chromium is None:
        advice = (
            "Browser tests need Chromium: install it (apt install chromium), "
            "or set ALMLAB_CHROMIUM to the path of Chromium, Chrome or Edge"
        )
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="session")
def address(browser, tmp_path_factory):
    with running_server(env=os.environ | {"ALMLAB_DATA_DIR": str(tmp_path_factory.mktemp("uploads"))}) as address:
        yield address


@pytest.fixture
def new_visitor(browser, address):
    """Opens a fresh browser profile. The test fails on any console error or request to another host."""
    visitors = []

    def arrive(server=address, **options):
        context = browser.new_context(**{"viewport": LAPTOP, **options})
        visitors.append(Visitor(context.new_page(), server))
        return visitors[-1]

    yield arrive
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in visitors:
        visitor.page.context.close()
    assert faults == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
