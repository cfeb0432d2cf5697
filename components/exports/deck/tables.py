"""Native tables: a panel's table, cut to the length of a slide, and a heat map as coloured cells."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.slide import Slide
from pptx.util import Pt

from ....models.core.errors import shorten
from ....models.core.units import show
from ... import theme
from ...charts import Axis, Chart, Heatmap, Points
from ...content import Table
from ...figures import Ruler
from ..text import printable
from .shapes import Box, solid_fill, text_height, text_width

_PLAIN_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"
_SIDE, _ABOVE = 7, 2
_SMALL_TYPE = 11
_LONGEST_CELL = 700
_MOST_MEASURED = 60
_HEAT_ROWS, _HEAT_COLUMNS = 13, 13


def _grid(slide: Any, box: Box, widths: Sequence[float], heights: Sequence[float]) -> Any:
    table = slide.shapes.add_table(len(heights), len(widths), *box.lengths).table
    table.horz_banding = False
    table._tbl.tblPr[0].text = _PLAIN_STYLE
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    for row, height in zip(table.rows, heights, strict=True):
        row.height = Pt(height)
    return table


@lru_cache(maxsize=256)
def _look(size: float, align: str, colour: str, bold: bool, ground: str | None, rule: str | None, side: int) -> Any:
    """A cell to copy. Styling each through python-pptx would take most of the time that a deck takes."""
    line = f'<a:lnB w="9525">{solid_fill(rule)}</a:lnB>' if rule else ""
    margins = f'marL="{Pt(side)}" marR="{Pt(side)}" marT="{Pt(_ABOVE)}" marB="{Pt(_ABOVE)}"'
    return parse_xml(
        f'<a:tc {nsdecls("a")}><a:txBody><a:bodyPr/><a:lstStyle/><a:p><a:pPr algn="{align}"/><a:r>'
        f'<a:rPr sz="{round(size * 100)}" b="{int(bold)}">{solid_fill(colour)}</a:rPr><a:t/></a:r></a:p></a:txBody>'
        f'<a:tcPr {margins} anchor="ctr">{line}{solid_fill(ground) if ground else ""}</a:tcPr></a:tc>'
    )


def _set(
    cell: Any,
    text: str,
    size: float,
    align: str,
    colour: str,
    *,
    bold: bool = False,
    ground: str | None = None,
    rule: str | None = None,
    side: int = _SIDE,
) -> None:
    styled = copy.deepcopy(_look(size, align, colour, bold, ground, rule, side))
    next(styled.iter(qn("a:t"))).text = printable(text) or " "  # an empty cell would take the default size, and grow
    cell._tc[:] = list(styled)


def _widths(head: Sequence[str], rows: Sequence[Sequence[str]], size: float, total: float) -> tuple[list[float], bool]:
    """Also whether they all fit. If not, the widest columns give way, and wrap."""
    needs = []
    for label, *cells in zip(head, *rows, strict=True):
        least = max([*label.split(), label[: len(label) // 2 + 2], *cells], key=len)
        needs.append(text_width(least, size) * 1.08 + 2 * _SIDE)
    if sum(needs) <= total:
        return [need + (total - sum(needs)) / len(needs) for need in needs], True
    caps = np.linspace(total, total / len(needs), 200)
    cap = next((cap for cap in caps if np.minimum(needs, cap).sum() <= total), caps[-1])
    return np.minimum(needs, cap).tolist(), False


@dataclass(frozen=True)
class Sheet:
    """A table as text, measured for a slide."""

    table: Table
    head: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]
    size: float
    spacing: float
    first: int = 0

    @classmethod
    def of(cls, table: Table, box: Box, most_rows: int | None = None, largest: int = 14) -> "Sheet":
        """In the largest readable type that takes no more slides than the smallest."""
        head = [", ".join(filter(None, (column.label, column.unit.label))) for column in table.columns]
        columns = [
            [shorten(text, _LONGEST_CELL) for text in table.texts(column, most_rows)] for column in table.columns
        ]
        rows = list(zip(*columns, strict=True))
        has_prose = any(len(text) > 45 for column in columns for text in column)
        sizes = [size for size in range(largest, 8, -1) if has_prose or _widths(head, rows, size, box.width)[1]] or [9]
        readable = [size for size in sizes if size >= _SMALL_TYPE] or sizes[:1]
        ways = [
            cls(table, head, rows, _widths(head, rows, size, box.width)[0], size, 2 * _ABOVE + air)
            for size in readable
            for air in (12, 4, 0)
        ]
        if len(rows) > _MOST_MEASURED:
            return ways[-2]
        return min(ways, key=lambda way: way.slides(box.height))

    def slides(self, height: float) -> int:
        rest = self.split(height)[1]
        return 1 + (rest.slides(height) if rest.rows else 0)

    def row_height(self, texts: Sequence[str]) -> float:
        cells = zip(texts, self.widths, strict=True)
        return max(text_height(text, self.size, max(width - 2 * _SIDE, 8)) for text, width in cells) + self.spacing

    @property
    def height(self) -> float:
        return sum(map(self.row_height, [self.head, *self.rows]))

    def split(self, height: float, *, evenly: bool = True) -> tuple["Sheet", "Sheet"]:
        """The rows that fit in this height, one at least, and the rest."""
        ends = np.cumsum([self.row_height(row) for row in [self.head, *self.rows]])[1:]
        count = max(1, int((ends <= height).sum()))
        if evenly and count < len(self.rows) < 1.5 * count:  # a last slide should not get only a few rows
            count = (len(self.rows) + 1) // 2
        return replace(self, rows=self.rows[:count]), replace(self, rows=self.rows[count:], first=self.first + count)

    def draw(self, slide: Slide, box: Box) -> None:
        lines = [self.head, *self.rows]
        grid = _grid(slide, box, self.widths, [self.row_height(line) for line in lines])
        aligns = ["l" if column.unit.kind == "text" else "r" for column in self.table.columns]
        for position, (row, texts) in enumerate(zip(grid.rows, lines, strict=True)):
            is_head = position == 0
            is_strong = not is_head and self.first + position - 1 in self.table.strong
            ink, rule = (theme.MUTED, theme.MUTED) if is_head else (theme.TEXT, theme.LINE)
            ground = theme.SUNKEN if is_strong else None
            for cell, text, align, column in zip(row.cells, texts, aligns, self.table.columns, strict=True):
                tone = None if is_head else self.table.tones.get((self.first + position - 1, column.name))
                colour, bold = theme.TONES[tone] if tone else ink, is_head or is_strong or bool(tone)
                _set(cell, text, self.size, align, colour, bold=bold, ground=ground, rule=rule)


def _heat_colours(colours: Sequence[str], share: float) -> tuple[str, str]:
    """The cell's colour, and black or white for its text, whichever has more contrast."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in colours])
    channels = np.array([np.interp(share, np.linspace(0, 1, len(colours)), stop) for stop in stops.T])
    luminance = (channels / 255) ** 2.2 @ [0.2126, 0.7152, 0.0722]
    return "#" + bytes(channels.round().astype(int).tolist()).hex(), "#000000" if luminance > 0.18 else theme.WHITE


