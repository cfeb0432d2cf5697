"""The small pieces that the classroom's screens are made of."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast
from urllib.parse import urlencode

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ...components import blocks
from ...components.chart_style import Look, steady_range, styled
from ...components.charts import Chart
from ...components.classes.records import Assignment, Classroom
from ...components.elements import Id, button, tool_id
from ...components.figures import CONFIG, figure
from ...components.web.shell import CLASSROOM
from ...components.web.stores import model_pages
from ...models.stress.exercises.game import scoring_rule

PRESS, FIELD = "class-press", "class-field"


class Slot(NamedTuple):
    """A part of the screen. It is drawn again only when what it depends on changes, so typing is not disturbed."""

    depends: object
    draw: Callable[[], Sequence[Component]]


def address(**query: str) -> str:
    return dash.get_relative_path(CLASSROOM) + f"?{urlencode(query)}" * bool(query)


def lesson_address(classroom: Classroom, lesson: Assignment) -> str:
    page = model_pages().get(lesson.page)
    query = urlencode({"lesson": lesson.name, "class": classroom.code}, safe="/")
    return f"{dash.get_relative_path(page.path if page else '/')}?{query}"


def field_id(name: str) -> Id:
    return {"role": FIELD, "name": name}


def press(part: str, label: str, icon: str = "", *, primary: bool = False, **props: Any) -> Component:
    return button(tool_id(PRESS, part), label, icon, "primary" if primary else "quiet", **props)


def text_box(name: str, label: str, value: str = "", **props: Any) -> Component:
    box = dbc.Input(id=field_id(name), value=value, autoComplete="off", **props)
    return html.Label([html.Span(label), box], className="class-field")


def row(*children: Component | str) -> Component:
    return html.Div(list(children), className="class-row")


def panel(title: str, *children: Component, wide: bool = False) -> Component:
    return html.Section([html.H2(title), *children], className="panel wide" if wide else "panel")


def folded(title: str, *children: Component, is_open: bool = False) -> Component:
    return html.Details([html.Summary(title), *children], open=is_open)


def chart_panel(title: str, chart: Chart, look: Look) -> Component:
    drawn = figure(chart)
    graph = dcc.Graph(figure=styled(drawn, look, steady_range(drawn)), config=cast(Any, CONFIG), responsive=True)
    finding = html.P(blocks.unbroken(chart.finding), className="finding")
    return panel(title, finding, html.Div(graph, className="chart"))


def clock(classroom: Classroom) -> str:
    exercise = classroom.exercise
    if classroom.is_playing:
        return f"Round {classroom.round + 1} of {len(exercise.stops)} · day {classroom.day} of {exercise.days}"
    return "The exercise is over" if classroom.is_over else "Waiting to start"


def story(classroom: Classroom) -> Component:
    """The latest news, with the briefing and the earlier news folded away once play has moved on."""
    exercise, day = classroom.exercise, classroom.day
    told = sorted((item for item in exercise.news if item.day <= day), key=lambda item: -item.day)
    fresh = [html.P(item.text, className="news") for item in told if item.day == day]
    earlier = [html.P([html.B(f"Day {item.day}. "), item.text]) for item in told if item.day < day]
    briefing = [html.P(exercise.briefing), html.P([html.B("Scoring. "), scoring_rule(exercise)])]
    if classroom.round <= 0:
        return panel("Briefing", *briefing, *fresh, wide=True)
    return panel(
        f"News on day {day}",
        *(fresh or [html.P("There is no news today.", className="news")]),
        row(folded("Briefing and scoring", *briefing), *[folded("Earlier news", *earlier)] * bool(earlier)),
        wide=True,
    )
