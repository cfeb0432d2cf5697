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


@pytest.fixture(scope="session")
def idle_visitors():
    """Tabs that tests hand on, wiped but for their compiled scripts: a cold start costs seconds."""
    return []


def wipe(visitor):
    page, origin = visitor.page, "/".join(visitor.address.split("/")[:3])
    page.unroute_all(behavior="ignoreErrors")
    page.context.set_offline(False)
    page.route("**/blank", lambda route: route.fulfill(content_type="text/html", body=""), times=1)
    page.goto(f"{origin}/blank")  # its server may have stopped
    page.evaluate("localStorage.clear(), sessionStorage.clear()")
    page.mouse.move(0, 0)
    page.context.clear_cookies()


@pytest.fixture
def new_visitor(browser, address, idle_visitors):
    """Opens a profile that no other visitor shares. The test fails on any console error or request to another host."""
    visitors = []

    def arrive(server=address, *, viewport=LAPTOP, offline=False):
        if idle_visitors:
            visitor = idle_visitors.pop()
        else:
            visitor = Visitor(browser.new_context(viewport=LAPTOP, reduced_motion="reduce").new_page(), server)
        visitor.address, visitor.faults = server, []
        visitor.page.context.set_offline(offline)
        visitor.page.set_viewport_size(viewport)
        visitors.append(visitor)
        return visitor

    yield arrive
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in reversed(visitors):
        wipe(visitor)
        idle_visitors.append(visitor)
    assert faults == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
