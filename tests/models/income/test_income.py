"""The earnings simulation: reference values, a plain loop, and what must always add up."""

import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from almlab.components.opening import Loaded
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.models import InputError, run
from almlab.models.core.data import Dataset
from almlab.models.income import MODEL
from almlab.models.rates import MODEL as RATES
from almlab.models.rates.assumptions import refinancing_rate
from almlab.pages.income.layout import PAGE

plain = runpy.run_path(Path(__file__).with_name("plain_loop.py"))
MARKET = {"as_of": "2025-12-31", "zero_rate": 0.03, "currency": "EUR"}
LOAN = {"product": "loan", "amount": 1000, "rate": 0.05, "maturity": "2035-12-31", "repayment": "bullet"}
FLOATING = LOAN | {"margin": 0.02, "rate_floor": 0.04, "reset_months": 3, "reprice": "2026-03-31"}
OVERNIGHT = {"product": "borrowing", "amount": 900, "rate": 0.03, "start": "2025-12-31", "maturity": "2026-01-01"}
TERM = {"product": "term_deposit", "amount": 1000, "rate": 0.01, "start": "2025-06-30", "maturity": "2026-06-30"}
SAVINGS = {"product": "demand_deposit", "counterparty": "retail", "amount": 1000, "rate": 0.003, "line": "savings"}
SWAP = {"product": "swap_pay_fixed", "amount": 1000, "rate": 0.02, "maturity": "2026-12-31", "reset_months": 3}


def book(*rows):
    frame = pd.DataFrame(rows)
    dates = [name for name in ("start", "maturity", "reprice", "payment_date") if name in frame]
    return Dataset("book", frame.astype(dict.fromkeys(dates, "datetime64[s]")))


def income(*rows, curve=None, model=MODEL, **values):
    data = book(*rows)
    return model.run(model.resolve(None, MARKET | values, data=data), data, curve)


def curves(rates):
    """Flat curves by date."""
    dates = pd.to_datetime(list(rates)).astype("datetime64[s]")
    return Dataset("curves", pd.DataFrame({"date": dates, "years": "1", "zero_rate": list(rates.values())}))


def years(result):
    return [result.summary[name] for name in ("nii_year_1", "nii_year_2", "shocked_year_1", "shocked_year_2")]


def savings(**assumed):
    return {"assumptions": [{"line": "savings", **assumed}]}


NO_SPREAD = {"assumptions": [{"line": "term_deposit_corporate", "spread": 0}]}


@pytest.mark.parametrize(
    ("rows", "values", "expected"),
    [
        ([LOAN, OVERNIGHT], {}, [23, 23, 5, 5]),
        ([LOAN, OVERNIGHT], {"ramp_months": 12}, [23, 23, 14, 5]),
        ([LOAN, TERM], NO_SPREAD, [29.8, 19.5, 19.4, -1.3]),
        ([FLOATING], {"shock": -0.02}, [50.1, 50.1, 42.5, 40]),
        ([LOAN, SAVINGS], savings(beta=0.5), [47, 47, 37, 37]),
        ([LOAN, SAVINGS], savings(beta=0.5, speed=0.1), [47, 47, 42.4, 38.5]),
        ([LOAN, SAVINGS], savings(beta=0.5) | {"shock": -0.02}, [47, 47, 50, 50]),
        ([LOAN, SAVINGS | {"rate": 0.03}], savings(beta=0.5, beta_down=1) | {"shock": -0.02}, [20, 20, 40, 40]),
        ([LOAN, SAVINGS | {"counterparty": "bank"}], {"speed": 0.1}, [47, 47, 27, 27]),
        # A fifth moves to twelve months at e^0.05 − 1.
        ([LOAN, SAVINGS], savings(beta=0, migration=0.1), [47, 47, 37.35, 37.35]),
        ([FLOATING | {"rate_cap": 0.06}], {}, [50.1, 50.1, 57.5, 60]),
        ([FLOATING | {"rate": None}], {}, [50.1, 50.1, 65.2, 70.3]),
        ([FLOATING | {"margin": None, "rate": 0.08}], {}, [80, 80, 95.15, 100.2]),
        ([{"product": "cash", "amount": 1000, "rate": 0.01}], {}, [10, 10, 30, 30]),
        ([LOAN | {"non_performing": True}], {}, [0, 0, 0, 0]),
        ([LOAN | {"amount": 900, "face_value": 1000}], {}, [59.85, 59.55, 59.75, 59.25]),
        ([SWAP | {"reprice": "2026-03-31"}], {}, [10.1, 0, 25.25, 0]),
        ([LOAN, LOAN | {"amount": -400}], {}, [30, 30, 30, 30]),
    ],
)
def test_reference_values(rows, values, expected):
    assert years(income(*rows, **values)) == pytest.approx(expected, abs=0.1)


