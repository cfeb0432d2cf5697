"""Numbers, rates, dates and codes: what is read, what is asked, and what is refused."""

import math

import pandas as pd
import pytest
import writing_tables as write
from reading_inputs import BOOK, CURVE, SERIES

from almlab.models.core.data import Field, Input


def book(column, *values):
    """Loans with these values in one column."""
    others = {"product": "loan", "amount": 1} if column != "amount" else {"product": "loan"}
    return write.delimited([[*others, column], *([*others.values(), value] for value in values)], ";")


def days(column):
    return [None if pd.isna(day) else str(day.date()) for day in column]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "5.5"], [1234, 5.5]),
        (["1,234", "5,5"], [1.234, 5.5]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["0,123", "1234,567"], [0.123, 1234.567]),
        (["12,34,567.5", "+3", ".5"], [1234567.5, 3, 0.5]),
        (["($1,200.50)", "$ (3)", "$-4", "$.5"], [-1200.5, -3, -4, 0.5]),
        (["1 200,5 руб.", "4.5%".replace(".", ",")], [1200.5, 0.045]),
        (["EUR 5", "1,2E+06"], [5, 1.2e6]),
    ],
)
def test_numbers(read, cells, values):
    assert read(book("amount", *cells)).dataset.frame["amount"].tolist() == values


@pytest.mark.parametrize("cell", ["1,23,4", "12 34", "--5", "(5", "-(5)", "5k", "1e999", "inf", "0x10", "=1+1", "1-2"])
def test_what_is_not_a_number_is_named_with_its_place(refusal, cell):
    assert f"file.csv, row 3, column 'amount': '{cell}' is " in refusal(book("amount", 2.5, cell, 1))


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_before_three_digits_is_asked_about(read, refusal, cell):
    assert cell in refusal(book("amount", cell, 7), asks="decimal")
    assert read(book("amount", cell), decimal=cell[1]).report.totals == {"amount": 1.234}
    assert read(book("amount", cell), decimal=".,".replace(cell[1], "")).report.totals == {"amount": 1234}


def test_another_column_can_settle_the_mark(read):
    report = read("product;amount;rate\nloan;1.234;4,5\n").report
    assert report.totals == {"amount": 1234}
    assert "In 'amount' the '.' of 1.234 is taken to mark thousands." in report.assumptions


def test_the_last_row_of_a_long_column_counts(read, refusal):
    cells = [f"{1 + index // 1000}.{index % 1000:03}" for index in range(6000)]
    assert read(book("amount", *cells, "0,5")).report.totals["amount"] == sum(range(1000, 7000)) + 0.5
    assert "row 6003" in refusal(book("amount", 0.25, *cells, "0,5"))


def test_a_spreadsheets_numbers_need_no_guess(read):
    rows = [["product", "amount"], ["loan", 1.234], ["loan", "1.234,5"]]
    assert read(write.xlsx(Book=rows)).dataset.frame["amount"].tolist() == [1.234, 1234.5]


def test_currencies_are_not_added_up(refusal):
    assert "mixes currencies ($ and €)" in refusal(book("amount", "$5", "€5"))


@pytest.mark.parametrize(
    ("header", "cells", "options", "values", "said"),
    [
        ("rate", [0.045, 0.1], {}, [0.045, 0.1], "fractions"),
        ("rate", [4.1, 0.1], {}, [0.041, 0.001], "percent"),
        ("rate", ["4,125"], {}, [0.04125], "percent"),
        ("rate", ["4.5%", 0.03], {}, [0.045, 0.03], "fractions"),
        ("Rate, % p.a.", [0.1], {}, [0.001], "percent"),
        ("rate_bps", [450], {}, [0.045], "basis points"),
        ("rate", [0.1], {"percent": True}, [0.001], "percent"),
        ("rate", [1.5], {"percent": False}, [1.5], "fractions"),
        ("risk_weight", [0.35, 1.5], {"percent": True}, [0.35, 1.5], "fractions"),
        ("risk_weight", [35, 150], {}, [0.35, 1.5], "percent"),
    ],
)
def test_rates(read, header, cells, options, values, said):
    reading = read(book(header, *cells), **options)
    assert reading.dataset.frame.iloc[:, 2].tolist() == values
    assert any(f"read as {said}" in note for note in reading.report.assumptions)


def test_doubtful_rates(read, refusal):
    assert "from 0.045 to 4.5" in refusal(book("rate", 0.045, 0.05, 4.5), asks="percent")
    assert "0.5 is 50%" in read(book("rate", 0.5)).dataset.warnings[0]
    assert "must be at most 500%" in refusal(book("rate", 4, 900))


def test_the_columns_of_a_curve_share_their_unit(read):
    frame = read("Date,1 Mo,4 Mo,10 Yr\n2021-12-31,0.06,0.25,1.52\n", CURVE).dataset.frame
    assert frame.iloc[0, 1:4].tolist() == [0.0006, 0.0025, 0.0152]


