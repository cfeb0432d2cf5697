"""Repos use up collateral, deposits leave as their terms allow, and what was not stated is tried otherwise."""

from datetime import timedelta

import books
import numpy as np
import pytest
from books import AS_OF
from hypothesis import given, settings
from hypothesis import strategies as st

from almlab import models
from almlab.models import InputError
from almlab.models.book import vocabulary
from almlab.models.liquidity import MODEL, lcr_rules
from almlab.models.liquidity.presets import PRESETS, RUNS


def run(*rows, preset=None, **values):
    return books.run(list(rows), MODEL, **{**PRESETS[preset or "lcr"].values, **values})


def row(product, amount, days=None, **more):
    due = {} if days is None else {"maturity": AS_OF + timedelta(days), "frequency": 0, "repayment": "bullet"}
    return {"product": product, "amount": amount, **due, **more}


DEPOSITS = row("demand_deposit", 800, counterparty="retail")
BANK = [row("cash", 20), row("security", 100, 1826, hqla="1"), row("loan", 880, 1826), DEPOSITS]


def test_a_repo_takes_its_collateral_from_the_free_assets_until_it_ends():
    result = run(*BANK, row("repo", 100, 7, hqla="1"))
    assert (result.lcr, result.encumbrance_ratio) == pytest.approx((0.25, 0.1))
    assert "use 100 (Level 1) more collateral" in " ".join(result.warnings)
    assert [
        run(*BANK, row("repo", 50, days, hqla="1")).rsf - run(*BANK).rsf for days in (181, 182, 365)
    ] == pytest.approx([0, 50 * 0.45, 50 * 0.95])


def test_what_the_book_shows_as_pledged_is_not_taken_again_and_a_lack_is_a_warning():
    shown = [row("cash", 20), row("security", 100, 1826, hqla="1", encumbered=60), DEPOSITS]
    assert run(*shown, row("repo", 60, 7, hqla="1")).hqla == 60
    assert run(*shown, row("repo", 60, 7, hqla="1", market_value=70)).hqla == pytest.approx(50)
    lacking = run(*shown, row("repo", 130, 7, hqla="1"))
    assert (lacking.hqla, "need 30 (Level 1) more" in " ".join(lacking.warnings)) == (20, True)


def test_a_repo_that_has_yet_to_start_raises_no_cash_on_collateral_that_is_sold():
    later = {"start": AS_OF + timedelta(2)}
    assert run(*BANK, row("repo", 100, 20, hqla="1", **later)).run.position == pytest.approx(run(*BANK).run.position)
    assert run(*BANK, row("repo", 100, 20, **later)).run.position[5] == pytest.approx(run(*BANK).run.position[5] + 100)


def test_a_large_balance_that_stands_in_for_equity_is_a_warning():
    loan = row("loan", 500, 1826)
    books_of = ([], [loan], [loan, row("equity", 700)])
    assert ["no equity row" in " ".join(run(*BANK, *more).warnings) for more in books_of] == [False, True, False]


def test_collateral_is_taken_in_the_repos_own_currency_first():
    rows = [row("security", 100, 999, hqla="1", currency=code) for code in ("EUR", "USD")]
    result = run(*rows, row("repo", 80, 9, hqla="1", currency="USD"), fx={"USD": 1})
    assert [result.book.total(product="security", pledge="free", currency=c) for c in ("EUR", "USD")] == [100, 20]


def test_a_what_if_repo_or_sale_needs_free_collateral():
    repo = {"product": "repo", "amount": 100, "months": 3, "hqla": "1"}
    assert run(*BANK, deals=[repo]).hqla == pytest.approx(run(*BANK).hqla)
    for values in ({"deals": [repo | {"amount": 101}]}, {"deals": [repo], "sales": [{"amount": 1}]}):
        with pytest.raises(InputError, match="free collateral"):
            run(*BANK, **values).summary  # noqa: B018
    with pytest.raises(InputError, match="needed as collateral"):
        run(*BANK, row("repo", 60, 7, hqla="1"), sales=[{"amount": 41}]).summary  # noqa: B018
    with pytest.raises(InputError, match="free collateral"):
        models.run("liquidity", deals=[repo | {"amount": 1e9}]).summary  # noqa: B018


def test_a_matched_pair_raises_no_cash():
    for marked in ({"encumbered": 100}, {}):
        pair = [row("reverse_repo", 100, 2, hqla="1", counterparty="bank", **marked), row("repo", 100, 2, hqla="1")]
        assert run(row("cash", 20), DEPOSITS, *pair).survival_days == 7


LEVELS = st.sampled_from(["1", "2a", "2b", "2b_rmbs", "none"])
SECURED_BANK = [
    *(row("security", 90, 1826, hqla=level, market_value=80) for level in ("1", "2a", "2b", "2b_rmbs", "none")),
    row("cash", 500),
    row("loan", 500, 1826),
    DEPOSITS,
    row("reverse_repo", 30, 12, hqla="1", counterparty="bank"),
    row("repo", 40, 20, hqla="2a"),
]
DEAL = {"amount": st.integers(1, 60), "months": st.integers(1, 24), "hqla": LEVELS, "rate": st.just(0)}


