import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import percentileofscore

from almlab.components.blocks import blocks, headline
from almlab.components.charts import Chart
from almlab.components.content import blocks_of
from almlab.components.exports.document import as_html
from almlab.components.figures import figure
from almlab.components.view import View
from almlab.models import run
from almlab.models.core.data import Dataset
from almlab.models.rating import MODEL
from almlab.models.rating.banks import BANKS, Peers
from almlab.models.rating.kromonov import ITEMS
from almlab.pages.rating.layout import PAGE

NAMES = ["k1", "k2", "k3", "k4", "k5", "k6"]
SHEET = dict(zip(ITEMS, (3_799_865, 7_412_077, 27_994_683, 52_680_147, 6_573_204, 48_235_674, 732_456), strict=True))
AWKWARD = [
    SHEET | {"name": "<b>Plain</b>"},
    SHEET | {"name": "Token shares", "charter_capital": 1},
    SHEET | {"name": "Insolvent", "equity": -5},
    SHEET | {"name": "No deposits", "demand_liabilities": 0},
    SHEET | {"name": None, "liquid_assets": np.nan},
    SHEET | {"name": "Twin"},
]


def dataset(rows, columns=None):
    frame = pd.DataFrame(rows, columns=columns)
    return Dataset("banks.csv", frame.assign(row=frame.index + 2))


def rate(data, **values):
    return MODEL.run(MODEL.resolve(None, values), data=data)


def random_banks(count):
    return dataset(np.random.default_rng(4).random((count, 6)) * [1, 1, 3, 1, 1, 3], NAMES)


def test_faulty_banks_are_flagged_and_the_rest_are_ranked():
    result = rate(dataset(AWKWARD))
    banks = result.table()
    assert list(banks)[:11] == ["name", *NAMES, "kromonov", "kromonov_clipped", "fuzzy", "percentile"]
    assert banks["name"][4] == "Row 6"
    assert banks["flag"].tolist() == [
        "",
        "clipped: k6",
        "not rated: negative equity",
        "not rated: zero demand liabilities",
        "not rated: missing liquid assets",
        "",
    ]
    assert banks["kromonov"][0] == pytest.approx(21.0767, abs=5e-5)
    assert banks["fuzzy"][0] == pytest.approx(run("rating", **SHEET).fuzzy)
    assert banks["kromonov"][1] > 1e7
    assert banks["kromonov_clipped"][1] == pytest.approx(21.0767 - 5 * banks["k6"][0] / 3 + 5, abs=5e-5)
    assert banks.loc[2:4, "kromonov":"percentile"].isna().all(axis=None)
    assert banks["percentile"].dropna().tolist() == pytest.approx([2 / 3, 1, 2 / 3])
    assert "3 banks flagged and not rated" in " ".join(result.warnings)
    assert "3 banks rated, the median has a clipped index of 21.1, and the best 22.8 (Token shares)" in result.headline


def test_percentiles_match_scipy_and_chunks_do_not_show(monkeypatch):
    monkeypatch.setattr("almlab.models.rating.banks._ROWS_AT_A_TIME", 270)
    result = rate(random_banks(700), rules="complete")
    banks, index = result.banks, result.banks["kromonov_clipped"]
    assert banks["percentile"].to_numpy() == pytest.approx(percentileofscore(index, index, "weak") / 100)
    assert result.percentile == pytest.approx(np.mean(index <= 62.3333333))
    for row in (0, 255, 256, 269, 270, 699):
        assert banks["fuzzy"][row] == pytest.approx(run("rating", rules="complete", **banks.loc[row, NAMES]).fuzzy)


def test_a_file_is_rated_once_for_each_rule_base(monkeypatch):
    calls, original, data = [], Peers.rate, random_banks(20)
    monkeypatch.setattr(Peers, "rate", lambda *arguments: calls.append(1) or original(*arguments))
    for values in ({}, {"k1": 0.1}, {"rules": "complete"}, {"k2": 0.9, "samples": 10}):
        assert len(rate(data, **values).banks) == 20
    assert len(calls) == 2


@given(
    st.lists(
        st.lists(st.floats(allow_infinity=False) | st.floats(0, 9), min_size=7, max_size=7), min_size=1, max_size=4
    )
)
def test_any_amounts_give_a_rating_or_a_flag(rows):
    banks = rate(dataset(rows, list(ITEMS))).banks
    rated = ~banks["flag"].str.startswith("not rated")
    for column in ("kromonov", "fuzzy", "percentile"):
        assert np.isfinite(banks[column]).tolist() == rated.tolist()


