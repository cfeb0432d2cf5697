"""The crisis levers against hand-worked values, and what the simulator says of a stress."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from almlab.models import run
from almlab.models.stress.parameters import CRISIS_LEVERS
from almlab.pages.stress import books_panels, decisions_panels, panels, paper_panels, risk_panels


def empty(**values):
    return run("stress", preset="empty", **{"days": 12} | values)


def test_an_order_is_met_once_and_a_large_one_costs_more():
    bank = {"bonds": 600, "shares": 400, "sale_haircut": 0.02, "sale_impact": 0.04}
    whole = empty(**bank, sell_bonds=150, sell_shares=50)
    assert whole.path["cash"][1:].tolist() == pytest.approx([200 * 0.98 * 0.92] * 12)
    in_lots = empty(**bank, sell_bonds=100, changes=[{"day": 2, "sell_bonds": 100}, {"day": 5, "dividends": 0}])
    assert in_lots.path["cash"].iloc[-1] == pytest.approx(200 * 0.98 * 0.96)


def test_an_order_is_told_that_a_forced_sale_has_no_price_impact():
    bank = {"bonds": 100, "sale_impact": 0.04}
    assert "a forced sale has none" in empty(**bank, sell_bonds=10).warnings[0]
    assert not empty(**bank).warnings
    assert not empty(**bank, sell_bonds=10, forced_sales=False).warnings


def test_the_debrief_counts_insolvency_as_the_end():
    result = empty(cash=20, demand_deposits=16.5, demand_duration=9999, changes=[{"day": 3, "expenses": 1}])
    assert (result.survival_days, result.insolvent_day) == (None, 6)
    assert result.debrief["days_survived"].tolist() == [12, 5]
    assert decisions_panels.debrief(result)[0].metrics[1].label == "Equity on day 12, had it stayed open"


def test_reverse_stress_says_when_equity_gives_out_before_cash():
    """Paying out 100·(1 − e^(−12/D)) loses a fifth of that, and equity of 10 is gone once half has left."""
    bank = {"bonds": 120, "demand_deposits": 100, "other_liabilities": 10, "sale_haircut": 1 / 6}
    result = empty(**bank)
    assert result.breaking_duration is None
    assert result.reverse_on_equity.duration == pytest.approx(12 / math.log(2))
    assert [note.tone for note in risk_panels.reverse(result, "plan")] == ["neutral", "bad"]
    assert [note.tone for note in risk_panels.reverse(empty(**bank | {"sale_haircut": 0}), "plan")] == ["good"]


def test_the_headline_names_what_lenders_took_and_what_was_not_sold():
    owing = {"interbank": 100, "interbank_cut": 1, "stress_days": 9, "bonds": 20, "forced_sales": False}
    text = empty(**LENDER, **owing, pledged_loans=100, central_bank_borrowing=70).headline
    assert "lenders take back 100, and the bank can find only 70. It still holds 20 of securities" in text


def test_held_bonds_are_sold_only_with_leave_and_an_unmet_order_is_reported():
    bank = {"bonds": 100, "held_bonds": 60, "held_haircut": 0.25, "sell_bonds": 80}
    assert empty(**bank).path["cash"][1] == 40
    assert "On day 1, 40 of the order to sell was not met" in empty(**bank).warnings[-1]
    assert empty(**bank, sell_held=True).path["cash"][1] == 70


LENDER = {"loans": 100, "loan_profile": [[100, 0], [200, 1]], "central_bank_haircut": 0.3, "pledge_days": 5}


def test_the_central_bank_lends_on_loans_that_have_been_pledged_long_enough():
    result = empty(**LENDER, central_bank_borrowing=99, pledged_loans=10, changes=[{"day": 3, "pledged_loans": 500}])
    assert result.path["central_bank"].tolist() == pytest.approx([0] + [7] * 7 + [70] * 5)
    assert result.path["interbank"].equals(result.path["central_bank"])
    assert "the central bank lends 92 less than was asked" in result.warnings[-1]


def test_a_pledge_that_is_taken_back_starts_its_wait_again():
    changes = [{"day": 3, "pledged_loans": 0}, {"day": 4, "pledged_loans": 100}]
    result = empty(**LENDER, central_bank_borrowing=50, pledged_loans=100, changes=changes)
    assert result.path["central_bank"].tolist() == [0, 50, 50] + [0] * 6 + [50] * 4


def test_central_bank_money_costs_its_penalty_and_cannot_be_lent_on():
    prices = {"interbank_rate": 0.02, "central_bank_penalty": 0.053, "pledge_fee": 0.00365}
    result = empty(**LENDER, **prices, central_bank_borrowing=50, pledged_loans=100, loan_demand=9)
    assert result.final_equity == pytest.approx(100 - 11 * 0.01 - 12 * 0.001)
    assert not result.flows["new_loans"].any()


@pytest.mark.parametrize(("lost", "brings"), [(0, 18), (50, 9), (95, 5 / 0.955 * 0.045), (100, 0)])
def test_capital_comes_late_at_a_discount_that_grows_as_equity_falls(lost, brings):
    bank = LENDER | {"write_off": lost / 100, "stress_days": 1, "capital_days": 4, "capital_discount": 0.1}
    result = empty(**bank, raise_capital=20)
    assert result.path["cash"][4:7].tolist() == pytest.approx([0, brings, brings])
    assert result.owners_equity == pytest.approx(max(100 - lost - (20 - brings), 0), abs=1e-9)


def test_a_premium_slows_a_run_draws_inflow_and_is_paid_on_the_whole_balance():
    bank = {"cash": 200, "demand_deposits": 100, "deposit_inflow": 1, "premium_calm": 0.5, "premium_draw": 0.1}
    result = empty(**bank, demand_duration=100, stressed_duration=10, stress_days=5, deposit_premium=0.03)
    points = 3 * (1 - 1 / math.e)
    assert result.path["demand_deposits"][1] == pytest.approx(100 * math.exp(-0.01 - 0.09 / (1 + 0.5 * points)))
    assert result.flows.loc[1, ["term_deposits_in", "interest_paid"]].tolist() == pytest.approx(
        [1 + 0.1 * points, 3 / 365]
    )


def test_reverse_stress_allows_for_a_premium():
    edge = run("stress", days=60, deposit_premium=0.02).breaking_duration
    assert run("stress", days=60, deposit_premium=0.02, stressed_duration=edge).survival_days is not None
    assert run("stress", days=60, deposit_premium=0.02, stressed_duration=edge * 1.001).survival_days is None


@given(st.sampled_from(CRISIS_LEVERS), st.floats(0.01, 1), st.integers(1, 200))
def test_no_lever_is_free_money_in_calm_times(lever, size, day):
    bank = {"share_volatility": 0, "loss_frequency": 0, "pledged_loans": 300 * (lever == "central_bank_borrowing")}
    moved = run("stress", **bank, changes=[{"day": day, lever: size * (0.1 if lever == "deposit_premium" else 200)}])
    assert moved.owners_equity < run("stress", **bank).owners_equity


def test_the_first_of_many_paths_meets_the_levers_as_a_lone_path_does():
    levers = {"pledged_loans": 300, "central_bank_borrowing": 150, "raise_capital": 20, "sell_shares": 25}
    result = run("stress", preset="run", **levers, days=60, paths=4, share_volatility=0, loss_frequency=0)
    assert result.bands["cash_p5"].to_numpy() == pytest.approx(result.path["cash"].to_numpy())


@pytest.mark.parametrize("preset", ["inflow_stop", "run", "interbank_squeeze"])
def test_each_of_the_papers_stresses_has_a_preset_on_which_it_hurts(preset):
    result = run("stress", preset=preset)
    assert result.baseline_survival_days is None
    assert result.survival_days is not None or result.final_equity < 0.9 * result.baseline_final_equity


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"interbank_cut": 1}, "owes other banks nothing"),
        ({"haircut_rise": 0.2}, "changes nothing so far"),
        ({"preset": "inflow_drop"}, "0.10 m above the baseline, because funding that has left costs nothing"),
        ({"preset": "interbank_freeze"}, "0.68 m above the baseline"),
    ],
)
def test_a_stress_that_seems_harmless_is_explained(values, words):
    assert words in run("stress", **values).warnings[0]


def test_a_failed_bank_is_shown_as_it_was_on_the_day():
    result = run("stress", preset="run")
    day, lines = result.failure_day, {line.name: line for line in panels.equity(result).series}
    assert (panels.cards(result)[2].label, panels.cards(result)[2].value) == (
        f"Equity on day {day}",
        result.path["equity"][day],
    )
    assert lines["Stress"].x[-1] == lines["Had it stayed open"].x[0] == day
    assert [result.until(own).tone for own in (29, 30)] == ["good", "warning"]


def test_a_run_shows_as_a_fall_in_the_duration_of_deposits():
    lines = {line.name: line.y for line in books_panels.durations(run("stress", preset="run")).series}
    assert lines["Demand"][29:31].tolist() == [200, 10]
    assert lines["All deposits"][30] < lines["All deposits"][29] - 60


def test_age_is_the_time_since_a_deposit_was_made():
    ages = empty(deposit_inflow=1, deposit_terms=[1, 0, 0, 0, 0, 0], days=40).run.ages("deposit", 40)
    assert ages[:31].tolist() == pytest.approx([1 - age / 30 for age in range(31)])
    result = run("stress", preset="run", early_withdrawal=0.01, write_off=0.1)
    for book, item in (("loan", "loans"), ("deposit", "term_deposits")):
        assert result.run.ages(book, 200).sum() == pytest.approx(result.path[item][200])


@pytest.mark.parametrize(
    ("panel", "within"), [(paper_panels.closed_form, 1e-12), (paper_panels.duration_equation, 0.01)]
)
def test_the_papers_equations_agree_with_the_simulation(panel, within):
    frame = panel(run("stress"))[0].frame
    assert np.abs(frame["paper"]).min() > 2 * within
    assert frame["ours"].to_numpy() == pytest.approx(frame["paper"].to_numpy(), abs=within)
