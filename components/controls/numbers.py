"""A number box and a slider. Both speak the model's units; the screen shows fractions as percent, or bp."""

import math
import re
from dataclasses import dataclass
from typing import Any, TypeGuard

import dash_bootstrap_components as dbc
import numpy as np
from dash import dcc
from dash.development.base_component import Component

from ...models.core.parameters import Description
from ..elements import Id
from ..state import compact
from .form import Form

_LOG_STEPS = 200
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)


def is_number(value: object) -> TypeGuard[float]:
    return type(value) in (int, float)


def tidy(number: float, digits: int = 15) -> float:
    """Drops the binary noise of 0.07 * 100, and the point of a whole number."""
    rounded = float(f"{number:.{digits}g}")
    return int(rounded) if abs(rounded) < 1e15 and rounded.is_integer() else rounded


def _factor(field: Description) -> int:
    return field.about.unit.on_screen[0]


def unit_of(field: Description, amounts_in: str = "") -> str:
    unit = field.about.unit
    return f"{amounts_in if unit.kind == 'amount' else unit.on_screen[1]} {unit.label}".strip()


def as_typed(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else compact(value)


def to_text(field: Description, value: object) -> str:
    if not is_number(value):
        return as_typed(value)
    shown = float(tidy(float(value) * _factor(field), 12))
    return np.format_float_positional(shown, trim="-") if not shown or 1e-7 <= abs(shown) < 1e21 else repr(shown)


def from_text(field: Description, typed: object) -> float | str | None:
    """Text that is not plainly a number goes to the model as it is, and comes back with a message."""
    text = as_typed(typed).strip().replace("−", "-")
    factor = _factor(field)
    for sign, per in (("%", 100), ("bp", 10_000)) if factor > 1 else ():
        text, factor = (text.removesuffix(sign).rstrip(), per) if text.endswith(sign) else (text, factor)
    if not text and field.optional:
        return None
    return tidy(float(text) / factor) if _NUMBER.fullmatch(text) and math.isfinite(float(text)) else text


def number_box(id: Id, field: Description, value: object, *, invalid: bool = False) -> Component:
    text = to_text(field, value)
    digits = len(re.sub(r"(\.\d{3}).*", r"\1", text)) if is_number(value) else 0  # only decimals may be cut off
    return dbc.Input(
        id=id,
        value=text,
        type="text",
        debounce=True,
        autocomplete="off",
        placeholder=field.about.none if field.optional else None,
        invalid=invalid,
        class_name="number-box",
        style={"--digits": digits if digits > 5 else 0},
    )


def _round_up(number: float) -> float:
    """The nearest of 1, 2, 5, 10, … at or above a number."""
    decade = 10.0 ** math.floor(math.log10(number := min(max(number, 1e-300), 1e300)))
    return tidy(next(multiple for multiple in (1, 2, 5, 10) if multiple * decade >= number * (1 - 1e-9)) * decade)


@dataclass(frozen=True)
class Slider:
    id: Id
    field: Description
    value: Any
    typical: Any = None
    """Sizes an amount's slider."""
    resting: Any = None
    """Where the thumb waits while the value is not a number."""

    def span(self, form: Form) -> tuple[float, float, float]:
        """Its ends, and the thumb's position. They hold for as long as the value is the one that was dragged to."""
        held = form.memory.get("dragged")
        if held and held[:2] == [self.id, self.value]:
            return held[2], held[3], held[4]
        about, value = self.field.about, next(filter(is_number, (self.value, self.resting)), None)
        least, most = -math.inf if about.low is None else about.low, math.inf if about.high is None else about.high
        low, high = about.slider or (about.low or 0, most)
        if not about.slider and (about.unit.kind == "amount" or about.high is None):
            high = min(_round_up(2 * abs(self.typical) if is_number(self.typical) and self.typical else 100), most)
            low = max(low, -high)
        if value is None:
            return low, high, _LOG_STEPS if about.log else low
        if value > high:
            high = min(_round_up(value) if value > 0 else 0, most)
        if value < low and not about.log:
            low = max(-_round_up(-value) if value < 0 else 0, least)
        value = min(max(value, low), high)
        return low, high, round(_LOG_STEPS * math.log(value / low) / math.log(high / low)) if about.log else value

    def draw(self, form: Form, *, disabled: bool = False) -> Component:
        about, (low, high, position) = self.field.about, self.span(form)
        step = about.step or _round_up((high - low) / 200)
        step = max(1, round(step)) if self.field.kind == "integer" else step
        low = step if 0 < low < 1e-6 else low  # a browser would write 1e-12, which ARIA does not allow
        low, high, step = (0, _LOG_STEPS, 1) if about.log else (low, high, step)
        style = "slider" if is_number(self.value) else "slider unset"
        return plain_slider(self.id, low, high, step, position, className=style, disabled=disabled)

    def dragged(self, form: Form, position: float) -> float:
        low, high, _ = self.span(form)
        value = tidy(low * (high / low) ** (position / _LOG_STEPS), 3) if self.field.about.log else tidy(position, 12)
        value = round(value) if self.field.kind == "integer" else value
        form.memory["dragged"] = [self.id, value, low, high, position]
        return value


def plain_slider(id: Id, low: float, high: float, step: float, value: float, **props: Any) -> Component:
    """Without its own number box, which can disagree with the model, or send None."""
    return dcc.Slider(
        low, high, step, value=value, id=id, marks=None, updatemode="drag", allow_direct_input=False, **props
    )
