"""Kinds of file for testing the reader, apart from any model."""

import pandas as pd

from almlab.models.core.data import Field, Input, RowFault

PRODUCTS = {"cash": (), "security": ("bond",), "loan": (), "term_deposit": ("time deposit",), "equity": ()}


def _book_template():
    return pd.DataFrame(
        {
            "product": ["loan", "term_deposit"],
            "amount": [1200.0, 800.125],
            "rate": [0.06, 0.025],
            "maturity": pd.to_datetime(["2030-01-02", None]),
            "non_performing": [True, False],
        }
    )


def _book_check(frame):
    if not {"start", "maturity"} <= set(frame):
        return []
    return [RowFault(frame["start"] > frame["maturity"], "maturity", "it comes before the start")]


BOOK = Input(
    "book",
    "Book",
    [
        Field("product", "Product", "code", required=True, synonyms=("type",), codes=PRODUCTS),
        Field("amount", "Amount", "number", required=True, synonyms=("balance", "outstanding")),
        Field("name", "Name", "text"),
        Field("rate", "Interest rate", "rate", synonyms=("coupon",), low=-0.5, high=5),
        Field("maturity", "Maturity", "date", synonyms=("maturity date",)),
        Field("start", "Start", "date"),
        Field("risk_weight", "Risk weight", "rate", low=0, high=12.5),
        Field("non_performing", "Non-performing", "flag"),
    ],
    _book_template,
    several=True,
    check=_book_check,
)
SERIES = Input(
    "series",
    "Series",
    [Field("date", "Date", "date", synonyms=("period",)), Field("value", "Value", "number", required=True)],
    pd.DataFrame,
    series=True,
)
BANKS = Input(
    "banks",
    "Banks",
    [Field("name", "Name", "text"), *(Field(name, name, "number") for name in ("k1", "k2", "equity"))],
    pd.DataFrame,
    one_of=[("k1", "k2"), ("equity",)],
)
CURVE = Input(
    "curve",
    "Curve",
    [Field("date", "Date", "date"), *(Field(name, name, "rate") for name in ("1 Mo", "4 Mo", "10 Yr"))],
    pd.DataFrame,
    series=True,
)
