"""The call reports that a server offers to every visitor. Their folder is named in the environment, for all workers."""

import os
import threading
from functools import lru_cache
from pathlib import Path

from ...models.book.call_reports import CALL_REPORTS
from ...models.reading import read_table
from ..opening import Loaded

_VARIABLE = "ALMLAB_CALL_REPORTS"
_reading = threading.Lock()


@lru_cache(maxsize=1)
def _read(folder: str) -> Loaded:
    return Loaded(read_table(Path(folder), CALL_REPORTS).dataset)


def offered_call_reports() -> Loaded | None:
    folder = os.environ.get(_VARIABLE)
    with _reading:
        return _read(folder) if folder else None


def offer_call_reports(folder: Path | None) -> None:
    """Reads them at once, so that a bad file stops the server from starting."""
    if folder:
        os.environ[_VARIABLE] = str(folder.resolve())
    offered_call_reports()
