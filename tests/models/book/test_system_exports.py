"""Books in the shapes and words of banks' own systems. Each is made up, and stands for a kind of real file."""

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from almlab import models
from almlab.models import InputError
from almlab.models.book import POSITIONS, synonyms
from almlab.models.book.exports.names import date_named
from almlab.models.book.term_buckets import span_of
from almlab.models.reading import read_table


@pytest.fixture
def load(tmp_path):
    def run(text, model="book", name="file.csv", **values):
        (path := tmp_path / name).write_text(text.replace(" | ", "\n") + "\n", encoding="utf-8")
        return models.run(model, data=path, **{"as_of": "2025-12-31", **values})

    return run


def column(result, name):
    values = result.book.contracts[name]
    return values.dt.strftime("%Y-%m-%d").fillna("").tolist() if values.dtype.kind == "M" else values.tolist()


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize(
    ("phrase", "product"),
    [
        ("floating_corporate_loans", "loan"),
        ("retail_nmd", "demand_deposit"),
        ("HomeEquityLoan", "loan"),
        ("Investment loan", "loan"),
        ("Agency mortgage-backed notes", "security"),
        ("Debt securities in issue", "issued_debt"),
        ("Own covered bonds", "issued_debt"),
        ("Bond issues", "issued_debt"),
        ("Card and overdraft limits", "credit_line"),
        ("Loans from banks", "borrowing"),
        ("Balances with other banks", "nostro"),
        ("Deposits at the central bank", "cash"),
        ("Minimum reserve account", "required_reserves"),
        ("Undrawn loan commitments", "credit_line"),
        ("IRS receive fixed EUR", "swap_receive_fixed"),
        ("Retail fixed rate deposits", "term_deposit"),
        ("Savings bond", None),
        ("Loan loss allowance", None),
        ("Total loans", None),
        ("Cash and due from banks", None),
        ("Cross currency swap", None),
        ("TD", None),
        ("Cash and balances on hand", "cash"),
        ("Excess reserves ECB", "cash"),
        ("Cash advances", None),
        ("Restricted cash", None),
        ("Revaluation reserve", "equity"),
        ("Common equity tier 1 capital", "equity"),
        ("Equity investments", None),
        ("Capital leases", None),
        ("of which mortgages", None),
    ],
)
def test_a_products_words_count_where_they_point_one_way(phrase, product):
    assert synonyms.product_in(phrase) == product


@pytest.mark.parametrize(
    ("read", "phrase", "code"),
    [
        (synonyms.counterparty_in, "Commercial banks", "bank"),
        (synonyms.counterparty_in, "Retail banking", "retail"),
        (synonyms.counterparty_in, "Non-retail", None),
        (synonyms.counterparty_in, "Financial corporates", "financial"),
        (synonyms.counterparty_in, "Non-financial corporates", "corporate"),
        (synonyms.counterparty_in, "Deposits of non-bank financial institutions", "financial"),
        (synonyms.counterparty_in, "Non-operational, financial institutions", "financial"),
        (synonyms.counterparty_in, "Operational, financial institutions", "operational"),
        (synonyms.counterparty_in, "Excess operational deposits", "corporate"),
        (synonyms.level_in, "Non-level 1", "none"),
        (synonyms.level_in, "Level 1 excluding covered bonds", "1"),
        (synonyms.level_in, "Level 2B non-RMBS", "2b"),
        (synonyms.pledged_in, "Non-encumbered bonds", None),
        (synonyms.non_performing_in, "Loans excl. NPLs", None),
    ],
)
def test_a_word_that_qualifies_another_is_heeded(read, phrase, code):
    assert read(phrase) == code


@pytest.mark.parametrize("phrase", ["Lease liabilities", "Placements from banks", "Term deposits placed"])
def test_words_of_owing_or_owning_that_contradict_the_product_need_a_side(load, phrase):
    with pytest.raises(InputError, match="could be an asset or a liability"):
        load(f"product,amount | {phrase},5")
    assert load(f"product,amount,side | {phrase},5,liability").liabilities == 5


