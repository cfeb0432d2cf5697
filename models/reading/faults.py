"""Rows that cannot be used, and how the user hears of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.errors import InputError, Problem, shorten
from ..core.wording import counted
from .columns import distinct
from .grid import Body, Mask, column_letters
from .layout import Layout
from .report import RowProblem
from .words import quoted, sentence

_SHOWN = 6


@dataclass(frozen=True)
class Fault:
    rows: Mask
    field: str
    """Empty when the whole row is at fault."""
    reason: Callable[[str], str]
    """Takes the cell's text, and says what is wrong with it."""
    option: str = "skip_bad_rows"


class Faults:
    def __init__(self, layout: Layout, body: Body, name: str) -> None:
        self.layout, self.body, self.name = layout, body, name
        self.found: list[Fault] = []
        self.rows = np.zeros(len(body.rows), bool)

    def add(self, rows: Mask, field: str, reason: str | Callable[[str], str], option: str = "skip_bad_rows") -> None:
        if rows.any():
            self.found.append(Fault(rows, field, (lambda text: reason) if isinstance(reason, str) else reason, option))
            self.rows = self.rows | rows

    def first(self, count: int) -> list[tuple[RowProblem, str]]:
        """In the order of the file, with the option that could settle each. Every kind of fault gets a place."""
        pairs = [
            (rank > 0, int(position), order)
            for order, fault in enumerate(self.found)
            for rank, position in enumerate(np.flatnonzero(fault.rows)[:count])
        ]
        chosen = sorted(pair[1:] for pair in sorted(pairs)[:count])
        return [(self._problem(self.found[order], at), self.found[order].option) for at, order in chosen]

    def _problem(self, fault: Fault, position: int) -> RowProblem:
        column = self.layout.matches.columns.get(fault.field)
        text = self.body.columns[column.index].text[position].as_py().strip() if column else ""
        return RowProblem(
            row=int(self.body.rows[position]),
            column=column.name if column else fault.field,
            value=shorten(text),
            reason=fault.reason(text),
        )

    def describe(self, problem: RowProblem) -> str:
        across = self.layout.grid.across
        place = f"column {column_letters(problem.row - 1)}" if across else f"row {problem.row}"
        if not problem.column:
            return sentence(f"{place} {problem.reason}")
        value = f"'{problem.value}'" if problem.value else "the cell"
        return sentence(
            f"{place}, {'row' if across else 'column'} '{shorten(problem.column)}': {value} {problem.reason}"
        )

    def error(self, total: int) -> InputError:
        # A code that is not known is at fault in the same way in each of its rows.
        alike = {
            (own.column, own.value if option == "codes" else own.row): (own, option)
            for own, option in reversed(self.first(_SHOWN))
        }
        shown = sorted(alike.values(), key=lambda pair: pair[0].row)
        problems = [Problem(f"{self.name}, {self.describe(problem)}", (option,)) for problem, option in shown]
        count = int(self.rows.sum())
        advice = "Correct the file"
        for fault in [fault for fault in self.found if fault.option == "codes" and fault.rows.sum() > 1]:
            if (column := self.layout.matches.columns.get(fault.field)) is None:  # the file's name gave the code
                continue
            values = distinct(self.body.columns[column.index].text.filter(fault.rows))[0][:1000].to_pylist()
            problems.append(Problem(f"Not recognised in '{shorten(column.name)}': {quoted(values)}.", ("codes",)))
        if any(option == "codes" for _, option in shown):
            advice += ", translate its codes (on the command line, --code FIELD:THEIRS=OURS)"
        if count < total:
            advice += ", or leave such rows out (on the command line, --set skip_bad_rows=true)"
        summary = f"{count:,} of {counted(total, 'row')} cannot be read. {advice}."
        return InputError.gather([*problems, Problem(summary, ("skip_bad_rows",) if count < total else ())])
