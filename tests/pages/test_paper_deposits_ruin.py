"""The tab "The paper" of the deposits and ruin pages, and the faults that a reader of each paper would meet."""

import numpy as np
import pandas as pd
import pytest

from almlab.components.content import Action, blocks_of, tables_of
from almlab.models import run
from almlab.models.deposits.difference_equation import coefficients
from almlab.models.ruin import printed
from almlab.pages.deposits.layout import PAGE as DEPOSITS
from almlab.pages.ruin import mix_panels
from almlab.pages.ruin.layout import PAGE as RUIN


def drawn(page, name, **values):
    return page.panels[name].draw(page.model.run(page.model.resolve(None, values)))


@pytest.mark.parametrize(
    ("page", "name", "count", "differing"),
    [
        (DEPOSITS, "paper_table", 9, ["σw, %"]),
        (DEPOSITS, "paper_example_1", 8, ["G*(2), by equation (1)"]),
        (DEPOSITS, "paper_example_2", 8, []),
        (RUIN, "paper_investment", 4, ["iₑ"]),
        (RUIN, "paper_margin", 3, ["ε̄", "ν"]),
        (RUIN, "paper_bounded", 3, ["x/T₁, by theorem 6"]),
        (RUIN, "paper_unbounded", 3, ["T₀, by (46)", "C must exceed", "x, at the next whole C"]),
    ],
)
def test_which_printed_values_differ(page, name, count, differing):
    (table,) = tables_of(drawn(page, name))
    assert len(table.frame) == count
    assert table.frame["label"][list(table.strong)].tolist() == differing


@pytest.mark.parametrize(
    ("page", "name", "label", "read"),
    [
        (DEPOSITS, "paper_table", "C̄", lambda result: result.c_bar),
        (DEPOSITS, "paper_example_1", "G*(2), by the example", lambda result: result.old_book[2]),
        (DEPOSITS, "paper_example_2", "k(2), in closed form", lambda result: result.path["gain"][2]),
        (RUIN, "paper_investment", "iₑ", lambda result: result.i_e),
        (RUIN, "paper_margin", "ν", lambda result: result.nu),
        (RUIN, "paper_bounded", "x/T₁, by theorem 6", lambda result: result.capital_bound),
        (RUIN, "paper_unbounded", "x, at the next whole C", lambda result: result.capital_bound),
    ],
)
def test_each_button_gives_the_computed_figure_wherever_the_sliders_were(page, name, label, read):
    content = drawn(page, name, **({"b2": 0.3} if page is DEPOSITS else {"returns": [0.2, -0.1]}))
    button = next(block for block in blocks_of(content) if isinstance(block, Action))
    shown = tables_of(content)[0].frame.set_index("label")["computed"][label]
    value = read(page.model.run(page.model.resolve(button.preset, button.values)))
    assert f"{value:,.{len(shown.partition('.')[2])}f}".replace("-", "−") == shown


def test_the_figure_is_the_gain_of_the_tables_inputs():
    as_printed, by_formula = (np.asarray(line.y) for line in drawn(DEPOSITS, "paper_figure").series)
    assert as_printed[[0, 1, 10, 100]] == pytest.approx([0.246154, 0.198056, 0.074441, 0.028316], abs=1e-6)
    assert by_formula[-1] == pytest.approx(0.466599, abs=1e-6)


def test_the_coefficients_are_those_of_equation_5():
    assert coefficients(2, 0.8) == pytest.approx([3 * 0.8, -3 * 0.8**2, 0.2**3 + 0.8**3])


def test_the_slip_in_equation_46_gives_all_three_printed_values():
    level, inflow, capital = printed.retraced_unbounded(run("ruin").growth, 0.01, 0.01)
    assert (round(level, 2), round(inflow, 2), round(capital, 1)) == (318.69, 289.39, 1248.3)


@pytest.mark.parametrize(
    ("values", "capital"),
    [
        ({}, "285"),
        ({"payouts": "heavy", "inflow": 290}, "1,248.3"),
        ({"payouts": "heavy"}, None),
        ({"inflow": 0.92}, None),
        ({"target": 0.02}, None),
        ({"gamma2": 0.04, "gamma3": 0.95}, None),
    ],
)
def test_a_printed_capital_is_quoted_only_for_the_papers_bank(values, capital):
    assert printed.printed_capital(RUIN.model.resolve(None, values)) == capital


def test_the_headline_tells_the_theorem_from_the_print():
    headline = run("ruin").headline
    assert "theorem 6 asks for 311.4" in headline
    assert "The paper prints 285" in headline


def test_a_small_range_of_capital_looks_small_and_certain_ruin_is_named():
    chart = drawn(RUIN, "lending")
    assert chart.y.span[0] == 0
    assert "varies by 2.9" in chart.finding
    assert [(mark.x, mark.until) for mark in chart.marks if mark.until] == [(0, 0.15)]
    assert "Ruin is certain" in [mark.label for mark in chart.marks]


def test_the_maps_shading_covers_the_marked_cells_and_no_other():
    marked = pd.DataFrame([[False, False, True], [True, False, True]], index=[0.0, 2.0], columns=[0.0, 4.0, 8.0])
    (band,) = mix_panels._shaded("Marked", marked, "#000000")
    heights = band.upper - band.y
    assert np.diff(band.x) @ (heights[1:] + heights[:-1]) / 2 == 3 * (2 * 4)
