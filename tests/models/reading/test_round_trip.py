"""A random book, written in any of the forms that people use, reads back as the same book."""

import csv
import io
from datetime import date

import pandas as pd
import pytest
import writing_tables as write
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_inputs import PRODUCTS, SERIES

from almlab.models.core.data import Dataset


def _grouped(grouper, mark):
    return lambda amount: f"{amount:,.2f}".translate({ord(","): grouper, ord("."): mark})


NUMBERS = {
    "plain": repr,
    "1,234.5": _grouped(",", "."),
    "1.234,5": _grouped(".", ","),
    "1 234,5": _grouped(" ", ","),
    "no-break space": _grouped("\u00a0", ","),
    "1'234.5": _grouped("'", "."),
    "(500)": lambda amount: f"({-amount:,.2f})" if amount < 0 else f"{amount:,.2f} ",
    "500-": lambda amount: f"{abs(amount):.2f}{'-' * (amount < 0)}",
    "−5": lambda amount: f"{amount:.2f}".replace("-", "−"),
    "$1,200": lambda amount: f"{'-' * (amount < 0)}${abs(amount):,.2f}",
    "1.200 €": lambda amount: _grouped(".", ",")(amount) + " €",
    "1.2E+06": lambda amount: f"{amount:.12E}",
}
RATES = {
    "0.045": lambda points: f"{points / 10_000}",
    "0,045": lambda points: f"{points / 10_000}".replace(".", ","),
    "4.5%": lambda points: f"{points / 100}%",
    "4,5 %": lambda points: f"{points / 100} %".replace(".", ","),
    "4.5": lambda points: f"{points / 100}",
}
PATTERNS = "%Y-%m-%d|%Y-%m-%d %H:%M:%S|%Y-%m-%dT%H:%M:%SZ|%d.%m.%Y|%d/%m/%Y|%m/%d/%y|%d-%b-%y|%b %d, %Y|%Y%m%d|%y%m%d"
DATES = {pattern: lambda day, pattern=pattern: day.strftime(pattern) for pattern in PATTERNS.split("|")}
DATES["serial"] = lambda day: str((day - date(1899, 12, 30)).days)
HEADERS = [
    ["product", "amount", "name", "rate", "maturity", "non_performing"],
    ["TYPE", "Balance", "NAME", "Coupon", "Maturity Date", "Non-Performing"],
    [" Product ", "outstanding", "Name", "interest_rate", "MATURITY_DATE", "non performing"],
]
NAMES = {
    "utf-8": "Müller 株式",
    "utf-8-sig": "Łódź",
    "utf-16": "Ω Bank",
    "utf-16-le": "Ω Bank",
    "cp1252": "Société Générale",
    "cp1251": "Иванов и сын",
}
CONTRACTS = st.lists(
    st.tuples(
        st.sampled_from(list(PRODUCTS)),
        st.integers(-(10**11), 10**11).map(lambda cents: cents / 100),
        st.sampled_from([None, "A; B", 'the "best", | ever', "two\nlines", "<b>x</b>", "007", "Total SA"]),
        st.none() | st.integers(25, 2000),
        st.none() | st.dates(date(1985, 1, 1), date(2065, 1, 1)),
        st.none() | st.booleans(),
    ),
    max_size=8,
)
FORMS = st.fixed_dictionaries(
    {
        "number": st.sampled_from(list(NUMBERS)),
        "rate": st.sampled_from(list(RATES)),
        "date": st.sampled_from(list(DATES)),
        "header": st.sampled_from(HEADERS),
        "missing": st.sampled_from(["", "NA", "n/a", "ND", ".", "-", "#N/A"]),
        "order": st.permutations(range(6)),
        "extras": st.sets(st.sampled_from(["title", "group", "units", "gaps", "margin", "total", "note", "unused"])),
    }
)


def _book(contracts, name="Bank"):
    """Its first row settles the order of day and month, and that 4.5 is in percent."""
    return [("loan", 1234.56, name, 450, date(2031, 12, 30), False), *contracts]


