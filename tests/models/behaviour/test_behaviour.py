"""Estimates from a deposit history, against statsmodels and against series whose values are known."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.regression.linear_model import OLS

from almlab.models import run
from almlab.models.behaviour import MODEL
from almlab.models.behaviour.estimates import BalanceDrift
from almlab.models.behaviour.history import made_up_history
from almlab.models.core.data import Dataset

SAVINGS = made_up_history().query("line == 'Savings accounts'").reset_index(drop=True)


def study(frame, **values):
    return MODEL.run(MODEL.resolve(None, values), Dataset("history", frame))


def simulated(beta, speed, noise=0.0, seed=0, step=1):
    random, market, rates = np.random.default_rng(seed), SAVINGS["market_rate"].to_numpy()[::step], [0.004]
    for rate in market[1:]:
        rates.append(
            rates[-1] + (1 - (1 - speed) ** step) * (0.001 + beta * rate - rates[-1]) + random.normal(0, noise)
        )
    return pd.DataFrame({"date": SAVINGS["date"][::step], "deposit_rate": rates, "market_rate": market})


def test_the_fit_and_its_ranges_agree_with_statsmodels():
    deposit, market = SAVINGS["deposit_rate"].to_numpy(), SAVINGS["market_rate"].to_numpy()
    theirs = OLS(deposit[1:], np.column_stack([np.ones(95), deposit[:-1], market[1:]])).fit()
    ours = study(SAVINGS).estimates.iloc[0]
    assert ours[["a", "b", "c"]].tolist() == pytest.approx(theirs.params)
    assert ours[["speed_high", "speed_low"]].tolist() == pytest.approx(1 - theirs.conf_int()[1])
    _, b, c = theirs.params
    low, high = theirs.t_test([0, c / (1 - b) ** 2, 1 / (1 - b)]).conf_int()[0]
    assert ours["beta_high"] - ours["beta_low"] == pytest.approx(high - low)


@settings(max_examples=20)
@given(st.floats(0.05, 1), st.floats(0.05, 0.9), st.sampled_from([1, 3]))
def test_known_values_are_recovered_from_months_and_quarters(beta, speed, step):
    result = study(simulated(beta, speed, step=step))
    assert (result.beta, result.speed, result.beta_up, result.beta_down) == pytest.approx((beta, speed, beta, beta))
    assert result.held_out_error < 1e-9 < result.naive_error


def test_the_range_holds_the_true_beta_about_nineteen_times_in_twenty():
    found = [study(simulated(0.4, 0.3, 0.0005, seed)).study.beta for seed in range(100)]
    assert 88 <= sum(own.low < 0.4 < own.high for own in found) < 100


def test_rises_are_told_from_falls_and_the_last_third_is_not_seen():
    company = run("behaviour", line="Company accounts", noise=0)
    assert (company.beta_up, company.beta_down) == pytest.approx((0.5, 0.55), abs=1e-3)
    assert company.study.assumptions["beta_down"] == pytest.approx(0.55, abs=1e-3)
    changed = SAVINGS.assign(deposit_rate=SAVINGS["deposit_rate"] + 0.01 * (SAVINGS.index >= 64))
    assert study(changed).fitted["forecast"].equals(study(SAVINGS).fitted["forecast"])


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (SAVINGS.head(11), "11 periods"),
        (SAVINGS.head(1), "1 period"),
        (SAVINGS.assign(market_rate=0.02), "market rate moved too little"),
        (SAVINGS.assign(deposit_rate=0.001), "never moved"),
        (SAVINGS.drop(index=40), "uneven between 2021-06-30 and 2021-08-31"),
        (SAVINGS.assign(date=pd.date_range("2020-01-01", periods=96)), "neither monthly nor quarterly"),
        (SAVINGS.assign(deposit_rate=0.001 * 1.03**SAVINGS.index), "does not settle"),
    ],
)
def test_a_series_that_cannot_tell_gets_a_sentence_and_no_number(frame, words):
    result = study(frame)
    assert (result.beta, result.speed) == (None, None)
    assert words in result.headline
    assert "beta" not in result.study.assumptions


def test_an_estimate_out_of_range_is_shown_as_it_is_and_not_passed_on():
    result = study(simulated(-0.3, 0.5))
    assert result.beta == pytest.approx(-0.3)
    assert "outside 0 to 100%" in result.warnings[0]
    assert result.as_parameters == {}


def test_the_share_that_stays_and_basels_caps():
    assert BalanceDrift(0.01, 0.02).staying(np.array([1, 12])) == pytest.approx([0.95454, 0.85116], abs=1e-5)
    quarterly = 100 * np.exp(np.random.default_rng(0).normal(-0.03, 0.02 * np.sqrt(3), 4000).cumsum())
    assert BalanceDrift.of(quarterly, 3) == pytest.approx((-0.01, 0.02), rel=0.05)
    assert BalanceDrift(-0.1, 0).core() == pytest.approx((np.exp(-1.2), 22 / 12), rel=1e-3)
    steady = study(SAVINGS.assign(balance=100.0), depositors="corporate")
    assert (steady.core_share, steady.core_life) == (0.5, 4)
    assert "hide those that closed" in steady.warnings[-1]


def test_one_file_makes_the_estimates_the_banks_assumptions(almlab, tmp_path):
    history, saved = tmp_path / "history.csv", tmp_path / "estimates.json"
    made_up_history().to_csv(history, index=False)
    beta = almlab("run", "behaviour", "--data", history, "--save-scenario", saved, "--format", "json").json()
    for model in ("income", "rates"):
        used = almlab("run", model, "--scenario", saved, "--format", "json").json()["parameters"]["assumptions"]
        assert used[0]["beta"] == round(beta["summary"]["beta"], 4)
    assert set(study(simulated(0.4, 0.3)).as_parameters.items()) == {("pass_through", 0.4), ("speed", 0.3)}


def test_what_us_banks_paid_from_2018_to_2022(real_files):
    found = run("behaviour", data=real_files / "us_deposit_rate_quarterly.csv").estimates.iloc[0]
    assert found[["a", "b", "c"]].tolist() == pytest.approx([0.000630, 0.45609, 0.25440], abs=1e-5)
    assert found[["beta", "speed"]].tolist() == pytest.approx([0.4677, 0.2303], abs=1e-4)


def test_a_history_with_no_line_keeps_its_speed_when_rises_differ_from_falls():
    result = study(made_up_history(noise=0).query("line == 'Company accounts'").drop(columns=["line", "balance"]))
    assert result.study.beta_up.high < result.study.beta_down.low
    assert result.as_parameters == pytest.approx({"pass_through": result.beta, "speed": result.speed}, abs=1e-4)
