"""The FFIEC's file as a book: on made-up banks in its layout, and on the real files where they are present."""

import zipfile

import numpy as np
import pytest
from made_up_call_reports import write_quarter

from almlab.models import InputError, run
from almlab.models.book import POSITIONS
from almlab.models.book.call_reports.bank_book import bank_book
from almlab.models.reading import read_table

ON_THE_BOOK = ("book", "liquidity", "rates", "income", "overview", "stress", "terms")


@pytest.fixture
def december(tmp_path):
    return write_quarter(tmp_path, "12312022")


def rates_of(result):
    return result.book.contracts.groupby("line", observed=True)["rate"].first().to_dict()


def test_a_bank_adds_up_to_its_totals_and_every_model_runs_on_it(december):
    results = {model: run(model, data=december, bank=11) for model in ON_THE_BOOK}
    book = results["book"].book
    assert (book.assets, book.liabilities, book.equity) == pytest.approx((1000, 900, 100))
    assert book.total(product=("demand_deposit", "term_deposit")) == pytest.approx(800)  # foreign offices too
    assert book.total(product="security", hqla="1") == pytest.approx(150)
    assert results["rates"].summary["unrealised_loss"] == pytest.approx(20)
    assert results["rates"].tier1 == 90
    unpaid = results["income"].lines.set_index("line")["shocked_year_1"][["Cash", "Non-interest deposits"]]
    assert unpaid.tolist() == pytest.approx([0, 0])
    assert results["overview"].summary["worst_loss_share"] == pytest.approx(results["rates"].worst_loss_share)
    for result in results.values():
        assert result.scale == 1000
        assert any("estimates on our assumptions" in warning for warning in result.warnings)


def test_rates_are_the_last_quarters_if_the_one_before_is_there(december, tmp_path):
    september = write_quarter(tmp_path, "09302022", RIAD4010=21)
    alone, both = (run("book", data=files, bank=11) for files in (december, [december, september]))
    assert (rates_of(alone)["Home loans"], rates_of(both)["Home loans"]) == pytest.approx((30 / 590, 36 / 590))
    assert rates_of(alone)["Interest-bearing deposits"] == pytest.approx(5 / 500)
    assert ["year to date" in " ".join(own.warnings) for own in (alone, both)] == [True, False]
    earlier = run("book", data=[december, september], bank=11, as_of="2022-09-30")
    assert rates_of(earlier)["Home loans"] == pytest.approx(28 / 590)


def test_a_bank_is_found_by_name_and_one_that_fits_several_lists_them(december, tmp_path):
    with zipfile.ZipFile(december) as archive:
        archive.extractall(tmp_path / "unpacked")
    assert run("book", data=tmp_path / "unpacked", bank="made-up bank, westville").book.name.endswith("12)")
    assert "No bank is chosen" in " ".join(run("book", data=december).warnings)
    for bank, words in (("Made-up Bank", "fits 2 banks.*Eastville.*Westville"), ("99", "No bank filed as '99'")):
        with pytest.raises(InputError, match=words):
            _ = run("book", data=december, bank=bank).summary


def test_what_is_withheld_or_missing_never_becomes_zero(tmp_path):
    for changes, words in (({"RCFDA571": "CONF"}, "withholds A571"), ({"without": "(2 of 2)"}, "schedule RCB")):
        with pytest.raises(InputError, match=words):
            _ = run("book", data=write_quarter(tmp_path, "12312022", **changes), bank=11).summary
    result = run("rates", data=write_quarter(tmp_path, "12312022", RCFA8274="CONF"), bank=11)
    assert result.tier1 == pytest.approx(100)
    assert {"Tier 1 capital, so", "undrawn lines are left out"} == {
        words for words in ("Tier 1 capital, so", "undrawn lines are left out") if words in " ".join(result.warnings)
    }


def test_a_file_that_is_damaged_too_large_or_something_else_is_refused(december, tmp_path, monkeypatch):
    cut, other = tmp_path / "cut.zip", tmp_path / "other.zip"
    cut.write_bytes(december.read_bytes()[:900])
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("../notes.txt", "x")
    for path, words in (
        (cut, "damaged or cut off"),
        (other, "no FFIEC call report"),
        (write_quarter(tmp_path, "03312022", RCFD2170="lots"), "schedule RC cannot be read"),
        (write_quarter(tmp_path, "06302022", without="Schedule RI"), "lacks the schedule RI"),
    ):
        with pytest.raises(InputError, match=words):
            read_table(path, POSITIONS)
    monkeypatch.setattr("almlab.models.book.call_reports.reader.MAX_BYTES", 100)
    with pytest.raises(InputError, match="once unzipped"):
        read_table(december, POSITIONS)


def test_the_banks_of_2022(real_files):
    path = real_files / "call_reports" / "FFIEC CDR Call Bulk All Schedules 12312022.zip"
    reports = read_table(path, POSITIONS).dataset
    assert (len(reports.frame), round(reports.frame["2170"].sum() / 1e6, 1)) == (4756, 23_613.4)
    svb = run("rates", data=path, bank="Silicon Valley Bank")
    assert (svb.book.assets, svb.tier1, svb.unrealised_loss) == pytest.approx((209_026_000, 16_995_000, 15_159_000))
    for _, row in reports.frame.iloc[np.random.default_rng(0).choice(4756, 40)].iterrows():
        book = bank_book(reports, str(row["rssd"]), svb.book.as_of).frame
        assert book["amount"][book["product"] != "credit_line"].sum() == pytest.approx(2 * row["2170"], abs=2)


def test_a_breach_against_the_reported_tier_1_is_counted(tmp_path):
    result = run("overview", data=write_quarter(tmp_path, "12312022", RCFA8274=5), bank=11)
    assert result.summary["worst_loss_share"] > 0.15
    assert "ΔEVE" in result.headline
    assert "Made-Up Bank (Eastville, OH; 11)" in result.headline


def test_a_report_names_the_bank_and_not_only_its_file(almlab, december, tmp_path):
    almlab("report", "book", "--data", december, "--set", "bank=12", "--output", tmp_path / "a.html")
    assert "Made-Up Bank (Westville, OR; 12); The bank" in (tmp_path / "a.html").read_text(encoding="utf-8")
