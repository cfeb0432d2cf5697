"""A paper's table, figure or worked example: what it prints beside what we compute."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple, TypeVar

from dash import html
from dash.development.base_component import Component

from ..models.core.model import Model
from ..models.core.results import Result
from ..models.core.units import TEXT
from .blocks import blocks
from .content import Action, Block, Column, Note, Table, frame_of
from .page import Panel, Tab

R = TypeVar("R", bound=Result[Any])
_COLUMNS = [Column("label", "In the paper", TEXT), Column("printed", "Printed"), Column("computed", "Computed")]


class Printed(NamedTuple):
    label: str
    """The paper's own."""
    text: str
    """A number as it is printed, with a point for the decimals. Its last digit says how closely it should agree."""
    computed: float

    @property
    def _decimals(self) -> int:
        return len(self.text.partition(".")[2])

    @property
    def agrees(self) -> bool:
        """To a unit of the last digit, since a paper may cut off where we round."""
        return bool(
            abs(float(self.text.replace(",", "").replace("−", "-")) - self.computed) <= 1.0001 * 10**-self._decimals
        )

    @property
    def computed_text(self) -> str:
        return f"{self.computed:z,.{self._decimals + 1}f}".replace("-", "−")


def beside_the_paper(
    rows: Sequence[Printed], why: str = "", *, preset: str | None = None, values: Mapping[str, Any] | None = None
) -> list[Block]:
    """`why` explains the rows that differ, which are set in bold. The button opens the preset and the values."""
    differing = [place for place, row in enumerate(rows) if not row.agrees]
    finding = f"{len(rows) - len(differing)} of {len(rows)} printed values agree with ours, to their last digit."
    frame = frame_of([(row.label, row.text, row.computed_text) for row in rows], _COLUMNS)
    return [Table(frame, _COLUMNS, finding, strong=differing), *[Note(why)] * bool(why), *set_sliders(preset, values)]


def set_sliders(
    preset: str | None, values: Mapping[str, Any] | None = None, label: str = "Use the paper's values"
) -> list[Action]:
    return [Action(label, values or {}, "sliders", preset=preset)] if preset or values else []


def examples_of(model: Model[Any, R]) -> Callable[..., R]:
    """From a preset and any further values to their result. It ignores the sliders, so it is computed once."""
    return cache(lambda preset, **values: model.run(model.resolve(preset, values)))


def below_chart(name: str, content: Sequence[Block]) -> Component:
    """For a panel's `component`, since a chart cannot hold a note or a button."""
    return html.Div(blocks(content, f"{name}-below"))


def paper_tab(*panels: Panel, in_reports: bool = True) -> Tab:
    """The tab "The paper". It says nothing of the user's own file, so a report on one leaves it out."""

    def is_reported(result: Result[Any]) -> bool:
        return in_reports and getattr(result, "data", None) is None

    return Tab("paper", "The paper", [replace(panel, in_reports=is_reported) for panel in panels])
