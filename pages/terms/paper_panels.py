"""Section 3 of the paper. It prints no table, figure or number, so its equations stand beside our model's results."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from dash.development.base_component import Component

from ...components import palette
from ...components.charts import Axis, Chart, Line, Points, Series
from ...components.content import Block, Column, Note, Table, frame_of
from ...components.page import Panel
from ...components.paper import below_chart, examples_of, paper_tab, set_sliders
from ...models.core.units import AMOUNT, MONTHS, PERCENT, TEXT, Unit, show
from ...models.terms import MODEL, paper
from ...models.terms.parameters import AMOUNT_A_MONTH
from ...models.terms.result import TermsResult

_BANDS = ("Up to 30 days", "31 to 90 days", "91 to 180 days", "181 days to 1 year", "1 to 3 years", "Over 3 years")
_MONTH = 18
_BOTH_STEPS = {"deposit_step": -0.1, "security_volatility": 0}
"""With the lending boom, so that both books move and no noise hides the comparison."""
_DIGITS = Unit("number", decimals=6)
_COLUMNS = [
    Column("label", "Quantity", TEXT),
    Column("equation", "By the equation", _DIGITS),
    Column("model", "Our model", _DIGITS),
]


_run = examples_of(MODEL)


@cache
def _solved(preset: str, **values: Any) -> paper.Solution:
    return paper.solve(_run(preset, **values).parameters, _MONTH)


def _button(result: TermsResult, preset: str, **values: Any) -> list[Block]:
    if result.data is not None and not MODEL.preset(preset).brings_data:
        return [Note("This is a made-up bank. To set the sliders to it, switch your own book off.")]
    return [*set_sliders(preset, values)]


def _compared(rows: Sequence[tuple[str, float, float]], why: str) -> list[Block]:
    differing = [place for place, (_, equation, model) in enumerate(rows) if not abs(equation - model) < 1e-6]
    finding = f"{len(rows) - len(differing)} of {len(rows)} values agree with our model, to six decimals."
    return [Table(frame_of(rows, _COLUMNS), _COLUMNS, finding, strong=differing), Note(why)]


def travelling_wave(_: TermsResult) -> Chart:
    bank, series = _run("one_class"), list[Series]()
    term = bank.parameters.loan_terms[0]
    ages, middles = np.linspace(0, term, 241)[1:], np.arange(0.5, term)
    # The model gives the mean over a cell of age, so each dot is a narrow cell.
    edges = np.column_stack([middles - 1e-4, middles + 1e-4]).ravel()
    # The curves lie on each other away from the front, so each is thinner than the last.
    for month, width, colour in zip((0, 4, 8), (7, 4, 1.5), palette.SERIES, strict=False):
        ours = bank.bank.loans.density(np.array([float(month)]), edges)[0, ::2, 0]
        series.append(Line(f"t = {month}", ages, paper.wave(bank.parameters, 0, month, ages), colour, width=width))
        series.append(Points(f"Our model, t = {month}", middles, ours, colour, size=9, legend=False))
    finding = "Lines are x = u(t − τ)·exp(−ετ), and dots our model. New loans halve at t = 0."
    return Chart(series, Axis("Age τ", MONTHS), Axis("x(t, τ)", AMOUNT, bank.scale, zero=True), finding)


def _below_wave() -> Component:
    why = (
        "Section 3 prints no table, figure or number, so every input on this tab is ours. The curve for t = 0 is the "
        "opening profile φ(τ) of equations 7 and 8."
    )
    return below_chart("equation_6", [Note(why), *set_sliders("one_class", {"look_at": 4})])


def one_class(result: TermsResult) -> list[Block]:
    bank, solved = _run("one_class"), _solved("one_class").loans[:, 0]
    chosen, ours = bank.parameters, bank.columns["loans"]
    rows = [(f"X({month}), integral 10", paper.total(chosen, 0, month), ours[month]) for month in (0, 3, 6, 12)]
    rows += [(f"X({month}), equation 11", solved[month], ours[month]) for month in (3, 6, 12)]
    why = (
        f"dX/dt = u(t) − εX − u(t − T)·exp(−εT), with T = {chosen.loan_terms[0]:g}, ε = {chosen.amortisation[0]:g}, "
        f"and u halved from {chosen.loan_inflow[0]:g}. We solve both numerically; the model uses closed forms."
    )
    return [*_compared(rows, why), *_button(result, "one_class")]


def six_classes(result: TermsResult) -> list[Block]:
    bank, solved = _run("lending_boom", **_BOTH_STEPS), _solved("lending_boom", **_BOTH_STEPS)
    names = [f"{band}: k = {term:g}" for band, term in zip(_BANDS, bank.parameters.loan_terms, strict=True)]
    rows = list(zip(names, solved.loans[_MONTH], bank.bank.loans.balances(np.array([float(_MONTH)]))[0], strict=True))
    why = f"Xₖ in month {_MONTH} of a lending boom. The bands are the paper's; the term k for each is ours."
    return [*_compared(rows, why), *_button(result, "lending_boom", **_BOTH_STEPS)]


def funding(result: TermsResult) -> list[Block]:
    ours, solved = _run("lending_boom", **_BOTH_STEPS).columns, _solved("lending_boom", **_BOTH_STEPS)
    rows = [
        (f"Term deposits, ΣYₖ({_MONTH})", solved.deposits[_MONTH].sum(), ours["term_deposits"][_MONTH]),
        (f"Demand deposits, Z({_MONTH})", solved.demand[_MONTH], ours["demand_deposits"][_MONTH]),
        (f"Securities, S({_MONTH})", solved.securities[_MONTH], ours["securities"][_MONTH]),
    ]
    why = (
        "Our copy of the paper shows only dS = μS·dt + σS·dW + f·dt, here with σ = 0. dYₖ/dt = vₖ(t) − vₖ(t − k) and "
        "dZ/dt = w − Z/Dz are our reconstruction, from its list of symbols and its equation 18."
    )
    return [*_compared(rows, why), *_button(result, "lending_boom", **_BOTH_STEPS)]


def equity(result: TermsResult) -> list[Block]:
    ours, solved = _run("lending_boom", **_BOTH_STEPS).columns, _solved("lending_boom", **_BOTH_STEPS)
    rows = [(f"C({month})", solved.equity[month], ours["equity"][month]) for month in (6, 12, _MONTH)]
    why = "dC/dt = ΣρₖXₖ − ΣηₖYₖ + dS/dt − f − g. Our rates are yearly, so a month earns a twelfth of each."
    return [*_compared(rows, why), *_button(result, "lending_boom", **_BOTH_STEPS)]


def mixes(result: TermsResult) -> list[Block]:
    bank = _run("usual", securities=0)
    loans, earned, deposits, paid, growth = paper.growth_by_mix(bank.parameters)
    rows = [
        ("Loans, X", loans, bank.columns["loans"][0]),
        ("Term deposits, Y", deposits, bank.columns["term_deposits"][0]),
        ("dC/dt, a month", growth, bank.equity_growth),
    ]
    why = (
        f"dC/dt = X·Σαₖρₖ − Y·Σβₖηₖ − g, with no securities. The steady bank's mixes give "
        f"Σαₖρₖ = {show(earned, PERCENT)} and Σβₖηₖ = {show(paid, PERCENT)} a year."
    )
    return [*_compared(rows, why), *_button(result, "usual", securities=0)]


def goal(result: TermsResult) -> list[Block]:
    bank = _run("usual")
    columns = [Column("mix", "Mix", TEXT), Column("growth", "dC/dt", AMOUNT_A_MONTH)]
    rows = [("The steady bank's", bank.equity_growth), ("The best within our limits", bank.best_equity_growth)]
    gain = bank.money(bank.summary["best_equity_growth"] - bank.equity_growth)
    why = "The paper states the goal and names the kinds of risk. It sets no limit and gives no solution."
    table = Table(frame_of(rows, columns), columns, f"Our linear programme adds {gain} a month.", scale=bank.scale)
    return [table, Note(why), *_button(result, "usual", mix="best")]


PAPER_TAB = paper_tab(
    Panel("equation_6", "Equations 4 to 8: the travelling wave", travelling_wave, component=_below_wave),
    Panel("equation_11", "Equations 9 to 11: the total of one class", one_class),
    Panel("equation_13", "Equations 12 and 13: a class for each term", six_classes),
    Panel("equation_14", "Equations 14 to 17: deposits and securities", funding, ours=True),
    Panel("equation_18", "Equation 18: equity", equity),
    Panel("equation_19", "Equation 19: equity, by the mix of terms", mixes),
    Panel("equation_20", "Equation 20: dC/dt → max, solved", goal, wide=True, ours=True),
)
