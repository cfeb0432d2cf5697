"""Matches a file's columns and codes to a model's fields, over a preview. Its options are the reader's."""

from typing import Any

from dash import html
from dash.development.base_component import Component
from pydantic import BaseModel

from ....models.core.data import Field, Input
from ....models.core.wording import listed
from ....models.reading.report import Preview
from ...controls.inputs import Choices, select, text_box
from ...elements import attributes, button, classes, labelled, tool_id
from ...state import from_link
from ..stores import Upload
from .file_report import text_table
from .menus import file_picker

_LONG_NAME = 22
_CONSTANT = True
"""As a field's column, which is otherwise text."""
_FORMS: dict[str, tuple[str, dict[object, str], str]] = {
    "date_order": ("Dates", {"dmy": "Day first", "mdy": "Month first"}, ""),
    "decimal": ("Decimal mark", {".": "Point: 1,234.5", ",": "Comma: 1.234,5"}, ""),
    "percent": ("Rates", {True: "4.5 is 4.5%", False: "0.045 is 4.5%"}, ""),
    "frequency_unit": ("Frequency", {"months": "Months between payments", "per_year": "Payments a year"}, "frequency"),
    "term_unit": ("Terms with no unit", {"days": "Days", "months": "Months", "years": "Years"}, "term_months"),
    "curve_rates": ("The curve holds", {"zero": "Zero rates", "par": "Par yields"}, "zero_rate"),
    "skip_bad_rows": ("Rows that cannot be read", {None: "Stop the load", True: "Leave them out"}, ""),
}
"""For each option: its label, its choices, and any field without which it means nothing."""


def _without(mapping: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if key != name}


def _codes(field: Field) -> list[tuple[object, str]]:
    return [(code, code) for code in (("yes", "no") if field.kind == "flag" else field.codes)]


