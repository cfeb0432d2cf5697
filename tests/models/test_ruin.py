import math
import os
import subprocess

import numpy as np
import pytest
from driving import COMMAND
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013
from scipy import optimize, stats

from almlab.models import InputError, run
from almlab.models.ruin import bounds, solver
from almlab.models.ruin.distributions import BetaPayouts
from almlab.models.ruin.simulation import capital_needed, estimate


def ruin(**values):
    return run("ruin", **values)


def mix(dividends, lending):
    return {"gamma1": round(1 - dividends - lending, 9), "gamma2": dividends, "gamma3": lending}


def test_the_papers_example():
    result = ruin()
    assert result.growth.returns == approx((-0.126, 0.354))
    assert (result.i_e, result.epsilon, result.nu) == approx((0.9007974, 2.397566, 0.122376), abs=1e-6)
    assert result.capital_bound == approx(311.385, abs=1e-3)
    assert "about 3,750 times" in result.headline
    assert result.warnings == []


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, {0: 0.094098, 0.02: 0.070858, 0.05: 0.035998, 0.1: 0.0032933, 0.2: 0.0000710}),
        ({"inflow": 0.5}, {0: 0.776447, 0.5: 0.330205, 1: 0.101548, 2: 0.011369, 4: 0.000461}),
    ],
)
def test_reference_probabilities(values, expected):
    assert {x: ruin(**values, capital=x).ruin_probability for x in expected} == approx(expected, rel=2e-3)


@pytest.mark.parametrize(("horizon", "expected"), [(1, [0.09, 0.0319, 0.00104]), (2, [0.093648, 0.035548, 0.002955])])
def test_reference_probabilities_within_a_horizon(horizon, expected):
    found = [ruin(horizon=horizon, capital=x).ruin_probability_horizon for x in (0, 0.05, 0.1)]
    assert found == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("values", "name", "expected", "within"),
    [
        ({"target": 0.01}, "capital_exact", 0.08298, 2e-5),
        ({"target": 0.001}, "capital_exact", 0.12922, 5e-5),
        ({"target": 0.0001}, "capital_exact", 0.19250, 5e-5),
        ({"inflow": 0.5}, "capital_exact", 2.0654, 1e-3),
        ({"horizon": 5}, "capital_bound_horizon", 1272.4, 0.05),
        ({"horizon": 10}, "capital_bound_horizon", 4719.4, 0.05),
        ({"payouts": "heavy", "inflow": 670}, "capital_bound", 1169.28, 0.005),
        # These three come from simulations, and get three of their standard errors.
        ({"payouts": "heavy", "inflow": 670, "capital": 1169.28}, "ruin_probability", 0.00237, 6e-5),
        ({"inflow": 0.6, "inflow_max": 0.9, "capital": 0.3}, "ruin_probability", 0.0392, 3e-4),
        ({"payouts": "beta", "payout_shape": [2, 3], "inflow": 0.5, "capital": 0.2}, "ruin_probability", 0.1548, 6e-4),
    ],
)
def test_reference_figures(values, name, expected, within):
    assert ruin(**values).summary[name] == approx(expected, abs=within)


def test_reference_steps_of_the_bounds(monkeypatch):
    result = ruin()
    assert bounds.horizon_numerator(result.growth, result.outflow, 5, np.array([5.0])) / 0.01 - 5 == approx(
        [1307.16], abs=0.005
    )
    assert bounds.threshold(result.growth, bounds.margin(0.354), 0.01) == approx(739.712, abs=5e-4)
    applies = [ruin(payouts="heavy", inflow=c).capital_bound is not None for c in (649.188, 649.19, 694.422, 694.424)]
    assert applies == [False, True, True, False]
    monkeypatch.setattr(bounds, "margin", lambda best: bounds.Margin(1.9, 0.091955, math.nan))
    assert ruin().capital_bound == approx(299.03, abs=0.005)


@pytest.mark.parametrize("best", [0.02, 0.354, 3])
def test_nu_is_the_maximum_that_the_paper_defines(best):
    def ratio(epsilon):
        alpha = (1 + (1 + epsilon) * best) / epsilon
        root = optimize.brentq(lambda t: math.log1p(1 / t) - (1 + alpha) / (1 + t), 1e-30, 0.5 / alpha, xtol=1e-15)
        return root / epsilon

    found = optimize.minimize_scalar(lambda epsilon: -ratio(epsilon), bounds=(0.5, 50))
    assert (bounds.margin(best).epsilon, bounds.margin(best).nu) == approx((found.x, -found.fun), rel=1e-4)


