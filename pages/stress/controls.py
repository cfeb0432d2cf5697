"""The simulator's two modes.

A live simulation is its opening parameters plus `changes`: playing only moves the day up to which it is shown, and a
lever that is moved becomes a change from the next day on.
"""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ...components.controls import Control, Form, frame
from ...components.controls.inputs import select
from ...components.controls.numbers import is_number, plain_slider
from ...components.elements import attributes, button, button_id, icon, icon_button, input_id, labelled
from ...models.core.model import Values
from ...models.core.wording import counted
from ...models.stress.parameters import LEVERS, NO_ORDERS, OWN_LEVERS, StressParameters

_FRAME_SECONDS = 0.2
_SPEEDS = (1, 2, 5, 10, 30, 90)
_USUAL_SPEED = 10


def _whole(form: Form, name: str) -> int:
    value = form.stored(name)
    return max(int(value), 0) if is_number(value) else 0


def _today(form: Form) -> int:
    return min(_whole(form, "day"), _whole(form, "days"))


def _is_exercise(form: Form) -> bool:
    return bool(form.stored("surprise"))


def _is_live(form: Form) -> bool:
    return form.stored("mode") == "live" or _is_exercise(form)


class LiveForm(Form):
    def _changes(self) -> list[dict[str, Any]]:
        stored = self.stored("changes") if isinstance(self.stored("changes"), list) else []
        dated = [own for own in stored if isinstance(own, dict) and is_number(own.get("day"))]
        return sorted(dated, key=lambda change: change["day"])

    def _in_force(self, name: str, day: int) -> Any:
        since = day if name in NO_ORDERS and day > 1 else 0
        made = (own[name] for own in reversed(self._changes()) if since <= own["day"] <= day and name in own)
        return next(made, 0 if since else self.stored(name))

    def read(self, name: str) -> Any:
        return self._in_force(name, _today(self) + 1) if name in LEVERS and _is_live(self) else self.stored(name)

    def write(self, values: Values) -> Values:
        day, moved = _today(self) + 1, [name for name in values if name in LEVERS]
        if not (moved and _is_live(self)):
            return values
        decision = {name: value for change in self._changes() if change["day"] == day for name, value in change.items()}
        for name in moved:
            decision[name] = day if (name, values[name]) == ("stress_start", "next") else values[name]
            if decision[name] == (0 if name in NO_ORDERS and day > 1 else self._in_force(name, day - 1)):
                del decision[name]
        # A decision made after a rewind starts a new future, so those that came later are dropped.
        kept = [change for change in self._changes() if change["day"] < day]
        kept += [{"day": day} | decision] if decision.keys() - {"day"} else []
        return {name: value for name, value in values.items() if name not in moved} | {"changes": kept}

    def is_locked(self, name: str) -> bool:
        if name not in StressParameters.model_fields:
            return False
        if _is_exercise(self):
            return name not in OWN_LEVERS
        return _is_live(self) and _today(self) > 0 and name not in (*LEVERS, "days", "paths", "amounts_in")

    @property
    def hides_locked(self) -> bool:
        return _is_exercise(self)


