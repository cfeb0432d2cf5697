"""The figures, with their headline and warnings."""

from ..core.data import Dataset
from ..core.results import Tone
from . import story
from .figures import HistoryFigures, RuinFigures
from .parameters import RuinParameters


class RuinResult(RuinFigures):
    @property
    def headline(self) -> str:
        return story.headline(self)

    @property
    def tone(self) -> Tone:
        return "good" if self.ruin_probability <= self.parameters.target else "bad"

    @property
    def own_warnings(self) -> list[str]:
        return story.warnings(self)


class HistoryResult(HistoryFigures, RuinResult):
    @property
    def tone(self) -> Tone:
        is_riskier = not self.history_passes or self.history_ruin_probability > self.parameters.target
        return "warning" if is_riskier and super().tone == "good" else super().tone

    @property
    def own_warnings(self) -> list[str]:
        return [*super().own_warnings, *story.history_warnings(self)]


def run(parameters: RuinParameters, data: Dataset | None = None) -> RuinResult:
    return RuinResult(parameters) if data is None else HistoryResult(parameters, data)
