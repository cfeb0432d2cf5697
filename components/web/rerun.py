"""What happens when a control is used: the edit changes the state, the model runs, and the page is drawn again."""

import html
from dataclasses import dataclass
from typing import Any

from dash.development.base_component import Component
from pydantic import BaseModel

from ...models.core.errors import InputError
from .. import blocks
from ..chart_style import Held, Look, steady_range
from ..controls import Control
from ..controls.form import Session
from ..effects import Effects, Kept
from ..elements import Id, classes
from ..one_bank import OneBank
from ..opening import FileFinder, base_values, no_files
from ..page import Page, Tab
from ..replies import Drawing, Reply, reply, slow_reply
from ..state import ADDS_TO_BANK, UNREADABLE, State, format_query, parse_query
from ..upload_store import UploadStore
from . import drawing
from .layout import METHOD_TAB
from .redraw import Screen, digest
from .stores import STATE
from .tools import lessons
from .tools.data_box import DataBox
from .tools.presenting import Slides, Stars
from .tools.settings import COMMANDS, Pin, Presets

Updates = list[tuple[Id | str, dict[str, Any]]]
_MOST_RUNS = 3


class Edit(BaseModel):
    control: str
    part: str = ""
    value: Any = None


class Drawn(BaseModel):
    """What the browser shows."""

    digests: dict[str, str] = {}
    inputs: dict[str, Any] = {}
    look: Look = Look()
    tab: str = ""
    tabs_opened: int = 0
    version: str = ""
    """Of all that a panel depends on."""
    panels: dict[str, str] = {}
    """The version that each shows."""
    ranges: dict[str, Held | None] = {}
    clicks: dict[str, Any] = {}
    has_slow_notes: bool = False


class Request(BaseModel):
    """What assets/js/gate.js asks for."""

    session: Session
    drawn: Drawn = Drawn()
    query: str | None = None
    """Given as the page opens."""
    navigated: bool = False
    """The page was reached from another, and not by its address."""
    failed: bool = False
    """The last request got no answer, and its edits have been dropped."""
    inputs: dict[str, Any] = {}
    """The new value of each, by `control/part`."""
    presses: list[Edit] = []
    panels: dict[str, bool] = {}
    """Those in view, and whether each one's chart is zoomed."""
    look: Look = Look()
    kept: Kept = Kept()


