"""The files that a command or a call names."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from .model import Values

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Files:
    """The files of a run, and how to read them."""

    data: Sequence[FilePath] = ()
    curve: FilePath | None = None
    mappings: Sequence[FilePath] = ()
    """One mapping file for all of `data`, or one for each."""
    options: Values = field(default_factory=dict)
    """Values of `ReadOptions`, which win over the mapping files. A list for the sheet, or for a field under `map` or
    `fill`, has an entry for each of `data`."""
    earlier: Sequence[FilePath] = ()
    """An earlier book, which is read as `data` is."""
    recalled: Sequence[tuple[Sequence[str], Any]] = ()
    """The headers and the `ReadOptions` of last month's files, for those of `data` that they fit."""

    @property
    def paths(self) -> dict[str, Sequence[FilePath]]:
        """By the keyword of the model's input."""
        given = {"data": self.data, "earlier": self.earlier, "curve": [] if self.curve is None else [self.curve]}
        return {keyword: paths for keyword, paths in given.items() if paths}
