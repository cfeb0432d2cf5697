"""The callbacks of every model's page.

A new request for a callback supersedes the one in flight, so a slider wired straight to a model paints nothing until
the drag ends. The clientside gate (assets/js/gate.js) holds edits back until the store "session" acknowledges the
last request. Slow panels have a callback of their own, so that they never hold up the sliders.
"""

from typing import Any

import dash
from dash import MATCH, ClientsideFunction, Input, Output, State, callback, clientside_callback
from pydantic_core import from_json

from .redraw import as_json
from .rerun import Request, Rerun, Updates
from .stores import find_page
from .visitor import claim_store, visitor_files, visitor_store


def _tell_gate(function: str, *sources: Input | State) -> None:
    clientside_callback(ClientsideFunction("almlab", function), *sources, prevent_initial_call=True)


def _each(role: str) -> dict[str, Any]:
    """With ALL, Dash would gather every control's value at each move."""
    return {"role": role, "control": MATCH, "part": MATCH}


_tell_gate("touched", Input(_each("input"), "value"))
_tell_gate("touched", Input("tabs", "active_tab"))
_tell_gate("touched", Input("groups", "active_item"))
_tell_gate("pressed", Input(_each("button"), "n_clicks"), State(_each("button"), "value"))
_tell_gate("toolPressed", Input(_each("tool"), "n_clicks"))
_tell_gate("ticked", Input(_each("clock"), "n_intervals"))
_tell_gate("chartClicked", Input(_each("chart"), "clickData"))
_tell_gate("commanded", Input("command", "data"))
_tell_gate("answered", Input("session", "data"), Input("slow-drawn", "data"), Input("effects", "data"))
clientside_callback(ClientsideFunction("almlab", "opened"), Output("slow-lane", "title"), Input("visit", "data"))


def _begin(asked: dict[str, Any] | None) -> Rerun:
    if asked is None:  # another page has opened since the gate asked
        raise dash.exceptions.PreventUpdate
    request = Request.model_validate(asked)
    store = visitor_store()
    store = claim_store() if store and request.query is not None else store
    return Rerun(find_page(request.session.page), request, store, visitor_files)


def _set(updates: Updates) -> None:
    for id, props in updates:
        # Given a NaN, Dash's encoder would write, read and write the whole answer again.
        dash.set_props(id, from_json(as_json(props)))


@callback(Output("pane", "children"), Input("request", "data"), prevent_initial_call=True)
def rerun(asked: dict[str, Any]) -> Any:
    """A tab that opens is an output, so that Dash starts the callbacks of the components on it."""
    run = _begin(asked)
    updates, pane, effects = run.quick()
    held = {"session": run.session.model_dump(), "drawn": run.drawn.model_dump(), "query": run.query}
    _set([*updates, ("session", {"data": held | {"turn": asked["turn"]}})])
    effects.send()
    return dash.no_update if pane is None else pane


@callback(Output("slow-lane", "children"), Input("slow-request", "data"), prevent_initial_call=True)
def follow(asked: dict[str, Any]) -> None:
    """Its output is there so that the gate can see whether it is still running."""
    run = _begin(asked)
    updates = run.slow()
    drawn = run.drawn.model_dump(include={"version", "panels", "ranges"})
    _set([*updates, ("slow-drawn", {"data": drawn | {"turn": asked["turn"]}})])
