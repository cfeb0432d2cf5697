"""A chart's axes, with fixed ends, so that marks and shading can be placed on them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...figures import Ruler
from ..cells import DATE_FORMAT

Array = NDArray[np.float64]
Options = dict[str, Any]
"""Settings of an axis or a series, as XlsxWriter takes them."""

_TICKS = 8
_LAST_DAY = 2_958_465
_MOST_CATEGORIES = 4_000
_PADDING = 0.05
"""A page may widen a fixed range by this much, so that a line on its edge shows."""


def is_numeric(values: ArrayLike) -> bool:
    return np.asarray(values).dtype.kind in "fiub"


def in_units(values: ArrayLike, ruler: Ruler) -> Array:
    """As the axis shows them. What it cannot show is NaN."""
    numbers = np.asarray(values, dtype=float) * ruler.factor
    return np.where(np.isfinite(numbers) & ((numbers > 0) | (not ruler.axis.log)), numbers, np.nan)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least * (1 - 1e-9))


def _format_for(step: float, largest: float) -> str:
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    if decimals > 6 or largest >= 1e12:
        return "0.0E+00"
    return f"{'#,##0' if largest >= 2_200 else '0'}{'.' if decimals else ''}{'0' * decimals}"  # a year takes no comma


@dataclass(frozen=True)
class Scale:
    """An axis of values."""

    low: float
    high: float
    step: float
    log: bool = False

    @classmethod
    def fit(cls, ruler: Ruler, data: tuple[float, float] | None, *, tight: bool = False) -> "Scale":
        """Ticks count from the low end, so that one is always round. `tight` lets the other end where the data does."""
        low, high = (value * ruler.factor for value in ruler.axis.span or data or (1, 10))
        if ruler.axis.log:
            first = math.floor(math.log10(low) + 1e-9)
            last = max(math.ceil(math.log10(high) - 1e-9), first + 1)
            end = high if tight and high > 10.0 ** (first + 1) else 10.0**last
            return cls(10.0**first, end, 10.0 ** math.ceil((last - first) / 10), log=True)
        if high - low <= 1e-9 * max(abs(low), abs(high), 1e-290):
            low, high = min(low, 0), max(high, 0) or float(low == 0)
        step, slack = _round_step((high - low) / _TICKS), (high - low) * _PADDING
        inner = low, high
        if ruler.axis.span and data:
            inner = (
                np.clip(data[0] * ruler.factor, low, low + slack),
                np.clip(data[1] * ruler.factor, high - slack, high),
            )
        start, end = math.floor(inner[0] / step + 1e-6) * step, math.ceil(inner[1] / step - 1e-6) * step
        return cls(start, high if tight else end, step)

    def share(self, values: Any) -> Any:
        """How far along the axis, from 0 to 1."""
        if self.log:
            return np.log(np.maximum(values, self.low / 10) / self.low) / math.log(self.high / self.low)
        return (np.asarray(values) - self.low) / (self.high - self.low)

    @property
    def options(self) -> Options:
        ends = {"min": self.low, "max": self.high, "major_unit": self.step}
        if self.log:
            return ends | {"log_base": 10, "num_format": "General" if 1e-5 < self.low < self.high < 1e9 else "0E+00"}
        return ends | {"num_format": _format_for(self.step, max(abs(self.low), abs(self.high)))}


@dataclass(frozen=True)
class Categories:
    """An axis with one place for each label, which a deck's bars and areas need."""

    labels: Sequence[Any]
    options: Options
    between: bool
    """Each label has a slot, as for bars. Otherwise the first and the last lie on the edges."""

    def share(self, values: Any) -> Any:
        """How far along the axis, from 0 to 1. NaN for a name that is not on it."""
        count, wanted = len(self.labels), np.atleast_1d(values)
        places = (np.arange(count) + 0.5) / count if self.between else np.linspace(0, 1, count)
        if is_numeric(self.labels) and is_numeric(wanted) and count > 1:
            known = np.asarray(self.labels)
            beyond = [2 * known[0] - known[1], *known, 2 * known[-1] - known[-2]]
            return np.interp(wanted, beyond, [2 * places[0] - places[1], *places, 2 * places[-1] - places[-2]])
        if self.options.get("date_axis") and not is_numeric(wanted):
            first, last, days = (np.asarray(v, "datetime64[D]") for v in (self.labels[0], self.labels[-1], wanted))
            return (days - first) / (last - first)
        by_label = dict(zip(map(str, self.labels), places, strict=True))
        return np.array([by_label.get(str(value), np.nan) for value in wanted.tolist()])

    def rows(self, values: Any) -> list[int]:
        """Where each of these values is among the labels."""
        if is_numeric(self.labels):
            return np.interp(values, self.labels, np.arange(len(self.labels))).round().astype(int).tolist()
        by_label = {str(label): row for row, label in enumerate(self.labels)}
        return [by_label[str(value)] for value in values]


def named_categories(values: Sequence[Any], between: bool) -> Categories:
    names = list(dict.fromkeys(str(value) for value in values))
    if len(names) < 2 or not all(re.fullmatch(r"(19|2\d)\d\d-\d\d-\d\d", name) for name in names):
        return Categories(names, {"text_axis": True}, between or len(names) < 2)
    if between:  # on a time axis, a bar would be one day wide
        return Categories(sorted(names), {"text_axis": True}, between)
    days = sorted(map(date.fromisoformat, names))
    span = (days[-1] - days[0]).days
    unit, length = ("years", 365) if span > 1_800 else ("months", 30) if span > 150 else ("days", 1)
    ticks = {"major_unit": math.ceil(span / length / _TICKS), "major_unit_type": unit}
    return Categories(days, {"date_axis": True, "num_format": DATE_FORMAT, **ticks}, between)


def even_categories(values: Array, scale: Scale, between: bool) -> Categories | None:
    """Evenly spaced numbers that include all of `values`, if there are such. Without bars, they span the scale."""
    distinct = np.unique(values[np.isfinite(values)])
    if distinct.size < 2 or scale.log:
        return None
    gap = float(np.diff(distinct).min())
    low, high = (distinct[0], distinct[-1]) if between else (scale.low, scale.high)
    if (high - low) / gap > _MOST_CATEGORIES or distinct[0] < low - gap / 2 or distinct[-1] > high + gap / 2:
        return None
    steps = (np.append(distinct, [] if between else low + scale.step) - low) / gap
    if np.abs(steps - steps.round()).max() > 1e-6:
        return None
    labels = low + gap * np.arange(round((high - low) / gap) + 1)
    every, is_whole = max(1, round(scale.step / gap)), np.allclose(labels, labels.round(), rtol=0, atol=1e-9)
    if between:
        every = every if len(labels) > 24 else 1
        ticks = {"text_axis": True, "interval_unit": every, "interval_tick": every, "num_format": "General"}
        return Categories([float(f"{label:.9g}") for label in labels], ticks, between)
    if not is_whole or not 0 <= labels[0] < labels[-1] < _LAST_DAY:
        return None
    # To a time axis whole numbers are days, and it alone keeps its ticks round in every program.
    ticks = {"major_unit": max(1, round(scale.step)), "major_unit_type": "days"}
    shown = _format_for(1, labels[-1])
    return Categories(labels.round().tolist(), {"date_axis": True, "num_format": shown, **ticks}, between)