@pytest.mark.parametrize("shape", [(1, 1), (0.5, 2), (2, 3), (1.2, 30), (3, 1)])
def test_the_constants_of_a_beta_law(shape):
    z = np.linspace(0, 1 - 1e-7, 20_001)
    tail, payouts = stats.beta.sf(z, *shape), BetaPayouts(7.0, *shape)
    assert bounds.tail_weight(payouts) == approx(7 * max(z * tail), rel=1e-5)
    assert bounds.lambda0(payouts) == approx(max(tail / (1 - z)), rel=1e-5)
    assert (ruin(payouts="beta", payout_shape=shape).capital_bound is None) == (shape[0] > 1)


@pytest.mark.parametrize(
    "values",
    [
        {"inflow": 0},
        {"inflow": 0.9999, "horizon": 1},
        {"inflow": 0.2, "inflow_max": 1.4},
        {"payouts": "heavy", "inflow": 2, "inflow_max": 30},
        {"payouts": "beta", "payout_shape": [0.3, 0.3], "inflow": 0.3, "inflow_max": 0.5},
        {"payouts": "beta", "payout_shape": [200, 200], "inflow": 0.4},
        {"returns": [0.05], "probabilities": [1], "inflow": 0.2, **mix(0, 1)},
        {"returns": [0.3, -0.99], "probabilities": [0.99, 0.01], "inflow": 0.6, **mix(0, 1)},
        {"assets": [{"share": 0.3}, {"share": 0.2, "bad": -0.5}], "inflow": 0.5},
        {"inflow": 0.5, "horizon": 60, **mix(0.3, 0.7)},
        {"inflow": 0.5, "horizon": 3, **mix(1, 0)},
    ],
    ids=str,
)
def test_the_solver_agrees_with_simulation(values):
    table = ruin(**values).simulated
    for suffix in ("", "_horizon") if table["simulated"].notna().all() else ("_horizon",):
        exact = table[f"exact{suffix}"]
        assert all(abs(table[f"simulated{suffix}"] - exact) <= 4 * np.sqrt(exact * (1 - exact) / 20_000) + 1e-4)


def test_the_tail_is_right_when_kappa_is_near_zero():
    result = ruin(inflow=0.5, **mix(0.143, 0.857))
    assert result.kappa < 0.25
    assert result.growth.weights @ result.growth.factors**-result.kappa == approx(1, abs=1e-12)
    capital = np.array([1, 100, 1e4, result.capital_exact])
    share, error = estimate(capital_needed(result.growth, result.outflow, 8000, 0, 3000), capital)
    assert all(abs(result.ever(capital) - share) < 3.5 * error)
    assert result.capital_exact > 1e7
    assert ruin(inflow=0.5, target=1e-6, **mix(0.143, 0.857)).capital_exact == approx(
        result.capital_exact * 1e4 ** (1 / result.kappa), rel=1e-2
    )


def test_heavy_payouts_have_their_closed_form_tail():
    """Far out, ruin is one large payout: x·ψ(x) tends to the sum of iₑⁿ."""
    result = ruin(payouts="heavy", capital=1e7)
    assert result.ruin_probability * 1e7 == approx(result.i_e / (1 - result.i_e), rel=5e-3)


@pytest.mark.parametrize("inflow", [0.501, 0.55])
def test_idle_capital_is_a_random_walk_with_lundbergs_exponent(inflow):
    exponent = optimize.brentq(lambda r: math.expm1(r) / r * math.exp(-r * inflow) - 1, 1e-4, 50)
    loose, strict = (ruin(inflow=inflow, target=target, **mix(0, 0)).capital_exact for target in (1e-2, 1e-5))
    assert strict - loose == approx(math.log(1000) / exponent, rel=5e-3)


def test_a_moving_cliff_is_simulated_and_says_so():
    result = ruin(inflow=0.045, horizon=150, **mix(0.3, 0))
    assert "simulated paths instead" in result.warnings[-1]
    discounts = 0.7 ** -np.arange(1.0, 151)
    assert result.within.capital_for(0.5) == approx(0.455 * discounts.sum(), rel=5e-3)


