"""Units, and how a value in each is written for a person."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import Literal

MAX_AMOUNT = 1e18
"""Above any bank's balance sheet in any currency."""

Scale = Literal["units", "thousands", "millions", "billions"]
SCALES: dict[Scale, float] = {"units": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}

_MAGNITUDES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"))


@dataclass(frozen=True)
class Unit:
    """`kind` decides the arithmetic (a percent is stored as a fraction); `label` follows the number."""

    kind: Literal["number", "percent", "amount", "text"]
    label: str = ""
    decimals: int | None = None
    """None gives about four significant digits."""
    in_points: bool = False
    """Of a percent: it is a move in rates, and reads in basis points."""

    @property
    def on_screen(self) -> tuple[int, str]:
        """What a value is multiplied by, and the sign that follows it."""
        return (1, "") if self.kind != "percent" else (10_000, "bp") if self.in_points else (100, "%")


NUMBER = Unit("number")
COUNT = Unit("number", decimals=0)
TEXT = Unit("text")
PERCENT = Unit("percent")
RATE = Unit("percent", "a year")
RATE_MOVE = Unit("percent", in_points=True)
AMOUNT = Unit("amount")
AMOUNT_A_DAY = Unit("amount", "a day")
DAYS = Unit("number", "days")
MONTHS = Unit("number", "months")
YEARS = Unit("number", "years")


def magnitude(amount: float, scale: float = 1.0) -> tuple[float, str]:
    """The divisor and suffix that suit an amount: (1e9, "bn") for 209 billion.

    A book kept in millions never drops below them, so that its figures compare at a glance.
    """
    for divisor, suffix in _MAGNITUDES:
        if max(abs(amount), scale) >= divisor * 0.99995:
            return divisor, suffix
    return 1.0, ""


def _digits(number: float, decimals: int | None, significant: int = 4) -> str:
    if decimals is not None:
        return f"{number:z,.{decimals}f}"
    if number != 0 and not 1e-6 <= abs(number) < 1e15:
        return f"{number:.2e}"
    if number == round(number):
        return f"{number:z,.0f}"
    places = max(0, significant - 1 - math.floor(math.log10(abs(number))))
    text = f"{number:,.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _amount(amount: float, scale: float, decimals: int | None) -> str:
    divisor, suffix = magnitude(amount, scale)
    if not suffix or amount == 0:
        return _digits(amount, decimals)
    scaled = amount / divisor
    if abs(scaled) < 0.1:
        return f"{_digits(scaled, None, significant=2)} {suffix}"
    return f"{_digits(scaled, 1 if abs(scaled) >= 9.995 else 2)} {suffix}"


def show(value: object, unit: Unit = NUMBER, scale: float = 1.0, *, labelled: bool = True) -> str:
    """Write a value as people read it: 209.0 bn, 4.5% a year, 12 days.

    `scale` is what one unit of an amount stands for: 1e6 for a book kept in millions.
    """
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if unit.kind == "text" or not isinstance(value, Real):
        return str(value)
    number = float(value)
    if math.isinf(number):
        text = "∞" if number > 0 else "-∞"
    elif unit.in_points:
        text = _digits(round(10_000 * number, 6), unit.decimals) + " bp"
    elif unit.kind == "percent":
        text = _digits(100 * number, unit.decimals, significant=3) + "%"
    elif unit.kind == "amount":
        text = _amount(number * scale, scale, unit.decimals)
    else:
        text = _digits(number, unit.decimals)
    label = unit.label.removesuffix("s") if text == "1" and unit in (DAYS, MONTHS, YEARS) else unit.label
    text = text.replace("-", "−")
    return f"{text} {label}" if labelled and label else text