def _rows(book, form, typed=False):
    number = float if typed else NUMBERS[form["number"]]
    writers = [
        lambda product: product if form["header"] is HEADERS[0] else product.replace("_", " ").title(),
        number,
        str,
        (lambda points: write.Percent(points / 10_000)) if typed else RATES[form["rate"]],
        (lambda day: day) if typed else DATES[form["date"]],
        bool if typed else {True: "Y", False: "no"}.get,
    ]
    body = [[form["missing"] if v is None else each(v) for each, v in zip(writers, row, strict=True)] for row in book]
    extras = form["extras"]
    rows = [
        *[["Contract", "", "", "Terms", "", ""]] * ("group" in extras),
        form["header"],
        *[["", "EUR", "", "p.a.", "", ""]] * ("units" in extras),
        body[0],
        *[[""] * 6] * ("gaps" in extras),
        *body[1:],
        *[["Total", number(round(sum(row[1] for row in book), 2)), "", "", "", ""]] * ("total" in extras),
    ]
    rows = [[row[index] for index in form["order"]] for row in rows]
    if "unused" in extras:
        rows = [[*row, "Branch" if index == ("group" in extras) else ""] for index, row in enumerate(rows)]
    if "margin" in extras:
        rows = [["", *row[:2], "", *row[2:]] for row in rows]
    titles = [["Positions at 31.12.2022"], ["Currency:", "EUR"], []] * ("title" in extras)
    return [*titles, *rows, *[[], ["Source: the ledger, unaudited"]] * ("note" in extras)]


def _assert_same(reading, book):
    products, amounts, names, points, days, flags = zip(*book, strict=True)
    expected = pd.DataFrame(
        {
            "product": pd.Categorical(products, list(PRODUCTS)),
            "amount": amounts,
            "name": pd.array(names, pd.StringDtype("pyarrow", float("nan"))),
            "rate": [float("nan") if each is None else each / 10_000 for each in points],
            "maturity": pd.array(days, "datetime64[s]"),
            "non_performing": pd.array(flags, "boolean"),
        }
    )
    pd.testing.assert_frame_equal(reading.dataset.frame.drop(columns="row"), expected, check_exact=True)
    assert reading.report.totals["amount"] == pytest.approx(sum(amounts), abs=1e-4)
    assert not reading.report.warnings


@settings(max_examples=150)
@given(
    CONTRACTS,
    FORMS,
    st.sampled_from(",;\t|"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(list(NAMES)),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.booleans(),
)
def test_text(read, contracts, form, separator, line_end, encoding, quoting, declared):
    book = _book(contracts, NAMES[encoding])
    quoting = csv.QUOTE_ALL if line_end == "\r" else quoting  # else the writer leaves a cell of two lines bare
    text = f"sep={separator}{line_end}" * declared + write.delimited(_rows(book, form), separator, line_end, quoting)
    text = text.replace("−", "-") if encoding.startswith("cp") else text
    _assert_same(read(text.encode(encoding)), book)


@pytest.mark.parametrize("container", [write.xlsx, write.xls, write.ods])
@settings(max_examples=25)
@given(CONTRACTS, FORMS, st.booleans())
def test_workbooks(read, container, contracts, form, typed):
    book = _book(contracts)
    _assert_same(read(container(Notes=[["Made up"]], Book=_rows(book, form, typed))), book)


@settings(max_examples=20)
@given(CONTRACTS, FORMS)
def test_a_dataset_survives_parquet_and_reads_from_it(read, contracts, form):
    book = _book(contracts)
    frame = read(write.delimited(_rows(book, form))).dataset.frame
    stored = frame.to_parquet()
    pd.testing.assert_frame_equal(Dataset("", pd.read_parquet(io.BytesIO(stored))).frame, frame)
    _assert_same(read(stored), book)


PERIODS = {
    "%b-%y": "ME",
    "%Y-%m": "ME",
    "%Y%m": "ME",
    "%YM%m": "ME",
    "%YQ{}": "QE",
    "Q{} %Y": "QE",
    "%Y": "YE",
    "%d.%m.%Y": "ME",
}


@settings(max_examples=80)
@given(
    st.lists(st.integers(-(10**7), 10**7).map(lambda cents: cents / 100), min_size=3, max_size=12),
    st.sampled_from(list(PERIODS)),
    st.sampled_from([["Date", "Value"], ["when", "DEPOSITS_X1"]]),
    st.booleans(),
    st.booleans(),
)
def test_series(read, values, pattern, header, newest_first, across):
    days = pd.date_range("2017-11-01", periods=len(values), freq=PERIODS[pattern], unit="s")
    rows = [[day.strftime(pattern).format(day.quarter), value] for day, value in zip(days, values, strict=True)]
    rows = [header, *(rows[::-1] if newest_first else rows)]
    frame = read(write.delimited(zip(*rows, strict=True) if across else rows), SERIES).dataset.frame
    assert frame["value"].tolist() == values
    assert frame["date"].tolist() == days.tolist()