def test_a_products_words_say_that_it_is_pledged_held_or_non_performing(load):
    result = load("product,amount,pledged | Pledged bonds,9, | Pledged bonds,9,4 | HTM bonds,5, | NPL loans,3,")
    assert column(result, "encumbered") == [9, 4, 0, 0]
    assert (result.book.total(held_to_maturity=True), result.overdue) == (5, 3)


def test_the_fair_value_hierarchy_is_no_hqla_level(load):
    assert column(load("product,amount,Fair value hierarchy | bond,9,Level 1"), "hqla") == ["none"]


def test_a_repo_with_a_market_value_of_0_still_uses_collateral(load):
    assert column(load("product,amount,market value | repo,9,0"), "market_value") == [9]


def test_a_fault_in_the_product_that_a_files_name_gives_is_a_message(load):
    with pytest.raises(InputError, match="pays or receives"):
        load("amount,maturity | 1,2030-01-01 | 2,2030-01-01", name="swaps.csv")


def test_a_systems_own_headers_and_words(load):
    result = load(
        "position_id,product_type,n_eop_bal,coupon_pct,spread,maturity_years,pay_freq,reset_period,liq_class"
        " | A1,floating_corporate_loans,100,4.5,0.85,5,Q,6M, | A2,sovereign_bonds,50,3,,0.5,A,,level1"
        " | L1,retail_nmd,90,0.2,,0,M,, | L2,interbank_borrowing,20,2,,0.25,at maturity,,"
    )
    assert column(result, "counterparty") == ["corporate", "sovereign", "retail", "bank"]
    assert column(result, "maturity") == ["2030-12-31", "2026-06-30", "", "2026-03-31"]
    assert column(result, "frequency") == [3, 12, 1, 0]
    assert (column(result, "margin")[0], column(result, "reset_months")[0], column(result, "hqla")[1]) == (
        0.0085,
        6,
        "1",
    )
    assert "'retail_nmd' as demand_deposit" in said(result)


@pytest.mark.parametrize(
    "text",
    [
        "product,amount,rate,maturity,rate_type | loan,1000,4%,2035-03-31,floating",
        "product,amount,rate,maturity,Flag 7 | loan,1000,4%,2035-03-31,Variable",
        "product,amount,rate,maturity,x | loan,1000,4%,2035-03-31,V | loan,0,4%,2035-03-31,F",
        "product,amount,rate,maturity,base | loan,1000,4%,2035-03-31,EURIBOR 3M",
        "product,amount,rate,maturity,repricing_freq_months | loan,1000,4%,2035-03-31,3",
        "product,amount,rate,maturity,Next repricing (days) | loan,1000,4%,2035-03-31,45",
        "product,amount,rate,maturity | Variable-rate mortgages,1000,4%,2035-03-31",
    ],
)
def test_floating_loans_are_never_valued_as_fixed(load, text):
    assert 0 < load(text, "rates", zero_rate=0.03).loss_parallel_up < 4


@pytest.mark.parametrize(
    "text",
    [
        "product,side,amount | loan,asset,60 | bond,liability,20 | loan,liability,5 | deposit,asset,7",
        "product,AL,amount | loan,A,60 | bond,L,20 | loan,L,5 | deposit,A,7",
        "Item,Type,amount | Loans,Asset,60 | Covered bonds,Liability,20 | Loans,Liability,5 | Deposits,Asset,7",
        "product,amount | ASSETS, | loan,60 | deposit,7 | LIABILITIES, | bond,20 | loan,5",
        "product,amount | loan,67 | bonds issued,-20 | borrowing,-5 | equity,-42",
        "product,amount | loan,-67 | bonds issued,20 | borrowing,5 | equity,42",
    ],
)
def test_a_banks_own_bonds_are_never_its_assets(load, text):
    result = load(text)
    assert (result.assets, result.liabilities, result.imbalance) == (67, 25, 0)
    assert result.book.total(product="issued_debt") == 20


