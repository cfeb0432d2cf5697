"""The simulator's decisions: their log, what each did, and the class exercise."""

import json
import shlex

import pandas as pd

from ...components.comparison import value_text
from ...components.content import Action, Block, Cards, Code, Column, Content, Note, Table
from ...models.core.parameters import describe
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, DAYS, TEXT
from ...models.stress import MODEL
from ...models.stress.parameters import NO_STRESS, STRESS, StressParameters
from ...models.stress.result import StressResult
from ...models.stress.surprise import seal


def _command(parameters: StressParameters) -> str:
    """The shortest command that gives this run."""
    preset, values = MODEL.nearest_preset(parameters)
    words = ["almlab", "run", "stress", *(["--preset", preset] if preset else [])]
    for name, value in values.items():
        words += ["--set", f"{name}={json.dumps(value, separators=(',', ':'))}"]
    return shlex.join(words)


def decisions(result: StressResult) -> Content:
    descriptions, rows = describe(StressParameters), []
    for day, in_force in result.parameters.decisions().items():
        moved = (name for change in result.parameters.changes if max(change["day"], 1) == day for name in change)
        for name in dict.fromkeys(name for name in moved if name != "day"):
            description = descriptions[name]
            rows.append((day, description.about.label, value_text(description, getattr(in_force, name), result.scale)))
    columns = [
        Column("day", "From day", COUNT),
        Column("lever", "Lever", TEXT),
        Column("value", "Set to", TEXT),
    ]
    log: list[Block] = [Note("None yet. In Live mode, each lever that you move is recorded here with its day.")]
    if rows:
        log = [
            Table(pd.DataFrame(rows, columns=["day", "lever", "value"]), columns),
            Action("Clear the decisions", {"changes": []}, "eraser"),
        ]
    return [
        *log,
        Note("The link replays this run, and so does this command:"),
        Code(_command(result.parameters)),
    ]


def debrief(result: StressResult) -> Content:
    chosen = result.parameters
    if chosen.surprise and result.last_day < chosen.days:
        return Note("The debrief appears when the run is over.")
    if (frame := result.debrief) is None:
        return Note("Once a lever has been moved in Live mode, this shows what it did against doing nothing.")
    idle, last, descriptions = frame.iloc[0], frame.iloc[-1], describe(StressParameters)
    cards = [
        Metric("Survived", int(last["days_survived"]), DAYS, note=f"Doing nothing: {idle['days_survived']} days"),
        Metric(
            f"Equity on day {result.last_day}",
            last["equity"],
            AMOUNT,
            result.scale,
            note=f"Doing nothing: {result.money(idle['equity'])}",
        ),
    ]
    moves = [", ".join(descriptions[name].about.label for name in levers.split()) for levers in frame["levers"]]
    columns = [
        Column("day", "From day", COUNT),
        Column("move", "Decision, added to those above", TEXT),
        Column("days_survived", "Days survived", COUNT),
        Column("days_gained", "Days gained", COUNT),
        Column("equity", "Equity", AMOUNT),
        Column("equity_gained", "Equity gained", AMOUNT),
    ]
    table = Table(frame.assign(move=["Doing nothing", *moves[1:]]), columns, scale=result.scale)
    return [Cards(cards), table, *([_reveal(result)] if chosen.surprise else [])]


def _reveal(result: StressResult) -> Note:
    stress, descriptions = result.parameters.replace(**result.parameters.hidden_stress()), describe(StressParameters)
    set_here = [name for name in STRESS if getattr(stress, name) != NO_STRESS.get(name)]
    parts = (
        f"{descriptions[name].about.label.lower()}: {value_text(descriptions[name], getattr(stress, name))}"
        for name in set_here
    )
    return Note(f"The stress was this. {'; '.join(parts).capitalize()}. Copy link replays your run.")


def exercise(result: StressResult) -> Content:
    chosen = result.parameters
    if chosen.surprise:
        return Note("Steer the bank through a stress that you cannot see coming. Copy link shares this exercise.")
    if getattr(result, "data", None):
        return Note("An exercise's link would hold your book's figures. Switch your file off to make one.")
    calm = chosen.replace(changes=(), paths=1)
    if not StressResult(calm).stressed_days:
        return Note("For a class: set a stress and its period, then come here to hide it in a link.")
    defaults = {name: StressParameters.model_fields[name].default for name in STRESS}
    preset, values = MODEL.nearest_preset(calm.replace(**defaults), among=("svb", "empty"))
    values = {name: value for name, value in values.items() if name not in STRESS}
    values |= {"surprise": seal({name: getattr(chosen, name) for name in STRESS}), "seed": chosen.seed, "mode": "live"}
    return [
        Note("Every student gets this bank, this seed and this stress, which the page does not show in advance."),
        Action("Open as an exercise", values, "mortarboard", primary=True, preset=preset or next(iter(MODEL.presets))),
        Note("Then use Copy link."),
    ]
