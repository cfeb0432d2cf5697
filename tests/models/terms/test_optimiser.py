"""The linear programme, against a search, finite differences and the forward run."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from almlab.models import run
from almlab.models.terms import MODEL

EXTENDED = {
    **{"rollover": 0.1, "to_demand": 0.02, "interest_at_maturity": True, "default_rate": 0.01, "late_share": 0.1},
    **{"repayment": "equal", "grace_months": 2, "dividends": 0.1, "demand_rate": 0.002, "other_assets": 9},
}
LIMITS = ("min_cash", "min_equity", "max_gap", "max_duration_gap", "min_kept")


def test_the_default_bank_meets_its_limits_and_can_do_better():
    result = run("terms")
    assert result.limits["met_today"].all()
    assert result.best_equity_growth > 1.2 * result.equity_growth > 0
    assert result.warnings == []


@pytest.mark.parametrize(("gap", "duration"), [(1, 100), (0.02, 100), (1, 3)])
def test_the_optimum_matches_a_search(gap, duration):
    result = run(
        "terms", preset="empty", equity=20, demand_inflow=10, demand_duration=4, expenses=0.1,
        loan_terms=[6, 24], loan_inflow=[1, 1], amortisation=[0, 0], loan_rates=[0.06, 0.15], loan_demand=[20, 5],
        deposit_terms=[3, 12], deposit_inflow=[1, 1], deposit_rates=[0.02, 0.05], deposit_supply=[40, 10],
        max_gap=gap, max_duration_gap=duration,
    )  # fmt: skip
    centre, best = np.full(4, 60.0), -np.inf
    for reach in 60 / 1.6 ** np.arange(12):
        axes = (np.clip(middle + np.linspace(-reach, reach, 17), 0, 120) for middle in centre)
        x6, x24, y3, y12 = grid = np.array(np.meshgrid(*axes)).reshape(4, -1)
        assets = y3 + y12 + 40 + 20
        cash = assets - x6 - x24
        allowed = (cash >= 0.1 * (assets - 20)) & (0.1 * assets <= 20)
        allowed &= abs(3 * x6 + 12 * x24 - 1.5 * y3 - 6 * y12 - 4 * 40) <= duration * assets
        for h in (3, 6, 12, 24):
            due = y3 + y12 * min(h / 12, 1) + 40 * (1 - np.exp(-h / 4))
            allowed &= due - cash - x6 * min(h / 6, 1) - x24 * h / 24 <= gap * assets
        growth = np.where(allowed, (0.06 * x6 + 0.15 * x24 - 0.02 * y3 - 0.05 * y12) / 12 - 0.1, -np.inf)
        centre, best = grid[:, growth.argmax()], growth.max()
    assert best - 1e-9 <= result.best_equity_growth <= best + 2e-3
    assert result.optimum["best"].to_numpy() == pytest.approx(centre, abs=3)


@pytest.mark.parametrize("values", [{}, EXTENDED | {"min_kept": 0.3, "max_duration_gap": 2.5}])
def test_each_dual_value_matches_a_finite_difference(values):
    result, step = run("terms", **values), 1e-5
    rows = dict(list(result.limits.groupby("parameter")))

    def slope(**eased):
        return (run("terms", **values | eased).best_equity_growth - result.best_equity_growth) / step

    for name, sign in zip(LIMITS[:4], (-1, -1, 1, 1), strict=True):
        eased = getattr(result.parameters, name) + sign * step
        assert rows[name]["worth"].sum() == pytest.approx(slope(**{name: eased}), rel=1e-3, abs=1e-7), name
    for name, row in itertools.product(("loan_demand", "deposit_supply"), range(6)):
        eased = rows[name]["bound"].to_numpy() + step * (np.arange(6) == row)
        assert rows[name]["worth"].iloc[row] == pytest.approx(slope(**{name: eased}), rel=1e-3, abs=1e-7)
    if values:
        assert rows["min_kept"]["worth"] @ rows["min_kept"]["today"] == pytest.approx(slope(min_kept=0.3 - step), 1e-3)
    priced = result.limits[result.limits["worth"] > 0]
    assert priced["binds"].all()
    assert priced["parameter"].nunique() >= 5


@pytest.mark.parametrize("values", [{}, EXTENDED])
def test_run_forward_the_best_mix_earns_its_promise_and_keeps_its_limits(values):
    values = values | {"security_volatility": 0, "security_return": 0}
    result = run("terms", mix="best", **values)
    path, promised = result.path, run("terms", **values).best_equity_growth
    assert np.diff(path["equity"]) == pytest.approx(promised)
    assert (path["cash"] >= (0.1 - 1e-9) * (path["term_deposits"] + path["demand_deposits"])).all()
    assert (path["equity"] >= (0.1 - 1e-9) * path[["loans", "securities", "cash", "other_assets"]].sum(axis=1)).all()
    inflow = result.optimum["best_inflow"].to_numpy()
    for equity in path["equity"][::30]:
        typed_in = run("terms", **values, loan_inflow=inflow[:6], deposit_inflow=inflow[6:], equity=equity)
        assert typed_in.broken_today == []
    passage = run("terms", mix="switch", months=600, **values).path
    assert passage["loans"][0] == run("terms", **values).path["loans"][0]
    assert np.diff(passage["equity"])[-1] == pytest.approx(promised)


def test_the_gap_is_the_cash_left_when_all_business_stops():
    still = {"loan_rates": [0] * 6, "deposit_rates": [0] * 6, "expenses": 0, "securities": 0, "demand_inflow": 0}
    result = run("terms", **still, default_rate=0.1, late_share=0.3, grace_months=2, loan_step=-1, deposit_step=-1)
    assert result.gap["today"].to_numpy() == pytest.approx(result.path["cash"][result.gap["term"]].to_numpy())


def test_the_frontier_is_the_best_growth_at_each_cash_limit():
    frontier = run("terms", min_kept=0.7).frontier
    assert (np.diff(frontier["equity_growth"]) <= 1e-12).all()
    share, growth = frontier.iloc[-1]
    assert run("terms", min_kept=0.7, min_cash=share).best_equity_growth == pytest.approx(growth)
    assert run("terms", min_kept=0.7, min_cash=share + 0.02).best_equity_growth is None


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"min_equity": 0.5}, {"min_equity"}),
        ({"min_equity": 0.15, "min_kept": 0.9}, {"min_equity", "min_kept"}),
        ({"min_cash": 0.9, "min_kept": 0.5, "min_equity": 0}, {"min_cash", "min_kept", "deposit_supply"}),
        ({"min_kept": 0.5, "loan_demand": [1, *[None] * 5]}, {"min_kept", "loan_demand"}),
    ],
)
def test_limits_in_conflict_are_named_and_the_run_goes_on(values, named):
    result = run("terms", mix="best", **values)
    assert set(re.findall(r"\((\w+)\)", result.warnings[0])) == named
    assert result.summary["best_equity_growth"] is None
    assert result.path.equals(run("terms").path)
    assert result.optimum["best"].isna().all()


@pytest.mark.parametrize("size", [1e-9, 1e6, 1e15])
def test_the_answer_scales_with_the_bank(size):
    usual = run("terms")
    amounts = ("loan_inflow", "deposit_inflow", "demand_inflow", "securities", "expenses", "equity")
    scaled = run("terms", **{name: np.array(getattr(usual.parameters, name)) * size for name in amounts})
    assert scaled.optimum["best"].to_numpy() / size == pytest.approx(usual.optimum["best"].to_numpy())
    assert scaled.limits["binds"].equals(usual.limits["binds"])


def test_a_market_far_larger_than_the_bank():
    vast = {"loan_demand": [1e18] * 6, "deposit_supply": [1e18] * 6}
    ample = run("terms", loan_demand=[1e4] * 6, deposit_supply=[1e4] * 6).best_equity_growth
    assert run("terms", **vast).best_equity_growth == pytest.approx(ample)
    assert run("terms", loan_inflow=[1e17] * 6, deposit_inflow=[1e17] * 6).best_equity_growth == pytest.approx(ample)
    assert run("terms", **vast, min_equity=0).best_equity_growth > 1e16


def test_a_tie_leaves_todays_mix_alone():
    result = run("terms", loan_rates=[0] * 6, deposit_rates=[0] * 6)
    assert result.optimum["best"].equals(result.optimum["today"])


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6), size=st.integers(-3, 14), extended=st.booleans())
def test_any_book_gets_a_mix_inside_its_limits_or_a_conflict(seed, size, extended):
    random = np.random.default_rng(seed)
    values = {"preset": "empty", "equity": 10.0**size, "demand_inflow": 10.0**size * random.uniform(0, 1.2)}
    for side in ("loan", "deposit"):
        terms = np.exp(random.uniform(np.log(0.001), np.log(1200), 30))
        values[f"{side}_terms"], values[f"{side}_rates"] = terms, random.uniform(-0.01, 0.2, 30)
        values[f"{side}_inflow"] = 10 ** (size + random.uniform(-8, 0.5, 30)) / terms
    result = run("terms", **values, amortisation=random.uniform(0, 0.05, 30), **(EXTENDED if extended else {}))
    if result.best is None:
        assert result.broken_today
        assert re.search("|".join(LIMITS), result.warnings[0])
        return
    inflow = result.optimum["best_inflow"].to_numpy()
    again = MODEL.run(result.parameters.replace(loan_inflow=inflow[:30], deposit_inflow=inflow[30:]))
    assert again.broken_today == []
    assert again.equity_growth == pytest.approx(result.best_equity_growth)