def test_signs_that_are_no_convention_are_netted_and_equity_can_be_negative(load):
    assert load("product,amount | loan,9 | loan,-1 | savings,7 | savings,-2").liabilities == 5
    insolvent = load("product,amount | loan,9 | savings,-12 | equity,3")
    assert (insolvent.equity, insolvent.imbalance) == (-3, 0)
    with pytest.raises(InputError, match="could be an asset or a liability"):
        load("product,amount | loan,9 | Covered bonds,5")


@pytest.mark.parametrize(
    ("headers", "cells", "values", "maturity"),
    [
        ("Remaining Term (Months)", "14", {}, "2027-02-28"),
        ("Maturity (days)", "10950", {}, "2055-12-24"),
        ("maturity", "18M", {}, "2027-06-30"),
        ("maturity", "2.5", {"term_unit": "years"}, "2028-06-30"),
        ("start,original_term_years", "2024-03-15,3", {}, "2027-03-15"),
        ("start,tenor", "2025-12-01,90D", {}, "2026-03-01"),
        ("tenor_months", "3", {}, "2026-03-31"),
        ("maturity", "22-Oct-71", {}, "2071-10-22"),
        ("maturity", "22-Oct-71", {"as_of": "1985-01-01"}, "1971-10-22"),
        ("maturity", "22-Oct-06", {}, "2006-10-22"),
        ("maturity", "22-Oct-05", {}, "2105-10-22"),
        ("maturity", "2027-04-02T00", {}, "2027-04-02"),
    ],
)
def test_maturities(load, headers, cells, values, maturity):
    assert column(load(f"product,amount,{headers} | bond,1,{cells}", **values), "maturity") == [maturity]


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_day_numbers_follow_the_workbooks_own_date_system(tmp_path, kind):
    path = tmp_path / f"book.{kind}"
    book = xlsxwriter.Workbook(path, {"date_1904": True}) if kind == "xlsx" else xlwt.Workbook()
    sheet = book.add_worksheet() if kind == "xlsx" else book.add_sheet("Sheet")
    for across, cells in enumerate([("product", "bond"), ("amount", 1), ("maturity", 47191)]):
        for down, cell in enumerate(cells):
            sheet.write(down, across, cell)
    book.dates_1904 = True
    book.close() if kind == "xlsx" else book.save(path)
    assert column(models.run("book", data=path), "maturity") == ["2033-03-15"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("encumbered", "1 0"), ("Pledged?", "Y N"), ("status", "pledged free"), ("Pledged %", "100 0")],
)
def test_a_pledge_can_be_a_mark(load, header, cells):
    rows = " | ".join(f"bond,{amount},{cell}" for amount, cell in zip((400, 100), cells.split(), strict=True))
    assert column(load(f"product,amount,{header} | {rows}"), "encumbered") == [400, 0]


def test_a_frequency_that_could_be_a_count_is_asked_about(load):
    rows = "bond,1,2030-01-01,12 | bond,1,2030-01-01,2 | bond,1,2030-01-01,Q"
    unsaid = load(f"product,amount,maturity,payment_frequency | {rows}")
    assert (column(unsaid, "frequency"), "frequency_unit" in unsaid.warnings[0]) == ([12, 2, 3], True)
    for header, values in (("payment_frequency", {"frequency_unit": "per_year"}), ("Frequency (per year)", {})):
        result = load(f"product,amount,maturity,{header} | {rows}", **values)
        assert (column(result, "frequency"), "frequency_unit" in said(result)) == ([1, 6, 3], False)
    assert "frequency_unit" not in said(load(f"product,amount,maturity,frequency_months | {rows}"))


