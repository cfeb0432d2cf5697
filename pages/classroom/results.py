"""How the teams stand: the board, the ranking, each team's decisions, and their table for a spreadsheet."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from ...components import blocks, palette
from ...components.chart_style import Look
from ...components.charts import Axis, Chart, Line
from ...components.classes.records import Classroom, Team
from ...components.content import Column, Table, frame_of
from ...models.core.results import Tone
from ...models.core.units import AMOUNT, COUNT, PERCENT, SCALES, TEXT, Unit
from ...models.stress.exercises.game import Game, Plan
from .levers import label_of, setting_text
from .parts import chart_panel, folded, panel

_SCORE = Unit("number", decimals=1)
_MOST_NAMED = 8
_STORED = "The reference strategy, for comparison"  # longer than a team's name can be


def _scale(classroom: Classroom) -> float:
    return SCALES[classroom.exercise.opening.amounts_in]


def _outcome(game: Game) -> str:
    if not game.has_failed:
        return "Survived" if game.day == game.exercise.days else "Open"
    return f"{'Insolvent' if game.result.illiquid_day is None else 'Out of cash'} on day {game.result.failure_day}"


def ranked(classroom: Classroom, teams: Sequence[Team]) -> list[tuple[int, Team, Game]]:
    """Teams whose scores read the same share a place."""
    games = sorted(((team, classroom.game(team.plan)) for team in teams), key=lambda own: -own[1].score)
    scores = [round(game.score, 1) for _, game in games]
    return [(scores.index(score) + 1, *own) for score, own in zip(scores, games, strict=True)]


def board_charts(classroom: Classroom, plans: dict[str, Plan], look: Look) -> list[Component]:
    games = {name: classroom.game(plan) for name, plan in plans.items()}
    failed = sum(game.has_failed for game in games.values())

    def chart(title: str, paths: dict[str, np.ndarray], finding: str) -> Component:
        lines = [
            Line(
                name,
                np.arange(len(path)),
                path,
                palette.SERIES[place % len(palette.SERIES)],
                legend=len(paths) <= _MOST_NAMED,
            )
            for place, (name, path) in enumerate(paths.items())
        ]
        axes = (
            Axis("Day", span=(0, classroom.exercise.days)),
            Axis(title, AMOUNT, _scale(classroom), zero=title == "Cash"),
        )
        return chart_panel(title, Chart(lines, *axes, finding), look)

    cash = {name: game.result.columns["cash"] for name, game in games.items()}
    return [
        chart("Cash", cash, f"A line ends where its bank fails: {failed} of {len(games)} so far."),
        chart(
            "Equity", {name: game.owners_equity for name, game in games.items()}, "This is the existing owners' share."
        ),
    ]


def board(classroom: Classroom, teams: Sequence[Team]) -> Component:
    columns = [
        *(Column("team", "Team", TEXT), Column("bank", "Bank", TEXT), Column("round", "This round", TEXT)),
        *(Column("cash", "Cash", AMOUNT), Column("equity", "Existing owners' equity", AMOUNT)),
    ]
    games = [classroom.game(team.plan) for team in teams]
    rows = [
        (
            team.name,
            _outcome(game),
            "–" if game.has_failed else "Decided" if classroom.day in team.plan else "Thinking",
            game.result.columns["cash"][-1],
            game.owners_equity[-1],
        )
        for team, game in zip(teams, games, strict=True)
    ]
    tones: dict[tuple[int, str], Tone] = {(place, "bank"): "bad" for place, game in enumerate(games) if game.has_failed}
    decided = sum(own[2] == "Decided" for own in rows)
    table = Table(frame_of(rows, columns), columns, scale=_scale(classroom), tones=tones)
    still_open = len(teams) - len(tones)
    title = f"{decided} of {still_open} open banks have decided" if still_open else "Every bank has failed"
    return panel(title, blocks.table(table), wide=True)


def _ranking(classroom: Classroom, teams: Sequence[Team]) -> Table:
    exercise = classroom.exercise
    columns = [
        *(Column("rank", "Rank", TEXT), Column("team", "Team", TEXT), Column("score", "Score", _SCORE)),
        *(Column("outcome", "Outcome", TEXT), Column("equity", "Existing owners' equity", AMOUNT)),
        *[Column("lending", "Loan demand met", PERCENT)] * bool(exercise.lending_points),
    ]
    yardsticks = {_STORED: exercise.stored_plan} if exercise.strategy else {}
    yardsticks["Doing nothing"] = {}
    games = [(str(rank), team.name, game) for rank, team, game in ranked(classroom, teams)]
    games += [("–", name, classroom.game(plan)) for name, plan in yardsticks.items()]
    rows = [
        (rank, name, game.score, _outcome(game), game.owners_equity[-1], game.demand_met)[: len(columns)]
        for rank, name, game in games
    ]
    winners = [place for place, own in enumerate(rows) if own[0] == "1"]
    return Table(frame_of(rows, columns), columns, scale=_scale(classroom), strong=winners)


def _in_words(levers: dict[str, float], scale: float) -> str:
    return "; ".join(f"{label_of(name)}: {setting_text(name, value, scale)}" for name, value in levers.items())


def _beside_the_strategy(classroom: Classroom, team: Team) -> Component:
    plans = team.plan, classroom.exercise.stored_plan
    columns = [
        Column("day", "Day", COUNT),
        Column("team", "Decided", TEXT),
        Column("stored", "The reference strategy", TEXT),
    ]
    days = sorted({day for plan in plans for day, levers in plan.items() if levers})
    rows = [(day, *(_in_words(plan.get(day, {}), _scale(classroom)) or "–" for plan in plans)) for day in days]
    return blocks.table(Table(frame_of(rows, columns), columns))


def debrief(classroom: Classroom, teams: Sequence[Team], look: Look, own: Team | None = None) -> list[Component]:
    exercise, shown = classroom.exercise, [own] if own else teams
    plans = {team.name: team.plan for team in shown}
    plans |= {_STORED: exercise.stored_plan} if exercise.strategy else {}
    decisions = [
        folded(team.name, _beside_the_strategy(classroom, team), is_open=team == own)
        for _, team, _ in ranked(classroom, teams)
    ]
    return [
        panel(
            "Ranking",
            blocks.table(_ranking(classroom, teams)),
            html.P(exercise.debriefing, className="mt-2"),
            wide=True,
        ),
        *(board_charts(classroom, plans, look) if plans else []),
        panel("Decisions, beside the reference strategy", *decisions, wide=True),
    ]


def marks(classroom: Classroom, teams: Sequence[Team]) -> pd.DataFrame:
    """A row a team: its right answers in each lesson, and its place and decisions once the exercise is over."""
    rows: dict[int, dict[str, object]] = {team.id: {"team": team.name} for team in teams}
    if classroom.is_over:
        amounts_in, scale = classroom.exercise.opening.amounts_in, _scale(classroom)
        rows = {
            team.id: {
                "rank": rank,
                "team": team.name,
                "score": round(game.score, 1),
                "outcome": _outcome(game),
                f"existing owners' equity, {amounts_in}": game.owners_equity[-1],
                f"lowest cash, {amounts_in}": game.result.minimum_cash,
                "share of loan demand met": game.demand_met,
                **{f"day {day}": _in_words(team.plan.get(day, {}), scale) for day in classroom.exercise.stops},
            }
            for rank, team, game in ranked(classroom, teams)
        }
    for team in teams:
        for lesson in classroom.lessons:
            answers = team.answers.get(lesson.name)
            rows[team.id][f"{lesson.title} ({lesson.name}), right of {lesson.steps}"] = sum(answers) if answers else ""
    return pd.DataFrame(list(rows.values()) or {"team": []})
