"""Cells as they stand in a file, whatever its container."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ..core.errors import InputError

ACCEPTED = "Give a table as CSV or other delimited text, xlsx, xls, ods or Parquet."
MAX_BYTES = 500_000_000
MAX_ROWS = 5_000_000
MAX_COLUMNS = 20_000
HEAD_ROWS = 200
"""The header is looked for in so many rows."""

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Cells:
    """A column."""

    text: pa.ChunkedArray
    """Without nulls."""
    numbers: Floats | None = None
    """What the file stores as a number, and NaN elsewhere. Such a cell needs no guess about its form."""

    @classmethod
    def of(cls, values: Sequence[str | float]) -> "Cells":
        text = pa.chunked_array([[as_text(value) for value in values]], pa.string())
        if all(isinstance(value, str) for value in values):
            return cls(text)
        return cls(text, np.array([np.nan if isinstance(value, str) else value for value in values], dtype=float))


@dataclass(frozen=True)
class Body:
    """The rows below the header."""

    columns: list[Cells]
    rows: Indices
    """The number of each row in the file, from 1."""
    broken: dict[int, str] = field(default_factory=dict)
    """Why the row at a position cannot be trusted."""
    short: Sequence[int] = ()
    """The positions of rows that end before the last column."""

    def texts(self, positions: Sequence[int] | Indices) -> list[list[str]]:
        if len(positions) < 20:  # `take` first copies a whole column into one piece
            columns = [[cells.text[int(at)].as_py() for at in positions] for cells in self.columns]
        else:
            columns = [cells.text.take(pa.array(positions, pa.int64())).to_pylist() for cells in self.columns]
        return [[cell.strip() for cell in row] for row in zip(*columns, strict=True)]


@dataclass(frozen=True)
class CellGrid:
    form: str
    head: list[list[str]]
    """The first rows, stripped, and of any length."""
    body: Callable[[int, int, bool], Body]
    """Takes the index of the first row, the number of columns, and whether the top of the file is enough."""
    separator: str = ""
    named: bool = False
    """The first row is known to be the header."""
    header_row: int | None = None
    """Where the header is, in a grid that was reshaped."""
    former_headers: Sequence[str] = ()
    """Those that the reshaping did away with, which may say what the values are."""
    from_1904: bool = False
    """A workbook's day numbers count from 1904, not 1900."""
    across: bool = False
    """Rows and columns have been swapped."""
    percent_columns: frozenset[int] = frozenset()
    """Where a spreadsheet shows its numbers as percentages, and so holds fractions."""
    notes: list[str] = field(default_factory=list)
    """Assumptions. `body` may add to them."""
    warnings: list[str] = field(default_factory=list)

    @property
    def is_reshaped(self) -> bool:
        """Whether a row of the file has become several, which share its number."""
        return self.header_row is not None


def as_text(value: str | float) -> str:
    return value if isinstance(value, str) else repr(value).removesuffix(".0")


def grid_of(rows: Sequence[Sequence[str | float]], form: str, *, separator: str = "", across: bool = False) -> CellGrid:
    """From rows of equal length that are in memory."""

    def body(first: int, width: int, sample: bool) -> Body:
        chosen = rows[first : first + 20_000] if sample else rows[first:]
        columns = [Cells.of([row[index] for row in chosen]) for index in range(width)]
        return Body(columns, np.arange(len(chosen)) + first + 1)

    head = [[as_text(value).strip() for value in row] for row in rows[:HEAD_ROWS]]
    return CellGrid(form, head, body, separator, across=across)


def column_letters(index: int) -> str:
    """As a spreadsheet names it: 0 is A, 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def too_many_rows(name: str) -> InputError:
    return InputError(f"{name} has more than {MAX_ROWS:,} rows, which is the limit. Pool like rows into one.")


def too_many_columns(name: str) -> InputError:
    return InputError(f"{name} has more than {MAX_COLUMNS:,} columns, which is the limit.")


def too_large(name: str, when: str = "") -> InputError:
    return InputError(
        f"{name} is larger than {MAX_BYTES // 1_000_000} MB{when}, which is the limit. "
        "Leave out the columns that are not needed, or pool like rows into one."
    )


def damaged(name: str, kind: str) -> InputError:
    return InputError(f"{name} starts like {kind}, but is cut off or damaged. Save or copy it again.")


@dataclass(frozen=True)
class Container:
    sheets: list[str]
    """Empty unless it is a workbook."""
    grid: Callable[[str | None], CellGrid]
    hidden: Sequence[str] = ()