@pytest.mark.parametrize(
    ("header", "cells", "words"),
    [
        ("duration", "12 24", "may hold term_months"),
        ("status", "performing default", "may hold non_performing"),
        ("rate_type", "fixed hybrid", "'hybrid' is not a known rate_type"),
        ("Sector", "Mining Shipping", "'Sector' is not used"),
        ("side", "north south", "'side' is not used"),
        ("CPR", "0.1 0.2", "Prepayment is set"),
        ("face_value", "1000 1000", "over four times it"),
        ("Not pledged", "yes no", "Give the part that is pledged"),
        ("side", "asset equity", "side contradicts the product in 1 row, first in row 3"),
    ],
)
def test_a_column_that_would_change_the_answer_leads_the_warnings(load, header, cells, words):
    result = load(f"product,amount,{header} | " + " | ".join(f"loan,5,{cell}" for cell in cells.split()))
    assert (result.assets, words in result.warnings[0]) == (10, True)


def test_a_telling_value_far_down_the_file_is_not_passed_over(load):
    rows = " | ".join(["loan,1,2030-01-01,A"] * 300 + ["loan,1,2030-01-01,L"])
    assert "may hold side" in load(f"product,amount,maturity,flag | {rows}").warnings[0]


@pytest.mark.parametrize(
    ("cells", "margin"), [("5%,1.5%", 0.015), ("0.05,0.015", 0.015), ("5,0.15", 0.0015), ("5,150", 0.015)]
)
def test_a_margin_is_read_in_the_unit_of_the_rate_or_in_basis_points(load, cells, margin):
    result = load(f"product,amount,maturity,rate_type,rate,spread | loan,1,2030-01-01,floating,{cells}")
    assert column(result, "margin") == [margin]


def test_amounts_beside_the_amount(load):
    bond = load("Type,Book Value,Nominal,Maturity Date | Government bond,78.5,100,2035-12-31")
    assert (bond.assets, bond.flows["asset_principal"].sum()) == (78.5, 100)
    loan = load("product,balance,undrawn_amount,line | loan,70,30,Overdrafts")
    assert loan.lines[["line", "amount"]].to_numpy().tolist() == [["Overdrafts", 70], ["credit_line", 30]]
    lines = load("product,balance,undrawn | current account,70,30 | credit line,5,95")
    assert (lines.book.total(product="credit_line"), "only the amount counts" in lines.warnings[0]) == (35, True)
    assert "over twice it" in load("product,amount,market value | bond,100,98000").warnings[0]


def test_a_file_for_each_product(tmp_path, almlab):
    paths = [tmp_path / name for name in ("Mortgages 2025-12.csv", "deposits.csv", "a.csv", "b.csv")]
    for path, amount in zip(paths, (20, 18, 20, 18), strict=True):
        path.write_text(f"id,amount,maturity\nX,{amount},2058-06-30\n")

    def totals(*arguments):
        answer = almlab("run", "book", *arguments, "--format", "json").json()
        return answer["summary"]["assets"], answer["summary"]["liabilities"], answer["warnings"][0]

    assert totals("--data", paths[0], "--data", paths[1])[:2] == (20, 18)
    unnamed = ("--data", paths[2], "--data", paths[3], "--fill", "product=loan", "--fill", "product=term_deposit")
    assert totals(*unnamed)[:2] == (20, 18)
    assert "given 3 times for 2 files" in totals(*unnamed, "--fill", "product=repo")[2]
    assert models.run("book", data=paths[2:], fill={"product": ["cash", "repo"]}).equity == 2


