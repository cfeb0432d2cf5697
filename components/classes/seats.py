"""What one browser may see and do in a class. Every rule is kept here, on the server."""

import hashlib
import json
import secrets
import time
import unicodedata
from datetime import timedelta
from sqlite3 import Connection
from typing import Any

from ...models.core.errors import InputError
from ...models.stress.exercises.exercise import read_exercise
from ..retention import SHARED_DAYS, kept_for
from .database import transaction
from .records import WAITING, Assignment, Classroom, Team

MAX_CLASSES, MAX_OWN_CLASSES, MAX_TEAMS, MAX_LESSONS, MAX_NAME = 500, 20, 120, 30, 30
_READABLE = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that is misread from a projector
_GONE = "There is no class with that code. It may have expired, or been deleted."


def _random(length: int) -> str:
    return "".join(secrets.choice(_READABLE) for _ in range(length))


def _new_key() -> str:
    return "-".join(_random(4) for _ in range(3))


def as_code(typed: object) -> str:
    return "".join(letter for letter in str(typed or "").upper()[:40] if letter.isascii() and not letter.isspace())


def _expiry(is_solo: bool) -> float:
    return time.time() + (timedelta(2) if is_solo else kept_for() or timedelta(SHARED_DAYS)).total_seconds()


def _team_name(typed: str) -> str:
    name = " ".join(typed.split())
    if not 1 <= len(name) <= MAX_NAME:
        raise InputError(f"A team's name takes from 1 to {MAX_NAME} characters.")
    if any(unicodedata.category(letter) in ("Cc", "Cf", "Cs") for letter in name):
        raise InputError("A team's name cannot hold invisible characters.")
    return name


def _count(database: Connection, rows: str, *values: object) -> int:
    return int(database.execute(f"SELECT count(*) FROM {rows}", values).fetchone()[0])


def _classroom(database: Connection, code: str) -> Classroom:
    row = database.execute("SELECT * FROM classes WHERE code = ? AND expires >= ?", [code, time.time()]).fetchone()
    if row is None:
        raise InputError(_GONE)
    lessons = database.execute("SELECT name, page, title, steps FROM lessons WHERE code = ? ORDER BY rowid", [code])
    assigned = [Assignment(*own) for own in lessons]
    return Classroom(code, row["key"], row["exercise"], row["round"], bool(row["is_solo"]), row["expires"], assigned)


def _teams(database: Connection, column: str, value: object) -> list[Team]:
    def rows(what: str, joined: str = "") -> Any:
        return database.execute(f"SELECT {what} FROM teams {joined} WHERE teams.{column} = ? ORDER BY 1, 2", [value])

    teams = {row["id"]: Team(*row) for row in rows("id, name, key")}
    for team, day, levers in rows("team, day, levers", "JOIN decisions ON team = id"):
        teams[team].plan[day] = json.loads(levers)
    for team, lesson, is_right in rows("team, lesson, is_right", "JOIN answers ON team = id"):
        teams[team].answers.setdefault(lesson, []).append(bool(is_right))
    return list(teams.values())


