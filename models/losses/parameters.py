"""The parameters, which default to the paper's bank, and the presets."""

from typing import Annotated, Literal

from ..core.model import Preset
from ..core.parameters import About, AmountsIn, Parameters
from ..core.units import AMOUNT, COUNT, MAX_AMOUNT, NUMBER, PERCENT

PAPER_RATE = 0.12
PAPER_RESERVE = 1.1
PAPER_HISTORY = (0.9, 3.9, 8.9, 15.8, 17.3, 19.2)

Negatives = Literal["zero", "drop", "keep"]


class LossParameters(Parameters):
    reserves: Annotated[
        tuple[float, ...] | None,
        About(
            "Reserve at the end of each period",
            AMOUNT,
            0,
            MAX_AMOUNT,
            length=(1, 240),
            none="the history in the file",
            help="Oldest first. A column can be pasted from a spreadsheet.",
        ),
    ] = PAPER_HISTORY
    portfolio: Annotated[
        float | None,
        About(
            "Loan portfolio",
            AMOUNT,
            0,
            MAX_AMOUNT,
            none="not set",
            help="Without it, U₁ is the latest reserve.",
        ),
    ] = 9.2
    reserve_rate: Annotated[float, About("Reserve rate on the portfolio", PERCENT, 0, 1, slider=(0.005, 0.4))] = (
        PAPER_RATE
    )
    probability: Annotated[
        float,
        About("Chance the reserve suffices", PERCENT, 0.01, 0.999999, symbol="P", slider=(0.8, 0.999), step=1e-3),
    ] = 0.959
    eta: Annotated[
        float | None,
        About("Shape of the tail", NUMBER, 1, 1000, symbol="η", slider=(2, 20), step=0.1, none="from history"),
    ] = None
    negatives: Annotated[
        Negatives,
        About(
            "A fall in the reserve counts as",
            labels={"zero": "A loss of zero", "drop": "Nothing: leave it out", "keep": "A negative loss"},
        ),
    ] = "zero"
    yearly: Annotated[
        bool, About("Total a file's periods into years", help="Calendar years. Incomplete ones are left out.")
    ] = False
    confidence: Annotated[
        float,
        About("Confidence of value at risk", PERCENT, 0.5, 0.999999, symbol="α", slider=(0.9, 0.999), step=1e-3),
    ] = 0.999
    amounts_in: AmountsIn = "billions"
    seed: Annotated[int, About("Seed of the bootstrap", COUNT, 0, 2**32 - 1, slider=(0, 100))] = 0


PRESETS = {
    "bank": Preset("The paper's bank", "A Ukrainian bank's reserves for 2007 to 2012, in hryvnia, unrounded."),
    "paper": Preset(
        "As rounded in the paper",
        "The first row of its table 3: η = 5 and a reserve of 1.1 bn.",
        {"eta": 5, "portfolio": PAPER_RESERVE / PAPER_RATE, "probability": 0.95904},
    ),
    "cycle": Preset(
        "Boom and bust",
        "A made-up bank whose reserve also falls, which the paper's model cannot fit.",
        {"reserves": (2.0, 2.3, 2.2, 3.4, 6.1, 7.0, 6.4, 5.6, 5.9, 6.5, 7.6), "portfolio": 63},
    ),
}
