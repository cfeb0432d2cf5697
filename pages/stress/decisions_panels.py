"""The simulator's decisions: their log, what each did, and the class exercise."""

import json
import shlex

import pandas as pd

from ...components.comparison import value_text
from ...components.content import Action, Block, Cards, Code, Column, Content, Note, Table
from ...models.core.parameters import describe
from ...models.core.results import Metric
from ...models.core.units import AMOUNT, COUNT, DAYS, TEXT, show
from ...models.core.wording import counted, listed, mid_sentence
from ...models.stress import MODEL
from ...models.stress.parameters import NO_STRESS, STRESS, StressParameters
from ...models.stress.result import StressResult
from ...models.stress.surprise import seal

_DESCRIPTIONS = describe(StressParameters)
_CLASSES = Note("Four crises are ready to play in rounds, alone or in teams.", link=("Open the classroom", "class"))


def _setting(settings: StressParameters, name: str, scale: float = 1.0) -> str:
    return value_text(_DESCRIPTIONS[name], getattr(settings, name), scale)


def _command(parameters: StressParameters) -> str:
    """The shortest command that gives this simulation."""
    preset, values = MODEL.nearest_preset(parameters)
    words = ["almlab", "run", "stress", *(["--preset", preset] if preset else [])]
    for name, value in values.items():
        words += ["--set", f"{name}={json.dumps(value, separators=(',', ':'))}"]
    return shlex.join(words)


def decisions(result: StressResult) -> Content:
    in_force = result.parameters.decisions()
    rows = [
        (day, _DESCRIPTIONS[name].about.label, _setting(in_force[day], name, result.scale))
        for day, levers in result.parameters.levers_by_day().items()
        for name in levers
    ]
    columns = [
        Column("day", "From day", COUNT),
        Column("lever", "Lever", TEXT),
        Column("value", "Set to", TEXT),
    ]
    log: list[Block] = [Note("None yet. In Live mode, each lever that you move is recorded here with its day.")]
    if rows:
        finding = f"The simulation has {counted(len(rows), 'decision')}, starting on day {rows[0][0]}."
        log = [
            Table(pd.DataFrame(rows, columns=["day", "lever", "value"]), columns, finding),
            Action("Clear the decisions", {"changes": []}, "eraser"),
        ]
    return [
        *log,
        Note("The link replays this simulation, and so does this command:"),
        Code(_command(result.parameters)),
    ]


def debrief(result: StressResult) -> Content:
    chosen = result.parameters
    if chosen.surprise and result.last_day < chosen.days:
        return Note("The debrief appears when the simulation is over.")
    if (frame := result.debrief) is None:
        return Note("Once a lever has been moved in Live mode, this shows what it did against doing nothing.")
    idle, last = frame.iloc[0], frame.iloc[-1]
    survived, has_failed = int(last["days_survived"]), result.failure_day is not None
    equity = "Existing owners' equity" if result.columns["owners_share"][-1] < 1 else "Equity"
    had_it_lived = ", had it stayed open" * (result.closing_day < result.last_day)
    cards = [
        Metric(
            "Survived",
            survived,
            DAYS,
            note=f"Doing nothing: {show(idle['days_survived'], DAYS)}",
            tone="bad" if has_failed else "neutral",
        ),
        Metric(
            f"{equity} on day {result.last_day}{had_it_lived}",
            last["equity"],
            AMOUNT,
            result.scale,
            note=f"Doing nothing: {result.money(idle['equity'])}",
        ),
    ]
    moves = [
        f"Day {day}: {listed(mid_sentence(_DESCRIPTIONS[name].about.label) for name in levers.split())}"
        for day, levers in zip(frame["day"], frame["levers"], strict=True)
    ]
    columns = [
        Column("move", "Added in turn", TEXT),
        Column("days_survived", "Days survived", COUNT),
        Column("days_gained", "Days gained", COUNT),
        Column("equity", equity, AMOUNT),
        Column("equity_gained", "Equity gained", AMOUNT),
    ]
    finding = _against_nothing(result, last["days_survived"] - idle["days_survived"], last["equity"] - idle["equity"])
    table = Table(frame.assign(move=["Doing nothing", *moves[1:]]), columns, finding, scale=result.scale)
    return [Cards(cards), table, *([_reveal(result)] if chosen.surprise else [])]


def _against_nothing(result: StressResult, days: int, equity: float) -> str:
    lasts = f"{show(abs(days), DAYS)} {'longer' if days > 0 else 'less'}" if days else "as long"
    ends = f"{result.money(abs(equity))} {'more' if equity > 0 else 'less'}" if equity else "the same"
    return f"Compared with doing nothing, the bank lasts {lasts} and ends with {ends} equity."


def _reveal(result: StressResult) -> Note:
    stress = result.parameters.replace(**result.parameters.hidden_stress())
    set_here = [name for name in STRESS if getattr(stress, name) != NO_STRESS.get(name)]
    parts = (f"{mid_sentence(_DESCRIPTIONS[name].about.label)}: {_setting(stress, name)}" for name in set_here)
    return Note(
        f"The hidden stress had these settings. {'; '.join(parts).capitalize()}. Copy link replays your simulation."
    )


def exercise(result: StressResult) -> Content:
    chosen = result.parameters
    if chosen.surprise:
        return Note("Steer the bank through a stress that you cannot see coming. Copy link shares this exercise.")
    if result.data:
        return Note("An exercise's link would hold your book's figures. Switch your file off to make one.")
    calm = chosen.replace(changes=(), paths=1)
    if not StressResult(calm).stressed_days:
        return [_CLASSES, Note("Or set a stress and its period, then come here to hide it in a link.")]
    defaults = {name: StressParameters.model_fields[name].default for name in STRESS}
    preset, values = MODEL.nearest_preset(calm.replace(**defaults), among=("svb", "empty"))
    values = {name: value for name, value in values.items() if name not in STRESS}
    values |= {"surprise": seal({name: getattr(chosen, name) for name in STRESS}), "seed": chosen.seed, "mode": "live"}
    return [
        Note("Every student gets this bank, this seed and this stress, which the page does not show in advance."),
        Action("Open as an exercise", values, "mortarboard", primary=True, preset=preset or next(iter(MODEL.presets))),
        Note("Then use Copy link."),
        _CLASSES,
    ]
