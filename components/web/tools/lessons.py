"""A student's way through a lesson: its menu, its card, and the values to give back at the end."""

import contextlib
import re
from typing import Any
from urllib.parse import parse_qsl

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component
from pydantic import BaseModel

from ....models.core.errors import InputError
from ....models.core.wording import counted
from ...blocks import note
from ...classes.seats import as_code
from ...content import Note
from ...controls import Control, Form
from ...controls.form import Session
from ...elements import Children, attributes, button, button_id, classes, icon, icon_button, input_id, labelled, symbol
from ...exports.cells import unit_words
from ...lessons.lesson import Lesson, Step
from ...lessons.library import library
from ...lessons.teaching import (
    asked_number,
    failing_claims,
    figures,
    fill,
    is_right,
    moved_state,
    scope_of,
    starting_state,
)
from ...opening import FileFinder, open_view
from ...page import Page
from ..stores import find_page, model_pages
from ..visitor import visitor_seats, visitor_store
from . import menus
from .settings import open_place

_SUBSCRIPTED = re.compile(r"(?<!\w)([^\W\d_]_[^\W_])(?!\w)")
_HINT = "Make your prediction. The lesson then moves the marked controls, and explains what happened."


class Progress(BaseModel):
    lesson: str
    step: int = 0
    predictions: list[float | None] = []
    score: int = 0
    class_code: str = ""
    team: int = 0
    """Chooses among the values that differ by team."""
    own: dict[str, Any]
    """The state and the tab from before the lesson."""

    @property
    def prediction(self) -> float | None:
        return self.predictions[self.step] if self.step < len(self.predictions) else None


def _progress(session: Session) -> Progress | None:
    return Progress.model_validate(own) if (own := session.memory.get("lesson")) else None


def is_explaining(session: Session) -> bool:
    return (progress := _progress(session)) is not None and progress.prediction is not None


def _lesson(page: Page[Any], progress: Progress) -> Lesson:
    found = library(page, model_pages())
    lesson = found.lessons.get(progress.lesson)
    if lesson is None or not 0 <= progress.step < len(lesson.steps):
        raise InputError("\n".join(["This lesson's file has been changed or deleted.", *found.faults]))
    return lesson.model_copy(update={"steps": [step.for_team(progress.team) for step in lesson.steps]})


def assigned_by(query: str) -> tuple[str, str] | None:
    """The press that a link such as `?lesson=built-in/stress.toml&class=ABCDE` stands for, and its class."""
    named = dict(parse_qsl(query.removeprefix("?")))
    return (_begin(named["lesson"]), as_code(named.get("class"))) if "lesson" in named else None


def _begin(name: str) -> str:
    return f"begin:{name.encode(errors='replace').hex()}"


def _team_in(code: str) -> int:
    _, team = visitor_seats().as_team(code)
    if team is None:
        raise InputError(
            f"This lesson reports to class {code}. Join it on the Classroom page, where the lesson is listed."
        )
    return team.id


def _class_with(lesson: str) -> str:
    """This browser's class, if it has been assigned the lesson. Otherwise a team could rehearse from the menu."""
    with contextlib.suppress(InputError):
        for classroom, teaches in visitor_seats().own_classes() if visitor_store() else ():
            if not teaches and any(own.name == lesson for own in classroom.lessons):
                return classroom.code
    return ""


def _typed_number(text: object) -> float:
    typed = str(text or "").strip().removesuffix("%").strip().replace("−", "-")
    if not re.fullmatch(r"-?((\d{1,15}|\d{1,3}(,\d{3}){1,4})(\.\d*)?|\.\d+)", typed):
        raise InputError("Answer with a number, such as 12.5.")
    return float(typed.replace(",", ""))


def _prose(page: Page[Any], parts: list[str]) -> Children:
    """Plain text and live numbers alternate. Each term explains itself."""

    def word(text: str, is_term: bool) -> Children:
        props = page.glossary.meanings([text]) if is_term else {}
        if _SUBSCRIPTED.fullmatch(text):
            return [symbol(text, classes("symbol", term=props), **props)]
        return [html.Span(text, className="term", **props)] if is_term else [text]

    children: Children = []
    for place, part in enumerate(parts):
        if place % 2:
            children.append(html.B(part, className="live-number"))
            continue
        for position, text in enumerate(page.glossary.pattern.split(part)):
            pieces = [text] if position % 2 else _SUBSCRIPTED.split(text)
            children += [child for piece in pieces if piece for child in word(piece, bool(position % 2))]
    return children


