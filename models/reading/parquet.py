"""Parquet files."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..core.errors import shorten
from .grid import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    Body,
    CellGrid,
    Cells,
    damaged,
    too_large,
    too_many_columns,
    too_many_rows,
)

_KIND = "a Parquet file"
_FAULTS = (pa.ArrowException, OSError, ValueError)


def parquet_grid(path: Path, name: str) -> CellGrid:
    try:
        metadata = pq.read_metadata(path)
        names = metadata.schema.to_arrow_schema().names
        size = sum(metadata.row_group(index).total_byte_size for index in range(metadata.num_row_groups))
    except _FAULTS:
        raise damaged(name, _KIND) from None
    if metadata.num_rows > MAX_ROWS:
        raise too_many_rows(name)
    if len(names) > MAX_COLUMNS:
        raise too_many_columns(name)
    if max(size, metadata.num_rows * len(names)) > MAX_BYTES:
        raise too_large(name, " once unpacked")

    warnings: list[str] = []

    def body(first: int, width: int, sample: bool) -> Body:
        batches, taken = [], 0
        try:
            with pq.ParquetFile(path) as file:
                # In small batches, since a long value that repeats takes no room until it is read.
                for batch in file.iter_batches(2_000, use_threads=False):
                    batches.append(batch)
                    taken += sum(map(text_size, batch.columns))
                    if sample or taken > MAX_BYTES:
                        break
                table = pa.Table.from_batches(batches, file.schema_arrow)
            table.validate(full=True)
            columns = (
                [_cells(_as_date(*named, warnings)) for named in zip(names, table.columns, strict=True)]
                if taken <= MAX_BYTES
                else None
            )
        except _FAULTS:
            raise damaged(name, _KIND) from None
        if columns is None:
            raise too_large(name, " once unpacked")
        return Body(columns, np.arange(table.num_rows) + 1)

    top = body(1, len(names), True)
    return CellGrid(
        "Parquet",
        [[name.strip() for name in names], *top.texts(top.rows[:50] - 1)],
        body,
        named=True,
        warnings=warnings,
    )


def text_size(values: pa.Array) -> int:
    if pa.types.is_dictionary(values.type) and values.type.value_type in (pa.string(), pa.large_string()):
        return pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0
    return 0 if pa.types.is_primitive(values.type) else values.nbytes


def _as_date(name: str, column: pa.ChunkedArray, warnings: list[str]) -> pa.ChunkedArray:
    """A time as the day of its own zone. Any other column stays as it is."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if not pa.types.is_timestamp(column.type):
        return column
    try:
        return column.cast(pa.date32())
    except pa.ArrowInvalid:
        if not column.type.tz:
            raise
    warning = (
        f"The times of '{shorten(name)}' are in the zone '{shorten(column.type.tz)}', which this machine does not "
        "know. They are read in UTC, so a date may be a day out."
    )
    warnings += [warning] * (warning not in warnings)
    return column.cast(pa.timestamp(column.type.unit)).cast(pa.date32())


def _cells(column: pa.ChunkedArray) -> Cells:
    try:
        text = column.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return Cells(pa.chunked_array([pa.repeat("(not text, a number or a date)", len(column))]))
    if pa.types.is_decimal(column.type) or column.type == pa.float32():  # through text, 0.045 stays 0.045
        return Cells(text, column.cast(pa.string()).cast(pa.float64()).to_numpy())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return Cells(text, column.cast(pa.float64(), safe=False).to_numpy())
    return Cells(text)
