import numpy as np
import pandas as pd
import pytest
from scipy import stats

from almlab.components.blocks import blocks
from almlab.components.charts import Chart
from almlab.components.content import blocks_of
from almlab.components.exports.document import as_html
from almlab.components.figures import figure
from almlab.models.core.data import Dataset
from almlab.models.ruin import MODEL
from almlab.models.ruin.history import example
from almlab.pages.ruin.layout import PAGE


def with_history(frame, **values):
    return MODEL.run(MODEL.resolve(None, values), data=Dataset("made up", frame.assign(row=frame.index + 2)))


def from_the_model(periods, seed=0):
    random = np.random.default_rng(seed)
    returns = random.choice([0.354, -0.126], periods, p=[0.6, 0.4])
    return pd.DataFrame({"return": returns, "inflow": 0.91, "payout": random.random(periods)})


def test_a_long_history_from_the_model_gives_the_models_answer():
    result = with_history(from_the_model(200_000), capital=0.05)
    assert result.history_passes
    assert result.history_ruin_probability == pytest.approx(0.035998, rel=0.03)
    assert result.history_capital == pytest.approx(0.08298, rel=0.02)


@pytest.mark.parametrize(("periods", "constant_inflow"), [(12, False), (60, False), (40, True), (2000, False)])
def test_the_historys_own_probability_agrees_with_resampling_it(periods, constant_inflow):
    random = np.random.default_rng(periods)
    frame = pd.DataFrame(
        {
            "return": random.normal(0.15, 0.15, periods),
            "inflow": 600.0 if constant_inflow else random.uniform(400, 800, periods),
            "payout": random.lognormal(6.2, 0.5, periods),
        }
    )
    result, capital = with_history(frame, capital=300, horizon=3), np.full(50_000, 300.0)
    ruined = []
    for _ in range(50):
        growth, inflow, payout = (random.choice(frame[name].to_numpy(), capital.size) for name in frame)
        capital = np.where(capital < 0, -1, capital * (1 + growth) + inflow - payout)
        ruined.append(np.mean(capital < 0))
    found = (result.history_ruin_probability_horizon, result.history_ruin_probability)
    assert found == pytest.approx((ruined[2], ruined[-1]), abs=0.007)


def test_the_tests_are_one_sided_kolmogorov_smirnov():
    frame = from_the_model(80).assign(inflow=np.random.default_rng(3).uniform(0.6, 0.88, 80))
    found = with_history(frame, inflow=0.6, inflow_max=0.9, payouts="beta", payout_shape=[1, 1.2]).comparisons
    expected = {
        "inflow": stats.ks_1samp(frame["inflow"], stats.uniform(0.6, 0.3).cdf, alternative="greater"),
        "payout": stats.ks_1samp(frame["payout"], stats.beta(1, 1.2).cdf, alternative="less"),
    }
    for name, test in expected.items():
        assert (found[name].gap, found[name].p_value) == pytest.approx((test.statistic, test.pvalue))
    assert found["return"].gap == pytest.approx(max(0, np.mean(frame["return"] < 0) - 0.4))


@pytest.mark.parametrize(
    ("field", "change"),
    [
        ("return", lambda column: column.where(column.index % 2 == 0, -0.126)),
        ("return", lambda column: column.where(column.index > 0, -0.127)),
        ("inflow", lambda column: column.where(column.index > 0, 0.9)),
        ("payout", np.sqrt),
        ("payout", lambda column: column.where(column.index > 0, 1.01)),
    ],
)
def test_a_worse_field_fails_its_own_test_alone(field, change):
    frame = from_the_model(200)
    result = with_history(frame.assign(**{field: change(frame[field])}))
    assert list(result.dominance.query("not passes")["field"]) == [field]
    assert f"history's {field}s are worse" in result.warnings[0]


def test_a_safer_bank_dominates_and_is_ruined_less():
    payouts = np.linspace(0, 0.95, 100)
    result = with_history(pd.DataFrame({"return": [0.4, -0.1, 0.4, 0.4] * 25, "inflow": 0.92, "payout": payouts}))
    assert list(result.dominance["gap"]) == [0, 0, 0]
    assert all(result.history_curve["history"] <= result.history_curve["model"] + 1e-9)
    assert result.history_curve["history"][0] > 0.02


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (example(), "by the history"),
        (pd.DataFrame({"return": [0.1], "inflow": 5.0, "payout": 4.0}), "no chance of ruin"),
        (pd.DataFrame({"return": [0.1], "inflow": 4.0, "payout": 5.0}), "in 1 period"),
        (pd.DataFrame({"return": [0.0], "inflow": 0.0, "payout": 0.0}), "no chance of ruin"),
        (pd.DataFrame({"return": [-1, 0.1], "inflow": 4e9, "payout": [3e9, 5e9]}), "certain in the long run"),
    ],
)
def test_the_history_tab_draws_any_history(frame, words):
    result = with_history(frame)
    contents = [panel.draw(result) for panel in PAGE.tabs[-1].panels]
    assert all(figure(content)["data"] for content in contents if isinstance(content, Chart))
    assert words in "".join(
        as_html(blocks(blocks_of(content))) for content in contents if not isinstance(content, Chart)
    )
    assert any("has only" in warning for warning in result.warnings) == (len(frame) < 30)


def test_a_history_without_chance_needs_the_present_value_of_its_losses():
    result = with_history(pd.DataFrame({"return": [0.1], "inflow": 4.0, "payout": 5.0}))
    assert result.history_capital == pytest.approx(1 / 0.1, rel=0.01)


def test_the_command_reads_a_history(almlab, tmp_path):
    file = tmp_path / "history.csv"
    file.write_text("Return,Inflow,Payout\n40%,0.95,0.2\n-10%,0.92,0.97\n38%,0.93,0.4\n", encoding="utf-8")
    output = almlab(
        "run", "ruin", "--data", file, "--set", "capital=0", "--set", "horizon=1", "--format", "json"
    ).json()
    assert output["summary"]["history_ruin_probability_horizon"] == pytest.approx(1 / 3)
    assert output["tables"]["dominance"]["passes"] == [True, True, True]


def test_the_example_passes_and_can_be_ruined():
    result = with_history(example())
    assert result.history_passes
    assert 0 < result.history_capital < result.capital_exact


def test_a_history_that_misses_the_target_is_not_shown_as_safe():
    frame = pd.DataFrame({"return": [-0.126, 0.354] * 6, "inflow": 0.91, "payout": np.linspace(0.2, 0.999, 12)})
    result = with_history(frame, capital=0.085)
    assert result.history_passes
    assert result.ruin_probability < 0.01 < result.history_ruin_probability
    assert result.tone == "warning"
    assert "but your history does not" in result.warnings[0]
