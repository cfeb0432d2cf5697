import pytest
from playwright.sync_api import expect

from almlab.models.deposits.series import SERIES


def test_moving_b2_moves_the_gains_and_the_mean_term(visitor):
    visitor.open("/deposits?m=1&tab=gains")
    before = visitor.series("gains")
    assert before["K₁"][:3] == pytest.approx([0, 0.393846, 0.990936], abs=1e-6)
    assert "Mean term: 10 periods" in visitor.control("b2").inner_text()

    visitor.drag("b2", 0.8, 0.3, steps=4)
    assert visitor.series("gains")["K₁ steady"][0] < before["K₁ steady"][0] - 0.1
    visitor.type("b2", "0.5")
    visitor.type("m", "0")
    assert "Mean term: 2 periods" in visitor.control("b2").inner_text()
    assert visitor.series("riccati")["Closed form"][:3] == pytest.approx([0.246154, 0.395521, 0.445579], abs=1e-6)

    visitor.type("b2", "1")
    assert "Mean term: –" in visitor.control("b2").inner_text()
    assert "from 0.001 to 0.999" in visitor.control("b2").inner_text()


def test_new_noise_the_papers_table_and_the_empty_series_tab(visitor):
    visitor.open("/deposits")
    assert "14 times better" in visitor.headline
    before = visitor.series("tracking")["Observed"]
    visitor.click("New noise")
    assert visitor.series("tracking")["Observed"] != before

    visitor.tab("Kalman gain").panel("constants")
    visitor.click("Open the paper's example")
    assert visitor.panel("constants").inner_text().count("−0.83888") == 1
    assert "Load a file" in visitor.tab("Your series").panel("forecast").inner_text()


def test_a_loaded_series_is_forecast_and_a_weekly_pattern_is_one_click(visitor, tmp_path):
    SERIES.template().to_csv(tmp_path / "flows.csv", index=False)
    visitor.open("/deposits?tab=series").load_file(tmp_path / "flows.csv")
    assert visitor.headline.startswith("Your series should bring")
    assert len(visitor.series("forecast")["Forecast"]) == 30

    visitor.click("Add a weekly pattern")
    assert "beats" in visitor.headline
    assert len(visitor.series("season")["Effect"]) == 7

    fitted = visitor.headline
    (tmp_path / "short.csv").write_text("value\n1\n2\n3\n")
    dialog = visitor.offer_file(tmp_path / "short.csv")
    dialog.get_by_role("button", name="Replace", exact=True).click()
    expect(dialog).to_contain_text("at least 12 periods")
    assert visitor.open(visitor.link()).headline == fitted
