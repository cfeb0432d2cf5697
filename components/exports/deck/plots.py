"""Which native series stand for a chart's own.

PowerPoint draws bars and areas only over categories, and uneven or logarithmic x only in a scatter chart, which
has no fills. So a chart goes over categories when its x allows it. Otherwise its lines stay exact, and what lies
between them is shaded by a shape.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...charts import Area, Band, Bars, Chart, Line, Points, Series
from ...figures import Ruler, rulers
from ...palette import AREA_OPACITY, FILL_OPACITY
from .scales import Array, Categories, Options, Scale, even_categories, in_units, is_numeric, named_categories

_DASHES = {"solid": "solid", "dash": "dash", "dot": "square_dot"}
_SYMBOLS = {"circle": "circle", "circle-open": "circle", "diamond": "diamond", "star": "diamond", "x": "x"}
_NONE = {"none": True}
_MOST_LAYERS = 40
"""Points that share a category need a series each, and a chart holds 255 series."""


@dataclass(frozen=True)
class Trace:
    name: str
    x: Any
    y: Array
    style: Options
    legend: bool = False
    error: Array | None = None


@dataclass(frozen=True)
class Region:
    """What an area, a band or a filled line covers."""

    series: Series
    x: Any
    lower: Array
    upper: Array
    opacity: float


@dataclass
class Plot:
    x: Ruler
    y: Ruler
    across: Scale | Categories
    up: Scale
    horizontal: bool = False
    bars: list[Trace] = field(default_factory=list)
    areas: list[Trace] = field(default_factory=list)
    lines: list[Trace] = field(default_factory=list)
    shaded: list[Region] = field(default_factory=list)

    @property
    def traces(self) -> list[Trace]:
        return [*self.bars, *self.areas, *self.lines]


def split_colour(colour: str, opacity: float = 1) -> tuple[str, float]:
    """A palette colour, or one from `palette.translucent`, as #rrggbb and its opacity."""
    if colour.startswith("#"):
        return colour, opacity
    *channels, alpha = colour[colour.index("(") + 1 : -1].split(",")
    return "#" + bytes(map(int, channels)).hex(), opacity * float(alpha)


def _paint(colour: str, opacity: float = 1) -> Options:
    colour, opacity = split_colour(colour, opacity)
    return {"color": colour, "transparency": round(100 * (1 - opacity))}


def _x(series: Series, ruler: Ruler) -> Any:
    return (
        in_units(series.x, ruler)
        if is_numeric(series.x)
        else [str(value) for value in np.asarray(series.x, dtype=object)]
    )


def _regions(chart: Chart, x: Ruler, y: Ruler) -> list[Region]:
    regions, tops = [], dict[Any, float]()
    for series in chart.series:
        if isinstance(series, Area):
            at = _x(series, x)
            lower = np.array([tops.get(place, 0.0) for place in at])
            upper = lower + np.nan_to_num(np.asarray(series.y, dtype=float) * y.factor)
            tops |= dict(zip(at, upper, strict=True))
            regions.append(Region(series, at, lower, upper, AREA_OPACITY))
        elif isinstance(series, Band):
            lower, upper = (np.asarray(edge, dtype=float) * y.factor for edge in (series.y, series.upper))
            regions.append(Region(series, _x(series, x), lower, upper, series.opacity))
        elif isinstance(series, Line) and series.filled:
            upper = in_units(series.y, y)
            regions.append(Region(series, _x(series, x), np.zeros_like(upper), upper, FILL_OPACITY))
    return regions


def _categories(drawn: list[Series], x: Ruler, scale: Scale, has_regions: bool) -> Categories | None:
    bars = [series for series in drawn if isinstance(series, Bars)]
    if not all(is_numeric(series.x) for series in drawn):
        return named_categories([value for series in drawn for value in _x(series, x)], bool(bars))
    if bars:
        values = np.concatenate([_x(series, x) for series in bars])
        everything = np.concatenate([_x(series, x) for series in drawn])
        uneven = Categories(np.unique(values[np.isfinite(values)]).tolist(), {"text_axis": True}, between=True)
        own, shared = (even_categories(found, scale, between=True) for found in (values, everything))
        same_gap = own and shared and np.isclose(np.diff(own.labels[:2]), np.diff(shared.labels[:2]))[0]
        return shared if same_gap else own or uneven
    turns_back = any((np.diff(_x(series, x)) <= 0).any() or getattr(series, "steps", False) for series in drawn)
    if has_regions and not turns_back:
        return even_categories(np.concatenate([_x(series, x) for series in drawn]), scale, between=False)
    return None


def _over(categories: Categories, x: Any, values: Array, *, joined: bool) -> Array:
    """One value for each category. A line also gets those between its own, or it would break there."""
    column, labels = np.full(len(categories.labels), np.nan), np.asarray(categories.labels)
    if joined and is_numeric(labels) and labels.size > 1:
        order, close = np.argsort(x), 1e-4 * (labels[1] - labels[0])
        inside = (labels >= np.nanmin(x) - close) & (labels <= np.nanmax(x) + close)
        column[inside] = np.interp(labels[inside], x[order], values[order])
        own = np.abs(labels[rows := categories.rows(np.nan_to_num(x))] - x) <= close
        column[np.array(rows)[own]] = values[own]
    else:
        known = np.flatnonzero(np.isfinite(values))
        column[categories.rows([x[index] for index in known])] = values[known]
    return column


