"""Answers a page's request: the headline and the panels in view, or what is wrong with the input."""

import logging
from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from ..models.core.errors import InputError, Problem
from . import markup
from .charts import Chart
from .content import Cards, Note
from .figures import Json, figure
from .page import Page, Panel, View
from .views import State, draw, open_view

_log = logging.getLogger(__name__)
_FAULT = "ALM Lab could not compute this. That is a fault of ours; the server's log has the details."


class Request(BaseModel):
    id: int
    page: str
    state: State
    last_good: State | None = None
    """Drawn in place of a state that is refused."""
    panels: list[str] = []


def _panel(panel: Panel, view: View[Any]) -> Json:
    try:
        content = draw(panel, view)
    except InputError as error:
        content = Note(str(error), "warning")
    finding = getattr(content, "finding", "")
    if isinstance(content, Chart):
        return {"figure": figure(content), "finding": finding}
    return {"html": str(markup.blocks(content)), "finding": finding}


def _paint(page: Page[Any], state: State, panel_names: Sequence[str]) -> Json:
    view = open_view(page, state)
    result = view.result
    return {
        "state": state.model_dump(),
        "base": page.model.resolve(state.preset).model_dump(mode="json") | page.options().model_dump(mode="json"),
        "amounts_in": {1e3: "k", 1e6: "m", 1e9: "bn"}.get(result.scale, ""),
        "slots": {
            "headline": str(markup.headline(result)),
            "actions": str(markup.blocks(page.actions(view))),
            "cards": str(markup.block(Cards(page.cards(result)))),
            "warnings": str(markup.blocks([Note(warning, "warning") for warning in result.warnings])),
        },
        "panels": {name: _panel(panel, view) for name, panel in page.panels.items() if name in panel_names},
    }


def _without(state: State, problems: Sequence[Problem]) -> State:
    at_fault = {name for problem in problems for name in problem.parameters}
    values = {name: value for name, value in state.values.items() if name not in at_fault}
    return State(preset=None if "preset" in at_fault else state.preset, values=values)


def reply(page: Page[Any], request: Request) -> Json:
    """Always holds a result: if the state is refused, the last good one, or the state less its faults."""
    problems: list[Problem] = []
    state, last_good = request.state, request.last_good
    while True:
        try:
            painted = _paint(page, state, request.panels)
        except Exception as error:
            if state == State():
                raise
            if not isinstance(error, InputError):
                _log.exception("Could not compute /%s for %s", page.name, state)
            found = error.problems if isinstance(error, InputError) else [Problem(_FAULT)]
            problems += [problem for problem in found if problem not in problems]
            mended = _without(state, found)
            if mended == state:
                mended = State(preset=state.preset if state.values else None)
            state, last_good = last_good or mended, None
        else:
            return {"id": request.id, "problems": [vars(problem) for problem in problems], **painted}
