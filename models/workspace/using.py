"""A workspace as the source of a command's books, curves, mappings and values."""

from collections.abc import Iterator, Mapping, Sequence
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
from ..core.wording import listed
from ..overview.figures import OverviewFigures
from ..overview.parameters import OF_THE_BANK, SCENARIOS, OverviewParameters, scenario_values
from ..reading import ReadOptions, ReadReport
from ..running import READING_SETTINGS, ModelRun, read_files, run_loaded
from .changing import OF_ONE_MONTH, change_settings, find_month, report_month
from .file import Month, Table, Workspace

TREASURY = ("overview", "book", "liquidity", "rates", "income")
"""The models that share one set of assumptions."""
_GO_STALE = ("fx", "tier1", "zero_rate", "curve_points")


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
    known = OverviewParameters if model.name in TREASURY else MayOpenFromBook
    return {
        name: value
        for name, value in settings.items()
        if name in known.model_fields and name in model.parameters.model_fields
    }


@dataclass
class Opened:
    """What a command has to run on: the workspace's, under the files that it names itself."""

    settings: dict[str, Any]
    datasets: Mapping[str, Dataset]
    reports: Sequence[ReadReport] = ()
    month: Month | None = None
    """The date whose book is used. None for a new book."""
    notices: list[str] = field(default_factory=list)

    def run(self, model: Model[Any, Any], preset: str | None, values: Values, scenario: Values | None) -> ModelRun:
        """The workspace's values give way to the preset's and the scenario's, but not to what its own book supplies."""
        if model.inputs.get("data") is not POSITIONS:
            raise InputError(
                f"The model {model.name} does not work on the bank's book, so it has no use for a workspace."
            )
        own = values_for(model, self.settings, has_preset=preset is not None)
        later = [model.preset(preset).values, scenario or {}]
        kept = model.merge(
            own, *({name: layer[name] for name in own if name in layer and name != "as_of"} for layer in later)
        )
        run = run_loaded(model, preset, model.merge(kept, values), scenario, (self.datasets, self.reports))
        run.result.notices += self.notices
        return run


def _stale(workspace: Workspace, given: Values, has_curve: bool) -> Iterator[str]:
    latest, settings = workspace.latest, workspace.contents.settings
    unchanged = [
        name for name in _GO_STALE if latest and settings.get(name) and settings[name] == latest.settings.get(name)
    ]
    if latest and (
        names := [name for name in unchanged if name not in given and not (has_curve and name == "curve_points")]
    ):
        yield f"Carried over from {spell(latest.reported.as_of)}: {listed(names)}. Set what has changed since."


def open_with(workspace: Workspace, model_name: str, inputs: Mapping[str, Any], files: Files, values: Values) -> Opened:
    """With no new book, `as_of` picks a date. The latest has today's settings, and any other its own."""
    contents, latest = workspace.contents, workspace.latest
    recalled = [(own.headers, ReadOptions(**own.mapping)) for own in latest.book.reports] if latest else []
    reading = {name: value for name, value in values.items() if name in READING_SETTINGS}
    datasets, reports = read_files(model_name, inputs, replace(files, recalled=recalled), reading)
    found = {**datasets, "workspace": workspace.history}
    opened, curve = Opened(dict(contents.settings), found, reports), contents.curve
    if files.data:
        is_again = latest and str(values.get("as_of") or facts(datasets["data"]).as_of) == str(latest.reported.as_of)
        if not is_again:
            opened.settings = {
                name: own for name, own in opened.settings.items() if name not in OF_ONE_MONTH or not latest
            }
            opened.notices += _stale(workspace, values, "curve" in datasets or curve is not None)
        opened.settings.pop("as_of", None)
    elif month := find_month(workspace, values["as_of"]) if latest and "as_of" in values else latest:
        if month is not latest:
            opened.settings, curve = dict(month.settings), month.curve
            opened.notices.append(f"{spell(month.reported.as_of)} is run on the assumptions on which it was reported.")
        opened.month, opened.settings["as_of"] = month, month.reported.as_of.isoformat()
        found["data"] = workspace.dataset(month.book, POSITIONS)
    if curve and "curve" in inputs and "curve" not in datasets:
        found["curve"] = workspace.dataset(curve, rates.CURVE)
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


def bank_values(scenario: Scenario) -> dict[str, Any]:
    """What a treasury model's scenario sets. A saved one holds the defaults too, which say nothing of the bank."""
    usual = find_model(scenario.model).resolve().model_dump(mode="json")
    return {name: own for name, own in scenario.parameters.items() if own != usual.get(name, ...)}


def add(workspace: Workspace, preset: str | None, scenario_file: Path | None, values: Values, files: Files) -> ModelRun:
    """A new book is reported on its date. Settings alone hold from now on, unless `as_of` names a date to restate."""
    model = overview.MODEL
    if files.earlier:
        raise InputError("A workspace keeps earlier books by date. Add each with --data, in place of --earlier.")
    if preset is not None and preset not in (*model.presets, *SCENARIOS, *income.MODEL.presets):
        model.preset(preset)
    scenario = bank_values(read_scenario(scenario_file, *TREASURY)) if scenario_file else {}
    model.resolve(scenario={name: own for name, own in scenario.items() if name != "buckets"})
    opened = open_with(workspace, model.name, model.inputs, files, values)
    given = {name: value for name, value in values.items() if name not in READING_SETTINGS}
    below = {
        name: own for name, own in model.merge(preset_values(preset or ""), scenario).items() if name in OF_THE_BANK
    }
    if "data" in opened.datasets:  # an example's bank, date and unit are not this book's
        below = {name: own for name, own in below.items() if name not in ("example", "as_of", "amounts_in")}
    nested = model.parameters.implied({name: given[name] for name in ("liquidity", "rates") if name in given})
    opened.settings = settings = model.merge(opened.settings, below, nested, given)
    run = opened.run(model, None, given, None)
    run.result.headline  # noqa: B018  # what cannot be run is refused before anything is kept
    assert isinstance(run.result, OverviewFigures)
    reports = list(opened.reports)
    curve: Table | None = (
        opened.month.curve if opened.month and opened.month is not workspace.latest else workspace.contents.curve
    )
    if files.curve is not None:
        curve = workspace.keep(opened.datasets["curve"], [reports.pop()])
    if files.data:
        if "as_of" not in given and facts(opened.datasets["data"]).as_of is None:
            run.result.notices.append("The book gives no date, so it is dated today. Set as_of to give it another.")
        report_month(workspace, run.result, settings, workspace.keep(opened.datasets["data"], reports), curve)
    elif opened.month and "as_of" in given:
        report_month(workspace, run.result, settings, opened.month.book, curve)
    else:
        change_settings(workspace, settings, curve)
    return run