@st.composite
def banks(draw, payouts=("uniform", "beta", "heavy")):
    def hundredths(low, high):
        return draw(st.integers(low, high)) / 100

    dividends, chance, law = hundredths(0, 8), hundredths(40, 100), draw(st.sampled_from(payouts))
    inflow = draw(st.sampled_from([0.3, 0.6, 0.9, 0.95])) * (720 if law == "heavy" else 1)
    return {
        **mix(dividends, hundredths(50, 92)),
        "returns": [hundredths(10, 60), hundredths(-30, 10)],
        "probabilities": [chance, 1 - chance],
        "payouts": law,
        "payout_shape": [hundredths(50, 150), hundredths(80, 300)],
        "inflow": inflow,
        "inflow_max": draw(st.sampled_from([None, 1.3 * inflow])),
        "horizon": draw(st.integers(1, 20)),
    }


@settings(max_examples=20)
@given(banks())
def test_psi_is_a_probability_that_falls_with_capital_rises_with_time_and_obeys_the_bounds(bank):
    result = ruin(**bank)
    curve = result.curve
    ever, within = result.ever(curve["capital"]), result.within(curve["capital"])
    longer = ruin(**bank | {"horizon": bank["horizon"] + 3}).within(curve["capital"])
    for psi in (ever, within):
        assert 0 <= psi.min() <= psi.max() <= 1
        assert np.diff(psi).max() <= 1e-9
    assert all(within <= longer * 1.005 + 1e-8)
    assert all(longer <= ever * 1.005 + 1e-8)
    assert not any(ever > curve["bound"])
    assert not any(within > curve["bound_horizon"])


@settings(max_examples=12)
@given(banks(payouts=("uniform", "beta")), st.sampled_from([1e-6, 37.0, 1e15]))
def test_the_unit_of_money_does_not_matter(bank, unit):
    amounts = {"inflow": bank["inflow"], "inflow_max": bank["inflow_max"], "payout_max": 1, "capital": 0.1}
    scaled = ruin(**bank | {name: value and value * unit for name, value in amounts.items()}).summary
    for name, value in ruin(**bank).summary.items():
        factor = unit if name.startswith("capital") else 1
        assert scaled[name] == (None if value is None else approx(value * factor, rel=1e-3, abs=1e-9 * factor)), name


@pytest.mark.parametrize(
    ("values", "words", "probability", "capital"),
    [
        ({"inflow": 1}, "Ruin is impossible", 0, 0),
        ({"inflow": 1, **mix(1, 0)}, "Ruin is impossible", 0, 0),
        (mix(0.2, 0.8), "capital shrinks", 1, None),
        (mix(1, 0), "all capital can be lost", 1, None),
        ({"inflow": 0.5, **mix(0, 0)}, "capital earns nothing", 1, None),
        ({"payouts": "heavy", "inflow": 1e6, **mix(0, 0)}, "capital earns nothing", 1, None),
        ({"returns": [1, -0.5], "probabilities": [0.5, 0.5], **mix(0, 1)}, "does not grow", 1, None),
    ],
)
def test_certain_and_impossible_ruin(values, words, probability, capital):
    result = ruin(**values)
    assert words in result.headline
    assert (result.ruin_probability, result.capital_exact, result.capital_bound) == (probability, capital, None)
    assert set(result.curve["exact"]) == {probability}


def test_a_bound_whose_condition_fails_is_absent_and_the_warning_names_it():
    unfavourable, thin = ruin(**mix(0.13, 0.86)), ruin(inflow=0.5)
    assert "unfavourable" in unfavourable.warnings[0]
    assert "(T₁ − C)/T₁ = 0.5 is not between 0 and ν = 0.1224" in thin.warnings[0]
    for result in (unfavourable, thin):
        assert result.curve["bound"].isna().all()
        assert result.capital_bound is None
        assert result.capital_bound_horizon > result.capital_exact_horizon > 0
    assert ruin(payouts="heavy", inflow=670).capital_bound_horizon is None
    assert "slack" in ruin(payouts="heavy", inflow=67, slack=0.1).warnings[0]


@pytest.mark.parametrize("preset", ["paper", "thin_inflow", "heavy", "generous"])
def test_capitals_found_together_are_those_found_singly(preset):
    result, targets = ruin(preset=preset), np.geomspace(1e-9, 0.99, 60)
    for curve in (result.ever, result.within):
        assert curve.capitals_for(targets) == approx([curve.capital_for(target) for target in targets], rel=1e-5)


