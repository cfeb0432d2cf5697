from datetime import date

import pandas as pd
import pytest

from almlab.models import InputError
from almlab.models.book.deals import DealParameters, OnDealtBook
from almlab.models.core.data import Dataset

ROWS = [
    {"product": "cash", "amount": 10},
    {"product": "security", "name": "Gilt 2030", "amount": 100, "market_value": 80, "encumbered": 50, "hqla": "1"},
    {"product": "security", "name": "Bund", "amount": 40, "market_value": 44, "hqla": "1"},
    {"product": "demand_deposit", "amount": 130},
]


def after(rows=ROWS, **deals):
    frame = pd.DataFrame(rows).assign(maturity=pd.Timestamp("2030-01-01"))
    return OnDealtBook(DealParameters(as_of=date(2022, 12, 31), **deals), Dataset("made up", frame))


def test_issuing_debt_brings_cash_and_a_schedule():
    result = after(deals=[{"product": "borrowing", "amount": 500, "months": 24, "rate": 0.05}])
    book = result.book
    assert (book.total(product="cash"), book.liabilities, book.equity) == (510, 630, 20)
    paid = book.payments.by_day(book.where(product="borrowing")).total
    assert {day: paid[day] for day in paid.nonzero()[0]} == {365: 25, 731: 525}
    assert result.before_deals.book.liabilities == 130


@pytest.mark.parametrize("equity_row", [[], [{"product": "equity", "amount": 20}]])
def test_a_sale_realises_its_loss_and_takes_out_the_flows(equity_row):
    result = after(ROWS + equity_row, sales=[{"amount": 25, "name": "gilt", "hqla": 1}])
    book = result.book
    assert (book.total(product="cash"), book.equity, book.imbalance) == (30, 15, 0)
    assert book.total("market_value", product="security", pledge="free") == 64
    assert book.payments.by_day(book.where(product="security")).principal.sum() == 115


def test_no_security_is_sold_twice_or_while_pledged():
    with pytest.raises(InputError, match=r"row 2: .* from 0 to 25 can be sold"):
        after(sales=[{"amount": 45}, {"amount": 26, "name": "Gilt"}]).book  # noqa: B018


def test_a_purchase_beyond_the_cash_is_pointed_out():
    assert "5 more cash" in after(deals=[{"product": "security", "amount": 15}]).warnings[-1]
