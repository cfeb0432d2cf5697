"""A team's screen: the news, its own bank, and its levers."""

import numpy as np
from dash import dcc, html
from dash.development.base_component import Component

from ...components import blocks, palette
from ...components.chart_style import Look
from ...components.charts import Axis, Chart, Line
from ...components.classes.records import Classroom, Team
from ...components.classes.seats import Seats
from ...components.content import Note
from ...models.core.results import Metric
from ...models.core.units import AMOUNT
from ...models.stress.exercises.game import Game
from ..stress.layout import PAGE as SIMULATOR
from .levers import sliders
from .parts import Slot, address, chart_panel, clock, folded, lesson_address, panel, press, row, story
from .results import debrief


def _cards(game: Game) -> Component:
    result = game.result
    columns = result.columns | {"equity": game.owners_equity}
    since = max((day for day in game.exercise.stops if day < result.last_day), default=0)
    figures = {
        "Cash": columns["cash"],
        "Existing owners' equity": columns["equity"],
        "Deposits": columns["term_deposits"] + columns["demand_deposits"],
        "Interbank borrowing": columns["interbank"],
    }

    def card(label: str, path: np.ndarray) -> Metric:
        note = f"{result.money(path[since])} on day {since}" if result.last_day else ""
        return Metric(label, float(path[-1]), AMOUNT, result.scale, note=note)

    return html.Div(
        blocks.cards([card(*each) for each in figures.items()], SIMULATOR.glossary), className="slot-cards wide"
    )


def _outlook(game: Game) -> Note:
    outlook = game.outlook
    if outlook.failure_day is None:
        lowest = outlook.money(max(outlook.columns["cash"][game.day :].min(), 0))
        return Note(f"If nothing else changes, the bank survives, with cash of {lowest} at its lowest.")
    what = "cash runs out" if outlook.failure_day == outlook.illiquid_day else "the bank becomes insolvent"
    return Note(f"If nothing else changes, {what} on day {outlook.failure_day}.", "warning")


def _charts(game: Game, look: Look) -> list[Component]:
    def chart(title: str, past: np.ndarray, ahead: np.ndarray, colour: str, finding: str) -> Component:
        lines = [Line("So far", np.arange(len(past)), past, colour, width=2.5)]
        if not game.has_failed:
            days = np.arange(game.day, (game.outlook.failure_day or game.exercise.days) + 1)
            lines.append(Line("Outlook", days, ahead[days], palette.BASELINE, dash="dash"))
        axes = Axis("Day", span=(0, game.exercise.days)), Axis(title, AMOUNT, game.result.scale, zero=True)
        return chart_panel(title, Chart(lines, *axes, finding), look)

    ahead = game.outlook.columns
    return [
        chart("Cash", game.result.columns["cash"], ahead["cash"], palette.ASSETS, "Below zero, the bank is closed."),
        chart(
            "Equity",
            game.owners_equity,
            ahead["equity"] * ahead["owners_share"],
            palette.EQUITY,
            "This is the existing owners' share.",
        ),
    ]


def _levers(classroom: Classroom, game: Game) -> list[Component]:
    at = classroom.round
    if game.has_failed:
        way_on = press(f"finish:{at}", "See the debrief", primary=True)
        waiting = html.P("The debrief comes when the teacher ends the exercise.")
        return [
            panel(
                "Your bank has failed",
                blocks.note(Note(game.result.headline, "bad")),
                way_on if classroom.is_solo else waiting,
            )
        ]
    buttons = [press(f"decide:{at}", "Send decisions", "send", primary=True)]
    if classroom.is_solo:
        buttons = [
            press(f"decide:{at}", "Check the outlook"),
            press(f"play:{at}", "Decide and go on", "play-fill", primary=True),
        ]
    return [panel(f"Your decisions, from day {game.day + 1}", *sliders(game), row(*buttons))]


def _receipt(classroom: Classroom, team: Team, game: Game) -> list[Component]:
    if game.has_failed:
        return []
    notes = [
        _outlook(game),
        *(Note(text, "warning") for text in game.outlook.until(game.day + 1).unmet_orders(game.day + 1)),
    ]
    if classroom.day in team.plan and not classroom.is_solo:
        notes.insert(0, Note("Your decisions are in. You can change them until the round ends.", "good"))
    return blocks.blocks(notes)


def _extras(classroom: Classroom, team: Team) -> list[Component]:
    if classroom.is_solo:
        return [dcc.Link("Choose another exercise", href=address())]
    lessons = [
        html.Li(
            [
                dcc.Link(own.title, href=lesson_address(classroom, own)),
                f": {sum(team.answers.get(own.name, []))} right of {own.steps}" * (own.name in team.answers),
            ]
        )
        for own in classroom.lessons
    ]
    key = folded("Play for this team in another browser", html.P(["Enter this key there: ", html.Code(team.key)]))
    return [*[panel("Lessons", html.Ul(lessons))] * bool(lessons), key]


def team_screen(seats: Seats, classroom: Classroom, team: Team, look: Look) -> dict[str, Slot]:
    def head() -> list[Component]:
        place = [f"Team {team.name}"] * (not classroom.is_solo) + (
            [clock(classroom)] if classroom.exercise_text else []
        )
        return [html.H1(classroom.title), html.P(" · ".join(place), className="class-clock", role="status")]

    def game() -> Game:
        return classroom.game(team.plan, with_this_round=True)

    def body() -> list[Component]:
        if classroom.is_over:
            return debrief(classroom, seats.rivals(classroom.code), look, team)
        return (
            [story(classroom), *([_cards(game())] if classroom.is_playing else [])] if classroom.exercise_text else []
        )

    at, decided = (team.id, classroom.round), list(team.plan.items())
    slots = {
        "head": Slot(at, head),
        "body": Slot((at, classroom.is_over and look), body),
        "foot": Slot((team.id, len(classroom.lessons), team.answers), lambda: _extras(classroom, team)),
    }
    if classroom.is_playing:
        slots["levers"] = Slot(at, lambda: _levers(classroom, game()))
        slots["receipt"] = Slot((at, decided), lambda: _receipt(classroom, team, game()))
        slots["charts"] = Slot((at, decided, look), lambda: _charts(game(), look))
    return slots
