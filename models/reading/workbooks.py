"""Spreadsheets: xlsx, xls and ods."""

import io
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ..core.errors import InputError
from .extents import check_workbook
from .grid import Grid, damaged, grid_of


def open_workbook(path: Path, name: str) -> tuple[list[str], Callable[[str | None], Grid]]:
    """The sheets, hidden ones last, and a way to read one."""
    form = check_workbook(path, name)
    # From memory, since calamine would judge a path by its extension.
    workbook = _guarded(lambda: CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes())), name)
    found = [sheet for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    sheets = [sheet.name for sheet in sorted(found, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)]
    if not sheets:
        raise InputError(f"{name} is empty: it has no sheet of cells.")

    def grid(sheet: str | None) -> Grid:
        rows = _guarded(lambda: workbook.get_sheet_by_name(sheet or sheets[0]).to_python(skip_empty_area=False), name)
        for row in rows:
            row[:] = [value if type(value) in (str, float) else _plain(value) for value in row]
        return grid_of(rows, form)

    return sheets, grid


def _plain(value: object) -> str | float:
    if isinstance(value, date):
        return value.isoformat()[:10]
    return float(value) if type(value) is int else str(value)


def _guarded(action: Callable[[], Any], name: str) -> Any:
    try:
        return action()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is not an Exception
        if "password" in str(error).lower():
            raise InputError(f"{name} is protected by a password. Save a copy without one.") from None
        raise damaged(name, "a spreadsheet") from None
