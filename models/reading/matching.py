"""Which column holds which field."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..core.data import Field, Input
from ..core.errors import InputError, unknown
from .options import ReadOptions
from .rates import header_divisor
from .words import key, without_units

_CHOSEN, _NAMED = 0, 1


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    """Unique in its table."""
    aliases: Sequence[str] = ()
    """With several header rows, the parts of the name."""

    @cached_property
    def is_percent(self) -> bool:
        return header_divisor(self.name[:200]) is not None

    @cached_property
    def keys(self) -> tuple[set[str], set[str]]:
        """As written, and without units."""
        names = [self.name, *self.aliases]
        return {key(name[:200]) for name in names} - {""}, {key(without_units(name)) for name in names} - {""}


@dataclass
class Matches:
    columns: dict[str, Column] = field(default_factory=dict)
    rivals: dict[str, list[Column]] = field(default_factory=dict)
    """Other columns whose headers fit a field."""
    ties: list[str] = field(default_factory=list)
    """The fields for which the user must choose among the rivals."""
    guessed: list[str] = field(default_factory=list)
    """The fields matched by their values, not by a header."""
    split_date: Sequence[Column] = ()
    """A series' year, and its month or quarter, where each has a column."""
    numbering: Column | None = None
    """A column named like a date that only counts the periods."""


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

    def _rank(self, field: Field, column: Column) -> tuple[int, int, int] | None:
        """Lower is better."""
        written, bare = column.keys
        if field.name in self.options.map:
            chosen = self.options.map[field.name].strip()
            if chosen == column.name:
                return _CHOSEN, 0, 0
            return (_CHOSEN, 1, 0) if key(chosen) in written else None
        if field.kind != "rate" and column.is_percent:  # `Percent Outstanding` is no amount
            written, bare = (set(), set()) if "%" in column.name else (written, set())
        for unit_dropped, keys in enumerate((written, bare)):
            for place, word in enumerate(self.words[field.name]):
                if word in keys:
                    return _NAMED + (place > 0), unit_dropped, place
        return None

    def match(self, columns: Sequence[Column]) -> Matches:
        pairs = [
            (rank, field, column)
            for field in self.fields
            for column in columns
            if (rank := self._rank(field, column)) is not None
        ]
        pairs.sort(key=lambda pair: pair[0])
        found = Matches()
        ranks: dict[str, tuple[int, int, int]] = {}
        taken: set[int] = set()
        for rank, wanted, column in pairs:
            if wanted.name not in ranks and (rank[0] == _CHOSEN or column.index not in taken):
                found.columns[wanted.name], ranks[wanted.name] = column, rank
                taken.add(column.index)
        for rank, wanted, column in pairs:
            best = ranks.get(wanted.name)
            if best is None or column.index in taken or best == (_CHOSEN, 0, 0):
                continue
            found.rivals.setdefault(wanted.name, []).append(column)
            # Nothing says which of two synonyms holds the amounts, and the wrong one would pass unnoticed.
            is_amount = wanted.required and wanted.kind == "number"
            if rank == best or (is_amount and rank[0] == best[0]):
                found.ties.append(wanted.name)
        found.columns = {f.name: found.columns[f.name] for f in self.fields if f.name in found.columns}
        return found


def missing_fields(wanted: Input, present: set[str]) -> list[str]:
    """The required fields that are absent, and those that would complete the nearest set of `one_of`."""
    missing = [field.name for field in wanted.fields if field.required and field.name not in present]
    nearest = max(wanted.one_of, key=lambda names: len(present & set(names)) / len(names), default=())
    return missing + [name for name in nearest if name not in present and name not in missing]
