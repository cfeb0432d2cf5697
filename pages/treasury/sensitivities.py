"""Which assumptions decide: the tab that Liquidity, Rates, Income and the overview share."""

from typing import Any

from ...components.content import Action, Block, Column, Content, Note, Table, frame_of
from ...components.page import Panel, Tab
from ...models.book.fields import FIELD
from ...models.book.result import OnBook
from ...models.book.sensitivities import Sensitivity, WithSensitivities
from ...models.core.units import AMOUNT, COUNT, TEXT
from ...models.core.wording import counted

_MEASURES = {
    "lcr": "LCR",
    "nsfr": "NSFR",
    "survival_days": "Survival horizon",
    "worst_loss_share": "Worst ΔEVE",
    "income_limit_use": "NII scenarios",
    "income_fall_share": "Worst ΔNII",
}
_COLUMNS = [
    Column("assumption", "If…", TEXT),
    Column("measure", "Figure", TEXT),
    Column("as_is", "As it is"),
    Column("otherwise", "It would be"),
    Column("verdict", "Limit", TEXT),
]


def _outcome(found: Sensitivity) -> str:
    if found.flips:
        return "Breached" if found.otherwise.passes is False else "Met"
    return "Still breached" if found.as_is.passes is False else "Still met"


def findings_table(found: list[Sensitivity]) -> Table:
    rows = [
        (each.alternative.if_so, _MEASURES[each.as_is.measure], each.as_is.text, each.otherwise.text, _outcome(each))
        for each in found
    ]
    flipping = [each for each in found if each.flips]
    finding = flipping[0].sentence if flipping else f"No verdict turns on an open assumption. {found[0].sentence}"
    return Table(frame_of(rows, _COLUMNS), _COLUMNS, finding, strong=[found.index(each) for each in flipping])


def findings(result: WithSensitivities[Any]) -> list[Block]:
    found, confirmed = result.findings, list(result.parameters.confirmed)
    undo = [Action("Question them all again", {"confirmed": []}, "arrow-counterclockwise")] * bool(confirmed)
    if not found:
        return [Note("No figure moves with an assumption that you have left open."), *undo]
    table, flipping = findings_table(found), [each for each in found if each.flips]
    topics = {each.alternative.topic: each.alternative.if_so for each in flipping if each.otherwise.passes is False}
    buttons = [Action(f"Rule out that {if_so}", {"confirmed": [*confirmed, topic]}) for topic, if_so in topics.items()]
    return [table, Note("Each row changes one assumption that neither the book nor a setting states."), *buttons, *undo]


def defaults(result: OnBook[Any]) -> Content:
    taken = result.defaults_taken
    if taken.empty:
        return Note("No default was needed.")
    frame = taken.assign(field=[FIELD[name].label for name in taken["field"]])
    columns = [Column("field", "Blank field", TEXT), Column("taken", "Taken as", TEXT), Column("rows", "Rows", COUNT)]
    finding = f"{counted(int(frame['rows'].sum()), 'blank')} took a default, where the field matters for the product."
    return Table(frame, [*columns, Column("amount", "Amount", AMOUNT)], finding, scale=result.scale)


DEFAULTS = Panel("defaults", "Defaults for blank cells", defaults, wide=True)
SENSITIVITIES = Tab(
    "sensitivities",
    "Sensitivities",
    [Panel("sensitivities", "Which assumptions decide", findings, wide=True, slow=True), DEFAULTS],
)
