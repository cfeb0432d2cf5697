"""Runs a page's model: the headline's figures and the panels that are asked for, or what is wrong with the input."""

import contextlib
import logging
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from ..models.core.errors import InputError, Problem
from ..models.core.results import Metric
from .charts import Chart
from .comparison import cards_against, chart_against
from .content import Action, Block, Note, blocks_of, finding_of
from .figures import Json, figure
from .opening import FileFinder, no_files, open_view
from .page import Page, Panel
from .state import State
from .view import View

T = TypeVar("T")
_log = logging.getLogger(__name__)
_FAULT = "An internal error stopped this calculation. The server's log has the details."
_LAST_RESORT = State(data=False)


@dataclass(frozen=True)
class Drawing:
    """A panel's content: a figure, or blocks."""

    finding: str
    figure: Json | None = None
    blocks: Sequence[Block] = ()


@dataclass(frozen=True)
class Reply:
    state: State
    """The one that is shown, which is not the one asked for if there are `problems`."""
    problems: list[Problem]
    view: View[Any]
    pinned: View[Any] | None
    headline: str
    cards: Sequence[Metric]
    actions: Sequence[Action]
    warnings: list[str]
    panels: dict[str, Drawing]


def _drawing(panel: Panel, view: View[Any], pinned: View[Any] | None) -> Drawing:
    content = panel.content_or_why_not(view)
    if not isinstance(content, Chart):
        return Drawing(finding_of(content), blocks=blocks_of(content))
    if pinned and isinstance(earlier := panel.content_or_why_not(pinned), Chart):
        content = chart_against(content, earlier)
    return Drawing(content.finding, figure(content))


def _milder(state: State, problems: Sequence[Problem]) -> State:
    """The state less what is at fault. If that leaves it as it was, less its values, its preset or its data."""
    at_fault = {name for problem in problems for name in problem.parameters}
    values = {name: value for name, value in state.values.items() if name not in at_fault}
    candidates = (
        State(preset=None if "preset" in at_fault else state.preset, values=values, data=state.data),
        State(preset=state.preset, data=state.data),
        State(data=state.data),
    )
    return next((candidate for candidate in candidates if candidate != state), _LAST_RESORT)


def pinned_view(page: Page[Any], pinned: State | None, files: FileFinder) -> View[Any] | None:
    with contextlib.suppress(InputError):  # its data may have been replaced since it was pinned
        return open_view(page, pinned, files) if pinned else None
    return None


def _guarded(compute: Callable[[], T], instead: Callable[[str], T]) -> T:
    try:
        return compute()
    except InputError as error:
        return instead(str(error))
    except Exception:
        _log.exception("Could not compute a slow panel or warning")
        return instead(_FAULT)


def slow_reply(
    page: Page[Any], state: State, panels: Collection[str], files: FileFinder, pinned: State | None
) -> tuple[dict[str, Drawing], list[str]]:
    """Slow panels and warnings. One that fails says so: another state's would pass for that of the figures in view."""
    earlier, view = pinned_view(page, pinned, files), partial(open_view, page, state, files)

    def drawn(panel: Panel) -> Drawing:
        return _guarded(lambda: _drawing(panel, view(), earlier), lambda why: Drawing("", blocks=[Note(why, "bad")]))

    warnings = _guarded(lambda: view().result.slow_warnings, lambda why: [f"The assumptions were not tested. {why}"])
    return {name: drawn(panel) for name, panel in page.panels.items() if name in panels}, warnings


def reply(
    page: Page[Any],
    state: State,
    panels: Collection[str] = (),
    files: FileFinder = no_files,
    *,
    last_good: State | None = None,
    pinned: State | None = None,
) -> Reply:
    """Always holds a result: if the state is refused, the last good one, or the state less its faults."""
    problems: list[Problem] = []
    earlier = pinned_view(page, pinned, files)
    while True:
        try:
            view = open_view(page, state, files)
            cards = page.cards(view.result)
            cards = cards_against(cards, page.cards(earlier.result)) if earlier else cards
            drawn = {name: _drawing(panel, view, earlier) for name, panel in page.panels.items() if name in panels}
            shown = view.result.headline, cards, page.actions(view), view.quick_warnings
            return Reply(state, problems, view, earlier, *shown, drawn)
        except Exception as error:
            if state == _LAST_RESORT:
                if files is no_files and earlier is None:
                    raise
                files, earlier = no_files, None
            if not isinstance(error, InputError):
                _log.exception("Could not compute /%s for %s", page.name, state)
            found = error.problems if isinstance(error, InputError) else [Problem(_FAULT)]
            problems += [problem for problem in found if problem not in problems]
            state, last_good = last_good or _milder(state, found), None
