"""Every tab of every page: it paints, its equations are typeset, and axe-core finds nothing serious."""

import pytest
from accessibility import serious_violations
from playwright.sync_api import expect

from almlab.pages import model_pages

ALWAYS = ("overview", "income", "stress", "rating")  # a page takes some 20 seconds
BLANK_ICONS = "all => all.filter(n => !getComputedStyle(n).getPropertyValue('--icon')).map(n => n.className)"
UNNAMED_BARS = """all => all.filter(n => n.querySelectorAll('.ytick').length < n.style.getPropertyValue('--rows'))
    .map(n => n.closest('.panel').dataset.panel)"""


@pytest.mark.parametrize(
    "model_page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.exhaustive] * (page.name not in ALWAYS))
        for page in model_pages()
    ],
)
def test_every_tab_paints_and_is_accessible_in_both_themes(new_visitor, model_page):
    visitor = new_visitor(viewport={"width": 1366, "height": 2400}).open(model_page.path)
    page = visitor.page
    page.add_style_tag(content=".table-scroll { background: none }")  # axe cannot judge contrast over its shadows

    def check(part):
        assert serious_violations(page, part) == []
        assert page.locator(".bi").evaluate_all(BLANK_ICONS) == []

    page.get_by_role("tab").first.focus()
    for _ in model_page.tabs:
        expect(page.locator(".panel-body:not(.painted)")).to_have_count(0)
        assert page.locator(".chart").evaluate_all(UNNAMED_BARS) == []
        check("#pane")
        page.keyboard.press("ArrowRight")
        visitor.settle()
    expect(page.locator("#method mjx-container").first).to_be_visible()
    assert not page.locator("#method [data-mjx-error]").count()
    check("#pane")

    for _ in range(page.locator(".accordion-button.collapsed").count()):
        page.locator(".accordion-button.collapsed").first.dispatch_event("click")
    visitor.tab(model_page.tabs[0].title)
    check("body")
    visitor.click("Switch between light and dark")
    assert serious_violations(page, runOnly=["color-contrast"]) == []

    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.documentElement.scrollWidth <= 390")


def test_the_file_dialog_and_the_menus_are_accessible(visitor):
    page = visitor.open("/book").page
    visitor.offer_file({"name": "a.csv", "mimeType": "text/csv", "buffer": b"product,amount\nXQ,1\n"})
    assert serious_violations(page) == []
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Scenarios").press("Enter")
    expect(page.get_by_label("Scenario name")).to_be_visible()
    assert serious_violations(page) == []
