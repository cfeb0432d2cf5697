"""A paper's table, figure or worked example: what it prints beside what we compute."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..models.core.units import TEXT
from .content import Action, Block, Column, Note, Table, frame_of

TAB = "paper", "The paper"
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
    preset: str | None, values: Mapping[str, Any] | None = None, label: str = "Set the sliders to it"
) -> list[Action]:
    return [Action(label, values or {}, "sliders", preset=preset)] if preset or values else []
