"""The figures, with their headline and warnings."""

from ..core.results import Tone
from . import story
from .figures import RatingFigures
from .inference import FIRES


class RatingResult(RatingFigures):
    @property
    def headline(self) -> str:
        return story.headline(self)

    @property
    def tone(self) -> Tone:
        doubtful = self.strongest_rule < FIRES or self.is_impossible
        return "warning" if doubtful and self.peers is None else "neutral"

    @property
    def own_warnings(self) -> list[str]:
        return story.warnings(self)
