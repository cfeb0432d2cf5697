"""The Workspace menu: add a month end, go to another, and save or open the file."""

import shutil
from dataclasses import dataclass
from typing import Any

import dash
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from ....models.book import POSITIONS
from ....models.book.call_reports import is_call_report
from ....models.book.dates import spell
from ....models.book.opening import facts
from ....models.book_link import OF_THE_BOOK
from ....models.core.data import Dataset
from ....models.core.data import Input as Kind
from ....models.core.errors import InputError, shorten
from ....models.core.model import Values
from ....models.core.wording import counted
from ....models.overview.month_ends import WORKSPACE
from ....models.overview.parameters import LIMITS, OF_THE_BANK
from ....models.rates import CURVE
from ....models.reading import ReadReport
from ....models.workspace.changing import change_settings, find_month, keep_comments, remove_month, report_month
from ....models.workspace.file import Month, Table, Workspace
from ... import state as links
from ...controls.form import Session
from ...effects import Effects
from ...elements import attributes, icon_button, tool_id
from ...one_bank import OWN
from ...upload_store import UploadStore
from ..stores import Press, find_page, send
from ..visitor import claim_store
from .bank_views import state_on_this_bank, view_on_this_bank
from .menus import file_picker, item, menu
from .transfers import download, refusing

_FIRST_NAME = "Workspace.almlab"


def tool() -> Component:
    return menu("workspace", "Workspace", "archive", [html.Div(id="workspace-items")])


def _parts(dataset: Dataset, table: Table) -> list[tuple[Dataset, dict[str, Any]]]:
    """A book of several files goes back into them, so that one can be replaced."""
    reports = [report.model_dump(mode="json") | {"table": table.id} for report in table.reports]
    if len(reports) == 1 or "file" not in dataset.frame:
        return [(dataset, reports[0])]
    groups = dataset.frame.groupby("file", observed=True, sort=False)
    return [
        (
            Dataset(str(name), rows.reset_index(drop=True), dataset.warnings if place == 0 else ()),
            reports[place % len(reports)],
        )
        for place, (name, rows) in enumerate(groups)
    ]


@dataclass
class WorkspaceEditor:
    """One visitor's workspace, and what they have loaded and set."""

    store: UploadStore
    session: Session
    press: Press
    effects: Effects

    def __post_init__(self) -> None:
        self.workspace = self.store.workspace() or Workspace(_FIRST_NAME)

    def _table(self, kind: Kind, dataset: Dataset | None) -> Table | None:
        manifest = self.store.manifest(kind.name)
        if not (dataset and manifest):
            return None
        known = self.workspace.contents.tables.get(manifest.files[0].report.get("table", ""))
        if known and [file.report.get("table") for file in manifest.files] == [known.id] * len(known.reports):
            return known
        return self.workspace.keep(dataset, [ReadReport.model_validate(file.report) for file in manifest.files])

    def _keep(self) -> None:
        self.store.keep_whole_file(WORKSPACE, self.workspace.name, self.workspace.write)
        send("data", "changed")

    def take_in(self, *, restate: bool) -> str:
        """Puts what is in view into the workspace. A date that is there stays as reported, unless it has a new book."""
        overview, workspace = find_page("overview"), self.workspace
        state = state_on_this_bank(overview, self.session, self.press.kept)
        view = view_on_this_bank(overview, self.session, self.press.kept)
        manifest, result = self.store.manifest(POSITIONS.name), view.result
        own = view.datasets.get("data")
        if not (own and manifest and manifest.is_whole == is_call_report(own)):
            if restate or workspace.latest:
                raise InputError("A workspace holds your own book. Load it, or switch it on for this page.")
            change_settings(
                workspace, overview.model.merge(overview.model.preset(state.preset).values, state.values), None
            )
            return "The workspace holds your settings, and no book yet."
        if result.notices:  # the page shows one currency until it has the rates
            raise InputError("Enter the exchange rates first, so that the whole book can be reported.")
        settings, day = overview.model.merge(manifest.settings, state.values), result.parameters.as_of
        book, curve = self._table(POSITIONS, own), self._table(CURVE, view.datasets.get("curve"))
        assert book
        month = workspace.contents.months.get(day)
        if restate or not month or month.book.id != book.id:
            report_month(workspace, result, settings, book, curve)
            return f"{'Restated' if month else 'Added'} {spell(day)}."
        if month is workspace.latest:
            change_settings(workspace, settings | {"as_of": day.isoformat()}, curve)
        keep_comments(workspace, month, settings)
        return f"{spell(day)} stays as it was reported." * (month.reported.figures != result.month_end.figures)

    def close_month(self, next_book: Dataset) -> None:
        """Keeps the book in view, which `next_book` is about to replace."""
        shown = view_on_this_bank(find_page("overview"), self.session, self.press.kept).result.parameters.as_of
        if (day := facts(next_book).as_of) is None or day <= shown:
            has = f"is dated {spell(day)}" if day else "has no date"
            raise InputError(
                f"This file {has}, and the loaded book is of {spell(shown)}. Give a later date of the book, or "
                "press Replace."
            )
        said = self.take_in(restate=False)
        self._keep()
        self.effects.notice = f"Workspace: {said or f'Kept {spell(shown)}.'}", "good"

    def show(self, month: Month | None) -> None:
        """Loads that date's book, curve and settings. The latest has those that hold now."""
        workspace, contents = self.workspace, self.workspace.contents
        settings, curve = (
            (contents.settings, contents.curve)
            if not month or month is workspace.latest
            else (month.settings, month.curve)
        )
        tables = {CURVE: curve} | ({POSITIONS: month.book} if month else {})
        read = {kind: table and _parts(workspace.dataset(table, kind), table) for kind, table in tables.items()}
        find_page("overview").model.resolve(None, settings)
        for kind, parts in read.items():
            for place, (dataset, report) in enumerate(parts or ()):
                self.store.keep(kind, dataset, report, add=place > 0, is_whole=is_call_report(dataset))
            if not parts:
                self.store.forget(kind)
        values: Values = {name: value for name, value in settings.items() if name in OF_THE_BANK}
        if month:
            self.store.describe(
                POSITIONS,
                {name: values[name] for name in OF_THE_BOOK if name in values}
                | {"as_of": month.reported.as_of.isoformat()},
            )
            values = {name: value for name, value in values.items() if name not in (*OF_THE_BOOK, "example")}
            own = {
                f"bank {settings['bank']}" if settings.get("bank") else OWN: {
                    name: values[name] for name in values if name not in LIMITS
                }
            }
            banks = self.press.kept.browser.get("bank")
            self.effects.keep.browser["bank"] = (banks if isinstance(banks, dict) else {}) | own
            self.effects.keep.browser["limits"] = {name: values[name] for name in values if name in LIMITS}
        state = links.State(values=dict(values), data=month is not None)
        if self.session.page == "overview":
            send("open", value={"state": state.model_dump(), "tab": self.session.tab})
        else:  # without the "&", an address that the page was left with would be taken for "Back"
            self.effects.go_to = dash.get_relative_path("/") + links.format_query(state) + "&"

    def open_file(self) -> str:
        if self.press.refusal:
            raise InputError(self.press.refusal)
        upload = self.press.uploads[0]
        path = self.store.staged(upload.id)
        self.workspace = Workspace.open(path, shorten(upload.name, 120))
        self.workspace.verify()
        self.show(self.workspace.latest)
        with path.open("rb") as file:
            self.store.keep_whole_file(WORKSPACE, self.workspace.name, lambda output: shutil.copyfileobj(file, output))
        self.store.unstage(upload.id)
        return f"Opened {self.workspace.name}, with {counted(len(self.workspace.contents.months), 'date')}."

    def act(self) -> str:
        what, _, which = self.press.part.partition(":")
        if what == "read":
            return self.open_file()
        if what == "close":
            self.store.forget(WORKSPACE)
            self.workspace = Workspace(_FIRST_NAME)
            send("data", "changed")
            return "The workspace is closed. Your book and settings stay."
        if what == "remove":
            remove_month(self.workspace, which)
            self._keep()
            return f"Removed {which}."
        if what not in ("add", "save", "show"):
            return ""
        said = self.take_in(restate=what == "add") if what != "show" or self.session.memory.get("used_data") else ""
        self.store.keep_whole_file(WORKSPACE, self.workspace.name, self.workspace.write)
        self.workspace = self.store.workspace() or self.workspace
        if what == "show":
            self.show(find_month(self.workspace, which))
            return said
        send("data", "changed")
        if what == "save" and self.workspace.path:
            download(self.workspace.path.read_bytes(), self.workspace.name)
            return f"{said} Downloaded {self.workspace.name}.".strip()
        return said


