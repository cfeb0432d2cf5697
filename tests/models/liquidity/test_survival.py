"""The survival horizon, management actions and reverse stress, against figures worked by hand."""

import math
from datetime import timedelta

import pytest
from books import AS_OF, dataset

from almlab.components.opening import Loaded
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.models import InputError, run
from almlab.models.liquidity import MODEL
from almlab.models.liquidity.reverse import survival_map
from almlab.pages.liquidity.layout import PAGE


def row(product, amount, day=None, **terms):
    due = {"maturity": AS_OF + timedelta(day), "frequency": 0} if day else {}
    return {"product": product, "amount": amount, **due, **terms}


def from_empty(rows, **values):
    data = dataset(rows)
    return MODEL.run(MODEL.resolve("empty", {"as_of": AS_OF, **values}, data=data), data=data)


def positions(result, *days):
    return pytest.approx([result.position["position"][day] for day in days])


SMALL = [row("cash", 20), row("other_asset", 90), row("demand_deposit", 100)]
HALF = {"runoff": {"corporate": 0.5}, "stress_days": 30}


def test_the_reference_bank_through_the_command(almlab, tmp_path):
    path = tmp_path / "book.csv"
    path.write_text("product,amount,counterparty\ncash,20,\nother_asset,90,\ndemand_deposit,100,corporate\n")
    settings = ["--set", 'runoff={"corporate":0.5}', "--set", "stress_days=30", "--set", "target_days=30"]
    answer = almlab("run", "liquidity", "--preset", "empty", "--data", path, *settings, "--format", "json").json()
    expected = {"hqla": 20, "outflows": 40, "inflows": 0, "lcr": 0.5, "asf": 60, "rsf": 90, "nsfr": 60 / 90}
    expected |= {"survival_days": 9, "breaking_multiple": 0.321928}
    assert {name: answer["summary"][name] for name in expected} == pytest.approx(expected, abs=5e-7)
    table = answer["tables"]["position"]
    assert table["position"] == pytest.approx([100 * 0.5 ** (min(day, 30) / 30) - 80 for day in table["day"]])


def test_with_no_stress_every_payment_is_made_and_securities_are_sold_on_day_1():
    rows = [
        row("cash", 100),
        row("security", 50, 1, market_value=45, rate=0.1),
        row("security", 30, 6, held_to_maturity=True, market_value=20),
        row("security", 40, 7, hqla="1", encumbered=10),
        row("security", 70, 2, non_performing=True),
        row("loan", 1000, 10, rate=0.365),
        row("reverse_repo", 5, 3, hqla="1"),
        row("other_asset", 2, 4),
        row("repo", 60, 2, hqla="1", market_value=10),
        row("other_liability", 7, 5),
        row("borrowing", 365, 20, rate=0.1),
        row("demand_deposit", 500),
        row("credit_line", 500),
    ]
    result = from_empty(rows)
    assert positions(result, *range(8), 10, 20, 365) == [100, 175, 115, 120, 122, 115, 145, 155, 1165, 798, 798]
    assert (result.survival_days, result.breaking_multiple) == (None, None)


def test_each_setting_of_a_scenario():
    rows = [
        row("cash", 1000),
        row("security", 200, 2, hqla="2a", market_value=100),
        row("term_deposit", 365, 4, rate=0.25, counterparty="retail"),
        row("repo", 100, 6, hqla="2b"),
        row("loan", 100, 7),
        row("credit_line", 100),
        row("liquidity_line", 100, counterparty="bank"),
        row("demand_deposit", 50, counterparty="financial"),
    ]
    scenario = {
        "sold": {"2a": 0.5}, "haircut": {"2a": 0.2}, "sale_days": {"2a": 3}, "not_renewed": {"retail": 0.2},
        "repos_not_renewed": {"2b": 0.3}, "not_relent": {"corporate": 0.6}, "credit_drawn": {"corporate": 0.1},
        "liquidity_drawn": {"bank": 0.4}, "draw_days": 5, "runoff": {"financial": 1},
    }  # fmt: skip
    daily = from_empty(rows, **scenario).position["position"].diff()[1:9]
    assert daily.tolist() == pytest.approx([-50 - 10, 100 - 10, 40 - 10, -73 - 1 - 10, -10, -30, 60, 0])


def test_a_position_of_exactly_zero_survives():
    rows = [row("cash", 0.3), row("borrowing", 0.1, 1), row("borrowing", 0.2, 2)]
    assert from_empty(rows).survival_days is None
    assert from_empty([*rows, row("borrowing", 1e-9, 3)]).survival_days == 2


def test_held_securities_are_sold_only_on_request_and_show_their_loss():
    rows = [*SMALL, row("security", 100, 900, hqla="1", market_value=80, held_to_maturity=True, encumbered=50)]
    kept, sold = from_empty(rows, **HALF), from_empty(rows, **HALF, sell_held=True, haircut={"1": 0.1})
    assert (kept.survival_days, kept.held_loss) == (9, 0)
    assert "worth 40, are not sold" in kept.headline
    assert (sold.survival_days, sold.held_loss) == (None, pytest.approx(14))
    assert "loses 14, 13% of equity" in sold.headline