def test_an_added_input_comes_from_its_column_or_else_its_parameter():
    model = {"inputs": [{"name": "k1"}, {"name": "k7"}], "rules": "complete"}
    data = random_banks(2)
    assert "every bank takes k7 = 0.2" in " ".join(rate(data, k7=0.2, **model).warnings)
    result = rate(Dataset("", data.frame.assign(k7=[0.9, np.nan])), **model)
    assert result.banks["fuzzy"][0] == pytest.approx(rate(data, k7=0.9, **model).banks["fuzzy"][0])
    assert np.isnan(result.banks["fuzzy"][1])
    assert "blank for 1 bank" in " ".join(result.warnings)


def test_tuning_follows_experts_who_disagree_with_the_index():
    frame = random_banks(400).frame
    expert = (10 + 30 * frame["k1"] + 40 * frame["k4"]).mask(frame.index < 80)
    data = Dataset("", frame.assign(expert=expert))
    result = rate(data, rules="tuned", tune_to="expert")
    assert (len(result.tuner.fitted.targets), len(result.tuner.held_out.targets)) == (240, 80)
    assert not set(result.tuner.fitted.targets) & set(result.tuner.held_out.targets)
    assert result.expert_rmse == result.tuning["held_out_rmse"].iloc[-1] < 5
    assert np.sqrt(np.mean((rate(data, rules="tuned").banks["fuzzy"] - expert) ** 2)) > 8


@pytest.mark.parametrize("data", [None, random_banks(30), dataset(BANKS.template())], ids=["none", "no column", "few"])
def test_without_enough_expert_ratings_tuning_says_so(data):
    result = rate(data, rules="tuned", tune_to="expert")
    assert "Tuning aimed at the index" in " ".join(result.warnings)
    assert result.expert_rmse is None


@pytest.mark.parametrize("rows", [AWKWARD, AWKWARD[2:4], AWKWARD[:1]], ids=["mixed", "none rated", "one"])
def test_the_tab_draws_and_names_stay_text(rows):
    view = View(rate(dataset(rows)), PAGE.options(), "sound")
    contents = [panel.content(view) for tab in PAGE.tabs if tab.name == "banks" for panel in tab.panels]
    shown = [str(figure(c)) if isinstance(c, Chart) else as_html(blocks(blocks_of(c))) for c in contents]
    shown += [as_html(headline(view.result)), *(card.text + card.note for card in PAGE.cards(view.result))]
    assert "<b>" not in " ".join(shown)
    assert rows[-1]["name"].strip("<b/>") in shown[2]


def test_all_us_banks_through_the_command(almlab, real_files):
    file = real_files / "us_banks_2022.csv"
    banks = pd.DataFrame(almlab("run", "rating", "--data", file, "--format", "json").json()["tables"]["banks"])
    source = pd.read_csv(file)
    assert source["equity"].sum() == 2_214_785_670
    assert banks["name"].tolist() == source["name"].str.strip().tolist()
    assert (banks["flag"] == "not rated: negative equity").sum() == 18
    usable = (
        (source[list(ITEMS)] >= 0).all(axis=1) & source[list(ITEMS)[:4]].all(axis=1) & (source["working_assets"] > 0)
    )
    expected = source.eval(
        "45 * equity / working_assets + 20 * liquid_assets / demand_liabilities"
        " + 10 * total_liabilities / working_assets / 3 + 15 * (liquid_assets + protected_capital) / total_liabilities"
        " + 5 * protected_capital / equity + 5 * equity / charter_capital / 3"
    )
    assert banks["kromonov"].to_numpy() == pytest.approx(expected.where(usable).to_numpy(), nan_ok=True)
    assert banks["fuzzy"].notna().tolist() == usable.tolist()
    assert banks["kromonov_clipped"].median() < 30


def test_a_file_with_both_ratios_and_items_says_which_it_uses():
    result = rate(dataset([SHEET | dict.fromkeys(NAMES, 0.0)]))
    assert result.banks["kromonov"].tolist() == [0]
    assert any("The ratios are used" in warning for warning in result.warnings)
