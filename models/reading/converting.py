"""From the cells of the matched columns to typed values, settling what a column leaves open."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from ..core.data import Field, Input
from ..core.errors import InputError, shorten
from ..core.spans import MONTHS_IN, unit_named
from ..core.wording import listed
from .codes import Vocabulary, read_text, translated
from .columns import Parsed, choose, distinct
from .dates import DateColumn
from .grid import Body, Floats, Mask
from .layout import Layout
from .matching import unit_column
from .numbers import NumberColumn
from .options import ReadOptions
from .periods import joined_date
from .rates import divisor_beside, find_divisor, header_divisor, hundredth, typical_if_high
from .report import Question
from .terms import with_stated_terms
from .words import MISSING, PER_YEAR, SCALE, quoted

T = TypeVar("T")
_UNITS = {1: "fractions: 0.045 is 4.5%", 100: "percent: 4.5 is 4.5%", 10_000: "basis points: 450 is 4.5%"}


class Converter:
    def __init__(self, layout: Layout, body: Body, wanted: Input, options: ReadOptions, name: str) -> None:
        self.layout, self.body, self.wanted, self.options, self.name = layout, body, wanted, options, name
        self.headers = {field: column.name for field, column in layout.matches.columns.items()}
        self.cells = {field: body.columns[column.index] for field, column in layout.matches.columns.items()}
        self.fields = [field for field in wanted.fields if field.name in self.cells]
        if split := layout.matches.split_date:
            self.cells[next(field.name for field in self.fields if field.kind == "date")] = joined_date(split, body)
        self.signed: dict[str, Mask] = {}
        self.stated_terms: dict[str, Floats | None] = {}
        self.questions: list[Question] = []

    def convert(self, progress: Callable[[float], None]) -> dict[str, Parsed]:
        """Rates are left as written, for `scale_rates`."""
        examined = {}
        # Arrow lets other threads run while it works.
        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            each = pool.map if len(self.body.rows) > 50_000 else map
            for field, column in zip(self.fields, each(self._examine, self.fields), strict=True):
                examined[field.name] = column
                progress(len(examined) / len(self.fields))
        parsed = {name: column for name, column in examined.items() if isinstance(column, Parsed)}
        numbers = {name: column for name, column in examined.items() if isinstance(column, NumberColumn)}
        dates = {name: column for name, column in examined.items() if isinstance(column, DateColumn)}
        for field in list(self.fields):
            with self._unless_unsure(field, parsed):
                if field.name in numbers:
                    parsed[field.name] = self._numbers(field, numbers[field.name], self._sure(numbers, field))
                elif field.name in dates:
                    parsed[field.name] = self._dates(field, dates[field.name], self._sure(dates, field))
        return {field.name: parsed[field.name] for field in self.fields}

    def _sure(self, columns: dict[str, T], field: Field) -> list[T]:
        """The columns that can show a field's form. One that may hold something else shows it only to its like."""
        unsure = self.layout.matches.unsure
        return [column for name, column in columns.items() if name not in unsure or field.name in unsure]

    @contextmanager
    def _unless_unsure(self, field: Field, parsed: dict[str, Parsed]) -> Iterator[None]:
        """A doubt about a column that the file can do without becomes a question, and the column is left unused."""
        try:
            yield
        except InputError as error:
            if field.name not in self.layout.matches.unsure:
                raise
            text = str(error).removeprefix(f"{self.name}, c")
            option = next(iter(error.problems[0].parameters), "map")
            self.questions.append(Question(text=f"C{text} Until then, the column is not used.", option=option))
            self.layout.matches.take(field.name, None)
            self.fields.remove(field)
            parsed.pop(field.name, None)

    def _examine(self, field: Field) -> Parsed | NumberColumn | DateColumn:
        cells, translations = self.cells[field.name], self.options.codes.get(field.name, {})
        if field.kind in ("code", "flag"):
            return Vocabulary(field, translations).read(cells)
        if field.unit:
            cells, self.stated_terms[field.name] = with_stated_terms(cells, field, translations)
        else:
            cells = translated(cells, field, translations)
        if field.kind == "date":
            year_last, from_1904 = bool(self.options.date_order), self.layout.grid.from_1904
            return DateColumn(cells, past=self.wanted.series, year_last=year_last, from_1904=from_1904)
        return read_text(cells) if field.kind == "text" else NumberColumn(cells)

    def _in_own_unit(self, field: Field, parsed: Parsed) -> None:
        column, stated = self.layout.matches.columns[field.name], self.stated_terms[field.name]
        per_year = re.search(PER_YEAR, column.words)
        is_frequency, has_units = bool(field.codes), unit_column(column, self.layout.columns)
        told = None if is_frequency or has_units else self.options.term_unit
        unit = (None if per_year else unit_named(column.words)) or told or field.unit
        if unit != field.unit:
            parsed.values = np.round(parsed.values * (MONTHS_IN[unit] / MONTHS_IN[field.unit]), 10)
            parsed.notes.append(f"The terms in '{column.shown}' are read as {unit}.")
        parsed.explicit = None if stated is None else ~np.isnan(stated)
        if stated is not None:
            parsed.values = np.where(np.isnan(stated), parsed.values, stated)

    def _where(self, field: Field) -> str:
        return f"{self.name}, column '{shorten(self.headers[field.name])}'"

    def _numbers(self, field: Field, column: NumberColumn, others: Sequence[NumberColumn]) -> Parsed:
        header = shorten(self.headers[field.name])
        mark = choose(column.proofs, bool(column.doubt), self.options.decimal)
        notes = []
        if mark is None and column.doubt:
            written = "," if "," in column.doubt else "."
            if field.kind == "rate":  # no rate runs into the thousands
                mark = written
            else:
                mark = _agreed(others) or ("." if written == "." and self.layout.grid.separator == "," else None)
            if mark is None:
                raise InputError(
                    f"{self._where(field)}: in '{shorten(column.doubt)}' the '{written}' could mark decimals or "
                    "thousands. Set decimal to '.' or ',', whichever is this file's decimal mark.",
                    "decimal",
                )
            role = "decimals" if mark == written else "thousands"
            notes.append(f"In '{header}' the '{written}' of {shorten(column.doubt)} is taken to mark {role}.")
            # Whole amounts with grouped thousands can stand beside rates that another program wrote.
            if (
                field.required
                and role == "decimals"
                and column.doubt.endswith("0")
                and self.layout.grid.separator != ","
            ):
                other = "," if written == "." else "."
                text = f"{notes.pop()} If it marks thousands, set decimal to '{other}', and write the rates so too."
                self.questions.append(Question(text=text, option="decimal"))
        parsed, signed, currencies = column.read(mark or ".", header)
        parsed.notes = notes or parsed.notes
        self.signed[field.name] = signed
        if signed.any():
            parsed.values = np.where(signed, hundredth(parsed.values), parsed.values)
        stored = self.cells[field.name].numbers
        if stored is not None and self.layout.matches.columns[field.name].index in self.layout.grid.percent_columns:
            self.signed[field.name] = signed | ~np.isnan(stored)
        parsed.explicit = self.signed[field.name]
        if field.unit:
            self._in_own_unit(field, parsed)
        if len(currencies) > 1 and self._currencies_named() < 2:
            raise InputError(
                f"{self._where(field)} mixes currencies ({listed(sorted(currencies), 8)}), which cannot be added up. "
                "Convert the values to one currency, or give each row's currency in a column of its own."
            )
        if field.kind == "number" and re.search(rf"(?<!\w)(?:{SCALE})(?!\w)", header, re.IGNORECASE):
            parsed.notes.append(f"The values of '{header}' are taken as they stand, in the unit of that header.")
        return parsed

    def _currencies_named(self) -> int:
        return (
            len(set(distinct(self.cells["currency"].text)[0].to_pylist()) - MISSING) if "currency" in self.cells else 0
        )

    def _dates(self, field: Field, column: DateColumn, others: Sequence[DateColumn]) -> Parsed:
        order = choose(column.proofs, bool(column.doubt), self.options.date_order)
        if order is None and column.doubt:
            order = _agreed(others) or (column.even_order if self.wanted.series else None)
        if order is None and column.doubt:
            raise InputError(
                f"{self._where(field)}: in '{column.doubt}' the day could come first or second, and no date there "
                "settles it. Set date_order to dmy (day first) or mdy (month first).",
                "date_order",
            )
        return column.read(order or "dmy", self.headers[field.name], own_century=field.lies_ahead)

    def scale_rates(self, parsed: dict[str, Parsed], rows: Mask) -> None:
        """Judges by `rows` alone, since a total of rates says nothing of their unit."""
        rates = sorted((field for field in self.fields if field.kind == "rate"), key=lambda field: bool(field.follows))
        unsigned = {field.name: rows & ~self.signed[field.name] for field in rates}
        bare = {name: parsed[name].values if own.all() else parsed[name].values[own] for name, own in unsigned.items()}
        divisors: dict[str, int] = {}
        for field in rates:
            if not ((bare[field.name] > 0) | (bare[field.name] < 0)).any():
                continue
            with self._unless_unsure(field, parsed):
                column = parsed[field.name]
                divisor = divisors[field.name] = self._divisor(field, column, bare, divisors)
                if divisor != 1:
                    column.values = np.where(self.signed[field.name], column.values, hundredth(column.values, divisor))
        scaled: dict[int, list[str]] = {}
        for name, divisor in divisors.items():
            scaled.setdefault(divisor, []).append(name)
        for divisor, names in scaled.items():
            headers = quoted([self.headers[name] for name in names])
            parsed[names[0]].notes.append(f"The rates in {headers} are read as {_UNITS[divisor]}.")

    def _divisor(self, field: Field, column: Parsed, bare: dict[str, Floats], found: dict[str, int]) -> int:
        header, told = self.headers[field.name], self.options.percent
        if field.follows:
            divisor = divisor_beside(field, bare[field.name], header, 100 if told else found.get(field.follows))
            if divisor == 100 and not header_divisor(header) and np.nanmax(np.abs(bare[field.name])) < 0.05:
                column.warnings.append(
                    f"The values of '{shorten(header)}' are read as percent, like the rates, and so stay below 0.05%. "
                    "If they are fractions, write them in percent."
                )
            return divisor
        if told is not None and field.percent_above == 1 and header_divisor(header) != 10_000:
            return 100 if told else 1
        # The columns of a yield curve share their unit, though its short end may stay below 1%.
        alike = [bare[other.name] for other in self.fields if other.name in bare and _bounds(other) == _bounds(field)]
        values = np.concatenate(alike) if len(alike) > 2 else bare[field.name]
        divisor = find_divisor(field, values, header, self._where(field))
        if divisor == 1 and (high := typical_if_high(field, values)):
            column.warnings.append(
                f"The rates in '{shorten(header)}' are read as fractions, so {high:g} is {high:.0%}. "
                f"If it means {high:g}%, set percent to true, or put % in the header."
            )
        return divisor


def _bounds(field: Field) -> tuple[float | None, float | None, float, str]:
    return field.low, field.high, field.percent_above, field.follows


def _agreed(columns: Sequence[NumberColumn | DateColumn]) -> str | None:
    """The form that the file's other columns show, if they show just one."""
    shown = {column.shows for column in columns} - {None}
    return shown.pop() if len(shown) == 1 else None