class Matching(BaseModel):
    upload: Upload
    options: dict[str, Any] = {}
    constants: list[str] = []
    """The fields that are to have one value for all rows."""
    signature: str = ""
    """A matching is remembered for files with the same headers."""
    recalled: bool = False
    whole: bool = False
    """Look for unknown codes in every row, not only near the top."""
    answered: bool = False
    """The reader's questions have been shown, and what is still open may stay so."""
    wanted: list[str] = []
    """The options that would settle the last refusal."""
    refusals: int = 0
    shown: dict[str, str] = {}
    """The value with which each input was drawn."""
    words: list[tuple[str, str]] = []
    """The field and the file's word of each code that is on show."""

    def choose(self, part: str, text: str) -> None:
        (what, _, name), options, value = part.partition(":"), self.options, from_link(text)
        fill = _without(options.get("fill", {}), name)
        if what == "column":
            self.constants = [own for own in self.constants if own != name] + [name] * (value is _CONSTANT)
            # No other field gives up this column, since an arrow key chooses each column that it passes.
            changes = {"map": options.get("map", {}) | {name: value if isinstance(value, str) else ""}, "fill": fill}
        elif what in ("constant", "typed"):
            value = text if what == "typed" else value
            changes = {"fill": fill | ({name: value} if value else {})}
        elif what == "code":
            (field, word), codes = self.words[int(name)], options.get("codes", {})
            own = _without(codes.get(field, {}), word) | ({} if value is None else {word: value})
            changes = {"codes": codes | {field: own}}
        else:
            dated = {"fill": {"as_of": fill["as_of"]}} if "as_of" in fill else {}
            options, changes = dated if name == "sheet" else options, {name: value}
        self.options = {key: own for key, own in (options | changes).items() if own is not None}

    def _props(self, part: str, label: str) -> dict[str, Any]:
        """Dash's persistence keeps a choice that the answer to the one before would draw over."""
        lasts_for = f"{self.upload.id} {self.refusals} {label}"
        return {"id": {"role": "match", "part": part}, "persistence": lasts_for, "persistence_type": "memory"}

    def _select(self, part: str, label: str, choices: Choices, chosen: object, style: str | None = None) -> Component:
        box = select(choices=choices, chosen=chosen, **self._props(part, label))
        self.shown[part] = box.value
        return labelled(label, box, style)

    def _constant(self, field: Field, value: object) -> Component:
        label, text = f"Value of {field.label}", "" if value is None else str(value)
        if field.kind in ("code", "flag"):
            return self._select(f"constant:{field.name}", label, [("", "Choose…"), *_codes(field)], text, "constant")
        self.shown[part := f"typed:{field.name}"] = text
        hint = "such as 4.5%" if field.kind == "rate" else None
        return labelled(
            label,
            text_box(value=text, is_date=field.kind == "date", placeholder=hint, **self._props(part, label)),
            "constant",
        )

    def _field_row(self, field: Field, preview: Preview) -> Component:
        name, column = field.name, preview.map.get(field.name)
        fill = ({} if name in self.options.get("map", {}) else preview.fill) | self.options.get("fill", {})
        is_constant, missing = name in fill or name in self.constants, name in preview.missing
        choices = [
            ("", "Not in the file"),
            (_CONSTANT, "One value for all rows…"),
            *((own, own) for own in preview.columns),
        ]
        parts = [
            html.Span([field.label, html.B(" (needed)" * missing)]),
            self._select(f"column:{name}", f"Column for {field.label}", choices, column or is_constant or ""),
            *([self._constant(field, fill.get(name))] if is_constant else []),
        ]
        style = classes("match-row", wanted=missing, long=len(column or "") > _LONG_NAME)
        return html.Div(parts, id=f"field-{name}", className=style, title=field.help, **attributes(data_field=name))

    def _code_rows(self, field: Field, preview: Preview) -> list[Component]:
        known, rows = self.options.get("codes", {}).get(field.name, {}), list[Component]()
        guessed = preview.guessed_codes.get(field.name, {})
        for word in sorted({*known, *guessed, *preview.unknown_codes.get(field.name, [])}):
            label, unset = f"{field.label} “{word}”", f"Guessed: {guessed[word]}" if word in guessed else "Choose…"
            choices = [(None, unset), *_codes(field), ("", "As an empty cell")]
            box = self._select(f"code:{len(self.words)}", label, choices, known.get(word))
            self.words.append((field.name, word))
            style = classes("match-row", wanted=word not in known and word not in guessed)
            rows.append(html.Div([html.Span(label), box], className=style))
        return rows

    def _form_rows(self, kind: Input, preview: Preview) -> list[Component]:
        fields, chosen = ["", *(field.name for field in kind.fields)], self.options | {"sheet": preview.sheet}
        forms = {
            name: (label, {None: "Automatic"} | own) for name, (label, own, field) in _FORMS.items() if field in fields
        }
        if len(preview.sheets) > 1:
            sheets: dict[object, str] = {} if preview.sheet else {None: "All that hold a table"}
            forms = {"sheet": ("Sheet", sheets | {name: name for name in preview.sheets})} | forms
        return [
            html.Div(
                [html.Span(label), self._select(f"form:{name}", label, choices.items(), chosen.get(name))],
                className=classes("match-row", wanted=name in self.wanted),
                **attributes(data_option=name),
            )
            for name, (label, choices) in forms.items()
        ]

    def draw(self, kind: Input, preview: Preview) -> Component:
        def grid(rows: list[Component]) -> Component:
            return html.Div(rows, className="match-grid")

        self.shown, self.words = {}, []
        chosen = {*self.options.get("fill", {}), *self.options.get("map", {})}
        named = {*preview.map, *preview.fill, *preview.missing, *chosen, "as_of"}  # an undated book is today's
        rest = [field for field in kind.fields if not field.required and field.name not in named]
        summary = html.Summary(f"Not found in the file: {listed([field.label.lower() for field in rest], 8)}")
        more = [summary, grid([self._field_row(field, preview) for field in rest])]
        codes = [row for field in kind.fields for row in self._code_rows(field, preview)]
        memory = (
            "This is the mapping that you used for these headers before."
            if self.recalled
            else "This browser remembers the mapping for files with the same headers."
        )
        buttons = [
            button(tool_id("files", "save-mapping"), "Download this mapping", "download"),
            file_picker(
                "files", "read-mapping", button("apply-mapping", "Apply a saved mapping…", "folder2-open"), small=True
            ),
            html.P(memory, className="group-note"),
        ]
        parts = [
            html.H3([preview.name, " ", html.Small(preview.form)]),
            text_table(preview.columns, preview.rows[:5], "The first rows"),
            html.H3("Columns"),
            grid([self._field_row(field, preview) for field in kind.fields if field not in rest]),
            html.Details(more, className="more-fields", hidden=not rest),
            html.H3("Your codes", hidden=not codes),
            html.Div(codes, className="match-grid align-items-end"),
            html.H3("Formats"),
            grid(self._form_rows(kind, preview)),
            html.Div(buttons, className="d-flex flex-wrap gap-2 mt-3"),
        ]
        return html.Div(parts, id="matching", className="matching")
