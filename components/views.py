"""From what a visitor has set and loaded to a result: a pure function, with a small cache in front of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from ..models.core.data import Dataset, Input
from ..models.core.errors import InputError, Problem, unknown
from ..models.core.recent import Recent
from ..models.core.results import Result
from .content import Content
from .page import Page, Panel, View


class State(BaseModel):
    """What a link holds: a preset, and the parameters and options that differ from it."""

    preset: str | None = None
    values: dict[str, Any] = {}
    data: bool | None = None
    """Whether to use the visitor's own file, if one is loaded. None leaves that to the page and the preset."""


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
    return {keyword: loaded for keyword, loaded in found.items() if loaded}


def open_view(page: Page[Any], state: State, files: FileFinder = no_files) -> View[Any]:
    option_names, known = page.options.model_fields, page.descriptions
    if strangers := [name for name in state.values if name not in known]:
        raise InputError.gather([Problem(unknown("parameter", name, known), (name,)) for name in strangers[:10]])
    options = page.options(**{name: value for name, value in state.values.items() if name in option_names})
    values = {name: value for name, value in state.values.items() if name not in option_names}

    in_use = _files_in_use(page, state, files)
    datasets = {keyword: loaded.dataset for keyword, loaded in in_use.items()}
    carried = in_use["data"].settings if "data" in in_use else {}
    carried = {name: value for name, value in carried.items() if name in page.follows_data}
    layers = [*page.model.layers(state.preset, page.model.merge(carried, values), {}, datasets.get("data")), carried]
    parameters = page.model.build(*layers, values)
    cache = next((loaded.results for loaded in in_use.values()), _shared_results)
    key = (page.model, parameters.model_dump_json(), *datasets.items())
    result = cache.get(key, lambda: page.model.run(parameters, **datasets))
    return View(page.focus(result, options), options, state.preset or next(iter(page.model.presets)), datasets, layers)


def base_values(page: Page[Any], view: View[Any]) -> dict[str, Any]:
    """What each control shows until it is moved: the defaults, the preset and what comes with the data."""
    fields = page.model.parameters.model_fields | page.options.model_fields
    return to_jsonable_python(page.model.merge({name: info.default for name, info in fields.items()}, *view.layers))


def draw(panel: Panel, view: View[Any]) -> Content:
    if panel.draw is None:
        return ()
    return panel.draw(view.result, **{name: getattr(view.options, name) for name in panel.reads})
