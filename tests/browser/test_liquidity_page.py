import pytest

from almlab.models import run


def test_silicon_valley_bank_fails_and_management_buys_it_days(visitor):
    assert "runs out on day 1," in visitor.open("/liquidity?preset=svb").headline
    assert "80% of equity" in visitor.click("Let it sell the HTM bonds").headline
    expected = run("liquidity", preset="svb", sell_held=True).position["position"] / 1000
    assert visitor.series("position")["This scenario"] == pytest.approx(expected.tolist(), rel=1e-5)

    visitor.click("Keep the HTM bonds").tab("Actions").click("Pledge HTM bonds")
    assert "runs out on day 3," in visitor.headline
    assert "2 days" in visitor.panel("plan").inner_text()

    visitor.tab("Reverse stress").panel("breaking_runoff")
    assert "lasts all 14 days" in visitor.click("Use these run-offs").headline
    assert "84,000 corporate" in visitor.tab("Assumptions").panel("assumed").inner_text()


def test_a_loaded_book_takes_a_run_an_override_and_a_deal(visitor, tmp_path):
    path = tmp_path / "book.csv"
    path.write_text("product,amount\ncash,20\nother_asset,90\ndemand_deposit,100\n")
    assert visitor.open("/liquidity?preset=empty").click("Try it on SVB's book").headline.startswith("Silicon Valley")
    visitor.load_file(path)
    assert "2022" not in visitor.link()
    assert "runs out on day 10," in visitor.type("runoff", "50", position=3).headline

    visitor.tab("LCR").type("lcr_funding", "25", position=3)
    assert "cover 80% of the 25" in visitor.panel("lcr_sum").inner_text()

    visitor.tab("What if").click("Issue 3 of two-year debt")
    assert "LCR 80% 92%" in " ".join(visitor.panel("before_after").inner_text().split())