def test_a_renewed_swap_is_written_at_par():
    result = income(SWAP | {"start": "2024-12-31", "frequency": 3}, renew_swaps=True, ramp_months=24)
    assert result.nii_year_2 == pytest.approx(0, abs=0.01)
    assert result.shocked_year_2 == pytest.approx(1000 * 0.01 * 3 / 8, abs=0.1)  # fixed as the ramp is half way


def test_fabozzis_pool_and_the_refinancing_curve():
    pool = LOAN | {"amount": 4e8, "rate": 0.08125, "maturity": "2055-09-30", "repayment": "annuity"}
    scheduled, both = (income(pool, prepayment=rate).standard.parts[0].earnings for rate in (0, 0.008))
    assert scheduled.new.written[31] == pytest.approx(267_535, abs=1)
    assert scheduled.interest[0, 0] + scheduled.new.written[31] == pytest.approx(2_975_868, abs=1)
    assert both.new.written[31] * 0.992 ** (1 / 12) - scheduled.new.written[31] == pytest.approx(267_470, abs=1)
    expected = [0.0610, 0.0956, 0.1729, 0.3217, 0.4049]
    assert refinancing_rate([0.5, 0.8, 1, 1.2, 1.5], 1) == pytest.approx(expected, abs=5e-5)


def test_a_transfer_rate_is_the_par_rate_of_the_contracts_own_schedule():
    loan = LOAN | {"start": "2025-12-31", "maturity": "2028-12-31", "repayment": "linear", "frequency": 12}
    points = [{"years": term, "rate": np.log1p(rate)} for term, rate in ((1, 0.02), (2, 0.03), (3, 0.04))]
    for premium in (0, 0.006):
        added = [{"years": 6, "rate": 2 * premium}]
        result = income(loan, zero_rate=None, curve_points=points, liquidity_premium=added)
        assert result.transfer_pricing["transfer_rate"][0] == pytest.approx(0.0328965 + premium, abs=2e-6)
    assert not [warning for warning in result.warnings if "today's curve" in warning]


def test_earlier_curves_give_transfer_rates_spreads_and_an_opening_gap():
    history = curves({"2025-01-31": 0.01, "2025-12-15": 0.03})
    result = income(LOAN | {"start": "2025-06-30"}, SAVINGS, curve=history, zero_rate=None, **savings(speed=0.1))
    assert result.transfer_pricing["transfer_rate"][0] == pytest.approx(0.01, abs=1e-5)
    assert result.assumptions.set_index("assumption")["value"]["spread"] == pytest.approx(0.04, abs=1e-5)
    gap = 0.5 * 0.02 * 0.9
    assert result.nii_year_1 == pytest.approx(47 - 1000 * gap * np.mean(1 - 0.9 ** np.arange(1, 13)))
    assert "today's curve" in " ".join(income(LOAN | {"start": "2025-06-30"}).warnings)


def test_history_follows_the_curves_that_came_and_says_where_they_end():
    history, cash = curves({"2025-12-31": 0.03, "2026-07-01": 0.05}), {"product": "cash", "amount": 1000, "rate": 0.03}
    result = income(cash, curve=history, zero_rate=None, base_rates="history")
    assert years(result)[:2] == pytest.approx([40, 50], abs=0.2)
    assert "ends on 1 July 2026" in " ".join(result.warnings)
    with pytest.raises(InputError, match="need a curve file with dates after"):
        _ = income(cash, base_rates="history").summary


def test_a_payment_schedule_earns_its_stated_interest():
    rows = [{"product": "loan", "amount": 1000, "payment_date": "2027-12-31", "interest": 100}]
    assert years(income(*rows))[:2] == pytest.approx([50, 50])


