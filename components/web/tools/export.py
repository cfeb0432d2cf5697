"""Reports of this page or of the whole bank, and each table as a file."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from ....models.core.data import Input as Kind
from ....models.core.errors import InputError, shorten
from ....models.core.wording import counted
from ... import state as links
from ...content import tables_of
from ...controls.form import Session
from ...effects import Kept
from ...elements import attributes, tool_id
from ...exports.formats import render
from ...exports.report import WHOLE_BANK, Chapter, Report, pack_report, page_chapter
from ...exports.results import csv_file, labelled
from ...opening import open_view
from ...replies import pinned_view
from ...view import View
from ..stores import STATE, Press, find_page, view_of
from ..visitor import claim_store, visitor_files, visitor_store
from .bank_views import view_on_this_bank
from .menus import file_picker, item, menu
from .transfers import download, refusing

_FORMATS = {
    "html": ("HTML", "filetype-html"),
    "xlsx": ("Excel", "file-earmark-spreadsheet"),
    "pptx": ("PowerPoint", "file-earmark-slides"),
}


TEMPLATE = Kind("template", "Template", (), pd.DataFrame, is_listed=False)


def tools() -> list[Component]:
    def reports(title: str, scope: str) -> Component:
        items = [item(tool_id("export", f"{scope}:{kind}"), *look) for kind, look in _FORMATS.items()]
        parts = [html.H2(title), html.Div(items, className="export-formats d-flex")]
        return html.Div(parts, role="group", **attributes(aria_label=title))

    parts = [
        reports("This page", "page"),
        reports("The whole bank", "bank"),
        reports("The ALCO pack", "pack"),
        file_picker("export", "template", item("choose-template", "Use your PowerPoint template…", "palette")),
        html.Div(id="template-in-use"),
        html.Hr(),
        html.H2("Tables as CSV"),
        html.Ul(html.Li(html.P("Listing the tables…")), id="table-list", **attributes(aria_label="Tables as CSV")),
    ]
    return [menu("tables", "Export", "download", parts, id="export-menu"), dcc.Store("export"), dcc.Store("image")]


@callback(
    Output("table-list", "children"),
    Output("template-in-use", "children"),
    Input("tables", "data"),
    State(STATE, "data"),
    prevent_initial_call=True,
)
def list_tables(pressed: object, state: dict[str, Any] | None) -> tuple[list[Component], Component | None]:
    rows, template = {}, _template()
    with refusing():
        rows = {name: counted(len(frame), "row") for name, frame in view_of(state).result.tables.items()}
    return [html.Li(item(tool_id("export", f"table:{name}"), name, "filetype-csv", rows[name])) for name in rows], (
        item(tool_id("export", "no-template"), f"Stop using {template[1]}", "x-lg") if template else None
    )


def _template() -> tuple[Path, str] | None:
    store = visitor_store()
    return store.whole_file(TEMPLATE) if store else None


def _change_template(press: Press) -> str:
    from ...exports.deck.own_template import OwnDeck

    store = claim_store()
    if press.part == "no-template":
        store.forget(TEMPLATE)
        return "Slides now use the default template."
    if press.refusal:
        raise InputError(press.refusal)
    path, name = store.staged(press.uploads[0].id), shorten(press.uploads[0].name, 40)
    OwnDeck(path)
    store.keep_whole_file(TEMPLATE, name, lambda file: file.write(path.read_bytes()))
    store.unstage(press.uploads[0].id)
    return f"Slides now use {name} as their template."


def _simulator(session: Session, kept: Kept, bank: View[Any]) -> View[Any] | None:
    """Only if it can be on the same bank."""
    state = session.state if session.page == "stress" else kept.last_state("stress")
    if "data" in bank.datasets:
        filing = {"bank": bank.result.parameters.bank} if bank.result.parameters.bank else {}
        state = links.State(values=({} if state.preset else state.values) | filing, data=True)
    elif bank.result.is_svb:
        state = state if (state.preset or "").startswith("svb") else links.State(preset="svb", data=False)
    else:
        return None
    return open_view(find_page("stress"), state, visitor_files)


def _whole_bank(session: Session, kept: Kept) -> Report:
    chapters: list[Chapter] = []
    for page in map(find_page, WHOLE_BANK):
        if page.name == "income" and "income" in chapters[0].view.result.unknown:  # the overview says why
            continue
        view = (
            view_on_this_bank(page, session, kept) if page.is_treasury else _simulator(session, kept, chapters[0].view)
        )
        pinned = pinned_view(page, session.pinned, visitor_files) if page.name == session.page else None
        chapters += [page_chapter(page, view, pinned)] if view else []
    return Report(chapters)


def _file(session: Session, kept: Kept, what: str, which: Any, position: str = "0") -> tuple[bytes, str]:
    def rendered(report: Report, name: str) -> tuple[bytes, str]:
        template = _template()
        return render(replace(report, template=template[0] if template else None), which), f"{name}.{which}"

    page = find_page(session.page)
    if what != "panel":
        session.require_result()
    if what == "bank":
        return rendered(_whole_bank(session, kept), f"Whole bank {date.today()}")
    pinned = pinned_view(page, session.pinned, visitor_files)
    if what == "pack":
        overview = find_page("overview")
        view = view_on_this_bank(overview, session, kept)
        report = pack_report(overview, view, "alco", pinned if page is overview else None)
        return rendered(report, f"ALCO pack {view.result.parameters.as_of}")
    view = open_view(page, session.good or session.state, visitor_files)
    if what == "page":
        return rendered(Report([page_chapter(page, view, pinned)]), f"{page.label} {date.today()}")
    if what == "table":
        return csv_file(view.result.table(which)), f"{page.label} - {which}.csv"
    tables, place = tables_of(page.panels[which].content(view)), int(position)
    if place >= len(tables):
        raise InputError("This panel no longer shows that table.")
    number = f" {place + 1}" * (len(tables) > 1)
    return csv_file(labelled(tables[place])), f"{page.label} - {page.panels[which].title}{number}.csv"


@callback(
    Input("export", "data"),
    State("session", "data"),
    running=[(Output("export-menu", "label"), "Exporting…", "Export")],
    prevent_initial_call=True,
)
def export(pressed: dict[str, Any], held: dict[str, Any]) -> None:
    press = Press.model_validate(pressed)
    with refusing() as effects:
        effects.focus_if_lost = "#export-menu > button"
        if press.part in ("template", "no-template"):
            effects.notice = _change_template(press), "good"
            return
        content, name = _file(Session.model_validate(held["session"]), press.kept, *press.part.split(":"))
        download(content, name)
        effects.notice = f"Downloaded {name}.", "good"


clientside_callback(
    ClientsideFunction("almlab", "chartImage"),
    Output("download", "data"),
    Input("image", "data"),
    prevent_initial_call=True,
)
