"""Payments against reference values, QuantLib, and a plain loop over each contract."""

from collections import defaultdict
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql
from books import AS_OF, contracts, run
from hypothesis import given
from hypothesis import strategies as st

from almlab.models.book import dates, schedules


def payments(row, as_of=AS_OF):
    flows = run([row], as_of=as_of).flows
    return flows[["day", "asset_principal", "asset_interest"]].to_numpy()


def by_day(flows, book):
    """Signed, so that the sides cannot be mixed up unseen."""
    return np.array(flows.by_day(book.columns["sign"], 12_000))


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ((1000, 0.06, "bullet", 6, "2024-06-30"), [(181, 0, 30), (364, 0, 30), (547, 1000, 30)]),
        ((1200, 0.12, "linear", 1, "2023-03-31"), [(31, 400, 12), (59, 400, 8), (90, 400, 4)]),
        (
            (1200, 0.12, "annuity", 1, "2023-03-31"),
            [(31, 396.026534, 12), (59, 399.986799, 8.039735), (90, 403.986667, 4.039867)],
        ),
        ((500, 0.04, "bullet", 0, "2023-03-01"), [(60, 500, 3.287671)]),
        ((900, 0, "annuity", 1, "2023-03-31"), [(31, 300, 0), (59, 300, 0), (90, 300, 0)]),
    ],
)
def test_reference_payments(terms, expected):
    row = dict(zip(("amount", "rate", "repayment", "frequency", "maturity"), terms, strict=True))
    assert payments({"product": "loan", **row}) == pytest.approx(np.array(expected), abs=5e-7)


def test_payments_agree_with_quantlib():
    random = np.random.default_rng(1)
    for _ in range(40):
        as_of = date(2023, 1, 1) + timedelta(int(random.integers(800)))
        maturity = as_of + timedelta(int(random.integers(1, 11_000)))
        months, rate = int(random.choice([1, 3, 6, 12])), random.uniform(0.001, 0.2)
        repayment = random.choice(["bullet", "linear", "annuity"])
        today, tenor = ql.Date.from_date(as_of), ql.Period(months, ql.Months)
        rules = (ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
        every = list(ql.Schedule(today - 800, ql.Date.from_date(maturity), tenor, *rules))
        count = sum(day > today for day in every)
        schedule = ql.Schedule(
            every[-count - 1 :], ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, tenor, rules[3], False
        )
        notionals = {
            "bullet": [1000.0] * count,
            "linear": [1000 * (1 - paid / count) for paid in range(count)],
            "annuity": ql.sinkingNotionals(ql.Period(count * months, ql.Months), tenor.frequency(), rate, 1000)[:-1],
        }[repayment]
        bond = ql.AmortizingFixedRateBond(0, notionals, schedule, [rate], ql.SimpleDayCounter())
        expected = defaultdict(lambda: [0, 0])
        for flow in bond.cashflows():
            expected[flow.date() - today][ql.as_coupon(flow) is not None] += flow.amount()
        row = {"product": "loan", "amount": 1000, "rate": rate, "maturity": maturity, "frequency": months}
        assert payments(row | {"repayment": repayment}, as_of) == pytest.approx(
            np.array([[day, *amounts] for day, amounts in expected.items()]), abs=1e-7
        )


def one_by_one(row, until=None):
    """A contract's (day, principal, interest), the slow and obvious way. `until` is a floating rate's reset."""
    today, maturity, months = pd.Timestamp(AS_OF), pd.Timestamp(row["maturity"]), row["frequency"]
    days, last = [maturity], today
    while months and (last := maturity - pd.DateOffset(months=months * len(days))) > today:
        days.append(last)
    rate = row["rate"] * (months / 12 if months else (maturity - today).days / 365)
    balance, count = row["amount"], len(days)
    for paid, day in enumerate(reversed(days)):
        if until and day > pd.Timestamp(until):
            yield (until - AS_OF).days, balance, balance * row["rate"] * (pd.Timestamp(until) - last).days / 365
            return
        left = count - paid
        principal = {
            "bullet": balance * (left == 1),
            "linear": balance / left,
            "annuity": balance / sum((1 + rate) ** power for power in range(left)),
        }[row["repayment"]]
        yield (day - today).days, principal, balance * rate
        balance, last = balance - principal, day


def looped(rows, *, repricing):
    totals = np.zeros((2, 12_001))
    for row in rows:
        sign = 1 if row["product"] in ("loan", "security") else -1
        for day, *amounts in one_by_one(row, row["reprice"] if repricing else None):
            totals[:, day] += sign * np.array(amounts)
    return totals


@given(rows=contracts(), chunk=st.sampled_from([1, 3, 1000]))
def test_totals_equal_a_loop_over_contracts_whatever_the_chunk(rows, chunk):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schedules, "CHUNK", chunk)
        book = run(rows).book
        np.testing.assert_allclose(by_day(book.payments, book), looped(rows, repricing=False), atol=1e-6)
        np.testing.assert_allclose(by_day(book.repricing, book), looped(rows, repricing=True), atol=1e-6)
    for flows in (book.payments, book.repricing):
        np.testing.assert_allclose(flows.by_class().principal, book.classes["amount"], atol=1e-6)


def test_the_calendar_agrees_with_numpy_on_every_day_from_year_1_to_9999():
    days = np.arange(np.datetime64("0001-01-01"), np.datetime64("9999-12-31"))
    month, day_of_month = dates.split(days.astype(np.int64))
    assert np.array_equal(month, days.astype("datetime64[M]").astype(np.int64))
    assert np.array_equal(dates.join(month, day_of_month), days.astype(np.int64))
