"""Opens a file and finds its table, in whichever sheet it is."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..core.data import Input
from ..core.errors import InputError, shorten
from .containers import open_container
from .dialect import Source, dialect_of
from .headers import find_layout
from .layout import Layout
from .matching import check_fields
from .options import ReadOptions
from .words import quoted


@dataclass(frozen=True)
class Found:
    layout: Layout
    sheets: list[str]
    sheet: str | None
    rivals: list[str]
    """Other sheets that hold such a table too."""
    unread: dict[str, list[str]]
    """Other sheets whose names say that they belong, each with the fields that it lacks."""

    @property
    def candidates(self) -> list[str]:
        return [sheet for sheet in self.sheets if sheet in (self.sheet, *self.rivals)]

    def read_together(self, wanted: Input) -> list[str]:
        """Where several sheets hold such a table, those whose names say that they are the ones."""
        return dialect_of(wanted).sheets(self.candidates) if self.rivals else []


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from None


def find_table(path: Path, wanted: Input, options: ReadOptions, name: str) -> Found:
    check_fields(wanted, options)
    container = open_container(path, name)
    sheets: list[str | None] = [sheet for sheet in container.sheets if sheet not in container.hidden]
    sheets = sheets or [None]
    if options.sheet and container.sheets:
        sheets = [_named_sheet(options.sheet, container.sheets, name)]
    best: tuple[tuple[bool, int], str | None, Layout] | None = None
    complete, unread = [], {}
    for sheet in sheets:
        grid = container.grid(sheet)
        if not any(map(any, grid.head)):
            continue
        layout = find_layout(grid, wanted, Source(name, sheet, options))
        has_rows = any(map(any, layout.grid.head[layout.header.stop :]))
        score = (has_rows and not layout.missing, len(layout.matches.columns))
        if score[0] and sheet:
            complete.append(sheet)
        elif has_rows and sheet and dialect_of(wanted).sheets([sheet]):
            unread[sheet] = layout.missing
        if best is None or score > best[0]:
            best = score, sheet, layout
    if best is None:
        if options.sheet and container.sheets:
            raise InputError(f"The sheet '{shorten(options.sheet)}' of {name} is empty.", "sheet")
        raise InputError(f"{name} is empty, or has no table in its first 200 rows.")
    return Found(best[2], container.sheets, best[1], [sheet for sheet in complete if sheet != best[1]], unread)


def _named_sheet(chosen: str, sheets: list[str], name: str) -> str:
    alike = [sheet for sheet in sheets if sheet.strip().casefold() == chosen.strip().casefold()]
    if not alike:
        raise InputError(f"{name} has no sheet '{shorten(chosen)}'. Its sheets are {quoted(sheets)}.", "sheet")
    return chosen if chosen in sheets else alike[0]
