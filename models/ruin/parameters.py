"""What describes a bank in Gonchar's model. Flows and returns are per period."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from ..core.errors import InputError
from ..core.parameters import About, Parameters, describe
from ..core.units import AMOUNT, COUNT, MAX_AMOUNT, NUMBER, PERCENT, Unit
from .distributions import BetaPayouts, HeavyPayouts, ModelOutflow, Portfolio

MAX_HORIZON = 1000
MAX_OUTCOMES = 128
_ROUNDING = 1e-6


def _share(label: str, symbol: str, help: str) -> About:
    return About(label, PERCENT, 0, 1, symbol=symbol, help=help, step=0.005)


class Asset(Parameters):
    """A further asset, independent of the rest. It takes a share of γ₃ from lending."""

    share: Annotated[float, About("Share", PERCENT, 0, 1)] = 0.2
    good: Annotated[float, About("Good", PERCENT, -1, 10)] = 0.08
    bad: Annotated[float, About("Bad", PERCENT, -1, 10)] = -0.02
    chance_bad: Annotated[float, About("P(bad)", PERCENT, 0, 1)] = 0.1


class RuinParameters(Parameters):
    gamma1: Annotated[float, _share("Liquid", "γ₁", "Share of capital kept liquid, at no return.")] = 0.01
    gamma2: Annotated[float, _share("Dividends", "γ₂", "Share of capital paid out each period.")] = 0.03
    gamma3: Annotated[float, _share("Lent", "γ₃", "Share of capital lent, or put in further assets.")] = 0.96
    returns: Annotated[
        tuple[float, ...],
        About("Return", PERCENT, -1, 10, symbol="v", length=(1, 64), help="What lending can return in a period."),
    ] = (0.4, -0.1)
    probabilities: Annotated[
        tuple[float, ...],
        About("Probability", PERCENT, 0, 1, symbol="p", length=(1, 64), help="One for each return, adding up to 1."),
    ] = (0.6, 0.4)
    assets: Annotated[
        tuple[Asset, ...],
        About(
            "Further assets",
            length=(0, 6),
            help="Each takes a share of γ₃ from lending, and has a good and a bad return, independently of the rest.",
            expects='a list of up to 6 objects such as {"share": 0.2, "good": 0.08, "bad": -0.02, "chance_bad": 0.1}',
        ),
    ] = ()
    inflow: Annotated[
        float,
        About("Inflow a period", AMOUNT, 0, MAX_AMOUNT, symbol="C", help="Deposits and income; if random, the least."),
    ] = 0.91
    inflow_max: Annotated[
        float | None,
        About(
            "Largest inflow",
            AMOUNT,
            0,
            MAX_AMOUNT,
            symbol="C₁",
            none="constant",
            help="Makes the inflow uniform between C and C₁.",
        ),
    ] = None
    payouts: Annotated[
        Literal["uniform", "beta", "heavy"],
        About(
            "Payout distribution",
            labels={"uniform": "Uniform", "beta": "Beta", "heavy": "Heavy-tailed"},
            help="Uniform and beta payouts lie between 0 and T₁. A heavy one exceeds z with probability 1/(1 + z).",
        ),
    ] = "uniform"
    payout_max: Annotated[float, About("Largest payout", AMOUNT, 1e-12, MAX_AMOUNT, symbol="T₁")] = 1.0
    payout_shape: Annotated[
        tuple[float, ...],
        About("Beta shape", NUMBER, 0.05, 500, length=(2, 2), help="a and b. The mean payout is T₁·a/(a + b)."),
    ] = (2.0, 3.0)
    capital: Annotated[float, About("Starting capital", AMOUNT, 0, MAX_AMOUNT, symbol="x")] = 0.1
    target: Annotated[
        float, About("Acceptable probability of ruin", PERCENT, 1e-9, 0.999, slider=(1e-5, 0.2), log=True)
    ] = 0.01
    slack: Annotated[
        float,
        About(
            "Slack of the bound",
            NUMBER,
            1e-9,
            1,
            symbol="δ",
            slider=(0.001, 0.1),
            step=0.0005,
            help="For heavy payouts. It sets the range of inflows for which the paper's bound holds.",
        ),
    ] = 0.01
    horizon: Annotated[
        int, About("Horizon", Unit("number", "periods"), 1, MAX_HORIZON, symbol="m", slider=(1, 100))
    ] = 10
    seed: Annotated[int, About("Seed", COUNT, 0, 2**32 - 1, help="For the simulated paths only.")] = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        title = {name: description.title for name, description in describe(type(self)).items()}
        total = self.gamma1 + self.gamma2 + self.gamma3
        if abs(total - 1) > _ROUNDING:
            raise InputError(
                f"The shares gamma1, gamma2 and gamma3 must add up to 1 (100%), but {self.gamma1:g} + "
                f"{self.gamma2:g} + {self.gamma3:g} = {total:.8g}. When you change one, change another too.",
                *("gamma1", "gamma2", "gamma3"),
            )
        if len(self.returns) != len(self.probabilities):
            raise InputError(
                f"Give one probability for each return: returns has {len(self.returns)} "
                f"and probabilities has {len(self.probabilities)}.",
                *("returns", "probabilities"),
            )
        if abs(sum(self.probabilities) - 1) > _ROUNDING:
            raise InputError(
                f"The probabilities must add up to 1 (100%), but add up to {sum(self.probabilities):.8g}.",
                "probabilities",
            )
        if (taken := sum(asset.share for asset in self.assets)) > 1 + _ROUNDING:
            raise InputError(
                f"The shares of {title['assets']} must add up to at most 1 (100%), but add up to {taken:g}.", "assets"
            )
        if (outcomes := len(self.returns) * 2 ** len(self.assets)) > MAX_OUTCOMES:
            raise InputError(
                f"Each further asset doubles the outcomes, and there can be at most {MAX_OUTCOMES}, but these "
                f"returns and assets make {outcomes:,}. Remove some of either.",
                *("assets", "returns"),
            )
        if self.inflow_max is not None and self.inflow_max < self.inflow:
            raise InputError(
                f"{title['inflow_max']} must be at least {title['inflow']}, {self.inflow:,.12g}, or null for a "
                f"constant inflow, but is {self.inflow_max:,.12g}.",
                *("inflow_max", "inflow"),
            )
        return self

    @property
    def portfolio(self) -> Portfolio:
        further = [(a.share, (a.good, a.bad), (1 - a.chance_bad, a.chance_bad)) for a in self.assets]
        lent = max(0.0, 1 - sum(asset.share for asset in self.assets))
        return Portfolio.of([(lent, self.returns, self.probabilities), *further])

    @property
    def outflow(self) -> ModelOutflow:
        shape = self.payout_shape if self.payouts == "beta" else (1.0, 1.0)
        payouts = HeavyPayouts() if self.payouts == "heavy" else BetaPayouts(self.payout_max, *shape)
        return ModelOutflow(payouts, self.inflow, self.inflow if self.inflow_max is None else self.inflow_max)