def test_a_sheet_for_each_product(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        for sheet, amount in {"Loans": 20, "Current accounts": 18}.items():
            pd.DataFrame({"id": ["X"], "balance": [amount]}).to_excel(book, sheet_name=sheet, index=False)
        pd.DataFrame({"id": ["X"], "drawn": [7]}).to_excel(book, sheet_name="Borrowing", index=False)
    result = models.run("book", data=path)
    assert (result.assets, result.book.total(product="demand_deposit")) == (20, 18)
    assert "'Borrowing' is not read, since it has no column for amount" in result.warnings[0]


@pytest.mark.parametrize(
    ("label", "months"),
    [
        ("Up to 1 month", (0, 1)),
        ("1-3M", (1, 3)),
        ("> 6 months ≤ 1 year", (6, 12)),
        ("Over 3 months but not more than 1 year", (3, 12)),
        ("Between 1 and 5 years", (12, 60)),
        ("Over 5 years", (60, 120)),
        ("20Y+", (240, 480)),
        ("31-90 days", (30 / 30.4375, 90 / 30.4375)),
        ("30-59 days past due", None),
        ("5-1 years", None),
    ],
)
def test_the_labels_of_buckets(label, months):
    assert span_of(label) == (months and pytest.approx(months))


@given(st.text("0123456789 -+<>.,dmyover", max_size=14))
def test_any_label_is_a_span_forward_in_time_or_none(label):
    span = span_of(label)
    assert span is None or 0 <= span.start < span.end <= 1200


BUCKETS = (
    "Item,On demand,Up to 1 month,Over 5 years,Total | Assets,,,, | Cash,10,-,-,10 | Loans,0,62,100,162"
    " | Total assets,10,62,100,172 | Liabilities,,,, | Deposits,90,31,0,121 | Bonds,,,20,20 | Gap,-80,31,80,31"
)


def test_amounts_by_maturity_bucket(load):
    result = load(BUCKETS)
    assert column(result, "product") == ["cash", "loan", "loan", "demand_deposit", "term_deposit", "issued_debt"]
    assert (result.assets, result.liabilities, result.gap_30_days) == pytest.approx((172, 141, 30))
    assert result.flows["day"].tolist() == [*range(1, 32), *range(1827, 3653)]
    assert "add up to 162, but the total is 170" in said(load(BUCKETS.replace(",162", ",170")))
    long = load("product,amount,maturity | loan,62,0-1M | loan,100,>5Y")
    pd.testing.assert_series_equal(long.flows["asset_principal"], result.flows["asset_principal"])
    with pytest.raises(InputError, match=r"row 4.*'many'"):
        load(BUCKETS.replace(",62,100,162", ",many,100,162"))


def test_a_rows_other_amounts_count_once_however_many_buckets_it_has(load, tmp_path):
    result = load(
        "product,market value,par,pledged,undrawn,0-1M,1-3M,>3M | bond,98,104,20,,25,25,50 | loan,,,yes,30,5,5,"
    )
    assert column(result, "market_value")[:3] == [24.5, 24.5, 49]
    assert column(result, "face_value")[:3] == [26, 26, 52]
    assert column(result, "encumbered")[:5] == [5, 5, 10, 5, 5]
    assert result.book.total(product="credit_line") == 30
    totals = read_table(tmp_path / "file.csv", POSITIONS).report.totals
    assert (totals["amount"], totals["market_value"]) == (110, 98)


def test_a_bucket_starts_where_the_one_before_it_ends_and_none_is_lost_in_silence(load):
    result = load("product,Up to 1 month,Up to 3 months,Thereafter | loan,0,59,7")
    assert result.flows["day"].tolist() == list(range(32, 91))
    assert ("'Thereafter' holds numbers" in result.warnings[0], "overlap" in result.warnings[1]) == (True, True)
    assert "overlap" not in said(load("product,Overnight,2-7 days,8-30 days,1-3 months,Over 90 days | loan,1,1,1,1,1"))


def test_a_market_value_that_a_schedule_repeats_counts_once(load):
    rows = [f"{name},bond,{value},{year}-06-30,50,2" for name, value in (("A", 98), ("B", 49)) for year in (2026, 2027)]
    result = load("id,product,market value,payment date,principal,interest | " + " | ".join(rows))
    assert column(result, "market_value") == [49] * 4


SCHEDULE = (
    "Report date,Account,Product,Payment date,Principal,Interest | 2025-11-30,L,Loan,2025-12-20,10,3"
    " | 2025-11-30,L,Loan,2026-03-05,70,1 | 2025-12-31,L,Loan,2025-12-20,10,3 | 2025-12-31,L,Loan,2026-01-20,0,2"
    " | 2025-12-31,L,Loan,2026-03-05,70,1 | 2025-12-31,D,Term deposit,2026-01-10,30,0.5"
)


def test_a_schedule_gives_those_very_payments_for_one_date(load):
    result = load(SCHEDULE)
    assert (result.assets, result.liabilities, result.overdue) == (70, 30, 0)
    assert result.flows.to_numpy().tolist() == [[10, 0, 0, 30, 0.5], [20, 0, 2, 0, 0], [64, 70, 1, 0, 0]]
    earlier = load(SCHEDULE, as_of="2025-12-01")
    assert (earlier.assets, "only the rows of 30 November 2025" in said(earlier)) == (80, True)


def test_a_contract_that_shows_its_next_payment_is_no_schedule(load):
    result = load("id,product,principal,maturity,next payment date | 1,bond,9,2030-06-30,2026-06-30")
    assert column(result, "maturity") == ["2030-06-30"]


def test_one_stray_date_is_a_fault_and_not_the_latest_book(load):
    with pytest.raises(InputError, match=r"row 8.*few rows"):
        load("product,amount,as_of | " + "cash,1,2025-12-31 | " * 6 + "cash,1,2026-12-31")


@pytest.mark.parametrize(
    "text",
    [
        "nominal,start date,end date,pay_type,pay_rate,receive_type,receive_rate,index"
        " | 1000,2025-12-31,2035-12-31,fixed,3.0455%,floating,,EURIBOR 6M"
        " | 400,2025-12-31,2035-12-31,floating,,fixed,3.0455%,EURIBOR 6M",
        "deal,product,leg,leg type,notional,start,maturity,rate,frequency"
        " | 1,IRS,Pay,fixed,-1000,2025-12-31,2035-12-31,3.0455%,12 | 2,IRS,Pay,float,-400,2025-12-31,2035-12-31,2%,6"
        " | 1,IRS,Receive,float,1000,2025-12-31,2035-12-31,2%,6"
        " | 2,IRS,Receive,fixed,400,2025-12-31,2035-12-31,3.0455%,12",
        "product,direction,notional,start,maturity,rate,reset_months"
        " | swap,payer,1000,2025-12-31,2035-12-31,3.0455%,6 | swap,receiver,400,2025-12-31,2035-12-31,3.0455%,6",
    ],
    ids=["columns", "rows", "direction"],
)
def test_swaps_in_any_shape(load, text):
    result = load(text, "rates", zero_rate=0.03, currency="EUR")
    assert result.loss_parallel_up == pytest.approx(-99.99, abs=0.005)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("nominal,maturity,pay_type,receive_type | 1,2030-01-01,floating,floating", "not a swap of a fixed rate"),
        ("product,amount,maturity | swap,1,2030-01-01", "pays or receives"),
        ("product,leg,rate_type,amount,maturity | swap,pay,floating,1,2030-01-01", "one leg of a swap"),
    ],
)
def test_a_swap_that_cannot_be_valued_is_refused(load, text, words):
    with pytest.raises(InputError, match=words):
        load(text)


