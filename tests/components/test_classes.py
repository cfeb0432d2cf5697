"""A class through the page's own callbacks, with a client and its cookie for each browser."""

import base64
import csv
import io
import json
import math
import sqlite3
import time
from pathlib import Path

import pytest
from calling import Caller, ClassScreen, Tab, text_of

from almlab.app import server
from almlab.components.classes import seats
from almlab.components.classes.seats import Seats
from almlab.models import InputError
from almlab.models.stress.exercises import search
from almlab.models.stress.exercises.exercise import built_in

NUMBERS = "built-in/stress-numbers.toml"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("ALMLAB_DATA_DIR", str(tmp_path))
    return tmp_path


def arrive():
    return ClassScreen(Caller(server.test_client()))


def join(teacher, name):
    return arrive().press("join", code=teacher.screen["code"].lower(), name=name).followed()


def downloaded(screen):
    text = base64.b64decode(screen.props["download"]["data"]["content"]).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def teacher():
    return arrive().press("open:run").followed()


def test_a_team_cannot_act_as_the_teacher(teacher):
    owls = join(teacher, "Owls")
    for part in ("advance:-1", "finish:-1", "marks", "delete", "remove", "assign", "answers:0"):
        assert "Only the teacher's own browser" in owls.press(part, team=1, lesson=NUMBERS).notice
    assert "Only the teacher's own browser" in ClassScreen(owls.caller, owls.screen["code"], teaches=True).text
    assert "Waiting to start" in teacher.look().text


def test_a_key_seats_another_browser_in_its_own_role(teacher):
    owls = join(teacher, "Owls")
    teachers_key, teams_key = (screen.text.split("key there:")[1].split()[0] for screen in (teacher, owls))
    assert teachers_key not in json.dumps(owls.slots)
    assert "Start the first round" in arrive().press("key", key=teachers_key.lower()).followed().text
    assert "Team Owls" in arrive().press("key", key=teams_key).followed().text
    assert "No class or team has that key" in arrive().press("key", key="").notice


def test_a_round_cannot_be_played_early_or_again(teacher):
    owls = join(teacher, "Owls")
    assert "not open" in owls.press("decide:-1", sell_bonds=10).notice
    teacher.press("advance:-1").press("advance:-1")
    assert "Round 1 of 10" in teacher.text
    assert "not open" in owls.press("decide:1", sell_bonds=10).notice
    for wrong in (121, -1, "x", None):
        assert "from 0 to 120" in owls.press("decide:0", sell_bonds=wrong).notice
    owls.press("decide:0", sell_bonds=10).press("decide:0", sell_bonds=20, deposit_premium=50, loan_demand=1.1)
    teacher.press("advance:0")
    assert "not open" in owls.press("decide:0", sell_bonds=0).notice
    assert "Team Owls" in owls.press("join", code=owls.screen["code"], name="Afresh").followed().text
    [row] = downloaded(teacher.press("finish:1").press("marks"))
    assert (row["day 0"], row["day 10"]) == ("Premium on deposits: 50 bp; Sell bonds: 20.0 m", "")


def test_a_team_gets_nothing_of_the_future_or_of_other_teams_until_the_debrief():
    def seen_on_day_20(text, sold):
        teacher = arrive().press("open:own", text).followed()
        owls, foxes = join(teacher, "Owls"), join(teacher, "Foxes")
        teacher.press("advance:-1")
        foxes.press("decide:0", sell_bonds=sold)
        teacher.press("advance:0").press("advance:1")
        seen = {id: own for id, own in owls.look().slots.items() if id != "class-foot"}
        teacher.press("finish:2")
        assert f"Sell bonds: {sold}.0 m" in owls.look().text
        return seen

    text = built_in()["run"]
    other = text.replace("stressed_duration = 90", "stressed_duration = 3").replace("queues", "crowds")
    seen = seen_on_day_20(text, 17)
    assert "A newspaper asks who is next" in text_of(list(seen.values()))
    assert json.dumps(seen, sort_keys=True) == json.dumps(
        seen_on_day_20(other.replace("sell_bonds = 50", ""), 71), sort_keys=True
    )


def test_a_game_alone_needs_no_teacher_and_ends_when_the_bank_fails():
    player = arrive().press("solo:freeze").followed()
    assert "no class with that code" in arrive().press("join", code=player.screen["code"], name="Owls").notice
    for round in range(5):
        player.press(f"play:{round}")
    assert "Cash runs out on day 41" in " ".join(player.text.split())
    assert "has failed" in player.press("decide:5", sell_bonds=5).notice
    assert "The reference strategy" in player.press("finish:5").text


@pytest.mark.parametrize(
    ("name", "words"), [(" ", "1 to 30"), ("x" * 31, "1 to 30"), ("a\u202eb", "invisible"), ("ＯＷＬＳ", "that name")]
)
def test_a_name_is_bounded_and_unlike_any_other(teacher, name, words):
    join(teacher, "Owls")
    assert words in arrive().press("join", code=teacher.screen["code"], name=name).notice


