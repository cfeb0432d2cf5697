import re
import shlex

import pytest
from playwright.sync_api import expect


def day(visitor):
    return int(visitor.page.get_by_role("slider", name="Day of the simulation").get_attribute("aria-valuenow"))


def test_a_new_user_reads_when_and_why_svb_fails_on_the_first_screen(visitor):
    visitor.page.goto(visitor.address)
    assert visitor.click("Simulator", "link").headline.startswith("A stress is under way")
    assert {"Loans", "Term deposits"} < visitor.series("watch_books").keys()
    visitor.preset("svb")
    assert "lasts all 90 days" in visitor.headline
    visitor.click("Start the bank run of March 2023")
    assert visitor.headline.startswith("Cash runs out on day 1: depositors take out 42.1 bn")
    for part in (".headline", '[data-panel="watch_cash"] .chart'):
        expect(visitor.page.locator(part)).to_be_in_viewport(ratio=1)
    visitor.click("Let it sell the HTM bonds")
    assert "Selling its bonds has cost 15.2 bn of its 15.5 bn of equity" in visitor.headline


def test_charts_repaint_during_a_drag_and_end_on_its_last_value(visitor):
    visitor.open("/stress")
    visitor.panel("cash").locator(".js-plotly-plot").evaluate(
        """node => { window.seen = new Set(); addEventListener("pointerup", () => window.released = true);
            node.on("plotly_react", () => window.released || seen.add(String(node.data.at(-1).y))); }"""
    )
    visitor.drag("inflow_drop", 0.1, 1, steps=25, pause_ms=80)
    assert visitor.page.evaluate("seen.size") >= 2
    assert visitor.value("inflow_drop") == "100"
    dragged = visitor.series("cash")
    assert dragged == visitor.open("/stress?inflow_drop=1").series("cash")
    assert dragged["Stress"] != dragged["Baseline"]


def test_a_live_run_is_steered_then_replayed_from_its_link_and_its_command(visitor, new_visitor, almlab):
    box = visitor.open("/stress").click("Live").control("loan_demand").locator("input[type=text]")
    visitor.page.get_by_role("button", name="Play").click()
    expect(visitor.page.locator(".live-bar .clock")).to_have_text(re.compile(r"Day \d\d"))
    box.fill("0")
    box.press("Enter")
    visitor.click("Pause")
    paused_on, past = day(visitor), visitor.series("equity")["First path"]
    visitor.page.wait_for_timeout(500)
    assert day(visitor) == paused_on == len(past) - 1
    expect(visitor.control("cash").locator("input[type=text]")).to_be_disabled()

    visitor.click("Start a bank run")
    for _ in range(3):
        visitor.click("Step one day")
    shown = visitor.series("equity")["Stress"]
    assert shown[: len(past)] == past
    cash = visitor.series("cash")
    assert cash["Stress"][paused_on] == cash["Baseline"][paused_on]
    assert cash["Stress"][paused_on + 1] < cash["Baseline"][paused_on + 1]

    assert new_visitor().open(visitor.link()).series("equity")["Stress"] == shown
    command = visitor.tab("Decisions").panel("log").locator("pre").inner_text()
    replay = almlab(*shlex.split(command)[1:], "--format", "json").json()
    assert replay["tables"]["path"]["equity"][: len(shown)] == pytest.approx(shown, rel=1e-14)
    assert replay["parameters"]["changes"][0]["loan_demand"] == 0
    assert replay["parameters"]["changes"][0]["day"] > 10


def test_a_rewind_restores_the_levers_and_a_new_decision_replaces_the_future(visitor):
    visitor.open('/stress?mode=live&day=25&changes=[{"day":20,"loan_demand":0}]')
    assert visitor.value("loan_demand") == "0"
    visitor.click("Rewind ten days")
    assert (day(visitor), visitor.value("loan_demand")) == (15, "1.1")
    visitor.type("cash_target", "20")
    rows = visitor.tab("Decisions").panel("log").locator("tbody tr").all_inner_texts()
    assert [row.split("\t") for row in rows] == [["16", "Cash target", "20%"]]
    visitor.click("Reset the simulation")
    assert (day(visitor), visitor.value("cash_target")) == (0, "9")


def test_age_distributions_follow_the_run_and_the_time_slider(visitor):
    visitor.open("/stress?preset=inflow_drop&mode=live&day=60&tab=ages")
    on_day_60 = visitor.series("loan_ages")["Day 60"]
    assert visitor.click("Step one day").series("loan_ages")["Day 61"] != on_day_60
    visitor.page.get_by_role("slider", name="Day shown").press("ArrowLeft")
    assert visitor.settle().series("loan_ages")["Day 60"] == on_day_60


def test_reverse_stress_and_bands(visitor):
    visitor.open("/stress?tab=risk&days=150").click("Apply this run")
    assert visitor.headline.startswith("Cash runs out")
    assert visitor.value("stressed_duration") == "17.8"
    visitor.panel("failures")
    visitor.click("Run 500 paths")
    assert 0 < visitor.series("failures")["Illiquid"][-1] < 100
    assert "90% of paths" in visitor.tab("Outcome").series("cash")


def test_term_shares_rebalance(visitor):
    visitor.open("/stress").type("loan_terms", "43")
    assert [visitor.value("loan_terms", row) for row in range(6)] == ["43", "6", "6", "12", "18", "15"]


def test_a_class_exercise_hides_its_stress_and_ends_in_a_debrief(visitor, new_visitor):
    visitor.open("/stress?stressed_duration=7.25&stress_start=4&seed=5&days=60&tab=decisions").panel("exercise")
    link = visitor.click("Open as an exercise").link()
    assert "seed=5" in link
    assert "7.25" not in link

    student = new_visitor().open(link.replace("&tab=decisions", ""))
    page = student.page
    assert "7.25" not in page.content()
    expect(page.locator('[data-names="stressed_duration"]')).to_be_hidden()
    expect(page.get_by_role("button", name="Rewind ten days")).to_be_disabled()
    assert list(student.click("Step one day").series("cash")) == ["First path"]
    student.type("cash_target", "30")
    page.get_by_role("button", name="Play").click()
    debrief = page.locator('[data-panel="debrief"]')
    expect(debrief).to_contain_text("duration in a bank run: 7.25 days")
    expect(debrief.locator("tbody td.text")).to_have_text(["Doing nothing", "Day 2: cash target"])
    assert visitor.open(student.link()).panel("debrief").inner_text() == debrief.inner_text()
    page.get_by_role("button", name="Reset the simulation").press("Enter")
    expect(page.get_by_role("button", name="Play")).to_be_focused()
