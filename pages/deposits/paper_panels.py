"""The paper's two examples, its table and its figure. They stand on the paper's inputs, whatever the sliders say."""

from math import sqrt

from ...components.charts import Axis, Chart, Line, Mark
from ...components.content import Block
from ...components.page import Panel
from ...components.paper import Printed, below_chart, beside_the_paper, examples_of, paper_tab, set_sliders
from ...models.core.units import show
from ...models.deposits import MODEL
from ...models.deposits.difference_equation import coefficients, known_input
from ...models.deposits.result import DepositResult
from .panels import PAPER

_NO_NUMBERS = (
    "The example prints formulas and no numbers. “Printed” is each formula at the inputs of the paper's table, and "
    "“Computed” is our model for any m."
)


_run = examples_of(MODEL)


def _formula(label: str, value: float, computed: float) -> Printed:
    return Printed(label, f"{value:z.4f}".replace("-", "−"), computed)


def example_1(_: DepositResult) -> list[Block]:
    result = _run("example_1")
    p = result.parameters
    b1, b2, g0 = p.b1, p.b2, p.g0
    a, u = coefficients(p.m, b2), known_input(p.m, b2, result.programme)
    old_book = g0 * (b1**2 + (1 - b1) / b1 * 2 * b1**2)

    def printed_u(n: int) -> float:
        return g0 * (b1 - b2) * b1**n * (2 - b1 - b2 + (b1 - b2) * (1 - b1) / b1 * n)

    rows = [
        _formula("A₂₁ = 1 − 2b₂", 1 - 2 * b2, a[1]),
        _formula("A₂₂ = 2b₂", 2 * b2, a[0]),
        _formula("G*(2), by the example", old_book, result.old_book[2]),
        _formula("G*(2), by equation (1)", (1 - b1) * old_book, result.old_book[2]),
        *(_formula(f"u({n})", printed_u(n), u[n]) for n in range(3)),
        _formula("σw² = (1 + 4b₂² + b₂⁴)·σξ²", (1 + 4 * b2**2 + b2**4) * p.sigma_xi**2, p.formula_sigma_w**2),
    ]
    why = (
        f"{_NO_NUMBERS} Equation (1) has one factor (1 − b₁) too many. Both examples leave it out, as G₁(0) = G₀ "
        "requires, and so do we."
    )
    return beside_the_paper(rows, why, preset="example_1")


def example_2(_: DepositResult) -> list[Block]:
    result = _run("example_2")
    p, gain = result.parameters, result.paper.gains.vectors[:, 0]
    u = known_input(p.m, p.b2, result.programme)
    q, r, p0 = (1 + p.b2**2) * p.sigma_xi**2, p.sigma_eta**2, p.sigma_xi**2
    root = 1 + sqrt(1 + 4 * r / q)
    lambda1, lambda2 = (q / 2 + r + sign * sqrt(q**2 / 4 + q * r) for sign in (-1, 1))

    def printed_gain(n: int) -> float:
        fading = (lambda2 - p0 - r) / (p0 + r - lambda1) * (lambda1 / lambda2) ** n
        return 1 - r * (fading + 1) / (lambda1 * fading + lambda2)

    rows = [
        *(_formula(f"u({n})", p.g0 * (p.b1 - p.b2) * p.b1**n, u[n]) for n in range(2)),
        _formula("σw² = (1 + b₂²)·σξ²", q, p.formula_sigma_w**2),
        *(_formula(f"k({n}), in closed form", printed_gain(n), gain[n]) for n in range(3)),
        _formula("p* = Q·(1 + √(1 + 4R/Q))/2", q * root / 2, result.mse_claimed),
        _formula("k* = 2/(1 + √(1 + 4R/Q))", 2 / root, result.steady_gain),
    ]
    why = f"{_NO_NUMBERS} Here σw follows the example's formula, not the table, so the gain rises."
    return beside_the_paper(rows, why, preset="example_2")


def table(_: DepositResult) -> list[Block]:
    result = _run("paper")
    p, by_formula = result.parameters, _run("example_2")
    rows = [
        Printed("ση, % (input)", "35", 100 * p.sigma_eta),
        Printed("σξ, % (input)", "20", 100 * p.sigma_xi),
        Printed("σw, %", "1", 100 * p.formula_sigma_w),
        Printed("λ₁", "0.11905", result.metric("lambda1").value),
        Printed("λ₂", "0.12605", result.metric("lambda2").value),
        Printed("C̄", "−0.83888", result.metric("c_bar").value),
        Printed("b₁ (input)", "0.1", p.b1),
        Printed("b₂ (input)", "0.5", p.b2),
        Printed("G₀ (input)", "1", p.g0),
    ]
    why = (
        f"Example 2 gives σw = σξ·√(1 + b₂²) = {show(p.sigma_xi)}·√(1 + {show(p.b2)}²) = {show(p.formula_sigma_w)}, "
        "not 0.01. The printed λ₁, λ₂ and C̄ follow from 0.01, so we compute them with it, and the button sets it. "
        f"With the formula's σw they are {by_formula.metric('lambda1').text}, {by_formula.metric('lambda2').text} "
        f"and {by_formula.metric('c_bar').text}."
    )
    return beside_the_paper(rows, why, preset="paper")


def figure(_: DepositResult) -> Chart:
    printed, by_formula = _run("paper"), _run("example_2")
    step, gain = printed.gains["step"], printed.gains["k1"]
    return Chart(
        [
            Line("The paper's, σw = 1%", step, gain, PAPER, width=2.5),
            Line("With σw by formula (ours)", step, by_formula.gains["k1"], dash="dash"),
        ],
        Axis("Time n"),
        Axis("Gain k(n)", zero=True),
        f"Redrawn from the table: the gain falls from {show(gain[0])} to k* = {show(printed.steady_gain)}. "
        f"With σw by formula it would rise to {show(by_formula.steady_gain)}.",
        marks=[Mark("k*", y=printed.steady_gain, low=True)],
    )


PAPER_TAB = paper_tab(
    Panel("paper_table", "Table: the inputs of the scalar case", table),
    Panel(
        "paper_figure",
        "Figure: the non-stationary gain over time",
        figure,
        tall=True,
        component=lambda: below_chart("paper_figure", set_sliders("paper")),
    ),
    Panel("paper_example_1", "Example 1: the case m = 1", example_1),
    Panel("paper_example_2", "Example 2: the scalar case m = 0", example_2),
)
