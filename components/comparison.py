"""A result against a pinned one: what was changed, and the pinned figures beside the new."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import BaseModel

from ..models.core.errors import shorten
from ..models.core.parameters import Description, describe
from ..models.core.results import Metric, Result
from ..models.core.units import show
from ..models.core.wording import mid_sentence
from . import palette
from .charts import Area, Bars, Chart, Line, Points, Series

_MOST_GHOSTS = 8


def value_text(description: Description, value: Any, scale: float = 1.0) -> str:
    """A parameter's value as the page words it."""
    about = description.about
    if value is None:
        return about.none
    if description.kind == "choice":
        return about.labels.get(value, str(value))
    if isinstance(value, Mapping):
        return ", ".join(f"{about.labels.get(key, key)} {show(item, about.unit, scale)}" for key, item in value.items())
    if not isinstance(value, tuple):
        return show(value, about.unit, scale)
    if not value or isinstance(value[0], BaseModel | Mapping | tuple):
        return f"{len(value)} {'entry' if len(value) == 1 else 'entries'}"
    return ", ".join(show(item, about.unit, scale, labelled=False) for item in value)


def changed_parameters(pinned: Result[Any], current: Result[Any]) -> Iterator[tuple[str, str, str]]:
    """The label, the pinned value and the current value of each parameter that differs."""
    for name, description in describe(type(current.parameters)).items():
        before, after = getattr(pinned.parameters, name), getattr(current.parameters, name)
        if isinstance(before, Mapping) and isinstance(after, Mapping):
            differing = [key for key in {**before, **after} if before.get(key) != after.get(key)]
            before, after = ({key: side.get(key) for key in differing} for side in (before, after))
        if before != after:
            texts = value_text(description, before, pinned.scale), value_text(description, after, current.scale)
            yield description.about.label, shorten(texts[0], 48), shorten(texts[1], 48)


def cards_against(current: Sequence[Metric], pinned: Sequence[Metric]) -> list[Metric]:
    """A card's label can hold a day or a date, so one that differs is spelled out."""
    by_label = {metric.label: metric for metric in pinned}

    def note(position: int, metric: Metric) -> str:
        if metric.label in by_label:
            return f"Pinned: {by_label[metric.label].text}"
        if position < len(pinned):
            return f"Pinned, {mid_sentence(pinned[position].label)}: {pinned[position].text}"
        return metric.note

    return [replace(metric, note=note(position, metric)) for position, metric in enumerate(current)]


def _ghosts(pinned: Chart) -> Iterator[Series]:
    areas = [series for series in pinned.series if isinstance(series, Area)]
    if areas and len({np.size(area.y) for area in areas}) == 1:
        yield Line("total", areas[0].x, sum(np.asarray(area.y) for area in areas), palette.GREY, dash="dot")
    for series in pinned.series:
        if isinstance(series, Line) and series.legend and series.width:
            yield replace(series, opacity=0.35, width=series.width + 1, filled=False)
        elif isinstance(series, Bars) and not pinned.stacked:
            yield replace(series, colour=palette.translucent(series.colour, 0.35), colours=None)
        elif isinstance(series, Points) and np.size(series.x) <= 30:
            yield replace(series, symbol="circle-open", error=None)


def chart_against(current: Chart, pinned: Chart) -> Chart:
    """The pinned curves and bars go faintly behind the current ones, if the axes mean the same."""
    axes = ((current.x, pinned.x), (current.y, pinned.y))
    if any((now.title, now.unit) != (then.title, then.unit) for now, then in axes):
        return current

    def rescaled(values: Any, which: int) -> Any:
        now, then = axes[which]
        return values if now.scale == then.scale else np.asarray(values) * (then.scale / now.scale)

    ghosts = [
        replace(ghost, name=f"Pinned: {ghost.name}", x=rescaled(ghost.x, 0), y=rescaled(ghost.y, 1), legend=False)
        for ghost in list(_ghosts(pinned))[:_MOST_GHOSTS]
    ]
    finding = f"{current.finding} The pinned result is drawn faintly." if ghosts else current.finding
    return replace(current, series=[*ghosts, *current.series], finding=finding.strip())
