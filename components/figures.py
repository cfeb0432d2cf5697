"""The one factory for Plotly figures.

They are plain dicts, which cost a fraction of `go.Figure`; the tests validate every one against it. The
theme's colours are added by `chart_style`.
"""

import html
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..models.core.units import magnitude
from .charts import Area, Axis, Band, Bars, Chart, Heatmap, Line, Mark, Points, Series
from .palette import AREA_OPACITY, FILL_OPACITY, ON_DARK, translucent

Json = dict[str, Any]

CONFIG: Json = {
    "showSendToCloud": False,  # on by default, and this is bank data
    "typesetMath": False,  # a name with two dollar signs is no formula
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
}
_EVERY_NAME: Json = {"autorange": "reversed", "showgrid": False, "dtick": 1}


def _text(text: object) -> str:
    """Plotly reads tags and templates in text, and names can come from users' files."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;")


def _is_numeric(values: ArrayLike) -> bool:
    return np.asarray(values).dtype.kind in "fiub"


@dataclass(frozen=True)
class Ruler:
    """An axis fitted to its data: the factor to screen units, and their name."""

    axis: Axis
    factor: float
    suffix: str
    extent: tuple[float, float] | None

    @classmethod
    def fit(cls, axis: Axis, data: list[ArrayLike]) -> "Ruler":
        numeric = [np.ravel(values) for values in data if _is_numeric(values)]
        numbers: NDArray[Any] = np.concatenate([*numeric, np.array(axis.span or ())])
        numbers = numbers[np.isfinite(numbers) & ((numbers > 0) | (not axis.log))]
        extent = (float(numbers.min()), float(numbers.max())) if numbers.size else None
        if axis.unit.kind == "amount":
            largest = 0 if axis.log or extent is None else max(map(abs, extent))
            divisor, suffix = magnitude(largest * axis.scale, axis.scale)
            return cls(axis, axis.scale / divisor, suffix, extent)
        return cls(axis, *axis.unit.on_screen, extent)

    @property
    def unit(self) -> str:
        return f"{self.suffix} {self.axis.unit.label}".strip()

    @property
    def title(self) -> str:
        return f"{self.axis.title}, {self.unit}" if self.unit else self.axis.title

    def place(self, values: Any) -> Any:
        """A value or values in screen units. Text stays text."""
        if _is_numeric(values):
            return (np.asarray(values, dtype=float) * self.factor).tolist()
        return _text(values) if isinstance(values, str) else [_text(value) for value in values]

    def ends(self, low: float, high: float) -> list[float]:
        ends = np.array([low, high]) * self.factor
        return (np.log10(ends) if self.axis.log else ends).tolist()

    def layout(self, data: list[ArrayLike]) -> Json:
        axis: Json = {"title": {"text": _text(self.title)}}
        if not all(map(_is_numeric, data)):
            return axis | {"autotypenumbers": "strict"}
        axis |= {"type": "log" if self.axis.log else "linear", "hoverformat": ",.6~r"}
        if self.axis.log and self.extent and self.extent[1] > 30 * self.extent[0]:
            decades = np.log10(self.extent[1]) - np.log10(self.extent[0])
            axis |= {"dtick": int(np.ceil(decades / 7)), "exponentformat": "power"}
            if min(self.ends(*(self.axis.span or self.extent))) > -4.5 and max(self.ends(*self.extent)) < 6:
                axis["tickformat"] = ",~r"
        if self.axis.span:
            axis["range"] = self.ends(*self.axis.span)
        return axis


def _stack_tops(chart: Chart) -> list[ArrayLike]:
    """The heights that stacked series reach, above and below zero."""
    stacked = [s for s in chart.series if isinstance(s, Area) or (chart.stacked and isinstance(s, Bars))]
    totals: dict[tuple[Any, bool], float] = defaultdict(float)
    for series in stacked:
        for x, y in zip(np.asarray(series.x).tolist(), np.asarray(series.y).tolist(), strict=True):
            totals[x, y > 0] += y
    return [list(totals.values())]


def _heights(chart: Chart) -> list[ArrayLike]:
    heights = [series.y for series in chart.series] + _stack_tops(chart)
    heights += [series.upper for series in chart.series if isinstance(series, Band)]
    heights += [[mark.y] for mark in chart.marks if mark.y is not None]
    grounded = any(isinstance(s, Bars | Area) or (isinstance(s, Line) and s.filled) for s in chart.series)
    return [*heights, [0.0]] if chart.y.zero or grounded else heights


def rulers(chart: Chart) -> tuple[Ruler, Ruler]:
    return Ruler.fit(chart.x, [series.x for series in chart.series]), Ruler.fit(chart.y, _heights(chart))


def _heatmap(heatmap: Heatmap, x: Ruler, y: Ruler) -> Json:
    z = Ruler.fit(heatmap.legend, [heatmap.z])
    stops = np.linspace(0, 1, len(heatmap.colours)).tolist()
    trace = {
        "type": "heatmap",
        "x": x.place(heatmap.x),
        "y": y.place(heatmap.y),
        "z": z.place(heatmap.z),
        "zsmooth": "best" if heatmap.smooth else False,
        "colorscale": [list(stop) for stop in zip(stops, heatmap.colours, strict=True)],
        "colorbar": {"title": {"text": _text(z.title), "side": "right"}, "thickness": 12, "outlinewidth": 0},
        "meta": {
            "dark": [[stop, ON_DARK.get(colour, colour)] for stop, colour in zip(stops, heatmap.colours, strict=True)]
        },
        "hoverongaps": False,
        "hovertemplate": "<br>".join(
            f"{_text(ruler.title)}: %{{{value}}}" for ruler, value in ((x, "x"), (y, "y"), (z, "z:,.4~r"))
        )
        + "<extra></extra>",
    }
    if heatmap.legend.span:
        trace["zmin"], trace["zmax"] = z.ends(*heatmap.legend.span)
    return trace


def _style(series: Series, y: Ruler) -> Json:
    if isinstance(series, Bars):
        return {"type": "bar", "marker": {"color": list(series.colours or ()) or series.colour}}
    if isinstance(series, Points):
        marker = {"color": series.colour, "size": series.size, "symbol": series.symbol}
        style: Json = {"mode": "markers", "marker": marker}
        if series.error is not None:
            style["error_y"] = {"array": y.place(series.error), "color": series.colour, "thickness": 1}
        if series.labels is not None:
            style["hovertext"] = [_text(label) for label in series.labels]
        return style
    if isinstance(series, Line):
        shape = "hv" if series.steps else "linear"
        line = {"color": series.colour, "width": series.width, "dash": series.dash, "shape": shape}
        fill = {"fill": "tozeroy", "fillcolor": translucent(series.colour, FILL_OPACITY)} if series.filled else {}
        return {"mode": "lines", "line": line, "opacity": series.opacity, **fill}
    edge = {"mode": "lines", "line": {"width": 0, "color": series.colour}}
    if isinstance(series, Band):
        return edge | {"fill": "tonexty", "fillcolor": translucent(series.colour, series.opacity)}
    return edge | {"stackgroup": "areas", "fillcolor": translucent(series.colour, AREA_OPACITY)}


def _traces(series: Series | Heatmap, x: Ruler, y: Ruler, horizontal: bool) -> list[Json]:
    if isinstance(series, Heatmap):
        return [_heatmap(series, x, y)]
    trace = {
        "type": "scatter",
        "name": _text(series.name),
        "x": x.place(series.x),
        "y": y.place(series.y),
        "showlegend": series.legend,
        **_style(series, y),
    }
    if horizontal:
        trace |= {"x": trace["y"], "y": trace["x"], "orientation": "h"}
    if isinstance(series, Band):
        trace["legendgroup"] = trace["name"]
        return [trace | {"fill": "none", "showlegend": False}, trace | {"y": y.place(series.upper)}]
    return [trace]


def _shape(mark: Mark, x: Ruler, y: Ruler, horizontal: bool) -> Json:
    along, across = ("x", "y") if (mark.y is None) != horizontal else ("y", "x")
    start = x.place(mark.x) if mark.y is None else y.place(mark.y)
    label = {"text": _text(mark.label), "textangle": 0, "padding": 3}
    shape = {
        f"{along}0": start,
        f"{along}1": start if mark.until is None else x.place(mark.until),
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
    }
    if mark.until is not None:
        period = {"type": "rect", "layer": "below", "fillcolor": translucent(mark.colour, 0.08)}
        return shape | period | {"line": {"width": 0}, "label": label | {"textposition": "top right"}}
    if along == "y":
        label |= {"textposition": "end", "xanchor": "right", "yanchor": "top" if mark.low else "bottom"}
    else:
        end, edge = ("start", "bottom") if mark.low else ("end", "top")
        label |= {"textposition": end, "xanchor": "left", "yanchor": edge}
    line = {"color": mark.colour, "width": 1.25, "dash": "dot"}
    return shape | {"type": "line", "line": line, "label": label}


def _two_line_labels(categories: list[str]) -> Json:
    """A few long names read better on two lines than on a slant."""
    if len(categories) > 8 or not any(len(name) > 9 and " " in name for name in map(str, categories)):
        return {}
    return {"tickvals": categories, "ticktext": [str(name).replace(" ", "<br>", 1) for name in categories]}


def figure(chart: Chart) -> Json:
    x, y = rulers(chart)
    traces = [trace for series in chart.series for trace in _traces(series, x, y, chart.horizontal)]
    axes = [ruler.layout([getattr(s, name) for s in chart.series]) for ruler, name in ((x, "x"), (y, "y"))]
    pointwise = chart.horizontal or any(isinstance(s, Heatmap | Points) for s in chart.series)
    follows_data = y.extent and not (chart.y.span or chart.horizontal or traces[0]["type"] == "heatmap")
    if chart.horizontal:
        axes = [axes[1] | {"showgrid": True, "zeroline": True}, axes[0] | _EVERY_NAME]
    elif "autotypenumbers" in axes[0]:
        axes[0] |= _two_line_labels(traces[0]["x"])
    layout = {
        "xaxis": axes[0],
        "yaxis": axes[1],
        "shapes": [_shape(mark, x, y, chart.horizontal) for mark in chart.marks],
        "showlegend": sum(trace.get("showlegend", False) for trace in traces) > 1,
        "barmode": "relative" if chart.stacked else "group",
        "hovermode": "closest" if pointwise or len(traces) > 10 else "x unified",
        "uirevision": f"{x.title}|{y.title}",
        "meta": {
            "extent": y.ends(*y.extent) if y.extent and follows_data else None,
            "rows": len({name for trace in traces for name in trace["y"]}) if chart.horizontal else 0,
            "click": {"name": chart.click_sets, "factor": x.factor, "horizontal": chart.horizontal}
            if chart.click_sets
            else None,
        },
    }
    return {"data": traces, "layout": layout}
