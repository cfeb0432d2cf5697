"""The choice of preset, the pin, and the buttons that act on the state as a whole."""

import json
from collections.abc import Callable
from typing import Any

import dash
from dash import html
from dash.development.base_component import Component

from ...controls import Control, Form
from ...controls.inputs import select
from ...elements import button, button_id, classes, input_id
from ...opening import FileFinder
from ...page import Page
from ...replies import pinned_view
from ...state import State, from_link
from ..redraw import digest


class Presets(Control):
    key = "preset"

    def depends(self, form: Form) -> object:
        return bool(form.state.values)

    def draw(self, form: Form) -> Component:
        titles, id = {name: preset.title for name, preset in form.model.presets.items()}, input_id(self.key)
        first = next(iter(titles))
        titles |= {first: "Your own file"} if form.uses_data else {}
        reset = button(
            button_id(self.key, "reset"), "Reset all", "arrow-counterclockwise", "link", disabled=not form.state.values
        )
        head = html.Div(
            [html.Label("Start from", htmlFor=dash.stringify_id(id)), reset],
            className="preset-head hstack justify-content-between",
        )
        about = "On your own file. " * form.uses_data + form.preset.about
        note = html.P(about, className="group-note", hidden=form.uses_data and form.preset_name == first)
        return html.Div([head, select(id, titles.items(), form.preset_name), note], id="preset-picker")

    def edit(self, form: Form, part: str, value: Any) -> None:
        if part == "reset":
            form.edited += form.state.values
            form.open(form.state.model_copy(update={"values": {}}))
        else:
            form.choose_preset(from_link(value))


class Pin(Control):
    """Keeps the current result, so that the next is drawn against it."""

    key = "pin"

    def __init__(self, page: Page[Any], files: FileFinder) -> None:
        self.page, self.files, self.entry = page, files, f"pinned_figures.{page.name}"

    def opened(self, form: Form, has_values: bool) -> None:
        kept = form.kept.tab.get(f"pin.{form.session.page}")
        form.session.pinned = State.model_validate(kept) if kept else None
        form.memory["pinned_figures"] = form.kept.tab.get(self.entry)

    def follow(self, form: Form) -> None:
        """A pin is a state, which on other files would give other figures under the same name."""
        session, held = form.session, form.memory.get("pinned_figures")
        view = pinned_view(self.page, session.pinned, self.files)
        figures = view and digest([view.result.headline, [card.text for card in self.page.cards(view.result)]])
        now = [digest(session.pinned), figures]
        if session.pinned and held and held[0] == now[0] and held != now:
            session.pinned = form.effects.keep.tab[f"pin.{session.page}"] = None
            form.effects.notice = "The pin was removed, because the files behind it have changed.", "warning"
        if held != (now := now if session.pinned else []) and (held or now):
            form.memory["pinned_figures"] = form.effects.keep.tab[self.entry] = now

    def depends(self, form: Form) -> object:
        return bool(form.session.pinned)

    def draw(self, form: Form) -> Component:
        pinned, title = form.session.pinned, "Keep this result in view, and compare the next with it"
        own = button(button_id(self.key), "Unpin" if pinned else "Pin", "pin-angle", title=title)
        return html.Div(own, id="pin", className=classes(on=pinned))

    def edit(self, form: Form, part: str, value: Any) -> None:
        session, shown = form.session, form.session.good or State()
        session.pinned = None if session.pinned else shown.model_copy(update={"data": form.uses_data})
        form.effects.keep.tab[f"pin.{session.page}"] = session.pinned


def _act(form: Form, value: str) -> None:
    action = json.loads(value)
    if action["preset"]:
        form.choose_preset(action["preset"], action["values"])
    else:
        form.set(action["values"])


def _undo(form: Form, value: None) -> None:
    form.open(form.session.good or State())
    form.effects.focus = "#result"


def open_place(form: Form, place: dict[str, Any]) -> None:
    form.open(State.model_validate(place["state"]))
    form.session.tab = place["tab"]


COMMANDS: dict[str, Callable[[Form, Any], None]] = {
    "action": _act,
    "open": open_place,
    "reset": lambda form, names: form.reset(names.split()),
    "undo": _undo,
}
