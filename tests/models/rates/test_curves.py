"""Curve files, and the bootstrap."""

import math
from datetime import date

import books
import pandas as pd
import pytest

from almlab import models
from almlab.models import InputError
from almlab.models.rates import CURVE, MODEL
from almlab.models.reading import read_table, template_csv

TREASURY = {
    1: 4.12,
    3: 4.42,
    6: 4.76,
    12: 4.73,
    24: 4.41,
    36: 4.22,
    60: 3.99,
    84: 3.96,
    120: 3.88,
    240: 4.14,
    360: 3.97,
}


def par_bond(months, percent, as_of=books.AS_OF, step=6):
    maturity = pd.Timestamp(as_of) + pd.DateOffset(months=months)
    frequency = step * (months >= step)
    return [{"product": "security", "amount": 100, "rate": percent / 100, "maturity": maturity, "frequency": frequency}]


@pytest.fixture
def with_curve(tmp_path):
    def run(text, **values):
        (path := tmp_path / "curve.csv").write_text(text)
        return models.run("rates", curve=path, **{"preset": "svb", **values})

    return run


@pytest.mark.parametrize(("coupons", "step"), [("half_yearly", 6), ("yearly", 12)])
def test_the_bootstrapped_treasury_curve_reprices_its_par_bonds(coupons, step):
    curve = {name: MODEL.presets["svb"].values[name] for name in ("curve_kind", "curve_points")}
    for months, percent in TREASURY.items():
        result = books.run(par_bond(months, percent, step=step), MODEL, par_coupons=coupons, **curve)
        assert result.eve == pytest.approx(100, abs=1e-9)


def test_the_treasurys_own_file(real_files):
    path = real_files / "us_treasury_par_yield_2022.csv"
    reading = read_table(path, CURVE)
    assert reading.report.totals["10_yr"] == pytest.approx(734.69)
    assert (reading.report.unused_columns, reading.report.warnings) == ([], [])
    june = pd.read_csv(path, index_col="Date").loc["06/17/2022"].dropna()
    for term, percent in june.items():
        count, unit = term.split()
        data = books.dataset(par_bond(int(count) * (12 if unit == "Yr" else 1), percent, date(2022, 6, 19)))
        result = MODEL.run(MODEL.resolve(None, {"as_of": "2022-06-19"}, data=data), data=data, curve=reading.dataset)
        assert result.eve == pytest.approx(100, abs=1e-9)
    assert len(june) == 12
    assert models.run("rates", preset="svb", curve=path).eve == pytest.approx(
        models.run("rates", preset="svb").eve, rel=1e-3
    )


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Date,1 Mo,1.5 Month,4 Mo,1 Yr,30 Yr\n12/30/2022,0.57,0.5,,0.31,0.99\n01/13/2023,4,4,4,4,4\n", 0.0057),
        ("Date,1 Mo,6 Mo,1 Yr\n2022-12-30,0.05,0.06,0.07\n", 0.0005),
        ("Date,1 Mo,6 Mo,10 Yr\n2022-12-30,4.12%,4.76%,3.88%\n", 0.0412),
        ("1M,6M,10Y\n0.04,0.04,0.04\n", 0.04),
        ("Tenor,Par yield\n10 Yr,3.88\n1M,4.12\n", 0.0412),
        ("Tenor (in days),Par yield\n31,0.02\n90,0.03\n", 0.02),
        ("Term (months),Par yield (%)\n1,0.1\n120,0.9\n", 0.001),
    ],
)
def test_par_yields_are_read_in_their_own_unit(with_curve, text, first):
    curve = with_curve(text).zero_curve
    assert curve["discount_factor"][0] == pytest.approx(1 / (1 + first * 31 / 365), abs=1e-13)
    assert ("1.5 Month" in text) == (46 in (curve["years"] * 365).round().tolist())


def test_zero_rates_by_currency_and_what_takes_precedence(with_curve):
    text = "term,zero_rate,currency\n0.5,0.02,usd\n2Y,0.03,USD\nON,0.09,EUR\n"
    assert with_curve(text).zero_curve.iloc[-1].tolist() == ["USD", 2, 0.03, pytest.approx(math.exp(-0.06))]
    flat = with_curve(text, zero_rate=0.01)
    assert flat.eve == models.run("rates", preset="svb", zero_rate=0.01).eve
    assert any("curve.csv is not used" in warning for warning in flat.warnings)
    assert "has no curve for USD" in with_curve(template_csv(CURVE)).warnings[0]
    assert "30 days older" in with_curve("date,term,zero_rate\n2022-12-01,1,0.03\n").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,1 Yr\n2023-01-03,4.7\n", "starts on 2023-01-03"),
        ("Date,1 Yr\n2022-12-30,4.7\n2022-12-30,4.8\n", "date or a currency of its own"),
        ("term,zero_rate\nsoon,0.03\n", "number of years"),
        ("term,zero_rate\n12M,0.03\n1Y,0.04\n", "earlier row"),
        ("term,zero_rate,par_yield\n1,0.03,\n2,,0.04\n", "mixes"),
        ("term,par_yield\n20,1%\n30,90%\n", "no zero rate prices the bond of 30 years"),
        ("colour,size\nred,1\n", "no column"),
    ],
)
def test_a_bad_curve_is_refused(with_curve, text, message):
    with pytest.raises(InputError, match=message):
        with_curve(text).summary  # noqa: B018


def test_a_term_with_a_decimal_point_is_not_taken_for_another(with_curve):
    result = with_curve("Date,1.5 Mo,15 Mo,1.5 Yr,10 Yr\n2022-12-30,4,4,4,4\n")
    assert result.zero_curve["years"].min() == pytest.approx(46 / 365)
    assert result.zero_curve["years"].max() == pytest.approx(10, abs=0.01)
    assert any("'15 Mo' and '1.5 Yr'" in warning for warning in result.warnings)
