"""Files that are empty, too large or of the wrong kind, and large ones that are fine."""

import io
import zipfile

import pandas as pd
import pytest
import writing_tables as write
from reading_inputs import BOOK

from almlab.models import InputError
from almlab.models.reading import MAX_BYTES, MAX_ROWS, preview, read_table
from almlab.models.reading.workbooks import xlsx

ROWS = [["product", "amount"], ["loan", 1]]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        (b",,\n,,\n", "is empty"),
        (write.xlsx(Book=[]), "is empty"),
        (b"product,amount\n", "no rows"),
        (b"%PDF-1.7", "a PDF document"),
        (b"\x89PNG\r\n", "an image"),
        (b"\x1f\x8b\x08", "gzip"),
        (bytes(range(256)), "neither text nor a spreadsheet"),
        (b"<html><table>", "a web page"),
        (b'{"format": 1}', "is JSON"),
        (zipped({"book.csv": "x"}), "a zip archive"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "not a spreadsheet"),
        ("product,amount\nloan,1".encode("utf-16")[:-1], "cut off"),
        ("product,amount,name\nloan,1,éé".encode()[:-1], "cut off"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_files(refusal, content, said):
    assert said in refusal(content)


def test_paths_that_are_no_file(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path, BOOK)
    with pytest.raises(InputError, match="Cannot read absent"):
        read_table(tmp_path / "absent", BOOK)


def test_too_many_bytes(tmp_path, refusal):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="larger than 500 MB"):
        read_table(tmp_path / "huge", BOOK)
    content = bytearray(write.xlsx(Book=ROWS))
    size = content.index(b"PK\x01\x02") + 24
    content[size : size + 4] = (MAX_BYTES + 1).to_bytes(4, "little")
    assert "once unzipped" in refusal(content)


def test_too_many_rows(refusal):
    assert "5,000,000 rows" in refusal("amount\n" + "1\n" * (MAX_ROWS + 1000))
    assert "5,000,000 rows" in refusal(
        pd.DataFrame({"amount": [True]}).iloc[[0] * (MAX_ROWS + 1)].to_parquet(index=False)
    )


def test_tiny_workbooks_of_a_huge_extent(read, refusal):
    assert "column XFD and row 1,048,576" in refusal(edited(write.xlsx(Book=ROWS), b'r="B2"', b'r="XFD1048576"'))
    assert "limit is 20,000,000 cells" in refusal(write.ods(repeats=1_000_000, Book=[[1] * 30]))
    far = [*[[]] * 65_000, [*[None] * 255, 1]]
    assert "limit is 20,000,000 cells" in refusal(write.xls(One=far, Two=far))
    only_formatted = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    assert read(edited(write.xlsx(Book=ROWS), b"</sheetData>", only_formatted)).report.rows == 1


def test_a_long_sheet_is_previewed_from_its_top_and_read_in_full(save, read, refusal, monkeypatch):
    monkeypatch.setattr(xlsx, "_TOP", 3000)
    rows = [ROWS[0], *[ROWS[1]] * 300]
    assert read(write.xlsx(Book=rows)).report.totals == {"amount": 300}
    assert "row 302, column 'amount': '#REF!'" in refusal(write.xlsx(Book=[*rows, ["loan", "#REF!"]]))
    stray = edited(write.xlsx(Book=rows), b'r="B301"', b'r="XFD1048576"')
    assert preview(save(stray), BOOK).rows[0] == ["loan", "1"]
    assert "column XFD" in refusal(stray)


@pytest.mark.parametrize("ending", ["", "Total;x;7.200.000.000\nSource: made up for this test\n"])
def test_a_large_file(save, ending):
    lines = (f"loan;Büro {i};{i:,}".replace(",", ".") + ",5\n" for i in range(120_000))
    shares = []
    path = save(("product;name;amount\n" + "".join(lines) + ending).encode("cp1252"))
    reading = read_table(path, BOOK, progress=shares.append)
    assert reading.report.totals == {"amount": 120_000**2 / 2}
    assert reading.dataset.frame.iloc[-1].tolist() == ["loan", 119_999.5, "Büro 119999", 120_001]
    assert shares == sorted(shares)
    assert shares[-1] == 1