def test_each_action_buys_its_days():
    rows = [*SMALL, row("security", 10, 900, market_value=8, held_to_maturity=True), row("loan", 10, 12)]
    actions = [
        {"kind": "borrow_on_held", "haircut": 0.25, "day": 2},
        {"kind": "halt_lending", "amount": 4, "day": 12},
        {"kind": "new_funding", "amount": 10, "day": 16},
        {"kind": "new_funding", "amount": 99, "day": 40},
    ]
    table = from_empty(rows, **HALF, not_relent={"corporate": 0}, actions=actions).actions
    lasted = [math.floor(-30 * math.log2(1 - cash / 100)) for cash in (20, 26, 30, 40, 40)]
    assert table["raised"].tolist() == pytest.approx([6, 4, 10, 99])
    assert table["survival_days"].tolist() == lasted[1:] == [13, 15, 22, 22]
    assert table["days_bought"].tolist() == [4, 2, 7, 0]


def test_collateral_and_repayments_are_never_used_twice():
    rows = [row("cash", 0), row("loan", 100, 10), row("loan", 50, encumbered=50), row("demand_deposit", 10)]
    borrow = {"kind": "borrow_on_loans", "haircut": 0.5, "amount": 30}
    twice = from_empty(rows, actions=[borrow, borrow])
    assert positions(twice, 1, 9, 10) == [50, 50, 100]
    assert "Action 2 (borrow against loans) can raise 20 of the 30 asked." in twice.warnings
    halts = from_empty(rows, not_relent={"corporate": 0.2}, actions=[{"kind": "halt_lending"}] * 2)
    assert positions(halts, 9, 10) == [0, 100]
    held = [*rows, row("security", 40, held_to_maturity=True)]
    assert positions(from_empty(held, sell_held=True, actions=[{"kind": "borrow_on_held"}]), 1) == [40]


def test_new_funding_needs_an_amount():
    with pytest.raises(InputError, match=r"\(actions\), row 1: New funding needs an amount"):
        run("liquidity", actions=[{"kind": "new_funding"}])


def test_the_breaking_multiple_at_its_edges():
    def multiple(*rows, **values):
        return from_empty([*SMALL, *rows], **HALF | values).breaking_multiple

    assert multiple(row("cash", 80)) is None
    assert multiple(row("borrowing", 21, 30)) == 0
    assert multiple(row("borrowing", 20, 30)) == 0
    assert multiple(row("borrowing", 21, 31)) == pytest.approx(-math.log2(0.8))
    assert multiple(days=5) == pytest.approx(-math.log2(0.8))
    assert multiple(target_days=15) == pytest.approx(-2 * math.log2(0.8))
    assert multiple(runoff={"corporate": 1}) == 0
    funds = row("demand_deposit", 10, counterparty="financial")
    assert multiple(funds, runoff={"corporate": 0.5, "financial": 1}) == pytest.approx(-math.log2(0.9))
    assert multiple(runoff={"corporate": 1e-200}) == pytest.approx(-math.log(0.8) * 1e200)


def test_a_cell_of_the_heat_map_is_that_scenario_run_in_full():
    result = run("liquidity", preset="ecb_adverse")
    chosen = result.parameters
    cell = survival_map(result.run, [2.0], "haircut", [0.5])[0, 0]
    harsher = {
        "runoff": {who: 1 - (1 - share) ** 2 for who, share in chosen.runoff.items()},
        "haircut": {level: (1 + haircut) / 2 for level, haircut in chosen.haircut.items()},
    }
    assert cell == run("liquidity", preset="ecb_adverse", **harsher).survival_days < result.survival_days


@pytest.mark.parametrize(
    ("preset", "left", "not_renewed", "drawn"),
    [
        ("ecb_adverse", [0.88, 0.63, 0.52, 0.42, 0], [0.18, 0.39, 0.37, 0.52, 1], (0.12, 0.6)),
        ("ecb_extreme", [0.82, 0.58, 0.39, 0.26, 0], [0.27, 0.48, 0.5, 0.76, 1], (0.15, 0.75)),
    ],
)
def test_the_ecb_s_daily_rates_compound_over_six_months(preset, left, not_renewed, drawn):
    chosen, kinds = MODEL.resolve(preset), ("retail_stable", "retail", "operational", "corporate", "financial")
    assert [round(1 - chosen.runoff[who], 2) for who in kinds] == left
    assert [chosen.not_renewed[who] for who in kinds] == pytest.approx(not_renewed)
    assert [chosen.not_relent[who] for who in kinds] == [0, 0, 0, 0, 1]
    assert (chosen.credit_drawn["corporate"], chosen.liquidity_drawn["corporate"]) == drawn
    assert (chosen.stress_days, chosen.draw_days) == (182, 91)


