import os
import re

from driving import running_server
from playwright.sync_api import expect

MARKUP = """format = 1
page = "losses"
title = "<b>Mine</b>"
[[steps]]
question = "<i>Which?</i>"
choices = ["<u>This</u>", "That"]
answer = "That"
move = { confidence = 0.99 }
show = "risk"
explanation = "<s>It</s> is {after.value_at_risk}."
claims = ["after.value_at_risk < before.value_at_risk"]
"""


def is_slow(request):
    return "slow-request" in (request.post_data or "")


def begin(visitor, title):
    visitor.page.locator(".lessons-menu .btn").press("Enter")
    visitor.page.get_by_role("button", name=title).press("Enter")
    expect(visitor.page.locator(".lesson-question")).to_be_focused()
    return visitor.settle().page.locator(".lesson")


def test_follow_a_lesson(visitor):
    page = visitor.open("/stress?cash=90&tab=balance").page
    card = begin(visitor, "Why a sound bank can fail")
    expect(card).to_contain_text("The bank has 80.0 m of cash")
    card.get_by_role("button", name="Its equity").press("Enter")
    expect(page.locator(".lesson-outcome")).to_be_focused()
    expect(card).to_contain_text("Not quite.")
    expect(card).to_contain_text("The bank lasts 45 days")
    assert visitor.settle().value("stressed_duration") == "10"
    for part in (card, page.locator(".control.moved"), page.locator('[data-panel="cash"] .chart')):
        expect(part).to_be_in_viewport(ratio=1)

    expect(visitor.type("stressed_duration", "15").page.locator(".live-number", has_text="59 days")).to_be_visible()
    expect(card).not_to_contain_text("no longer holds")
    asked = []
    page.on("request", lambda request: is_slow(request) and asked.append("sent"))
    page.on("response", lambda response: is_slow(response.request) and asked.append("answered"))
    visitor.drag("stressed_duration", 0.3, 0.95)
    expect(card).to_contain_text("With your changes, this explanation no longer holds.")
    assert "sent sent" not in " ".join(asked)

    visitor.link()
    page.reload()
    expect(card).to_contain_text("no longer holds")
    visitor.click("Back to the lesson's values")
    expect(card).to_contain_text("The bank lasts 45 days")
    expect(card).not_to_contain_text("no longer holds")

    page.keyboard.press("p")
    visitor.click("Next step").click("A day or two")
    expect(card).to_contain_text("Right.")
    for part in (card, page.locator('.moved[data-names="loan_rate"]'), page.locator('[data-panel="cash"] .chart')):
        expect(part).to_be_in_viewport(ratio=1)
    visitor.click("Close the lesson")
    expect(card).to_have_count(0)
    assert visitor.link().endswith("/stress?cash=90&tab=balance&format=1")


def test_a_lecturers_files(new_visitor, tmp_path):
    (tmp_path / "mine.toml").write_text(MARKUP, encoding="utf-8")
    (tmp_path / "bad.toml").write_text(MARKUP.replace("confidence", "confidense"), encoding="utf-8")
    with running_server(env=os.environ | {"ALMLAB_LESSONS": str(tmp_path)}) as address:
        visitor = new_visitor(address).open("/losses")
        card = begin(visitor, "<b>Mine</b>")
        expect(visitor.page.locator(".lessons-menu .note")).to_contain_text("bad.toml, step 1: Unknown parameter")
        expect(card).to_contain_text("<i>Which?</i>")
        visitor.click("That")
        expect(card).to_contain_text("<s>It</s> is")
        expect(visitor.page.locator("#pane .moved")).to_be_visible()
        visitor.click("Finish")
        expect(visitor.page.locator(".notice")).to_contain_text("You got 1 of 1")


def test_terms_explain_themselves(visitor):
    page = visitor.open("/losses").page
    tip = page.get_by_role("tooltip")
    label = page.locator(".slot-cards dt", has_text="Unexpected loss").first
    visitor.type("probability", "99")  # the cards are replaced
    label.hover()
    expect(tip).to_contain_text("lies above the reserve")
    tip.hover()
    page.wait_for_timeout(400)
    expect(tip).to_be_visible()
    page.keyboard.press("Escape")
    expect(tip).to_be_hidden()
    label.focus()
    expect(tip).to_be_visible()
    expect(label).to_have_accessible_description(re.compile("lies above the reserve"))

    slider = visitor.control("eta").get_by_role("slider")
    expect(slider).to_have_accessible_name("Shape of the tail")
    page.get_by_role("textbox", name="Shape of the tail, η", exact=True).press("Shift+Tab")
    expect(slider).to_be_focused()
    expect(tip).to_contain_text("beta distribution")

    page.locator('.app-header a[href="/terms"]').click()
    page.wait_for_selector('[data-panel="wave"]')
    expect(tip).to_be_hidden()
    visitor.settle().tab("Best mix")
    page.locator('[data-panel="binding"] h2').focus()
    expect(tip).to_contain_text("A limit binds")