def test_capital_and_target_do_not_solve_again(monkeypatch):
    first = ruin(inflow=0.77).summary
    monkeypatch.setattr(solver, "_refine", pytest.fail)
    moved = ruin(inflow=0.77, capital=0.3, target=0.002).summary
    assert moved["ruin_probability"] < first["ruin_probability"]
    assert moved["capital_exact"] > first["capital_exact"]


def test_a_further_asset_is_the_same_as_its_joint_table():
    with_asset = ruin(assets=[{"share": 0.25, "good": 0.08, "bad": -0.2, "chance_bad": 0.1}])
    joint = ruin(returns=[0.32, 0.25, -0.055, -0.125], probabilities=[0.54, 0.06, 0.36, 0.04])
    assert with_asset.summary == approx(joint.summary)


def test_the_map_agrees_with_solving_each_mix_alone():
    result = ruin(preset="thin_inflow")
    for _, cell in result.by_mix.iloc[::9].iterrows():
        alone = ruin(inflow=0.5, **mix(cell["gamma2"], cell["gamma3"])).capital_exact
        assert cell["capital"] == approx(alone or math.nan, rel=0.01, nan_ok=True)
    assert result.safest_mix["capital"] == result.by_mix["capital"].min() < result.capital_exact
    assert list(result.by_lending["gamma3"][-2:]) == [0.96, 0.97]


def test_the_fan_is_seeded_and_ruins_as_many_as_it_should():
    result = ruin(preset="thin_inflow")
    assert result.fan.ruined / 2000 == approx(result.ruin_probability_horizon, abs=0.02)
    assert result.paths.equals(ruin(preset="thin_inflow").paths)
    assert not result.paths.equals(ruin(preset="thin_inflow", seed=1).paths)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"gamma3": 0.5}, "must add up to 1"),
        ({"returns": [0.1, 0.2, 0.3]}, "one probability for each return"),
        ({"probabilities": [0.6, 0.6]}, "add up to 1.2"),
        ({"inflow_max": 0.5}, "inflow_max.*at least"),
        ({"assets": [{"share": 0.6}] * 2}, "at most 1"),
        ({"assets": [{"share": 0.1}] * 6, "returns": [0, 0, 1], "probabilities": [0, 0, 1]}, "at most 128"),
    ],
)
def test_bad_input_names_its_cause(values, words):
    with pytest.raises(InputError, match=words):
        ruin(**values)


def test_the_command(almlab):
    output = almlab("run", "ruin", "--set", "inflow=0.5", "--format", "json").json()
    assert output["summary"]["capital_bound"] is None
    assert list(output["tables"]["curve"])[:4] == ["capital", "exact", "exact_horizon", "bound"]
    assert output["tables"]["curve"]["exact"][0] == approx(0.776447, rel=1e-3)


@pytest.mark.parametrize(
    ("cause", "name", "value"),
    [
        ({"payouts": "uniform"}, "payout_shape", [5, 1]),
        ({"payouts": "uniform"}, "slack", 0.05),
        ({"payouts": "heavy"}, "payout_max", 5),
        ({"assets": [{"share": 1}]}, "returns", [0.5, 0]),
    ],
)
def test_a_value_without_effect_is_pointed_out(cause, name, value):
    result = ruin(**cause, **{name: value})
    assert result.summary == ruin(**cause).summary
    assert any(f"({name}) has no effect" in warning for warning in result.warnings)


def test_a_grid_that_has_not_settled_is_pointed_out(monkeypatch):
    monkeypatch.setattr(solver, "SIZES", (8, 12))
    monkeypatch.setattr(solver, "ruin_ever", solver.ruin_ever.__wrapped__)
    monkeypatch.setattr(solver, "ruin_within", lambda *laws: solver.Flat(0.0))
    assert "limit of the solver's grid" in ruin(inflow=0.5, capital=1e12).warnings[-1]  # ψ agrees; the capital does not


def test_the_last_digit_does_not_depend_on_the_number_of_threads():
    command = [*COMMAND, "run", "ruin", "--preset", "thin_inflow", "--format", "json"]
    one, two = (subprocess.check_output(command, env=os.environ | {"OPENBLAS_NUM_THREADS": n}) for n in "12")
    assert one == two
