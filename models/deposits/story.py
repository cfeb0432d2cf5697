"""The answer in words."""

from ..core.units import AMOUNT, NUMBER, PERCENT, Unit, show
from .parameters import DepositParameters
from .steady import Steady

WIN_BELOW = 0.995
"""A back-test's ratio that is nearer to 1 counts as a tie."""
_WHOLE_PERCENT = Unit("percent", decimals=0)


def times(ratio: float) -> str:
    return show(ratio, NUMBER if ratio >= 1e15 else Unit("number", decimals=0 if ratio >= 9.95 else 1))


def of_programme(chosen: DepositParameters, long_run: float) -> str:
    if (need := show(long_run, AMOUNT)) == show(chosen.g0, AMOUNT):
        return f"The bank must go on attracting {'' if long_run == chosen.g0 else 'about '}{need} a period."
    terms, moves = ("Longer", "cut") if long_run < chosen.g0 else ("Shorter", "raise")
    return f"{terms} terms {moves} what the bank must attract from {show(chosen.g0, AMOUNT)} to {need} a period."


def of_filters(steady: Steady) -> str:
    if steady.mse_paper is None:
        return "The paper's filter comes to ignore the data and loses track of it; our exact filter does not."
    if steady.advantage is None:
        return (
            "Our exact filter tracks it without error." if steady.mse_paper else "Both filters track it without error."
        )
    if steady.advantage < 1.05:
        return "The two filters track it about equally well."
    return f"Our exact filter tracks it {times(steady.advantage)} times better than the paper's, by mean squared error."


def of_backtest(ratio: float | None) -> str:
    if ratio is None:
        return "The second half of the series never changes, so the back-test has no score."
    if abs(ratio - 1) < 1 - WIN_BELOW:
        return "In the back-test the model ties with “same as last period”."
    verdict, side = ("beats", "smaller") if ratio < 1 else ("loses to", "larger")
    gap = show(abs(ratio - 1), PERCENT if 0.99 < 1 - ratio < 1 else _WHOLE_PERCENT)
    return f"In the back-test the model {verdict} “same as last period”, with an error {gap} {side}."
