"""The book's rules, currencies, classes and lists, and real files through the command."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from books import AS_OF, contracts, dataset, run
from hypothesis import given, settings
from hypothesis import strategies as st

from almlab.models import InputError
from almlab.models.book import MODEL, POSITIONS, open_book
from almlab.models.book.ladder import buckets
from almlab.models.book.selection import Selection, select
from almlab.models.reading.words import key


def row(product, amount, **more):
    return {"product": product, "amount": amount, **more}


def test_what_is_overdue_due_at_once_or_never_due():
    result = run(
        [
            row("loan", 1, maturity="2024-01-01", non_performing=True),
            row("security", 2, maturity=AS_OF),
            row("loan", 4),
            row("cash", 8, maturity="2020-01-01"),
            row("term_deposit", 16, rate=0.05),
            row("borrowing", 32, rate=0.05, maturity="2022-06-30"),
            row("demand_deposit", 64, maturity="2023-06-30"),
            row("other_liability", 128),
            row("swap_pay_fixed", 256, rate=0.05, maturity="2025-06-30"),
            row("credit_line", 512, maturity="2023-06-30"),
            row("loan", -0.5),
        ]
    )
    assert result.flows.to_numpy().tolist() == [[1, 0, 0, 48, 0]]
    assert (result.assets, result.liabilities, result.equity, result.overdue) == (14.5, 240, -225.5, 3)
    told = " ".join(result.warnings)
    for words in (
        "3 in 2 rows are overdue",
        "−0.5 in 1 row",
        "32 in 1 row is past",
        "counterparty: corporate (628.5 in 7 rows)",
    ):
        assert words in told


def test_blank_cells_take_each_products_defaults():
    dated = {"rate": 0.06, "start": "2022-08-31", "term_months": 18}
    blank = [row(product, 100, **dated) for product in ("loan", "security", "term_deposit")]
    terms = [("annuity", 1), ("bullet", 6), ("bullet", 0)]
    full = [one | {"repayment": how, "frequency": months} for one, (how, months) in zip(blank, terms, strict=True)]
    flows = run(blank).flows
    pd.testing.assert_frame_equal(flows, run(full).flows)
    assert flows.iloc[-1][["day", "liability_interest"]].tolist() == pytest.approx([425, 6 * 547 / 365])  # 29 February


def test_stated_equity_shows_an_imbalance():
    result = run([row("cash", 100), row("repo", 70), row("equity", 20)])
    assert (result.equity, result.imbalance) == (20, 10)


def test_bucket_ends():
    ends = [1, 2, 3, 4, 5, 6, 7, 14, 21, 30, 35, 59, 90, 120, 151, 181, 273, 365, 731, 1826, 36_524]
    assert [step.last_day for step in buckets("eu", AS_OF)] == ends
    assert [step.last_day for step in buckets("selyutin", AS_OF)] == [30, 90, 180, 365, 1095, 36_524]


@settings(max_examples=20)
@given(rows=contracts(start=st.dates(date(2022, 6, 1), AS_OF), face_value=st.just(500.0)))
def test_the_contracts_behind_each_bar_add_up_to_it(rows):
    result = run([*rows, row("repo", 7), row("demand_deposit", 9)], buckets="selyutin")
    for step in result.ladder.itertuples():
        found = select(result.book, "selyutin", Selection(bucket=step.bucket))
        paid, is_asset = found[["principal", "interest"]], found["product"].isin(["loan", "security"])
        expected = [step.asset_principal, step.asset_interest, step.liability_principal, step.liability_interest]
        assert [*paid[is_asset].sum(), *paid[~is_asset].sum()] == pytest.approx(expected, abs=1e-6)


def test_terms_ages_and_funders():
    result = run(
        [
            row("loan", 5, start="2022-11-30", maturity="2023-01-31"),
            row("loan", 7, start="2021-12-30", maturity="2023-02-01"),
            row("demand_deposit", 30, name="A"),
            row("term_deposit", 20, name="A", maturity="2023-01-31"),
            row("borrowing", 40),
            row("borrowing", 10),
        ]
    )
    assert result.remaining_terms["loan"].tolist()[:3] == [5, 7, 0]
    assert result.ages["loan"].tolist()[:5] == [5, 0, 0, 0, 7]
    funders = result.funders[["name", "amount", "share", "due_in_30_days"]].to_numpy().tolist()
    assert funders == [["A", 50, 0.5, 30], ["Row 6", 40, 0.4, 40], ["Row 7", 10, 0.1, 10]]
    assert select(result.book, "eu", Selection(funder=1, term="0–1m"))["amount"].tolist() == [20]
    assert select(result.book, "eu", Selection(funder=9)).empty


MIXED = [row("cash", 100, currency="USD"), row("repo", 50, currency="USD"), row("repo", 10, currency=" eur")]


def test_currencies_are_converted_or_seen_alone():
    for values in ({"fx": {"EUR": 1.5}}, {"fx": {"eur": 1.5, "USD": 1}, "currency": "usd"}):
        result = run(MIXED, **values)
        assert (result.book.currency, result.liabilities, result.flows["liability_principal"][0]) == ("USD", 65, 65)
    assert run(MIXED, fx={"USD": 0.5}).assets == 50
    alone = run(MIXED, only_currency="EUR", fx={"EUR": 1.5})
    assert (alone.rows, alone.assets, alone.flows["liability_principal"][0]) == (1, 0, 10)
    single = run(MIXED[2:], currency="USD")
    assert (single.book.currency, single.liabilities) == ("EUR", 10)


@pytest.mark.parametrize(
    ("rows", "values", "words"),
    [
        (MIXED, {}, "no exchange rate from EUR"),
        (MIXED, {"currency": "GBP", "fx": {"EUR": 0.9}}, "no exchange rate from USD to GBP"),
        ([MIXED[2], row("cash", 1)], {}, "1 has no currency. Set the reporting currency"),
        (MIXED, {"currency": "USD", "fx": {"USD": 2, "EUR": 1}}, "must be 1"),
        (MIXED, {"only_currency": "JPY"}, "EUR, USD"),
        (MIXED, {"fx": {"EUR": 0}}, "above 0"),
        (MIXED, {"currency": "euros"}, "three letters"),
        ([row("loan", 1, maturity="2060-01-01")], {"as_of": "1950-01-01"}, "row 2.*100 years"),
    ],
)
def test_refusals(rows, values, words):
    with pytest.raises(InputError, match=words):
        run(rows, **values).summary  # noqa: B018


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        ({"maturity": "9999-12-31"}, "maturity"),
        ({"start": "2022-01-01", "term_months": 1300}, "term_months"),
        ({"start": "2024-01-01", "maturity": "2023-06-01"}, "maturity"),
        ({"term_months": 12}, "term_months"),
        ({"product": "swap_pay_fixed"}, "maturity"),
        ({"frequency": 0.5}, "frequency"),
        ({"encumbered": 11}, "encumbered"),
        ({"insured": 11}, "insured"),
        ({"rate_floor": 0.05, "rate_cap": 0.04}, "rate_floor"),
        ({"currency": "euros"}, "currency"),
        ({"as_of": "1821-12-31"}, "as_of"),
    ],
)
def test_row_rules_find_the_row_and_the_field(bad, field):
    good = row("loan", 10, as_of=AS_OF)
    (fault,) = POSITIONS.check(dataset([good, good | bad, good]).frame)
    assert (fault.field, fault.rows.tolist()) == (field, [False, True, False])


def test_no_word_stands_for_two_things():
    lists = [{field.name: field.synonyms for field in POSITIONS.fields}, *(field.codes for field in POSITIONS.fields)]
    for meanings in lists:
        words = [word for name, others in meanings.items() for word in {key(name), *map(key, others)}]
        assert len(words) == len(set(words))


def test_a_file_never_takes_an_examples_date_or_unit():
    undated, dated = dataset([row("cash", 1)]), dataset([row("cash", 1, as_of="2020-02-29")])
    for preset in MODEL.presets:
        chosen = MODEL.resolve(preset, data=undated)
        assert (chosen.as_of, chosen.amounts_in) == (date.today(), "units")
        assert MODEL.resolve(preset, data=dated).as_of == date(2020, 2, 29)
        assert MODEL.resolve(preset, {"as_of": AS_OF}, data=dated).as_of == AS_OF
    assert MODEL.resolve(scenario={"as_of": AS_OF}, data=undated).as_of == AS_OF


def test_an_example_brings_its_date_and_unit_without_its_preset():
    assert MODEL.resolve(None, {"example": "svb"}) == MODEL.resolve("svb")
    assert MODEL.resolve(None, {"example": "svb", "amounts_in": "units"}).amounts_in == "units"


@pytest.mark.parametrize(
    ("values", "words"), [({"fx": {"USD": 2}}, "nothing in USD"), ({"example": "svb"}, "those of your file")]
)
def test_a_setting_that_has_no_effect_is_a_warning(values, words):
    assert words in run([{"product": "cash", "amount": 1, "currency": "EUR"}], **values).warnings[0]


def test_a_pledge_splits_a_contract_and_a_swap_has_two_legs():
    book = run(
        [
            row("security", 100, market_value=90, maturity="2023-01-10", encumbered=40, encumbered_until="2023-07-01"),
            row("swap_pay_fixed", 200, rate=0.05, frequency=12, maturity="2024-12-31", reprice="2023-03-31"),
        ]
    ).book
    assert [book.total("market_value", product="security", pledge=one) for one in ("free", "under_1_year")] == [54, 36]
    assert book.payments.by_day(book.where(pledge="free")).principal[10] == 60
    swap = book.where(product="swap_pay_fixed")
    assert book.repricing.by_day(swap).total[[365, 731]].tolist() == [10, 210]
    assert book.floating_legs.by_day(swap).total.tolist() == [0] * 90 + [200]


def test_a_book_is_projected_once_and_deals_are_added_to_it():
    rows, deal = [row("loan", 100, rate=0.05, maturity="2026-01-15")], row("repo", 30, maturity=date(2023, 2, 1))
    data = dataset(rows)
    chosen = MODEL.resolve(None, {"as_of": AS_OF}, data=data)
    book = open_book(chosen, data)
    assert open_book(chosen.replace(buckets="selyutin"), data) is book
    added, together = book.with_deals([deal]), run([*rows, deal]).book
    assert (added.liabilities, book.liabilities) == (30, 0)
    for one, other in ((added.payments, together.payments), (added.repricing, together.repricing)):
        np.testing.assert_allclose(one.by_group([0, 1], 2), other.by_group([0, 1], 2))


def test_the_template_loads_and_balances(almlab, tmp_path):
    POSITIONS.template().to_csv(tmp_path / "book.csv", index=False)
    answer = almlab("run", "book", "--data", tmp_path / "book.csv", "--format", "json").json()
    assert (answer["summary"]["assets"], answer["summary"]["imbalance"]) == (1_000_000, 0)
    assert answer["parameters"]["as_of"] == "2025-12-31"


@pytest.mark.parametrize(
    ("name", "options", "rows", "total"),
    [
        (
            "berka_loan.asc",
            ["--map=start=date", "--map=term_months=duration", "--fill=product=loan", "--set=as_of=1998-12-31"],
            682,
            103_261_740,
        ),
        (
            "fed_soma_holdings_20220216.csv",
            ["--map=amount=Par Value", "--set=skip_bad_rows=true"],
            424,
            5_666_306_524_900,
        ),
    ],
)
def test_real_books_match_their_control_totals(almlab, real_files, name, options, rows, total):
    command = ["--data", real_files / name, *options, "--format", "json"]
    answer = almlab("run", "book", *command).json()
    summary = answer["summary"]
    assert (summary["rows"], summary["assets"]) == (rows, total)
    assert sum(answer["tables"]["flows"]["asset_principal"]) == pytest.approx(total - summary["overdue"], rel=1e-12)
    for model in ("stress", "terms"):
        assert almlab("run", model, *command).json()["tables"]["path"]["equity"][0] == pytest.approx(total)
