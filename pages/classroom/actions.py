"""What each of the classroom's buttons does."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...components.classes.seats import Seats, as_code
from ...components.effects import Effects
from ...components.exports.results import csv_file
from ...components.lessons.library import library
from ...components.lessons.teaching import answer_key
from ...components.web.stores import find_page, model_pages
from ...components.web.tools.transfers import download
from ...models.core.errors import InputError
from ...models.stress.exercises.exercise import built_in
from .levers import from_sliders
from .parts import address
from .results import marks
from .teacher import offered_lessons


def _go_to(**query: str) -> None:
    Effects(go_to=address(**query)).send()


def _whole(text: object) -> int:
    try:
        return int(str(text)[:12])
    except ValueError:
        raise InputError("This is not a request that the page makes.") from None


@dataclass
class Actions:
    seats: Seats
    code: str
    fields: dict[str, Any]
    own_exercise: str

    def _text(self, name: str) -> str:
        return self.own_exercise if name == "own" else built_in().get(name, "")

    def _decide(self, round: int) -> None:
        classroom, _ = self.seats.as_team(self.code)
        self.seats.decide(self.code, round, from_sliders(classroom.exercise, self.fields))

    def _download_key(self, place: int) -> None:
        classroom, teams = self.seats.as_teacher(self.code)
        assigned = classroom.lessons[place] if 0 <= place < len(classroom.lessons) else None
        lesson = assigned and library(find_page(assigned.page), model_pages()).lessons.get(assigned.name)
        if not (assigned and lesson):
            raise InputError("This lesson's file has been changed or deleted.")
        rows = [(team.name, *own) for team in teams for own in answer_key(find_page(assigned.page), lesson, team.id)]
        download(csv_file(pd.DataFrame(rows, columns=["team", "step", "question", "answer"])), f"key-{self.code}.csv")

    def at_the_entrance(self, what: str, which: str) -> None:
        seats, fields = self.seats, self.fields
        match what:
            case "join":
                seats.join(typed := as_code(fields.get("code")), str(fields.get("name") or ""))
                _go_to(code=typed)
            case "key":
                found, teaches = seats.enter_key(as_code(fields.get("key")))
                _go_to(**{"teach" if teaches else "code": found})
            case "open":
                _go_to(teach=seats.open_class(self._text(which)))
            case "solo":
                _go_to(code=seats.open_class(self._text(which), is_solo=True))
            case "copy":
                download(built_in().get(which, "").encode(), f"{which}.toml")

    def in_the_class(self, what: str, which: str) -> None:
        seats, code, fields = self.seats, self.code, self.fields
        if what in ("finish", "remove", "delete") and as_code(fields.get("confirm", code)) != code:
            raise InputError("This cannot be undone. To go on, first type the class's code in the box beside it.")
        match what:
            case "decide":
                self._decide(_whole(which))
            case "play":
                self._decide(_whole(which))
                seats.advance(code, _whole(which))
            case "advance" | "finish":
                seats.advance(code, _whole(which), to_the_end=what == "finish")
            case "marks":
                download(csv_file(marks(*seats.as_teacher(code))), f"class-{code}.csv")
            case "assign" if lesson := offered_lessons().get(str(fields.get("lesson"))):
                seats.assign(code, lesson)
            case "answers":
                self._download_key(_whole(which))
            case "remove":
                seats.remove_team(code, _whole(fields.get("team")))
            case "delete":
                seats.delete(code)
                _go_to()
