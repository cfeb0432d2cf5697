"""What the command `almlab workspace` does to a file, and what it says of one."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from ...models.core.errors import InputError
from ...models.core.wording import counted
from ...models.overview.measures import KINDS
from ...models.workspace.file import Workspace
from .files import writing_whole
from .text import printable


def _stamp(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None


@contextmanager
def changing(path: Path, *, create: bool = False) -> Iterator[Workspace]:
    """It is saved only if the change succeeds, and nobody else has saved it meanwhile."""
    found = _stamp(path)
    workspace = Workspace(path.name) if create and not found else Workspace.open(path)
    yield workspace
    with writing_whole(path) as file:
        workspace.write(file)
        if _stamp(path) != found:
            raise InputError(f"Someone else has just saved {path.name}, so nothing was changed. Run the command again.")


def as_text(workspace: Workspace) -> str:
    contents = workspace.contents
    lines = [f"{workspace.name}: workspace format {contents.format}, with {counted(len(contents.months), 'date')}"]
    if contents.months:
        marks = {"red": " breach", "amber": " amber"}
        rows = [
            [
                day.isoformat(),
                *(own.text + marks.get(own.status or "", "") for own in month.reported.measures),
                printable(month.book.name),
            ]
            for day, month in contents.months.items()
        ]
        columns = ["Date", *(kind.label for kind in KINDS.values()), "Book"]
        lines += ["", *pd.DataFrame(rows, columns=columns).to_string(index=False).splitlines()]
    settings = [f"  {name} = {json.dumps(value, ensure_ascii=False)}" for name, value in contents.settings.items()]
    lines += ["", "Assumptions, limits and comments now:", *(settings or ["  the defaults"])]
    lines += [f"Curve: {contents.curve.name}"] if contents.curve else []
    lines += ["", "Changes:", *(f"  {change.at:%Y-%m-%d %H:%M} UTC  {change.text}" for change in contents.changes)]
    return "".join(f"{printable(line)}\n" for line in lines)