def _spread(count: int, most: int) -> list[int]:
    """At most `most` positions, from the first to the last, and evenly if that can be."""
    even = [size for size in range(most, most // 2, -1) if (count - 1) % (size - 1) == 0]
    return (
        np.linspace(0, count - 1, min(count, even[0] if even and count > most else most)).round().astype(int).tolist()
    )


def _worded(value: Any, axis: Axis) -> str:
    return show(value, axis.unit, axis.scale, labelled=False)


def _named(axis: Axis) -> str:
    return ", ".join(filter(None, (axis.title, axis.unit.label)))


def _cross(grid: Any, points: Sequence[tuple[Any, Any]], xs: list[Any], ys: list[Any]) -> None:
    """Marks each cell that a point lies on."""
    for x, y in set(points):
        if x in xs and y in ys:
            run = grid.cell(ys.index(y) + 2, xs.index(x) + 1).text_frame.paragraphs[0].runs[0]
            run.text = f"{run.text.strip('–')} ×".strip()


def add_heatmap(slide: Slide, chart: Chart, heatmap: Heatmap, box: Box) -> str:
    """Gives the caption: what the cells hold, and any points that the chart marks."""
    xs, ys, z = np.asarray(heatmap.x).tolist(), np.asarray(heatmap.y).tolist(), np.asarray(heatmap.z, dtype=float)
    columns, rows = _spread(len(xs), _HEAT_COLUMNS), _spread(len(ys), _HEAT_ROWS)[::-1]  # y rises upwards
    low, high = heatmap.legend.span or Ruler.fit(heatmap.legend, [z]).extent or (0, 1)
    height, side = min(40, box.height / (len(rows) + 2)), 130
    widths = [side, *[(box.width - side) / len(columns)] * len(columns)]
    grid = _grid(slide, box, widths, [height] * (len(rows) + 2))
    size = 12 if len(columns) < 10 else 10

    def heading(row: int, column: int, text: str, align: str = "ctr", *, bold: bool = False) -> None:
        _set(grid.cell(row, column), text, size, align, theme.MUTED, bold=bold, side=_SIDE if column == 0 else 1)

    grid.cell(0, 0).merge(grid.cell(1, 0))
    if len(columns) > 1:
        grid.cell(0, 1).merge(grid.cell(0, len(columns)))
    for position, column in enumerate(columns, start=1):
        heading(0, position, _named(chart.x) if position == 1 else "", bold=True)
        heading(1, position, _worded(xs[column], chart.x))
    heading(0, 0, _named(chart.y), "r", bold=True)
    heading(1, 0, "")
    for line, row in enumerate(rows, start=2):
        heading(line, 0, _worded(ys[row], chart.y), "r")
        for position, value in enumerate(z[row, columns].tolist(), start=1):
            cell, ground, ink = grid.cell(line, position), None, theme.MUTED
            if np.isfinite(value):
                ground, ink = _heat_colours(heatmap.colours, (value - low) / (high - low) if high > low else 0.5)
            _set(cell, _worded(value, heatmap.legend), size, "ctr", ink, ground=ground, side=1)

    caption = f"Cells: {_named(heatmap.legend)}."
    if (len(columns), len(rows)) != (len(xs), len(ys)):
        caption += f" {len(columns)} × {len(rows)} of the {len(xs)} × {len(ys)} points computed."
    for points in chart.series:
        if isinstance(points, Points) and np.size(points.x):
            at = list(zip(np.ravel(points.x).tolist(), np.ravel(points.y).tolist(), strict=True))
            if len(at) == 1:
                caption += f" {points.name}: {_worded(at[0][0], chart.x)} across, {_worded(at[0][1], chart.y)} up."
            else:
                _cross(grid, at, [xs[column] for column in columns], [ys[row] for row in rows])
                caption += f" ×: {points.name}."
    return caption
