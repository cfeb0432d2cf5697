"""A term whose unit has a column of its own, as `pmt_freq` has `pmt_freq_mult` with D, M or Y."""

import re
from collections.abc import Sequence

import numpy as np

from ...core.spans import months_of
from ...reading.dialect import Draft
from ...reading.matching import FileColumn
from ..columns import numbers

TERM_FIELDS = ("term_months", "remaining_months", "reprice_months", "frequency", "reset_months")


def unit_column(term: FileColumn, columns: Sequence[FileColumn]) -> FileColumn | None:
    header = re.compile(rf"{re.escape(term.words)} (?:mult|multiplier|units?|uom)")
    return next((column for column in columns if header.fullmatch(column.words)), None)


def settle_term_units(draft: Draft) -> None:
    for name in TERM_FIELDS:
        term = draft.matches.columns.get(name)
        units = term and unit_column(term, draft.columns)
        is_told = draft.source.options.term_unit and name not in ("frequency", "reset_months")
        if term is None or units is None or is_told:
            continue
        written = draft.body.columns[units.index].text.to_pandas()
        months = written.map({text: months_of(f"1{text}") for text in written.unique()}).to_numpy(float)
        parsed, values = draft.parsed[name], numbers(draft.frame, name)
        bare = (values != 0) & ~parsed.missing & (True if parsed.explicit is None else ~parsed.explicit)
        draft.refuse(bare & np.isnan(months), name, f"has no unit of days, weeks, months or years in '{units.shown}'")
        draft.frame[name], parsed.explicit = np.where(bare, values * months, values), np.ones(len(values), bool)
        draft.notes.append(f"The unit of '{term.shown}' is taken from '{units.shown}'.")
