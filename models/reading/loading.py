"""Reads the files that a command or a call names, each with the options that are meant for it."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.data import Dataset, Input
from ..core.errors import InputError
from ..core.files import FilePath, Files
from ..core.model import Values
from .datasets import combine
from .options import MAX_MAPPING_BYTES, ReadOptions, parse_mapping
from .previews import preview
from .report import Reading, ReadReport
from .sheets import reading
from .table import read_table

_FOR_ANY_FILE = {"date_order", "decimal", "curve_rates"}
_WHERE_NEEDED = {"sheet", "percent", "skip_bad_rows"}


def load_files(
    inputs: Mapping[str, Input], files: Files, settings: Values
) -> tuple[dict[str, Dataset], list[ReadReport]]:
    """The datasets by keyword, and a report for each file."""
    paired, remarks = _paired(files.options, len(files.data))
    each_given = [ReadOptions(**{**options, **settings}) for options in paired]
    first = inputs[next(iter(files.paths))]
    datasets, reports = {}, []
    for keyword, paths in files.paths.items():
        wanted = inputs[keyword]
        if len(paths) > 1 and not wanted.several:
            raise InputError(f"This model reads one file, but --{keyword} names {len(paths)}.", keyword)
        like = first if wanted.fields is first.fields else wanted  # an earlier book is read as today's is
        if like is first and len(each_given) not in (1, len(paths)):
            raise InputError(f"The options pair with {len(each_given)} files, but --{keyword} names {len(paths)}.")
        given = each_given if like is first and len(each_given) > 1 else each_given[-1:] * len(paths)
        saved = _mappings(files.mappings if like is first else (), len(paths))
        if keyword == "data" and files.recalled and not files.mappings:
            saved = [recall(Path(path), wanted, files.recalled, place) for place, path in enumerate(paths)]
        named = [inputs[other] for other in files.paths]
        own = [_share(each, named, like).over(mapping) for each, mapping in zip(given, saved, strict=True)]
        options = _where_they_apply(own, paths, wanted)
        if like is first:
            readings = [read_table(Path(path), wanted, o, _name(path)) for path, o in zip(paths, options, strict=True)]
        else:
            readings = [_read_beside(path, wanted, o, given[0]) for path, o in zip(paths, options, strict=True)]
        reports += [each.report for each in readings]
        dataset = combine([each.dataset for each in readings]) if wanted.several else readings[0].dataset
        asked = [text for each in readings for text in each.report.warnings[: len(each.report.questions)]]
        datasets[keyword] = replace(dataset, warnings=tuple(dict.fromkeys([*remarks, *asked, *dataset.warnings])))
    return datasets, reports


def recall(path: Path, wanted: Input, earlier: Sequence[tuple[Sequence[str], ReadOptions]], place: int) -> ReadOptions:
    """The options of the earlier file whose headers are most like this one's. Among equals, that in the same place."""
    fitting = []
    for position, (headers, options) in enumerate(earlier):
        for own in dict.fromkeys((options.sheet, None)):  # a sheet may be named after its month
            tried = options.model_copy(update={"sheet": own})
            with contextlib.suppress(InputError):
                columns = {*preview(path, wanted, tried, _name(path)).columns}
                alike = len(columns & {*headers}) / len(columns | {*headers})
                fitting.append(((alike, position == place), tried))
                break
    fit, options = max(fitting, key=lambda pair: pair[0], default=((0, False), ReadOptions()))
    return options if fit[0] >= 0.5 else ReadOptions()