def random_book(random):
    rows = []
    for line, product, repayment, frequency, resets, longest in (
        ("mortgages", "loan", "annuity", 1, 0, 7000),
        ("mortgages", "loan", "annuity", 1, 6, 7000),
        ("firms", "loan", "linear", 3, 0, 1500),
        ("firms", "loan", "bullet", 3, 3, 900),
        ("deposits", "term_deposit", "bullet", 0, 0, 400),
    ):
        for _ in range(8):
            due, first = int(random.integers(200, longest)), int(random.integers(1, 30 * resets + 2))
            own = {"line": line, "product": product, "repayment": repayment, "frequency": frequency, "due": due}
            own |= {"amount": random.uniform(50, 200), "rate": random.uniform(0.02, 0.07), "reset_months": resets}
            own |= {"maturity": plain["TODAY"] + due, "next_reset": first, "margin": random.uniform(0.01, 0.03)}
            own |= {"reprice": plain["TODAY"] + first if resets else None, "rate_cap": random.uniform(0.05, 0.08)}
            rows.append(own | {"rate_floor": random.uniform(0.01, 0.04)})
    return rows


@pytest.mark.parametrize(
    ("seed", "shock", "ramp", "forwards", "mortgages"),
    [
        (1, 0.03, 12, False, {"growth": 0.1, "prepayment": 0.15}),
        (2, -0.02, 0, True, {"growth": -0.2, "prepayment": 0.05}),
        (3, -0.02, 9, False, {"growth": 0.05, "refinancing": True}),
    ],
)
def test_the_pooled_simulation_agrees_with_a_plain_loop(seed, shock, ramp, forwards, mortgages):
    rows = random_book(np.random.default_rng(seed))
    lines = {
        "mortgages": {"term_months": 120, "spread": 0.015, **mortgages},
        "firms": {"term_months": 12, "spread": 0.02, "growth": 0.0},
        "deposits": {"term_months": 3, "spread": -0.005, "growth": -mortgages["growth"]},
    }
    result = income(
        *rows,
        shock=shock,
        ramp_months=ramp,
        base_rates="forwards" if forwards else "held",
        zero_rate=None,
        curve_points=[{"years": term, "rate": rate} for term, rate in plain["CURVE"].items()],
        assumptions=[{"line": line, **own} for line, own in lines.items()],
    )
    nii, earned = plain["Loop"](24, shock, ramp, forwards).run(rows, lines)
    assert np.abs(result.monthly["shocked_nii"] - nii).sum() < 0.001 * earned.sum()


PLANS = st.fixed_dictionaries(
    {
        "growth": st.floats(-0.5, 0.5),
        "shock": st.floats(-0.04, 0.04),
        "retention": st.floats(0, 1),
        "prepayment": st.floats(0, 1),
        "months": st.integers(12, 60),
        "ramp_months": st.integers(0, 30),
        "renew_swaps": st.booleans(),
        "base_rates": st.sampled_from(["held", "forwards"]),
        "deals": st.lists(
            st.fixed_dictionaries(
                {
                    "product": st.sampled_from(["loan", "borrowing", "swap_pay_fixed"]),
                    "amount": st.just(5e7),
                    "date": st.sampled_from([None, "2026-09-01"]),
                }
            ),
            max_size=1,
        ),
    }
)


@settings(max_examples=12)
@given(PLANS)
def test_the_balance_sheet_the_margins_and_the_causes_add_up(values):
    result = run("income", preset="plan", **values)
    assert result.balance_error < 1e-3
    prices, causes = result.transfer_pricing, result.rate_volume_mix
    assert prices[["lending_margin", "funding_margin", "mismatch"]].sum().sum() == pytest.approx(result.nii_year_1)
    assert result.lines["year_1"].sum() == pytest.approx(result.nii_year_1)
    totals = causes.groupby("comparison")[["rate", "volume", "mix"]].sum().sum(axis=1)
    assert totals.get("shock", 0) == pytest.approx(result.shocked_year_1 - result.nii_year_1, abs=1)
    if result.nii_year_2 is not None:
        assert totals["year_2"] == pytest.approx(result.nii_year_2 - result.nii_year_1, abs=1)


