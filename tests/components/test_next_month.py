"""What must and must not carry over when one book takes another's place."""

import base64
import json

import pytest
from calling import Browser, text_of

from almlab.app import server


@pytest.fixture
def book(tmp_path):
    def write(day, cash=50):
        (path := tmp_path / f"book_{day}.csv").write_text(f"product,amount\ncash,{cash}\ndemand_deposit,40\n")
        return path

    return write


@pytest.fixture
def in_may(tmp_path, monkeypatch, book):
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path / "kept"))
    return Browser(server.test_client()).open("overview").load(book("20260531"))


def month_ends(browser):
    return text_of(browser.use("workspace", "open")["workspace-items"])


def test_a_downloaded_mapping_has_no_date(in_may, book):
    offered = in_may.offer(book("20260630"))
    assert offered["loading"]["data"]["matching"]["options"]["fill"] == {"as_of": "2026-06-30"}
    content = in_may.dialog("save-mapping", offered)["download"]["data"]["content"]
    assert json.loads(base64.b64decode(content)) == {"format": 1}


@pytest.mark.parametrize(("day", "cash", "why"), [("20260430", 50, "later date"), ("20260630", "x", "not a number")])
def test_a_next_month_that_is_refused_changes_nothing(in_may, book, day, cash, why):
    assert why in text_of(in_may.dialog("next", in_may.offer(book(day, cash)))["dialog-message"])
    assert "May" not in month_ends(in_may)


def test_deleting_all_files_asks_before_it_takes_the_workspace(in_may, book):
    asked = in_may.load(book("20260630"), button="next").dialog("clear")
    assert "workspace too" in text_of(asked["dialog-message"])
    assert "31 May 2026" in month_ends(in_may)
    in_may.dialog("clear", asked)
    assert "May" not in month_ends(in_may)


def test_a_pin_never_shows_another_files_figures(in_may, book):
    assert in_may.press("pin").open("overview").set({"lcr_limit": 2}).tab.held["session"]["pinned"]
    in_may.load(book("20260630", 45))
    assert in_may.tab.held["session"]["pinned"] is None
    assert "pin was removed" in text_of(in_may.tab.props["notice"])
