"""The losses page, and through it the editable table."""

import pytest

PASTE = """(node, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    node.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def cells(visitor):
    return visitor.control("reserves").locator("input")


def typed(visitor):
    return cells(visitor).evaluate_all("nodes => nodes.map(node => node.value)")


def paste(visitor, text, position=0):
    cells(visitor).nth(position).evaluate(PASTE, text)
    return visitor.settle().control("reserves").inner_text()


def test_a_higher_probability_gives_a_smaller_unexpected_loss(visitor):
    assert "by up to 0.68 bn, or 1.78 bn in all" in visitor.open("/losses").headline
    visitor.drag("probability", 0.8, 1, steps=3)
    assert "99.9%" in visitor.headline
    assert visitor.series("stated")["Stated"][0] < 0.3
    visitor.preset("paper")
    assert "by up to 0.73 bn, or 1.83 bn in all" in visitor.headline
    assert "0.114265" in visitor.tab("The paper").panel("table_2").inner_text()


def test_the_history_is_edited_extended_and_shortened(visitor):
    visitor.open("/losses").type("reserves", "20.3", 5).click("Add period")
    visitor.page.keyboard.type("24.3")
    visitor.page.keyboard.press("ArrowUp")
    assert visitor.page.evaluate("document.activeElement.value") == "20.3"
    visitor.settle().click("Remove period 1")
    assert typed(visitor) == ["3.9", "8.9", "15.8", "17.3", "20.3", "24.3"]
    assert visitor.series("history")["Loss"][1:] == pytest.approx([5, 6.9, 1.5, 3, 4])

    good = visitor.headline
    visitor.type("reserves", "1,5", 2)
    assert "must be a list" in visitor.control("reserves").inner_text()
    assert visitor.control("reserves").locator('[aria-invalid="true"]').input_value() == "1,5"
    assert visitor.headline == good


def test_a_paste_fills_the_history_and_drops_nothing_in_silence(visitor):
    before = typed(visitor.open("/losses"))
    assert "you copied 2 columns" in paste(visitor, "2020\t5\r\n2021\t7\r\n")
    assert "the limit is 240" in paste(visitor, "1\n" * 241)
    assert typed(visitor) == before

    paste(visitor, "21\t25\t26", 5)
    assert typed(visitor) == [*before[:5], "21", "25", "26"]
    assert "left 5 periods below it" in paste(visitor, "9\r\n8\r\n7\r\n")
    visitor.click("Remove the rest")
    assert typed(visitor) == ["9", "8", "7"]
    assert "only falls" in visitor.control("reserves").inner_text()


def test_an_unset_history_can_be_started(visitor):
    visitor.open("/losses?reserves=null").click("Add period")
    paste(visitor, "1\n2\n5\n7")
    assert visitor.series("history")["Loss"][1:] == [1, 3, 2]


def test_a_loaded_file_replaces_every_amount_of_the_papers(visitor, tmp_path):
    levels = {2018: 100, 2019: 110, 2020: 140, 2021: 150, 2022: 180}
    rows = [f"{year}-{day},{level}" for year, level in levels.items() for day in ("06-30", "12-31")]
    (tmp_path / "bank.csv").write_text("\n".join(["date,reserve", *rows]))
    visitor.open("/losses").load_file(tmp_path / "bank.csv")
    visitor.control("yearly").get_by_role("switch").check()
    visitor.settle()
    assert "the reserve of 180 is" in visitor.headline
    assert (typed(visitor), visitor.value("portfolio")) == ([], "")
    assert visitor.series("history")["Loss"][1:] == [10, 30, 10, 30]
