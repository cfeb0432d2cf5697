"""All banks at once: against each one's own pages, closed forms, and the real files where they are present."""

import numpy as np
import pandas as pd
import pytest
from made_up_call_reports import write_quarter, write_yields

from almlab.models import InputError, run
from almlab.models.core.catalogue import find_model

DEARER = {"RIAD0093": 15, "RIAD4074": 17, "RCONA569": 90, "RCFDA570": 350}


@pytest.fixture
def rising(tmp_path):
    """1% until mid-2021, and then 0.1 point more each month."""
    return write_yields(tmp_path, lambda month: 1 + 0.1 * max(month + 6, 0))


def on_its_own_pages(banks, rssd):
    chosen = banks.parameters
    values = chosen.model_dump(include={"pass_through", "speed", "prepayment"})
    values |= {"bank": rssd, "as_of": banks.quarter.as_of}

    def result(name, **more):
        model = find_model(name)
        return model.run(model.resolve(None, values | more, data=banks.data), banks.data, banks.curve)

    income = result("income", shock=chosen.shock, base_rates=chosen.base_rates, months=12)
    value = result("rates", custom_parallel=chosen.shock)
    return [income.nii_year_1, income.shocked_year_1 - income.nii_year_1, value.loss_custom, value.unrealised_loss]


def in_the_table(banks, rssd):
    return banks.banks.set_index("rssd").loc[rssd, ["nii_forecast", "nii_change", "eve_loss", "htm_loss"]].tolist()


@pytest.mark.parametrize(
    "values",
    [
        {"base_rates": "history"},
        {"shock": -0.04, "prepayment": 0.3, "speed": 0.6},
        {"base_rates": "forwards", "pass_through": 0.9},
    ],
)
def test_a_banks_figures_are_those_of_its_own_pages(tmp_path, rising, values):
    banks = run("banks", data=write_quarter(tmp_path, "12312021", second=DEARER), curve=rising, **values)
    for rssd in (11, 12):
        assert in_the_table(banks, rssd) == pytest.approx(on_its_own_pages(banks, rssd), rel=2e-3)


def test_reported_figures_ranks_and_peers(tmp_path):
    december = write_quarter(tmp_path, "12312022", second=DEARER)
    result = run("banks", data=december, bank="westville", peers="list", peer_list=[11])
    own = result.own
    assert (own["unrealised_loss"], own["unrealised_loss_share"]) == pytest.approx((30, 30 / 90))
    assert (own["marked_equity_share"], own["deposit_cost"], own["nim"]) == pytest.approx((78 / 980, 17 / 600, 0.017))
    assert own["deposit_beta"] == pytest.approx(0.35 * 1.25)  # it pays 1.5 times the median
    assert result.peers.set_index("measure").loc["deposit_cost", ["median", "rank", "of"]].tolist() == [7 / 600, 2, 2]
    assert not len(run("banks", data=december, bank=12, peers="state").peer_places)
    with pytest.raises(InputError, match="fits 2 banks"):
        _ = run("banks", data=december, peers="list", peer_list="made-up bank").peers


def test_a_withheld_figure_is_blank_and_never_zero(tmp_path, almlab):
    path = write_quarter(tmp_path, "12312022", second={"RCFD1771": "CONF"})
    found = almlab("run", "banks", "--data", path, "--set", "bank=12", "--format", "json").json()
    table = pd.DataFrame(found["tables"]["banks"]).set_index("rssd")
    assert table.loc[12, ["unrealised_loss", "nii_forecast", "eve_loss", "liquid_to_uninsured"]].isna().all()
    assert (table.loc[12, "assets"], found["summary"]["unrealised_loss"]) == (1000, 30)
    assert "For 1 bank, a schedule is missing or a figure is withheld" in " ".join(found["warnings"])


def test_income_that_restarts_after_a_takeover_gives_no_negative_margin(tmp_path):
    files = [
        write_quarter(tmp_path, "09302022", RIAD4010=21),
        write_quarter(tmp_path, "12312022", second={"RIAD4010": 2}),
    ]
    table = run("banks", data=files).banks.set_index("rssd")[["nim", "deposit_cost", "nii_forecast"]]
    assert table.isna().all(axis=1).to_dict() == {11: False, 12: True}
    assert "after a takeover" in " ".join(run("income", data=files, bank=12).warnings)


def test_yields_of_the_year_to_date_are_brought_up_to_todays_curve(tmp_path, rising):
    result = run("income", data=write_quarter(tmp_path, "12312022"), curve=rising, bank=11)
    rates = result.book.contracts.groupby("line", observed=True)["rate"].first()
    rise = 0.006  # half of the year's 1.2 points
    assert rates[["Reserves", "Floating-rate loans"]].tolist() == pytest.approx(
        [1 / 50 + rise, 30 / 590 + 0.8 * rise], abs=6e-4
    )
    assert "not brought up" in " ".join(run("income", data=write_quarter(tmp_path, "12312022"), bank=11).warnings)


