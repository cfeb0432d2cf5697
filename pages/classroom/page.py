"""The classroom's frame and callbacks. An open screen asks every three seconds which of its parts have changed."""

import base64
from typing import Any

import dash
from dash import ALL, Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component
from pydantic import BaseModel

from ...components import blocks
from ...components.chart_style import Look
from ...components.classes.seats import Seats, as_code
from ...components.content import Note
from ...components.effects import Effects
from ...components.web.redraw import digest
from ...components.web.stores import Press
from ...components.web.visitor import visitor_seats
from ...models.core.errors import InputError
from .actions import Actions
from .entrance import OWN_FILE, entrance, trial
from .parts import FIELD, PRESS, Slot
from .teacher import teacher_screen
from .team import team_screen

_PULSE_MS = 3000  # at two seconds, a hundred teams that all fetch a new round begin to queue
_SLOTS = ("head", "body", "levers", "receipt", "charts", "board", "lessons", "foot")


class Screen(BaseModel):
    """Which screen a browser shows, and what each slot of it was drawn from."""

    code: str = ""
    teaches: bool = False
    drawn: dict[str, str] = {}


def layout(code: str = "", teach: str = "", **_query: str) -> Component:
    def slot(name: str, style: str = "", **props: Any) -> Component:
        return html.Div(id=f"class-{name}", className=style, **props)

    screen = Screen(code=as_code(teach or code), teaches=bool(teach))
    play = [slot("body", "panels"), slot("levers"), slot("receipt", role="status"), slot("charts", "panels")]
    parts = [
        slot("head"),
        html.Div(play, className="class-play"),
        *(slot("board", "panels"), slot("lessons"), slot("foot")),
        dcc.Store("class-screen", data=screen.model_dump()),
        *map(dcc.Store, (PRESS, "class-pulse", "class-exercise")),
        dcc.Interval("class-clock", _PULSE_MS, disabled=not screen.code),
    ]
    return dash.remount(html.Div(parts, id="result", className="classroom", tabIndex=-1))


def _slots(seats: Seats, screen: Screen, look: Look) -> dict[str, Slot]:
    try:
        if screen.teaches:
            return teacher_screen(*seats.as_teacher(screen.code), look)
        if not screen.code:
            return entrance(seats.own_classes())
        classroom, team = seats.as_team(screen.code)
        return team_screen(seats, classroom, team, look) if team else entrance(code=screen.code)
    except InputError as error:
        return entrance(problem=str(error))


def _redraw(seats: Seats, screen: Screen, pulse: dict[str, Any]) -> Any:
    slots, drawn = _slots(seats, screen, Look.model_validate(pulse["look"])), {}
    for name in _SLOTS:
        slot = slots.get(name, Slot(None, list))
        drawn[name] = digest([slot.depends])
        if drawn[name] != screen.drawn.get(name):
            dash.set_props(f"class-{name}", {"children": dash.remount(html.Div(list(slot.draw())))})
    return dash.no_update if drawn == screen.drawn else screen.model_copy(update={"drawn": drawn}).model_dump()


clientside_callback(
    "tick => ({ tick, look: almlab.look() })", Output("class-pulse", "data"), Input("class-clock", "n_intervals")
)
clientside_callback(
    """screen => {
        const page = document.querySelector(".classroom");
        if (page.shown !== screen.drawn.head) scrollTo(0, 0);
        page.shown = screen.drawn.head;
    }""",
    Input("class-screen", "data"),
    prevent_initial_call=True,
)


@callback(Output("class-screen", "data"), Input("class-pulse", "data"), State("class-screen", "data"))
def follow(pulse: dict[str, Any], shown: dict[str, Any]) -> Any:
    return _redraw(visitor_seats(), Screen.model_validate(shown), pulse)


@callback(
    Output("class-screen", "data", allow_duplicate=True),
    Input(PRESS, "data"),
    State("class-screen", "data"),
    State("class-pulse", "data"),
    State("class-exercise", "data"),
    State({"role": FIELD, "name": ALL}, "id"),
    State({"role": FIELD, "name": ALL}, "value"),
    prevent_initial_call=True,
)
def act(
    pressed: dict[str, Any],
    shown: dict[str, Any],
    pulse: dict[str, Any],
    own: str | None,
    ids: list[dict[str, str]],
    values: list[Any],
) -> Any:
    screen, seats = Screen.model_validate(shown), visitor_seats(claim=True)
    what, _, which = Press.model_validate(pressed).part.partition(":")
    fields = {id["name"]: value for id, value in zip(ids, values, strict=True)}
    try:
        actions = Actions(seats, screen.code, fields, own or "")
        actions.at_the_entrance(what, which)
        actions.in_the_class(what, which)
        dash.set_props("notice", {"children": None})
    except InputError as error:
        Effects(notice=(str(error), "bad")).send()
    return _redraw(seats, screen, pulse) if screen.code and what != "delete" else dash.no_update


@callback(Output("class-trial", "children"), Input(OWN_FILE, "contents"), prevent_initial_call=True)
def try_file(contents: str | None) -> Any:
    if contents is None:
        return dash.no_update
    dash.set_props(OWN_FILE, {"contents": None})  # so that the same file can be loaded again, once mended
    try:
        text = base64.b64decode(contents.partition(",")[2]).decode("utf-8-sig")
        found = trial(text)
    except InputError as error:
        return blocks.note(Note(str(error), "bad"))
    except ValueError:
        return blocks.note(Note("This is not UTF-8 text. Save it with that encoding.", "bad"))
    dash.set_props("class-exercise", {"data": text})
    return found
