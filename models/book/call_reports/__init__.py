"""The FFIEC's quarterly file of every US bank's call report, and any one of those banks as a book."""

from pathlib import Path

import pandas as pd

from ...core.data import Dataset, Input
from ...core.errors import InputError

WHERE_TO_GET = (
    "From the FFIEC's Central Data Repository (cdr.ffiec.gov), under Bulk Data, download “Call Reports -- Single "
    "Period”, tab delimited."
)


def is_call_report(data: Dataset | None) -> bool:
    return data is not None and "rssd" in data.frame


def read_if_call_reports(path: Path, name: str) -> object:
    """Their `Reading`, or None. The reader is imported only for a zip or a folder."""
    if path.is_file():
        with path.open("rb") as file:
            if file.read(2) != b"PK":
                return None
    elif not path.is_dir():
        return None
    from .reader import read_call_reports

    return read_call_reports(path, name)


def _insist_on_call_reports(path: Path, name: str) -> object:
    path.stat()  # a file that is not there is named as such
    if found := read_if_call_reports(path, name):
        return found
    raise InputError(f"{name} holds no call reports. {WHERE_TO_GET}")


CALL_REPORTS = Input("call_reports", "Call reports", (), pd.DataFrame, several=True, own_format=_insist_on_call_reports)