@settings(max_examples=40)
@given(
    st.lists(
        st.fixed_dictionaries(DEAL | {"product": st.sampled_from(["repo", "reverse_repo", "security", "loan"])}),
        max_size=3,
    ),
    st.lists(st.fixed_dictionaries({"amount": st.integers(1, 60), "hqla": LEVELS}), max_size=1),
)
def test_no_deal_creates_cash_or_liquid_assets_from_nothing(deals, sales):
    """Without unsecured funding, cash and all that could be sold or pledged is worth what it was, or less."""

    def worth(result):
        book = result.book
        assert book.imbalance == 0
        return book.total("market_value", product=("cash", "security", "reverse_repo", "loan"), pledge="free")

    try:
        dealt = run(*SECURED_BANK, deals=deals, sales=sales)
        after = worth(dealt)
    except InputError as error:
        assert "collateral" in str(error)  # noqa: PT017
    else:
        assert after == pytest.approx(worth(dealt.before_deals))
        assert dealt.book.total("market_value", pledge="free", product="security") > -1e-9


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(DEAL | {"rate": st.sampled_from([0, 0.04])}),
    st.sampled_from(["lcr", "ecb_extreme", "signature", "empty"]),
    st.booleans(),
)
def test_a_repo_and_its_reverse_leave_survival_as_it_was(deal, preset, renewals):
    pair = [deal | {"product": product} for product in ("repo", "reverse_repo")]
    dealt = run(*SECURED_BANK, preset=preset, deals=pair, renewals_fall_due=renewals)
    np.testing.assert_allclose(dealt.run.position, dealt.before_deals.run.position, atol=1e-9)


TERMED = [
    row("cash", 60),
    row("loan", 940, 1826),
    DEPOSITS | {"amount": 400},
    row("term_deposit", 500, 273, counterparty="retail"),
]


@pytest.mark.parametrize("preset", RUNS)
def test_a_real_run_takes_its_share_of_all_deposits(preset):
    result = run(*TERMED, DEPOSITS | {"amount": 100, "notice_days": 90}, preset=preset)
    chosen = result.parameters
    assert result.run.position[chosen.stress_days] == pytest.approx(60 - 1000 * chosen.runoff["retail"])


def test_a_deposit_with_notice_leaves_that_many_days_later():
    at_once, later = (run(row("cash", 9), DEPOSITS | {"notice_days": days}).run.position for days in (0, 35))
    np.testing.assert_allclose(later, np.r_[[9] * 35, at_once[:-35]])
    many = run(row("cash", 9), *(DEPOSITS | {"amount": 8, "notice_days": days} for days in range(100))).run
    assert (many.position[-1], (many.position >= at_once - 1e-9).all()) == (pytest.approx(at_once[-1]), True)


def test_a_run_that_goes_on_keeps_its_daily_rate():
    assert run(row("cash", 0), DEPOSITS, run_goes_on=True).run.position[90] == pytest.approx(-800 * (1 - 0.9**3))


def test_renewed_funding_falls_due_again_after_its_original_term():
    rows = [row("cash", 170), row("term_deposit", 300, 15, start=AS_OF - timedelta(16))]
    result = run(*rows, preset="ecb_adverse", renewals_fall_due=True)
    assert result.survival_days == 45
    assert result.run.position[[15, 45, 46, 77, 182]] == pytest.approx(
        170 - 300 * (1 - 0.48 ** np.array([1, 1, 2, 3, 6]))
    )
    assert run(*rows, preset="ecb_adverse").survival_days is None
    unstarted = run(row("cash", 0), row("borrowing", 100, 200), renewals_fall_due=True, days=999)
    assert unstarted.run.position[[599, 600]] == pytest.approx([-40, -64])


def test_own_bonds_guarantees_and_forward_starts_in_a_run():
    idle = [row("nostro", 50), row("required_reserves", 50)]
    assert run(*idle, row("issued_debt", 100, 9, counterparty="retail")).run.position[9] == -100
    assert run(*idle, row("guarantee", 100)).run.position[[15, 30]] == pytest.approx([-2.5, -5])
    assert run(*idle, row("guarantee", 100), preset="empty").lowest_position == 0
    later = {"start": AS_OF + timedelta(10)}
    forward = run(*idle, row("loan", 100, 20, **later), row("term_deposit", 30, 40, **later))
    assert forward.run.position[[9, 10, 20, 40]] == pytest.approx([0, -70, -20, -32])


def test_a_pass_that_rests_on_an_open_assumption_is_a_warning_until_it_is_stated():
    result = run(*TERMED)
    found = result.sensitivities.set_index(["assumption", "measure"]).loc["your term deposits can be broken", "lcr"]
    assert found.tolist() == [1.5, pytest.approx(2 / 3), True]
    said = "The LCR is 150%, but 66.7% if your term deposits can be broken. To settle this, add a column 'breakable'."
    assert said in result.warnings
    assert said not in result.quick_warnings
    for stated in (run(*TERMED[:3], TERMED[3] | {"breakable": False}), run(*TERMED, confirmed=["breakable"])):
        assert stated.slow_warnings == []


