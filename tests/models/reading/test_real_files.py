"""The control totals of public files, each as its publisher saved it."""

import pytest
from reading_inputs import BANKS, BOOK, CURVE, SERIES

from almlab.models.reading import ReadOptions, read_table

SOMA = {"map": {"amount": "Par Value"}, "fill": {"product": "security"}, "skip_bad_rows": True}
BERKA = {"map": {"start": "date"}, "fill": {"product": "loan"}}


@pytest.mark.parametrize(
    ("file", "wanted", "options", "field", "rows", "total"),
    [
        ("berka_loan.asc", BOOK, BERKA, "amount", 682, 103_261_740),
        ("fed_soma_holdings_20220216.csv", BOOK, SOMA, "amount", 1076 - 652, 5_666_306_524_900),
        ("yuebao_daily.csv", SERIES, {"map": {"value": "purchase"}}, "value", 427, 92_591_083_456),
        ("fred_DPSACBW027SBOG.csv", SERIES, {}, "value", 984, 11_722_023.8753),
        ("fred_banking_Monthly.txt", SERIES, {"map": {"value": "ALLACBM027NBOG"}}, "value", 166, 24_619.9215),
        ("us_banks_2022.csv", BANKS, {}, "equity", 4756, 2_214_785_670),
        ("us_treasury_par_yield_2022.csv", CURVE, {}, "10 Yr", 249, 7.3469),
    ],
)
def test_control_total(real_files, file, wanted, options, field, rows, total):
    frame = read_table(real_files / file, wanted, ReadOptions(**options)).dataset.frame
    assert len(frame) == rows
    assert frame[field].sum() == pytest.approx(total, rel=1e-13)
    if wanted.series:
        assert frame["date"].is_monotonic_increasing


def test_dates_and_rates(real_files):
    loans = read_table(real_files / "berka_loan.asc", BOOK, ReadOptions(**BERKA)).dataset.frame
    assert (str(loans["start"].min().date()), str(loans["start"].max().date())) == ("1993-07-05", "1998-12-08")
    soma = read_table(real_files / "fed_soma_holdings_20220216.csv", BOOK, ReadOptions(**SOMA))
    assert soma.dataset.frame["rate"].min() == 0.00125
    assert soma.report.skipped_rows == 652
