"""Rows that are not data: empty rows, totals, footnotes, headings and repeated headers."""

import re
from functools import cached_property

import numpy as np
import pyarrow.compute as pc

from ..core.data import Input
from .columns import Parsed, holds, mask
from .grid import Body, Indices, Mask
from .layout import Layout
from .words import looks_like_value

_WORD = r"(?:(?:grand|sub)[- _]?)?(?:totals?|totale|sum|summe|gesamt|итого|всего|разом|усього)"
_LABEL = re.compile(rf"\W*(?:{_WORD}(?:[\W_].*)?|.*\s(?:sub-?)?total:?)", re.IGNORECASE | re.DOTALL)
_ONLY_THE_WORD = re.compile(rf"\W*{_WORD}\W*", re.IGNORECASE)
_NOTE = re.compile(r"[*†#¹²³]|\(?\d\)|\[\d\]|(?:foot)?notes?\b|sources?\b|\S+\s+\S+\s+\S+\s+\S", re.IGNORECASE)
_MOST_EXAMINED = 20_000


def is_total_label(text: str) -> bool:
    return len(text) < 100 and _LABEL.fullmatch(text) is not None


class Trimmer:
    """`kept` marks the rows of data, and `left_out` says what each of the others is, unless it is empty."""

    def __init__(self, layout: Layout, body: Body, parsed: dict[str, Parsed], wanted: Input) -> None:
        self.layout, self.body, self.parsed = layout, body, parsed
        self.fields = [field for field in wanted.fields if field.name in parsed]
        self.amounts = [f.name for f in sorted(self.fields, key=lambda f: not f.required) if f.kind == "number"]
        self.left_out: dict[int, str] = {}
        self.warnings: list[str] = []
        self.kept = ~self._empty()
        self.faulty = np.zeros(len(body.rows), bool)
        self.faulty[list(body.broken)] = True
        for field in self.fields:
            needed = field.required or (wanted.series and field.kind == "date")
            self.faulty |= parsed[field.name].bad | (parsed[field.name].missing & needed)
        self.has_value = self._has("number", "rate", "date", "code")
        self.has_identity = self._has("date", "code")
        self._drop_footnotes()
        self._drop_headings()
        self._drop_totals()

    def _has(self, *kinds: str) -> Mask:
        found = np.zeros(len(self.body.rows), bool)
        for field in self.fields:
            if field.kind in kinds:
                found |= ~(self.parsed[field.name].bad | self.parsed[field.name].missing)
        return found

    def _empty(self) -> Mask:
        empty = np.ones(len(self.body.rows), bool)
        empty[list(self.body.broken)] = False
        for column in self.parsed.values():
            empty &= column.missing
        for cells in self.body.columns:
            if empty.any():
                empty[empty] = mask(pc.equal(pc.utf8_trim_whitespace(cells.text.filter(empty)), ""))
        return empty

    def _drop(self, position: int, reason: str) -> None:
        self.kept[position] = False
        self.left_out[position] = reason

    def _drop_footnotes(self) -> None:
        if not self.has_value.any():
            return
        start = len(self.kept) - int(self.has_value[::-1].argmax())
        positions = start + np.flatnonzero(self.kept[start:])[:200]
        apart = False
        for position, row in zip(positions.tolist(), self.body.texts(positions), strict=True):
            cells = [cell for cell in row if cell] or [""]
            apart = apart or not self.kept[position - 1]
            is_sentence = _NOTE.match(cells[0]) is not None and not any(map(looks_like_value, cells[1:]))
            # In a table of one column, a lone word is more likely a value gone wrong.
            is_alone = len(cells) == 1 and len(self.layout.columns) > 1 and position not in self.body.broken
            if is_sentence or ((apart or is_alone) and not any(map(looks_like_value, cells))):
                self._drop(position, "a footnote")

    def _drop_headings(self) -> None:
        positions = np.flatnonzero(self.kept & ~self.has_value)[:_MOST_EXAMINED]
        header = self.layout.grid.head[self.layout.header.start : self.layout.header.stop]
        headers = [[cell for cell in row if cell] for row in header]
        has_sections = any(field.kind == "code" and field.required for field in self.fields)
        for position, row in zip(positions.tolist(), self.body.texts(positions), strict=True):
            cells = [cell for cell in row if cell]
            if cells in headers:
                self._drop(position, "the header again")
            elif (
                has_sections and len(cells) == 1 and position not in self.body.broken and not re.search(r"\d", cells[0])
            ):
                self._drop(position, "a heading")

    def _candidates(self) -> Indices:
        """Faulty rows, the last rows, and those with a total's label where no field would object to it."""
        found = self.faulty & self.kept
        matches = self.layout.matches.columns
        typed = {matches[field.name].index for field in self.fields if field.kind != "text"}
        for column in [column for column in self.layout.columns if column.index not in typed][:3]:
            text = self.body.columns[column.index].text
            if len(text) < _MOST_EXAMINED or holds(text, b"otal", b"OTAL", "того".encode(), "ТОГО".encode()):
                found |= mask(pc.match_substring_regex(text, _WORD, ignore_case=True))
        return np.union1d(np.flatnonzero(found & self.kept)[:_MOST_EXAMINED], np.flatnonzero(self.kept)[-3:])

    def _drop_totals(self) -> None:
        positions = self._candidates()
        if not len(positions):
            return
        sums = _Sums(self.parsed[self.amounts[0]].values if self.amounts else np.zeros(len(self.kept)), self.kept)
        first, identified = self.body.texts([int(self.kept.argmax())])[0], bool(self.has_identity.any())
        for position, row in zip(positions.tolist(), self.body.texts(positions), strict=True):
            labels = [cell for cell in row if is_total_label(cell)]
            is_last, anonymous = position == positions[-1], not self.has_identity[position]
            plain = any(map(_ONLY_THE_WORD.fullmatch, labels))
            sparse = row.count("") > first.count("")
            # A customer can be called Total, so the label alone is not enough.
            if labels and anonymous and (plain or (identified and (sparse or self.faulty[position]))):
                if is_last and not sums.totals and not sums.adds_up(position):
                    self._warn_of_difference(position, sums)
            elif labels and (plain or sparse or anonymous):
                if not sums.adds_up(position):
                    if plain or (is_last and anonymous):
                        self.warnings.append(
                            f"Row {self.body.rows[position]} reads like a total, but is taken as data."
                        )
                    continue
            elif not (is_last and anonymous and self._is_bare(row, first) and sums.adds_up(position)):
                continue
            sums.leave_out(position)
            self._drop(position, "a total")

    def _is_bare(self, row: list[str], first: list[str]) -> bool:
        """Whether the row holds only numbers, and lacks the first cell that a row of data has."""
        lead = next(index for index, cell in enumerate([*first, "end"]) if cell)
        return lead < len(row) and not row[lead] and all(looks_like_value(cell) for cell in row if cell)

    def _warn_of_difference(self, position: int, sums: "_Sums") -> None:
        stated = sums.values[position]
        if self.amounts and not np.isnan(stated) and not self.parsed[self.amounts[0]].bad[self.kept].any():
            self.warnings.append(
                f"The total in row {self.body.rows[position]} is {stated:,.15g}, "
                f"but the rows above it add up to {sums.before[position]:,.15g}."
            )


class _Sums:
    """Running sums of the main amount, without the totals found so far."""

    def __init__(self, values: np.ndarray, kept: Mask) -> None:
        self.values, self.kept = values, kept.copy()
        self.totals: list[int] = []
        self.removed = 0.0

    @cached_property
    def before(self) -> np.ndarray:
        return np.concatenate([[0], np.cumsum(np.where(self.kept, np.nan_to_num(self.values), 0))])

    def adds_up(self, position: int) -> bool:
        """To all the rows above, or to those since the last total, allowing for the rounding of each."""
        since = self.totals[-1] + 1 if self.totals else 0
        sums = (self.before[position] - self.removed, self.before[position] - self.before[since])
        value = self.values[position]
        slack = min(0.5 * position, 1e-4 * abs(value))
        return bool(value != 0 and any(abs(value - total) <= slack for total in sums))

    def leave_out(self, position: int) -> None:
        self.totals.append(position)
        self.removed += np.nan_to_num(self.values[position])
