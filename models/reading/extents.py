"""Checks a workbook's size before it is opened."""

import zipfile
from pathlib import Path

from .grid import MAX_BYTES, damaged, too_large


def check_workbook(path: Path, name: str) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise too_large(name, " once unzipped")
    except zipfile.BadZipFile:
        if path.read_bytes().startswith(b"PK"):
            raise damaged(name, "a spreadsheet") from None
    return "a workbook"
