"""The two examples, measured by short independent versions of the Basel rules."""

import numpy as np
import pytest

from almlab.models import run

RUN_OFF = {"retail_stable": 0.05, "retail": 0.1, "operational": 0.25, "bank": 1, "financial": 1}
HAIRCUT = {"1": 0, "2a": 0.15, "2b_rmbs": 0.25, "2b": 0.5, "none": 1}


def lcr(book):
    month = book.payments.by_class(1, 30)
    levels, outflow, inflow = dict.fromkeys(HAIRCUT, 0) | {"1": book.total(product="cash")}, 0, 0
    for one, principal, interest in zip(book.classes.itertuples(), *month, strict=True):
        financial, haircut = one.counterparty in ("bank", "financial"), HAIRCUT[one.hqla]
        if one.product in ("security", "reverse_repo") and one.pledge == "free":
            levels[one.hqla] += one.market_value * (1 - haircut)
        if one.side == "liability":
            share = haircut if one.product == "repo" else RUN_OFF.get(one.counterparty, 0.4)
            outflow += share * (one.amount if one.product == "demand_deposit" else principal) + interest
        if one.product.endswith("_line"):
            outflow += one.amount * (0.4 if financial else 0.3 if one.product == "liquidity_line" else 0.1)
        if one.product == "loan":
            inflow += (principal + interest) * (1 if financial else 0.5)
    return min(sum(levels.values()), levels["1"] / 0.6) / (outflow - inflow)


def value_and_duration(book, weights, rate):
    flows = book.repricing.by_day(weights, 12_000).total - book.floating_legs.by_day(weights, 12_000).total
    years = np.arange(len(flows)) / 365
    present = flows * np.exp(-rate * years)
    return present.sum(), present @ years / present.sum()


def test_silicon_valley_bank_has_its_reported_balance_sheet():
    result = run("book", preset="svb")
    book, sheet = result.book, result.balance_sheet.set_index("product")["amount"]
    reported = {"cash": 12_511, "reverse_repo": 707, "security": 25_976 + 91_321, "loan": 73_613, "other_asset": 4_898}
    reported |= {"demand_deposit": 168_685, "term_deposit": 6_693, "borrowing": 15_040, "repo": 524, "equity": 15_456}
    assert sheet[list(reported)].to_dict() == pytest.approx(reported)
    assert (result.assets, result.imbalance, result.scale) == (pytest.approx(209_026), 0, 1e6)
    assert book.total("market_value", held_to_maturity=True) == pytest.approx(76_168)
    assert book.total("market_value", product="security", hqla="1") == pytest.approx(16_043 + 1_088 + 7_686)
    assert book.payments.by_class(1, 365).principal @ book.where(product="loan") == pytest.approx(42_938)


def test_silicon_valley_bank_has_a_plausible_lcr_and_about_its_reported_durations():
    book = run("book", preset="svb").book
    assert 0.73 < lcr(book) < 0.98
    held = value_and_duration(book, book.where(product="security", held_to_maturity=True), 0.04)
    for_sale = value_and_duration(book, book.where(product="security", held_to_maturity=False), 0.04)
    assert (for_sale[1], held[1]) == pytest.approx((3.6, 6.2), abs=0.1)
    assert held[0] == pytest.approx(76_168, rel=0.05)


def test_the_retail_bank_is_healthy():
    result = run("book")
    book = result.book
    assert (result.assets, result.imbalance, result.warnings) == (pytest.approx(2e9), 0, [])
    assert lcr(book) > 1.4
    level, up = (value_and_duration(book, book.columns["sign"], rate)[0] for rate in (0.03, 0.0525))
    assert 0.03 < (level - up) / book.equity < 0.13  # even with no deposit counted as core


def test_the_retail_bank_is_the_same_bank_on_another_date():
    usual, later = run("book").book, run("book", as_of="2031-07-19").book
    assert later.classes.equals(usual.classes)
    assert later.contracts["due_day"].equals(usual.contracts["due_day"])
