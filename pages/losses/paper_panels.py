"""The paper's two figures, three tables and example, as printed and as computed."""

from collections.abc import Callable
from dataclasses import replace

from ...components.charts import Axis, Chart, Line
from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...components.page import Panel
from ...components.paper import Printed, below_chart, beside_the_paper, examples_of, paper_tab, set_sliders
from ...models.core.units import TEXT, show
from ...models.losses import MODEL
from ...models.losses.paper import ETAS, FIRST_YEAR
from ...models.losses.result import LossResult
from . import panels

_TABLE_1 = ("3.0", "5.0", "6.9", "1.5", "1.9")
_TABLE_2 = {
    0.1: "0.039458 0.0523 0.066353 0.08146 0.097475 0.114265",
    0.2: "0.14135 0.1808 0.221491 0.26272 0.303921 0.34464",
    0.3: "0.282564 0.3483 0.411703 0.47178 0.527927 0.579825",
    0.4: "0.44229 0.5248 0.598449 0.66304 0.718914 0.76672",
    0.5: "0.602252 0.6875 0.756932 0.8125 0.856369 0.890625",
    0.6: "0.747018 0.8208 0.874521 0.91296 0.940094 0.95904",
    0.7: "0.864439 0.9163 0.94898 0.96922 0.981588 0.989065",
    0.8: "0.946334 0.9728 0.986405 0.99328 0.996709 0.9984",
    0.9: "0.989723 0.9963 0.098688 0.99954 0.99984 0.999945",
}
_TABLE_3 = {0.6: ("0.959", "0.73", "1.83"), 0.7: ("0.989", "0.47", "1.57"), 0.8: ("0.998", "0.28", "1.38")}


_run = examples_of(MODEL)


def _button(preset: str, label: str = "Use the paper's values", **values: float) -> list[Action]:
    """It names the history and the amounts as well, or a loaded file would put its own in their place."""
    own = MODEL.resolve(preset).model_dump(mode="json", include={"reserves", "portfolio", "reserve_rate", "amounts_in"})
    return set_sliders(preset, own | values, label)


def _printed_probability(share: float, eta: float) -> str:
    return _TABLE_2[share].split()[ETAS.index(eta)]


def figure_1(_: LossResult) -> Content:
    chart = panels.density(_run("paper"))
    assert isinstance(chart, Chart)
    names = ("Expected loss, U₁", "Unexpected loss, U₂")
    parts = [replace(part, name=name) for part, name in zip(chart.series, names, strict=True) if isinstance(part, Line)]
    finding = "The paper's sketch has no scale. This is its density at the first row of table 3."
    return replace(chart, series=parts, x=replace(chart.x, title="x"), y=Axis("f(x) × UΣ"), finding=finding)


def table_1(_: LossResult) -> list[Block]:
    history = _run("bank").history.iloc[1:]
    rows = [
        Printed(f"{FIRST_YEAR + place}: reserve rises to {reserve:g}", text, loss)
        for place, (text, reserve, loss) in enumerate(
            zip(_TABLE_1, history["reserve"], history["loss"], strict=True), 1
        )
    ]
    opening = _run("bank").history["reserve"].iloc[0]
    why = f"The IFRS reserve at each year's end, from {opening:g} in {FIRST_YEAR}, in bn (10⁶ thousand) hryvnia."
    return [*beside_the_paper(rows, why), *_button("bank")]


def example(_: LossResult) -> list[Block]:
    bank, rounded = _run("bank"), _run("paper")
    rows = [
        Printed("V²", "0.31", bank.summary["v2"]),
        Printed("η", "5", bank.eta),
        Printed("U₁ = 12% of 9.2, bn", "1.1", bank.summary["expected"]),
    ]
    why = (
        f"The paper goes on with these rounded, which lifts U₂ from {bank.money(bank.unexpected)} to "
        f"{bank.money(rounded.unexpected)}. Its example also contradicts itself: the latest reserve, "
        f"{bank.money(bank.source.latest_reserve)}, exceeds the portfolio, and the losses of table 1 average "
        f"{bank.money(bank.losses.mean())} against a largest possible loss of {bank.money(rounded.total)}."
    )
    return [*beside_the_paper(rows, why), *_button("bank")]


