"""The losses, rating and terms pages beside their papers."""

import numpy as np
import pandas as pd
import pytest

from almlab.components.content import Action, blocks_of, finding_of, tables_of
from almlab.components.opening import open_view
from almlab.components.state import State, parse_query
from almlab.models import run
from almlab.models.core.data import Dataset
from almlab.models.rating import kromonov
from almlab.pages.losses.layout import PAGE as LOSSES
from almlab.pages.rating.layout import PAGE as RATING
from almlab.pages.terms.layout import PAGE as TERMS

RESERVES = Dataset(
    "own.csv", pd.DataFrame({"date": pd.date_range("2020", periods=4, freq="YE"), "reserve": [1.0, 2, 5, 7]})
)


def drawn(page, name, **state):
    return page.panels[name].content(open_view(page, State(**state)))


def pressed(page, content, data=None):
    """The result that each button leads to."""
    buttons = [block for block in blocks_of(content) if isinstance(block, Action)]
    return [page.model.run(page.model.resolve(own.preset, own.values, data=data), data=data) for own in buttons]


def column(content, name):
    return tables_of(content)[0].frame[name].tolist()


@pytest.mark.parametrize(
    ("page", "counts"),
    [
        (LOSSES, {"table_1": "5 of 5", "example": "3 of 3", "table_2": "53 of 54", "table_3": "9 of 9"}),
        (RATING, {"formula_1": "2 of 2", "table_1": "48 of 48", "table_2": "30 of 30"}),
        (TERMS, {f"equation_{n}": f"{k} of {k}" for n, k in {11: 7, 13: 6, 14: 3, 18: 3, 19: 3}.items()}),
    ],
    ids=["losses", "rating", "terms"],
)
def test_how_many_values_agree(page, counts):
    assert {name: " ".join(finding_of(drawn(page, name)).split()[:3]) for name in counts} == counts


def test_the_one_loss_value_that_differs_is_marked():
    (table,) = tables_of(drawn(LOSSES, "table_2"))
    ((row, name),) = table.tones
    assert table.frame[name][row : row + 2].tolist() == ["0.098688", "0.998688"]


@pytest.mark.parametrize("data", [None, RESERVES], ids=["no file", "a file"])
def test_the_loss_buttons_give_the_computed_figures(data):
    table_3, example = drawn(LOSSES, "table_3"), drawn(LOSSES, "example")
    rows = [(own.parameters.probability, own.unexpected, own.total) for own in pressed(LOSSES, table_3, data)]
    assert np.ravel(rows) == pytest.approx(list(map(float, column(table_3, "computed"))), abs=5.1e-4)
    shapes = [(own.eta, round(own.lambda_, 5)) for own in pressed(LOSSES, drawn(LOSSES, "table_2"), data)]
    assert shapes == [(eta, 0.6) for eta in (2.5, 3, 3.5, 4, 4.5, 5)]
    (bank,) = pressed(LOSSES, example, data)
    assert [f"{bank.v2:.3f}", f"{bank.eta:.1f}", f"{bank.expected:.2f}"] == column(example, "computed")
    assert pressed(LOSSES, drawn(LOSSES, "table_1"), data)[0].losses == pytest.approx([3, 5, 6.9, 1.5, 1.9])


def test_the_rating_buttons_give_the_computed_figures():
    assert [own.kromonov for own in pressed(RATING, drawn(RATING, "formula_1"))] == [100, 0]
    matrix = drawn(RATING, "table_2")
    for rule, bank in zip((0, 2, 27, 29), pressed(RATING, matrix), strict=True):
        assert bank.strengths[rule] == 1
        assert (bank.kromonov, bank.fuzzy) == pytest.approx([column(matrix, name)[rule] for name in ("index", "fuzzy")])
    fuzzy = run("rating", preset="possible", samples=50).comparison["fuzzy"]
    assert drawn(RATING, "figure_1", values={"rules": "generated"}).series[1].y == pytest.approx(fuzzy.to_numpy())


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        ("equation_11", lambda bank: bank.columns["loans"][[0, 3, 6, 12, 3, 6, 12]]),
        ("equation_13", lambda bank: bank.bank.loans.balances(np.array([18.0]))[0]),
        ("equation_14", lambda bank: bank.path.loc[18, ["term_deposits", "demand_deposits", "securities"]].tolist()),
        ("equation_18", lambda bank: bank.columns["equity"][[6, 12, 18]]),
        ("equation_19", lambda bank: [bank.columns["loans"][0], bank.columns["term_deposits"][0], bank.equity_growth]),
    ],
)
def test_the_terms_buttons_give_what_the_equations_give(name, figures):
    content = drawn(TERMS, name)
    assert figures(*pressed(TERMS, content)) == pytest.approx(column(content, "equation"))


def test_no_button_promises_a_made_up_bank_while_a_book_would_replace_it():
    on_a_book = TERMS.model.run(TERMS.model.resolve(), RESERVES)
    assert "switch your own book off" in TERMS.panels["equation_18"].draw(on_a_book)[-1].text
    assert TERMS.model.preset(TERMS.panels["equation_11"].draw(on_a_book)[-1].preset).brings_data


