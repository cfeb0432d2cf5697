"""A bank's stability rating: Kromonov's index, and a fuzzy model of it.

    N = 45·k₁ + 20·k₂ + 10·k₃/3 + 15·k₄ + 5·k₅ + 5·k₆/3

The fuzzy rating is Mamdani's: a rule is as strong as its weakest condition, and the rating is the centroid of the
output terms, each cut at its strongest rule. Inputs are arrays of shape (banks, ratios). `rules` has a row for each
rule.

"A fuzzy mathematical model for assessing the financial stability of commercial banks" (in Ukrainian), Vinnytsia
Institute of Economics.

    >>> from almlab.models import run
    >>> round(run("rating").summary["kromonov"], 1)
    62.3
"""

from ..core.model import Model, Preset
from .banks import BANKS
from .kromonov import ITEMS, RATIOS
from .parameters import RatingParameters
from .result import RatingResult


def _bank(title: str, about: str, *ratios: float) -> Preset:
    return Preset(title, about, dict(zip(RATIOS, ratios, strict=True)))


_EXAMPLE_ITEMS = (3_799_865, 7_412_077, 27_994_683, 52_680_147, 6_573_204, 48_235_674, 732_456)

PRESETS = {
    "sound": Preset("Sound, but impossible", "Made-up ratios that look sound, but fit no balance sheet."),
    "possible": _bank("A sound bank", "Made-up ratios that a balance sheet can have.", 0.6, 0.8, 2.4, 0.64, 0.3, 1.8),
    "weak": _bank("A weak bank", "Made-up ratios: thin capital, few liquid assets.", 0.2, 0.6, 1.2, 0.3, 0.4, 2),
    "middling": _bank("A middling bank", "Every ratio at half its ideal.", 0.5, 0.5, 1.5, 0.5, 0.5, 1.5),
    "ideal": _bank(
        "Kromonov's ideal bank", "Every ratio at its ideal, a case the paper has no rule for.", 1, 1, 3, 1, 1, 3
    ),
    "balance_sheet": Preset(
        "From a balance sheet",
        "Our example: seven items give the six ratios.",
        dict(zip(ITEMS, _EXAMPLE_ITEMS, strict=True)),
    ),
}

MODEL = Model("rating", "Fuzzy stability rating", RatingParameters, RatingResult, PRESETS, inputs={"data": BANKS})
