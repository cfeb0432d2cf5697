"""The dialog for one kind of file: what is loaded, and the way to load another."""

import contextlib
import re
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from ....models.book import POSITIONS
from ....models.book.call_reports import WHERE_TO_GET
from ....models.book.dates import spell
from ....models.core.errors import InputError
from ....models.reading import MAX_BYTES
from ...controls.form import Session
from ...elements import attributes, button, icon, labelled, tool_id
from ...retention import NEVER, kept_for
from ..stores import Press, find_page
from ..visitor import claim_store
from .file_report import file_report
from .loading import Loader, Loading
from .menus import file_picker
from .workspace import WorkspaceEditor

_FLAGS = re.compile(r" \(on the command line, [^)]*\)")
_DONE = "#dialog:has(#drop-zone) .dialog-buttons > :last-child"
_LOAD = "#dialog:has(#matching) .dialog-buttons .btn-primary"


def parts() -> list[Component]:
    doing = [
        dbc.Progress(id="dialog-progress", striped=True, animated=True, class_name="w-25"),
        html.Span(id="dialog-doing"),
    ]
    foot = [
        html.Div(id="dialog-message", role="alert"),
        html.Div(doing, id="dialog-work", className="doing hstack gap-2 mb-2", hidden=True),
        html.Fieldset(id="dialog-buttons", className="dialog-buttons hstack flex-wrap justify-content-end gap-2"),
    ]
    frame = [
        dbc.ModalHeader(dbc.ModalTitle(id="dialog-title", tag="h2")),
        dbc.ModalBody(html.Fieldset(id="dialog-body", **attributes(data_most_bytes=MAX_BYTES))),
        dbc.ModalFooter(foot),
    ]
    dialog = dbc.Modal(
        frame, id="dialog", is_open=False, centered=True, scrollable=True, fade=False, labelledby="dialog-title"
    )
    return [
        dialog,
        *map(dcc.Store, ("files", "loading", "dialog-busy")),
        dcc.Interval("dialog-clock", 400, disabled=True),
    ]


def _files_step(loader: Loader) -> tuple[list[Component], list[Component]]:
    kind, manifest = loader.kind, loader.store.manifest(loader.kind.name)
    choose = button("choose-file", "Choose a file", "folder2-open", "primary")
    paste = dbc.Textarea(
        rows=1, size="sm", placeholder="or paste cells here, with their headers", style={"resize": "none"}
    )
    ways = [
        file_picker("files", "take", choose, several=kind.several),
        labelled("Paste cells", paste, "paste-cells"),
        button(tool_id("files", "template"), "Template", "download"),
    ]
    forms = "Or drop it here. CSV and other text, Excel, OpenDocument or Parquet, as your system saves it."
    if not kind.fields:
        ways, forms = ways[:1], f"Or drop it here: the zip as it is, for one quarter or several. {WHERE_TO_GET}"
    until = "until you delete them"
    if (period := kept_for()) and not (manifest and manifest.expires == NEVER):
        until = f"until {spell(manifest.expires.date())}" if manifest else f"for {period.days} days"
    privacy = f"Files stay on this server {until}. Only this browser can reach them, and a link does not carry them."
    body = [
        html.Div(
            [html.Div(ways, className="d-flex flex-wrap gap-2"), html.P(forms, className="group-note mb-0")],
            id="drop-zone",
            className="drop-zone",
        ),
        html.P(privacy, className="group-note"),
    ]
    body += [file_report(file, kind) for file in reversed(manifest.files if manifest else [])]
    clear = button(tool_id("files", "clear"), "Delete all my files", "trash3", style="me-auto")
    done = button(tool_id("files", "done"), "Done", color="primary" if manifest else "quiet")
    return body, [*[clear] * loader.store.holds_files(), done]


def _matching_buttons(loader: Loader, session: Session) -> list[Component]:
    is_loaded = loader.store.manifest(loader.kind.name) is not None
    can_add = loader.kind.several and is_loaded
    is_in_use = find_page(session.page).is_treasury and bool(session.memory.get("used_data"))
    can_follow = can_add and is_in_use and loader.kind is POSITIONS and not loader.loading.adding
    colours = ("primary", "quiet") if can_add and loader.loading.adding else ("quiet", "primary")
    why = "Keeps the loaded book in the workspace, and compares this one with it"
    return [
        button(tool_id("files", "back"), "Back", style="me-auto"),
        *[button(tool_id("files", "add"), "Add to the loaded files", "plus-lg", colours[0])] * can_add,
        *[button(tool_id("files", "next"), "Load as the next month end", "calendar-plus", title=why)] * can_follow,
        button(tool_id("files", "load"), "Replace" if is_loaded else "Load", color=colours[1]),
    ]


