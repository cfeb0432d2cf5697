"""What a chart shows, apart from any drawing library. `figures` turns it into a Plotly figure."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from ..models.core.units import NUMBER, Unit
from . import palette


@dataclass(frozen=True)
class Axis:
    """Give values as the model has them: the chart turns fractions to percent and amounts to bn."""

    title: str
    unit: Unit = NUMBER
    scale: float = 1.0
    """What one unit of an amount stands for: pass `result.scale`."""
    _: KW_ONLY
    log: bool = False
    span: tuple[float, float] | None = None
    """A fixed range. Without one, the y axis follows the data but holds still through small changes."""
    zero: bool = False
    """Keep 0 in view."""


@dataclass(frozen=True)
class Series:
    name: str
    x: ArrayLike
    """Numbers, or text for categories and ISO dates."""
    y: ArrayLike
    colour: str = palette.BLUE
    _: KW_ONLY
    legend: bool = True


@dataclass(frozen=True, kw_only=True)
class Line(Series):
    dash: Literal["solid", "dash", "dot"] = "solid"
    width: float = 2
    opacity: float = 1
    steps: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Area(Series):
    """Stacked on the areas before it."""


@dataclass(frozen=True, kw_only=True)
class Band(Series):
    """The region between `y` and `upper`."""

    upper: ArrayLike
    opacity: float = 0.18


@dataclass(frozen=True, kw_only=True)
class Points(Series):
    size: float = 7
    symbol: Literal["circle", "circle-open", "diamond", "star", "x"] = "circle"
    error: ArrayLike | None = None
    labels: Sequence[str] | None = None
    """Shown on hover."""


@dataclass(frozen=True, kw_only=True)
class Bars(Series):
    colours: Sequence[str] | None = None
    """One for each bar, in place of `colour`."""


@dataclass(frozen=True)
class Heatmap:
    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    """One row for each y. NaN leaves a cell empty."""
    legend: Axis
    colours: Sequence[str] = palette.SEQUENTIAL
    smooth: bool = False


@dataclass(frozen=True)
class Mark:
    """A labelled line at `x` or at `y`, or a shaded period from `x` to `until`."""

    label: str = ""
    _: KW_ONLY
    x: float | str | None = None
    until: float | str | None = None
    y: float | None = None
    colour: str = palette.GREY
    low: bool = False
    """Put the label at the foot of the line, or under it."""


@dataclass(frozen=True)
class Chart:
    series: Sequence[Series | Heatmap]
    x: Axis
    y: Axis
    finding: str = ""
    """What the chart says, in one short sentence with its live numbers."""
    _: KW_ONLY
    marks: Sequence[Mark] = ()
    stacked: bool = False
    """Stack the bars, in place of setting them side by side."""
    horizontal: bool = False
    """Lay the bars on their side, for long category names. `x` still holds the categories."""
    click_sets: str = ""
    """A parameter or option that takes the x of a clicked point."""