class Player(Control):
    names = ("mode", "day")

    def depends(self, form: Form) -> object:
        return form.stored("days"), bool(form.stored("changes")), form.memory.get("playing"), form.memory.get("speed")

    def _player(self, form: Form) -> list[Component]:
        day, days, playing = _today(form), _whole(form, "days"), bool(form.memory.get("playing"))
        barred = _is_exercise(form) and day < days

        def step(part: str, icon: str, label: str, **props: Any) -> Component:
            return icon_button(button_id(self.key, part), icon, label, "btn btn-sm btn-quiet", **props)

        label, sign = ("Pause", "pause-fill") if playing else ("Play", "play-fill")
        timeline = plain_slider(input_id(self.key, "day"), 0, max(days, 1), 1, day, className="slider", disabled=barred)
        speeds = [(speed, f"{counted(speed, 'day')} a second") for speed in _SPEEDS]
        return [
            button(button_id(self.key, "play"), label, sign, "primary", "play", value=label),
            step("step", "skip-end-fill", "Step one day"),
            step("rewind", "rewind-fill", "Rewind ten days", disabled=barred),
            step("reset", "arrow-counterclockwise", "Reset the simulation", disabled=barred),
            labelled("Day of the simulation", timeline, "timeline"),
            html.Span(f"Day {day} of {days}", id="clock", className="clock"),
            labelled("Speed", select(input_id(self.key, "speed"), speeds, form.memory.get("speed", _USUAL_SPEED))),
            dcc.Interval(
                {"role": "clock", "control": self.key, "part": "frame"}, 1000 * _FRAME_SECONDS, disabled=not playing
            ),
        ]

    def draw(self, form: Form) -> Component:
        live = _is_live(form)
        modes = [
            html.Button(mode.title(), id=button_id(self.key, mode), **attributes(aria_pressed=str(own == live).lower()))
            for mode, own in (("plan", False), ("live", True))
        ]
        switch = html.Div(modes, className="segmented", role="group", **attributes(aria_label="Mode"))
        badge = html.Span(
            [icon("mortarboard"), " Class exercise"], className="exercise-badge text-primary-emphasis fw-semibold"
        )
        decided = ", with the decisions of your live simulation" * bool(form.stored("changes"))
        hint = html.Span(
            f"The whole horizon at once{decided}. Choose Live to steer the bank day by day.",
            className="mode-hint small text-body-secondary",
        )
        beside = html.Div(self._player(form), className="player") if live else hint
        return html.Div([badge if _is_exercise(form) else switch, beside], id="live-bar", className="live-bar")

    def _go_to(self, form: Form, day: int) -> None:
        form.set({"day": max(0, min(day, _whole(form, "days"))), "look_at": None})

    def edit(self, form: Form, part: str, value: Any) -> None:
        memory, today = form.memory, _today(form)
        if part == "speed":
            memory["speed"] = int(value)
        elif part == "frame":
            # `value` frames have passed. A slow server skips days rather than build a queue, but only so many.
            speed = memory.get("speed", _USUAL_SPEED)
            owed = min(memory.get("owed", 0) + value * speed * _FRAME_SECONDS, max(1, speed / 2)) + 1e-9
            if memory.get("playing"):
                memory["owed"] = owed % 1
                self._go_to(form, today + int(owed))
        elif part == "play":
            memory["playing"] = value == "Play"
            if memory["playing"] and today >= _whole(form, "days"):
                self._go_to(form, 0)
        elif part in ("plan", "live"):
            form.set({"mode": part, "look_at": None})
        elif part == "reset":
            memory["playing"], form.effects.focus_if_lost = False, ".play"
            form.set({"day": 0, "changes": []})
        else:
            memory["playing"] = False
            self._go_to(form, {"step": today + 1, "rewind": today - 10}.get(part, value))

    def follow(self, form: Form) -> None:
        """A simulation stops when the bank fails. An exercise ends there, or at the horizon, with its debrief."""
        memory, days, exercise = form.memory, _whole(form, "days"), _is_exercise(form)
        if exercise and not memory.get("exercise"):
            form.unfolded += OWN_LEVERS
        is_over = form.view.result.tone == "bad" or (exercise and _today(form) >= days)
        just_ended = is_over and not memory.get("over", True) and _is_live(form)
        memory.update(exercise=exercise, over=is_over)
        if just_ended or form.problems or _today(form) >= days or not _is_live(form):
            memory["playing"] = False
        if just_ended and exercise:
            self._go_to(form, days)
            form.session.tab = "decisions"


class DayShown(Control):
    """Chooses the past day whose age distributions are shown. At its right end it follows the simulation."""

    names = ("look_at",)

    def depends(self, form: Form) -> int:
        return int(form.view.result.closing_day)

    def draw(self, form: Form) -> Component:
        latest = form.memory["latest_day"] = self.depends(form)
        day = latest if form.read("look_at") is None else min(_whole(form, "look_at"), latest)
        slider = plain_slider(input_id(self.key), 0, max(latest, 1), 1, day, className="slider")
        clock = html.Span(f"Day {day}", id="day-shown", className="clock")
        return frame(form, self, [labelled("Day shown", [slider, clock], "slider-line")])

    def edit(self, form: Form, part: str, value: Any) -> None:
        form.set({"look_at": value if value < form.memory.get("latest_day", 0) else None})