@dataclass
class Rerun:
    page: Page[Any]
    request: Request
    store: UploadStore | None = None
    files: FileFinder = no_files

    def __post_init__(self) -> None:
        page, session = self.page, self.request.session
        self.form = page.form(page.model, page.descriptions, page.glossary, session, self.request.kept)
        self.session, self.drawn = session, self.request.drawn
        self.screen = Screen(self.drawn.digests, self.drawn.inputs)
        self.data_box = DataBox(page, self.store)
        self.tools: list[Control] = [Presets(), self.data_box, Pin(page, self.files), Slides()]
        self.tools.append(lessons.LessonCard(page, self.files))
        self.controls = {control.key: control for control in (*self.tools, Stars(page))} | page.controls
        if page.is_treasury:
            self.controls[OneBank.key] = OneBank(page, self.files)

    @property
    def _tab(self) -> Tab | None:
        named = (tab for tab in self.page.tabs if tab.name == self.session.tab)
        return None if self.session.tab == METHOD_TAB else next(named, self.page.tabs[0])

    def _open(self, query: str) -> None:
        """The link's own values or, if it has none, those with which this browser tab last left the page."""
        last = self.form.kept.tab.get(f"link.{self.page.name}")
        last = self.page.opens_on if last is None and self.request.navigated else last
        self.form.memory["adds_to_bank"] = query.endswith(ADDS_TO_BANK)
        try:
            self.session.state, self.session.tab = parse_query(query or last or "")
        except InputError as error:
            self.session.refusal = str(error)
        self.session.groups = [group.title for group in self.page.groups if group.open]
        # "Back" brings the address that the page was left with, and a tab alone says nothing of the bank.
        is_bare = self.page.is_treasury and (
            query == last or (self.session.state == State() and "format=" not in query)
        )
        for control in self.controls.values():
            control.opened(self.form, bool(query) and not is_bare)

    def _apply(self, edit: Edit) -> None:
        form, value = self.form, edit.value
        if edit.control == "tabs":
            self.session.tab = None if value == self.page.tabs[0].name else value
        elif edit.control == "groups":
            self.session.groups = value
        elif edit.control == "chart" and (click := self.drawn.clicks.get(edit.part)):
            at = value["y" if click["horizontal"] else "x"]
            form.click(click["name"], html.unescape(at) if isinstance(at, str) else at / click["factor"])
        elif edit.control in COMMANDS:
            COMMANDS[edit.control](form, value)
        elif edit.control in self.controls:
            self.controls[edit.control].edit(form, edit.part, value)

    def _edit(self) -> None:
        request, form = self.request, self.form
        self.screen.inputs |= request.inputs
        typed = [
            Edit(control=key.partition("/")[0], part=key.partition("/")[2], value=value)
            for key, value in request.inputs.items()
        ]
        for edit in [*typed, *request.presses]:
            try:
                self._apply(edit)
            except InputError as error:
                form.effects.notice = str(error), "bad"

    def _note_state(self) -> None:
        """A tab that has just opened has nothing drawn, and its first row is taken to be in view."""
        drawn, tab, session = self.drawn, self._tab, self.session
        if (name := tab.name if tab else METHOD_TAB) != drawn.tab:
            drawn.tab, drawn.tabs_opened, drawn.panels, drawn.ranges = name, drawn.tabs_opened + 1, {}, {}
            first_row = tab.panels[: 1 if tab.panels[0].wide else 2] if tab else []
            self.request.panels = dict.fromkeys([panel.name for panel in first_row], False)
        shown = session.state, session.pinned, self.data_box.version, self.request.look, session.memory.get("lesson")
        drawn.version = digest([shown, drawn.tabs_opened])

    def _due(self) -> list[str]:
        """The quick panels in view that are out of date."""
        drawn, tab = self.drawn, self._tab
        quick = [panel.name for panel in tab.panels if panel.draw and not panel.slow] if tab else []
        return [name for name in quick if name in self.request.panels and drawn.panels.get(name) != drawn.version]

    def _run(self) -> Reply:
        """Runs the model, and again if a control answers its result with a change."""
        page, form, session = self.page, self.form, self.session
        for _ in range(_MOST_RUNS):
            self._note_state()
            found = reply(page, session.state, self._due(), self.files, last_good=session.good, pinned=session.pinned)
            session.good, form.view, form.problems = found.state, found.view, found.problems
            form.base, form.uses_data = base_values(page, found.state, self.files)
            before = session.state, session.tab, session.pinned, self.data_box.version
            for control in self.controls.values():
                control.follow(form)
            if before == (session.state, session.tab, session.pinned, self.data_box.version):
                break
        return found

    def _unfold(self) -> None:
        form, session = self.form, self.session
        at_fault = [name for problem in form.problems for name in problem.parameters]
        wanted = {*form.unfolded, *(at_fault if at_fault != form.memory.get("at_fault") else ())}
        form.memory["at_fault"] = at_fault
        titles = [group.title for group in self.page.groups if wanted.intersection(drawing.names_of(self.page, group))]
        # Other groups between them would push a lesson's controls apart, and out of view.
        others = [] if form.effects.spotlight and len(titles) > 1 else session.groups
        session.groups = list(dict.fromkeys([*others, *titles]))

    def _painted(self, panels: dict[str, Drawing]) -> drawing.Painted:
        drawn, painted = self.drawn, {}
        for name, own in panels.items():
            zoomed = self.request.panels.get(name, False)
            drawn.ranges[name] = steady_range(own.figure, drawn.ranges.get(name), zoomed=zoomed) if own.figure else None
            drawn.clicks[name] = own.figure and own.figure["layout"]["meta"]["click"]
            drawn.panels[name] = drawn.version
            panel, look = self.page.panels[name], self.request.look
            painted[name] = drawing.painted(self.page, panel, own, look, drawn.ranges[name])
        return painted

    def quick(self) -> tuple[Updates, list[Component] | None, Effects]:
        """The props that have changed, the children of another tab if one has opened, and what else is to be done."""
        page, form, session, screen, drawn = self.page, self.form, self.session, self.screen, self.drawn
        if self.request.query is not None:
            assigned = lessons.assigned_by(self.request.query)
            self._open("" if assigned else self.request.query)
            if assigned:
                self.request.presses = [Edit(control="lesson", part=assigned[0], value=assigned[1])]
                self._edit()
        elif self.request.inputs or self.request.presses:
            form.base, form.uses_data = base_values(page, session.good or State(), self.files)
            self._edit()
        if self.request.failed:
            session.refusal = UNREADABLE
        tabs_opened = drawn.tabs_opened
        found = self._run()
        self._unfold()
        pane = drawing.pane(page, form, self._tab, self._painted(found.panels), drawn.panels)
        screen.show(pane, sent=drawn.tabs_opened != tabs_opened)
        for part in (
            *drawing.answer(page, form, found),
            drawing.groups(page, form, self.request.look, self._tab),
            self.data_box.chip(),
        ):
            screen.show(part)
        for tool in self.tools:
            screen.show(drawing.deferred(form, tool))
        screen.set("tabs", active_tab=drawn.tab)
        style = classes("model-page", out_of_date=form.problems or session.refusal, teaching=form.memory.get("lesson"))
        screen.set("model-page", className=style)
        screen.set(STATE, data={"page": page.name, **found.state.model_dump(), "files": self.data_box.version})
        drawn.look = self.request.look
        drawn.has_slow_notes = page.has_slow_warnings or lessons.is_explaining(session)
        return screen.updates, pane.children if drawn.tabs_opened != tabs_opened else None, form.effects

    def slow(self) -> Updates:
        """The slow panels in view, and the notes that follow the figures. They are always sent whole."""
        page, session, names = self.page, self.session, list(self.request.panels)
        panels, warnings = slow_reply(page, session.good or session.state, names, self.files, session.pinned)
        parts: list[Any] = [part for pair in self._painted(panels).values() for part in pair]
        updates: Updates = [(part.id, {"children": part.children, "className": part.className}) for part in parts]
        notes = {f"{page.name}-slow-warnings": blocks.warnings(warnings, shown=1)}
        if lessons.is_explaining(session):
            notes |= lessons.outcome(page, session, self.files)
        return updates + [(id, {"children": children}) for id, children in notes.items()]

    @property
    def query(self) -> str | None:
        """For the address. A link that was refused stays as it is."""
        return None if self.session.refusal else format_query(self.session.state, self.session.tab)
