"""A hundred teams play an exercise on two workers, on loopback, beside a lone team on the same server.

In each round a team fetches its new screen, thinks, asking every three seconds as the page does, and sends a decision.
A round's time is its two waits together. Afterwards the teacher's CSV must hold every decision that was sent.
"""

import base64
import csv
import io
import os
import random
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measuring import report

import numpy as np
import requests

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from calling import Caller, ClassScreen
from driving import running_server

TEAMS, ROUNDS, PULSE_SECONDS, THINKING_SECONDS = 100, 5, 3, 20


def arrive(address: str) -> ClassScreen:
    return ClassScreen(Caller(requests.Session(), address))


def sold(number: int, round: int) -> int:
    return 1 + (number + 7 * round) % 20


def play_round(team: ClassScreen, number: int, round: int, thinking: float) -> tuple[float, bool]:
    chance = random.Random(1000 * round + number)
    time.sleep(chance.uniform(0, min(thinking, PULSE_SECONDS)))
    start = time.perf_counter()
    team.look()
    waited = time.perf_counter() - start
    for _ in range(int(chance.uniform(0, thinking) / PULSE_SECONDS)):
        time.sleep(PULSE_SECONDS)
        team.look()
    start = time.perf_counter()
    team.press(f"decide:{round}", sell_bonds=sold(number, round), pledged_loans=1 + number)
    return waited + time.perf_counter() - start, "Your decisions are in" in team.text


def play(address: str, numbers: range, thinking: float) -> tuple[list[float], int, int]:
    """Each round's time, the errors, and the decisions that were lost."""
    teacher = arrive(address).press("open:run").followed()
    teams = [arrive(address).press("join", code=teacher.screen["code"], name=str(n)).followed() for n in numbers]
    outcomes = []
    with ThreadPoolExecutor(len(teams)) as pool:
        for round in range(ROUNDS):
            teacher.press(f"advance:{round - 1}")
            turns = [pool.submit(play_round, *own, round, thinking) for own in zip(teams, numbers, strict=True)]
            while thinking and not all(turn.done() for turn in turns):
                time.sleep(PULSE_SECONDS)
                teacher.look()
            outcomes += [turn.result() for turn in turns]
    file = teacher.press(f"finish:{ROUNDS - 1}").press("marks").props["download"]["data"]["content"]
    rows = {int(row["team"]): row for row in csv.DictReader(io.StringIO(base64.b64decode(file).decode("utf-8-sig")))}
    days = [name for name in rows[numbers[0]] if name.startswith("day ")][:ROUNDS]
    lost = sum(f"Sell bonds: {sold(n, round)}." not in rows[n][day] for n in numbers for round, day in enumerate(days))
    return [wait for wait, _ in outcomes], sum(not is_in for _, is_in in outcomes), lost


def main() -> bool:
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server("--workers", "2", env=os.environ | {"ALMLAB_DATA_DIR": folder}) as address,
    ):
        time.sleep(20)  # both workers run every model once as they start
        lone = [wait for number in range(200, 212) for wait in play(address, range(number, number + 1), 0)[0]][10:]
        waits, errors, lost = play(address, range(TEAMS), THINKING_SECONDS)
    slow, alone = np.percentile(waits, 95), np.percentile(lone, 95)
    detail = f"{1000 * slow:.0f} ms against {1000 * alone:.0f} ms"
    return all(
        [
            report("Errors", errors, at_most=0),
            report("Decisions lost", lost, at_most=0),
            report("A round's 95th percentile, against a lone team's", slow / alone, at_most=5, detail=detail),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
