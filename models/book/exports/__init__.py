"""Positions as banks' systems export them: their own words, signs and shapes. docs/exports.md lists each."""

from collections.abc import Sequence

from ...reading.dialect import Dialect, Draft, Source
from ...reading.grid import CellGrid
from ...reading.matching import FileColumn, Matches
from . import actus, amounts, buckets, choosing, meanings, signs, swaps, term_units, unused, values
from .names import product_named, side_named


class BookDialect(Dialect):
    helpers = (*swaps.HELPERS, *actus.FIELDS, values.AMORTISING)

    def sheets(self, names: list[str]) -> list[str]:
        return names if all(product_named(name) or side_named(name) for name in names) else []

    def reshape(self, grid: CellGrid, source: Source) -> CellGrid:
        return buckets.stacked(grid, source)

    def match(self, matches: Matches, columns: Sequence[FileColumn], source: Source) -> None:
        chooser = choosing.Chooser(matches, columns, source)
        if actus.is_actus(columns):
            actus.match(chooser)
        else:
            chooser.revise()

    def settle(self, draft: Draft) -> None:
        if actus.is_actus(draft.columns):
            actus.settle(draft)
        else:
            unused.ask_about(draft)
        values.settle_dates(draft)
        term_units.settle_term_units(draft)
        values.settle_terms(draft)
        meanings.settle_products(draft)
        swaps.settle(draft)
        meanings.settle_rates(draft)
        signs.settle(draft)
        amounts.settle(draft)
        meanings.settle_status(draft)
        spent = [*(field.name for field in swaps.HELPERS), "side", "direction", "index", "amortising", "instalments"]
        draft.frame = draft.frame.drop(columns=spent, errors="ignore")
