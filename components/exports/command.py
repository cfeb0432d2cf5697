"""From a command's preset, values and files to a report, on one model or on several."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...models.core.data import Input
from ...models.core.errors import InputError, unknown
from ...models.core.model import Model, Values
from ...models.core.parameters import Parameters
from ...models.core.scenario import Scenario, read_scenario
from ...models.overview.parameters import SCENARIOS
from ...models.running import READING_SETTINGS, Files, ModelRun, read_files, run_loaded
from ...models.workspace.file import Workspace
from ...models.workspace.using import TREASURY, Opened, open_with, preset_values, values_for
from ..view import View
from .report import WHOLE_BANK, Chapter, Report, pack_report, page_chapter

if TYPE_CHECKING:  # a page brings Dash with it, which `almlab run` does without
    from ..page import Page


def _choose(pages: Sequence[Page[Any]], names: Sequence[str]) -> list[Page[Any]]:
    by_name = {page.name: page for page in pages}
    for name in names:
        if name not in by_name:
            raise InputError(unknown("model", name, by_name))
    return [by_name[name] for name in dict.fromkeys(names or WHOLE_BANK)]


def _check_names(pages: Sequence[Page[Any]], preset: str | None, values: Values) -> None:
    """A name that no model has would otherwise be dropped in silence."""
    presets = dict.fromkeys(name for page in pages for name in page.model.presets)
    presets |= dict.fromkeys(SCENARIOS if any(page.name == "overview" for page in pages) else ())
    if preset is not None and preset not in presets:
        raise InputError(unknown("preset", preset, presets), "preset")
    known = dict.fromkeys(name for page in pages for name in page.descriptions)
    for name in values:
        if name not in known and name not in READING_SETTINGS:
            raise InputError(unknown("parameter", name, known), name)


def _inputs(pages: Sequence[Page[Any]]) -> dict[str, Input]:
    return {keyword: kind for page in pages for keyword, kind in page.model.inputs.items()}


def _check_files(pages: Sequence[Page[Any]], files: Files) -> None:
    for keyword in files.paths:
        takers = {page.model.inputs[keyword]: page.name for page in pages if keyword in page.model.inputs}
        if len(takers) > 1:
            kinds = " and ".join(f"{name} reads {kind.title.lower()}" for kind, name in takers.items())
            raise InputError(f"One --{keyword} cannot serve these models: {kinds}. Make a report for each.", keyword)


def view_of(model: Model[Any, Any], run: ModelRun, preset: str | None, from_scenario: bool) -> View[Any]:
    """A scenario file names no preset, so its values are told against the nearest one, as on a page."""
    if from_scenario and preset is None:
        preset = model.nearest_preset(run.result.parameters)[0]
    return View(run.result, Parameters(), preset or next(iter(model.presets)), run.datasets)


def run_report(model: Model[Any, Any], view: View[Any], table: str | None) -> Report:
    """For `almlab run`, which knows nothing of pages."""
    return Report([Chapter(model, view, model.title, only_table=table)])


def _shared(pages: Sequence[Page[Any]], preset: str | None, scenario: Scenario | None) -> Values:
    """What a preset or a scenario of one treasury model says of the bank holds in the others too."""
    owners = [page for page in pages if preset in page.model.presets]
    values: dict[str, Any] = {}
    if preset is not None and (not owners or any(page.is_treasury for page in owners)):
        values |= next((page.model.presets[preset].values for page in owners if page.name == "rates"), {})
        values |= preset_values(preset)
    if scenario and scenario.model in TREASURY:
        values |= scenario.parameters
    return values


def _wants_simulator(pages: Sequence[Page[Any]], preset: str | None, values: Values, scenario: Scenario | None) -> bool:
    *others, simulator = pages
    is_named = any(
        name in simulator.descriptions and all(name not in page.descriptions for page in others) for name in values
    )
    is_its_preset = preset in simulator.model.presets and (
        preset == "svb" or all(preset not in page.model.presets for page in others)
    )
    return is_named or is_its_preset or bool(scenario and scenario.model == simulator.name)


def build_report(
    all_pages: Sequence[Page[Any]],
    names: Sequence[str],
    preset: str | None,
    assignments: Sequence[Values],
    scenario_file: Path | None,
    files: Files,
    workspace: Workspace | None = None,
    pack: str | None = None,
) -> Report:
    """Each value, the preset and the scenario go to the models that know them. The files are read once."""
    if pack and names:
        raise InputError(f"The pack {pack} covers the whole bank, so name no model beside it.")
    pages = _choose(all_pages, TREASURY if pack else names)
    values = {name: value for assignment in assignments for name, value in assignment.items()}
    _check_names(pages, preset, values)
    _check_files(pages, files)
    takers = [page.name for page in pages] + [*TREASURY] * any(page.name == "overview" for page in pages)
    scenario = read_scenario(scenario_file, *dict.fromkeys(takers)) if scenario_file else None
    owned = {name for page in pages for name in page.descriptions}
    settings = {name: value for name, value in values.items() if name not in owned}
    label, inputs, shared = " or ".join(page.name for page in pages), _inputs(pages), _shared(pages, preset, scenario)
    opened = (
        open_with(workspace, label, inputs, files, values)
        if workspace
        else Opened({}, *read_files(label, inputs, files, settings))
    )
    if not (names or pack or "data" in opened.datasets or _wants_simulator(pages, preset, values, scenario)):
        pages = pages[:-1]

    overview = next((page for page in pages if page.name == "overview"), None)

    @cache
    def view_for(page: Page[Any]) -> View[Any]:
        model, own_preset = page.model, preset if preset in page.model.presets else None
        given = model.merge(*assignments)
        options = page.options(**{name: value for name, value in values.items() if name in page.options.model_fields})
        stored = scenario.parameters if scenario and scenario.model == page.name else None
        if overview and page.is_treasury and page is not overview:  # its chapter must show the overview's figures
            bank = view_for(overview).result
            given |= bank.parameters.model_dump(mode="json")
            if page.preset_as and not stored:
                own_preset = given["scenario"] if given["scenario"] != "svb" or bank.is_svb else None
        own = {name: value for name, value in given.items() if name in model.parameters.model_fields}
        below = values_for(model, shared, has_preset=own_preset is not None) if page.is_treasury else {}
        below = model.merge(below, stored or {})
        run = (
            opened.run(model, own_preset, own, below)
            if workspace
            else run_loaded(model, own_preset, own, below, (opened.datasets, opened.reports))
        )
        view = view_of(model, run, own_preset, stored is not None)
        # A page may show part of a result while it asks for what is missing. A command must refuse, as `run` does.
        view.result.headline  # noqa: B018
        return replace(view, result=page.focus(view.result, options), options=options)

    if pack:
        return pack_report(pages[0], view_for(pages[0]), pack)
    chapters: list[Chapter] = []
    for page in pages:
        if not names and page.name == "income" and "income" in chapters[0].view.result.unknown:  # the overview says why
            continue
        try:
            chapters.append(page_chapter(page, view_for(page)))
        except InputError as error:
            raise error if len(pages) == 1 else InputError(f"For {page.name}: {error}") from None
    return Report(chapters)