class Seats:
    def __init__(self, browser_token: str) -> None:
        self._browser = hashlib.sha256(browser_token.encode()).hexdigest()

    def _teaching(self, database: Connection, code: str) -> Classroom:
        classroom = _classroom(database, code)
        if not _count(database, "teachers WHERE code = ? AND browser = ?", code, self._browser):
            raise InputError("Only the teacher's own browser controls this class. In another, enter the teacher's key.")
        return classroom

    def _team(self, database: Connection, code: str) -> Team | None:
        row = database.execute(
            "SELECT team FROM players WHERE code = ? AND browser = ?", [code, self._browser]
        ).fetchone()
        return _teams(database, "id", row[0])[0] if row else None

    def _playing(self, database: Connection, code: str) -> tuple[Classroom, Team]:
        classroom, team = _classroom(database, code), self._team(database, code)
        if team is None:
            raise InputError(f"This browser has not joined class {code}.")
        return classroom, team

    def _add_team(self, database: Connection, code: str, name: str) -> None:
        folded = unicodedata.normalize("NFKC", name).casefold()
        if _count(database, "teams WHERE code = ? AND folded = ?", code, folded):
            raise InputError("Another team has that name. If it is yours, enter its key.")
        team = database.execute(
            "INSERT INTO teams VALUES (NULL, ?, ?, ?, ?)", [code, name, folded, _new_key()]
        ).lastrowid
        database.execute("INSERT INTO players VALUES (?, ?, ?)", [code, self._browser, team])

    def open_class(self, exercise_text: str, *, is_solo: bool = False) -> str:
        """Returns its code. A game played alone takes the place of this browser's last one."""
        if exercise_text or is_solo:
            read_exercise(exercise_text)
        with transaction(writes=True) as database:
            if is_solo:
                own = "SELECT code FROM players WHERE browser = ?"
                database.execute(f"DELETE FROM classes WHERE is_solo AND code IN ({own})", [self._browser])
            elif _count(database, "teachers WHERE browser = ?", self._browser) >= MAX_OWN_CLASSES:
                raise InputError(f"You have {MAX_OWN_CLASSES} classes. Delete one first.")
            if _count(database, "classes WHERE is_solo = ?", is_solo) >= MAX_CLASSES:
                raise InputError(f"This server has its limit of {MAX_CLASSES} classes. Try again when one has expired.")
            while _count(database, "classes WHERE code = ?", code := _random(5)):
                pass
            row = code, _new_key(), exercise_text, 0 if is_solo else WAITING, is_solo, _expiry(is_solo)
            database.execute("INSERT INTO classes VALUES (?, ?, ?, ?, ?, ?)", row)
            if is_solo:
                self._add_team(database, code, "You")
            else:
                database.execute("INSERT INTO teachers VALUES (?, ?)", [code, self._browser])
        return code

    def join(self, code: str, typed_name: str) -> None:
        """A browser has one team in a class, so a team that has failed cannot begin again from it."""
        with transaction(writes=True) as database:
            classroom = _classroom(database, code)
            if self._team(database, code):
                return
            if classroom.is_solo:
                raise InputError(_GONE)
            if classroom.is_over and not classroom.lessons:
                raise InputError("This class's exercise is over.")
            if _count(database, "teams WHERE code = ?", code) >= MAX_TEAMS:
                raise InputError(f"This class is full, with {MAX_TEAMS} teams.")
            self._add_team(database, code, _team_name(typed_name))

    def enter_key(self, key: str) -> tuple[str, bool]:
        """The class's code, and whether it is the teacher's key."""
        with transaction(writes=True) as database:
            if row := database.execute("SELECT code FROM classes WHERE key = ?", [key]).fetchone():
                database.execute("INSERT OR IGNORE INTO teachers VALUES (?, ?)", [row[0], self._browser])
                return row[0], True
            if row := database.execute("SELECT code, id FROM teams WHERE key = ?", [key]).fetchone():
                database.execute("INSERT OR REPLACE INTO players VALUES (?, ?, ?)", [row[0], self._browser, row[1]])
                return row[0], False
        raise InputError("No class or team has that key. A key looks like ABCD-EFGH-JKMN.")

    def own_classes(self) -> list[tuple[Classroom, bool]]:
        """Each with whether this browser teaches it."""
        with transaction() as database:
            query = (
                "SELECT code FROM {} JOIN classes USING (code) WHERE browser = ? AND expires >= ? ORDER BY expires DESC"
            )
            return [
                (_classroom(database, code), table == "teachers")
                for table in ("teachers", "players")
                for (code,) in database.execute(query.format(table), [self._browser, time.time()]).fetchall()
            ]

    def as_teacher(self, code: str) -> tuple[Classroom, list[Team]]:
        with transaction() as database:
            return self._teaching(database, code), _teams(database, "code", code)

    def as_team(self, code: str) -> tuple[Classroom, Team | None]:
        with transaction() as database:
            return _classroom(database, code), self._team(database, code)

    def rivals(self, code: str) -> list[Team]:
        """Every team, once the exercise is over."""
        with transaction() as database:
            return _teams(database, "code", code) if self._playing(database, code)[0].is_over else []

    def decide(self, code: str, round: int, settings: dict[str, Any]) -> None:
        """A team may change its mind until its round ends, since it learns nothing new in that time."""
        with transaction() as database:
            classroom, team = self._playing(database, code)
        if classroom.round == round and classroom.is_playing:
            game = classroom.game(team.plan)  # outside the lock, which a hundred teams want at once
            if game.has_failed:
                raise InputError("Your bank has failed, and can decide nothing more.")
            standing, asked = game.settings(classroom.day), classroom.exercise.checked(settings)
            moved = json.dumps({name: value for name, value in asked.items() if value != standing[name]})
            with transaction(writes=True) as database:
                if self._playing(database, code)[0].round == round:
                    database.execute(
                        "INSERT OR REPLACE INTO decisions VALUES (?, ?, ?)", [team.id, classroom.day, moved]
                    )
                    return
        raise InputError("That round is not open, so these decisions were not taken.")

    def advance(self, code: str, round: int, *, to_the_end: bool = False) -> None:
        """Ends that round, if it is still open, so that a double click ends only one."""
        with transaction(writes=True) as database:
            classroom = _classroom(database, code)
            if not (classroom.is_solo and self._team(database, code)):
                self._teaching(database, code)
            if classroom.exercise_text and classroom.round == round and not classroom.is_over:
                row = len(classroom.exercise.stops) if to_the_end else round + 1, _expiry(classroom.is_solo), code
                database.execute("UPDATE classes SET round = ?, expires = ? WHERE code = ?", row)

    def assign(self, code: str, lesson: Assignment) -> None:
        with transaction(writes=True) as database:
            if len(self._teaching(database, code).lessons) >= MAX_LESSONS:
                raise InputError(f"A class may have {MAX_LESSONS} lessons.")
            row = code, lesson.name, lesson.page, lesson.title, lesson.steps
            database.execute("INSERT OR IGNORE INTO lessons VALUES (?, ?, ?, ?, ?)", row)
            database.execute("UPDATE classes SET expires = ? WHERE code = ?", [_expiry(False), code])

    def answer(self, code: str, lesson: str, step: int, is_right: bool) -> bool:
        """Whether it counts: only a team's first answer to a step of an assigned lesson does."""
        with transaction(writes=True) as database:
            classroom, team = self._playing(database, code)
            if not any(own.name == lesson and step < own.steps for own in classroom.lessons):
                return False
            row = team.id, lesson, step, is_right
            return database.execute("INSERT OR IGNORE INTO answers VALUES (?, ?, ?, ?)", row).rowcount > 0

    def remove_team(self, code: str, team: int) -> None:
        with transaction(writes=True) as database:
            self._teaching(database, code)
            database.execute("DELETE FROM teams WHERE code = ? AND id = ?", [code, team])

    def delete(self, code: str) -> None:
        with transaction(writes=True) as database:
            self._teaching(database, code)
            database.execute("DELETE FROM classes WHERE code = ?", [code])