@settings(max_examples=6)
@given(st.integers(0, 999), st.floats(-0.3, 0.3))
def test_a_matched_book_has_no_sensitivity(seed, growth):
    loans = [row | {"product": "loan"} for row in random_book(np.random.default_rng(seed))[::3]]
    funding = [row | {"product": "borrowing"} for row in loans]
    assumed = [{"line": line, "spread": 0.01} for line in {row["line"] for row in loans}]
    result = income(*loans, *funding, growth=growth, assumptions=assumed)
    assert result.shocks["change"].abs().max() < 1e-9
    assert income(*loans, growth=growth, assumptions=assumed).shocks["change"].abs().max() > 1


def test_uniform_growth_is_all_volume_and_a_shift_between_lines_is_mix():
    causes = income(LOAN, SAVINGS, growth=0.1, assumptions=[{"line": "loan", "spread": 0.05 - 0.0300375}])
    totals = causes.rate_volume_mix.query("comparison == 'growth'")[["rate", "volume", "mix"]].sum()
    assert totals.tolist() == pytest.approx([0, 47 * (0.11 / np.log(1.1) - 1), 0], abs=0.02)
    other = SAVINGS | {"line": "dear", "rate": 0.02}
    shifted = income(SAVINGS, other, assumptions=[{"line": "savings", "growth": -0.1}, {"line": "dear", "growth": 0.1}])
    mix = shifted.rate_volume_mix.query("comparison == 'growth' and side == 'liability'")["mix"].sum()
    assert mix == pytest.approx(-17 * 0.15, abs=0.01)


@pytest.mark.parametrize(
    "assumed",
    [
        {},
        {"prepayment": 0.0, "speed": 0.2},
        {"assumptions": [{"line": "Savings accounts", "beta": 0.9, "beta_down": 0.2, "speed": 0.3}]},
    ],
)
@pytest.mark.parametrize("shock", [0.02, -0.02])
def test_year_one_agrees_with_the_change_that_rates_gives(assumed, shock):
    ours, theirs = run("income", shock=shock, **assumed), run("rates", custom_parallel=shock, **assumed)
    assert ours.shocked_year_1 - ours.nii_year_1 == pytest.approx(theirs.income_change_custom, rel=0.02)


def test_rates_takes_a_lines_assumptions_as_it_would_the_bank_wide_ones():
    rows = [LOAN | {"line": "loans"}, SAVINGS]
    by_line = [
        {"line": "loans", "prepayment": 0.2},
        {"line": "savings", "core_share": 0.3, "core_life": 2, "beta": 0.1},
    ]
    ours = income(*rows, model=RATES, assumptions=by_line, prepayment=0.05).summary
    theirs = income(*rows, model=RATES, prepayment=0.2, core_share=0.3, core_life=2, pass_through=0.1).summary
    assert ours == pytest.approx(theirs)
    assert ours["worst_loss"] != pytest.approx(income(*rows, model=RATES).worst_loss)
    over = income(*rows, model=RATES, **savings(core_share=0.95, migration=0.1))
    assert {"Core deposits are above", "The migration of saving"} <= {warning[:23] for warning in over.warnings}


def test_refinancing_in_rates_follows_the_shock_and_not_basels_multipliers():
    assumed = [{"line": "loan", "refinancing": True, "spread": 0.02}]
    rate = float(refinancing_rate(0.05, 12 * np.expm1(0.04 / 12) + 0.02))
    ours, theirs = (income(LOAN, model=RATES, **own) for own in ({"assumptions": assumed}, {"prepayment": rate}))
    assert ours.eve - ours.loss_custom == pytest.approx(theirs.eve - theirs.loss_custom)
    assert ours.eve != pytest.approx(theirs.eve)


def test_deals_and_sales_count_from_their_dates():
    deal = {"product": "loan", "amount": 1000, "months": 60, "rate": 0.05}
    assert years(income(LOAN, deals=[deal]))[:2] == pytest.approx([70, 70], abs=0.01)
    assert years(income(LOAN, deals=[deal | {"date": "2026-06-30"}]))[:2] == pytest.approx([60, 70], abs=0.01)
    bond = LOAN | {"product": "security", "market_value": 900}
    assert years(income(bond, sales=[{"amount": 1000}])) == pytest.approx([27, 27, 45, 45], abs=0.01)
    with pytest.raises(InputError, match="cannot be dated"):
        income(LOAN, deals=[{"product": "repo", "amount": 1, "date": "2026-06-30"}])


