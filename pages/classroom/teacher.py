"""The teacher's screen, made to be projected: the code, the rounds, the board, and the lessons."""

import socket
from collections.abc import Sequence
from datetime import UTC, datetime
from urllib.parse import urlsplit

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component
from flask import request

from ...components import blocks
from ...components.chart_style import Look
from ...components.classes.records import WAITING, Assignment, Classroom, Team
from ...components.content import Column, Table, frame_of
from ...components.elements import labelled
from ...components.lessons.library import library
from ...components.web.access import ANY_HOST, Access, is_loopback
from ...components.web.stores import model_pages
from ...models.core.units import TEXT
from ...models.core.wording import counted
from .parts import Slot, address, clock, field_id, folded, lesson_address, panel, press, row, story, text_box
from .results import board, board_charts, debrief


def offered_lessons() -> dict[str, Assignment]:
    pages = model_pages()
    return {
        name: Assignment(name, page.name, lesson.title, len(lesson.steps))
        for page in pages.values()
        for name, lesson in library(page, pages).lessons.items()
    }


def _whole(path: str) -> str:
    """The teacher may be on the server itself, whose loopback address leads every student to their own machine."""
    own, hosts = urlsplit(request.host_url), Access.from_environment().hosts
    if not (hosts and is_loopback(own.hostname or "")):
        return request.host_url.rstrip("/") + path
    host = socket.gethostname() if ANY_HOST in hosts else hosts[0]
    return f"{own.scheme}://{host}{f':{own.port}' if own.port else ''}{path}"


def _reach() -> list[Component]:
    if Access.from_environment().hosts:
        return []
    return [html.Small("Only this computer can join. For a class, run: almlab serve --host 0.0.0.0")]


def _head(classroom: Classroom) -> list[Component]:
    at, buttons = classroom.round, []
    if classroom.exercise_text and not classroom.is_over:
        is_last = at == len(classroom.exercise.stops) - 1
        label = "Start the first round" if at == WAITING else "End the last round" if is_last else "Next round"
        buttons = [press(f"advance:{at}", label, "play-fill", primary=True)]
    title = [
        html.H1(classroom.title),
        html.P(clock(classroom) if classroom.exercise_text else "", className="class-clock"),
    ]
    joining = [html.Span(f"Join at {_whole(address())} with the code"), html.B(classroom.code, className="class-code")]
    return [
        html.Div(
            [
                html.Div([*title, row(*buttons, press("marks", "Download the results", "download"))]),
                html.Div([*joining, *_reach()], className="class-joining"),
            ],
            className="hstack flex-wrap justify-content-between gap-3",
        )
    ]


def _lesson_scores(classroom: Classroom, teams: Sequence[Team]) -> Component:
    def score(team: Team, lesson: Assignment) -> str:
        answers = team.answers.get(lesson.name, [])
        unfinished = f", with {lesson.steps - len(answers)} to go" * (len(answers) < lesson.steps)
        return f"{sum(answers)} of {lesson.steps}{unfinished}" if answers else "Not begun"

    columns = [Column("team", "Team", TEXT), *(Column(own.name, own.title, TEXT) for own in classroom.lessons)]
    rows = [(team.name, *(score(team, own) for own in classroom.lessons)) for team in teams]
    return panel("Right at the first try", blocks.table(Table(frame_of(rows, columns), columns)), wide=True)


def _standing(classroom: Classroom, teams: Sequence[Team]) -> list[Component]:
    scores = [_lesson_scores(classroom, teams)] * bool(classroom.lessons and teams)
    if classroom.is_playing and teams:
        return [board(classroom, teams), *scores]
    if classroom.is_over:
        return scores
    names = html.Ul([html.Li(team.name) for team in teams], className="class-teams")
    return [panel(f"{counted(len(teams), 'team')} joined", names, wide=True), *scores]


def _choice(name: str, label: str, options: dict[str, str]) -> Component:
    listed = [{"value": value, "label": text} for value, text in options.items()]
    return labelled(label, dbc.Select(listed, next(iter(options), ""), id=field_id(name), size="sm"))


def _lessons(classroom: Classroom) -> list[Component]:
    offered = {name: f"{model_pages()[own.page].label}: {own.title}" for name, own in offered_lessons().items()}
    assigned = [
        row(
            html.B(own.title),
            html.Code(_whole(lesson_address(classroom, own))),
            press(f"answers:{place}", "Download the answer key", "key"),
        )
        for place, own in enumerate(classroom.lessons)
    ]
    return [panel("Lessons", *assigned, row(_choice("lesson", "Lesson", offered), press("assign", "Assign")))]


def _management(classroom: Classroom, teams: Sequence[Team]) -> list[Component]:
    expires = datetime.fromtimestamp(classroom.expires, UTC).date().isoformat()
    removing = [
        _choice("team", "Team", {str(team.id): team.name for team in teams}),
        press("remove", "Remove the team"),
    ]
    return [
        folded(
            "For the teacher alone: not for the projector",
            html.P(["To control this class from another browser, enter this key there: ", html.Code(classroom.key)]),
            html.P(f"The class is kept until {expires}. What follows cannot be undone."),
            row(
                text_box("confirm", "To confirm, type the class's code"),
                *[press(f"finish:{classroom.round}", "Play all the remaining days")] * classroom.is_playing,
                *removing * bool(teams),
                press("delete", "Delete the class", "trash"),
            ),
        )
    ]


def teacher_screen(classroom: Classroom, teams: list[Team], look: Look) -> dict[str, Slot]:
    def body() -> list[Component]:
        if classroom.is_over:
            return debrief(classroom, teams, look)
        shows_charts = classroom.round > 0 and teams
        charts = board_charts(classroom, {team.name: team.plan for team in teams}, look) if shows_charts else []
        return [story(classroom), *charts] if classroom.exercise_text else []

    at, ids = classroom.round, [team.id for team in teams]
    progress = [(len(team.plan), team.answers) for team in teams]
    return {
        "head": Slot(("teacher", at), lambda: _head(classroom)),
        "body": Slot((at, at > 0 and ids, look), body),
        "board": Slot((at, ids, progress, len(classroom.lessons)), lambda: _standing(classroom, teams)),
        "lessons": Slot(len(classroom.lessons), lambda: _lessons(classroom)),
        "foot": Slot((at, ids), lambda: _management(classroom, teams)),
    }