def test_the_models_wave_lies_on_equation_6():
    series = drawn(TERMS, "equation_6").series
    for line, dots in zip(series[::2], series[1::2], strict=True):
        assert dots.y == pytest.approx(np.interp(dots.x, line.x, line.y))
    assert series[3].y[3:5] == pytest.approx([5 * np.exp(-0.05 * 3.5), 10 * np.exp(-0.05 * 4.5)])


def test_a_report_on_a_file_leaves_the_paper_out():
    own = LOSSES.model.run(LOSSES.model.resolve(data=RESERVES), data=RESERVES)
    for page in (LOSSES, RATING, TERMS):
        plain = run(page.name)
        assert {(panel.in_reports(plain), panel.in_reports(own)) for panel in page.tabs[-1].panels} == {(True, False)}


def test_a_ceiling_below_past_losses_is_told_and_can_be_lifted():
    view = open_view(LOSSES, State())
    assert view.result.headline.endswith("Yet 4 of the 5 past losses were larger.")
    assert view.result.tone == "warning"
    assert drawn(LOSSES, "history").marks[0].y == view.result.total
    (lifted,) = pressed(LOSSES, LOSSES.actions(view))
    assert (lifted.expected, lifted.losses_above_total, lifted.tone) == (19.2, 0, "neutral")


@pytest.mark.parametrize(
    ("reserves", "first"), [([0.9, 3.9, 8.9, 15.8, 17.3, 17.8], "2007"), ([3.9, 8.9, 15.8, 17.3, 19.2], "1")]
)
def test_only_the_papers_history_has_its_years(reserves, first):
    assert drawn(LOSSES, "history", values={"reserves": reserves}).series[0].x[0] == first


@pytest.mark.parametrize(("name", "count"), [("curves", 7), ("figure_2", 6)])
def test_each_loss_curve_has_its_own_name_and_colour(name, count):
    named = [series for series in drawn(LOSSES, name).series if series.legend]
    assert len({series.name for series in named}) == len({series.colour for series in named}) == count


@pytest.mark.parametrize(
    ("values", "reason"),
    [({}, "at least k1·k5/k3 = 1.12"), ({"k3": 2}, "at most k2 + k1·k5/k3 = 0.58"), ({"k3": 0}, "no liabilities")],
)
def test_impossible_ratios_are_warned_of(values, reason):
    bank = run("rating", **values)
    assert (reason in bank.warnings[0], bank.tone) == (True, "warning")


def test_no_balance_sheet_is_called_impossible():
    items = dict(zip(kromonov.ITEMS, np.random.default_rng(0).lognormal(size=(7, 1000)), strict=True))
    items["total_liabilities"] += items["demand_liabilities"]
    assert not kromonov.is_impossible(kromonov.ratios_from(items)).any()
    assert [name for name in RATING.model.presets if run("rating", preset=name).is_impossible] == ["sound"]


def test_impossible_ratios_in_a_file_are_counted():
    rows = [(2, 0.8, 0.3, 0.5, 0.9, 0.7, 1), (3, 1, 1, 3, 1, 1, 3)]
    data = Dataset("banks.csv", pd.DataFrame(rows, columns=["row", *kromonov.RATIOS]))
    assert "impossible ratios for 1 rated bank" in " ".join(RATING.model.run(RATING.model.resolve(), data).warnings)


def test_the_navigation_opens_on_a_possible_bank_and_a_moving_wave():
    assert open_view(RATING, parse_query(RATING.opens_on)[0]).result.warnings == []
    state, tab = parse_query(TERMS.opens_on)
    assert (tab, "travels" in TERMS.panels["wave"].content(open_view(TERMS, state)).finding) == ("wave", True)
    assert "other book" in drawn(TERMS, "wave", preset="deposit_drought").finding


def test_a_steady_bank_shows_the_wave_of_a_halving_as_an_example():
    example, stepped = drawn(TERMS, "wave"), drawn(TERMS, "wave", values={"loan_step": -0.5})
    assert ["example" in chart.finding for chart in (example, stepped)] == [True, False]
    assert example.series[0].z == pytest.approx(stepped.series[0].z)
    assert example.series[0].z.min() == pytest.approx(-0.5)


@pytest.mark.parametrize(("preset", "tone"), [("lending_boom", "bad"), ("deposit_drought", "warning")])
def test_a_run_that_leaves_its_limits_is_not_called_inside_them(preset, tone):
    bank = run("terms", preset=preset)
    short = bank.path.query("cash < 0.1 * (term_deposits + demand_deposits)")["month"].min()
    assert (TERMS.cards(bank)[0].note, bank.tone) == (f"Cash breaks its limit in month {short}", tone)


def test_a_run_that_sits_on_its_limits_does_not_break_them():
    assert run("terms", mix="best", security_volatility=0).broken_later == {}