def _paired(options: Values, count: int) -> tuple[list[Values], list[str]]:
    """One set of options for all files, or one for each if any is given once for each. Else the last value holds."""
    repeated = {"sheet": options.get("sheet")}
    for option in ("map", "fill"):
        own = options.get(option)
        repeated |= {f"{option} {name}": value for name, value in own.items()} if isinstance(own, Mapping) else {}
    lengths = {name: len(value) for name, value in repeated.items() if isinstance(value, list | tuple) and value}
    remarks = [
        f"--{name} is given {length} times for {count} files, so its last value holds for all. To pair the values "
        "with the files, give it once for each."
        for name, length in lengths.items()
        if count > 1 and length not in (1, count)
    ]

    def pick(value: Any, place: int) -> Any:
        if isinstance(value, Mapping):
            return {name: pick(own, place) for name, own in value.items()}
        return value[place if len(value) == count else -1] if isinstance(value, list | tuple) and value else value

    return [pick(options, place) for place in range(count if count in lengths.values() else 1)], remarks


def _name(path: FilePath) -> str:
    """A file that is not there is named in full, since the folder may be what is wrong."""
    return Path(path).name if Path(path).is_file() else str(path)


def _share(given: ReadOptions, inputs: list[Input], wanted: Input) -> ReadOptions:
    """The first input takes the options. A later one takes the forms of dates and numbers, and its own fields."""

    def owner(name: str) -> Input:
        return next((each for each in inputs if any(field.name == name for field in each.fields)), inputs[0])

    values = given.model_dump(exclude_unset=True, include=None if wanted is inputs[0] else _FOR_ANY_FILE)
    for option in ("map", "fill", "codes"):
        values[option] = {name: value for name, value in getattr(given, option).items() if owner(name) is wanted}
    return ReadOptions(**values)


def _read_beside(path: FilePath, wanted: Input, own: ReadOptions, given: ReadOptions) -> Reading:
    """An option that may be meant for the first input alone reaches a later one only where that one needs it."""

    def read(*options: str) -> Reading:
        added = given.model_dump(include=set(options))
        return read_table(Path(path), wanted, own.model_copy(update=added), _name(path))

    needed: list[str] = []
    while True:
        try:
            found = read(*needed)
            break
        except InputError as error:
            asked = {name for problem in error.problems for name in problem.parameters}
            if not (settling := (asked & given.model_fields_set & _WHERE_NEEDED) - set(needed)):
                raise
            needed += settling
    if given.percent is None or "percent" in needed:
        return found
    try:
        told = read(*needed, "percent")
    except InputError:
        return found
    if told.dataset.frame.equals(found.dataset.frame) or len(told.report.warnings) < len(found.report.warnings):
        return told
    warnings = [
        *found.report.warnings,
        f"{found.report.name}: percent is taken to be meant for the other file, and the rates here are judged by "
        "their values. If they are in percent, put % in their header.",
    ]
    return Reading(replace(found.dataset, warnings=warnings), found.report.model_copy(update={"warnings": warnings}))


def _mappings(paths: Sequence[FilePath], count: int) -> list[ReadOptions]:
    if len(paths) not in (0, 1, count):
        raise InputError(f"Give one mapping file, or one for each file of data: {len(paths)} do not fit {count}.")
    saved = []
    for path in paths:
        with reading(f"the mapping file {path}"), Path(path).open("rb") as file:
            saved.append(parse_mapping(file.read(MAX_MAPPING_BYTES + 1), str(path)))
    return saved if len(saved) == count else (saved or [ReadOptions()]) * count


def _where_they_apply(options: list[ReadOptions], paths: Sequence[FilePath], wanted: Input) -> list[ReadOptions]:
    """Files from different systems have different headers, so a column need only be in one of them."""
    if len(paths) == 1 or not any(each.map for each in options):
        return options
    matched = [preview(Path(path), wanted, each, _name(path)).map for path, each in zip(paths, options, strict=True)]
    somewhere = {(name, each.map.get(name)) for each, found in zip(options, matched, strict=True) for name in found}
    return [
        each.model_copy(
            update={"map": {f: c for f, c in each.map.items() if f in found or not c or (f, c) not in somewhere}}
        )
        for each, found in zip(options, matched, strict=True)
    ]