@pytest.mark.parametrize(
    ("assumption", "rows", "values", "stated"),
    [
        ("term deposits can be broken", TERMED, {}, [*TERMED[:3], TERMED[3] | {"breakable": True}]),
        ("is from banks", [*BANK, row("borrowing", 90, 9)], {}, [*BANK, row("borrowing", 90, 9, counterparty="bank")]),
        ("run goes on", BANK, {"run_goes_on": True}, BANK),
        (
            "falls due again",
            [*BANK, row("borrowing", 90, 9)],
            {"renewals_fall_due": True},
            [*BANK, row("borrowing", 90, 9)],
        ),
    ],
)
def test_a_sensitivity_is_what_stating_the_assumption_gives(assumption, rows, values, stated):
    table, summary = run(*rows).sensitivities, run(*stated, **values).summary
    found = table[table["assumption"].str.contains(assumption)]
    assert len(found) > 0
    assert found["otherwise"].tolist() == pytest.approx([summary[measure] for measure in found["measure"]])


def test_setting_a_default_states_it():
    def tried(**values):
        return set(run(*BANK, **values).sensitivities["assumption"])

    assert tried() - tried(run_goes_on=False) == {"the run goes on to the horizon"}


def test_no_figure_depends_on_a_display_label(monkeypatch):
    def figures():
        rows = [*SECURED_BANK, row("security", 70, 999, hqla="1", held_to_maturity=True)]
        return [run(*rows, rules=rules).summary for rules in ("basel", "eu")]

    before = figures()
    assert before[0]["lcr_without_held"] < before[0]["lcr"]
    for labels in (
        vocabulary.PRODUCTS,
        vocabulary.COUNTERPARTIES,
        vocabulary.FILE_LEVELS,
        vocabulary.LEVELS,
        lcr_rules.TIERS,
    ):
        for key in labels:
            monkeypatch.setitem(labels, key, "")
    assert figures() == [pytest.approx(summary) for summary in before]


def test_a_kept_security_pays_its_face_value_and_its_coupon():
    bond = row("security", 90, 365, face_value=100, rate=0.05, held_to_maturity=True)
    assert run(bond, preset="empty").position["position"].iloc[[364, 365]].tolist() == pytest.approx([0, 105])


def test_borrowing_on_held_securities_is_repaid_with_their_carrying_amount():
    bond = row("security", 110, 100, face_value=100, market_value=90, held_to_maturity=True)
    action = {"kind": "borrow_on_held", "day": 1, "haircut": 0}
    position = run(bond, preset="empty", actions=[action]).position["position"]
    assert position.iloc[[99, 100]].tolist() == pytest.approx([90, 100])


def test_the_eu_adds_the_reporting_currency_only_once_the_others_are_significant():
    def shown(foreign):
        owed = [row("borrowing", 100 - foreign, 9, currency="EUR"), row("borrowing", foreign, 9, currency="USD")]
        chosen = {"rules": "eu", "currency": "EUR", "fx": {"USD": 1}}
        return run(row("cash", 9, currency="EUR"), *owed, **chosen).currencies["currency"].tolist()

    assert (shown(4), shown(5), shown(99)) == (["EUR"], ["EUR", "USD"], ["USD", "EUR"])


def test_two_sales_cannot_sell_the_same_security():
    with pytest.raises(InputError, match="40"):
        run(*BANK, sales=[{"amount": 60}, {"amount": 60}]).table()


def test_a_what_if_reverse_repo_covers_the_books_own_repo_no_more_than_once():
    deals = [{"product": product, "amount": 50, "hqla": "1", "months": 6} for product in ("reverse_repo", "repo")]
    result = run(*BANK, row("repo", 30, 400, hqla="1"), deals=deals)
    pledged = result.book.total(product="reverse_repo", pledge=vocabulary.PLEDGES[-1:])
    assert (pledged, result.hqla) == (0, pytest.approx(20 + 70))


def test_a_what_if_line_moves_no_cash():
    result = run(*BANK, deals=[{"product": "credit_line", "amount": 100}])
    assert (result.hqla, result.outflows) == pytest.approx((120, 80 + 40))


@pytest.mark.parametrize(("not_renewed", "is_warned"), [(0, True), (1, False)])
def test_a_pledged_bond_that_repays_under_a_renewed_repo_is_warned_of(not_renewed, is_warned):
    book = [
        row("cash", 20),
        row("security", 100, 5, hqla="1", encumbered=100),
        row("repo", 100, 8, hqla="1"),
        row("borrowing", 50, 10, counterparty="bank"),
    ]
    result = run(*book, repos_not_renewed={"1": not_renewed})
    said = [text for text in result.warnings if "must replace their collateral, it lasts 9 days" in text]
    assert (bool(said), result.summary["survival_days"]) == (is_warned, None if is_warned else 9)
