"""Pinning, saving, scenario files and presenting."""

import json

import pytest
from playwright.sync_api import expect


def open_menu(visitor, name):
    visitor.page.get_by_role("button", name=name, exact=True).click()


def save(visitor, name):
    open_menu(visitor, "Scenarios")
    visitor.page.get_by_label("Scenario name").fill(name)
    visitor.click("Save").page.keyboard.press("Escape")


def load_file(visitor, content):
    open_menu(visitor, "Scenarios")
    with visitor.page.expect_file_chooser() as chooser:
        visitor.page.get_by_role("button", name="Load a file…").click()
    chooser.value.set_files({"name": "s.json", "mimeType": "application/json", "buffer": content})
    expect(visitor.page.locator(".notice")).to_be_visible()
    return visitor.settle()


def test_pin_and_compare(visitor):
    pinned = visitor.open("/stress?preset=run").series("cash")["Stress"]
    pinned_equity = visitor.page.locator(".metric dd").nth(4).inner_text()
    visitor.click("Pin").type("stressed_duration", "40")
    shown = visitor.series("cash")
    assert shown["Pinned: Stress"] == pinned != shown["Stress"]
    expect(visitor.page.locator(".slot-comparison li")).to_have_text(["Duration in a bank run: 10 days → 40 days"])
    expect(visitor.page.locator(".slot-cards")).to_contain_text(f"Pinned, equity on day 46: {pinned_equity}")
    assert "Pinned: Stress" not in visitor.click("Unpin").series("cash")


def test_a_saved_scenario_survives_a_reload_and_its_name_stays_text(visitor):
    name = "<b>=1+1</b>"
    save(visitor.open("/stress?preset=svb&inflow_drop=0.25"), name)
    open_menu(visitor.open("/stress?days=20"), "Scenarios")
    visitor.click(f"{name} Simulator")
    assert (visitor.value("inflow_drop"), visitor.value("loans"), visitor.value("days")) == ("25", "73613", "90")


def test_a_downloaded_scenario_gives_the_same_result_on_a_page_and_in_a_command(visitor, new_visitor, almlab):
    headline = visitor.open("/stress?preset=svb_run&sell_held=true").headline
    open_menu(visitor, "Scenarios")
    with visitor.page.expect_download() as download:
        visitor.click("Download as a file")
    file = download.value.path()
    assert list(json.loads(file.read_bytes())) == ["format", "model", "name", "parameters"]
    assert headline in " ".join(almlab("run", "stress", "--scenario", file).out.split())
    assert load_file(new_visitor().open("/stress"), file.read_bytes()).headline == headline


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"format": 1, "mod', "not valid JSON"),
        (b'{"format": 2, "model": "stress", "parameters": {}}', "Upgrade"),
        (b'{"format": 1, "model": "ruin", "parameters": {}}', "for 'ruin', not 'stress'"),
        (b'{"format": 1, "model": "stress", "parameters": {"cash": 5, "days": -1}}', "(days) must be"),
    ],
    ids=["damaged", "newer", "other model", "out of range"],
)
def test_a_bad_scenario_file_changes_nothing(visitor, content, words):
    load_file(visitor.open("/stress?days=20&format=1"), content)
    expect(visitor.page.locator(".notice")).to_contain_text(words)
    assert visitor.link().endswith("/stress?days=20&format=1")


def test_a_presentation_steps_through_saved_scenarios_with_live_sliders(visitor):
    save(visitor.open("/stress?preset=svb"), "Calm")
    save(visitor.open("/stress?preset=svb_run"), "The run")
    page, size = visitor.page, "node => parseFloat(getComputedStyle(node).fontSize)"
    before = page.locator(".headline").evaluate(size)
    page.keyboard.press("p")
    expect(page.get_by_role("navigation")).to_be_hidden()
    assert page.locator(".headline").evaluate(size) > 1.2 * before
    expect(page.get_by_role("slider")).to_have_count(3)
    page.keyboard.press("ArrowRight")
    assert "lasts all 90 days" in visitor.settle().headline
    page.keyboard.press("ArrowRight")
    expect(page.locator(".slide-name")).to_have_text("The run (2 of 2)")
    assert "Cash runs out on day 1" in visitor.settle().headline
    assert "lasts all 10 days" in visitor.drag("stressed_duration", 0.5, 1, steps=2).headline
    page.keyboard.press("ArrowLeft")
    assert "lasts all 90 days" in visitor.settle().headline
    page.keyboard.press("Escape")
    expect(page.get_by_role("navigation")).to_be_visible()
