"""Puts a lesson's step to a page: its two states, its text with live numbers, and whether its claims hold."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ...models.core.errors import InputError, shorten, unknown
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, NUMBER, PERCENT
from ..opening import open_view
from ..page import Page
from ..state import State
from ..view import View
from .expressions import Scope, evaluate, holds
from .lesson import Lesson, Step

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_UNITS = {"amount": AMOUNT, "percent": PERCENT, "number": NUMBER, "whole": COUNT}


def starting_state(step: Step) -> State:
    return State(preset=step.preset, values=step.values, data=False)


def moved_state(page: Page[Any], step: Step) -> State:
    return State(preset=step.preset, values=page.model.merge(step.values, step.move), data=False)


def figures(page: Page[Any], view: View[Any]) -> Callable[[str], Metric]:
    """Finds a summary figure by name, or else a parameter, an option or a table. Only that one is computed."""
    result, descriptions = view.result, page.descriptions

    def find(name: str) -> Metric:
        if name in result.metric_names():
            figure: Metric = result.metric(name)
            return figure
        if name in descriptions:
            about = descriptions[name].about
            holder = view.options if name in page.options.model_fields else result.parameters
            value = holder.model_dump(mode="json", include={name})[name]
            return Metric(about.label, value, about.unit, result.scale, about.none)
        if name in result.table_names():
            return Metric(name, result.table(name).to_dict("list"), NUMBER, result.scale)
        raise InputError(unknown("figure", name, [*result.metric_names(), *descriptions, *result.table_names()]))

    return find


def _live_number(placeholder: str, scope: Scope) -> str:
    expression, bar, unit = (part.strip() for part in placeholder.partition("|"))
    figure = evaluate(expression, scope)
    if bar and unit not in _UNITS:
        raise InputError(unknown("unit", unit, _UNITS))
    if isinstance(figure.value, dict | list):
        raise InputError(f"'{shorten(expression)}' holds many values. Pick one, with [0] or ['name'].")
    return (replace(figure, unit=_UNITS[unit]) if bar else figure).text


def fill(text: str, scope: Scope) -> list[str]:
    """Plain text and live numbers in turn, beginning with text."""
    parts = _PLACEHOLDER.split(" ".join(text.split()))
    if any(brace in part for part in parts[::2] for brace in "{}"):
        raise InputError("A brace has no partner. Write a live number as {after.NAME}.")
    return [_live_number(part, scope) if position % 2 else part for position, part in enumerate(parts)]


def failing_claims(step: Step, scope: Scope) -> list[str]:
    return [claim for claim in step.claims if not holds(claim, scope)]


def scope_of(page: Page[Any], before: View[Any], after: View[Any]) -> Scope:
    return {"before": figures(page, before), "after": figures(page, after)}


def asked_number(page: Page[Any], step: Step) -> Metric:
    """The figure that a step with no choices asks for."""
    scope = scope_of(page, open_view(page, starting_state(step)), open_view(page, moved_state(page, step)))
    figure = evaluate(step.answer, scope)
    if isinstance(figure.value, bool) or not isinstance(figure.value, int | float):
        raise InputError(f"The answer '{shorten(step.answer)}' is not a number at the step's own values.")
    return figure


def is_right(page: Page[Any], step: Step, prediction: float) -> bool:
    """A prediction is the place of a choice, or a number as the page would show it."""
    if step.choices:
        return prediction == step.choices.index(step.answer)
    figure = asked_number(page, step)
    answer = figure.value * figure.unit.on_screen[0]
    return bool(abs(prediction - answer) <= (step.within + 1e-9) * abs(answer))


def answer_key(page: Page[Any], lesson: Lesson, team: int) -> Iterator[tuple[int, str, str]]:
    """Each step's number, its question as that team reads it, and its answer."""
    for number, step in enumerate((own.for_team(team) for own in lesson.steps), 1):
        question = fill(step.question, {"before": figures(page, open_view(page, starting_state(step)))})
        yield number, "".join(question), step.answer if step.choices else asked_number(page, step).text


def _check_step(page: Page[Any], step: Step) -> None:
    tabs = [*(tab.name for tab in page.tabs), "method"]
    for tab in (step.tab, step.show):
        if tab is not None and tab not in tabs:
            raise InputError(unknown("tab", tab, tabs))
    scope = scope_of(page, open_view(page, starting_state(step)), open_view(page, moved_state(page, step)))
    fill(step.question, {"before": scope["before"]})
    fill(step.explanation, scope)
    if not step.choices:
        asked_number(page, step)
    if failing := failing_claims(step, scope):
        raise InputError(f"The claim '{failing[0]}' is false at the step's own values.")


def check_lesson(page: Page[Any], lesson: Lesson, source: str) -> None:
    """Runs every step, and refuses the first whose names, values or claims are wrong."""
    for number, step in enumerate(lesson.steps, 1):
        try:
            for team in range(max(map(len, step.vary.values()), default=1)):
                _check_step(page, step.for_team(team))
        except InputError as error:
            raise InputError(f"{source}, step {number}: {error}") from None
