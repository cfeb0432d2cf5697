"""Amounts by maturity bucket, with a column for each. Each cell becomes a pool."""

import math
import re
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...core.spans import months_of
from ...core.wording import words_of
from ...reading.columns import is_missing, mask, strip
from ...reading.dialect import Source
from ...reading.grid import Body, CellGrid, Cells, Floats
from ...reading.numbers import NumberColumn
from ...reading.stacking import reshaped, stack
from ...reading.trimming import is_total_label
from ...reading.words import key, looks_like_value, quoted, without_units
from ..fields import FIELD
from ..term_buckets import OVERDUE, span_of

_TOTAL = {key(word) for word in ("amount", "total", "sum", "total amount", "all", *FIELD["amount"].synonyms)}
_DATED = {key(word) for word in ("maturity", *FIELD["maturity"].synonyms)}
_OVERNIGHT = 0.1
"""In months, with room for a bucket in days to meet one in months."""
_WORKED_OUT = re.compile(r"\b(?:gap|mismatch|cumulative|net (?:position|cash ?flow|liquidity))\b")


def _buckets(row: list[str]) -> dict[int, str]:
    """The label of each column that is a bucket. A row of plain terms, such as 1M and 3M, gives where each ends."""
    cells = {index: " ".join(cell.split()) for index, cell in enumerate(row[:200]) if cell}
    cells = {index: text if span_of(text) else without_units(text).strip() for index, text in cells.items()}
    labels = {index: text for index, text in cells.items() if span_of(text)}
    ends = {index: text for index, text in cells.items() if index not in labels and months_of(text) > 0}
    if len(ends) > 2 and all(a < b for a, b in pairwise(map(months_of, ends.values()))):
        overnight = any((span := span_of(text)) and span.start == 0 for text in labels.values())
        before = ["1d" if overnight else "0d", *ends.values()]
        labels |= {index: f"over {start} to {end}" for start, (index, end) in zip(before, ends.items(), strict=False)}
    dated = [span.end for text in labels.values() if (span := span_of(text)) and not math.isnan(span.end)]
    if len(set(dated)) < 2 or any(map(looks_like_value, row[:200])):  # a row of data can name buckets too
        return {}
    return dict(sorted((labels | {i: text for i, text in cells.items() if OVERDUE.fullmatch(words_of(text))}).items()))


def _without_overlaps(labels: dict[int, str], warnings: list[str]) -> dict[int, str]:
    """After "Up to 1 month", the column "Up to 3 months" starts where that one ends."""
    spans = {index: span for index, text in labels.items() if (span := span_of(text)) and span.end > _OVERNIGHT}
    later = {}
    for index, span in spans.items():
        start = max((other.end for other in spans.values() if other.end < span.end - _OVERNIGHT), default=0)
        if start > span.start + _OVERNIGHT:
            later[index] = f"over {start:.6f}m to {span.end:.6f}m"
    if later:
        warnings.append(
            f"Buckets overlap, so each of these is taken to start where the one before it ends: "
            f"{quoted([labels[index] for index in later])}. If it holds a running total or a subtotal, its amounts "
            "count twice."
        )
    return labels | later


def _values(cells: Cells) -> Floats:
    column = NumberColumn(cells)
    return column.read(column.shows or ".", "")[0].values


def _heads_others(row: list[str], labels: dict[int, str]) -> bool:
    return any(cell and index not in labels for index, cell in enumerate(row))


def stacked(grid: CellGrid, source: Source) -> CellGrid:
    found = next(((top, labels) for top, row in enumerate(grid.head[:30]) if (labels := _buckets(row))), None)
    if found is None or "amount" in source.options.map:
        return grid
    top, labels = found
    header = list(grid.head[top])
    if top and not _heads_others(header, labels):  # the other headers stand a row higher, beside "Remaining maturity"
        above = [*grid.head[top - 1], *[""] * len(header)]
        header = [cell if index < min(labels) else header[index] for index, cell in enumerate(above[: len(header)])]
    if any(key(cell) in _DATED for cell in header) or not any(map(any, grid.head[top + 1 :])):
        return grid
    totals = [index for index, cell in enumerate(header) if key(without_units(cell)) in _TOTAL]
    kept = [index for index in range(len(header)) if index not in labels and index not in totals]
    notes, labels = grid.notes, _without_overlaps(labels, grid.warnings)
    notes.append("The amounts are by maturity bucket. Each cell is a pool that is repaid evenly over its bucket.")
    if re.search(r"repric|rate sensitiv", " ".join(map(" ".join, grid.head[: top + 1])) + source.name, re.IGNORECASE):
        notes.append("The buckets seem to be by repricing, yet count as maturities. That misstates the LCR and NSFR.")

    def body(sample: bool) -> Body:
        wide = grid.body(top + 1, len(header), sample)
        texts = [strip(wide.columns[index].text) for index in labels]
        values = np.column_stack([_values(wide.columns[index]) for index in labels])
        wanted = ~np.column_stack([is_missing(text) for text in texts]) & (values != 0)
        titles = [" ".join(row[index] for index in kept).strip() for row in wide.texts(range(min(len(wanted), 5_000)))]
        worked_out = [
            at for at, text in enumerate(titles) if is_total_label(text) or _WORKED_OUT.search(words_of(text))
        ]
        wanted[worked_out] = False
        if not sample:
            notes.extend(_remarks(wide, values, totals, worked_out, titles))
        # A row without a single figure is a heading, and stays as one.
        headings = np.logical_and.reduce([mask(pc.equal(text, "")) for text in texts])
        wide.columns.append(Cells(pa.chunked_array([pa.repeat("", len(headings))])))
        wanted[list(wide.broken), 0] = True
        return stack(wide, kept, labels | {len(header): ""}, np.column_stack([wanted, headings]), source.name)

    names = [header[index] or ("Item" if index == kept[0] else "") for index in kept]
    return reshaped(grid, top, [*names, "Maturity bucket", "Amount"], body, kept)


def _remarks(wide: Body, values: Floats, totals: list[int], worked_out: list[int], titles: list[str]) -> list[str]:
    remarks = [f"Left out as totals or gaps: {quoted([titles[at] for at in worked_out])}."] * bool(worked_out)
    for index in totals[:1]:
        stated, summed = _values(wide.columns[index]), np.nansum(values, axis=1)
        differs = np.abs(stated - summed) > np.minimum(0.5 * values.shape[1], 0.005 * np.abs(stated)) + 1e-9
        differs[worked_out] = False
        remarks += [
            f"In row {wide.rows[at]} the buckets add up to {summed[at]:,.15g}, but the total is {stated[at]:,.15g}. "
            "Only the buckets count."
            for at in np.flatnonzero(differs)[:5]
        ]
    return remarks
