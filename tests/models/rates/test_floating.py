"""Margins, caps and floors, swaps and key rates, against reference values, closed forms and QuantLib."""

import math
from datetime import date, timedelta

import books
import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from books import AS_OF

from almlab.models.rates import MODEL
from almlab.models.rates.options import normal_option

SLOPED = [{"years": 0.25, "rate": 0.02}, {"years": 5, "rate": 0.035}, {"years": 20, "rate": 0.03}]
FLOATER = {
    "product": "loan", "amount": 1000, "rate": 0.05, "margin": 0.02, "maturity": "2032-12-31", "repayment": "bullet",
    "frequency": 3, "reprice": "2023-03-31", "reset_months": 3,
}  # fmt: skip


def run(rows, **values):
    return books.run(rows, MODEL, **{"zero_rate": 0.03, "currency": "EUR", **values})


def test_a_margin_is_paid_on_the_balance_to_maturity():
    loan = FLOATER | {"maturity": "2045-12-31", "repayment": "annuity", "frequency": 1, "reprice": "2026-03-31"}
    result = run([loan], as_of="2025-12-31")
    assert (result.eve, result.loss_parallel_up) == pytest.approx((1190.01, 30.66), abs=0.005)


@pytest.mark.parametrize("repayment", ["bullet", "linear", "annuity"])
@pytest.mark.parametrize("reprice", ["2023-03-31", "2023-05-10"])
def test_undiscounted_a_margin_equal_to_the_rate_pays_what_a_fixed_rate_does(repayment, reprice):
    loan = FLOATER | {"repayment": repayment, "reprice": reprice, "margin": 0.05}
    assert run([loan], zero_rate=0).eve == pytest.approx(run([loan | {"reprice": None}], zero_rate=0).eve, rel=1e-12)


@pytest.mark.parametrize(("repayment", "tolerance"), [("bullet", 1e-12), ("linear", 1e-12), ("annuity", 3e-5)])
def test_a_margin_with_no_rate_is_over_todays_index(repayment, tolerance):
    loan, index = FLOATER | {"repayment": repayment}, 4 * math.expm1(0.03 / 4)
    stated, unstated = run([loan | {"rate": index + 0.02}]), run([loan | {"rate": None}])
    assert unstated.eve == pytest.approx(stated.eve, rel=tolerance)
    assert "the index plus the margin" in " ".join(unstated.warnings)


def test_a_par_swap_is_worth_nothing_and_pays_yearly_unless_told():
    swap = {"product": "swap_pay_fixed", "amount": 1000, "rate": 0.030455, "start": "2025-12-31"}
    result = run([swap | {"maturity": "2035-12-31", "reprice": "2026-06-30"}], as_of="2025-12-31")
    assert (result.eve, result.loss_parallel_up) == pytest.approx((0.14, -166.64), abs=0.005)
    assert "yearly for swaps" in " ".join(result.warnings)


def test_a_swap_that_starts_later_has_its_notional_on_its_start():
    swap = {"product": "swap_receive_fixed", "amount": 100, "rate": 0.05, "margin": 0.01, "start": "2023-12-31"}
    value = 4 * math.exp(-0.03 * 731 / 365) + 104 * math.exp(-0.03 * 1096 / 365) - 100 * math.exp(-0.03)
    assert run([swap | {"maturity": "2025-12-31"}]).eve == pytest.approx(value)


def test_the_reference_caplet():
    assert 1e6 * 0.25 * 0.96 * normal_option(np.zeros(1), np.array([0.01]))[0] == pytest.approx(957.46, abs=0.005)