def _items(workspace: Workspace | None, pressed: str = "") -> list[Component]:
    """What cannot be undone asks first."""
    if workspace and pressed.startswith("ask:"):
        what = pressed.removeprefix("ask:")
        lost = "the workspace" if what == "close" else what.partition(":")[2]
        return [
            html.P(f"This deletes {lost} from the server. A file that you have saved is not affected."),
            item(tool_id("workspace", what), "Delete", "trash3"),
            item(tool_id("workspace", "list"), "Cancel", "arrow-left"),
        ]

    def row(day: str, month: Month) -> Component:
        breaches = sum(own.within is False for own in month.reported.measures)
        label, detail = spell(month.reported.as_of), f"{breaches} breached" * bool(breaches)
        remove = icon_button(tool_id("workspace", f"ask:remove:{day}"), "trash3", f"Remove {label}")
        return html.Li([item(tool_id("workspace", f"show:{day}"), label, detail=detail), remove])

    months = reversed(workspace.contents.months.items()) if workspace else ()
    dates = [row(day.isoformat(), month) for day, month in months]
    about = "One file holds your books and curves by date, with mappings, assumptions, limits and comments."
    return [
        html.Ul(dates, **attributes(aria_label="Month ends")) if dates else html.P(about),
        html.Hr(),
        item(tool_id("workspace", "add"), "Add or restate this month end", "calendar-plus"),
        item(tool_id("workspace", "save"), "Save as a file", "download"),
        file_picker(
            "workspace",
            "read",
            item("open-workspace", "Open a file" + " in its place" * bool(workspace) + "…", "folder2-open"),
        ),
        *([item(tool_id("workspace", "ask:close"), "Close the workspace…", "x-lg", toggle=False)] if workspace else []),
    ]


@callback(
    Output("workspace-items", "children"),
    Input("workspace", "data"),
    State("session", "data"),
    prevent_initial_call=True,
)
def use_workspace(pressed: dict[str, Any], held: dict[str, Any]) -> Any:
    store, items = claim_store(), _items(None)
    with refusing() as effects:
        try:
            editor = WorkspaceEditor(
                store, Session.model_validate(held["session"]), Press.model_validate(pressed), effects
            )
            effects.notice = (said, "good") if (said := editor.act()) else None
        finally:
            items = _items(store.workspace(), str(pressed.get("part")))
    return items
