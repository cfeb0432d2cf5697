"""Reads "Call Reports, Single Period", as the FFIEC's zip or its unpacked folder. Nothing is unpacked to disk.

The table has a row for each bank and a column for each item, in thousands of dollars. An item that was not reported is
NaN, and one that is withheld is infinite, so that no sum can take it for 0.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from datetime import date, datetime
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from ...core.data import Dataset
from ...core.errors import InputError
from ...core.units import MAX_AMOUNT
from ...core.wording import counted
from ...reading.grid import MAX_BYTES, too_large
from ...reading.report import Reading, ReadReport
from ..dates import spell
from .items import DOMESTIC_DEPOSITS, NEEDED, SCHEDULES, WITH_FOREIGN_OFFICES

_PART = re.compile(r"FFIEC CDR Call (?:Bulk|Schedule) (?P<schedule>[A-Z]+) (?P<date>\d{8})(?:\(\d+ of \d+\))?\.txt$")
_PREFIXES = ("RCFD", "RCFA", "RCON", "RCOA", "RIAD")
"""Consolidated figures come before domestic ones."""
_OF_BANKS = {f"Financial Institution {word.title()}": word for word in ("name", "city", "state")}
_MOST_BANKS = 20_000
_AGAIN = "Download “Call Reports, Single Period”, tab delimited, from the FFIEC's Central Data Repository again."
_Parts = Mapping[str, Callable[[], bytes]]


def _table(content: bytes, columns: list[str], labels: int) -> pa.Table:
    """As text. The codes are in the first row, and `labels` rows follow it."""
    header = [name.strip().strip('"') for name in content[:200_000].partition(b"\n")[0].decode("latin-1").split("\t")]
    wanted = [name for name in ("IDRSSD", *columns) if name in header]
    table = csv.read_csv(
        io.BytesIO(content),
        csv.ReadOptions(
            column_names=header, skip_rows=1 + labels, encoding="latin-1" if not content.isascii() else "utf8"
        ),
        csv.ParseOptions(delimiter="\t", quote_char=False),
        csv.ConvertOptions(
            include_columns=wanted,
            column_types=dict.fromkeys(wanted, pa.string()),
            null_values=[""],
            strings_can_be_null=True,
        ),
    )
    if "IDRSSD" not in wanted or not 0 < len(table) <= _MOST_BANKS:
        raise ValueError
    return table


def _by_bank(table: pa.Table, columns: Mapping[str, object]) -> pd.DataFrame:
    frame = pd.DataFrame(columns, index=table["IDRSSD"].cast(pa.int64()).to_numpy())
    if not frame.index.is_unique or frame.index.hasnans:
        raise ValueError
    return frame


def _amounts(content: bytes, items: tuple[str, ...]) -> pd.DataFrame:
    table = _table(content, [prefix + item for item in items for prefix in (*_PREFIXES, "RCFN")], 1)
    as_numbers = (pc.replace_substring(column, "CONF", "inf").cast(pa.float64()) for column in table.columns[1:])
    frame = _by_bank(
        table, {name: own.to_numpy() for name, own in zip(table.column_names[1:], as_numbers, strict=True)}
    )
    values = frame.to_numpy()
    if (np.abs(values[values != np.inf]) > MAX_AMOUNT).any():
        raise ValueError
    return frame


def _item(frame: pd.DataFrame, item: str) -> np.ndarray:
    found = np.full(len(frame), np.nan)
    for code in (prefix + item for prefix in _PREFIXES if prefix + item in frame):
        found = np.where(np.isnan(found), frame[code], found)
    if item in WITH_FOREIGN_OFFICES and f"RCFN{item}" in frame:
        found = found + frame[f"RCFN{item}"].fillna(0).to_numpy()
    return found


def _has_every_part(names: list[str]) -> bool:
    counts = [int(match[1]) for name in names if (match := re.search(r" of (\d+)\)", name))]
    return len(names) >= max(counts, default=1)


def _read(parts: _Parts, name: str) -> tuple[pd.DataFrame, date]:
    found = {part: match for part in parts if (match := _PART.search(part))}
    if len(days := {match["date"] for match in found.values()}) > 1:
        raise InputError(f"{name} holds the call reports of {len(days)} quarters. Give each quarter on its own.")

    def each(schedule: str, read: Callable[[bytes], pd.DataFrame]) -> list[pd.DataFrame]:
        frames = []
        for part in (part for part, match in found.items() if match["schedule"] == schedule):
            try:
                frames.append(read(parts[part]()))
            except (ValueError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
                raise InputError(f"{name} is damaged: its schedule {schedule} cannot be read. {_AGAIN}") from None
        if not frames and schedule in ("POR", *NEEDED):
            raise InputError(f"{name} lacks the schedule {schedule}. {_AGAIN}")
        return frames

    def named(content: bytes) -> pd.DataFrame:
        table = _table(content, list(_OF_BANKS), 0)
        return _by_bank(table, {word: pc.fill_null(table[column], "").to_numpy() for column, word in _OF_BANKS.items()})

    banks = each("POR", named)[0].map(str.strip)
    items: dict[str, np.ndarray] = {}
    lacks = np.full(len(banks), "", object)
    for schedule, own in SCHEDULES.items():
        frames = [frame for frame in each(schedule, partial(_amounts, items=own)) if len(frame.columns)]
        whole = pd.concat([banks[[]], *(frame.reindex(banks.index) for frame in frames)], axis=1)
        whole = whole.loc[:, ~whole.columns.duplicated()]
        items |= {item: _item(whole, item) for item in own}
        if schedule == "RC":
            items[DOMESTIC_DEPOSITS] = np.asarray(whole.get(DOMESTIC_DEPOSITS, np.full(len(banks), np.nan)))
        is_whole = schedule not in NEEDED or _has_every_part(
            [name for name in found if found[name]["schedule"] == schedule]
        )
        listed_in_all = np.logical_and.reduce([banks.index.isin(frame.index) for frame in frames]) if frames else False
        lacks = lacks + np.where(listed_in_all & is_whole, "", f"{schedule} ")
    try:
        as_of = datetime.strptime(days.pop(), "%m%d%Y").date()
    except ValueError:
        raise InputError(f"{name} does not give the date of its call reports. {_AGAIN}") from None
    frame = pd.concat([banks, pd.DataFrame(items, banks.index)], axis=1).rename_axis("rssd").reset_index()
    return frame.assign(lacks=pd.array(lacks, "str"), as_of=np.datetime64(as_of, "s")), as_of


def _parts(path: Path, name: str, stack: ExitStack) -> _Parts:
    """Empty unless it is a call report."""
    if path.is_dir():
        files = [own for own in path.glob("FFIEC CDR Call *.txt") if own.is_file()]
        sizes, parts = [own.stat().st_size for own in files], {own.name: own.read_bytes for own in files}
    else:
        try:
            archive = stack.enter_context(zipfile.ZipFile(path))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            with path.open("rb") as file:
                if b"FFIEC CDR" in file.read(300):
                    raise InputError(f"{name} is damaged or cut off. {_AGAIN}") from None
            return {}
        members = [own for own in archive.infolist() if "__MACOSX" not in own.filename]
        sizes = [own.file_size for own in members]
        parts = {own.filename: partial(archive.read, own) for own in members if _PART.search(own.filename)}
    if parts and sum(sizes) > MAX_BYTES:
        raise too_large(name, " once unzipped")
    return parts


def _quarters(path: Path, name: str) -> Iterator[tuple[pd.DataFrame, date]]:
    inside = sorted(path.glob("FFIEC CDR Call Bulk All Schedules *")) if path.is_dir() else []
    for own, called in ((path, name), *((own, own.name) for own in inside)):
        with ExitStack() as stack:
            if parts := _parts(own, called, stack):
                yield _read(parts, called)


def read_call_reports(path: Path, name: str) -> Reading | None:
    """One quarter, or a folder of several under the FFIEC's names. None for any other file."""
    if not (quarters := {as_of: frame for frame, as_of in _quarters(path, name)}):
        return None
    frame, latest = pd.concat(quarters.values(), ignore_index=True), quarters[max(quarters)]["2170"]
    dates = spell(max(quarters)) + f" and {counted(len(quarters) - 1, 'earlier quarter')}" * (len(quarters) > 1)
    report = ReadReport(
        name=name,
        form=f"the FFIEC's call reports for {dates}, a row for each bank",
        sheet=None,
        rows=len(frame),
        columns={},
        unused_columns=[],
        totals={"assets, in thousands of dollars": float(latest[np.isfinite(latest)].sum())},
        assumptions=[],
        warnings=[],
        left_out=[],
        left_out_rows=0,
        skipped_rows=0,
        skipped_totals={},
        problems=[],
    )
    return Reading(Dataset(name, frame), report)
