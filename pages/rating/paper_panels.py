"""The paper's formula 1, two tables and figure, as printed and as computed."""

from dataclasses import replace

import numpy as np
from dash.development.base_component import Component

from ...components.charts import Chart
from ...components.content import Block, Column, Note, Table, frame_of
from ...components.page import Panel
from ...components.paper import Printed, below_chart, beside_the_paper, examples_of, paper_tab, set_sliders
from ...models.core.units import COUNT, TEXT, show
from ...models.rating import MODEL, kromonov
from ...models.rating.design import COMPARING
from ...models.rating.figures import DEGREE, POINTS
from ...models.rating.inference import FIRES, gaussian
from ...models.rating.kromonov import RATIOS
from ...models.rating.result import RatingResult
from .model_panels import FIGURE_1_BANKS, fifty

_PRESET = "possible"
# The paper names its terms by Ukrainian initials.
_INPUT_TERMS = ("Н", "С", "В")
_OUTPUT_TERMS = ("Н", "нС", "С", "вС", "В", "дВ")
_TO_ONE, _TO_THREE = ("0 0.5 1", "0.17"), ("0 1.5 3", "0.51")
_TABLE_1 = (_TO_ONE, _TO_ONE, _TO_THREE, _TO_ONE, _TO_ONE, _TO_THREE, ("0 20 40 60 80 100", "8.49"))
_VARIABLES = ("x₁", "x₂", "x₃", "x₄", "x₅", "x₆", "y")
_WRITTEN_OUT = (1, 3, 28, 30)
"""The rules that formulas 4 and 6 spell out."""


_run = examples_of(MODEL)


def formula_1(_: RatingResult) -> list[Block]:
    zeros = dict.fromkeys(RATIOS, 0)
    ideal, worst = _run("ideal"), _run("ideal", **zeros)
    rows = [
        Printed("N of the ideal bank, %", "100", ideal.kromonov),
        Printed("N with every k at 0, %", "0", worst.kromonov),
    ]
    why = (
        f"The paper gives no fuzzy rating for either. Its 30 rules rate them {show(ideal.fuzzy, POINTS)} and "
        f"{show(worst.fuzzy, POINTS)}, since none of the rules describes them."
    )
    buttons = [*set_sliders("ideal", label="Set the ideal bank"), *set_sliders("ideal", zeros, "Set every ratio to 0")]
    return [*beside_the_paper(rows, why), *buttons]


def table_1(_: RatingResult) -> list[Block]:
    system, tops = _run(_PRESET).system, _run(_PRESET).design.tops[:, None]
    centres, widths = [*system.centres * tops, system.output_centres], [*system.widths * tops, system.output_widths]
    rows, printed = [], list[Printed]()
    for name, (g_texts, h_text), g, h in zip(_VARIABLES, _TABLE_1, centres, widths, strict=True):
        printed += [Printed("g", text, centre) for text, centre in zip(g_texts.split(), g, strict=True)]
        printed += [Printed("h", h_text, width) for width in h]
        terms = ", ".join(_OUTPUT_TERMS if name == "y" else _INPUT_TERMS)
        ours = (", ".join(dict.fromkeys(show(value) for value in part)) for part in (g, h))
        crossing = float(gaussian((g[0] + g[1]) / 2, g[0], h[0]))
        rows.append((name, terms, g_texts.replace(" ", ", "), next(ours), h_text, next(ours), crossing))
    columns = [Column(label, label, TEXT) for label in ("Variable", "Terms", "g, printed", "g, in our model")]
    columns += [Column(label, label) for label in ("h, printed", "h, in our model")]
    columns.append(Column("crossing", "Terms cross at", DEGREE))
    agreeing = sum(value.agrees for value in printed)
    finding = f"{agreeing} of {len(printed)} printed centres g and widths h are those that our model uses."
    labels = (term.label for term in _run(_PRESET).design.output_terms)
    legend = ", ".join(f"{term} {label}" for term, label in zip(_OUTPUT_TERMS, labels, strict=True))
    why = f"These are inputs, not results. x₁ to x₆ are k1 to k6, and y is the rating. The terms are {legend}."
    return [Table(frame_of(rows, columns), columns, finding), Note(why), *set_sliders(_PRESET)]


def table_2(_: RatingResult) -> list[Block]:
    system, design = _run(_PRESET).system, _run(_PRESET).design
    centres = system.centres[np.arange(len(RATIOS)), system.conditions]
    index = design.index(centres)
    fit = design.output_fit(index)
    fitting = fit >= fit.max(axis=1, keepdims=True) - 1e-9  # two terms, where N lies midway
    agrees = fitting[np.arange(len(index)), system.outputs]
    fuzzy = system.rate(centres).fuzzy
    rows = [
        (
            rule + 1,
            *(_INPUT_TERMS[term] for term in system.conditions[rule]),
            _OUTPUT_TERMS[system.outputs[rule]],
            " or ".join(_OUTPUT_TERMS[term] for term in np.flatnonzero(fitting[rule])),
            index[rule],
            fuzzy[rule],
        )
        for rule in range(len(index))
    ]
    columns = [Column("number", "No.", COUNT)]
    columns += [Column(label, label, TEXT) for label in (*_VARIABLES[:-1], "y, printed", "y, computed")]
    columns += [Column("index", "N at the centres", POINTS), Column("fuzzy", "Fuzzy rating", POINTS)]
    finding = f"{agrees.sum()} of {len(rows)} printed terms y are the best fit to N at the centres of the rule's terms."
    why = (
        "The paper read each rule off a random bank that it does not print, so we take the centres of the terms. "
        "Where N lies midway, two terms fit alike. The buttons set the four rules that formulas 4 and 6 spell out."
    )
    buttons = [
        button
        for number in _WRITTEN_OUT
        for button in set_sliders(
            _PRESET, dict(zip(RATIOS, (centres[number - 1] * design.tops).tolist(), strict=True)), f"Set rule {number}"
        )
    ]
    table = Table(frame_of(rows, columns), columns, finding, strong=np.flatnonzero(~agrees).tolist())
    return [table, Note(why), *buttons]


def figure_1(_: RatingResult) -> Chart:
    chart = fifty(_run(_PRESET, samples=FIGURE_1_BANKS))
    return replace(chart, finding=f"The paper's rules, on random banks of our own. {chart.finding}")


def _below_figure_1() -> Component:
    result = _run(_PRESET, samples=FIGURE_1_BANKS)
    banks = result.design.random_banks(FIGURE_1_BANKS, result.parameters.seed, COMPARING)
    impossible = kromonov.is_impossible(banks.shares * result.design.tops).sum()
    uncovered = (result.comparison["strongest_rule"] < FIRES).sum()
    why = (
        f"The paper prints neither its {FIGURE_1_BANKS} random banks nor an error, so these are other draws. Of ours, "
        f"{uncovered} have no rule that really fires, and {impossible} have ratios that no balance sheet can give."
    )
    return below_chart("figure_1", [Note(why), *set_sliders(_PRESET, {"samples": FIGURE_1_BANKS})])


PAPER_TAB = paper_tab(
    Panel("figure_1", "Figure 1: Kromonov's model and the fuzzy model", figure_1, wide=True, component=_below_figure_1),
    Panel("formula_1", "Formula 1: the ends of Kromonov's index", formula_1, wide=True),
    Panel("table_1", "Table 1: the linguistic variables", table_1, wide=True),
    Panel("table_2", "Table 2: the knowledge matrix", table_2, wide=True),
)
