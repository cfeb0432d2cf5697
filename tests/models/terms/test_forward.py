"""The closed forms, against the reference values and against a ledger that pays out cohort by cohort."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from almlab.models import InputError, run

ONE_CLASS = {"preset": "empty", "loan_inflow": [10], "amortisation": [0.05]}
STEP = 1 / 64
EXTENSIONS = {
    "rollover": 0.4,
    "to_demand": 0.3,
    "interest_at_maturity": True,
    "default_rate": 0.2,
    "late_share": 0.3,
    "repayment": "equal",
    "grace_months": 2,
    "dividends": 0.3,
}


def test_reference_steady_state():
    path = run("terms", **ONE_CLASS).path
    assert path["loans"].to_numpy() == pytest.approx(90.237673, abs=5e-7)
    assert path["loan_age"].to_numpy() == pytest.approx(5.403569, abs=5e-7)


@pytest.mark.parametrize("halved", [{"loan_inflow_after": [5]}, {"loan_step": -0.5}])
def test_reference_halved_inflow(halved):
    loans = run("terms", **ONE_CLASS, change_month=0, **halved).path["loans"].to_numpy()
    assert loans[[0, 3, 6]] == pytest.approx([90.237673, 76.308470, 64.319495], abs=5e-7)
    assert loans[12:] == pytest.approx(45.118836, abs=5e-7)


def test_reference_growth_of_equity():
    result = run("terms", **ONE_CLASS, loan_rates=[0.12], deposit_inflow=[8], deposit_rates=[0.06], expenses=0.1)
    assert result.summary["equity_growth"] == pytest.approx(0.322377, abs=5e-7)
    assert np.diff(result.path["equity"]) == pytest.approx(0.322377, abs=5e-7)


def ledger(p):
    """Steps cohorts through time, and moves cash only by payments. Warms up from an empty bank.

    Returns each month's balances, with cash and equity as changes since month 0.
    """
    time = (np.arange(round(-150 / STEP), round(p.months / STEP)) + 0.5) * STEP
    ends = np.flatnonzero(time > 0)[0] - 1 + np.arange(p.months + 1) * round(1 / STEP)
    names = ("loans", "term_deposits", "demand_deposits", "accrued_interest", "paid", "profit", "moved")
    total = {name: np.zeros_like(time) for name in names}

    def inflow(before, after):
        return np.where(time > p.change_month, after, before) * STEP

    def cohorts(amounts, by_age):
        return np.convolve(amounts, by_age)[: len(time)]

    def during(balance):
        return (balance + np.r_[0, balance[:-1]]) / 2 * STEP

    for term, before, after, decay, rate in zip(
        p.loan_terms, p.loan_inflow, p.loan_inflow_after, p.amortisation, p.loan_rates, strict=True
    ):
        age = (np.arange(round((term + p.late_months) / STEP) + 2) + 0.5) * STEP

        def scheduled(age, term=term, decay=decay):
            paying = np.maximum(age - p.grace_months, 0)
            equal = 1 - paying / max(term - p.grace_months, 1e-9)
            return (equal if p.repayment == "equal" else np.exp(-decay * paying)) * (age < term)

        lent, alive = inflow(before, after), np.exp(-p.default_rate / 12 * age)
        owed = (1 - p.late_share) * scheduled(age) + p.late_share * scheduled(age - p.late_months)
        repaid = cohorts(lent, -np.diff(np.r_[1, owed]) * np.sqrt(alive * np.r_[1, alive[:-1]]))
        balance = cohorts(lent, owed * alive)
        defaulted = during(balance) * p.default_rate / 12
        interest = during(cohorts(lent, scheduled(age) * alive)) * rate / 12
        total["loans"] += balance
        total["paid"] += repaid - lent + interest + defaulted * (1 - p.loss_given_default)
        total["profit"] += interest - defaulted * p.loss_given_default

    for term, before, after, rate in zip(
        p.deposit_terms, p.deposit_inflow, p.deposit_inflow_after, p.deposit_rates, strict=True
    ):
        steps, new = round(term / STEP), inflow(before, after)
        placed, matured = new.copy(), np.zeros_like(new)
        for start in range(steps, len(time), steps):
            now = slice(start, start + steps)
            matured[now] = placed[start - steps :][: len(placed[now])]
            placed[now] += p.rollover * matured[now]
        balance = cohorts(placed, np.ones(steps))
        interest = during(balance) * rate / 12
        if p.interest_at_maturity:
            total["accrued_interest"] += cohorts(placed, (np.arange(steps) + 0.5) * STEP * rate / 12)
        total["term_deposits"] += balance
        total["moved"] += p.to_demand * matured
        total["paid"] += new - matured * (1 - p.rollover - p.to_demand)
        total["paid"] -= matured * term * rate / 12 if p.interest_at_maturity else interest
        total["profit"] -= interest

    held, leaving = 0.0, STEP / p.demand_duration / 2
    for index, arrived in enumerate((total["moved"] + p.demand_inflow * STEP).tolist()):
        held = total["demand_deposits"][index] = (held * (1 - leaving) + arrived) / (1 + leaving)
    demand = during(total["demand_deposits"])
    costs = demand * p.demand_rate / 12 + (p.expenses + p.dividends) * STEP
    cash = np.cumsum(total["paid"] + p.demand_inflow * STEP - demand / p.demand_duration - costs)[ends]
    equity = np.cumsum(total["profit"] - costs)[ends]
    return {name: total[name][ends] for name in names[:4]} | {"cash": cash - cash[0], "equity": equity - equity[0]}


def check_against_ledger(**values):
    result = run("terms", securities=0, months=20, demand_rate=0.02, other_assets=7, other_liabilities=3, **values)
    path, books = result.path, ledger(result.parameters)
    books["cash"] += path["cash"][0]
    books["equity"] += result.parameters.equity
    for name, expected in books.items():
        assert path[name].to_numpy() == pytest.approx(expected, abs=0.02), name
    funding = path[["term_deposits", "demand_deposits", "accrued_interest", "other_liabilities", "equity"]].sum(axis=1)
    assert path[["loans", "securities", "cash", "other_assets"]].sum(axis=1).to_numpy() == pytest.approx(funding)
    assert (path["loans"] + books["cash"] + 7).to_numpy() == pytest.approx(funding, abs=0.02)


@pytest.mark.parametrize("on", [(), *itertools.combinations(EXTENSIONS, 1), tuple(EXTENSIONS)], ids="+".join)
def test_each_extension_matches_the_ledger(on):
    check_against_ledger(
        **{"loan_terms": [1.5, 9], "loan_inflow": [20, 10], "loan_inflow_after": [5, 18], "change_month": 2.5},
        **{"amortisation": [0, 0.1], "loan_rates": [0.1, 0.3], "demand_duration": 4, "deposit_rates": [0.05, 0.3]},
        **{"deposit_terms": [0.5, 6], "deposit_inflow": [30, 8], "deposit_inflow_after": [10, 16]},
        **{name: EXTENSIONS[name] for name in on},
    )


@settings(max_examples=25)
@given(
    on=st.sets(st.sampled_from(sorted(EXTENSIONS))),
    quarters=st.tuples(st.integers(1, 40), st.integers(1, 32), st.integers(0, 40)),
    flows=st.tuples(*[st.floats(0, 20)] * 4),
    rates=st.tuples(*[st.floats(0, 0.3)] * 3),
)
def test_the_sheet_balances_with_cash_that_moves_only_by_payments(on, quarters, flows, rates):
    check_against_ledger(
        **{"loan_terms": [quarters[0] / 4], "deposit_terms": [quarters[1] / 4], "change_month": quarters[2] / 4},
        **{"loan_inflow": [flows[0]], "loan_inflow_after": [flows[1]], "demand_duration": 4},
        **{"deposit_inflow": [flows[2]], "deposit_inflow_after": [flows[3]]},
        **{"amortisation": [rates[0]], "loan_rates": [rates[1]], "deposit_rates": [rates[2]]},
        **{name: EXTENSIONS[name] for name in on},
    )


def test_the_wave_is_the_inflow_of_its_birth_decayed():
    loans = run("terms", **ONE_CLASS, loan_inflow_after=[4], change_month=2).bank.loans
    edges = np.linspace(0, 15, 1501)
    age = edges[:-1] + 0.005
    expected = np.where(7 - age > 2, 4, 10) * np.exp(-0.05 * age) * (age < 12)
    assert loans.density(np.array([7.0]), edges)[0, :, 0] == pytest.approx(expected, abs=1e-6)
    assert loans.mean_age(np.array([7.0])) == pytest.approx(np.average(age, weights=expected), abs=1e-5)


def test_securities_without_noise_solve_their_equation():
    path = run("terms", preset="empty", securities=50, security_return=0.12, security_purchases=2, months=24).path
    solved = solve_ivp(lambda t, s: 0.01 * s + 2, (0, 24), [50], t_eval=range(25), rtol=1e-11).y[0]
    assert path["securities"].to_numpy() == pytest.approx(solved)
    assert path["equity"].to_numpy() == pytest.approx(solved - 50 - 2 * np.arange(25))


def test_securities_have_the_yearly_drift_and_volatility_and_follow_the_seed():
    def returns(seed):
        values = {"securities": 1, "security_return": 0.5, "security_volatility": 0.3, "months": 1200, "seed": seed}
        return np.diff(np.log(run("terms", preset="empty", **values).path["securities"]))

    assert returns(1).std() * 12**0.5 == pytest.approx(0.3, rel=0.06)
    assert returns(1).mean() * 12 == pytest.approx(0.5 - 0.3**2 / 2, abs=0.09)
    assert returns(1).tolist() == returns(1).tolist() != returns(2).tolist()


def test_sales_stop_when_the_securities_are_gone():
    result = run("terms", preset="empty", securities=10, security_return=0.12, security_purchases=-4, equity=10)
    assert result.path["securities"][3:].tolist() == [0] * 58
    assert result.path["cash"].iloc[-1] == pytest.approx(4 * 100 * np.log(400 / 390))
    assert "No securities are left by month 3" in result.warnings[-1]


def test_tilts_lengthen_the_books_and_steepen_the_rates():
    flat, tilted = run("terms"), run("terms", loan_tilt=0.5, deposit_tilt=-0.5, rate_tilt=0.01, rate_shift=0.02)
    before, after = flat.path.iloc[0], tilted.path.iloc[0]
    assert after[["loans", "term_deposits"]].tolist() == pytest.approx(before[["loans", "term_deposits"]].tolist())
    assert after["loan_age"] > before["loan_age"]
    assert after["deposit_age"] < before["deposit_age"]
    change = tilted.optimum["rate"] - flat.optimum["rate"]
    assert change[[3, 5]].tolist() == pytest.approx([0.02, 0.02 + 0.01 * np.log10(5)])


@pytest.mark.parametrize("extensions", [{}, EXTENSIONS | {"demand_rate": 0.01}])
@pytest.mark.parametrize(("side", "row", "first"), [("loan", 4, 0), ("deposit", 2, 6)])
def test_each_sensitivity_is_what_making_the_change_does(extensions, side, row, first):
    result = run("terms", **extensions)
    effects, own = result.sensitivity.iloc[first + row], np.arange(6) == row
    balances = result.sensitivity["balance"].to_numpy()[first : first + 6]
    moved = 0.01 * balances.sum()

    def change(name, add=0, times=1):
        values = np.array(getattr(result.parameters, f"{side}_{name}")) * times + add
        return run("terms", **extensions, **{f"{side}_{name}": values}).equity_growth - result.equity_growth

    assert effects["rate_point"] == pytest.approx(change("rates", 0.01 * own))
    assert effects["term_month"] == pytest.approx(change("terms", own))
    factors = np.where(own, 1 + moved / balances[row], 1 - moved / balances[~own].sum())
    assert effects["mix_point"] == pytest.approx(change("inflow", times=factors))


def test_the_command_takes_lists_of_any_common_length(almlab):
    lists = ["loan_terms=[12,24]", "loan_inflow=[10,5]", "amortisation=[0,0]", "loan_rates=[0.1,0.1]"]
    words = [word for text in lists for word in ("--set", text)]
    output = almlab("run", "terms", "--preset", "empty", *words, "--format", "json").json()
    assert output["summary"]["equity_growth"] == pytest.approx(2)
    assert output["tables"]["path"]["loans"][0] == pytest.approx(240)
    assert "Cash opens at −240" in output["warnings"][0]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"loan_rates": [0.1]}, "loan_terms has 6, .*loan_rates has 1"),
        ({"deposit_inflow_after": [1, 2]}, "deposit_terms has 6, .*deposit_inflow_after has 2"),
        ({"loan_demand": [1]}, "loan_demand has 1"),
        ({"rollover": 0.6, "to_demand": 0.5}, r"\(rollover\) and .*\(to_demand\) must add up to at most 1"),
        ({"loan_terms": [0, 3, 6, 12, 36, 60]}, r"loan_terms\) must be .* from 0.001 to 1,200"),
    ],
)
def test_bad_input_is_named(values, message):
    with pytest.raises(InputError, match=message):
        run("terms", **values)


@pytest.mark.parametrize(
    "step", [{"loan_inflow_after": [0] * 6}, {"mix": "best", "loan_step": -0.5}, {"mix": "switch", "loan_step": -0.5}]
)
def test_the_headline_tells_when_a_step_turns_growth_round(step):
    result = run("terms", **step, security_volatility=0, security_return=0, months=70)
    fall = -result.path["equity"].diff().iloc[-1]
    assert f"worked through, equity falls by {fall:.2f} m a month" in result.headline


def test_the_headline_names_what_fails_first():
    assert run("terms", expenses=10).headline.endswith("Equity is below zero in month 16.")
    assert run("terms", equity=-50).headline.endswith("Cash and equity are below zero in month 0.")
