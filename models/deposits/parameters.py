"""The terms, the noises and the run, and some cases to start from."""

from math import comb, sqrt
from typing import Annotated, Literal, Self

from pydantic import model_validator

from ..core.errors import InputError
from ..core.model import Preset
from ..core.parameters import About, Parameters, describe
from ..core.units import AMOUNT, COUNT, NUMBER, PERCENT, Unit

MAX_ORDER = 6
MAX_STEPS = 100_000
MAX_SEASON = 53
MAX_FLOW = 1e15
MIN_NOISE = 1e-12
PERIODS = Unit("number", "periods")


def _staying(label: str, symbol: str) -> About:
    return About(label, NUMBER, 0.001, 0.999, symbol=symbol, slider=(0.01, 0.99), step=0.01)


class DepositParameters(Parameters):
    m: Annotated[int, About("Shape of the term distribution", COUNT, 0, MAX_ORDER, symbol="m")] = 2
    b1: Annotated[float, _staying("Old book: kept per stage", "b_1")] = 0.6
    b2: Annotated[float, _staying("New book: kept per stage", "b_2")] = 0.8
    g0: Annotated[float, About("Inflow before the change", AMOUNT, 0, MAX_FLOW, symbol="G_0")] = 1
    sigma_xi: Annotated[float, About("Noise in the need", AMOUNT, 0, MAX_FLOW, symbol="σ_ξ")] = 0.2
    sigma_eta: Annotated[float, About("Noise in the measurement", AMOUNT, 0, MAX_FLOW, symbol="σ_η")] = 0.35
    sigma_w: Annotated[
        float | None,
        About(
            "Noise that the paper's filter assumes",
            AMOUNT,
            0,
            MAX_FLOW,
            symbol="σ_w",
            slider=(0, 2),
            none="by formula",
            help="Changes the paper's filter, not the simulated bank.",
        ),
    ] = None
    noise: Annotated[
        Literal["white", "coloured", "shot"],
        About(
            "Kind of noise in the need",
            labels={"white": "White", "coloured": "Coloured: autocorrelated", "shot": "Shot: rare large jumps"},
        ),
    ] = "white"
    rho: Annotated[float, About("Autocorrelation of coloured noise", NUMBER, -0.99, 0.99, symbol="ρ", step=0.01)] = 0.7
    shot_rate: Annotated[float, About("Chance of a jump in a period", PERCENT, 0, 1, slider=(0, 0.2))] = 0.03
    shot_size: Annotated[
        float, About("Size of a jump", NUMBER, 0, 1000, slider=(0, 30), help="In multiples of the noise in the need.")
    ] = 10
    steps: Annotated[int, About("Periods simulated", COUNT, 1, MAX_STEPS, slider=(10, 500))] = 120
    seed: Annotated[int, About("Seed", COUNT, 0, 2**32 - 1, slider=(0, 9999))] = 1
    season: Annotated[
        int | None,
        About(
            "Length of the season",
            PERIODS,
            2,
            MAX_SEASON,
            none="no season",
            help="7 for a week of days, 5 for working days, 12 for a year of months.",
        ),
    ] = None
    horizon: Annotated[int, About("Forecast horizon", PERIODS, 1, 1000, slider=(1, 120))] = 30

    @model_validator(mode="after")
    def _noises_can_be_squared(self) -> Self:
        for name in ("sigma_xi", "sigma_eta", "sigma_w"):
            if 0 < (value := getattr(self, name) or 0) < MIN_NOISE:
                title = describe(type(self))[name].title
                raise InputError(f"{title} must be 0, or at least {MIN_NOISE:g}, but is {value:g}.", name)
        return self

    @property
    def formula_sigma_w(self) -> float:
        return self.sigma_xi * sqrt(sum((comb(self.m + 1, lag) * self.b2**lag) ** 2 for lag in range(self.m + 2)))

    @property
    def assumed_sigma_w(self) -> float:
        return self.formula_sigma_w if self.sigma_w is None else self.sigma_w

    @property
    def autocorrelation(self) -> float:
        return self.rho if self.noise == "coloured" else 0.0

    @property
    def total_sigma_xi(self) -> float:
        """The standard deviation of ξ, jumps included."""
        return self.sigma_xi * (sqrt(1 + self.shot_rate * self.shot_size**2) if self.noise == "shot" else 1)


PRESETS = {
    "longer_terms": Preset(
        "Depositors choose longer terms", "A made-up bank whose mean term doubles, with the paper's noise levels."
    ),
    "shorter_terms": Preset(
        "Depositors choose shorter terms",
        "A made-up bank whose mean term falls by a third, so that it must attract half as much again.",
        {"m": 3, "b1": 0.8, "b2": 0.7},
    ),
    "paper": Preset(
        "The paper's table and figure",
        "Voronin and Voloshyn's table. It sets σw to 0.01 as printed, though their own formula gives 0.2236.",
        {"m": 0, "b1": 0.1, "b2": 0.5, "sigma_w": 0.01},
    ),
    "example_1": Preset(
        "The paper's Example 1, m = 1",
        "The example prints no numbers, so it takes those of the paper's table, with σw by formula.",
        {"m": 1, "b1": 0.1, "b2": 0.5},
    ),
    "example_2": Preset(
        "The paper's Example 2, m = 0",
        "The scalar case at the inputs of the paper's table, but with σw by the example's formula.",
        {"m": 0, "b1": 0.1, "b2": 0.5},
    ),
    "coloured": Preset(
        "Coloured noise", "Made up: part of each shock carries over into the next period.", {"noise": "coloured"}
    ),
    "shot": Preset("Rare large jumps", "Made up: now and then a large depositor comes or goes.", {"noise": "shot"}),
}
