"""What a panel can hold besides a chart. All text is plain text, and is escaped when it is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import pandas as pd

from ..models.core.results import Metric, Tone
from ..models.core.units import NUMBER, Unit, show
from .charts import Chart


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    unit: Unit = NUMBER


def frame_of(rows: Sequence[Sequence[object]], columns: Sequence[Column]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=[column.name for column in columns])


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    columns: Sequence[Column]
    finding: str = ""
    _: KW_ONLY
    scale: float = 1.0
    strong: Sequence[int] = ()
    """Positions of the rows to set in bold, such as totals."""
    tones: Mapping[tuple[int, str], Tone] = field(default_factory=dict)
    """Of the cells to colour, by the position of the row and the name of the column."""

    def texts(self, column: Column, rows: int | None = None) -> list[str]:
        """A column's first cells. Among millions, 102,342 would look the largest, so it reads 0.10 m."""
        values = self.frame[column.name].iloc[:rows].tolist()
        is_amount = column.unit.kind == "amount"
        sizes = [abs(value) * self.scale if is_amount and isinstance(value, int | float) else 0 for value in values]
        in_millions = any(size >= 1e6 for size in sizes)
        return [
            show(value * self.scale / 1e6, column.unit, 1e6, labelled=False)
            if in_millions and 1e4 <= size < 1e6
            else show(value, column.unit, self.scale, labelled=False)
            for value, size in zip(values, sizes, strict=True)
        ]


@dataclass(frozen=True)
class Note:
    text: str
    tone: Tone = "neutral"
    _: KW_ONLY
    link: tuple[str, str] | None = None
    """A label, and the address of another page relative to the root. Reports leave it out."""


@dataclass(frozen=True)
class Checklist:
    title: str
    items: Sequence[tuple[bool, str]]


@dataclass(frozen=True)
class Cards:
    metrics: Sequence[Metric]


@dataclass(frozen=True)
class Action:
    """A button that sets parameters or options."""

    label: str
    values: Mapping[str, Any] = field(default_factory=dict)
    icon: str = ""
    """The name of a Bootstrap icon."""
    _: KW_ONLY
    primary: bool = False
    preset: str | None = None
    """Open this preset first, which resets every value."""
    loads: str | None = None
    """Open the dialog for this of the model's inputs, and set nothing."""
    tool: tuple[str, str] | None = None
    """Or press this part of that tool."""
    href: str | None = None
    """Or go to that page."""


@dataclass(frozen=True)
class Code:
    """Text to copy, such as a command."""

    text: str


Block = Table | Note | Checklist | Cards | Action | Code
Content = Chart | Block | Sequence[Block]


def blocks_of(content: Content) -> list[Block]:
    if isinstance(content, Chart):
        return []
    return list(content) if isinstance(content, Sequence) else [content]


def tables_of(content: Content) -> list[Table]:
    return [block for block in blocks_of(content) if isinstance(block, Table)]


def finding_of(content: Content) -> str:
    """A chart's finding, or that of the first table that has one."""
    if isinstance(content, Chart):
        return content.finding
    return next((table.finding for table in tables_of(content) if table.finding), "")
