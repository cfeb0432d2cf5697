import itertools
from decimal import Decimal, localcontext
from math import comb

import numpy as np
import pytest
from filterpy.kalman import KalmanFilter
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import solve_discrete_are, toeplitz

from almlab.models import run
from almlab.models.deposits.filters import exact_system

orders, shares = st.integers(0, 6), st.floats(0.001, 0.999)
sigmas = st.floats(-3, 2).map(lambda power: 10**power)
noises = st.sampled_from(["white", "coloured", "shot"])


def companion(m, b2):
    """The paper's A as it is printed, in floats or decimals."""
    row = [(-1) ** (k + 1) * comb(m + 1, k) * b2**k for k in range(1, m + 1)]
    row.append((1 - b2) ** (m + 1) - (-b2) ** (m + 1))
    return np.array([*np.eye(m + 1, dtype=int)[1:].tolist(), row[::-1]])


def moving_average(m, b2):
    return [comb(m + 1, lag) * (-b2) ** lag for lag in range(m + 2)]


def test_the_papers_table():
    result = run("deposits", preset="paper")
    assert (result.lambda1, result.lambda2, result.c_bar) == pytest.approx((0.11905, 0.12605, -0.83888), abs=5e-6)
    gains = result.path["gain"][[0, 1, 2, 10, 100]].tolist()
    assert gains == pytest.approx([0.246154, 0.198056, 0.165883, 0.074441, 0.028316], abs=5e-7)
    assert result.steady_gain == pytest.approx(0.028166, abs=5e-7)


def test_the_papers_example_with_its_own_formula():
    result = run("deposits", preset="paper", sigma_w=None)
    assert result.parameters.assumed_sigma_w == pytest.approx(0.2236, abs=5e-5)
    gains = [*result.path["gain"][:3], result.steady_gain]
    assert gains == pytest.approx([0.246154, 0.395521, 0.445579, 0.466599], abs=5e-7)


def test_reference_gains_of_the_first_order():
    result = run("deposits", m=1, b2=0.8)
    expected = [(0, -0.147692), (0.393846, 0.482462), (0.990936, 1.184504)]
    np.testing.assert_allclose(result.gains[["k1", "k2"]][:3], expected, atol=5e-7)
    assert result.steady.gains == pytest.approx([1.024462, 1.195063], abs=5e-7)
    assert result.lambda1 is None


@pytest.mark.parametrize(
    ("m", "b2", "exact", "paper", "claimed"),
    [
        (0, 0.5, 0.063079, 0.077338, 0.107158),
        (1, 0.8, 0.044130, 0.215561, 0.348881),
        (2, 0.8, 0.042815, 0.610385, 1.0396),
    ],
)
def test_reference_errors(m, b2, exact, paper, claimed):
    result = run("deposits", m=m, b2=b2)
    assert (result.mse_exact, result.mse_paper) == pytest.approx((exact, paper), abs=5e-7)
    assert result.mse_claimed == pytest.approx(claimed, abs=5e-5 if m == 2 else 5e-7)


@pytest.mark.parametrize("m", range(7))
def test_filterpy_running_the_papers_equations_gives_the_same_gains_and_predictions(m):
    result = run("deposits", m=m, b1=0.3, b2=0.7, g0=2, steps=80)
    weights, last = np.array(moving_average(m, 0.7)), np.eye(m + 1)[:, -1:]
    inputs = np.convolve(result.path["old_book"], weights, "valid")
    rival = KalmanFilter(m + 1, 1)
    rival.F, rival.B, rival.H = companion(m, 0.7), last, np.eye(m + 1)[:1]
    rival.Q, rival.R = 0.04 * (weights @ weights) * last @ last.T, 0.35**2
    rival.x, rival.P = np.full((m + 1, 1), 2.0), 0.04 * np.eye(m + 1)
    for step, known in enumerate(inputs):
        assert result.path["paper"][step] == pytest.approx(rival.x[0, 0], abs=1e-8)
        rival.update(result.path["observed"][step])
        assert result.paper.gains.vectors[step] == pytest.approx((rival.F @ rival.K)[:, 0], rel=1e-8, abs=1e-12)
        rival.predict(known)