def test_a_beta_comes_from_the_banks_own_past(tmp_path):
    """Both pay the same now. One's cost fell by 4 points to get there, and the other's never moved."""
    write_quarter(tmp_path, "12312020", second={"RIAD0093": 25})
    write_quarter(tmp_path, "12312021")
    betas = run("banks", data=tmp_path).banks.set_index("rssd")["deposit_beta"]
    weight = 2 * 0.01**2 / (2 * 0.01**2 + 0.003**2)
    assert betas[[11, 12]].tolist() == pytest.approx([0.35 * 0.2, 0.35 * (2 * weight + 1 - weight)])


def test_the_back_test_and_that_later_filings_cannot_change_a_forecast(tmp_path, rising):
    start = [
        write_quarter(tmp_path, day, scale=1000, RIAD4074=nii) for day, nii in (("09302021", 19), ("12312021", 27))
    ]
    chosen = {"curve": rising, "base_rates": "history", "as_of": "2021-12-31"}
    alone = run("banks", data=start, **chosen)
    assert alone.summary["backtest_error"] is None
    forecast = alone.banks["nii_forecast"][0] / 100
    for nii, cost in ((33, 5), (22, 40)):
        later = write_quarter(tmp_path, "12312022", scale=1200, RIAD4074=nii, second={"RIAD0093": cost})
        tested = run("banks", data=[later, *start], **chosen)
        pd.testing.assert_frame_equal(tested.banks, alone.banks)
        outcome = 10_000 * nii * 1.2 / 1100
        assert tested.summary["backtest_error"] == pytest.approx(abs(forecast - outcome))
        assert tested.summary["naive_error"] == pytest.approx(abs(320 - outcome))
    assert "holds the curve still" in " ".join(run("banks", data=[later, *start]).warnings)


def test_securities_are_valued_as_a_bond_is(tmp_path):
    """Only bonds of 1 to 3 years, with no coupon. A year on, they have 0.25 to 1.75 years left."""
    only_bonds = {"RCFDA560": 0, "RIADB488": 0, "scale": 1000}
    files = [write_quarter(tmp_path, day, **only_bonds) for day in ("12312021", "12312022")]
    curve = write_yields(tmp_path, lambda month: 2 if month <= 0 else 5)
    left, rates = np.array([0.25, 0.75, 1.25, 1.75]), 2 * np.log1p(np.array([[0.01], [0.025]]))
    before, after = np.exp(-rates * left).mean(axis=1)
    found = run("banks", data=files, curve=curve).valuation["forecast"][0]
    assert found == pytest.approx(2 * 300_000 * (before - after), rel=0.01)


def test_kromonovs_items_come_from_the_file_and_any_other_file_is_refused(tmp_path):
    banks = run("rating", data=write_quarter(tmp_path, "12312022")).banks
    assert banks.loc[0, ["k1", "k2", "k5", "k6"]].tolist() == pytest.approx([98 / 900, 60 / 600, 8 / 98, 98 / 40])
    with pytest.raises(InputError, match="holds no call reports"):
        run("banks", data=write_yields(tmp_path, float))


def test_the_real_banks(real_files):
    files = {"data": real_files / "call_reports", "curve": real_files / "us_treasury_par_yield_1990_2024.csv"}
    result = run("banks", base_rates="history", **files)
    summary, years = result.summary, result.backtest.set_index("as_of").filter(like="-12-", axis=0)
    assert (summary["banks"], round(summary["assets"] / 1e6, 1)) == (4756, 23_613.4)
    assert round(summary["unrealised_loss"] / 1e6, 1) == 617.8
    assert summary["deposit_cost"] == pytest.approx(0.014, abs=1e-4)  # as the New York Fed published it
    assert years["banks"].tolist() == [3691, 3045, 3506, 3636]
    assert years["naive_error"].round(1).tolist() == [11.0, 22.1, 17.4, 24.8]
    assert (years["ratio"] <= [1, 0.8, 1, 0.8]).all()
    assert result.valuation["forecast"].iloc[-1] == pytest.approx(result.valuation["outcome"].iloc[-1], rel=0.1)
    for rssd in (802866, 852218, *result.banks["rssd"].iloc[[900, 3000]].tolist()):
        assert in_the_table(result, rssd) == pytest.approx(on_its_own_pages(result, rssd), rel=0.01)
    assert "First Republic Bank" in result.quarter.title(result.quarter.find("first republic"))
    sample, reported = run("banks").banks.set_index("rssd"), ["assets", "equity", "tier1", "unrealised_loss"]
    pd.testing.assert_frame_equal(sample[reported], result.banks.set_index("rssd").loc[sample.index, reported])
