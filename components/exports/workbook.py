"""A report as an Excel workbook: a summary, all inputs, and a sheet for each table."""

import io
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from ... import __version__
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, TEXT, Unit
from ..charts import Chart, Series
from ..content import Column, Note, Table, blocks_of, frame_of
from ..theme import ACCENT, HEADER, MUTED, SUNKEN, TONES, WHITE
from .cells import DATE_FORMAT, number_format, unit_words, write_cell
from .report import Chapter, Report
from .text import printable

MAX_ROWS = 1_048_575
"""What a sheet holds below its header. A longer table goes on in further sheets."""
_LONGEST_NAME = 31
_SAMPLED_ROWS = 2_000
_SUMMARY_WIDTHS = (46, 18, 18, 30, 30)
_LEFT, _RIGHT = {"align": "left", "indent": 1}, {"align": "right"}
_HEAD = {"bold": True, "font_color": WHITE, "bg_color": HEADER, "text_wrap": True, "valign": "vcenter"}


@dataclass(frozen=True)
class _SheetOfTable:
    """As much of a table as one sheet holds."""

    sheet_name: str
    about: str
    table: Table
    first_row: int


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """Excel wants 31 characters at most, none of []:*?/\\, no apostrophe at either end, and no two alike."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\']", " ", printable(wanted)).split()) or "Table"
    endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
    names = (stem[: _LONGEST_NAME - len(ending)].rstrip() + ending for ending in endings)
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _as_table(chart: Chart) -> Table:
    """A row for each point of each series."""
    rows = [
        (own.name, *point)
        for own in chart.series
        if isinstance(own, Series)
        for point in zip(np.ravel(own.x).tolist(), np.ravel(own.y).tolist(), strict=True)
    ]
    columns = [
        Column("series", "Series", TEXT),
        Column("x", chart.x.title or "At", chart.x.unit),
        Column("y", chart.y.title, chart.y.unit),
    ]
    return Table(frame_of(rows, columns), columns, chart.finding, scale=chart.y.scale)


def _tables(chapter: Chapter, is_pack: bool) -> Iterator[tuple[str, str, Table]]:
    unit = unit_words(AMOUNT, chapter.view.result.scale)
    for name, frame in chapter.tables.items():
        columns = [Column(column, str(column)) for column in frame]
        yield (
            name,
            f"The result's table “{name}”" + (f", with amounts in {unit}" if unit else ""),
            Table(frame, columns),
        )
    for exhibit in chapter.exhibits:
        for table in [_as_table(exhibit.content)] if is_pack and isinstance(exhibit.content, Chart) else exhibit.tables:
            yield exhibit.title, ". ".join(filter(None, (exhibit.title, table.finding))), table


def _parts(report: Report) -> Iterator[_SheetOfTable]:
    taken = {"summary", "inputs", "history"}  # Excel keeps the last for itself
    for chapter in report.chapters:
        prefix = f"{chapter.model.name} " if len(report.chapters) > 1 else ""
        for name, about, table in _tables(chapter, bool(report.pack)):
            count = len(table.frame)
            for first in range(0, max(count, 1), MAX_ROWS):
                rows = f", rows {first + 1:,} to {min(first + MAX_ROWS, count):,}" if count > MAX_ROWS else ""
                yield _SheetOfTable(_sheet_name(prefix + name, taken), about + rows, table, first)


class _Workbook:
    """Rows are written in order and leave memory at once, so that a long table costs little of it."""

    def __init__(self, output: io.BytesIO) -> None:
        self.file = xlsxwriter.Workbook(output, {"constant_memory": True, "remove_timezone": True})
        self._styles: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: object) -> Format:
        key = tuple(sorted(properties.items()))
        if key not in self._styles:
            self._styles[key] = self.file.add_format(properties)
        return self._styles[key]

    def value_style(self, values: Sequence[Any], unit: Unit, **properties: object) -> Format:
        if any(isinstance(value, bool) for value in values):
            return self.style(**properties)  # a number format would show TRUE as 1
        is_date = any(isinstance(value, date) for value in values)
        return self.style(num_format=DATE_FORMAT if is_date else number_format(values, unit), **properties)

    def sheet(self, name: str, widths: Sequence[float]) -> Worksheet:
        sheet = self.file.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P of &N")  # the name of the sheet, and the page
        return sheet

    def header(self, sheet: Worksheet, row: int, labels: Sequence[str], numeric: Sequence[int] = ()) -> None:
        for column, label in enumerate(labels):
            write_cell(
                sheet, row, column, label or " ", self.style(**_HEAD, **(_RIGHT if column in numeric else _LEFT))
            )


class _Summary:
    def __init__(self, book: _Workbook) -> None:
        self.book, self.sheet, self.row = book, book.sheet("Summary", _SUMMARY_WIDTHS), 0
        self.sheet.hide_gridlines(2)

    def paragraph(self, text: str, size: int = 11, *, label: str = "", **properties: Any) -> None:
        """Excel does not fit a row to merged cells, so its height is set from the length of the text."""
        first = 1 if label else 0
        lines = math.ceil(len(text) * size / 11 / sum(_SUMMARY_WIDTHS[first:])) or 1
        self.sheet.set_row(self.row, min(409, lines * size * 1.3 + 2))
        style = self.book.style(text_wrap=True, valign="top", font_size=size, **properties)
        write_cell(self.sheet, self.row, 0, label, self.book.style(valign="top", font_color=MUTED))
        self.sheet.merge_range(self.row, first, self.row, len(_SUMMARY_WIDTHS) - 1, "", style)
        write_cell(self.sheet, self.row, first, text, style)
        self.row += 1

    def figures(self, title: str, last: str, metrics: Sequence[tuple[Metric, str]]) -> None:
        self.book.header(self.sheet, self.row + 1, [title, "Value", "Unit", "As shown", last], numeric=[1])
        self.row += 2
        plain = self.book.style(indent=1, align="left", valign="top", text_wrap=True)
        for metric, remark in metrics:
            style = self.book.value_style([metric.value], metric.unit, align="right", valign="top", text_wrap=True)
            cells = (metric.label, metric.value, unit_words(metric.unit, metric.scale), metric.text, remark)
            for column, value in enumerate(cells):
                write_cell(self.sheet, self.row, column, value, style if column == 1 else plain)
            self.row += 1

    def chapter(self, chapter: Chapter) -> None:
        self.paragraph(chapter.view.result.headline, 12, bold=True)
        for label, text in chapter.facts.items():
            self.paragraph(text, label=label)
        for warning in chapter.view.warnings:
            self.paragraph(warning, label="Warning", font_color=TONES["warning"])
        if not chapter.view.warnings:
            self.paragraph("None", label="Warnings")
        if chapter.cards:
            self.figures("Headline figure", "Note", [(metric, metric.note) for metric in chapter.cards])
        self.figures("Figure", "Name", [(metric, name) for name, metric in chapter.figures.items()])
        self.row += 1
        for exhibit in chapter.exhibits:  # a table's sheet holds nothing else, so that it can be sorted and read back
            for note in (block for block in blocks_of(exhibit.content) if isinstance(block, Note)):
                self.paragraph(note.text, label=exhibit.title)
            if exhibit.comment:
                self.paragraph(exhibit.comment, label=f"Comment: {exhibit.tab}", italic=True)
        self.row += 1

    def write(self, report: Report, parts: Sequence[_SheetOfTable]) -> None:
        self.paragraph(report.title, 18, bold=True)
        self.paragraph(report.imprint, font_color=MUTED)
        self.row += 1
        for chapter in report.chapters:
            if len(report.chapters) > 1:
                self.paragraph(chapter.model.title, 14, bold=True, font_color=ACCENT)
            self.chapter(chapter)
        self.book.header(self.sheet, self.row, ["Sheet", "Holds", "", "", ""])
        link = self.book.style(font_color=ACCENT, underline=1, indent=1)
        for name, about in [("Inputs", "Every parameter"), *((part.sheet_name, part.about) for part in parts)]:
            self.row += 1
            self.sheet.write_url(self.row, 0, f"internal:'{name}'!A1", link, name)
            write_cell(self.sheet, self.row, 1, about, self.book.style(indent=1))


def _inputs(book: _Workbook, report: Report) -> None:
    labels = ["Model", "Label", "Name", "Value", "Unit", "Origin", "Preset's value"]
    sheet, row = book.sheet("Inputs", (12, 52, 28, 32, 18, 15, 18)), 0
    book.header(sheet, 0, labels, numeric=[3, 6])
    for chapter in report.chapters:
        for entry, before, origin in (found for setting in chapter.settings for found in setting.entries()):
            row += 1
            marked = {"bold": True, "bg_color": SUNKEN} if origin == "changed" else {}
            unit = unit_words(entry.unit, chapter.view.result.scale)
            differs = origin in ("changed", "from the file")
            cells = (chapter.model.name, entry.label, entry.name, entry.value, unit, origin or "preset")
            for column, value in enumerate((*cells, before if differs else None)):
                style = book.style(indent=1, **marked)
                if column in (3, 6):
                    style = book.value_style([value], entry.unit, align="right", **marked)
                sheet.write_blank(row, column, None, style)
                write_cell(sheet, row, column, value, style)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.autofilter(0, 0, row, len(labels) - 1)


def _table(book: _Workbook, part: _SheetOfTable) -> None:
    table, frame = part.table, part.table.frame.iloc[part.first_row : part.first_row + MAX_ROWS]
    sample = frame.iloc[:: len(frame) // _SAMPLED_ROWS + 1]
    samples = [sample[column.name].dropna().tolist() for column in table.columns]
    texts = [[value for value in values if isinstance(value, str)] for values in samples]
    numeric = [
        position
        for position, (values, found) in enumerate(zip(samples, texts, strict=True))
        if not found or any(isinstance(value, Real) for value in values)
    ]
    labels = [", ".join(filter(None, (c.label, unit_words(c.unit, table.scale)))) for c in table.columns]
    widths = [
        min(70, max(15, min(len(label), 28) + 3, *(len(text) + 3 for text in found)))
        for label, found in zip(labels, texts, strict=True)
    ]
    sheet = book.sheet(part.sheet_name, widths)
    book.header(sheet, 0, labels, numeric)
    plain, bold = (
        [
            book.value_style(values, column.unit, bold=bold, **(_RIGHT if position in numeric else _LEFT))
            for position, (column, values) in enumerate(zip(table.columns, samples, strict=True))
        ]
        for bold in (False, True)
    )
    strong = set(table.strong)
    for row, values in enumerate(zip(*(frame[column.name] for column in table.columns), strict=True)):
        styles = bold if part.first_row + row in strong else plain
        for column, value in enumerate(values):
            write_cell(sheet, row + 1, column, value, styles[column])
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)


def as_workbook(report: Report) -> bytes:
    output, parts = io.BytesIO(), list(_parts(report))
    book = _Workbook(output)
    with book.file:
        book.file.set_properties({"title": report.title, "author": f"ALM Lab {__version__}"})
        _Summary(book).write(report, parts)
        _inputs(book, report)
        for part in parts:
            _table(book, part)
    return output.getvalue()
