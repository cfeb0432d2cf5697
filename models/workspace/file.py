"""The workspace's file, format 1: a zip of `workspace.json` and a Parquet file for each table, named by its SHA-256.

Opening it reads the JSON alone, and a table only when it is asked for. Nothing is unpacked to disk.
"""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import IO, Any

import pandas as pd
from pydantic import Field

from ..core.data import Dataset, Input
from ..core.errors import InputError
from ..overview.month_ends import Change, History, MonthEnd, Stored
from ..reading.grid import MAX_BYTES
from ..reading.report import ReadReport
from ..reading.stored import read_stored

FORMAT = 1
_CONTENTS, _MOST_CONTENTS = "workspace.json", 50_000_000
_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    KeyError,
    EOFError,
    ValueError,
    RuntimeError,
    NotImplementedError,
    RecursionError,
)


class Table(Stored):
    """A book or a curve, as it was read."""

    id: str = Field(pattern="^[0-9a-f]{64}$")
    name: str
    warnings: list[str]
    reports: list[ReadReport] = Field(min_length=1)
    """One for each file that went into it, with its mapping."""

    @property
    def member(self) -> str:
        return f"tables/{self.id}.parquet"


class Month(Stored):
    book: Table
    curve: Table | None
    settings: dict[str, Any]
    """Those on which it was reported."""
    reported: MonthEnd


class Contents(Stored):
    format: int = FORMAT
    settings: dict[str, Any] = {}  # noqa: RUF012
    """The assumptions, limits and comments that hold now, as far as they were set."""
    curve: Table | None = None
    months: dict[date, Month] = {}  # noqa: RUF012
    changes: list[Change] = []  # noqa: RUF012

    @property
    def tables(self) -> dict[str, Table]:
        every = [self.curve, *(table for month in self.months.values() for table in (month.book, month.curve))]
        return {table.id: table for table in every if table}


def _too_large(name: str, advice: str = "") -> InputError:
    return InputError(f"{name} is over the limit of {MAX_BYTES // 10**6} MB once unpacked. {advice}".strip())


@contextmanager
def _opened(path: Path, name: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise _too_large(name)
            yield archive
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read the workspace {name}: {error.strerror or 'it is damaged'}.") from None
    except _FAULTS:
        raise InputError(f"{name} is damaged, or is not a workspace. Open an earlier copy of it.") from None


@dataclass
class Workspace:
    name: str
    path: Path | None = None
    """None until it is first saved."""
    contents: Contents = field(default_factory=Contents)
    _added: dict[str, bytes] = field(default_factory=dict)

    @classmethod
    def open(cls, path: Path, name: str = "") -> "Workspace":
        name = name or path.name
        with _opened(path, name) as archive:
            if archive.getinfo(_CONTENTS).file_size > _MOST_CONTENTS:
                raise InputError(f"{name} is damaged: its list of contents is over {_MOST_CONTENTS // 10**6} MB.")
            stored = json.loads(archive.read(_CONTENTS))
            version = stored.get("format") if isinstance(stored, dict) else None
            if type(version) is int and version > FORMAT:
                raise InputError(
                    f"{name} has workspace format {version}, and this ALM Lab reads up to format {FORMAT}. "
                    "Upgrade to open it."
                )
            if version != FORMAT:
                raise ValueError
            json.dumps(stored, allow_nan=False, ensure_ascii=False).encode()  # what a page could not hold
            contents = Contents.model_validate(stored)
            for table in contents.tables.values():
                archive.getinfo(table.member)
            if any(day != month.reported.as_of for day, month in contents.months.items()):
                raise ValueError
        return cls(name, path, contents)

    @property
    def latest(self) -> Month | None:
        return self.contents.months[max(self.contents.months)] if self.contents.months else None

    @property
    def history(self) -> History:
        reported = tuple(month.reported for _, month in sorted(self.contents.months.items()))
        return History(self.name, pd.DataFrame(), month_ends=reported, changes=tuple(self.contents.changes))

    def _content(self, table: Table) -> bytes:
        if table.id in self._added:
            return self._added[table.id]
        assert self.path
        with _opened(self.path, self.name) as archive:
            content = archive.read(table.member)
            if hashlib.sha256(content).hexdigest() != table.id:
                raise ValueError
        return content

    def verify(self) -> None:
        """That no table has been damaged."""
        for table in self.contents.tables.values():
            self._content(table)

    def dataset(self, table: Table, kind: Input) -> Dataset:
        return Dataset(
            table.name, read_stored(self._content(table), kind, f"{table.name} in {self.name}"), table.warnings
        )

    def keep(self, dataset: Dataset, reports: list[ReadReport]) -> Table:
        """It is written with the next save, if the contents then name it."""
        content = dataset.frame.to_parquet(index=False, compression="zstd")
        id = hashlib.sha256(content).hexdigest()
        self._added[id] = content
        return Table(id=id, name=dataset.name, warnings=list(dataset.warnings), reports=reports)

    def write(self, output: IO[bytes]) -> None:
        with zipfile.ZipFile(output, "w") as archive:
            archive.writestr(_CONTENTS, self.contents.model_dump_json(), zipfile.ZIP_DEFLATED)
            for table in self.contents.tables.values():
                archive.writestr(table.member, self._content(table))
                if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                    raise _too_large(f"With this, {self.name}", "Nothing was saved. Remove its oldest dates first.")
