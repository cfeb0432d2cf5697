"""What the name of a file or a sheet says of its rows."""

import contextlib
import re
from datetime import date
from pathlib import PurePath

from ...core.wording import words_of
from ...reading.codes import Vocabulary
from ..fields import FIELD


def _stem(name: str) -> str:
    return PurePath(name).stem if re.search(r"\.\w{1,7}$", name) else name


def product_named(name: str) -> str | None:
    """The product that a file's or a sheet's name stands for."""
    vocabulary, phrase = Vocabulary(FIELD["product"], {}), " ".join(re.findall(r"[^\W\d_]+", words_of(_stem(name))))
    found = vocabulary.find(phrase)
    return vocabulary.codes[found] if found >= 0 and not re.search(r"\band\b", phrase) else None


def side_named(name: str) -> str | None:
    phrase = re.sub(r"\b(?:\d+|and|equity|data|export)\b", "", words_of(_stem(name))).strip()
    return {"assets": "asset", "liabilities": "liability"}.get(phrase)


def date_named(name: str) -> date | None:
    """The one date in a name such as positions_20260531.csv, if its year comes first."""
    found = re.findall(r"(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)(?!\d)", name)
    with contextlib.suppress(ValueError):
        [(year, _, month, day)] = found
        return date(int(year), int(month), int(day))
    return None
