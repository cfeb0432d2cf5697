"""Whatever the bytes, the reader gives a sound table or a clear error."""

import io
import json
import zipfile
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd
import pytest
import writing_tables as write
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_inputs import BANKS, BOOK, SERIES

from almlab.models import InputError
from almlab.models.reading import ReadOptions, preview, read_table

ROWS = [["product", "amount", "rate", "maturity"], *[["loan", 1200.5, 0.05, date(2030, 1, 31)]] * 3]
FILES = {
    "csv": write.delimited(ROWS).encode(),
    "utf-16": write.delimited(ROWS, "\t").encode("utf-16"),
    "xlsx": write.xlsx(Book=ROWS),
    "xls": write.xls(Book=ROWS),
    "ods": write.ods(Book=ROWS),
    "parquet": pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_parquet(),
}
WORDS = """
    product amount rate maturity start name date value equity k1 k2 loan cash Total Note: non_performing
    1 -5 1,234 1.234 1,5 (3) 4.5% $1 €2 1e999 1e-999 inf nan 0x10 ٣ ² 2020 2021 2022 2022Q4 Jan-18 =1+1 12:00
    01/02/2023 31/12/22 2022-02-30 0000-00-00 9999-12-31 20221231 930705 44926 99999.9 #N/A .5 5. 1e sep=;
"""
ODDITIES = ["", "", " ", '"', '""', "\0", "\n", "\r", "1 2", "1  2", "\ufeff", "1 Jan ٢٠٢٢"]
CELLS = st.sampled_from([*WORDS.split(), *ODDITIES]) | st.text(max_size=4)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 3), st.binary(max_size=3)), min_size=1, max_size=4)


def _check(path, wanted, skip=False):
    options = ReadOptions(skip_bad_rows=skip)
    with suppress(InputError):
        json.loads(preview(path, wanted, options).model_dump_json())
    try:
        reading = read_table(path, wanted, options, "the file")
    except InputError as error:
        message = str(error)
    else:
        frame = reading.dataset.frame
        assert len(frame) == reading.report.rows > 0
        assert not frame[[field.name for field in wanted.fields if field.required]].isna().any(axis=None)
        assert not np.isinf(frame.select_dtypes(float)).any(axis=None)
        json.dumps(reading.report.model_dump(), allow_nan=False)
        return
    assert "the file" in message
    assert len(message) < 4000


def _edited(content, edits):
    for where, removed, added in edits:
        at = int(where * len(content))
        content = content[:at] + added + content[at + removed :]
    return content


@settings(max_examples=200)
@given(
    st.lists(st.lists(CELLS, max_size=5), max_size=7),
    st.sampled_from(",;\t"),
    st.sampled_from([(BOOK, ROWS[0]), (BOOK, []), (SERIES, ["date", "value"]), (SERIES, []), (BANKS, ["equity"])]),
    st.booleans(),
)
def test_any_cells(save, rows, separator, kind, skip):
    wanted, header = kind
    _check(save("\n".join(separator.join(row) for row in [header, *rows])), wanted, skip)


@pytest.mark.parametrize("kind", FILES)
@given(EDITS, st.booleans())
def test_damaged_files(save, kind, edits, in_place):
    edits = [(where, len(added), added) for where, _, added in edits] if in_place else edits
    _check(save(_edited(FILES[kind], edits)), BOOK)


@pytest.mark.parametrize(("kind", "member"), [("xlsx", "xl/worksheets/sheet1.xml"), ("ods", "content.xml")])
@given(EDITS)
def test_damage_inside_a_sound_archive(save, kind, member, edits):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(FILES[kind])) as source, zipfile.ZipFile(stream, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, _edited(source.read(name), edits if name == member else []))
    _check(save(stream.getvalue()), BOOK)


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "parquet"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.95])
def test_a_cut_off_file_says_so(refusal, kind, share):
    assert "cut off" in refusal(FILES[kind][: int(share * len(FILES[kind]))])
