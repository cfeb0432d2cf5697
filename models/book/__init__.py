"""The bank's own positions and their cash flows.

A model that works on the book subclasses `BookParameters` and `OnBook`, takes `inputs={"data": POSITIONS}` and
`supplies`, and starts from `PRESETS`. Its result's `book` is then a `Book`, projected once for each load and date.
"""

from ..core.model import Model
from .book import Book
from .opening import PRESETS, open_book, supplies
from .parameters import BookParameters, LadderParameters
from .positions import POSITIONS
from .result import BookResult, OnBook

__all__ = ["MODEL", "POSITIONS", "PRESETS", "Book", "BookParameters", "OnBook", "open_book", "supplies"]

MODEL = Model(
    "book", "The bank's book", LadderParameters, BookResult, PRESETS, inputs={"data": POSITIONS}, supplies=supplies
)
