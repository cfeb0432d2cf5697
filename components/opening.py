"""From what a visitor has set and loaded to a result: a pure function, with a small cache in front of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic_core import to_jsonable_python

from ..models.book.call_reports import is_call_report
from ..models.core.data import Dataset, Input
from ..models.core.errors import InputError, Problem, unknown
from ..models.core.model import Values
from ..models.core.recent import Recent
from ..models.core.results import Result
from .page import Page
from .state import State
from .view import View


@dataclass(frozen=True)
class Loaded:
    """A visitor's dataset. Its results are cached with it, so they go when it goes."""

    dataset: Dataset
    settings: Mapping[str, Any] = field(default_factory=dict)
    results: Recent[Result[Any]] = field(default_factory=lambda: Recent(16))


FileFinder = Callable[[Input], Loaded | None]
"""Finds what a visitor has loaded."""

_shared_results: Recent[Result[Any]] = Recent(64)


def no_files(kind: Input) -> None:
    return None


def _files_in_use(page: Page[Any], state: State, files: FileFinder) -> dict[str, Loaded]:
    unasked = page.uses_data_unasked and not page.model.preset(state.preset).brings_data
    wanted = unasked if state.data is None else state.data
    found = {keyword: files(kind) for keyword, kind in page.model.inputs.items() if wanted or keyword != "data"}
    stand_in = page.model.inputs["data"].stand_in if "data" in found else None
    if stand_in and state.values.get(stand_in[0]) and (other := files(stand_in[1])):
        own = found["data"]
        found["data"] = own if own and is_call_report(own.dataset) else Loaded(other.dataset, {}, other.results)
    return {keyword: loaded for keyword, loaded in found.items() if loaded}


def _layers(page: Page[Any], state: State, in_use: Mapping[str, Loaded]) -> list[Values]:
    values = {name: value for name, value in state.values.items() if name not in page.options.model_fields}
    own = in_use.get("data")
    carried = {name: value for name, value in (own.settings if own else {}).items() if name in page.follows_data}
    chosen = page.model.merge(carried, values)
    return [*page.model.layers(state.preset, chosen, {}, own.dataset if own else None), carried]


def open_view(page: Page[Any], state: State, files: FileFinder = no_files) -> View[Any]:
    option_names, known = page.options.model_fields, page.descriptions
    if strangers := [name for name in state.values if name not in known]:
        raise InputError.gather([Problem(unknown("parameter", name, known), (name,)) for name in strangers[:10]])
    options = page.options(**{name: value for name, value in state.values.items() if name in option_names})
    values = {name: value for name, value in state.values.items() if name not in option_names}

    in_use = _files_in_use(page, state, files)
    datasets, layers = {keyword: loaded.dataset for keyword, loaded in in_use.items()}, _layers(page, state, in_use)
    parameters = page.model.build(*layers, values)
    cache = next((loaded.results for loaded in in_use.values()), _shared_results)
    key = (page.model, parameters.model_dump_json(), *datasets.items())
    result = cache.get(key, lambda: page.model.run(parameters, **datasets))
    return View(page.focus(result, options), options, state.preset or next(iter(page.model.presets)), datasets, layers)


def base_values(page: Page[Any], state: State, files: FileFinder = no_files) -> tuple[dict[str, Any], bool]:
    """What each control shows until it is moved, and whether the visitor's data is part of it. It runs no model."""
    defaults = {
        name: info.default for name, info in (page.model.parameters.model_fields | page.options.model_fields).items()
    }
    try:
        in_use = _files_in_use(page, state, files)
        layers = _layers(page, state, in_use)
    except InputError:  # the files have changed since the state was accepted
        in_use, layers = {}, []
    return to_jsonable_python(page.model.merge(defaults, *layers)), "data" in in_use
