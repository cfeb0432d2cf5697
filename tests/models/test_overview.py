import pytest
from pydantic_core import to_jsonable_python

from almlab.models import InputError, run
from almlab.models.core.catalogue import find_model
from almlab.pages.overview.panels import position

BOOK = "product,amount,as_of\ncash,{cash},{date}\nother_asset,90,{date}\ndemand_deposit,100,{date}\n"


@pytest.fixture
def books(tmp_path):
    for name, cash, date in (("now.csv", 20, "2023-03-31"), ("then.csv", 50, "2022-12-31")):
        (tmp_path / name).write_text(BOOK.format(cash=cash, date=date))
    return tmp_path / "now.csv", tmp_path / "then.csv"


@pytest.mark.parametrize(
    ("preset", "values", "breaches"),
    [
        (None, {}, 2),
        ("svb", {}, 4),
        (None, {"prepayment": 0.15, "rules": "eu", "runoff": {"retail": 0.9}, "growth": 0.1}, 4),
    ],
)
def test_the_figures_are_those_of_their_own_models(preset, values, breaches):
    def result(name):
        known = find_model(name).parameters.model_fields
        return run(name, preset=preset, **{name: value for name, value in values.items() if name in known})

    overview, liquidity, rates, income = map(result, ("overview", "liquidity", "rates", "income"))
    for own, names in (
        (liquidity, ("lcr", "nsfr", "survival_days")),
        (rates, ("worst_loss",)),
        (income, ("nii_year_1",)),
    ):
        assert [overview.summary[name] for name in names] == [own.metric(name).value for name in names]
    within = overview.limits.set_index("measure")["within"]
    assert (within["income_fall_share"], within["income_limit_use"]) == (
        not rates.large_income_fall,
        income.within_limits,
    )
    assert overview.breaches == breaches


def test_nested_assumptions_still_hold_and_amber_lies_inside_the_limit():
    nested = run("overview", rates={"prepayment": 0.15}, liquidity={"runoff": {"retail": 0.9}}, scenario="ecb_adverse")
    assert nested.worst_loss == run("rates", prepayment=0.15).worst_loss
    assert nested.survival_days == run("liquidity", preset="ecb_adverse", runoff={"retail": 0.9}).survival_days
    limits = run("overview", lcr_limit=2.2, nsfr_amber=1.5).limits  # they are 229% and 146%
    assert (limits["amber"][:2].tolist(), limits["status"][:3].tolist()) == ([2.42, 1.5], ["amber", "amber", "green"])


def test_a_remedy_just_cures_its_breach_at_the_cost_that_it_states(books):
    """HQLA are 20 of the 40 needed. Two-year money costs 3%, and earns 2% overnight."""
    chosen = {"data": books[0], "zero_rate": 0.02}
    remedies = run("overview", **chosen).table("remedies").set_index(["measure", "remedy"])
    borrowing = remedies.loc["lcr", "term_funding"]
    assert borrowing[["amount", "lcr", "nii_cost"]].tolist() == pytest.approx([20, 1, 0.2], rel=0.04)
    assert remedies.loc["nsfr", "term_funding"]["amount"] == pytest.approx(30, rel=0.01)
    assert remedies.loc[("lcr", ["pay_fixed_5y", "sale"]), "amount"].isna().all()
    for cure in (own for own in run("overview", **chosen).cures if own.after):
        for share, is_cured in ((1, True), (0.97, False)):
            deals = to_jsonable_python(cure.remedy.deals(share * cure.amount))
            assert run("overview", **chosen, **deals).by_name[cure.measure.name].within is is_cured


def test_limits_decide_the_verdict(books):
    result = run("overview", data=books[0], lcr_limit=0.5, nsfr_limit=0.7, rates={"core_share": 0})
    limits = result.tables["limits"].set_index("measure")
    assert limits.loc[["lcr", "nsfr", "equity_share"], "value"].tolist() == pytest.approx([0.5, 60 / 90, 10 / 110])
    assert limits["within"].tolist()[:5] == [True, False, False, True, True]
    assert "breaches three of its seven limits: NSFR, survival and ΔNII" in result.headline


def test_a_limit_beyond_the_horizon_lengthens_the_horizon():
    assert run("overview", scenario="northern_rock", survival_limit=200).liquidity.parameters.days == 220  # to amber


def test_a_deal_shows_every_ratio_before_and_after(books):
    deal = {"product": "borrowing", "amount": 20, "months": 24, "rate": 0}
    limits = run("overview", data=books[0], deals=[deal]).tables["limits"]
    assert limits["before_deals"][:2].tolist() == pytest.approx([0.5, 60 / 90])
    assert limits["value"][:2].tolist() == pytest.approx([1, 80 / 90])


def test_an_earlier_book_is_measured_on_its_own_date(almlab, books):
    limits = almlab("run", "overview", "--data", books[0], "--earlier", books[1], "--format", "json").json()["tables"][
        "limits"
    ]
    assert (limits["earlier"][0], limits["value"][0]) == pytest.approx((1.25, 0.5))


def test_a_figure_that_does_not_exist_is_no_breach(tmp_path):
    (tmp_path / "cash.csv").write_text("product,amount\ncash,5\n")
    result = run("overview", data=tmp_path / "cash.csv")
    assert (result.summary["lcr"], result.summary["breaches"]) == (None, 0)
    assert "Not defined for this book: LCR, NSFR and NII" in result.headline
    (tmp_path / "funding.csv").write_text("product,amount\ndemand_deposit,5\n")
    assert "cannot be held to its limits" in run("overview", data=tmp_path / "funding.csv").headline


def test_a_setting_that_has_no_effect_is_a_warning(books):
    assert "then.csv is not used" in run("overview", earlier=books[1]).quick_warnings[-1]
    assert "after the current one" in " ".join(run("overview", data=books[1], earlier=books[0]).warnings)
    warnings = " ".join(run("overview", earlier_as_of="2022-12-31", rates={"as_of": "2022-12-31"}).warnings)
    assert "its date is not used" in warnings
    assert "Set as_of on the overview itself" in warnings


def test_a_refusal_names_what_is_at_fault():
    with pytest.raises(InputError, match="stress_days"):
        run("overview", liquidity={"stress_days": 0}).summary  # noqa: B018
    with pytest.raises(InputError, match=r"\(earlier_as_of\) must be .* 1900 to 2150"):
        run("overview", earlier_as_of="1800-01-01")


def test_the_chart_names_the_lowest_cash_that_the_liquidity_page_does():
    lowest = run("liquidity").metric("lowest_position").text
    assert f"at {lowest}." in position(run("overview")).finding


def test_with_many_deals_remedies_are_refused_and_the_pack_says_why(almlab, tmp_path):
    deals = "deals=[" + ",".join(['{"amount": 100000}'] * 7) + "]"
    refused = almlab("run", "overview", "--set", deals, "--format", "csv", "--table", "remedies")
    assert (refused.status, "at most 6 what-if deals" in refused.err) == (2, True)
    assert almlab("report", "--pack", "alco", "--set", deals, "--output", tmp_path / "a.html").status == 0
    assert "at most 6 what-if deals" in (tmp_path / "a.html").read_text(encoding="utf-8")