def test_actus_terms(load):
    result = load(
        "contractType,statusDate,contractRole,contractID,notionalPrincipal,nominalInterestRate,initialExchangeDate,"
        "maturityDate,cycleOfInterestPayment,cycleOfPrincipalRedemption,cycleAnchorDateOfRateReset,cycleOfRateReset,"
        "rateSpread,dayCountConvention,capitalizationEndDate"
        " | PAM,2025-12-31T00,RPL,a,500,0.036,2024-01-01,2030-01-01,P1YL1,NULL,NULL,NULL,-999999999,A360,2027-01-01"
        " | ANN,2025-12-31T00:00:00,RPA,b,200,0.03,2021-01-01,2031-01-01,P3ML1,P1ML1,2022-02-01,6M-,0.02,30E360,NULL"
        " | LAM,2024-12-31T00:00:00,RPA,c,300,0.03,2021-12-31,2027-12-31,P1YL1,P1YL1,NULL,NULL,0,30E360,NULL"
    )
    assert column(result, "product") == ["borrowing", "loan", "loan"]
    assert column(result, "repayment") == ["bullet", "annuity", "linear"]
    assert (column(result, "frequency"), column(result, "reprice")) == ([12, 1, 12], ["", "2026-02-01", ""])
    assert column(result, "amount") == pytest.approx([500, 200, 200])  # the last has paid an instalment since
    assert column(result, "rate")[0] == pytest.approx(0.0365)
    assert "not honoured: 'capitalizationEndDate'" in said(result)