@given(orders, shares, sigmas, st.floats(-0.99, 0.99))
def test_the_exact_filter_is_the_conditional_mean_of_the_convolution(m, b2, sigma_eta, rho):
    path = run("deposits", m=m, b2=b2, sigma_eta=sigma_eta, noise="coloured", rho=rho, steps=25).path
    law = [0, *(comb(j, m) * (1 - b2) ** (m + 1) * b2 ** (j - m) for j in range(24))]
    response = np.linalg.inv(np.eye(25) - toeplitz(law, np.zeros(25)))
    covariance = response @ toeplitz(0.04 * rho ** np.arange(25)) @ response.T
    weights = np.linalg.solve(covariance[:-1, :-1] + sigma_eta**2 * np.eye(24), covariance[:-1, -1])
    departure = weights @ (path["observed"] - path["programme"])[:-1]
    assert path["exact"][24] == pytest.approx(path["programme"][24] + departure, abs=1e-9)
    assert path["exact_sd"][24] ** 2 == pytest.approx(covariance[-1, -1] - weights @ covariance[:-1, -1], rel=1e-8)


@pytest.mark.parametrize(
    "values",
    [
        {"m": 0, "b2": 0.5},
        {"m": 2, "noise": "coloured"},
        {"m": 1, "noise": "shot", "shot_rate": 0.2, "shot_size": 4},
        {"m": 1, "sigma_w": 0.03},
        {"m": 3, "sigma_eta": 0},
        {"m": 6, "b2": 0.99},
    ],
    ids=str,
)
def test_a_long_simulation_confirms_both_errors(values):
    result = run("deposits", steps=40_000, **values)
    path = result.path[1000:]
    sampled = [((path[name] - path["actual"]) ** 2).mean() for name in ("exact", "paper")]
    assert sampled == pytest.approx([result.mse_exact, result.mse_paper], rel=0.03)


def paper_in_decimals(m, b2, sigma_xi, sigma_eta, sigma_w, steps):
    """The printed recursion with 80 digits: its gains, and its real error as a sum of squared impulse responses."""
    with localcontext(prec=80):
        b2, xi, r, q = Decimal(b2), Decimal(sigma_xi) ** 2, Decimal(sigma_eta) ** 2, Decimal(sigma_w) ** 2
        a, p, gains = companion(m, b2), np.eye(m + 1, dtype=object) * xi, []
        for _ in range(steps):
            spread = p[0, 0] + r
            gains.append(a @ p[:, 0] / spread)
            p = a @ p @ a.T - spread * np.outer(gains[-1], gains[-1])
            p = (p + p.T) / 2
            p[m, m] += q
        a[:, 0] -= gains[-1]
        of_xi, of_eta, error = 0 * gains[-1], gains[-1], 0
        for weight in moving_average(m, b2) + [0] * steps:
            of_xi[m] += weight
            error += xi * of_xi[0] ** 2 + r * of_eta[0] ** 2
            of_xi, of_eta = a @ of_xi, a @ of_eta
        return np.array(gains, dtype=float), float(error), float(p[0, 0])


@pytest.mark.parametrize(
    ("values", "steps"),
    [
        ({"m": 6, "b2": 0.99}, 100),
        ({"m": 6, "b2": 0.999, "sigma_eta": 1e-6}, 100),
        ({"m": 6, "b2": 0.99, "sigma_eta": 0}, 100),
        ({"m": 6, "b2": 0.99, "sigma_w": 1e-9}, 1500),
        ({"m": 6, "b2": 0.99, "sigma_xi": 1e-7}, 600),
        ({"m": 6, "b2": 0.99, "sigma_xi": 0, "sigma_w": 1}, 150),
        ({"m": 5, "b2": 0.001}, 300),
    ],
    ids=str,
)
def test_the_papers_filter_at_the_edges_agrees_with_80_digits(values, steps):
    result = run("deposits", steps=steps, **values)
    chosen = result.parameters
    noises = chosen.sigma_xi, chosen.sigma_eta, chosen.assumed_sigma_w
    gains, real, claimed = paper_in_decimals(chosen.m, chosen.b2, *noises, steps)
    np.testing.assert_allclose(result.paper.gains.vectors, gains, rtol=1e-8, atol=1e-10)
    assert result.steady.gains == pytest.approx(gains[-1], rel=1e-9)
    assert (result.mse_paper, result.mse_claimed) == pytest.approx((real, claimed), rel=1e-9)


