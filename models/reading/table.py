"""Reads a file into a dataset, with a report of all that was done to it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from ..core.data import Dataset, Input
from ..core.errors import InputError, shorten
from ..core.wording import counted, listed
from .constants import constant, out_of_bounds
from .converting import Converter
from .datasets import as_one
from .dialect import Draft, Source, dialect_of, with_helpers
from .doubts import doubts, is_ledger_side
from .faults import Faults
from .grid import MAX_ROWS, Body, Mask, too_many_rows
from .options import ReadOptions
from .report import MATCHED, MAX_LISTED, LeftOut, Question, Reading, ReadReport
from .sheets import Found, find_table, reading
from .trimming import Trimmer
from .words import key, quoted, sentence, without_units


def read_table(
    path: Path | str,
    input: Input,
    options: ReadOptions | None = None,
    name: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Reading:
    """`name` is what messages call the file, and `progress` hears the share of the work that is done."""
    path, options = Path(path), options or ReadOptions()
    name = name or path.name
    advance = progress or (lambda share: None)
    with reading(name):
        if whole := input.own_format(path, name):
            return cast(Reading, whole)
        found = find_table(path, with_helpers(input), options, name)
        if sheets := found.read_together(input):
            return _finished(_read_sheets(path, input, options, name, sheets), found, options.lasting(input))
        _insist_on_columns(found, input, options, name)
        advance(0.1)
        body = found.layout.grid.body(found.layout.header.stop, found.layout.width, False)
    result = _Load(found, body, input, options, name).run(lambda share: advance(0.4 + 0.5 * share))
    advance(1.0)
    return _finished(result, found, options.lasting(input))


def _finished(result: Reading, found: Found, mapping: Mapping[str, object]) -> Reading:
    """With its mapping, and a question for each sheet that seems to belong but could not be read."""
    asked = [
        Question(
            text=f"The sheet '{shorten(sheet)}' is not read, since it has no column for {listed(lacking)}. If its rows "
            "belong with the rest, rename that column.",
            option="sheet",
        )
        for sheet, lacking in found.unread.items()
    ]
    report, dataset = result.report, result.dataset
    warnings = [f"{report.name}: {each.text}" for each in asked]
    update = {"mapping": mapping, "questions": [*asked, *report.questions], "warnings": [*warnings, *report.warnings]}
    return Reading(replace(dataset, warnings=(*warnings, *dataset.warnings)), report.model_copy(update=update))


def _read_sheets(path: Path, wanted: Input, options: ReadOptions, name: str, sheets: list[str]) -> Reading:
    own = [
        read_table(path, wanted, options.model_copy(update={"sheet": sheet}), f"{name} ({shorten(sheet)})")
        for sheet in sheets
    ]
    return as_one(own, name, sheets)


def _insist_on_columns(found: Found, wanted: Input, options: ReadOptions, name: str) -> None:
    layout = found.layout
    if found.rivals:
        sheets = quoted(found.candidates)
        raise InputError(f"{name} has such a table in several sheets: {sheets}. Choose the sheet.", "sheet")
    has = f"Its columns are {quoted([column.name for column in layout.columns], 30)}."
    if len(found.sheets) > 1:
        has = f"{has[:-1]}, in the sheet '{shorten(found.sheet or '')}' out of {quoted(found.sheets)}."
    for field, column in options.map.items():
        if column.strip() and field not in layout.matches.columns:
            raise InputError(f"{name} has no column '{shorten(column)}' to take {field} from. {has}", "map")
    if layout.missing and (advice := dialect_of(wanted).advice(layout.missing, layout.columns)):
        raise InputError(f"{name} {advice}", "map")
    if layout.missing or not layout.matches.columns:
        lacking = listed(layout.missing or [field.name for field in wanted.fields], 20)
        sets = f" It needs {', or else '.join(' + '.join(s) for s in wanted.one_of)}." if wanted.one_of else ""
        sets = sets if set(layout.missing) & {field for fields in wanted.one_of for field in fields} else ""
        example = (layout.missing or [wanted.fields[0].name])[0]
        raise InputError(
            f"{name} has no column for {lacking}.{sets} {has} Match a column to the field, or fill it with a constant "
            f"(on the command line, --map {example}=COLUMN or --fill {example}=VALUE).",
            "map",
        )
    for field in layout.matches.ties:
        rivals = [column.name for column in (layout.matches.columns[field], *layout.matches.rivals[field])]
        raise InputError(
            f"{name} has several columns that could be {field}: {quoted(rivals)}. "
            f"Choose one (on the command line, --map {field}=COLUMN).",
            "map",
        )


class _Load:
    def __init__(self, found: Found, body: Body, wanted: Input, options: ReadOptions, name: str) -> None:
        self.found, self.layout, self.body = found, found.layout, body
        self.own_fields = {field.name for field in wanted.fields}
        self.wanted = with_helpers(wanted)
        self.options = options.with_implied(self.layout.matches.implied)
        self.name = name
        self.source = Source(name, found.sheet, options)
        self.faults = Faults(self.layout, body, name)
        self.notes = [*self.layout.grid.notes, *self.layout.matches.notes]
        self.warnings = list(self.layout.grid.warnings)
        self.questions: list[Question] = []

    @property
    def unused(self) -> list[str]:
        used = {column.index for column in (*self.layout.matches.columns.values(), *self.layout.matches.split_date)}
        return [column.name for column in self.layout.columns if column.index not in used]

    def run(self, progress: Callable[[float], None]) -> Reading:
        converter = Converter(self.layout, self.body, self.wanted, self.options, self.name)
        self.parsed = converter.convert(progress)
        trimmer = Trimmer(self.layout, self.body, self.parsed, self.wanted)
        kept = trimmer.kept
        if kept.sum() > MAX_ROWS:
            raise too_many_rows(self.name)
        converter.scale_rates(self.parsed, kept)
        self.questions += converter.questions
        self._pass_over_unsure_cells(kept)
        self._note_shape()
        self._note_columns()
        self.warnings += trimmer.warnings
        self.warnings += doubts(self.layout, self.body, self.parsed, kept, self.wanted, self.options, self.name)
        as_read = self._frame(kept)
        if self.wanted.series:
            kept = self._without_blank_ends(as_read, kept)
        if not kept.any():
            raise InputError(f"{self.name} has a header, but no rows of data below it.")
        self._find_faults(as_read, kept)
        draft = self._settled(as_read, kept, trimmer.left_out)
        good = self._checked(draft.frame, draft.kept)
        if self.faults.rows.any() and not (self.options.skip_bad_rows and len(good)):
            raise self.faults.error(int(kept.sum()))
        counted_rows = draft.kept & ~self.faults.rows & (True if draft.totalled is None else draft.totalled)
        report = self._report(len(good), as_read, counted_rows, self._left_out(trimmer.left_out | draft.absorbed))
        return Reading(Dataset(self.name, good.reset_index(drop=True), tuple(report.warnings)), report)

    def _settled(self, frame: pd.DataFrame, kept: Mask, left_out: dict[int, str]) -> Draft:
        places = [position for position, why in left_out.items() if why == "a heading"]
        headings = {at: "".join(row) for at, row in zip(places, self.body.texts(places), strict=True)}
        draft = Draft(
            self.source, self.layout, self.body, self.parsed, frame.copy(deep=False),
            kept.copy(), self.faults, headings, self.notes, self.warnings, self.questions,
        )  # fmt: skip
        dialect_of(self.wanted).settle(draft)
        return draft

    def _pass_over_unsure_cells(self, kept: Mask) -> None:
        """In a column that the file can do without, a cell that cannot be read counts as empty, with a question."""
        columns = self.layout.matches.columns
        for field in self.wanted.fields:
            if field.name not in self.layout.matches.unsure or (parsed := self.parsed.get(field.name)) is None:
                continue
            faults = Faults(self.layout, self.body, self.name)
            # One column can give several fields, as `bullet_floating` does. The first of them speaks for all.
            sharing = [own.bad for name, own in self.parsed.items() if columns.get(name) is columns[field.name]]
            faults.add(np.logical_and.reduce(sharing) & kept, field.name, parsed.reason, parsed.option)
            for outside, rule in out_of_bounds(field, parsed.values) if field.kind in ("number", "rate") else ():
                faults.add(outside & kept, field.name, rule)
                parsed.values = np.where(outside, np.nan, parsed.values) if outside.any() else parsed.values
            for problem, option in faults.first(1):
                way = "Correct the file"
                if option == "codes":
                    way = f"Translate the value (on the command line, --code {field.name}:THEIRS=OURS)"
                cells = counted(int(faults.rows.sum()), "such cell")
                text = f"In {faults.describe(problem)} {way}. Until then, the file is read without {cells}."
                self.questions.append(Question(text=sentence(text), option=option if option == "codes" else "map"))
            parsed.missing, parsed.bad = parsed.missing | parsed.bad | faults.rows, np.zeros(len(kept), bool)

    def _note_shape(self) -> None:
        if len(self.found.sheets) > 1 and not self.options.sheet:
            self.notes.append(f"The table is taken from the sheet '{shorten(self.found.sheet or '')}'.")
        if self.options.sheet and not self.found.sheets:
            self.notes.append(
                f"It is not a workbook, so the sheet '{shorten(self.options.sheet)}' does not apply to it."
            )
        if not self.layout.header:
            self.notes.append("The table has no header.")
        elif len(self.layout.header) > 1 and not self.layout.grid.across:
            self.notes.append(f"Rows {self.layout.header.start + 1} to {self.layout.header.stop} make up the header.")

    def _note_columns(self) -> None:
        matches = self.layout.matches
        renamed = [
            f"{field} from '{shorten(column.name)}'"
            for field, column in matches.columns.items()
            if field not in self.options.map and key(field) not in column.keys[0] and column not in matches.split_date
        ]
        if matches.split_date:
            self.notes.append(f"The date is put together from {quoted([part.name for part in matches.split_date])}.")
        if renamed:
            self.notes.append(f"{MATCHED}{listed(renamed, 30)}.")
        if self.unused:
            self.notes.append(f"Columns not used: {quoted(self.unused)}.")
        for name, unfit in matches.unfit.items():
            if unfit.name in self.unused and not is_ledger_side(unfit.sample or ()):
                self.warnings.append(
                    f"The column '{unfit.shown}' is not used, since values such as "
                    f"'{shorten((unfit.sample or [''])[0])}' do not fit {name}. If it does hold that field, match it."
                )
        for field in self.wanted.fields:
            settled = {*matches.columns, *matches.unfit, *self.options.map, *self.options.fill}
            if field.name not in settled and field.name in self.own_fields:
                words = [key(word) for word in (field.name, field.label, *field.synonyms)]
                for column in self.unused[:200] if field.kind != "date" or not matches.numbering else ():
                    bare = key(without_units(column))
                    if not any(map(str.isdigit, bare)) and get_close_matches(bare, words, cutoff=0.85):
                        self.warnings.append(
                            f"The column '{shorten(column)}' is not used. If it holds {field.name}, match it to that."
                        )
        for column_read in self.parsed.values():
            self.notes += column_read.notes
            self.warnings += column_read.warnings

    def _frame(self, kept: Mask) -> pd.DataFrame:
        columns = {}
        for field in self.wanted.fields:
            parsed = self.parsed.get(field.name)
            values = None if parsed is None else pd.Series(parsed.values, copy=False)
            if field.name in self.options.fill:
                fill, shown = constant(field, self.options), shorten(str(self.options.fill[field.name]))
                if parsed is None or values is None:
                    values = fill.take(np.zeros(len(kept), np.intp)).reset_index(drop=True)
                    self.notes += [f"Every row has {field.name} = {shown}."] * (field.name in self.source.options.fill)
                else:
                    values = values.mask(parsed.missing, fill.iloc[0])
                    cells = counted(int((parsed.missing & kept).sum()), "empty cell")
                    note = f"The file has its own {field.name}, so {shown} fills only its {cells}."
                    self.notes += [note] * (field.name in self.source.options.fill)
            if values is not None:
                columns[field.name] = values
        return pd.DataFrame({**columns, "row": self.body.rows}, copy=False)

    def _date_field(self) -> str | None:
        return next((f.name for f in self.wanted.fields if f.kind == "date" and f.name in self.parsed), None)

    def _without_blank_ends(self, frame: pd.DataFrame, kept: Mask) -> Mask:
        numbers = [f for f in self.wanted.fields if f.kind in ("number", "rate") and f.name in self.parsed]
        if not numbers or not kept.any():
            return kept
        filled = np.logical_or.reduce([~self.parsed[field.name].missing for field in numbers])
        filled[list(self.body.broken)] = True
        order = np.flatnonzero(kept)
        if dates := self._date_field():
            filled |= self.parsed[dates].bad
            order = order[np.argsort(frame[dates].to_numpy()[order], kind="stable")]
        present = np.flatnonzero(filled[order])
        if not len(present):
            columns = quoted([self.layout.matches.columns[field.name].name for field in numbers])
            raise InputError(f"{self.name} has no values in {columns}.", "map")
        inside = np.zeros(len(kept), bool)
        inside[order[present[0] : present[-1] + 1]] = True
        gaps = int(order[present[-1]] - order[present[0]] - (present[-1] - present[0]))
        if gaps and not dates:
            self.warnings.append(
                f"Passed over {counted(gaps, 'row')} inside the series. If a period is missing, fill it in."
            )
        if blank := int(kept.sum() - inside.sum()):
            self.notes.append(f"Left out: {counted(blank, 'blank period')} before the first value or after the last.")
        return inside

    def _find_faults(self, frame: pd.DataFrame, kept: Mask) -> None:
        for reason in set(self.body.broken.values()):
            rows = np.zeros(len(kept), bool)
            rows[[position for position, why in self.body.broken.items() if why == reason]] = True
            self.faults.add(rows & kept, "", reason)
        whole = kept & ~self.faults.rows
        if short := np.count_nonzero(whole[list(self.body.short)]):
            self.notes.append(f"In {counted(int(short), 'row')} the last cells are absent, and count as empty.")
        dates = self._date_field() if self.wanted.series else None
        for field in self.wanted.fields:
            if (parsed := self.parsed.get(field.name)) is None:
                continue
            self.faults.add(parsed.bad & whole, field.name, parsed.reason, parsed.option)
            if (field.required or field.name == dates) and field.name not in self.options.fill:
                self.faults.add(
                    parsed.missing & whole, field.name, f"holds no value, and each row needs its {field.name}"
                )
            if field.kind in ("number", "rate"):
                for outside, rule in out_of_bounds(field, parsed.values):
                    self.faults.add(outside & whole, field.name, rule)
        if dates:
            days = frame[dates].where(kept & ~self.faults.rows)
            repeated = (days.duplicated() & days.notna()).to_numpy()
            self.faults.add(repeated, dates, "is the date of an earlier row too, and a series has one row a period")

    def _checked(self, frame: pd.DataFrame, kept: Mask) -> pd.DataFrame:
        """The good rows, in order, once the model's own rules have had their say."""
        usable = kept & ~self.faults.rows
        good = frame if usable.all() else frame[usable]
        dates = self._date_field() if self.wanted.series else None
        if dates and not good[dates].is_monotonic_increasing:
            was = "newest first" if good[dates].is_monotonic_decreasing else "out of order"
            self.notes.append(f"The rows come {was}, and were sorted by date.")
            good = good.sort_values(dates, kind="stable")
        positions = good.index.to_numpy()
        for fault in self.wanted.check(good.reset_index(drop=True)) if len(good) else ():
            rows = np.zeros(len(kept), bool)
            rows[positions[pd.Series(fault.rows).fillna(False).to_numpy(bool)]] = True
            self.faults.add(rows, fault.field, f"is refused: {fault.reason}")
        refused = self.faults.rows[positions]
        return good[~refused] if refused.any() else good

    def _left_out(self, below: dict[int, str]) -> tuple[list[LeftOut], int]:
        head = self.layout.grid.head[: self.layout.header.start]
        titles = [(index + 1, "above the header", row) for index, row in enumerate(head) if any(row)]
        positions = sorted(below)[:MAX_LISTED]
        rows = zip(positions, self.body.texts(positions), strict=True)
        found = [*titles, *((int(self.body.rows[at]), below[at], row) for at, row in rows)][:MAX_LISTED]
        entries = [
            LeftOut(row=row, reason=why, text=shorten(" | ".join(filter(None, c)), 120)) for row, why, c in found
        ]
        count = len(titles) + len(below)
        if entries:
            shown = [f"row {entry.row} ({entry.reason}: {shorten(entry.text, 40)})" for entry in entries[-6:]]
            self.notes.append(f"Left out: {', '.join(shown)}{f' and {count - 6:,} more' if count > 6 else ''}.")
        return entries, count

    def _report(
        self, rows: int, as_read: pd.DataFrame, totalled: Mask, left_out: tuple[list[LeftOut], int]
    ) -> ReadReport:
        """The totals are those of the file's own cells, whatever was made of them."""
        skipped = as_read[self.faults.rows]
        own = [field for field in self.wanted.fields if field.name in self.own_fields]
        numbers = [f for f in own if f.kind == "number" and f.name in as_read and not (f.unit and f.lenient)]
        problems = [problem for problem, _ in self.faults.first(MAX_LISTED)]
        lost = {field.name: float(skipped[field.name].sum()) for field in numbers} if problems else {}
        if problems:
            amounts = "".join(self._lost_amount(f.name, skipped) for f in numbers if f.required or len(numbers) == 1)
            self.warnings.insert(
                0,
                f"Skipped {counted(len(skipped), 'row')} that cannot be read{amounts}. "
                f"The first is {self.faults.describe(problems[0])}",
            )
        once = totalled  # a row that was split by bucket repeats all but its amount
        if self.layout.grid.is_reshaped and any(field.required for field in numbers):
            once = totalled & ~as_read["row"].where(totalled).duplicated().to_numpy()
        return ReadReport(
            name=self.name,
            form=self.layout.grid.form,
            sheet=self.found.sheet,
            rows=rows,
            columns={field: column.name for field, column in self.layout.matches.columns.items()},
            unused_columns=self.unused,
            totals={f.name: float(as_read[f.name][totalled if f.required else once].sum()) for f in numbers},
            assumptions=self.notes,
            warnings=[
                f"{self.name}: {warning}" for warning in (*(each.text for each in self.questions), *self.warnings)
            ],
            questions=self.questions,
            left_out=left_out[0],
            left_out_rows=left_out[1],
            skipped_rows=len(skipped),
            skipped_totals=lost,
            problems=problems,
        )

    @staticmethod
    def _lost_amount(field: str, skipped: pd.DataFrame) -> str:
        unknown = int(skipped[field].isna().sum())
        if unknown == len(skipped):
            return f", whose {field} is unknown"
        return f", whose {field} adds up to {skipped[field].sum():,.15g}" + (
            f" ({unknown:,} unknown)" if unknown else ""
        )
