from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from almlab.models import InputError, run
from almlab.models.deposits.programme import term_distribution

orders, shares = st.integers(0, 6), st.floats(0.001, 0.999)


@pytest.mark.parametrize(
    ("m", "b1", "b2", "opening", "limit"),
    [
        (0, 0.1, 0.5, [1, 0.6, 0.56, 0.556], 0.555556),
        (1, 0.1, 0.5, [1, 1, 0.44, 0.528, 0.5512], 0.555556),
        (2, 0.6, 0.8, [1, 1, 1, 0.944, 0.848, 0.74048], 0.5),
        (3, 0.8, 0.7, [1, 1, 1, 1, 1.0065, 1.02406], 1.5),
    ],
)
def test_reference_programmes(m, b1, b2, opening, limit):
    result = run("deposits", m=m, b1=b1, b2=b2, steps=300)
    programme = result.path["programme"].tolist()
    assert programme[: len(opening)] == pytest.approx(opening, abs=5e-6)
    assert [programme[-1], result.long_run_inflow] == pytest.approx([limit, limit], abs=5e-7)


@given(orders, shares, shares, st.sampled_from(["white", "coloured", "shot"]))
def test_the_recursion_solves_the_papers_convolution(m, b1, b2, noise):
    result = run("deposits", m=m, b1=b1, b2=b2, g0=3, noise=noise, steps=40)
    law = [comb(j, m) * (1 - b2) ** (m + 1) * b2 ** (j - m) for j in range(40)]
    need = []
    for i, xi in enumerate(result.innovations["xi"]):
        old = 3 * sum(comb(i, stage) * (1 - b1) ** stage * b1 ** (i - stage) for stage in range(m + 1))
        need.append(old + xi + sum(need[k] * law[i - k - 1] for k in range(i)))
    assert result.path["actual"].tolist() == pytest.approx(need, rel=1e-11, abs=1e-12)


@given(orders, shares)
def test_unchanged_terms_leave_the_need_unchanged(m, b):
    assert run("deposits", m=m, b1=b, b2=b, steps=1100).path["programme"].to_numpy() == pytest.approx(1, rel=1e-11)


@given(orders, shares)
def test_terms_follow_the_negative_binomial_law(m, b):
    law, terms = stats.nbinom(m + 1, 1 - b, loc=m + 1), np.arange(1.0, 60)
    assert term_distribution(m, b, terms) == pytest.approx(law.pmf(terms), rel=1e-9)
    assert run("deposits", m=m, b2=b).new_mean_term == pytest.approx(law.mean())


@pytest.mark.parametrize("noise", ["white", "coloured", "shot"])
def test_more_steps_continue_the_same_draw_and_another_seed_does_not(noise):
    short, long = (run("deposits", noise=noise, steps=steps).path for steps in (50, 1500))
    np.testing.assert_allclose(short, long[:50], rtol=1e-12)
    assert not np.allclose(short["actual"], run("deposits", noise=noise, steps=50, seed=2).path["actual"])


def test_coloured_noise_has_its_variance_and_autocorrelation():
    xi = run("deposits", noise="coloured", rho=0.6, steps=50_000).noise.xi
    assert (xi.std(), np.corrcoef(xi[1:], xi[:-1])[0, 1]) == pytest.approx((0.2, 0.6), rel=0.02)


def test_jumps_are_flagged_and_calm_periods_seldom_are():
    rows = run("deposits", noise="shot", steps=10_000).innovations
    jumps = rows["jump"] != 0
    assert jumps.mean() == pytest.approx(0.03, rel=0.15)
    assert rows["flagged"][jumps].mean() > 0.9
    assert rows["flagged"][~jumps].mean() < 0.01


@pytest.mark.parametrize(
    ("name", "value"),
    [("m", 7), ("b1", 0), ("b2", 1), ("sigma_xi", -1), ("sigma_eta", 1e-200), ("steps", 10**6), ("noise", "pink")],
)
def test_bad_values_are_refused_by_name(name, value):
    with pytest.raises(InputError, match=rf"\({name}\) must be"):
        run("deposits", **{name: value})


def test_the_command_prints_the_public_names(almlab):
    printed = almlab("run", "deposits", "--preset", "paper", "--set", "steps=7", "--format", "json").json()
    path = printed["tables"]["path"]
    assert list(path)[:7] == ["step", "programme", "actual", "observed", "paper", "exact", "gain"]
    assert path["step"] == list(range(7))
    assert printed["summary"]["c_bar"] == pytest.approx(-0.83888, abs=5e-6)
    assert printed["summary"]["backtest_ratio"] is None


def test_a_change_too_small_to_show_is_not_told_as_a_rise():
    assert run("deposits", b1=0.80001).headline.startswith("The bank must go on attracting about 1 a period.")