def test_an_amount_that_may_be_in_thousands_leads_the_warnings(load):
    assert "If it marks thousands" in load("product;amount;rate | loan;1.500;3.5% | loan;200;4%").warnings[0]


def test_a_currency_code_is_no_index_and_currencies_are_never_added_unasked(load):
    rows = "security,100,4.5,FIX,98,EUR | security,200,3.5,FLT,199,{}"
    header = "PRODUCT,CUR_BOOK_BAL,CUR_NET_RATE,ADJUSTABLE_TYPE,MARKET_VALUE_C,{} | "
    result = load(header.format("ISO_CURRENCY_CD") + rows.format("EUR"))
    assert (result.book.currency, column(result, "rate")) == ("EUR", [0.045, 0.035])
    assert column(result, "market_value") == [98, 199]
    with pytest.raises(InputError, match="USD"):
        load(header.format("ISO_CURRENCY_CD") + rows.format("USD")).summary  # noqa: B018
    with pytest.raises(InputError, match="'WAEHRUNG' holds several currencies"):
        load(header.format("WAEHRUNG") + rows.format("USD"))


@pytest.mark.parametrize("order", [1, -1])
def test_a_term_takes_its_unit_from_the_column_beside_it(load, order):
    def book(*rows):
        terms = ",".join(f"{term},{term}_mult" for term in ("org_term", "pmt_freq", "reprice_freq"))
        header = f"product,amount,origination_date,{terms}"
        return load(" | ".join(",".join(row.split(",")[::order]) for row in (header, *rows)), term_unit="days")

    result = book("loan,100,2025-06-30,5,Y,1,Y,2,Y", "loan,100,2025-06-30,18,M,3,M,6,M")
    assert column(result, "maturity") == ["2030-06-30", "2026-12-30"]
    assert (column(result, "frequency"), column(result, "reset_months")) == ([12, 3], [24, 6])
    assert "match it to" not in said(result)
    with pytest.raises(InputError, match=r"row 2, column 'pmt_freq'.*no unit"):
        book("loan,100,2025-06-30,5,Y,1,3M,2,Y")


def test_an_unknown_code_is_named_once_however_many_rows_have_it(load):
    with pytest.raises(InputError) as refusal:
        load("product,amount | cash,1" + " | ZZ,5" * 9)
    assert str(refusal.value).count("is not a known product") == 1


@pytest.mark.parametrize(
    ("name", "day"),
    [
        ("POS_20260531.csv", "2026-05-31"),
        ("book 2026-06-30 v2.xlsx", "2026-06-30"),
        ("20260531_20260630.csv", "None"),
        ("31.05.2026.csv", "None"),
        ("run 20261399.csv", "None"),
    ],
)
def test_a_date_in_a_files_name(name, day):
    assert str(date_named(name)) == day


def test_translating_a_word_keeps_the_column_that_it_came_from(load):
    rows = "product_type,gl_desc,amount | LN,Mortgages,5 | LN,Consumer loans,5 | XA,Cash,1 | XB,Pots,11"
    assert column(load(rows, codes={"product": {"Pots": "demand_deposit"}}), "product")[-1] == "demand_deposit"
    own = {"LN": "security", "XA": "cash", "XB": "equity"}
    assert column(load(rows, codes={"product": own}), "product") == ["security", "security", "cash", "equity"]