def test_retained_income_earns_the_overnight_rate():
    result = income(LOAN, retention=1)
    assert result.monthly["nii"].iloc[-1] == pytest.approx(50 / 12 * (1 + 0.03 / 12) ** 23)


def test_the_ratios_start_from_todays_and_follow_the_plan():
    today, planned = run("liquidity").summary, run("income").liquidity
    assert planned.loc[0, ["lcr", "nsfr"]].tolist() == pytest.approx([today["lcr"], today["nsfr"]])
    cash = {"product": "cash", "amount": 300, "rate": 0.03}
    result = income(cash, LOAN, SAVINGS, months=12, assumptions=[{"line": "loan", "growth": 0.2}])
    assert result.liquidity["lcr"].iloc[-1] == pytest.approx(300 / (100 + 200))
    assert result.liquidity["nsfr"].iloc[-1] == pytest.approx((300 + 900) / (0.85 * 1200))
    ageing = income(cash, LOAN, TERM | {"start": "2023-06-30", "maturity": "2027-06-30"}).liquidity.set_index("month")
    assert ageing["nsfr"][[0, 12, 21]].tolist() == pytest.approx([1300 / 850, 800 / 850, 1300 / 850])


def test_what_cannot_be_done_gets_a_clear_message():
    for model in (MODEL, RATES):
        with pytest.raises(InputError, match=r"no line 'saving'\. Did you mean 'savings'"):
            _ = income(LOAN, SAVINGS, model=model, assumptions=[{"line": "saving", "beta": 0.2}]).summary
    with pytest.raises(InputError, match="speed cannot apply to 'loan'"):
        _ = income(LOAN, assumptions=[{"line": "loan", "speed": 0.2}]).summary
    unfunded = income(LOAN, SAVINGS, assumptions=[{"line": "loan", "growth": 0.3}])
    assert "The plan cannot be funded. From month 1" in unfunded.warnings[0]
    assert unfunded.tone == "bad"
    assert income(SAVINGS).within_limits is None


def test_each_value_says_where_it_came_from():
    table = income(LOAN, TERM, SAVINGS, **savings(beta=0.2)).assumptions.set_index(["line", "assumption"])
    found = {key: (round(row.value, 4), row.origin) for key, row in table.iterrows()}
    assert found["savings", "beta"] == (0.2, "yours")
    assert found["savings", "core_share"] == (0.5, "bank-wide")
    assert found["loan", "term_months"] == (240, "book")
    assert found["loan", "spread"] == (0.02, "book")
    assert found["term_deposit_corporate", "spread"] == (round(0.01 - np.expm1(0.03), 4), "book")


@pytest.mark.parametrize(
    "rows",
    [
        [{"product": "equity", "amount": 5}],
        [{"product": "cash", "amount": 0}],
        [SWAP],
        [SAVINGS, LOAN | {"currency": "NOK"}],
        [LOAN | {"start": "2026-06-30"}, LOAN | {"start": "2034-06-30"}, FLOATING | {"maturity": None}],
        [{"product": "loan", "amount": 5, "bucket": "1-3 years"}, {"product": "borrowing", "amount": 5}],
        [{"product": "security", "amount": 5, "rate": 0.02}, OVERNIGHT | {"maturity": "2020-01-01", "start": None}],
    ],
)
def test_a_lopsided_book_draws_on_every_tab(rows):
    loaded, state = Loaded(book(*rows)), State(values=MARKET | {"fx": {"NOK": 0.1}, "growth": 0.05})
    answer = reply(PAGE, state, PAGE.panels, lambda kind: loaded if kind.name == "book" else None)
    assert answer.problems == []
    assert answer.view.result.balance_error < 1e-9


def test_a_dated_deal_brings_its_cash_on_its_date_and_no_sooner():
    deals = [{"product": "borrowing", "amount": 1e8, "months": 24, "date": "2026-05-14"}]
    before, after = (run("liquidity", deals=own) for own in ([], deals))
    assert after.lcr == before.lcr
    assert (after.position["position"] - before.position["position"])[[59, 60]].tolist() == pytest.approx([0, 1e8])


MATURED_SWAP = SWAP | {"product": "swap_receive_fixed", "maturity": "2025-06-30"}


