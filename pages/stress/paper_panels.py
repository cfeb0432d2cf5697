"""The simulator beside section 2 of its paper, which prints equations and no numbers."""

from functools import cache

import numpy as np

from ...components.content import Block, Column, Note, Table, frame_of
from ...components.page import Panel
from ...components.paper import examples_of, paper_tab, set_sliders
from ...models.core.units import AMOUNT, COUNT, NUMBER, TEXT
from ...models.stress import MODEL
from ...models.stress.ladder import term_density
from ...models.stress.result import StressResult

_STRESSES = {
    "inflow_stop": "Less inflow of deposits",
    "run": "A shorter duration of deposits",
    "interbank_squeeze": "Less interbank money",
}
_SYMBOLS = {
    "cash": "S, reserves",
    "bonds": "B, bonds",
    "shares": "Q, shares",
    "loans": "X, loans",
    "term_deposits": "Y, term deposits",
    "interbank": "M, interbank loans",
    "equity": "C, equity",
}
_EXAMPLE = {"cash": 10_000, "loans": 500, "loan_demand": 2, "loan_rate": 0.1, "loan_profile": [[1825, 1]]}
_DAYS = (30, 180, 365)


_run = examples_of(MODEL)


@cache
def _example() -> StressResult:
    return MODEL.run(MODEL.resolve("empty", _EXAMPLE))


def balance_sheet(result: StressResult) -> list[Block]:
    columns = [Column("item", "In the paper", TEXT), Column("opening", "Day 0", AMOUNT)]
    frame = frame_of([(label, result.columns[name][0]) for name, label in _SYMBOLS.items()], columns)
    return [
        Table(
            frame,
            columns,
            "The paper names the items and gives no amounts. These are yours.",
            scale=result.scale,
        ),
        Note(
            "Our balance sheet also has other assets and liabilities, and demand deposits, which the paper steers by "
            "their duration."
        ),
    ]


def closed_form(result: StressResult) -> list[Block]:
    """x(t, τ) = φ(τ − t) + ∫ u(ξ, τ − t + ξ) dξ, for the loans that are due in a year."""
    example, term = _example(), 365
    chosen = example.parameters
    new = chosen.loan_demand * term_density(chosen.loan_terms, chosen.longest_term)
    opening = np.full(chosen.longest_term, chosen.loans / chosen.longest_term)
    rows = [
        (day, opening[term - 1 + day] + new[term - 1 : term - 1 + day].sum(), example.run.ladder("loan", day)[term - 1])
        for day in _DAYS
    ]
    columns = [Column("day", "Day t", COUNT), Column("paper", "By the closed form"), Column("ours", "Simulated")]
    gap = max(abs(paper - ours) for _, paper, ours in rows)
    agreement = "agree to nine decimals" if gap < 1e-9 else f"differ by up to {gap:.2g}"
    finding = f"Loans that fall due a year after day t, in an example of ours. They {agreement}."
    return [Table(frame_of(rows, columns), columns, finding), *set_sliders("empty", _EXAMPLE)]


def duration_equation(result: StressResult) -> list[Block]:
    path, due = _example().path, _example().flows["loans_repaid"]
    duration, value = path["loan_duration"], path["loan_value"]
    slope = (path["loan_inflow_duration"] - duration) * path["loan_inflow_value"] / value - 1 + duration * due / value
    rows = [(day, slope[day], duration[day] - duration[day - 1]) for day in _DAYS]
    columns = [Column("day", "Day t", COUNT), Column("paper", "By the equation", NUMBER), Column("ours", "Simulated")]
    return [
        Table(
            frame_of(rows, columns), columns, "The daily change in the duration of loans, dD/dt, in the same example."
        ),
        Note("The gap comes from steps of one day. We discount by remaining term, where the paper discounts by age."),
        *set_sliders("empty", _EXAMPLE),
    ]


def stresses(result: StressResult) -> list[Block]:
    blocks: list[Block] = []
    for preset, label in _STRESSES.items():
        blocks += [Note(f"{label}. {_run(preset).headline}"), *set_sliders(preset, label=f"Apply: {label.lower()}")]
    return blocks


PAPER_TAB = paper_tab(
    Panel("paper_sheet", "Table 1 and equation (1): the balance sheet", balance_sheet),
    Panel("paper_stresses", "The paper's three stresses", stresses),
    Panel("paper_solution", "Equations (2) and (3): their solution", closed_form),
    Panel("paper_duration", "The equation of the duration", duration_equation),
    in_reports=False,  # it has none of the paper's own figures to show
)