def outcome(page: Page[Any], session: Session, files: FileFinder) -> dict[str, Any]:
    """By id: the explanation with the numbers of the page's values, and any doubt about it."""
    progress, explanation, holds, own_files = _progress(session), [], False, False
    assert progress
    doubt = "These numbers are out of date: the page has no result for your values."
    try:
        step = _lesson(page, progress).steps[progress.step]
        before, after = (open_view(page, state, files) for state in (starting_state(step), session.state))
        own_files, scope = bool(after.datasets), scope_of(page, before, after)
        doubt = f"With your {'own file' if own_files else 'changes'}, this explanation no longer holds."
        explanation, holds = fill(step.explanation, scope), not failing_claims(step, scope)
    except InputError:  # the student's values have no result, or have done away with a table that the step reads
        pass
    doubt = "These numbers use your own file." * own_files if holds else doubt
    way_back = button(button_id("lesson", "restore"), "Back to the lesson's values", "arrow-counterclockwise")
    return {
        f"{page.name}-lesson-explanation": [
            html.Span(_prose(page, explanation), className=classes(overturned=not holds))
        ],
        f"{page.name}-lesson-caveat": [html.Span(doubt), way_back] if doubt else [],
    }


class LessonCard(Control):
    key = "lesson"

    def __init__(self, page: Page[Any], files: FileFinder) -> None:
        self.page, self.files, self.entry = page, files, f"lesson.{page.name}"

    def opened(self, form: Form, has_values: bool) -> None:
        """After a reload the address holds the values, the student's changes included, so they stay as they are."""
        if kept := form.kept.tab.get(self.entry):
            progress = Progress.model_validate(kept)
            try:
                self._show(form, progress)
            except InputError as error:
                self._close(form, progress)
                form.effects.notice = str(error), "bad"

    def _show(self, form: Form, progress: Progress) -> None:
        step = _lesson(self.page, progress).steps[progress.step]
        form.memory["lesson"] = form.effects.keep.tab[self.entry] = progress.model_dump()
        form.session.marks = dict.fromkeys(step.move, classes("in-lesson", moved=progress.prediction is not None))
        form.unfolded += step.move
        form.effects.spotlight = True

    def _close(self, form: Form, progress: Progress) -> None:
        form.memory["lesson"] = form.effects.keep.tab[self.entry] = None
        form.session.marks = {}
        open_place(form, progress.own)
        form.effects.focus = ":root:not(.presenting) .lessons-menu button, .presenting #result"

    def _predict(self, form: Form, progress: Progress, prediction: float) -> None:
        """The server, and not the browser, says which team is answering."""
        if progress.class_code:
            progress.team = _team_in(progress.class_code)
        was_right = is_right(self.page, _lesson(self.page, progress).steps[progress.step], prediction)
        code = progress.class_code
        if code and not visitor_seats().answer(code, progress.lesson, progress.step, was_right):
            form.effects.notice = f"Class {code} counts only your team's first answer, so not this one.", "warning"
        progress.predictions = [*progress.predictions[: progress.step], prediction]
        progress.score += was_right

    def _number_box(self, progress: Progress, step: Step) -> list[Component]:
        figure, given = asked_number(self.page, step), progress.prediction
        unit = unit_words(figure.unit, figure.scale, figure.unit.on_screen[1])
        if given is not None:
            return [html.Span(f"You said {given:,.12g} {unit}".strip() + ".")]
        id = input_id(self.key, f"number:{progress.step}")
        return [
            labelled("Your answer", dbc.Input(id=id, value="", size="sm", inputMode="decimal", autoComplete="off")),
            html.Span(unit, className="align-self-center"),
            button(button_id(self.key, "predict:"), "Check", color="primary"),
        ]

    def edit(self, form: Form, part: str, value: Any) -> None:
        (what, _, which), progress = part.partition(":"), _progress(form.session)
        if what == "number":
            form.memory["lesson_number"] = value
            return
        if what == "begin":
            own = progress.own if progress else {"state": form.state.model_dump(), "tab": form.session.tab}
            progress = Progress(lesson=bytes.fromhex(which).decode(errors="replace"), own=own)
            if code := as_code(value) or _class_with(progress.lesson):
                progress.class_code, progress.team = code, _team_in(code)
        if progress is None:
            return
        if what in ("close", "finish"):
            self._close(form, progress)
            score = f"You got {progress.score} of {len(progress.predictions)} right. Your own values are back."
            form.effects.notice = (score, "good") if what == "finish" else None
            return
        progress.step = int(which) if what == "go" else progress.step
        step = _lesson(self.page, progress).steps[progress.step]
        if what == "predict" and progress.prediction is None:
            self._predict(
                form, progress, int(which) if step.choices else _typed_number(form.memory.get("lesson_number"))
            )
        form.memory.pop("lesson_number", None)
        predicted = progress.prediction is not None
        form.open(moved_state(self.page, step) if predicted else starting_state(step))
        form.session.tab = step.show or step.tab if predicted else step.tab
        self._show(form, progress)
        form.effects.focus = ".lesson-outcome" if predicted else ".lesson-question"

    def depends(self, form: Form) -> object:
        return form.memory.get("lesson")

    def draw(self, form: Form) -> Component:
        try:
            progress = _progress(form.session)
            parts = self._card(form.session, progress, _lesson(self.page, progress)) if progress else []
        except InputError as error:
            parts = [html.P(str(error)), icon_button(button_id(self.key, "close"), "x-lg", "Close the lesson")]
        look = attributes(aria_label="Lesson", className="lesson" if parts else "", hidden=not parts)
        return html.Section(parts, id="lesson", **look)

    def _card(self, session: Session, progress: Progress, lesson: Lesson) -> list[Component]:
        page, place, prediction = self.page, progress.step, progress.prediction
        step = lesson.steps[place]
        was_right = prediction is not None and is_right(page, step, prediction)

        def choice(position: int, text: str) -> Component:
            right = text == step.answer
            marked = prediction is not None and (right or position == prediction)
            sign, tone = ("check-circle-fill", "tone-good") if right else ("x-circle-fill", "tone-bad")
            id, style = button_id(self.key, f"predict:{position}"), f"marked {tone}" * marked
            return button(id, text, sign * marked, style=style, disabled=prediction is not None)

        question = fill(step.question, {"before": figures(page, open_view(page, starting_state(step), self.files))})
        score = f" · Score: {progress.score} of {len(lesson.steps)}" * (len(progress.predictions) == len(lesson.steps))
        score += f" · For class {progress.class_code}" * bool(progress.class_code)
        heading = [
            html.H2(lesson.title),
            html.Span(
                f"Step {place + 1} of {len(lesson.steps)}{score}",
                className="lesson-place text-body-secondary text-nowrap",
            ),
        ]
        choices = [choice(*each) for each in enumerate(step.choices)] or self._number_box(progress, step)
        ask = [
            html.Header([icon("mortarboard-fill"), *heading]),
            html.P(_prose(page, question), id="lesson-question", className="lesson-question fw-semibold", tabIndex=-1),
            html.Div(
                choices,
                className="lesson-choices d-flex flex-wrap gap-1 mt-2",
                role="group",
                **attributes(aria_labelledby="lesson-question"),
            ),
        ]
        back = icon_button(button_id(self.key, f"go:{place - 1}"), "chevron-left", "Previous step", disabled=place == 0)
        moves: list[Component] = [
            html.Div([back, icon_button(button_id(self.key, "close"), "x-lg", "Close the lesson")])
        ]
        tell: list[Component] = [html.P(_HINT, className="lesson-hint")]
        if prediction is not None:
            part, label = ("finish", "Finish") if place == len(lesson.steps) - 1 else (f"go:{place + 1}", "Next step")
            moves.insert(0, button(button_id(self.key, part), label, color="primary"))
            words = [
                "Right." if was_right else "Not quite.",
                html.Span(
                    f" The answer is: {step.answer if step.choices else asked_number(page, step).text}.",
                    className="visually-hidden",
                ),
            ]
            verdict = html.Strong(words, className=f"lesson-verdict tone-{'good' if was_right else 'bad'}")
            explanation, caveat = (
                {"id": id, "children": own} for id, own in outcome(page, session, self.files).items()
            )
            tell = [
                html.P([verdict, " ", html.Span(**explanation)], className="lesson-outcome", tabIndex=-1),
                html.Div(**caveat, className="lesson-caveat hstack justify-content-between gap-2", role="status"),
            ]
        return [
            html.Div(own, className=f"lesson-{name}") for name, own in (("ask", ask), ("tell", tell), ("moves", moves))
        ]


def menu() -> Component:
    return menus.menu("lessons", "Lessons", "mortarboard", [html.Div(html.P("Looking for lessons…"), id="lesson-list")])


@callback(
    Output("lesson-list", "children"), Input("lessons", "data"), State("visit", "data"), prevent_initial_call=True
)
def list_lessons(pressed: object, visit: dict[str, str]) -> list[Component]:
    """Read each time the menu opens, so that a lecturer sees a new or mended file at once."""
    found = library(find_page(visit["page"]), model_pages())
    items = [
        menus.item(
            button_id("lesson", _begin(name)),
            lesson.title,
            "play-circle",
            counted(len(lesson.steps), "step"),
        )
        for name, lesson in found.lessons.items()
    ]
    about = (
        "Predict, then see what happens. Your own values come back afterwards."
        if items
        else "This page has no lesson yet."
    )
    return [*items, html.P(about), *(note(Note(fault, "warning")) for fault in found.faults)]
