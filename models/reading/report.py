"""What the reader tells the user, before and after a load."""

from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ConfigDict

from ..core.data import Dataset
from ..core.wording import counted

MATCHED = "Columns matched: "
MAX_LISTED = 100


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class RowProblem(_Frozen):
    row: int
    column: str
    """Empty when the whole row is at fault."""
    value: str
    reason: str


class LeftOut(_Frozen):
    row: int
    reason: str
    text: str


class Question(_Frozen):
    """A doubt that would change the answer, and what was taken until the user settles it."""

    text: str
    option: str


class ReadReport(_Frozen):
    name: str
    form: str
    """Such as "text in UTF-8, separated by commas"."""
    sheet: str | None
    rows: int
    columns: dict[str, str]
    """The column used for each field."""
    unused_columns: list[str]
    totals: dict[str, float]
    """The sum of each number field, over the rows that were read."""
    assumptions: list[str]
    warnings: list[str]
    """The dataset's warnings, which begin with the questions."""
    questions: list[Question] = []
    left_out: list[LeftOut]
    """Titles, totals, footnotes and the like: the first 100 of `left_out_rows`."""
    left_out_rows: int
    skipped_rows: int
    skipped_totals: dict[str, float]
    """The sum of each number field over the skipped rows, as far as it can be read."""
    problems: list[RowProblem]
    """Why rows were skipped: the first 100."""
    mapping: dict[str, Any] = {}
    """What the user said of the file, as far as it holds for next month's."""

    @property
    def headers(self) -> list[str]:
        return [*self.columns.values(), *self.unused_columns]

    @property
    def text(self) -> str:
        """The rows and totals, to tick against the source."""
        totals = [f"  Total {field}: {total:,.15g}" for field, total in self.totals.items()]
        return "\n".join([f"Read {counted(self.rows, 'row')} from {self.name} ({self.form}).", *totals])

    @property
    def notes(self) -> list[str]:
        """All that the user should hear, in sentences that name the file."""
        return [*self.warnings, *(f"{self.name}: {assumption}" for assumption in self.assumptions)]


@dataclass(frozen=True)
class Reading:
    dataset: Dataset
    report: ReadReport


class Preview(_Frozen):
    name: str
    form: str
    sheets: list[str]
    sheet: str | None
    columns: list[str]
    rows: list[list[str]]
    """The first rows below the header, a cell for each of `columns`."""
    map: dict[str, str]
    """The best guess of field to column, with the user's own choices."""
    fill: dict[str, str]
    """The constants that the file's name or shape gives."""
    missing: list[str]
    """The fields that still need a column or a constant."""
    unknown_codes: dict[str, list[str]]
    """For each code or flag field, the values that are not recognised. In a large file, those near its top."""
    guessed_codes: dict[str, dict[str, str]]
    """For each required code, the values that are read by their words, and as what."""
