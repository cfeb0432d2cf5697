"""The simulator against reference values, closed forms and its own invariants."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from almlab.models import InputError, run
from almlab.models.stress import MODEL, reverse, simulation
from almlab.models.stress.ladder import term_density, value_and_duration
from almlab.models.stress.noise import loss_share, tabulated_gamma_quantile
from almlab.models.stress.parameters import ASSETS, LEVERS, LIABILITIES
from almlab.models.stress.schedule import has_shock
from almlab.models.stress.simulation import each_day
from almlab.models.stress.story import of_all_paths
from almlab.models.stress.surprise import seal

DRAINING = {"cash": 20, "other_assets": 90, "demand_deposits": 100}


def empty(**values):
    return run("stress", preset="empty", **values)


@pytest.mark.parametrize(("duration", "gone_at", "survived"), [(30, 6.694, 6), (90, 20.083, 20)])
def test_demand_deposits_drain_exponentially(duration, gone_at, survived):
    result = empty(**DRAINING, demand_duration=duration)
    path = result.path
    assert path["demand_deposits"].to_numpy() == pytest.approx(100 * np.exp(-path["day"] / duration), rel=1e-12)
    assert np.interp(-math.log(80), -np.log(path["demand_deposits"]), path["day"]) == pytest.approx(gone_at, abs=5e-4)
    assert result.survival_days == survived
    assert len(path) == 366


def test_reverse_stress_finds_the_duration_that_lasts_30_days():
    bank = DRAINING | {"demand_duration": 30, "days": 30}
    duration = empty(**bank).breaking_duration
    assert duration == pytest.approx(134.443, abs=5e-4)
    assert empty(**bank, stress_days=30, stressed_duration=duration).survival_days == 29
    assert empty(**bank, stress_days=30, stressed_duration=duration * 1.000001).survival_days is None


def test_reverse_stress_says_when_no_run_decides():
    assert not empty(cash=100, demand_deposits=100).reverse.fails_anyway
    assert empty(cash=100, demand_deposits=100).breaking_duration is None
    assert empty(cash=1, expenses=1).reverse.fails_anyway


def test_a_month_of_loans_levels_off():
    loans = empty(cash=1000, loan_demand=1, loan_terms=[1, 0, 0, 0, 0, 0]).path["loans"]
    assert loans[30:].to_numpy() == pytest.approx(15.5, abs=1e-11)
    assert loans[29] < 15.49


def test_an_even_ladder_has_the_continuous_value_and_duration():
    path = empty(loans=5, loan_profile=[[1825, 1]], loan_rate=0.1).path
    # Payments at the end of each day lie half a day later than in the continuous limit.
    assert (path["loan_duration"][0] - 0.5) / 365 == pytest.approx(2.302185, abs=1e-6)
    assert path["loan_value"][0] * 1.1 ** (0.5 / 365) == pytest.approx(3.977316, abs=1e-6)


def test_the_duration_obeys_its_differential_equation():
    result = empty(cash=1e4, loans=500, loan_demand=2, loan_rate=0.1, loan_profile=[[1825, 1]])
    path, due = result.path, result.flows["loans_repaid"]
    duration, value = path["loan_duration"], path["loan_value"]
    slope = (path["loan_inflow_duration"] - duration) * path["loan_inflow_value"] / value - 1 + duration * due / value
    assert duration.diff()[1:].to_numpy() == pytest.approx(slope[1:].to_numpy(), abs=0.01)
    assert duration.diff().abs().max() > 1


def test_a_steady_opening_book_stays_put():
    mix = (0.1, 0.2, 0.25, 0.25, 0.15, 0.05)
    mean_term = np.dot(mix, [15.5, 60.5, 135.5, 273, 730.5, 1460.5])
    path = empty(cash=1e4, term_deposits=mean_term, deposit_inflow=1, deposit_terms=mix).path
    assert path["term_deposits"].to_numpy() == pytest.approx(mean_term, rel=1e-12)
    assert path["deposit_duration"].to_numpy() == pytest.approx(path["deposit_duration"][0], rel=1e-12)


def test_a_book_that_runs_off_ends_at_exactly_zero():
    result = empty(cash=9, loan_demand=0.3, loan_terms=[0.3, 0.7, 0, 0, 0, 0], changes=[{"day": 9, "loan_demand": 0}])
    assert result.path["loans"].iloc[-1] == 0
    assert math.isnan(result.path["loan_duration"].iloc[-1])


def test_interest_accrues_daily_in_cash():
    path = empty(bonds=365, bond_rate=0.05, dividends=0.01, days=100).path
    assert path["cash"].iloc[-1] == pytest.approx(4)
    assert path["equity"].iloc[-1] == pytest.approx(369)


def test_a_surplus_repays_debt_then_lends_then_buys():
    day = empty(cash=100, interbank=30, loan_demand=20, bond_fraction=0.5, share_fraction=0.2).path.iloc[1]
    assert day[["interbank", "loans", "bonds", "shares", "cash"]].tolist() == pytest.approx([0, 20, 25, 10, 15])


def test_a_shortfall_borrows_then_sells_shares_then_bonds():
    result = empty(shares=10, bonds=100, interbank_limit=5, expenses=23, sale_haircut=0.1, days=1)
    day = result.path.iloc[1]
    assert day[["interbank", "shares", "bonds", "cash"]].tolist() == pytest.approx([5, 0, 90, 0])
    assert day["equity"] == pytest.approx(110 - 23 - 2)
    assert result.survival_days is None


def test_a_cut_limit_calls_in_debt_only_during_the_stress():
    bank = {"bonds": 100, "interbank": 80, "interbank_limit": 100, "interbank_cut": 0.5}
    assert empty(**bank, stress_start=3, stress_days=2, days=5).path["interbank"].tolist() == [80, 80, 80, 50, 50, 50]


def test_both_inflows_drop_over_the_period():
    flows = empty(deposit_inflow=2, demand_inflow=4, inflow_drop=0.75, stress_start=2, stress_days=2, days=4).flows
    assert flows["term_deposits_in"].tolist() == [0, 2, 0.5, 0.5, 2]
    assert flows["demand_deposits_in"].tolist() == [0, 4, 1, 1, 4]


def test_our_shocks_match_their_closed_forms():
    period = {"stress_start": 2, "stress_days": 3, "days": 6}
    far = [[999, 0], [1000, 1]]
    early = empty(cash=100, term_deposits=100, deposit_profile=far, early_withdrawal=0.1, **period)
    assert early.path["term_deposits"].tolist() == pytest.approx([100, 100, 90, 81, 72.9, 72.9, 72.9])
    jump = empty(bonds=150, held_bonds=50, bond_duration=1825, rate_jump=0.02, **period)
    assert jump.path["bonds"].tolist() == pytest.approx([150, 150, *[140] * 5])
    written_off = empty(loans=100, loan_profile=far, write_off=0.25, **period)
    assert written_off.path["equity"].tolist() == pytest.approx([100, 100, *[75] * 5])
    assert written_off.baseline["equity"].tolist() == [100] * 7


def test_held_bonds_fall_with_a_jump_in_rates_and_show_it_when_they_are_sold():
    held = {"bonds": 100, "held_bonds": 100, "bond_duration": 1825, "sell_held": True, "held_haircut": 0.2}
    jump = {"rate_jump": 0.02, "stress_start": 1, "stress_days": 5, "days": 5}
    path = empty(**held, **jump, demand_deposits=100, demand_duration=0.05).path
    assert path["equity"].iloc[-1] == pytest.approx(100 * (1 - 5 * 0.02) * 0.8 - 100, abs=0.01)


def test_shares_are_lognormal():
    bands = empty(shares=1, share_return=0.1, share_volatility=0.3, paths=8000, days=365).bands.iloc[-1]
    law = stats.lognorm(0.3, scale=math.exp(0.1 - 0.3**2 / 2))
    for percent in (5, 25, 50, 75, 95):
        assert bands[f"equity_p{percent}"] == pytest.approx(law.ppf(percent / 100), rel=0.02)


def test_loan_losses_are_compound_poisson_and_capped():
    draws = np.random.default_rng(0).random((2, 100_000))
    shares = loss_share(*draws, MODEL.resolve(None, {"loss_frequency": 730, "loss_mean": 0.01}))
    assert (shares == 0).mean() == pytest.approx(math.exp(-2), rel=0.03)
    assert shares.mean() == pytest.approx(2 * 0.01, rel=0.01)
    assert shares.var() == pytest.approx(2 * 2 * 0.01**2, rel=0.03)
    assert loss_share(*draws, MODEL.resolve(None, {"loss_frequency": 730, "loss_mean": 1})).max() == 1


def test_the_share_of_failed_paths_matches_the_closed_form():
    result = empty(shares=100, other_liabilities=99, share_volatility=0.5, days=1, paths=10_000)
    sigma = 0.5 / math.sqrt(365)
    assert result.insolvent_probability == pytest.approx(stats.norm.cdf(math.log(0.99) / sigma + sigma / 2), abs=0.015)
    assert result.failure_probability == result.insolvent_probability
    assert result.illiquid_probability == 0


def test_the_first_of_many_paths_is_the_single_path():
    single = run("stress", preset="run", write_off=0.02, days=150)
    many = [bank.cash * np.ones(7) for bank in each_day(single.parameters, single.run.schedule, paths=7)]
    assert [cash[0] for cash in many] == single.path["cash"].tolist()
    assert len(set(many[60])) == 7


def test_svb_lives_under_normal_flows_and_fails_in_its_run():
    calm = run("stress", preset="svb")
    opening = calm.path.iloc[0]
    assert (opening[list(ASSETS)].sum(), opening["equity"]) == (209_026, 15_456)
    assert (calm.survival_days, calm.insolvent_day) == (None, None)
    assert calm.run.ladder("loan", 0)[:365].sum() == pytest.approx(42_938, rel=0.02)
    assert 365 * (calm.flows["interest_received"] - calm.flows["interest_paid"])[1] == pytest.approx(4_584, rel=0.01)

    held = run("stress", preset="svb_run")
    assert -held.path["demand_deposits"].diff()[1] == pytest.approx(42_000, rel=1e-3)
    assert held.survival_days == 0
    assert held.path["cash"][1] == pytest.approx(-2_600, abs=50)
    assert "held to maturity cannot be sold" in held.headline

    sold = run("stress", preset="svb_run", sell_held=True)
    assert sold.survival_days == 4
    assert sold.sale_losses == pytest.approx(15_159, abs=1)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"changes": [{"day": 5, "cash": 1}]}, "cash is set before the simulation"),
        ({"changes": [{"day": 5, "loan_demnd": 1}]}, "Did you mean 'loan_demand'"),
        ({"changes": [{"day": 5, "loan_rate": 7}]}, r"day 5: .*loan_rate.* from -0.1 to 1"),
        ({"changes": [{"day": 5, "bond_fraction": 0.9}, {"day": 6, "share_fraction": 0.2}]}, "day 6: .*at most 1"),
        ({"changes": [{"loan_rate": 0}]}, "needs a day"),
        ({"loan_terms": [1, 1, 0, 0, 0, 0]}, "loan_terms.* add up to 1"),
        ({"loan_profile": [[5, 1], [5, 1]]}, "loan_profile.* rising days"),
        ({"bond_fraction": 0.7, "share_fraction": 0.7}, "add up to at most 1"),
        ({"held_bonds": 500}, "held_bonds.* from 0 to 120"),
        ({"days": 3650, "paths": 5000}, "from 1 to 1,095 paths"),
    ],
)
def test_refusals_name_the_cause(values, words):
    with pytest.raises(InputError, match=words):
        run("stress", **values)


amounts = st.one_of(st.just(0.0), st.floats(0, 1e3), st.floats(0, 1e18))
shares = st.floats(0, 1)
mixes = st.lists(st.integers(0, 5), min_size=6, max_size=6).filter(any).map(lambda w: [x / sum(w) for x in w])
VALUES = {
    **dict.fromkeys([*ASSETS, *LIABILITIES, "interbank_limit"], amounts),
    **dict.fromkeys(["loan_demand", "deposit_inflow", "demand_inflow", "expenses", "dividends"], amounts),
    **dict.fromkeys(["loan_rate", "deposit_rate", "demand_rate", "bond_rate", "interbank_rate"], st.floats(-0.1, 1)),
    **dict.fromkeys(["cash_target", "sale_haircut", "held_haircut", "loss_mean", "share_volatility"], shares),
    **dict.fromkeys(["inflow_drop", "interbank_cut", "early_withdrawal", "rate_jump", "write_off"], shares),
    **dict.fromkeys(["bond_fraction", "share_fraction"], st.floats(0, 0.5)),
    **dict.fromkeys(["demand_duration", "stressed_duration"], st.floats(0.05, 36_525)),
    **dict.fromkeys(["stress_start", "stress_days"], st.integers(1, 60)),
    **dict.fromkeys(["loan_terms", "deposit_terms"], mixes),
    **dict.fromkeys(["sell_bonds", "sell_shares", "raise_capital", "pledged_loans", "central_bank_borrowing"], amounts),
    **dict.fromkeys(["haircut_rise", "sale_impact", "central_bank_haircut", "capital_discount"], shares),
    **dict.fromkeys(["pledge_days", "capital_days"], st.integers(0, 20)),
    **dict.fromkeys(["sell_held", "forced_sales"], st.booleans()),
    "deposit_premium": st.floats(0, 0.1),
    "loss_frequency": st.floats(0, 3650),
    "longest_term": st.integers(1096, 5000),
    "seed": st.integers(0, 99),
}
changes = st.fixed_dictionaries({"day": st.integers(1, 100)}, optional={n: VALUES[n] for n in VALUES if n in LEVERS})


@st.composite
def banks(draw):
    bank = draw(
        st.fixed_dictionaries({**VALUES, "days": st.integers(1, 200), "changes": st.lists(changes, max_size=2)})
    )
    return bank | {"held_bonds": bank["bonds"] * draw(shares)}


@given(banks())
def test_the_books_balance_for_any_valid_parameters(bank):
    result = run("stress", **bank)
    path = result.path
    assets, liabilities = path[list(ASSETS)], path[list(LIABILITIES)]
    size = np.maximum(assets.abs().sum(axis=1), liabilities.sum(axis=1)).cummax()
    tolerance = 1e-9 * size + 1e-300
    assert ((assets.sum(axis=1) - liabilities.sum(axis=1) - path["equity"]).abs() <= tolerance).all()
    assert result.balance_error <= 1e-9
    assert (path[[*ASSETS[1:], *LIABILITIES]] >= 0).all(axis=None)
    assert ((path["cash"].diff() - path["inflow"] + path["outflow"]).abs() <= tolerance)[1:].all()
    assert abs(result.ladder["loans"].sum() - path["loans"].iloc[-1]) <= tolerance.iloc[-1]


@given(changes)
def test_a_decision_never_rewrites_the_past(change):
    before, after = (run("stress", preset="run", days=110, changes=made).path for made in ([], [change]))
    assert before[: change["day"]].equals(after[: change["day"]])


def test_a_decision_acts_from_its_day():
    flows = empty(cash=100, loan_demand=1, days=4, changes=[{"day": 3, "loan_demand": 0}]).flows
    assert flows["new_loans"].tolist() == [0, 1, 1, 0, 0]


def test_a_run_stopped_early_is_the_start_of_the_whole_run():
    whole = run("stress", preset="run")
    assert whole.until(40).path.equals(run("stress", preset="run", days=40).path)
    assert (whole.until(40).survival_days, whole.survival_days) == (None, whole.until(60).survival_days)


def test_new_business_is_even_within_each_class():
    density = term_density((0, 0.5, 0, 0, 0, 0.5), 1195)
    assert np.flatnonzero(density)[[0, 59, 60, -1]].tolist() == [30, 89, 1095, 1194]
    assert value_and_duration(density, 0) == pytest.approx((1, (60.5 + 1145.5) / 2))


SURPRISE = {"stress_start": 12, "stress_days": 90, "stressed_duration": 12}


def test_a_hidden_stress_is_the_same_stress():
    assert run("stress", surprise=seal(SURPRISE)).path.equals(run("stress", **SURPRISE).path)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"surprise": seal(SURPRISE)[:-3]}, "cut off"),
        ({"surprise": "2." + seal(SURPRISE)[2:]}, "later ALM Lab"),
        ({"surprise": seal({"inflow_drop": 7})}, "from 0 to 1"),
        ({"surprise": seal(SURPRISE), "changes": [{"day": 1, "interbank_limit": 1e9}]}, "not the bank's to decide"),
    ],
)
def test_a_damaged_exercise_or_a_lever_outside_it_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        run("stress", **values)


def test_the_debrief_adds_decisions_one_move_at_a_time():
    changes = [{"day": 3, "expenses": 0.7}, {"day": 4, "expenses": 0.5}, {"day": 9, "dividends": 1}]
    debrief = empty(cash=10.5, expenses=1, days=30, changes=changes).debrief
    assert debrief["levers"].tolist() == ["", "expenses", "dividends"]
    assert debrief["days_survived"].tolist() == [10, 18, 11]
    assert debrief["equity_gained"][1:].tolist() == pytest.approx([0.3 + 27 * 0.5, -22])


@pytest.mark.parametrize("withdrawn", [0.02, 0.99999, 1])
def test_term_deposits_follow_the_full_ladder_through_early_withdrawals(withdrawn):
    result = run("stress", early_withdrawal=withdrawn, stress_start=5, stress_days=60, days=120)
    terms, due = term_density(result.parameters.deposit_terms, 1825), np.array(result.run.ladder("deposit", 0))
    for day in range(1, 121):
        due = np.append(due[1:], 0) * (1 - withdrawn * (5 <= day < 65)) + 1.65 * terms
        assert result.columns["term_deposits"][day] == pytest.approx(due.sum(), rel=1e-11)


@pytest.mark.parametrize("inflow", [0.7, 1.3, 2.9, 1e9 / 3])
def test_rounding_does_not_fail_a_bank_that_opens_with_nothing(inflow):
    flows = {"deposit_inflow": inflow, "demand_inflow": inflow, "demand_duration": 1, "days": 120}
    result = empty(**flows, deposit_terms=[1, 0, 0, 0, 0, 0], inflow_drop=1, stress_start=50, stress_days=100)
    assert result.survival_days is None
    assert result.headline.endswith("Cash is never below 0, and equity ends where it began, at 0.")


@pytest.mark.parametrize(("failed", "words"), [(0, "none"), (2500, "25%"), (9999, "all but 1"), (10_000, "all")])
def test_the_share_of_failed_paths_is_never_rounded_to_all(failed, words):
    assert of_all_paths(failed / 10_000, 10_000).endswith(f"fails on {words} of them.")


def test_a_run_that_slows_withdrawals_is_pointed_out():
    assert "stay longer" in run("stress", stressed_duration=1000, days=40).warnings[0]


def test_tabulated_loss_sizes_are_the_gamma_quantiles():
    random = np.random.default_rng(0)
    quantiles = np.append(special.expit(random.uniform(-20, 20, 5000)), [0, special.expit(16), 1 - 2**-53])
    counts = random.integers(1, 64, len(quantiles))
    assert tabulated_gamma_quantile(counts, quantiles) == pytest.approx(stats.gamma.ppf(quantiles, counts), rel=1e-9)


def test_only_a_change_of_stress_shares_the_baseline():
    first, harsher, richer = (
        run("stress", preset="run", **values) for values in ({}, {"write_off": 0.1}, {"cash": 99})
    )
    assert harsher.baseline_run is first.baseline_run
    assert richer.baseline_columns["cash"][0] == 99
    assert harsher.baseline.equals(run("stress").path)


def test_shares_without_volatility_grow_at_their_return():
    assert empty(shares=1, share_return=0.1, share_volatility=0, days=365).final_equity == pytest.approx(math.exp(0.1))


def test_interbank_debt_is_repaid_only_from_cash_above_the_target():
    sheet = {"cash": 30, "interbank": 50, "interbank_limit": 50, "demand_deposits": 100, "demand_duration": 36_500}
    day = empty(**sheet, cash_target=0.2, days=1).run.columns
    assert [day[name][1] for name in ("cash", "interbank", "interbank_repaid")] == pytest.approx([20, 40, 10], abs=0.01)


def test_bands_interpolate_between_paths_as_numpy_does():
    rows = np.sort(np.random.default_rng(0).normal(size=(3, 14)))
    assert simulation._quantiles(rows) == pytest.approx(np.quantile(rows, simulation.QUANTILES, axis=1))


def test_the_days_new_business_and_the_daily_outflow():
    day = run("stress", days=3).run
    for book, column in (("loan", "new_loans"), ("deposit", "term_deposits_in")):
        assert day.inflow_ladder(book, 2).sum() == pytest.approx(day.columns[column][2])
    assert reverse.MildestRun(1, 30, duration=10).daily_outflow == pytest.approx(1 - math.exp(-0.1))


def test_a_shock_is_told_from_calm():
    assert [has_shock(values) for values in ({}, {"inflow_drop": 0}, {"inflow_drop": 0.1})] == [False, False, True]
