"""The visitor's own files in the side panel: what is loaded, whether this page uses it, and the way to load more."""

from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ....models.book.call_reports import is_call_report
from ....models.core.parameters import describe
from ...controls import Control, Form
from ...elements import attributes, icon, input_id, tool_id, with_icon
from ...page import Page
from ...state import State
from ...upload_store import Manifest, UploadStore, sweep_now_and_then
from ..redraw import digest


def _names(manifest: Manifest | None) -> str:
    return ", ".join(file.name for file in manifest.files) if manifest else ""


class DataBox(Control):
    key = "data"

    def __init__(self, page: Page[Any], store: UploadStore | None) -> None:
        self.page, self.store = page, store
        self._look()

    def _look(self) -> None:
        store, kinds = self.store, self.page.model.inputs
        self.loaded = {keyword: store.manifest(kind.name) if store else None for keyword, kind in kinds.items()}
        self.version = digest([own and ([file.id for file in own.files], own.settings) for own in self.loaded.values()])

    def opened(self, form: Form, has_values: bool) -> None:
        sweep_now_and_then()

    def depends(self, form: Form) -> object:
        return self.version, form.state.data, list(form.view.datasets)

    def draw(self, form: Form) -> Component:
        def row(keyword: str, manifest: Manifest | None) -> Component:
            title, label = self.page.model.inputs[keyword].title, "Files…" if manifest else "Load…"
            opener = html.Button(
                label,
                id=tool_id("files", f"open:{keyword}"),
                className=f"btn btn-sm btn-quiet {with_icon('upload')}",
                **attributes(aria_label=f"{label} {title}"),
            )
            used = form.view.datasets.get(keyword)
            is_stand_in = used and not (manifest and (manifest.is_whole or not is_call_report(used)))
            names = f"In use: {used.name}" if used and is_stand_in else _names(manifest)
            parts = [
                html.Div([title, opener], className="preset-head hstack justify-content-between"),
                html.P(names, className="file-names small text-body-secondary"),
            ]
            if manifest and keyword == "data":
                is_on = form.uses_data if form.state.data is None else form.state.data
                parts.append(dbc.Switch(id=input_id(self.key, "use"), label="Use it on this page", value=is_on))
            return html.Div(parts)

        return html.Div(
            [row(*each) for each in self.loaded.items() if self.page.model.inputs[each[0]].is_listed], id="data-box"
        )

    def chip(self) -> Component:
        """The book is named in the header of every page."""
        names = _names(self.store.manifest("book") if self.store else None)
        parts = [icon("journal-text"), html.Span(names)]
        link = dcc.Link(parts, href=dash.get_relative_path("/book"), title=f"Your book: {names}") if names else None
        return html.Div(link, id="loaded-book")

    def _use(self, form: Form, data: bool) -> None:
        """Values that describe one bank must not be mixed into another's, so they go. A book supplies all."""
        general = [
            name
            for name, field in describe(self.page.model.parameters).items()
            if field.about.unit.kind != "amount" and field.kind in ("number", "integer", "switch", "mapping")
            if self.page.uses_data_unasked and name not in self.page.follows_data
        ]
        values = {name: value for name, value in form.state.values.items() if name in general}
        form.open(State(preset=None if form.preset.brings_data else form.state.preset, values=values, data=data))
        form.rebased = "data"

    def edit(self, form: Form, part: str, value: Any) -> None:
        if part == "use":
            self._use(form, value)
        elif part == "loaded" and value == "data":
            form.has_new_file = True
            if not form.memory.get("used_data"):
                self._use(form, True)
            form.session.tab = self.page.data_tab or form.session.tab

    def _describe(self, form: Form, settings: dict[str, Any]) -> None:
        assert self.store
        self.store.describe(self.page.model.inputs["data"], settings)
        self._look()
        values = {name: own for name, own in form.state.values.items() if name not in settings or own != settings[name]}
        form.open(form.state.model_copy(update={"values": values}))

    def follow(self, form: Form) -> None:
        """A date or an exchange rate belongs to the file: once accepted it is stored with it, for every page."""
        form.memory["used_data"] = form.uses_data
        values, edited = form.state.values, [*form.memory.get("unstored", ()), *form.edited] * form.uses_data
        names = form.memory["unstored"] = [name for name in self.page.follows_data if name in edited and name in values]
        if not (names and (manifest := self.loaded["data"])) or (values.get("bank") and not manifest.is_whole):
            return
        # Rates merge with the stored ones, so one that is taken out must leave the store even while the result is
        # refused: it may be the very reason.
        stored = manifest.settings.get("fx", {})
        if "fx" in names and isinstance(values["fx"], dict) and not stored.keys() <= values["fx"].keys():
            self._describe(form, {"fx": {code: rate for code, rate in stored.items() if code in values["fx"]}})
        elif not form.problems:
            self._describe(form, {name: values[name] for name in names})