@pytest.mark.parametrize("container", [write.xlsx, write.xls, write.ods])
@pytest.mark.parametrize(("cell", "rate"), [(write.Percent(0.045), 0.045), (0.045, 0.00045), (write.Percent(1.5), 1.5)])
def test_a_cell_shown_as_a_percentage_holds_a_fraction(read, container, cell, rate):
    content = container(Book=[["product", "amount", "Rate (%)"], ["loan", 1, cell]])
    assert read(content).dataset.frame["rate"].tolist() == [rate]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["01/02/2023", "13/02/2023"], ["2023-02-01", "2023-02-13"]),
        (["1/2/23", "2/13/55 5:00 PM"], ["2023-01-02", "2055-02-13"]),
        (["05/05/2023", "n/a"], ["2023-05-05", None]),
        (["930705", "50705"], ["1993-07-05", "2005-07-05"]),
        (["31122022", "1022023"], ["2022-12-31", "2023-02-01"]),
        (["44926", "44926.75", "2024-02-29"], ["2022-12-31", "2022-12-31", "2024-02-29"]),
        (["Feb-24", "2022Q4", "2030", "31DEC2022"], ["2024-02-29", "2022-12-31", "2030-12-31", "2022-12-31"]),
        (["3. März 2023", "1 мая 2023", "March 1st, 2023"], ["2023-03-03", "2023-05-01", "2023-03-01"]),
    ],
)
def test_dates(read, cells, expected):
    assert days(read(book("maturity", *cells)).dataset.frame["maturity"]) == expected


@pytest.mark.parametrize("cell", ["2023-02-29", "31/04/2023", "2023-13-01", "0", "soon", "13/13/2023", "1/2/023"])
def test_what_is_not_a_date(refusal, cell):
    assert f"row 3, column 'maturity': '{cell}' is not a date" in refusal(book("maturity", "2030-01-01", cell))


def test_day_and_month_are_asked_about(read, refusal):
    content = book("maturity", "01/02/2023")
    assert "01/02/2023" in refusal(content, asks="date_order")
    assert days(read(content, date_order="dmy").dataset.frame["maturity"]) == ["2023-02-01"]
    assert days(read(content, date_order="mdy").dataset.frame["maturity"]) == ["2023-01-02"]
    assert "with the day first" in refusal(book("maturity", "13/01/2023", "14/01/2023", "01/15/2023"))


def test_a_short_year_in_a_series_lies_in_the_past(read):
    assert days(read("date,value\nJan-47,1\nJan-18,2\n", SERIES).dataset.frame["date"]) == ["1947-01-31", "2018-01-31"]


def test_codes(read, refusal):
    content = "product,amount\nTD,1\nTime Deposits,2\nSECURITIES,3\n"
    assert "row 2, column 'product': 'TD' is not a known product" in refusal(content, asks="codes")
    frame = read(content, codes={"product": {"td": "term deposit"}}).dataset.frame
    assert frame["product"].tolist() == ["term_deposit", "term_deposit", "security"]
    assert "Did you mean 'term_deposit'?" in refusal(content, codes={"product": {"TD": "term_depost"}})
    assert "'-1' is not yes or no" in refusal(book("non_performing", "1.0", "-1"))


def test_words_for_numbers_and_dates(read):
    fields = [Field("term_months", "Term", "number", codes={"3": ("quarterly",)}), Field("end", "End", "date")]
    content = "term,end\n 36 months,Perpetual\nQuarterly,2030-01-01\nY,\n"
    codes = {"term_months": {"Y": "12"}, "end": {"perpetual": ""}}
    frame = read(content, Input("terms", "Terms", fields, pd.DataFrame), codes=codes).dataset.frame
    assert frame["term_months"].tolist() == [36, 3, 12]
    assert days(frame["end"]) == [None, "2030-01-01", None]


def test_constants(read, refusal):
    fill = {"product": "Loan", "rate": "4.5%", "maturity": "31.12.2030", "non_performing": False, "name": 7}
    reading = read("type,amount,rate\nBill,1,0.03\nNote,2,\n", fill=fill)
    frame = reading.dataset.frame
    assert frame.iloc[1].tolist() == ["loan", 2, "7", 0.045, pd.Timestamp("2030-12-31"), False, 3]
    assert frame["rate"][0] == 0.03
    assert reading.report.unused_columns == ["type"]
    assert "Cannot fill product with 'x'" in refusal("amount\n1\n", fill={"product": "x"}, asks="fill")
    refusal("amount\n1\n", fill={"product": "loan", "maturity": "1/2/2030"}, asks="date_order")


@pytest.mark.parametrize("container", [write.xlsx, write.xls])
def test_an_error_in_a_cell_is_not_an_empty_cell(refusal, container):
    content = container(Book=[["product", "amount", "rate"], ["loan", 1, "#DIV/0!"]])
    assert "row 2, column 'rate': '#DIV/0!' is not a number" in refusal(content)


def test_a_formula_stays_text(read):
    frame = read(
        write.xlsx(Book=[["product", "amount", "name", "rate"], ["loan", 1, "=1+1", "#N/A"]]), BOOK
    ).dataset.frame
    assert frame["name"][0] == "=1+1"
    assert math.isnan(frame["rate"][0])


def test_names_that_look_the_same_are_the_same(read):
    content = book("name", "Société A", "Socie\u0301te\u0301\u00a0A", " Société A\0").encode()
    frame = read(content + "loan;1;Société A\n".encode("cp1252")).dataset.frame
    assert frame["name"].tolist() == ["Société A"] * 4


def test_a_return_above_one_is_not_plainly_in_percent(read, refusal):
    returns = Input("returns", "Returns", [Field("return", "Return", "rate", low=-1, high=10)], pd.DataFrame)
    refusal("return\n0.4\n0.7\n1.2\n", returns, asks="percent")
    assert not read("return\n0.4\n0.7\n", returns).dataset.warnings
    assert read("return\n4.5\n7\n", returns).dataset.frame["return"].tolist() == [0.045, 0.07]


@pytest.mark.parametrize("header", ["Percent Outstanding", "Balance %", "Amount (%)"])
def test_a_share_is_not_taken_for_an_amount(refusal, header):
    assert "no column for amount" in refusal(f"product,{header}\nloan,12\n")
