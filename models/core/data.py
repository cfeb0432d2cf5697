"""Users' tables: what a model asks of a file, and what it gets once the file is read."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from .recent import Derived


@dataclass(frozen=True)
class Field:
    """A column. In a dataset its kind decides its type, and a missing cell is NaN, NaT or NA:

    number and rate (a fraction) are float64, date is datetime64[s], text is str, flag is boolean, and code is
    a categorical of the keys of `codes`.
    """

    name: str
    label: str
    kind: Literal["number", "rate", "date", "text", "code", "flag"]
    _: KW_ONLY
    required: bool = False
    """The column must exist, and each of its cells must hold a value."""
    synonyms: Sequence[str] = ()
    codes: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Each code, with the other words for it. A number can have words too: {"3": ("quarterly",)}."""
    low: float | None = None
    high: float | None = None
    help: str = ""
    pattern: str = ""
    """Found among a header's words, it names the field too, provided that the column's values fit."""
    interpret: Callable[[str], str | None] | None = None
    """The code for a value that `codes` does not list, if its words point to one."""
    unit: Literal["", "days", "months"] = ""
    """That of a term. A cell or a header that names another unit is converted."""
    follows: str = ""
    """The rate whose unit a rate shares, where its own values are too small to tell."""
    lies_ahead: bool = False
    """Of a date: the century of a year of two digits is left to the model, which knows the date of the book."""
    lenient: bool = False
    """A file that has such a column loads even if the column cannot be read, and the user is asked about it."""

    @property
    def percent_above(self) -> float:
        """A bare rate above this suggests percent. It is 1, except for a weight that may pass 1,000%."""
        return self.high if self.high is not None and self.high > 10 else 1.0


@dataclass(frozen=True)
class RowFault:
    """Rows that break a rule of the model's own."""

    rows: "pd.Series[bool]"
    field: str
    reason: str


@dataclass(frozen=True, eq=False)
class Input:
    """A kind of file. Models that share an `Input` share the loaded data, as with the book."""

    name: str
    title: str
    fields: Sequence[Field]
    template: Callable[[], pd.DataFrame]
    """A small made-up example, offered for download."""
    _: KW_ONLY
    one_of: Sequence[Sequence[str]] = ()
    """Sets of fields, of which the file must have at least one in full."""
    series: bool = False
    """One row a period: rows come oldest first, and blank periods at either end are left out."""
    several: bool = False
    """Several files can make up one dataset."""
    check: Callable[[pd.DataFrame], Sequence[RowFault]] = lambda frame: ()
    """Treated like cells that cannot be read: the load stops, unless the user leaves such rows out."""
    dialect: Callable[[], object] | None = None
    """Gives its `reading.Dialect`, which is imported only once there is a file to read."""
    own_format: Callable[[Path, str], Any] = lambda path, name: None
    """Given a path and its name, the `Reading` of a file that is no table, and has no columns to match. Else None."""
    is_listed: bool = True
    """Among the files that can be loaded. A workspace has a menu and a flag of its own."""
    stand_in: "tuple[str, Input] | None" = None
    """A parameter, and the kind of file that takes this one's place on a page once that parameter is set."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """A table as read: a column for each field that the file has, and `row`, the line it came from."""

    name: str
    frame: pd.DataFrame
    warnings: Sequence[str] = ()
    """What must stay in view for as long as the data is used, such as rows that were left out."""
    derived: Derived = field(default_factory=lambda: Derived(16), repr=False)

    def __post_init__(self) -> None:
        # Parquet has no unit of seconds, so a stored frame comes back with its dates in milliseconds.
        finer = [name for name, kind in self.frame.dtypes.items() if kind.kind == "M" and kind != "datetime64[s]"]
        if finer:
            object.__setattr__(self, "frame", self.frame.astype(dict.fromkeys(finer, "datetime64[s]")))
