"""Parquet files."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from .grid import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    Body,
    Cells,
    Grid,
    damaged,
    too_large,
    too_many_columns,
    too_many_rows,
)

_KIND = "a Parquet file"
_FAULTS = (pa.ArrowException, OSError, ValueError)


def parquet_grid(path: Path, name: str) -> Grid:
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

    def body(first: int, width: int, sample: bool) -> Body:
        batches, taken = [], 0
        try:
            with pq.ParquetFile(path) as file:
                # In small batches, since a long value that repeats takes no room until it is read.
                for batch in file.iter_batches(2_000, use_threads=False):
                    batches.append(batch)
                    taken += sum(map(_text_size, batch.columns))
                    if sample or taken > MAX_BYTES:
                        break
                table = pa.Table.from_batches(batches, file.schema_arrow)
            table.validate(full=True)
            columns = [_cells(column) for column in table.columns] if taken <= MAX_BYTES else None
        except _FAULTS:
            raise damaged(name, _KIND) from None
        if columns is None:
            raise too_large(name, " once unpacked")
        return Body(columns, np.arange(table.num_rows) + 1)

    top = body(1, len(names), True)
    return Grid("Parquet", [[name.strip() for name in names], *top.texts(top.rows[:50] - 1)], body, named=True)


def _text_size(values: pa.Array) -> int:
    if pa.types.is_dictionary(values.type) and values.type.value_type in (pa.string(), pa.large_string()):
        return pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0
    return 0 if pa.types.is_primitive(values.type) else values.nbytes


def _cells(column: pa.ChunkedArray) -> Cells:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.date32())
    try:
        text = column.cast(pa.string()).fill_null("")
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return Cells(pa.chunked_array([pa.repeat("(not text, a number or a date)", len(column))]))
    if pa.types.is_decimal(column.type) or column.type == pa.float32():  # through text, 0.045 stays 0.045
        return Cells(text, column.cast(pa.string()).cast(pa.float64()).to_numpy())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return Cells(text, column.cast(pa.float64(), safe=False).to_numpy())
    return Cells(text)