def quantlib_strip(kind, strike, shift=0.0, volatility=0.01):
    today, counter = ql.Date.from_date(AS_OF), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = today
    rates = [point["rate"] + shift for point in (SLOPED[0], *SLOPED)]
    curve = ql.YieldTermStructureHandle(ql.ZeroCurve([today + days for days in (0, 91, 1825, 7300)], rates, counter))
    index = ql.IborIndex("made up", ql.Period("3M"), 0, ql.EURCurrency(), ql.NullCalendar(), 4, True, counter, curve)
    schedule = ql.MakeSchedule(ql.Date(31, 3, 2023), ql.Date(31, 12, 2032), ql.Period("3M"), endOfMonth=True)
    strip = kind(ql.IborLeg([1000], schedule, index, counter, ql.Unadjusted), [strike])
    strip.setPricingEngine(ql.BachelierCapFloorEngine(curve, ql.QuoteHandle(ql.SimpleQuote(volatility))))
    return strip.NPV()


@pytest.mark.parametrize(("bound", "kind", "held"), [("rate_floor", ql.Floor, 1), ("rate_cap", ql.Cap, -1)])
@pytest.mark.parametrize(("product", "side"), [("loan", 1), ("borrowing", -1)])
def test_caps_and_floors_agree_with_quantlib(bound, kind, held, product, side):
    row, curve = FLOATER | {"product": product}, {"zero_rate": None, "curve_points": SLOPED}
    plain, bounded = run([row], **curve), run([row | {bound: 0.05}], **curve)
    today, shocked = quantlib_strip(kind, 0.03), quantlib_strip(kind, 0.03, -0.0225, 0.0125)
    assert bounded.eve - plain.eve == pytest.approx(bounded.option_value)
    assert bounded.option_value == pytest.approx(side * held * today, rel=2e-3)
    loss = bounded.loss_parallel_down - plain.loss_parallel_down
    assert loss == pytest.approx(side * held * (today - shocked), rel=2e-3)


def test_pooled_options_are_worth_what_they_are_one_by_one():
    random = np.random.default_rng(3)
    rows = [
        FLOATER
        | {"margin": random.uniform(0, 0.04), "rate_floor": 0.04, "repayment": random.choice(["annuity", "bullet"])}
        | {"reprice": AS_OF + timedelta(int(random.integers(1, 90))), "maturity": date(2024 + year % 20, 5, 17)}
        for year in range(70)
    ]
    assert run(rows).option_value == pytest.approx(sum(run([row]).option_value for row in rows), rel=1e-3)


def test_with_no_margin_a_floor_is_as_far_below_as_it_is_below_todays_rate():
    known = run([FLOATER | {"rate_floor": 0.04, "margin": 0.05 - 4 * math.expm1(0.03 / 4)}])
    assert run([FLOATER | {"rate_floor": 0.04, "margin": None}]).option_value == pytest.approx(known.option_value)


def test_no_rate_passes_its_floor_or_cap_in_a_years_income():
    result, paid = run([FLOATER | {"rate_floor": 0.04, "rate_cap": 0.06}]), 4 * math.expm1(0.03 / 4) + 0.02
    changes = (result.income_change_down, result.income_change_up)
    assert changes == pytest.approx([1000 * (bound - paid) * (1 - 90 / 365) for bound in (0.04, 0.06)])


def test_key_rates_are_the_losses_from_moving_one_point_of_the_curve():
    rows = [FLOATER | {"rate_floor": 0.05}, {"product": "security", "amount": 500, "maturity": "2047-03-01"}]
    result = run(rows, zero_rate=None, curve_points=[{"years": 1, "rate": 0.03}])
    keys = result.key_rates.set_index("years")["basis_point_value"]
    assert keys.sum() == pytest.approx(result.basis_point_value) == result.gap["basis_point_value"].sum()

    def value(moved, by):
        points = [{"years": years, "rate": 0.03 + by * (years == moved)} for years in keys.index]
        values = result.parameters.model_dump(mode="json", exclude_defaults=True) | {"curve_points": points}
        return MODEL.run(MODEL.resolve(None, values, data=result.data), result.data).eve

    bumped = [(value(years, -1e-6) - value(years, 1e-6)) * 50 for years in keys.index]
    pd.testing.assert_series_equal(keys, pd.Series(bumped, keys.index), check_names=False, atol=1e-3)
