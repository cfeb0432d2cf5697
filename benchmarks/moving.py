"""A slider's whole callback on a loaded book, without the network."""

import itertools
from collections.abc import Callable, Sequence
from pathlib import Path

from plotly.io.json import to_json_plotly

import almlab.app  # noqa: F401
from almlab.components.controls.form import Session
from almlab.components.opening import Loaded
from almlab.components.page import Page
from almlab.components.state import State, format_query
from almlab.components.web.rerun import Request, Rerun
from almlab.models.book import POSITIONS
from almlab.models.reading import read_table


def loaded(path: Path) -> Loaded:
    return Loaded(read_table(path, POSITIONS).dataset)


def slider(page: Page, book: Loaded, values: dict, control: str, panels: Sequence[str]) -> Callable[[], None]:
    """No value comes twice, so no result is cached."""
    steps, request = itertools.count(100), Request(session=Session(page=page.name))
    request.query = format_query(State(values=values))

    def move() -> None:
        request.panels, request.inputs = dict.fromkeys(panels, False), {control: next(steps) / 10_000}
        run = Rerun(page, request, files=lambda kind: book if kind is page.model.inputs["data"] else None)
        to_json_plotly(run.quick()[0])
        request.query = None
        if run.form.problems or not run.form.uses_data:
            raise RuntimeError(f"The page did not draw this book: {run.form.problems}")

    return move
