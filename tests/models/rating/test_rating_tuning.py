import numpy as np
import pytest

from almlab.models import run
from almlab.models.rating.inference import SCALE
from almlab.models.rating.result import RatingResult
from almlab.models.rating.tuning import Tuning, jacobian, pack, unpack

SMALL = {"own_rules": "LL----0 HH----5*0.8 M-----2 HL----3*0 ------3*0.05", "inputs": [{"name": "k1"}, {"name": "k2"}]}


def test_tuning_brings_the_error_under_four_on_unseen_banks():
    result = run("rating", rules="tuned")
    unseen = np.random.default_rng(99).random((3000, 6))
    errors = result.system.rate(unseen).fuzzy - unseen @ [45, 20, 10, 15, 5, 5]
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(result.rmse, abs=0.2)
    assert result.rmse < 3.2
    assert result.tuning["held_out_rmse"][0] > 10
    assert result.rules["rule"].tolist() == run("rating").rules["rule"].tolist()
    assert (np.diff(result.system.centres) > 0).all()
    assert (np.diff(result.system.output_centres) > 0).all()


def test_no_bank_is_both_fitted_and_used_to_judge():
    result = run("rating", rules="tuned")
    fitted = set(result.tuner.fitted.targets)
    assert not fitted & {*result.tuner.held_out.targets, *result.comparison["index"]}


@pytest.mark.parametrize("model", [{}, SMALL], ids=["paper", "small"])
def test_the_slopes_match_finite_differences(model):
    start, random = run("rating", **model).system, np.random.default_rng(2)
    vector = pack(start) + random.uniform(-0.05, 0, len(pack(start)))
    shares = random.random((20, len(start.centres)))

    def rate(point):
        return unpack(point, start).rate(shares).fuzzy

    differences = [(rate(vector + step) - rate(vector - step)) / 2e-7 for step in 1e-7 * np.eye(len(vector))]
    assert jacobian(unpack(vector, start), shares, SCALE) == pytest.approx(np.transpose(differences), abs=1e-4)


def test_round_by_round_ends_where_one_go_does():
    whole = run("rating", rules="tuned", **SMALL)
    stepped = Tuning(whole.tuner.start, whole.tuner.fitted, whole.tuner.held_out)
    errors = [stepped.rounds(last)[-1].held_out_rmse for last in range(11)]
    assert errors == whole.tuning["held_out_rmse"].tolist()
    assert RatingResult(whole.parameters, last_round=0).fuzzy == run("rating", **SMALL).fuzzy
    assert whole.system.weights[3] == 0


@pytest.mark.parametrize("rules", ["generated", "complete", "tuned"])
def test_a_model_copied_into_the_editor_rates_the_same(rules):
    result = run("rating", rules=rules, samples=200)
    copy = run("rating", samples=200, **result.design.as_parameters(result.system))
    assert copy.comparison["fuzzy"].to_numpy() == pytest.approx(result.comparison["fuzzy"].to_numpy(), abs=0.02)


def test_rules_that_never_fire_can_be_tuned_without_a_fault():
    assert run("rating", rules="tuned", own_rules="H-----5*0", inputs=[{"name": "k1"}]).summary["fuzzy"] is None
