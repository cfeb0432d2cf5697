"""A workspace as the source of a command's books, curves, mappings and values."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .. import income, liquidity, overview, rates
from ..book import POSITIONS
from ..book.dates import spell
from ..book.opening import facts
from ..book_settings import MayOpenFromBook
from ..core.catalogue import find_model
from ..core.data import Dataset
from ..core.errors import InputError
from ..core.files import Files
from ..core.model import Model, Values
from ..core.scenario import Scenario, read_scenario
from ..overview.figures import OverviewFigures
from ..overview.parameters import OF_THE_BANK, SCENARIOS, OverviewParameters, scenario_values
from ..reading import ReadOptions, ReadReport
from ..running import READING_SETTINGS, ModelRun, read_files, run_loaded
from .changing import OF_ONE_MONTH, carried_over, change_settings, find_month, keep_comments, report_month
from .file import Month, Table, Workspace

TREASURY = ("overview", "book", "liquidity", "rates", "income")
"""The models that share one set of assumptions."""
_OF_ITS_BOOK = ("example", "bank", "as_of", "currency", "amounts_in")
"""A preset or a saved scenario has these for the bank that it was made on, which is not the workspace's."""


def preset_values(name: str) -> dict[str, Any]:
    """What any treasury model's preset says of the bank, in the overview's terms."""
    if name in SCENARIOS and name not in overview.MODEL.presets:
        return {"scenario": name}
    models = (overview.MODEL, rates.MODEL, income.MODEL, liquidity.MODEL)
    owner = next((model for model in models if name in model.presets), None)
    return dict(owner.presets[name].values) if owner else {}


def values_for(model: Model[Any, Any], settings: Values, *, has_preset: bool = False) -> dict[str, Any]:
    """Those of the bank's settings that a model takes. A paper's model has its own meaning for names such as `days`."""
    if model.name == "liquidity" and not has_preset:
        settings = model.merge(scenario_values(settings.get("scenario")), settings)
    known = OverviewParameters.model_fields if model.name in TREASURY else (*MayOpenFromBook.model_fields, "amounts_in")
    return {name: value for name, value in settings.items() if name in known and name in model.parameters.model_fields}


@dataclass
class Opened:
    """What a command has to run on: the workspace's, under the files that it names itself."""

    settings: dict[str, Any]
    datasets: Mapping[str, Dataset]
    reports: Sequence[ReadReport] = ()
    month: Month | None = None
    """The date whose book is used. None for a new book."""
    notices: list[str] = field(default_factory=list)
    curve: Table | None = None
    """The workspace's own, for that date."""

    def go_back_to(self, month: Month) -> None:
        self.settings, self.curve = dict(month.settings), month.curve
        self.notices.append(f"{spell(month.reported.as_of)} is run on the assumptions on which it was reported.")

    def run(self, model: Model[Any, Any], preset: str | None, values: Values, scenario: Values | None) -> ModelRun:
        """The workspace's values give way to the preset's and the scenario's, but not to what its own book supplies."""
        if model.inputs.get("data") is not POSITIONS:
            raise InputError(
                f"The model {model.name} does not work on the bank's book, so it has no use for a workspace."
            )
        own = values_for(model, self.settings, has_preset=preset is not None)
        later = [model.preset(preset).values, model.merge(scenario or {})]
        later.insert(0, scenario_values(model.merge(*later, values).get("scenario")))  # as a preset of liquidity would
        giving_way = [name for name in own if name not in _OF_ITS_BOOK or "data" not in self.datasets]
        kept = model.merge(own, *({name: layer[name] for name in giving_way if name in layer} for layer in later))
        run = run_loaded(model, preset, model.merge(kept, values), scenario, (self.datasets, self.reports))
        run.result.notices += self.notices
        return run


def _for_a_book(workspace: Workspace, opened: Opened, values: Values) -> None:
    """A book of a date that is there restates it, on that date's settings and curve. Any other begins a month."""
    months, latest = workspace.contents.months, workspace.latest
    day = str(values.get("as_of") or facts(opened.datasets["data"]).as_of)
    month = next((own for date, own in months.items() if str(date) == day), None)
    if month and month is not latest:
        opened.go_back_to(month)
    elif latest and not month:
        opened.settings = {name: own for name, own in opened.settings.items() if name not in OF_ONE_MONTH}
        has_new_curve, then = "curve" in opened.datasets, spell(latest.reported.as_of)
        renewed = [name for name, own in opened.settings.items() if name in values or own != latest.settings.get(name)]
        renewed += ["curve_points"] if has_new_curve or opened.curve else []
        opened.notices += carried_over(opened.settings, latest.reported.as_of, renewed)
        if (
            opened.curve
            and not has_new_curve
            and opened.curve == latest.curve
            and not _is_dated(workspace, opened.curve)
        ):
            opened.notices.append(f"The curve {opened.curve.name} has no date, and is carried over from {then}.")
        if day < str(latest.reported.as_of):
            opened.notices.append(f"This book is older than that of {then}, and is run on today's assumptions.")
    opened.settings.pop("as_of", None)


