"""The classroom's first screen: join a class, play alone, or open a class."""

from collections.abc import Sequence

from dash import dcc, html
from dash.development.base_component import Component

from ...components import blocks
from ...components.classes.records import Classroom
from ...components.classes.seats import MAX_NAME
from ...components.content import Block, Checklist, Note
from ...components.elements import button, labelled
from ...models.stress.exercises.exercise import MAX_BYTES, built_in, read_exercise
from ...models.stress.exercises.game import Game
from ...models.stress.exercises.search import TRIES, try_out
from .parts import Slot, address, folded, panel, press, row, text_box

OWN_FILE = "class-file"


def _joining(code: str) -> Component:
    return panel(
        "Join a class",
        row(
            text_box("code", "Class code", code, maxLength=12),
            text_box("name", "Team name", maxLength=MAX_NAME),
            press("join", "Join", primary=True),
        ),
        folded("I have a teacher's or a team's key", row(text_box("key", "Key", maxLength=20), press("key", "Enter"))),
        wide=True,
    )


def _exercise(name: str, text: str) -> Component:
    exercise = read_exercise(text)
    return panel(
        exercise.title,
        html.P(f"{len(exercise.stops)} rounds over {exercise.days} days", className="finding"),
        html.P(exercise.briefing),
        row(
            press(f"solo:{name}", "Play alone", "play-fill", primary=True),
            press(f"open:{name}", "Open a class", "people"),
            press(f"copy:{name}", "Download a copy", "download"),
        ),
    )


def _own_exercise() -> Component:
    return panel(
        "Your own exercise, or lessons alone",
        html.P(
            "Anyone can play or download a built-in exercise, and learn its stress. For graded work, edit a copy and "
            "load it here."
        ),
        row(
            labelled(
                "Exercise file",
                dcc.Upload(button("class-choose", "Load an exercise file", "upload"), id=OWN_FILE, accept=".toml"),
            ),
            press("open:", "Open a class for lessons alone", "mortarboard"),
        ),
        html.P(
            f"A TOML file of up to {MAX_BYTES // 1000} kB. It is tried out before you open a class.",
            className="finding",
        ),
        html.Div(id="class-trial", role="status"),
        wide=True,
    )


def trial(text: str) -> list[Component]:
    """Whether a teacher's own exercise is worth playing."""

    def outcome(game: Game) -> str:
        return (
            f"fails on day {game.result.failure_day}" if game.has_failed else f"survives, and scores {game.score:.1f}"
        )

    exercise = read_exercise(text)
    idle, hoard, found, stored = try_out(exercise)
    best = stored or found
    checks = [
        (idle.has_failed, f"Doing nothing should fail. It {outcome(idle)}."),
        (not found.has_failed, f"A simple search should win. The best of {TRIES} tries {outcome(found)}."),
        (
            best.score > hoard.score,
            f"Hoarding cash from day 1 should score less than the strategy. It {outcome(hoard)}.",
        ),
        *(
            [(not stored.has_failed, f"Your reference strategy should survive. It {outcome(stored)}.")]
            if stored
            else []
        ),
    ]
    found_blocks: list[Block] = [
        Checklist(exercise.title, checks),
        *[Note("It has no reference strategy to show in the debrief.")] * (not stored),
    ]
    buttons = row(press("open:own", "Open a class with it", "people", primary=True), press("solo:own", "Play it alone"))
    return [*blocks.blocks(found_blocks), buttons]


def entrance(own_classes: Sequence[tuple[Classroom, bool]] = (), code: str = "", problem: str = "") -> dict[str, Slot]:
    """With a code, it only asks for a team's name."""

    def head() -> list[Component]:
        about = (
            "Save a bank from a crisis, a round at a time. Play alone, or as teams in a class. Nobody needs an account."
        )
        return [
            html.H1("Classroom"),
            html.P(about, className="text-body-secondary mb-0"),
            *[blocks.note(Note(problem, "bad"))] * bool(problem),
        ]

    def body() -> list[Component]:
        if code or problem:
            return [_joining(code)]
        own = [
            html.Li(
                dcc.Link(
                    f"{each.title}: "
                    + ("played alone" if each.is_solo else f"class {each.code}")
                    + ", which you teach" * teaches,
                    href=address(teach=each.code) if teaches else address(code=each.code),
                )
            )
            for each, teaches in own_classes
        ]
        exercises = [_exercise(*each) for each in built_in().items()]
        return [
            _joining(""),
            *[panel("Your classes and games", html.Ul(own), wide=True)] * bool(own),
            *exercises,
            _own_exercise(),
        ]

    return {"head": Slot(problem, head), "body": Slot(("entrance", code), body)}