def figure_2(_: LossResult) -> Chart:
    finding = "The six curves of table 2. The larger η, the surer that a reserve of a given share is enough."
    return Chart(panels.paper_curves(width=2), Axis("λ", span=(0, 1)), Axis("P(U₁)", span=(0, 1.04)), finding)


def table_2(result: LossResult) -> list[Block]:
    columns = [Column("share", "λ", TEXT), Column("whose", "P(U₁)", TEXT)]
    columns += [*(Column(f"eta_{eta:g}", f"η = {eta:g}") for eta in ETAS), Column("own", "This bank")]
    computed = result.paper_table_2.set_index("share")
    rows, differing = list[list[str]](), list[tuple[int, str]]()
    for share, texts in _TABLE_2.items():
        places = zip(computed, texts.split(), computed.loc[share].to_numpy(), strict=True)
        cells = [Printed(str(name), text, value) for name, text, value in places]
        differing += [(len(rows), cell.label) for cell in cells if not cell.agrees]
        own = show(float(result.distribution.probability(share)), replace(columns[-1].unit, decimals=6))
        rows.append([f"{share:g}", "Printed", *texts.split(), ""])
        rows.append(["", "Computed", *(f"{cell.computed:.6f}" for cell in cells), own])
    count = len(_TABLE_2) * len(ETAS)
    finding = f"{count - len(differing)} of {count} printed values agree with ours, to their last digit."
    why = (
        "At λ = 0.9 and η = 3.5 our copy has a 0 for the first 9. It is a slip in print or in the scan, since P cannot "
        "fall as λ grows. The rows for λ = 0 and λ = 1 are all 0 and all 1, in the paper and by its formula."
    )
    buttons = [
        button
        for eta in ETAS
        for button in _button(
            "paper", f"Set η = {eta:g}, λ = 0.6", eta=eta, probability=float(_printed_probability(0.6, eta))
        )
    ]
    table = Table(frame_of(rows, columns), columns, finding, tones=dict.fromkeys(differing, "warning"))
    return [table, Note(why), *buttons]


def table_3(_: LossResult) -> list[Block]:
    rows, buttons = list[Printed](), list[Block]()
    for share, (probability, unexpected, total) in _TABLE_3.items():
        values = {"probability": float(_printed_probability(share, 5))}
        row = _run("paper", **values)
        rows += [
            Printed(f"λ = {share}: P(U₁)", probability, float(row.distribution.probability(share))),
            Printed(f"λ = {share}: U₂, bn", unexpected, row.summary["unexpected"]),
            Printed(f"λ = {share}: UΣ, bn", total, row.summary["total"]),
        ]
        buttons += _button("paper", f"Set P = {probability}", **values)
    cut_short = _run("paper", probability=float(_TABLE_3[0.8][0]))
    why = (
        "With η = 5 and U₁ = 1.1 bn. The buttons take P with all its digits from table 2: "
        f"{_TABLE_3[0.8][0]} as printed here would give U₂ = {cut_short.money(cut_short.unexpected)}."
    )
    return [*beside_the_paper(rows, why), *buttons]


def _figure(name: str, title: str, draw: Callable[[LossResult], Content]) -> Panel:
    return Panel(name, title, draw, component=lambda: below_chart(name, _button("paper")))


PAPER_TAB = paper_tab(
    _figure("figure_1", "Figure 1: expected and unexpected losses", figure_1),
    _figure("figure_2", "Figure 2: the probability of the expected loss", figure_2),
    Panel("table_1", "Table 1: the loss from each year's rise in the reserve", table_1),
    Panel("example", "The example: V², η and U₁ of the bank", example),
    Panel("table_2", "Table 2: P(U₁) for each λ and η", table_2, wide=True),
    Panel("table_3", "Table 3: unexpected and total loss", table_3, wide=True),
)