def _is_dated(workspace: Workspace, curve: Table) -> bool:
    frame = workspace.dataset(curve, rates.CURVE).frame
    return "date" in frame and bool(frame["date"].notna().any())


def open_with(workspace: Workspace, model_name: str, inputs: Mapping[str, Any], files: Files, values: Values) -> Opened:
    """With no new book, `as_of` picks a date. The latest has today's settings, and any other its own."""
    contents, latest = workspace.contents, workspace.latest
    recalled = [(own.headers, ReadOptions(**own.mapping)) for own in latest.book.reports] if latest else []
    reading = {name: value for name, value in values.items() if name in READING_SETTINGS}
    datasets, reports = read_files(model_name, inputs, replace(files, recalled=recalled), reading)
    found = {**datasets, "workspace": workspace.history}
    opened = Opened(dict(contents.settings), found, reports, curve=contents.curve)
    if files.data:
        _for_a_book(workspace, opened, values)
    elif month := find_month(workspace, values["as_of"]) if latest and "as_of" in values else latest:
        if month is not latest:
            opened.go_back_to(month)
        opened.month, opened.settings["as_of"] = month, month.reported.as_of.isoformat()
        found["data"] = workspace.dataset(month.book, POSITIONS)
    if opened.curve and "curve" in inputs and "curve" not in datasets:
        found["curve"] = workspace.dataset(opened.curve, rates.CURVE)
    return opened


def run_with(
    workspace: Workspace,
    model: Model[Any, Any],
    preset: str | None,
    values: Values,
    scenario: Values | None,
    files: Files,
) -> ModelRun:
    own = {
        name: value
        for name, value in values.items()
        if name not in READING_SETTINGS or name in model.parameters.model_fields
    }
    return open_with(workspace, model.name, model.inputs, files, values).run(model, preset, own, scenario)


def _bank_values(scenario: Scenario, already_set: Container[str]) -> dict[str, Any]:
    """What a treasury model's scenario sets. A saved one holds the defaults too, which only undo what is set."""
    usual = find_model(scenario.model).resolve().model_dump(mode="json")
    return {
        name: own for name, own in scenario.parameters.items() if name in already_set or own != usual.get(name, ...)
    }


def add(workspace: Workspace, preset: str | None, scenario_file: Path | None, values: Values, files: Files) -> ModelRun:
    """A new book is reported on its date. Settings alone hold from now on, unless `as_of` names a date to restate."""
    model = overview.MODEL
    if files.earlier:
        raise InputError("A workspace keeps earlier books by date. Add each with --data, in place of --earlier.")
    if preset is not None and preset not in (*model.presets, *SCENARIOS, *income.MODEL.presets):
        model.preset(preset)
    scenario = (
        _bank_values(read_scenario(scenario_file, *TREASURY), workspace.contents.settings) if scenario_file else {}
    )
    model.resolve(scenario={name: own for name, own in scenario.items() if name != "buckets"})
    opened = open_with(workspace, model.name, model.inputs, files, values)
    given = {name: value for name, value in values.items() if name not in READING_SETTINGS}
    below = {
        name: own for name, own in model.merge(preset_values(preset or ""), scenario).items() if name in OF_THE_BANK
    }
    if "data" in opened.datasets:  # a scenario may name the bank or the currency, where the workspace has none yet
        below = {
            name: own
            for name, own in below.items()
            if name not in _OF_ITS_BOOK or (name in ("bank", "currency") and own and name not in opened.settings)
        }
    opened.settings = settings = model.merge(opened.settings, below, given)
    run = opened.run(model, None, {name: own for name, own in given.items() if name != "scenario"}, None)
    run.result.headline  # noqa: B018  # what cannot be run is refused before anything is kept
    assert isinstance(run.result, OverviewFigures)
    reports, curve = list(opened.reports), opened.curve
    if files.curve is not None:
        curve = workspace.keep(opened.datasets["curve"], [reports.pop()])
    if files.data:
        book = workspace.keep(opened.datasets["data"], reports)
        if "as_of" not in given and facts(opened.datasets["data"]).as_of is None:
            if (todays := workspace.contents.months.get(run.result.parameters.as_of)) and todays.book.id != book.id:
                raise InputError(
                    f"The book gives no date, and today already has {todays.book.name}. Set as_of to say which date "
                    "this one is for.",
                    "as_of",
                )
            run.result.notices.append("The book gives no date, so it is dated today. Set as_of to give it another.")
        report_month(workspace, run.result, settings, book, curve)
    elif opened.month and "as_of" in given:
        report_month(workspace, run.result, settings, opened.month.book, curve)
    else:
        change_settings(workspace, settings, curve)
        if opened.month:
            keep_comments(workspace, opened.month, settings)
    return run
