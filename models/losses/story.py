"""The result in words: the headline and the warnings."""

from ..core.units import PERCENT, Unit, show
from .distribution import HIGHEST_V2, LOWEST_V2
from .figures import LossFigures, why_unfit
from .parameters import PAPER_RATE

UNSTABLE_ETA = 20
_FALLS = {"zero": "counted as zero", "drop": "left out", "keep": "kept as negative"}


def chance(probability: float) -> str:
    """With every digit that was set, since 99.99% must not read as 100%."""
    return show(probability, Unit("percent", decimals=4)).removesuffix("%").rstrip("0").rstrip(".") + "%"


def headline(result: LossFigures) -> str:
    stated = f"is {chance(result.parameters.probability)} sure to be enough"
    if not result.expected:
        if result.unexpected_ratio is None:
            return f"If the reserve {stated}, the loss beyond it has no useful bound."
        return f"If the reserve {stated}, losses can exceed it by up to {show(result.unexpected_ratio, PERCENT)}."
    premise = f"If the reserve of {result.metric('expected').text} {stated}"
    if result.unexpected is None:
        return f"{premise}, the loss beyond it has no useful bound."
    unexpected, total = result.metric("unexpected").text, result.metric("total").text
    answer = f"{premise}, losses can exceed it by up to {unexpected}, or {total} in all."
    if above := result.losses_above_total:
        were = "were" if above > 1 else "was"
        return f"{answer} Yet {above:,} of the {result.observations:,} past losses {were} larger."
    return answer


def _fit_warnings(result: LossFigures) -> list[str]:
    eta, found = show(result.eta), []
    if result.v2 is None:
        found.append(f"{why_unfit(result)} The result rests on η = {eta} alone.")
    elif not result.fits_paper:
        found.append(
            f"V² = {show(result.v2)} is outside the paper's model, which needs {LOWEST_V2} < V² < {HIGHEST_V2}. "
            f"η is held at {eta}, and γ = {show(result.gamma)} is fitted in place of the paper's 2."
        )
    if result.eta <= 2:
        found.append(f"η = {eta} is outside the paper's model, which needs η > 2.")
    if result.eta >= UNSTABLE_ETA and result.parameters.eta is not None:
        found.append(
            f"η is set to {eta}, which is {UNSTABLE_ETA} or more. The unexpected loss grows with η, without limit."
        )
    elif result.eta >= UNSTABLE_ETA:
        found.append(
            f"η = {eta} is {UNSTABLE_ETA} or more. η grows without limit as V² nears {HIGHEST_V2}, and the unexpected "
            "loss with it, so a small change in the history can change the answer many times over."
        )
    if result.unexpected_ratio is None:
        found.append("The fit puts the total loss at over a billion times the reserve, so no amount is given for it.")
    return found


def _reserve_warnings(result: LossFigures) -> list[str]:
    portfolio, rate = result.parameters.portfolio, result.parameters.reserve_rate
    if result.expected is None:
        return ["A file of losses does not give the reserve U₁. For amounts, set portfolio and reserve_rate."]
    if result.expected == 0:
        return ["The reserve U₁ is 0. The model scales every amount from it, so all are 0; that does not mean no risk."]
    if portfolio is None and rate != PAPER_RATE:
        return ["The reserve rate has no effect until the portfolio is set. U₁ is the latest reserve."]
    if portfolio is not None and result.data is not None and rate == PAPER_RATE:
        return [f"U₁ is the portfolio times the default rate of {chance(rate)}. Set reserve_rate if yours differs."]
    return []


def warnings(result: LossFigures) -> list[str]:
    parameters, found = result.parameters, list[str]()
    if result.file is not None:
        found += result.source.notes
    elif result.data is not None:
        found.append(f"The history that was typed in (reserves) is used, not {result.data.name}. Reset it to use that.")
    elif parameters.yearly:
        found.append("Only a file has dates to total into years (yearly). The history is used as it was typed.")
    found += _fit_warnings(result)
    if result.falls:
        what = "loss was negative" if result.history["reserve"].isna().all() else "reserve fell"
        periods = result.history["loss"].count()
        found.append(f"The {what} in {result.falls:,} of {periods:,} periods, {_FALLS[parameters.negatives]}.")
    return found + _reserve_warnings(result)