def test_classes_and_teams_are_bounded_expire_and_can_be_deleted(teacher, monkeypatch, folder):
    for name in ("MAX_TEAMS", "MAX_OWN_CLASSES"):
        monkeypatch.setattr(seats, name, 1)
    monkeypatch.setattr(seats, "MAX_CLASSES", 2)
    owls = join(teacher, "Unheard-of Owls")
    assert "is full" in arrive().press("join", code=teacher.screen["code"], name="Foxes").notice
    assert "Delete one first" in teacher.press("open:run").notice
    other = arrive().press("open:").followed()
    assert "its limit of 2" in arrive().press("open:run").notice
    assert "first type the class's code" in teacher.press("delete", confirm="").notice
    teacher.press("delete", confirm=teacher.screen["code"].lower())
    assert "no class with that code" in owls.look().text
    assert b"Unheard-of" not in (folder / "classes.sqlite").read_bytes()
    later = time.time() + 121 * 86_400
    monkeypatch.setattr(seats.time, "time", lambda: later)
    assert "no class with that code" in other.look().text


def test_a_file_of_classes_that_is_damaged_or_newer_is_left_alone(folder):
    path = folder / "classes.sqlite"
    path.write_bytes(b"not a database" * 20)
    assert "cannot use its file of classes" in arrive().text
    assert path.read_bytes() == b"not a database" * 20
    path.unlink()
    sqlite3.connect(path).execute("PRAGMA user_version = 2").connection.close()
    with pytest.raises(InputError, match="format 2"):
        Seats("any").open_class("")


def test_classes_stored_in_format_1_open(folder):
    database = sqlite3.connect(folder / "classes.sqlite")
    database.executescript((Path(__file__).parents[1] / "stored" / "classes-1.sql").read_text(encoding="utf-8"))
    database.close()
    classroom, [team] = Seats("teacher").as_teacher(Seats("teacher").own_classes()[0][0].code)
    assert (team.name, team.plan, team.answers) == ("Owls", {0: {"sell_bonds": 30}}, {NUMBERS: [True]})
    assert classroom.game(team.plan).result.failure_day == 33


def test_a_teachers_own_file_is_tried_out_or_refused(monkeypatch):
    def load(content):
        client = Caller(server.test_client())
        return text_of(client.call("class-file", f"data:,{base64.b64encode(content).decode()}")["class-trial"])

    monkeypatch.setattr(search, "TRIES", 2)
    hopeless = built_in()["svb"].replace("stressed_duration = 3.49", "stressed_duration = 0.1")
    assert "Fails:  A simple search should win" in load(hopeless.encode())
    assert "not UTF-8" in load(b"\xff\xfe")
    assert "format = 1" in load(b"")


def test_a_lesson_asks_each_team_its_own_number_and_reports_the_first_answer():
    teacher = arrive().press("open:").followed().press("assign", lesson=NUMBERS)
    teams = [join(teacher, name) for name in ("Owls", "=Foxes")]
    link = f"?lesson={NUMBERS}&class={teacher.screen['code']}"
    assert link in teacher.text
    key = {row["team"]: row for row in downloaded(teacher.press("answers:0")) if row["step"] == "1"}
    assert "cash of 24" in key["Owls"]["question"]
    assert [row["answer"] for row in key.values()] == [f"{int(-30 * math.log(left))} days" for left in (0.76, 0.72)]

    def answer(caller, typed):
        tab = Tab(caller, "stress").ask(query=link)
        return tab.ask(inputs={"lesson/number:0": typed}, presses=[{"control": "lesson", "part": "predict:"}])

    assert "Answer with a number" in text_of(answer(teams[0].caller, "8,5").props["notice"])
    assert [answer(team.caller, "8").held["session"]["memory"]["lesson"]["score"] for team in teams] == [1, 0]
    link = link.partition("&")[0]
    assert "only your team's first answer" in text_of(answer(teams[1].caller, "9").props["notice"])
    link += f"&class={teacher.screen['code']}"
    assert [list(row.values()) for row in downloaded(teacher.press("marks"))] == [["Owls", "1"], ["'=Foxes", "0"]]
    assert "Join it on the Classroom page" in text_of(Tab(arrive().caller, "stress").ask(query=link).props["notice"])


def test_the_projected_address_is_one_that_students_can_reach(teacher, monkeypatch):
    assert "Only this computer can join" in teacher.text
    monkeypatch.setenv("ALMLAB_ALLOW_HOST", "alm.example")
    shared = ClassScreen(teacher.caller, teacher.screen["code"], teaches=True).text
    assert ("Join at http://alm.example/class" in shared, "Only this" in shared) == (True, False)