@pytest.mark.parametrize("swap", [MATURED_SWAP, MATURED_SWAP | {"maturity": None}])
def test_a_swap_that_is_not_running_earns_nothing(swap):
    assert years(income(LOAN, swap, renew_swaps=True)) == pytest.approx([50] * 4)


@pytest.mark.parametrize(("product", "sign"), [("security", 1), ("issued_debt", -1)])
def test_discount_paper_is_renewed_at_its_yield(product, sign):
    paper = {"product": product, "face_value": 1000, "rate": 0, "start": "2025-12-01"}
    rows = [paper | {"amount": 1000 / (1 + 0.04 * days / 365), "maturity": plain["TODAY"] + days} for days in (9, 90)]
    assert income(*rows).nii_year_2 == pytest.approx(sign * 0.04 * sum(row["amount"] for row in rows), rel=0.01)


@pytest.mark.parametrize("growth", [0.2, -0.2])
def test_floating_loans_with_no_maturity_follow_the_plan(growth):
    result = income(FLOATING | {"maturity": None}, growth=growth)
    balance = 1000 * (1 + growth) * growth / np.log1p(growth)
    assert result.lines["year_2"][0] == pytest.approx((0.02 + 4 * np.expm1(0.03 / 4)) * balance, rel=1e-3)


UNBOUNDED = FLOATING | {"rate_floor": None}


@pytest.mark.parametrize(
    ("rows", "assumed", "shock", "expected"),
    [
        ([FLOATING | {"rate_floor": 0.05}], {"beta": 0.5}, -0.02, 0),
        ([UNBOUNDED | {"product": "borrowing", "rate_cap": 0.05}], {"beta": 0.5}, 0.02, 0),
        ([LOAN], {"beta": 0, "refinancing": True}, -0.02, 0),
        ([UNBOUNDED, SWAP | {"reprice": "2026-03-31"}], {"beta": 0.2}, 0.02, 3 + 15),
        # Beside demand deposits, the beta is theirs alone.
        ([UNBOUNDED, SAVINGS], {"beta": 0.2}, 0.02, 15 - 4),
        ([UNBOUNDED | {"product": "borrowing", "currency": "USD"}, SAVINGS], {"beta": 0.2}, 0.02, -15 - 4),
        # Only the fixed-rate bond prepays, and it is too small to count.
        ([own | {"product": "security"} for own in (UNBOUNDED, LOAN | {"amount": 1})], {"prepayment": 0.5}, 0.02, 15),
    ],
)
def test_a_lines_assumptions_reach_the_same_contracts_in_income_and_rates(rows, assumed, shock, expected):
    rows = [row | {"line": "mixed"} for row in rows]
    values = {"assumptions": [{"line": "mixed", **assumed}], "fx": {"USD": 1}}
    ours, theirs = income(*rows, shock=shock, **values), income(*rows, model=RATES, custom_parallel=shock, **values)
    assert [ours.shocked_year_1 - ours.nii_year_1, theirs.income_change_custom] == pytest.approx(
        [expected] * 2, abs=0.2
    )


def test_a_schedules_own_rate_comes_before_the_one_that_its_interest_implies():
    last_payment = {"product": "loan", "amount": 1000, "payment_date": "2026-03-14", "interest": 50}
    assert "inferred from its interest: 25.00% for Loans" in " ".join(income(last_payment).quick_warnings)
    stated = income(last_payment | {"rate": 0.05})
    assert stated.nii_year_1 == pytest.approx(50)
    assert "inferred" not in " ".join(stated.quick_warnings)


def test_funding_that_is_renewed_too_cheaply_gets_a_warning():
    def warned(*rows, **values):
        return " ".join(income(*rows, **values).quick_warnings)

    debt = {"product": "issued_debt", "amount": 500, "rate": 0.08}
    assert "Over the horizon, that costs 49.9" in warned(LOAN, debt)
    assert "no spread" not in warned(LOAN, debt, assumptions=[{"line": "issued_debt", "spread": 0.05}])
    loans = UNBOUNDED | {"amount": 3000}
    assert "With a floor at 0%, its NII in year 2 would be 17.7" in warned(loans, TERM)
    assert "no floor" not in warned(loans, TERM | {"rate": 0.04})
