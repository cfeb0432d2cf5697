"""A term whose unit has a column of its own, as `pmt_freq` has `pmt_freq_mult` with D, M or Y."""

import re

import numpy as np

from ...core.spans import UNIT, months_of
from ...reading.dialect import Draft
from ...reading.matching import unit_column
from ..columns import numbers

TERM_FIELDS = ("term_months", "remaining_months", "reprice_months", "frequency", "reset_months")


def settle_term_units(draft: Draft) -> None:
    for name in TERM_FIELDS:
        term = draft.matches.columns.get(name)
        units = term and unit_column(term, draft.columns)
        if term is None or units is None:
            continue
        written = draft.body.columns[units.index].text.to_pandas()
        known = {text: months_of(f"1{text}") for text in written.unique() if re.fullmatch(UNIT, text.strip().lower())}
        months = written.map(known).to_numpy(float)
        parsed, values = draft.parsed[name], numbers(draft.frame, name)
        bare = (values != 0) & ~parsed.missing & (True if parsed.explicit is None else ~parsed.explicit)
        draft.refuse(bare & np.isnan(months), name, f"has no unit of days, weeks, months or years in '{units.shown}'")
        draft.frame[name], parsed.explicit = np.where(bare, values * months, values), np.ones(len(values), bool)
        draft.notes.append(f"The unit of '{term.shown}' is taken from '{units.shown}'.")