@given(orders, st.sampled_from([0.001, 0.3, 0.9, 0.99]), st.sampled_from([0.01, 0.35, 3]), st.floats(-0.99, 0.99))
def test_the_exact_error_solves_the_algebraic_riccati_equation(m, b2, sigma_eta, rho):
    system = exact_system(m, b2, 0.2, sigma_eta, rho)
    h = system.observation
    steady = solve_discrete_are(system.transition.T, h[:, None], np.outer(system.shock, system.shock), sigma_eta**2)
    result = run("deposits", m=m, b2=b2, sigma_eta=sigma_eta, noise="coloured", rho=rho)
    assert result.mse_exact == pytest.approx(h @ steady @ h, rel=1e-7)


def test_the_exact_recursion_reaches_its_computed_error_at_the_far_edge():
    result = run("deposits", m=6, b2=0.99, steps=20_000)
    assert result.exact.gains.variance[-1] == pytest.approx(result.mse_exact, rel=1e-12)


@given(orders, shares, sigmas, sigmas, st.none() | sigmas, noises)
def test_no_filter_beats_the_exact_one(m, b2, sigma_xi, sigma_eta, sigma_w, noise):
    result = run("deposits", m=m, b2=b2, sigma_xi=sigma_xi, sigma_eta=sigma_eta, sigma_w=sigma_w, noise=noise)
    assert 0 < result.mse_exact <= result.mse_paper * (1 + 1e-9)


@pytest.mark.parametrize(("sigma_xi", "sigma_eta", "sigma_w"), list(itertools.product([0, 1e-9, 0.3], repeat=3)))
def test_the_closed_form_matches_the_recursion(sigma_xi, sigma_eta, sigma_w):
    gains = run("deposits", m=0, sigma_xi=sigma_xi, sigma_eta=sigma_eta, sigma_w=sigma_w).gains
    np.testing.assert_allclose(gains["closed_form"], gains["k1"], rtol=1e-6)


@pytest.mark.parametrize("m", [0, 2, 6])
@pytest.mark.parametrize("sigma_eta", [0, 0.35])
def test_without_noise_in_the_need_both_filters_follow_the_programme(m, sigma_eta):
    result = run("deposits", m=m, b2=0.99, sigma_xi=0, sigma_eta=sigma_eta)
    for name in ("actual", "paper", "exact"):
        assert result.path[name].equals(result.path["programme"])
    assert (result.mse_exact, result.mse_paper, result.steady_gain) == (0, 0, 0)


def test_with_exact_measurements_only_the_fresh_shock_is_missed():
    result = run("deposits", m=6, b2=0.99, sigma_eta=0)
    np.testing.assert_allclose(result.path["actual"] - result.path["exact"], result.noise.xi, atol=1e-12)
    assert (result.mse_exact, result.mse_paper) == pytest.approx((0.04, result.parameters.formula_sigma_w**2))


def test_a_filter_that_assumes_no_noise_has_no_steady_error():
    result = run("deposits", sigma_w=0)
    assert (result.mse_paper, result.steady_gain) == (None, 0)
    assert "no steady state" in result.warnings[0]


@given(orders, shares, *[st.sampled_from([0, 1e-12, 0.3, 1e15])] * 3, noises)
def test_every_corner_is_finite(m, b2, sigma_xi, sigma_eta, sigma_w, noise):
    result = run("deposits", m=m, b2=b2, sigma_xi=sigma_xi, sigma_eta=sigma_eta, sigma_w=sigma_w, noise=noise)
    assert all(np.isfinite(frame.to_numpy(float)).all() for frame in result.tables.values())
    assert np.isfinite([result.mse_exact, result.mse_paper or 0, *result.steady.gains]).all()
