import pytest
from playwright.sync_api import expect


def test_moving_lending_rebalances_the_other_shares_and_moves_the_curves(visitor):
    visitor.open("/ruin")
    assert "about 3,750 times" in visitor.headline
    before = visitor.series("curve")
    visitor.drag("gamma3", 0.94, 0.85, position=2, steps=3)
    liquid, dividends, lent = (float(visitor.value("gamma3", position)) for position in range(3))
    assert 80 < lent < 94
    assert liquid + dividends + lent == pytest.approx(100)
    assert dividends == pytest.approx(3 * liquid, rel=0.02)
    after = visitor.series("curve")
    assert after["Exact (ours)"][0] != before["Exact (ours)"][0]
    assert after.get("Bound, theorem 6") != before["Bound, theorem 6"]

    visitor.type("inflow", "1.2")
    assert "Ruin is impossible" in visitor.headline
    expect(visitor.panel("curve")).to_contain_text("ruin is impossible whatever the capital")


def test_the_safest_mix_can_be_taken_an_asset_added_and_a_history_loaded(visitor, tmp_path):
    visitor.open("/ruin?tab=mix&gamma1=0&gamma2=0.2&gamma3=0.8")
    assert "Ruin is certain" in visitor.headline
    assert "Safest" in visitor.series("map")
    visitor.panel("safest")
    visitor.click("Apply the safest mix of all")
    assert visitor.value("gamma2", 1) == "0"

    visitor.tab("The paper's bounds").control("assets")
    visitor.click("Add asset")
    expect(visitor.panel("investment").locator("tbody tr")).to_have_count(4)
    expect(visitor.tab("Your history").panel("verdict")).to_contain_text("Load a table")

    file = tmp_path / "history.csv"
    file.write_text("return,inflow,payout\n40%,0.95,0.2\n38%,0.92,1.3\n", encoding="utf-8")
    visitor.click("Load your history").page.wait_for_selector("#drop-zone")
    visitor.load_file(file)
    expect(visitor.panel("verdict")).to_contain_text("Payouts: above the model's maximum, 1, in 1 period")
