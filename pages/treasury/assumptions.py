"""The table of assumptions by line, which Income and Rates share."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ...components.content import Column, Content, Note, Table, frame_of
from ...components.controls import Control, Form, Grid, frame
from ...components.controls.grid import editor
from ...components.controls.inputs import select
from ...components.controls.numbers import from_text, number_box, to_text, unit_of
from ...components.elements import button, button_id, classes, icon_button, input_id, labelled
from ...components.page import Panel
from ...components.state import from_link
from ...models.core.errors import InputError
from ...models.core.parameters import describe
from ...models.core.units import TEXT, show
from ...models.rates.assumptions import LineAssumptions
from ...models.rates.lines import NAMES, Assumed
from ...models.rates.on_market import OnMarket

_FIELDS = describe(LineAssumptions)
_Lines = dict[str, tuple[str, dict[str, Assumed]]]


def _code(line: str) -> str:
    """No id may hold a user's text."""
    return line.encode(errors="replace").hex()


class AssumptionsByLine(Control):
    """An empty box shows the value in use, above where it came from."""

    names = ("assumptions",)

    def _given(self, form: Form) -> dict[str, dict[str, Any]]:
        rows = form.read("assumptions")
        return {str(row.get("line")): row for row in rows if isinstance(row, dict)} if isinstance(rows, list) else {}

    def depends(self, form: Form) -> _Lines:
        """Each line's title and assumptions. One that is on both sides of the balance sheet has one row."""
        lines: _Lines = {}
        try:
            for line, assumed in form.view.result.assumed_by_line.items():
                lines[line.name] = line.title, assumed | lines.get(line.name, ("", {}))[1]
        except InputError:  # the panel below says why
            return {}
        return lines

    def _cell(self, line: str, title: str, name: str, assumed: Assumed | None, given: dict[str, Any]) -> Component:
        if assumed is None and name not in given:
            return html.Td()
        field, id = _FIELDS[name], input_id(self.key, f"{name}:{_code(line)}")
        origin = "yours" if name in given or assumed is None else assumed.origin
        if field.kind == "switch":
            box = select(id, [(None, "No"), (True, "Yes")], given.get(name) or None)
        else:
            box = number_box(id, field, given.get(name))
            box.placeholder = to_text(field, round(float(assumed.value), 4) + 0.0) if assumed else None  # type: ignore[attr-defined]
        parts = [box, html.Small(origin)]
        return labelled(f"{field.about.label}, {title}", parts, classes(yours=origin == "yours"), tag=html.Td)

    def draw(self, form: Form) -> Component:
        given, lines = self._given(form), self.depends(form)
        lines |= {name: (name, {}) for name in given if name not in lines}

        def row(line: str, title: str, assumed: dict[str, Assumed]) -> Component:
            cells = [self._cell(line, title, name, assumed.get(name), given.get(line, {})) for name in NAMES]
            id = button_id(self.key, f"clear:{_code(line)}")
            clear = icon_button(id, "x-lg", f"Clear: {title}", disabled=line not in given)
            return html.Tr([html.Th(title, scope="row"), *cells, html.Td(clear)])

        def heading(name: str) -> Component:
            text = ", ".join(filter(None, (_FIELDS[name].about.label, unit_of(_FIELDS[name]))))
            return html.Th(scope="col", **form.glossary.explained(text))

        rows = [row(line, *own) for line, own in lines.items()]
        table = editor([heading(name) for name in _FIELDS], rows, "by-line", id="assumptions-table")
        clear = button(button_id(self.key, "clear:"), "Clear all", "x-lg", disabled=not given)
        return frame(form, self, [table, clear], help="Type over a value to set it. Empty the box to go back.")

    def edit(self, form: Form, part: str, value: Any) -> None:
        (name, _, code), given = part.partition(":"), self._given(form)
        line = bytes.fromhex(code).decode()
        if name == "clear":
            given = {own: row for own, row in given.items() if code and own != line}
        else:
            entered = from_link(value) if _FIELDS[name].kind == "switch" else from_text(_FIELDS[name], value)
            row = given.get(line, {}) | {"line": line, name: entered}
            given[line] = {key: own for key, own in row.items() if own is not None}
        form.set({"assumptions": [row for row in given.values() if len(row) > 1]})


def stated(result: OnMarket[Any]) -> Content:
    rows = [
        (line.title, _FIELDS[name].about.label, show(own.value, _FIELDS[name].about.unit))
        for line, assumed in result.assumed_by_line.items()
        for name, own in assumed.items()
        if own.origin == "yours"
    ]
    if not rows:
        return Note("No line has an assumption of its own. Each takes the book's, or the bank-wide value.")
    columns = [Column("line", "Line", TEXT), Column("assumption", "Assumption", TEXT), Column("value", "Value")]
    return Table(frame_of(rows, columns), columns, "All other values come from the book, or are bank-wide.")


BY_LINE = [
    Panel("by_line", "Every line", controls=[AssumptionsByLine()], wide=True),
    Panel("stated", "What you have set by line", stated),
    Panel("refinancing", "Prepayment that follows rates", controls=[Grid(["refinancing_curve"], row="constant")]),
]
