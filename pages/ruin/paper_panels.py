"""The paper's worked example, in its four steps. It stands on the paper's inputs, whatever the sliders say.

The paper has no table or figure, and does not number the example, so each step carries its equation or theorem.
"""

import math

from ...components.content import Block, Note
from ...components.page import Panel
from ...components.paper import Printed, beside_the_paper, examples_of, paper_tab, set_sliders
from ...models.core.units import show
from ...models.ruin import MODEL, bounds, printed
from ...models.ruin.result import RuinResult
from ...models.ruin.story import chance, money

_run = examples_of(MODEL)


def _margin(result: RuinResult) -> bounds.Margin:
    limits = bounds.margin(result.growth.returns[-1])
    assert limits is not None  # the example's lending can gain
    return limits


def investment(_: RuinResult) -> list[Block]:
    growth = _run("paper").growth
    rows = [
        Printed("φ³, with p = 0.6", "0.354", growth.returns[1]),
        Printed("φ³, with 1 − p = 0.4", "−0.126", growth.returns[0]),
        Printed("iₑ", "0.9007963", growth.i_e),
        Printed("1 − iₑ", "0.0992027", 1 - growth.i_e),
    ]
    why = (
        "The bank keeps γ₁ = 0.01 liquid, pays out γ₂ = 0.03, and lends γ₃ = 0.96 at ρ³ = 0.4 or −0.1. The printed iₑ "
        "is a misprint: it and the paper's own 1 − iₑ do not add up to 1."
    )
    return beside_the_paper(rows, why, preset="paper")


def margin(_: RuinResult) -> list[Block]:
    result = _run("paper")
    limits, p = _margin(result), result.parameters
    rows = [
        Printed("ε̄", "1.9", limits.epsilon),
        Printed("ν", "0.091955", limits.nu),
        Printed("(T₁ − C)/T₁ (input)", "0.09", result.outflow.top / p.payout_max),
    ]
    why = (
        "We solve (28) exactly. The paper's ν is lower, as an approximation by its lemma 4 would be, but it does not "
        "say which one it took. Condition (41) holds with either ν."
    )
    return beside_the_paper(rows, why, preset="paper")


def bounded(_: RuinResult) -> list[Block]:
    result = _run("paper")
    p, shortfall, by_theorem = result.parameters, result.outflow.top, result.metric("capital_bound").value
    shortcut = printed.shortcut_capital(result.growth, p.target)
    rows = [
        Printed("x/(T₁ − C), by the shortcut", "3,167", shortcut),
        Printed("x/T₁, by the shortcut", "285", shortcut * shortfall / p.payout_max),
        Printed("x/T₁, by theorem 6", "285", by_theorem / p.payout_max),
    ]
    why = (
        "The 285 comes from a shortcut that the paper does not derive, with A₀ = 2·(T₁ − C) where theorem 6 has "
        "(1 + ε̄)·(T₁ − C). The arithmetic is right, but the rest of this page shows what the theorem proves, "
        f"{money(by_theorem)}. Our exact solution needs {money(result.metric('capital_exact').value)}."
    )
    return beside_the_paper(rows, why, preset="paper")


def unbounded(_: RuinResult) -> list[Block]:
    as_printed = _run("paper_heavy")
    p, growth, limits = as_printed.parameters, as_printed.growth, _margin(as_printed)
    level = bounds.threshold(growth, limits, p.slack)
    inflow = math.ceil(least := level * (1 - limits.nu))
    retraced = printed.retraced_unbounded(growth, p.slack, p.target)
    rows = [
        Printed("T₀, by (46)", "318.69", level),
        Printed("C must exceed", "289.39", least),
        Printed("x, at the next whole C", "1,248.3", _run("paper_heavy", inflow=inflow).metric("capital_bound").value),
    ]
    why = (
        "Equation (46) divides by β(ε̄), but the example multiplies. With that slip and the printed ε̄ and ν we get "
        f"{retraced.threshold:,.2f}, {retraced.least_inflow:,.2f} and, at C = {math.ceil(retraced.least_inflow)}, "
        f"{retraced.capital:,.1f}. Without it, theorem 8 does not cover that C, so we compute x at C = {inflow}."
    )
    exact = Note(
        f"By our exact solution, a bank with C = {show(p.inflow)} and the printed x = {p.capital:,.1f} is ruined with "
        f"probability {chance(as_printed.ruin_probability)}, against the 1% that the paper allows."
    )
    return [
        *beside_the_paper(rows, why),
        exact,
        *set_sliders("paper_heavy", {"inflow": inflow}),
        *set_sliders("paper_heavy", label="Set them to the printed x"),
    ]


PAPER_TAB = paper_tab(
    Panel("paper_bounded", "Theorem 6: capital for bounded payouts", bounded),
    Panel("paper_unbounded", "Equation (46), theorem 8: unbounded payouts", unbounded),
    Panel("paper_investment", "Equations (52) to (54): the example's investment", investment),
    Panel("paper_margin", "Equation (28), condition (41): ε̄ and ν", margin),
)
