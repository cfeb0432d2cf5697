"""Thirty simulated students against a server that this script starts on loopback: `classroom.py [WORKERS]`.

A student sends what the page sends, and the class is spread over every page with sliders. Afterwards each answer
is computed again here, so another's result would show.
"""

import hashlib
import json
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

from measuring import report

import numpy as np
import psutil
import requests

from almlab.app import server
from almlab.pages import model_pages

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from calling import Caller, Tab
from driving import running_server

STUDENTS, SECONDS, LIVE_SECONDS, FRAME_SECONDS = 30, 60, 20, 0.2
PAGES = {page.name: page for page in model_pages()}
# A slider of each page, and its value at a position between 0 and 1.
MOVES = {
    "overview": ("survival_limit/slider:", lambda at: 1 + int(300 * at)),
    "liquidity": ("runoff/slider:corporate", lambda at: at),
    "income": ("pass_through/slider:", lambda at: at),
    "banks": ("shock/slider:", lambda at: at / 25),
    "behaviour": ("noise/slider:", lambda at: at / 1000),
    "rates": ("core_share/slider:retail", lambda at: at / 2),
    "stress": ("stressed_duration/box:", lambda at: str(5 + 95 * at)),
    "terms": ("min_cash/slider:", lambda at: at / 5),
    "deposits": ("b2/slider:", lambda at: 0.05 + 0.9 * at),
    "ruin": ("gamma1-gamma2-gamma3/slider:0", lambda at: 0.005 + at / 4),
    "losses": ("probability/slider:", lambda at: 0.5 + 0.49 * at),
    "rating": ("k4/slider:", lambda at: at),
}


def fingerprint(props: dict) -> bytes:
    """Without the effects, which carry a random token."""
    return hashlib.sha256(json.dumps(props | {"effects": None}, sort_keys=True).encode()).digest()


class Student:
    def __init__(self, address: str, number: int) -> None:
        self.number, self.random, self.caller = number, random.Random(number), Caller(requests.Session(), address)
        self.tabs: dict[str, Tab] = {}
        self.waits: list[float] = []
        self.answers: list[tuple[dict, bytes]] = []
        self.failures = 0

    def tab(self, page: str, **values: object) -> Tab:
        if page not in self.tabs:
            panels = [panel.name for panel in PAGES[page].tabs[0].panels[:2]]
            self.tabs[page] = Tab(self.caller, page, values, panels=panels)
        return self.tabs[page]

    def ask(self, tab: Tab, **edits: object) -> None:
        asked, start = tab.request(**edits), time.perf_counter()
        try:
            tab.ask(**edits)
            self.waits.append(time.perf_counter() - start)
            self.failures += tab.is_refused
            self.answers.append((asked, fingerprint(tab.props)))
        except (requests.RequestException, ValueError, KeyError):
            self.failures += 1

    def foreign_results(self, here: Caller) -> int:
        return sum(fingerprint(here.call("request", asked)) != received for asked, received in self.answers)

    def move_sliders(self, seconds: float, pause: float = 3, *, touring: bool = False) -> None:
        """A student stays on one page, unless touring them all."""
        pages = cycle(MOVES if touring else [list(MOVES)[self.number % len(MOVES)]])
        end = time.monotonic() + seconds
        time.sleep(self.random.uniform(0, pause))
        while time.monotonic() < end:
            page = next(pages)
            key, value_at = MOVES[page]
            self.ask(self.tab(page), inputs={key: value_at(self.random.random())})
            time.sleep(pause * self.random.uniform(0.5, 1.5))

    def play(self) -> None:
        """One frame in flight at a time, as on the page, and a new decision every few seconds."""
        time.sleep(self.random.uniform(0, FRAME_SECONDS))
        tab = self.tab("stress", mode="live", cash=self.number, inflow_drop=0.2).press("mode-day", "play", "Play")
        start, frames, decisions = time.monotonic(), 0, 0
        while (elapsed := time.monotonic() - start) < LIVE_SECONDS:
            passed, frames = max(1, int(elapsed / FRAME_SECONDS) - frames), int(elapsed / FRAME_SECONDS)
            decides, decisions = elapsed > 4 * decisions, int(elapsed / 4) + 1
            inputs = {"cash_target/slider:": self.random.uniform(0.05, 0.2)} if decides else {}
            self.ask(tab, inputs=inputs, presses=[{"control": "mode-day", "part": "frame", "value": passed}])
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
        for first in (0, 30, 60):  # new connections each time, so that every worker fills its caches
            together(address, first, lambda student: student.move_sliders(10, pause=0.5, touring=True))
        lone = Student(address, 100)
        lone.move_sliders(30, pause=0.2, touring=True)
        memory = server_memory()
        moving = together(address, 200, lambda student: student.move_sliders(SECONDS))
        growth = server_memory() / memory
        playing = together(address, 300, Student.play)

    alone, in_class = percentile_95([lone.waits]), percentile_95([student.waits for student in moving])
    early = percentile_95([student.waits[: len(student.waits) // 2] for student in playing])
    late = percentile_95([student.waits[len(student.waits) // 2 :] for student in playing])
    frames = sum(len(student.waits) for student in playing) / STUDENTS / LIVE_SECONDS
    everyone, here = (lone, *moving, *playing), Caller(server.test_client())
    met = [
        report("Failed requests", sum(student.failures for student in everyone), at_most=0),
        report("Another's results", sum(student.foreign_results(here) for student in everyone), at_most=0),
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
