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
def profiles():
    """Browser profiles that tests hand on, wiped but for their cache: a cold start costs seconds."""
    return []


@pytest.fixture
def new_visitor(browser, address, profiles):
    """Opens a profile that no other visitor shares. The test fails on any console error or request to another host."""
    visitors = []

    def arrive(server=address, *, viewport=LAPTOP, offline=False):
        profile = profiles.pop() if profiles else browser.new_context(viewport=LAPTOP, reduced_motion="reduce")
        profile.set_offline(offline)
        visitors.append(Visitor(profile.new_page(), server))
        visitors[-1].page.set_viewport_size(viewport)
        return visitors[-1]

    yield arrive
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in reversed(visitors):
        profile, origin = visitor.page.context, "/".join(visitor.address.split("/")[:3])
        wipe = {"origin": origin, "storageTypes": "local_storage"}
        profile.new_cdp_session(visitor.page).send("Storage.clearDataForOrigin", wipe)
        visitor.page.close()
        profile.clear_cookies()
        profiles.append(profile)
    assert faults == []


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
