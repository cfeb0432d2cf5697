"""Finds the lessons: ours, and those that a lecturer has put in a folder. Files are read afresh each time."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...models.core.errors import InputError, unknown
from ...models.core.recent import Recent
from ...models.core.toml_files import parse_toml
from ..page import Page
from .lesson import MAX_BYTES, Lesson, parse_lesson
from .teaching import check_lesson

Pages = Mapping[str, Page[Any]]


@dataclass
class Library:
    lessons: dict[str, Lesson] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


_opened: Recent[Lesson | str | None] = Recent(512)


def _open(content: bytes, source: str, page: Page[Any], pages: Pages, *, check: bool) -> Lesson | str | None:
    """The lesson, or what is wrong with it, or None if it is another page's."""
    try:
        document = parse_toml(content, MAX_BYTES, source)
        if document.get("page") in [name for name in pages if name != page.name]:
            return None
        lesson = parse_lesson(document, source)
        if lesson.page != page.name:
            raise InputError(f"{source}: {unknown('page', lesson.page, pages)}")
        if check:
            check_lesson(page, lesson, source)
    except InputError as error:
        return str(error)
    return lesson


def _read(path: Path, page: Page[Any], pages: Pages, *, check: bool) -> Lesson | str | None:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        return f"{path.name}: It cannot be read ({error.strerror})."
    return _opened.get((page, path, content), lambda: _open(content, path.name, page, pages, check=check))


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() == ".toml" and path.name[0] != ".")


def library(page: Page[Any], pages: Pages) -> Library:
    """A lecturer's lessons are run once before they are offered. Ours are run by the tests."""
    found, named = Library(), os.environ.get("ALMLAB_LESSONS")
    paths = {
        f"built-in/{path.name.replace('lesson', page.name)}": path
        for path in sorted(page.folder.glob("lesson*.toml"), key=lambda path: path.stem)
    }
    folder = Path(named).expanduser() if named else Path.home() / ".almlab" / "lessons"
    try:
        paths |= {f"own/{path.name}": path for path in _files(folder)}
    except OSError as error:
        if named or not isinstance(error, FileNotFoundError):
            where = "that ALMLAB_LESSONS names" if named else "~/.almlab/lessons"
            found.faults.append(f"The folder {where} cannot be read ({error.strerror}).")
    for name, path in paths.items():
        lesson = _read(path, page, pages, check=name.startswith("own/"))
        if isinstance(lesson, Lesson):
            found.lessons[name] = lesson
        elif lesson:
            found.faults.append(lesson)
    return found