def _refusal(loader: Loader, error: InputError) -> Component:
    wanted = [name for problem in error.problems for name in problem.parameters]
    if loader.loading.matching:
        loader.loading.matching.wanted = wanted
        loader.loading.matching.refusals += 1
    asks = "answered" in wanted
    kept = "\nWhat you loaded before is unchanged." * (not asks and loader.store.manifest(loader.kind.name) is not None)
    sign, tone = ("question-circle-fill", "warning") if asks else ("x-octagon-fill", "bad")
    return html.P([icon(sign), _FLAGS.sub("", str(error)) + kept], className=f"note tone-{tone}", tabIndex=0)


def _step(loader: Loader, chosen: dict[str, str], session: Session) -> Component | None:
    """The choices first, so that a press which overtakes one still sees it. Returns the refusal, if there is one."""
    try:
        if matching := loader.loading.matching:
            changed = matching.model_copy(deep=True)
            for part, text in chosen.items():
                if text != matching.shown.get(part, text):
                    changed.choose(part, text)
                    loader.effects.focus_if_lost = f'[data-field="{part.partition(":")[2]}"] select'
            if changed != matching:
                loader.rematch(changed)
        if loader.press.part == "next":
            loader.close_month = WorkspaceEditor(loader.store, session, loader.press, loader.effects).close_month
        loader.act()
    except InputError as error:
        return _refusal(loader, error)
    return None


@callback(
    Output("dialog", "is_open"),
    Output("dialog-title", "children"),
    Output("dialog-body", "children"),
    Output("dialog-message", "children"),
    Output("dialog-buttons", "children"),
    Output("loading", "data"),
    Input("files", "data"),
    Input({"role": "match", "part": ALL}, "value"),
    State("loading", "data"),
    State("session", "data"),
    running=[(Output("dialog-busy", "data"), True, False)],
    prevent_initial_call=True,
)
def use_dialog(
    pressed: dict[str, Any] | None, values: list[str], held: object, shown: dict[str, Any]
) -> tuple[Any, ...]:
    if pressed is None:
        raise dash.exceptions.PreventUpdate
    press = Press.model_validate(pressed if "files.data" in dash.ctx.triggered_prop_ids else {"part": ""})
    what, *which = press.part.split(":")
    loading = Loading(keyword=which[0]) if what == "open" else Loading.model_validate(held)
    session = Session.model_validate(shown["session"])
    loader = Loader(claim_store(), find_page(session.page).model.inputs[loading.keyword], loading, press)
    chosen = {box["id"]["part"]: value for box, value in zip(dash.ctx.inputs_list[1], values, strict=True)}
    message = _step(loader, chosen, session)
    body, buttons = _files_step(loader)
    focus = "#choose-file" if what in ("open", "back") or message else _DONE
    if matching := loading.matching:
        try:
            found = loader.previewed or loader.look(matching)
        except InputError as error:  # the upload has expired
            loading.matching, message = None, _refusal(loader, error)
        else:
            body, buttons = [matching.draw(loader.kind, found)], _matching_buttons(loader, session)
            asked = {f"form:{name}" for name in matching.wanted} & {*matching.shown}
            focus = ".wanted select" if found.missing or found.unknown_codes or asked else _LOAD
    if what in ("open", "back", "take", "load", "next", "add", "remove", "clear"):
        loader.effects.focus = focus
    loader.effects.send()
    shows = {"open": True, "done": False}.get(what, dash.no_update)
    return shows, loader.kind.title, body, message, buttons, loading.model_dump()


clientside_callback(
    ClientsideFunction("almlab", "dialogBusy"),
    Input("files", "data"),
    Input("dialog-busy", "data"),
    prevent_initial_call=True,
)


@callback(
    Output("dialog-progress", "value"),
    Input("dialog-clock", "n_intervals"),
    State("loading", "data"),
    prevent_initial_call=True,
)
def show_progress(ticks: int, held: dict[str, Any]) -> Any:
    with contextlib.suppress(InputError, OSError, ValueError):  # not begun, half written, or over
        if matching := Loading.model_validate(held).matching:
            return 100 * float(claim_store().staged(matching.upload.id).with_suffix(".progress").read_text())
    return dash.no_update
