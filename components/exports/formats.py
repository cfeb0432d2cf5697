"""The formats of a report. Each writer is imported when it is asked for, because their libraries are slow to load."""

from pathlib import Path
from typing import Literal

from ...models.core.errors import InputError
from .report import Report

Format = Literal["html", "xlsx", "pptx"]
MIMETYPES: dict[Format, str] = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
}


def format_for(output: Path, asked: Format | None) -> Format:
    """Office will not open a file whose ending belongs to another format."""
    by_ending = next((kind for kind in MIMETYPES if output.suffix.lower() == f".{kind}"), None)
    if asked and by_ending and asked != by_ending:
        raise InputError(f"--format is {asked}, but {output.name} ends in .{by_ending}. Make them agree.")
    if kind := asked or by_ending:
        return kind
    raise InputError(f"The name {output.name} does not tell its format. Give --format html, xlsx or pptx.")


def render(report: Report, kind: Format) -> bytes:
    if kind == "html":
        from .document import as_document

        return as_document(report)
    if kind == "xlsx":
        from .workbook import as_workbook

        return as_workbook(report)
    from .deck import as_deck

    return as_deck(report)
