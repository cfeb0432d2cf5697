"""Public files, as their publishers save them, load through the page and match their control totals."""

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("path", "file", "matching", "total"),
    [
        (
            "/book",
            "berka_loan.asc",
            {"columns": {"start": "date", "term_months": "duration"}, "constants": {"product": "loan"}},
            "103,261,740",
        ),
        (
            "/book",
            "fed_soma_holdings_20220216.csv",
            {"columns": {"amount": "Par Value"}, "constants": {"product": "security"}, "skip_bad_rows": True},
            "5,666,306,524,900",
        ),
        ("/deposits", "yuebao_daily.csv", {"columns": {"value": "purchase"}}, "92,591,083,456"),
        ("/deposits", "fred_DPSACBW027SBOG.csv", {}, "11,722,023.8753"),
        ("/losses", "fred_banking_Monthly.txt", {"columns": {"reserve": "ALLACBM027NBOG"}}, "24,619.9215"),
        ("/rating", "us_banks_2022.csv", {}, "2,214,785,670"),
    ],
    ids=lambda value: value if str(value).endswith(("csv", "asc", "txt")) else "",
)
def test_a_real_file_loads_through_its_page(real_files, visitor, path, file, matching, total):
    example = visitor.open(path).headline
    assert total in visitor.load_file(real_files / file, **matching).split()
    assert visitor.headline != example
    expect(visitor.page.locator(".problems")).to_be_empty()