def _stack(regions: list[Region], categories: Categories) -> list[Trace]:
    """A chart has one stack of areas, so an unfilled area lifts or lowers each region to where it starts."""
    traces, top = [], np.zeros(len(categories.labels))
    for region in regions:
        lower, upper = (_over(categories, region.x, edge, joined=True) for edge in (region.lower, region.upper))
        known = np.isfinite(lower + upper)
        if not known.any():
            continue
        start = np.interp(np.arange(top.size), np.flatnonzero(known), lower[known])
        if np.allclose(start[known], top[known], rtol=1e-9, atol=0):
            start = top
        name, height = region.series.name, np.where(known, upper - lower, 0)
        if np.any(start != top):
            traces.append(Trace(f"{name} (offset)", None, start - top, {"fill": _NONE, "border": _NONE}))
        listed = region.series.legend and not getattr(region.series, "width", 0)
        style = {"fill": _paint(region.series.colour, region.opacity), "border": _NONE}
        traces.append(Trace(name, None, height, style, listed))
        top = start + height
    return traces


def _edges(region: Region) -> list[Trace]:
    series, style = region.series, {"line": _paint(region.series.colour, 0.6) | {"width": 1}}
    if isinstance(series, Band):
        lower = Trace(f"{series.name} (lower)", region.x, region.lower, style)
        return [lower, Trace(series.name, region.x, region.upper, style, series.legend)]
    return [Trace(series.name, region.x, region.upper, style, series.legend)] if isinstance(series, Area) else []


def _line(line: Line, x: Any, y: Array, in_scatter: bool) -> Trace:
    stroke = _paint(line.colour, line.opacity) | {"width": line.width, "dash_type": _DASHES[line.dash]}
    if line.steps and in_scatter:
        x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    return Trace(line.name, x, y, {"line": stroke if line.width else _NONE}, line.legend and line.width > 0)


def _points(points: Points, x: Any, y: Array, error: Array | None, in_scatter: bool) -> list[Trace]:
    paint, is_open = _paint(points.colour), points.symbol in ("circle-open", "x")
    marker = {"type": _SYMBOLS[points.symbol], "size": max(2, round(points.size)), "border": paint}
    style = {"line": _NONE, "marker": marker | {"fill": _NONE if is_open else paint}}
    if in_scatter:
        return [Trace(points.name, x, y, style, points.legend, error)]
    depths = pd.DataFrame({"x": x}).groupby("x", dropna=False).cumcount().to_numpy() + 1
    return [
        Trace(points.name, x, np.where(depths == depth, y, np.nan), style, points.legend and depth == 1, error)
        for depth in range(1, min(depths.max(), _MOST_LAYERS) + 1)
    ]


def _bars(bars: Bars, x: Any, y: Array, categories: Categories) -> Trace:
    style: Options = {"fill": _paint(bars.colour), "border": _NONE, "gap": 60 if len(categories.labels) < 25 else 12}
    if bars.colours:
        by_row = dict(zip(categories.rows(x), bars.colours, strict=True))
        colours = [by_row.get(row, bars.colour) for row in range(len(categories.labels))]
        style["points"] = [{"fill": _paint(colour)} for colour in colours]
    return Trace(bars.name, None, _over(categories, x, y, joined=False), style, bars.legend)


def _on_categories(trace: Trace, categories: Categories) -> Trace:
    joined = "marker" not in trace.style
    error = None if trace.error is None else _over(categories, trace.x, trace.error, joined=False)
    return replace(trace, x=None, y=_over(categories, trace.x, trace.y, joined=joined), error=error)


def _scales(chart: Chart, drawn: list[Series], x: Ruler, y: Ruler) -> tuple[Scale, Scale]:
    """A ruler's extent includes its fixed range, so the data's own comes from the chart without one."""
    marked = [[mark.x] for mark in chart.marks if mark.x is not None and not isinstance(mark.x, str)]
    reach = [
        Band("", [], np.subtract(series.y, series.error), upper=np.add(series.y, series.error))
        for series in drawn
        if isinstance(series, Points) and series.error is not None
    ]
    x_data = Ruler.fit(replace(chart.x, span=None), [*(series.x for series in drawn), *marked]).extent
    y_data = rulers(replace(chart, series=[*drawn, *reach], y=replace(chart.y, span=None)))[1].extent
    has_lines = any(not isinstance(series, Points) for series in drawn)
    return Scale.fit(x, x_data, tight=has_lines), Scale.fit(y, y_data)


def plot(chart: Chart) -> Plot:
    """For a chart without a heat map, and with something to draw."""
    drawn = [series for series in chart.series if isinstance(series, Series) and np.size(series.x)]
    chart = replace(chart, series=drawn)
    x, y = rulers(chart)
    across, up = _scales(chart, drawn, x, y)
    regions = _regions(chart, x, y)
    categories = _categories(drawn, x, across, bool(regions))
    # Only bars can lie on their side.
    found = Plot(x, y, categories or across, up, chart.horizontal and all(isinstance(s, Bars) for s in drawn))
    if categories and not categories.between:
        found.areas = _stack(regions, categories)
    else:
        found.shaded, found.lines = regions, [edge for region in regions for edge in _edges(region)]
    for series in drawn:
        at, heights = _x(series, x), in_units(series.y, y)
        if isinstance(series, Bars) and categories:
            found.bars.append(_bars(series, at, heights, categories))
        elif isinstance(series, Line):
            found.lines.append(_line(series, at, heights, not categories))
        elif isinstance(series, Points):
            error = None if series.error is None else in_units(series.error, y)
            found.lines += _points(series, at, heights, error, not categories)
    if categories:
        found.lines = [_on_categories(trace, categories) for trace in found.lines]
    return found
