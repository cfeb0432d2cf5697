"""An editable table: list parameters as its columns, or one list of records."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component
from pydantic_core import to_jsonable_python

from ...models.core.parameters import Description, describe
from ...models.core.wording import counted
from ..elements import Children, button, button_id, icon_button, input_id, labelled
from .base import Control, frame
from .form import Form
from .inputs import NUMERIC, choices_of, entered, input_for
from .numbers import is_number, unit_of

Row = dict[str, Any]
_YES_OR_NO = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _pasted(column: Description, cell: str) -> Any:
    """What cannot be read stays text, and comes back from the model with a message."""
    text = cell.strip()
    if column.kind == "switch":
        return _YES_OR_NO.get(text.lower(), text)
    if column.kind == "choice" and text:
        named = (choice for choice in choices_of(column) if text.lower() in [str(name).lower() for name in choice])
        return next(named, (text,))[0]
    return entered(column, text)


def _is_bad_number(column: Description, value: object) -> bool:
    if column.kind not in NUMERIC or (value is None and column.optional):
        return False
    return not (is_number(value) and column.about.in_range(value)) or (column.kind == "integer" and value % 1 != 0)


def _as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else []


def editor(headings: Sequence[Component], rows: Sequence[Component], style: str = "", **props: Any) -> Component:
    table = dbc.Table([html.Thead(html.Tr([*headings, html.Td()])), html.Tbody(list(rows))], borderless=True)
    return html.Div(table, className=f"grid-editor {style}", **props)


@dataclass(frozen=True)
class Grid(Control):
    names: Sequence[str]
    label: str = ""
    row: str = "row"
    """What a row is, for the button that adds one."""

    def _first(self, form: Form) -> Description:
        return form.descriptions[self.names[0]]

    def _columns(self, form: Form) -> list[Description]:
        if self._first(form).kind == "records":
            return list(describe(self._first(form).arguments[0]).values())
        fields = [form.descriptions[name] for name in self.names]
        # It is the whole list that may be null, never one cell.
        return [
            replace(own, optional=False, kind="text" if own.about.unit.kind == "text" else "number") for own in fields
        ]

    def _blank(self, form: Form) -> Row:
        if self._first(form).kind != "records":
            return {column.name: "" if column.kind == "text" else None for column in self._columns(form)}
        fields = self._first(form).arguments[0].model_fields.items()
        return {name: None if info.is_required() else to_jsonable_python(info.default) for name, info in fields}

    def read(self, form: Form) -> list[Row]:
        lists = {name: _as_list(form.read(name)) for name in self.names}
        if self._first(form).kind == "records":
            return [row if isinstance(row, dict) else {} for row in lists[self.names[0]]]
        length = max(map(len, lists.values()))
        return [{name: own[place] for name, own in lists.items() if place < len(own)} for place in range(length)]

    def write(self, form: Form, rows: list[Row]) -> None:
        if self._first(form).kind == "records":
            form.set({self.names[0]: rows})
            return
        empty = [name for name in self.names if all(row.get(name) in (None, "") for row in rows)]
        # An optional column that is left empty is unset. New rows that are empty throughout must stay, to be filled in.
        is_new = rows and len(empty) == len(self.names)
        unset = [name for name in empty if form.descriptions[name].optional and not is_new]
        form.set({name: None if name in unset else [row.get(name) for row in rows] for name in self.names})

    def new_row(self, form: Form, rows: list[Row]) -> Row:
        return rows[-1] if rows else self._blank(form)

    def _notice(self, form: Form) -> tuple[str, int | None]:
        """What was said of the last paste, until the table next changes, and the rows that it filled."""
        text, end, about = form.memory.get(f"{self.key}-notice", ("", None, None))
        return (text, end) if about == self.read(form) else ("", None)

    def depends(self, form: Form) -> object:
        return self._notice(form)

    def draw(self, form: Form) -> Component:
        first, columns, rows, blank = self._first(form), self._columns(form), self.read(form), self._blank(form)
        (fewest, most), numbered = first.about.length, len(columns) == 1
        refused = [bool(form.messages([first.name if first.kind == "records" else own.name])) for own in columns]

        def cell(place: int, across: int, column: Description) -> Component:
            value = rows[place].get(column.name, blank[column.name])
            invalid = refused[across] and _is_bad_number(column, value)
            box = input_for(input_id(self.key, f"{place}:{across}"), column, value, invalid=invalid)
            return labelled(f"{column.about.label}, {self.row} {place + 1}", box, tag=html.Td)

        def line(place: int) -> Component:
            number = [html.Th(first.about.labels.get(place, place + 1), scope="row")] * numbered
            label, id = f"Remove {self.row} {place + 1}", button_id(self.key, f"remove:{place}")
            remove = html.Td(icon_button(id, "x-lg", label, disabled=len(rows) <= fewest))
            return html.Tr([*number, *(cell(place, *column) for column in enumerate(columns)), remove])

        def heading(column: Description) -> Component:
            # A lone column's name is the control's label already.
            name = "" if numbered and not self.label and first.kind == "list" else column.about.label
            text = ", ".join(filter(None, (name, unit_of(column, form.amounts_in))))
            return html.Th(scope="col", **form.glossary.explained(text))

        corner = [html.Th(self.row.capitalize(), scope="col", className="grid-corner")] * numbered
        lines = [line(place) for place in range(min(len(rows), most + 1))]
        text, end = self._notice(form)
        text = text or f"Not set: {first.about.none}." * (first.optional and not rows)
        notice: Children | None = (
            [text, *([button(button_id(self.key, "trim"), "Remove the rest")] if end else [])] if text else None
        )
        body = [
            editor([*corner, *map(heading, columns)], lines, id=f"{self.key}-table", hidden=not rows),
            html.P(notice, id=f"{self.key}-notice", className="control-help grid-notice", role="status"),
            button(button_id(self.key, "add"), f"Add {self.row}", "plus-lg", style="add", disabled=len(rows) >= most),
        ]
        return frame(form, self, body, title=self.label)

    def edit(self, form: Form, part: str, value: Any) -> None:
        rows, (what, _, which), own = self.read(form), part.partition(":"), f"#{self.key}-control"
        if what == "add":
            added = max(1, self._first(form).about.length[0] - len(rows))
            self.write(form, [*rows, *[self.new_row(form, rows)] * added])
            form.effects.focus = f"{own} tbody tr:nth-child({len(rows) + 1}) :is(input, select)"
        elif what == "remove":
            self.write(form, [row for place, row in enumerate(rows) if place != int(which)])
            form.effects.focus_if_lost = f"{own} :is(tbody tr:last-child button, .add):enabled"
        elif what == "trim":
            self.write(form, rows[: self._notice(form)[1]])
        elif what == "paste":
            said = self._paste(form, value, *map(int, which.split(":")))
            form.memory[f"{self.key}-notice"] = [*said, self.read(form)]
        elif int(what) < len(rows):
            column = self._columns(form)[int(which)]
            rows[int(what)] = rows[int(what)] | {column.name: entered(column, value)}
            self.write(form, rows)

    def _paste(self, form: Form, text: str, top: int, left: int) -> tuple[str, int | None]:
        """Cells copied from a spreadsheet fill the table from the cell in focus. None is ever dropped in silence."""
        columns, rows, (fewest, most) = self._columns(form), self.read(form), self._first(form).about.length
        lines = [line.split("\t") for line in re.split(r"\r\n|\r|\n", text)]
        if len(columns) == len(lines) == 1:
            lines = [[cell] for cell in lines[0]]
        width, end = max(map(len, lines)), top + len(lines)
        if left + width > len(columns):
            return f"Nothing was pasted: you copied {width} columns, and there is room for {len(columns) - left}.", None
        if end > most:
            return f"Nothing was pasted: the table would have {counted(end, self.row)}, and the limit is {most}.", None
        rows += [self._blank(form)] * (end - len(rows))
        for place, line in enumerate(lines, top):
            cells = zip(columns[left : left + width], [*line, *[""] * width], strict=False)
            rows[place] = rows[place] | {column.name: _pasted(column, cell) for column, cell in cells}
        self.write(form, rows)
        if fewest <= end < len(rows):
            return f"The paste left {counted(len(rows) - end, self.row)} below it unchanged. ", end
        return "", None
