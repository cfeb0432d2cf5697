"""Thirty simulated students against a server that this script starts on loopback: `classroom.py [WORKERS]`.

A student sends what the page sends. Each has a bank of their own, so another's result would show.
"""

import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import requests
from measuring import report

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from driving import running_server

STUDENTS, SECONDS, LIVE_SECONDS, FRAME_SECONDS = 30, 60, 20, 0.2
PANELS = ["cash", "equity", "flows", "drivers"]


class Student:
    def __init__(self, address: str, number: int) -> None:
        self.address, self.cash = address, 50 + number
        self.random, self.session = random.Random(number), requests.Session()
        self.waits: list[float] = []
        self.faults = 0

    def ask(self, **values: object) -> None:
        asked = {"id": 1, "page": "stress", "panels": PANELS, "state": {"values": {"cash": self.cash, **values}}}
        call = {
            "output": "quick-reply.data",
            "outputs": {"id": "quick-reply", "property": "data"},
            "inputs": [{"id": "quick-request", "property": "data", "value": asked}],
        }
        start = time.perf_counter()
        try:
            response = self.session.post(f"{self.address}/_dash-update-component", json=call, timeout=20)
            self.waits.append(time.perf_counter() - start)
            reply = response.json()["response"]["quick-reply"]["data"]
            self.faults += bool(reply["problems"]) or reply["panels"]["cash"]["figure"]["data"][-1]["y"][0] != self.cash
        except (requests.RequestException, KeyError):
            self.faults += 1

    def move_sliders(self, seconds: float, pause: float = 3) -> None:
        end = time.monotonic() + seconds
        time.sleep(self.random.uniform(0, pause))
        while time.monotonic() < end:
            self.ask(stressed_duration=self.random.uniform(5, 100))
            time.sleep(pause * self.random.uniform(0.5, 1.5))

    def play(self) -> None:
        """One frame in flight at a time, as on the page, and a new decision every few seconds."""
        start, changes = time.monotonic(), []
        time.sleep(self.random.uniform(0, FRAME_SECONDS))
        while (elapsed := time.monotonic() - start) < LIVE_SECONDS:
            day = int(10 * elapsed)
            if elapsed > 4 * len(changes):
                changes.append({"day": day + 1, "cash_target": self.random.uniform(0.05, 0.2)})
            self.ask(mode="live", day=day, stressed_duration=30, changes=changes)
            time.sleep(max(0, FRAME_SECONDS - (time.monotonic() - start - elapsed)))


def server_memory() -> float:
    return sum(child.memory_info().rss for child in psutil.Process().children(recursive=True)) / 2**20


def together(address: str, first: int, act) -> list[Student]:
    students = [Student(address, first + number) for number in range(STUDENTS)]
    with ThreadPoolExecutor(STUDENTS) as pool:
        list(pool.map(act, students))
    return students


def percentile_95(waits: list[list[float]]) -> float:
    return float(np.percentile(np.concatenate(waits), 95))


def main(workers: str = "2") -> bool:
    with running_server("--workers", workers) as address:
        requests.get(address, timeout=60)
        together(address, 0, lambda student: student.move_sliders(10, pause=0.5))  # fills every worker's cache
        lone = Student(address, 100)
        lone.move_sliders(30, pause=0.4)
        memory = server_memory()
        moving = together(address, 200, lambda student: student.move_sliders(SECONDS))
        growth = server_memory() / memory
        playing = together(address, 300, Student.play)

    alone, in_class = percentile_95([lone.waits]), percentile_95([student.waits for student in moving])
    early = percentile_95([student.waits[: len(student.waits) // 2] for student in playing])
    late = percentile_95([student.waits[len(student.waits) // 2 :] for student in playing])
    frames = sum(len(student.waits) for student in playing) / STUDENTS / LIVE_SECONDS
    met = [
        report("Failed or foreign results", sum(student.faults for student in (lone, *moving, *playing)), at_most=0),
        report(
            "95th percentile, class / lone user",
            in_class / alone,
            at_most=5,
            detail=f"{in_class * 1e3:.0f} / {alone * 1e3:.0f} ms",
        ),
        report("Memory after / before the class", growth, at_most=1.1, detail=f"from {memory:.0f} MiB"),
        report(
            "Live: 95th percentile, second half / first",
            late / early,
            at_most=1.5,
            detail=f"{late * 1e3:.0f} ms, {frames:.1f} frames a second each",
        ),
    ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
