"""The ruin model's results in words."""

import math

from ..core.units import AMOUNT, PERCENT, show
from ..core.wording import counted, listed
from ..unused import unused
from .figures import HistoryFigures, RuinFigures
from .parameters import RuinParameters
from .printed import printed_capital
from .solver import Curve, Simulated

SMALLEST_SHOWN = 1e-8
_FEW_PERIODS = 30


def chance(probability: float) -> str:
    """Rounding must not make a possible thing read as certain or impossible."""
    if probability < SMALLEST_SHOWN:
        return f"under {show(SMALLEST_SHOWN, PERCENT)}"
    return "over 99.9%" if probability > 0.999 else show(probability, PERCENT)


def money(amount: float) -> str:
    return show(amount, AMOUNT) if amount < 1e15 else f"{amount:.2e}"


def capital_taken(amount: float | None) -> str:
    """As the object of "takes"."""
    return "more than any capital" if amount is None else money(amount) if amount else "no capital"


def periods(count: int) -> str:
    return counted(count, "period")


def times(ratio: float) -> str:
    return f"about {show(float(f'{ratio:.3g}'))} times"


def why_certain(result: RuinFigures) -> str:
    growth = result.growth
    if growth.can_lose_all:
        return "all capital can be lost in one period"
    if growth.is_idle:
        return "capital earns nothing, and inflows do not outweigh payouts"
    if growth.mean_log == 0:
        return "after dividends, capital does not grow"
    return f"after dividends, capital shrinks by {show(-math.expm1(growth.mean_log), PERCENT)} in a typical period"


def headline(result: RuinFigures) -> str:
    p = result.parameters
    if result.is_impossible:
        return (
            f"Ruin is impossible: the inflow of {money(p.inflow)} covers even the largest payout, "
            f"{money(p.payout_max)}. No capital is needed."
        )
    if result.is_certain:
        return (
            f"Ruin is certain in the long run: {why_certain(result)}. "
            f"Within {periods(p.horizon)} its probability is {chance(result.ruin_probability_horizon)}."
        )
    opening = f"With capital of {money(p.capital)}, the probability of ruin is {chance(result.ruin_probability)}."
    needed, bound, target = result.capital_exact, result.capital_bound, show(p.target, PERCENT)
    if needed is None:
        return f"{opening} Capital barely grows, so no conceivable amount brings that down to {target}."
    answer = f"Holding it to {target} takes {capital_taken(needed)}"
    printed = printed_capital(p)
    cause = "after a slip in T₀" if p.payouts == "heavy" else "by a shortcut"
    in_print = f" The paper prints {printed}, {cause}." if printed else ""
    if not bound:
        return f"{opening} {answer}.{in_print}"
    excess = f", {times(bound / needed)} as much" if needed else ""
    return f"{opening} {answer}; {result.theorem} asks for {money(bound)}{excess}.{in_print}"


def _is_rough(curve: Curve, p: RuinParameters) -> bool:
    """Whether a headline figure still moved by over 2% on the last refinement of the grid."""
    if curve.coarser is None:
        return False
    needed = curve.capital_for(p.target) or 0.0
    coarse, with_less, with_more = curve.coarser([p.capital, 0.98 * needed, 1.02 * needed])
    same_chance = math.isclose(float(curve(p.capital)), coarse, rel_tol=0.02, abs_tol=SMALLEST_SHOWN)
    same_capital = with_less > p.target >= with_more if needed else not curve.coarser.capital_for(p.target)
    return not (same_chance and same_capital)


def _if_simulated(curve: Curve, whose: str) -> list[str]:
    if not isinstance(curve, Simulated):
        return []
    paths = curve.needed.size
    return [
        f"Within the horizon, {whose} probability of ruin falls too abruptly for the solver's grid. It comes from "
        f"{paths:,} simulated paths instead, and is rough below {show(100 / paths, PERCENT)}."
    ]


def _ignored(p: RuinParameters) -> list[str]:
    """Values that were set, but that other values leave without effect."""
    idle = {"uniform": ["payout_shape", "slack"], "beta": ["slack"], "heavy": ["payout_max", "payout_shape"]}
    found = unused(p, idle[p.payouts], f"while payouts are {p.payouts} (payouts)")
    if sum(asset.share for asset in p.assets) >= 1:
        found += unused(p, ["returns", "probabilities"], "while further assets take all of γ₃ (assets)")
    return found


def warnings(result: RuinFigures) -> list[str]:
    found = _ignored(result.parameters)
    if not result.is_impossible and result.growth.i_e >= 1:
        found.append(
            f"Investment is unfavourable (iₑ = {show(result.growth.i_e)} is not below 1), "
            "so the paper gives no bound for all time."
        )
    elif not result.is_impossible and result.bound.failure:
        found.append(f"The paper's bound for all time does not apply. {result.bound.failure}.")
    if _is_rough(result.ever, result.parameters) or _is_rough(result.within, result.parameters):
        found.append("These values are at the limit of the solver's grid: the exact figures may be off by over 1%.")
    return found + _if_simulated(result.within, "the")


def history_verdict(result: HistoryFigures) -> str:
    failed = [f"{comparison.field}s" for comparison in result.comparisons.values() if comparison.rejected]
    if failed:
        return f"The history's {listed(failed)} are worse than the model's, so the model does not cover this bank."
    if any(comparison.gap for comparison in result.comparisons.values()):
        return "The history is consistent with a bank at least as safe as the model: no test rejects that."
    return "The history is at least as safe as the model in returns, inflows and payouts."


def history_warnings(result: HistoryFigures) -> list[str]:
    found = [] if result.history_passes else [history_verdict(result)]
    if result.history_ruin_probability > (target := result.parameters.target) >= result.ruin_probability:
        found.append(
            f"The model meets the target of {show(target, PERCENT)}, but your history does not: its probability of "
            f"ruin is {chance(result.history_ruin_probability)}."
        )
    if result.history.periods < _FEW_PERIODS:
        found.append(
            f"The history has only {periods(result.history.periods)}: the tests can detect little, "
            "and its own probability of ruin leaves out anything worse than it has seen."
        )
    if _is_rough(result.history_ever, result.parameters) or _is_rough(result.history_within, result.parameters):
        found.append("The history's probability of ruin moves in steps, so its figures may be off by over 1%.")
    return found + _if_simulated(result.history_within, "the history's")
