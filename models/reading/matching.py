"""Which column holds which field."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..core.data import Field, Input
from ..core.errors import InputError, shorten, unknown
from ..core.wording import words_of
from .fitting import share_that_fits
from .options import ReadOptions
from .rates import header_divisor
from .words import key, without_units

_CHOSEN, _NAMED, _SYNONYM, _WORDED = range(4)
MOST_JUDGED = 200


@dataclass(frozen=True)
class FileColumn:
    index: int
    name: str
    """Unique in its table."""
    aliases: Sequence[str] = ()
    """With several header rows, the parts of the name."""
    sample: Sequence[str] | None = field(default=None, compare=False)
    """Its first values, once the header has been found."""

    @property
    def shown(self) -> str:
        return shorten(self.name)

    @cached_property
    def words(self) -> str:
        return words_of(self.name)

    def fits(self, wanted: Field) -> bool:
        return share_that_fits(wanted, self.sample or ()) >= 0.5

    @cached_property
    def is_percent(self) -> bool:
        return header_divisor(self.name[:200]) is not None

    @cached_property
    def keys(self) -> tuple[set[str], set[str]]:
        """As written, and without units."""
        names = [self.name, *self.aliases]
        return {key(name[:200]) for name in names} - {""}, {key(without_units(name)) for name in names} - {""}


def unit_column(term: FileColumn, columns: Sequence[FileColumn]) -> FileColumn | None:
    """`org_term_mult` beside `org_term`."""
    header = re.compile(rf"{re.escape(term.words)} (?:mult|multiplier|units?|uom)")
    return next((column for column in columns if header.fullmatch(column.words)), None)


@dataclass
class Matches:
    columns: dict[str, FileColumn] = field(default_factory=dict)
    rivals: dict[str, list[FileColumn]] = field(default_factory=dict)
    """Other columns whose headers fit a field."""
    ties: list[str] = field(default_factory=list)
    """The fields for which the user must choose among the rivals."""
    guessed: list[str] = field(default_factory=list)
    """The fields matched by their values, not by a header."""
    split_date: Sequence[FileColumn] = ()
    """A series' year, and its month or quarter, where each has a column."""
    numbering: FileColumn | None = None
    """A column named like a date that only counts the periods."""
    unsure: set[str] = field(default_factory=set)
    """The fields whose columns may hold something else, so that a cell which cannot be read stops no load."""
    unfit: dict[str, FileColumn] = field(default_factory=dict)
    """Columns that are left unused, since their values mean something other than the field that their header names."""
    guessed_words: set[str] = field(default_factory=set)
    """The codes that are read from a column of descriptions, which a heading or a total has too."""
    implied: ReadOptions = field(default_factory=ReadOptions)
    """Options that the file's name or shape gives. The user's own win over them."""
    notes: list[str] = field(default_factory=list)

    def take(self, name: str, column: FileColumn | None) -> None:
        """Gives a field this column, or none, and forgets its rivals."""
        self.columns.pop(name, None)
        self.rivals.pop(name, None)
        self.unsure.discard(name)
        self.ties = [tied for tied in self.ties if tied != name]
        if column:
            self.columns[name] = column


def check_fields(wanted: Input, options: ReadOptions) -> None:
    names = [field.name for field in wanted.fields]
    for option in ("map", "fill", "codes"):
        for name in getattr(options, option):
            if name not in names:
                raise InputError(unknown("field", name, names), option)


class Matcher:
    def __init__(self, wanted: Input, options: ReadOptions) -> None:
        self.fields = wanted.fields
        self.options = options
        self.words = {field.name: self._words(field) for field in wanted.fields}

    def _words(self, field: Field) -> list[str]:
        """Best first. A constant takes the place of any column but one of the field's own name."""
        others = () if field.name in self.options.fill else (field.label, *field.synonyms)
        return [key(word) for word in (field.name, *others)]

    def _rank(self, field: Field, column: FileColumn) -> tuple[int, int, int] | None:
        """Lower is better."""
        written, bare = column.keys
        if field.name in self.options.map:
            chosen = self.options.map[field.name].strip()
            if chosen == column.name:
                return _CHOSEN, 0, 0
            return (_CHOSEN, 1, 0) if key(chosen) in written else None
        is_share = field.kind != "rate" and column.is_percent and "100%" not in field.codes
        if is_share:  # `Percent Outstanding` is no amount
            written, bare = (set(), set()) if "%" in column.name else (written, set())
        for unit_dropped, keys in enumerate((written, bare)):
            for place, word in enumerate(self.words[field.name]):
                if word in keys:
                    return _SYNONYM if place else _NAMED, unit_dropped, place
        judged = column.sample is not None and column.index < MOST_JUDGED and field.name not in self.options.fill
        if judged and field.pattern and not is_share and re.search(field.pattern, column.words) and column.fits(field):
            return _WORDED, 0, 0
        return None

    def _is_unfit(self, rank: tuple[int, int, int], field: Field, column: FileColumn) -> bool:
        doubted = field.lenient and rank[0] in (_NAMED, _SYNONYM) and field.name not in self.options.codes
        return doubted and not column.fits(field)

    def match(self, columns: Sequence[FileColumn]) -> Matches:
        pairs = [
            (rank, field, column)
            for field in self.fields
            for column in columns
            if (rank := self._rank(field, column)) is not None
        ]
        pairs.sort(key=lambda pair: pair[0])
        found = Matches(unfit={pair[1].name: pair[2] for pair in pairs if self._is_unfit(*pair)})
        pairs = [pair for pair in pairs if found.unfit.get(pair[1].name) is not pair[2]]
        ranks: dict[str, tuple[int, int, int]] = {}
        taken: set[int] = set()
        for rank, wanted, column in pairs:
            if wanted.name not in ranks and (rank[0] == _CHOSEN or column.index not in taken):
                found.columns[wanted.name], ranks[wanted.name] = column, rank
                taken.add(column.index)
                if (rank[0] == _WORDED and not wanted.required) or (wanted.lenient and rank[0] != _CHOSEN):
                    found.unsure.add(wanted.name)
        for rank, wanted, column in pairs:
            best = ranks.get(wanted.name)
            if best is None or column.index in taken or best == (_CHOSEN, 0, 0):
                continue
            if rank[0] == _WORDED and best[0] != _WORDED:
                continue
            found.rivals.setdefault(wanted.name, []).append(column)
            # Nothing says which of two synonyms holds the amounts, and the wrong one would pass unnoticed.
            is_amount = wanted.required and wanted.kind == "number"
            if (rank == best and wanted.name not in found.unsure) or (is_amount and rank[0] == best[0]):
                found.ties.append(wanted.name)
        found.columns = {f.name: found.columns[f.name] for f in self.fields if f.name in found.columns}
        return found


def missing_fields(wanted: Input, present: set[str]) -> list[str]:
    """The required fields that are absent, and those that would complete the nearest set of `one_of`."""
    missing = [field.name for field in wanted.fields if field.required and field.name not in present]
    nearest = max(wanted.one_of, key=lambda names: len(present & set(names)) / len(names), default=())
    return missing + [name for name in nearest if name not in present and name not in missing]
