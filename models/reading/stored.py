"""A table that was read before and kept as Parquet, in a file that anyone could have changed since."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ..core.data import Field, Input
from ..core.errors import InputError
from .grid import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, too_large
from .parquet import text_size

_MOST_CELLS = 30 * MAX_ROWS


def _fits(column: pd.Series, field: Field | None) -> bool:
    """A column that no field describes is the reader's own, such as the row's number."""
    is_text = isinstance(column.dtype, pd.StringDtype | pd.CategoricalDtype)
    match field.kind if field else None:
        case "number" | "rate":
            return column.dtype == float and not np.isinf(column).any()
        case "date":
            return isinstance(column.dtype, np.dtype) and column.dtype.kind == "M"
        case "flag":
            return column.dtype.kind == "b"
        case "text":
            return is_text
        case "code":
            assert field
            return isinstance(column.dtype, pd.CategoricalDtype) and {*column.cat.categories} <= {*field.codes}
    return is_text or column.dtype.kind in "bifuM"


def read_stored(content: bytes, kind: Input, name: str) -> pd.DataFrame:
    fields = {field.name: field for field in kind.fields}
    try:
        with pq.ParquetFile(io.BytesIO(content)) as file:
            rows, columns = file.metadata.num_rows, file.metadata.num_columns
            size = sum(file.metadata.row_group(at).total_byte_size for at in range(file.metadata.num_row_groups))
            batches, text = [], 0
            is_small = (
                rows <= MAX_ROWS and columns <= MAX_COLUMNS and rows * columns <= _MOST_CELLS and size <= MAX_BYTES
            )
            # In small batches, since a long value that repeats takes no room until it is read.
            for batch in file.iter_batches(2_000, use_threads=False) if is_small else ():
                batches.append(batch)
                if (text := text + sum(map(text_size, batch.columns))) > MAX_BYTES:
                    break
            if not is_small or text > MAX_BYTES:
                raise too_large(name, " once unpacked")
            table = pa.Table.from_batches(batches, file.schema_arrow).combine_chunks()
        table.validate(full=True)
        frame = table.to_pandas()
        for column, field in fields.items():  # Parquet keeps only the codes that occur
            if field.kind == "code" and column in frame and _fits(frame[column], field):
                frame[column] = frame[column].cat.set_categories(list(field.codes))
        is_own_format = "rssd" in frame
        if frame.empty or not (is_own_format or any(column in frame for column in fields)):
            raise ValueError
        if not all(_fits(frame[column], None if is_own_format else fields.get(column)) for column in frame):
            raise ValueError
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, TypeError, KeyError):
        raise InputError(f"{name} is damaged. Open an earlier copy.") from None
    return frame