@pytest.mark.parametrize(
    ("preset", "share", "days"),
    [
        ("northern_rock", 0.2, 4), ("washington_mutual", 0.1, 10), ("svb_run", 0.85, 2), ("signature", 0.2, 1),
        ("first_republic", 0.57, 90), ("credit_suisse", 0.21, 90),
    ],
)  # fmt: skip
def test_a_real_run_takes_its_share_in_its_days(preset, share, days):
    result = run("liquidity", preset=preset)
    gone = -result.position["demand_deposits"] / result.book.total(product=("demand_deposit", "term_deposit"))
    assert gone[days - 1] < gone[days] == gone.iloc[-1] == pytest.approx(share)


def test_the_default_scenario_loses_the_lcr_s_outflows_in_30_days():
    result = run("liquidity")
    out = result.position.loc[30, ["demand_deposits", "term_funding", "lines", "interest_and_other"]]
    assert -out.sum() == pytest.approx(result.outflows)


def test_silicon_valley_bank():
    kept, sold = run("liquidity", preset="svb"), run("liquidity", preset="svb", sell_held=True)
    assert 0.73 < kept.lcr < 0.80
    assert kept.position["demand_deposits"][1] == pytest.approx(-42_000, rel=0.001)
    # Cash and the securities for sale, less the 535 that back repos, against the first day's run.
    assert kept.position["position"][1] == pytest.approx(12_511 + 25_976 - 535 - 42_000, abs=50)
    assert (kept.survival_days, sold.survival_days) == (0, 3)
    # The loss on all HTM securities, less that on the 17,500 that are pledged.
    assert sold.held_loss == pytest.approx(91_321 - 76_168 - 17_500 * (1 - 40_669 / 48_470))
    calm = run("liquidity", preset="normal", example="svb")
    assert (calm.survival_days, calm.lcr, calm.scale, calm.warnings) == (None, kept.lcr, 1e6, [])


@pytest.mark.parametrize(
    ("rows", "missing", "words"),
    [
        ([row("cash", 5), row("borrowing", 3, 400)], {"lcr", "nsfr"}, "Nothing flows out within 30 days"),
        (SMALL, set(), "holds no securities"),
        ([*SMALL, row("security", 5)], set(), "No security has an HQLA level"),
        ([row("loan", 5, 10)], {"lcr"}, "holds no liabilities"),
        ([row("demand_deposit", 5), row("credit_line", 5)], {"lcr", "nsfr"}, "holds no assets"),
        ([row("swap_pay_fixed", 5, 100)], {"lcr", "nsfr"}, "holds no assets"),
        ([row("cash", 0), row("demand_deposit", 0)], {"lcr", "nsfr"}, "Nothing flows out"),
        ([row("cash", -5), row("loan", 9), row("demand_deposit", 4)], set(), "opens 5 short"),
        ([row("loan", 9), row("demand_deposit", 4)], set(), "Nothing counts as HQLA"),
    ],
)
def test_a_lopsided_book_gets_a_sentence_and_every_panel(rows, missing, words):
    result = from_empty(rows)
    assert {name for name in ("lcr", "nsfr") if result.summary[name] is None} == missing
    assert words in " ".join([result.headline, *result.warnings])
    for name in missing:
        assert f"there is no {name.upper()}." in getattr(result, f"{name}_sentence")
    loaded = Loaded(dataset(rows))
    answer = reply(PAGE, State(values={"as_of": str(AS_OF)}), PAGE.panels, lambda kind: loaded)
    assert (answer.problems, "data" in answer.view.datasets) == ([], True)


def test_a_ratio_just_short_never_reads_as_met():
    assert "cover 99.9% " in from_empty([row("cash", 39.999), row("demand_deposit", 100)]).lcr_sentence


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"sell_held": True}, "(sell_held) changes nothing"),
        ({"sold": {"none": 0}}, "nothing uses their haircut and sale_days"),
        ({"actions": [{"kind": "borrow_on_held"}]}, "Action 1 (borrow against HTM securities) raises nothing"),
        ({"actions": [{"kind": "new_funding", "amount": 5, "haircut": 0.5}]}, "its haircut is not used"),
    ],
)
def test_a_setting_that_is_not_used_gets_a_warning(values, words):
    rows = [row("cash", 20), row("security", 90, 400, hqla="1"), row("demand_deposit", 100)]
    assert words not in " ".join(from_empty(rows).warnings)
    assert words in " ".join(from_empty(rows, **values).warnings)


def test_a_short_horizon_does_not_hide_a_failure_within_the_target():
    rows = [row("cash", 20), row("other_asset", 90), row("demand_deposit", 100)]
    result = from_empty(rows, runoff={"corporate": 0.5}, days=5)
    assert (result.survival_days, result.tone) == (None, "bad")
    assert "Cash runs out on day 10, after the horizon" in " ".join(result.warnings)


def test_held_securities_of_a_level_that_is_kept_are_said_to_be_kept():
    assert run("liquidity", sell_held=True, sold={"1": 0}).headline.endswith("are not sold.")
