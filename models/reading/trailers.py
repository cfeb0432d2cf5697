"""The record with which a bank's system closes an export: a label, then the count of rows, their total, or both."""

import re

import numpy as np

from .grid import Cells
from .numbers import NumberColumn
from .words import looks_like_value

_WORD = re.compile(
    r"\W*(?:trailer(?:.record)?|trlr?|tlr|footer|eof|end(?:.of.file)?|(?:record|row).?count|records|rows)\W*",
    re.IGNORECASE,
)
_RECORD_TYPE = re.compile(r"T|TR|Z+|9+")


def is_trailer(row: list[str], *, unreadable: bool) -> bool:
    """A bare record type such as `T` or `99` could be a row's name, so it counts only in a row that is no data."""
    label, *figures = [cell for cell in row if cell] or [""]
    labelled = _WORD.fullmatch(label) or (unreadable and _RECORD_TYPE.fullmatch(label))
    return bool(labelled and figures) and all(map(looks_like_value, figures))


def _states(figures: list[str], *wanted: float) -> bool:
    column = NumberColumn(Cells.of(figures))
    stated = np.concatenate([column.read(mark, "")[0].values for mark in ".,"])
    return bool(np.isclose(stated[:, None], wanted, rtol=1e-12, atol=0.005).any())


def states_count(figures: list[str], rows: int) -> bool:
    """Some systems count the header too, and some the trailer as well."""
    return _states(figures, rows, rows + 1, rows + 2)


def states_total(figures: list[str], total: float) -> bool:
    return total != 0 and _states(figures, total)
