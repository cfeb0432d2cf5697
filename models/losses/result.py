"""The figures, with their headline and warnings."""

from ..core.results import Tone
from . import story
from .figures import LossFigures


class LossResult(LossFigures):
    @property
    def headline(self) -> str:
        return story.headline(self)

    @property
    def own_warnings(self) -> list[str]:
        return story.warnings(self)

    @property
    def has_sound_shape(self) -> bool:
        return self.fits_paper and 2 < self.eta < story.UNSTABLE_ETA

    @property
    def tone(self) -> Tone:
        return "neutral" if self.has_sound_shape and not self.losses_above_total else "warning"
