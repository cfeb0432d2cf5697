"""Says in plain words how a simulation ends, and why."""

from functools import partial

from ..core.units import AMOUNT, DAYS, PERCENT, SCALES, show
from .parameters import StressParameters
from .simulation import Columns, rounding_floor, totals_to


def tell(
    columns: Columns, settings: list[StressParameters], illiquid_day: int | None, insolvent_day: int | None
) -> str:
    """`settings` are those of each day, from day 0."""
    opening = settings[0]
    money = partial(show, unit=AMOUNT, scale=SCALES[opening.amounts_in])
    if illiquid_day is None and insolvent_day is None:
        return _survival(columns, opening, money)
    if illiquid_day is None:
        assert insolvent_day is not None
        return _insolvency(columns, insolvent_day, money) + " Cash never runs out."
    text = _illiquidity(columns, illiquid_day, settings[illiquid_day], money)
    if insolvent_day is not None and insolvent_day <= illiquid_day:
        text += " " + _insolvency(columns, insolvent_day, money)
    return text


def of_all_paths(failed_share: float, paths: int) -> str:
    failed, share = round(failed_share * paths), show(failed_share, PERCENT)
    if failed in (0, paths):
        share = "all" if failed else "none"
    elif share == "100%":
        share = f"all but {paths - failed}"
    return f" That is the first of {paths:,} paths; the bank fails on {share} of them."


def _survival(columns: Columns, opening: StressParameters, money: partial[str]) -> str:
    day, equity = len(columns["cash"]) - 1, columns["equity"]
    if day == 0:
        return f"The bank opens with {money(opening.cash)} of cash and {money(equity[0])} of equity."
    lasts = f"lasts all {show(day, DAYS)}" if day == opening.days > 1 else f"is still standing on day {day}"
    sold = columns["sales"].sum()
    how = f", by selling {money(sold)} of securities" if sold > 0.01 * opening.cash else ""
    dust = -rounding_floor(opening)
    lowest, first, last = (money(x if x > dust else 0) for x in (columns["cash"].min(), equity[0], equity[-1]))
    ends = f"ends where it began, at {last}" if first == last else f"goes from {first} to {last}"
    return f"The bank {lasts}{how}. Cash is never below {lowest}, and equity {ends}."


def _illiquidity(columns: Columns, day: int, today: StressParameters, money: partial[str]) -> str:
    total = totals_to(day, columns)
    deposits = columns["term_deposits"] + columns["demand_deposits"]
    interbank = columns["interbank"] - columns["central_bank"]
    drains = {
        "depositors take out {}": deposits[0] - deposits[day],
        "interbank lenders take back {}": interbank[0] - interbank[day],
        "costs exceed income by {}": total["interest_paid"] + total["costs_paid"] - total["interest_received"],
        "lending grows by {}": total["new_loans"] - total["loans_repaid"],
        "it spends {} on securities": total["purchases"] - total["sales"],
    }
    cause = max(drains, key=drains.__getitem__)
    short = -columns["cash"][day]
    text = f"Cash runs out on day {day}: {cause.format(money(drains[cause]))}"
    if drains[cause] > short and money(drains[cause] - short) != money(drains[cause]):
        text += f", and the bank can find only {money(drains[cause] - short)}."
    else:
        text += f", and the bank ends the day {money(short)} short."
    held = columns["held_bonds"]
    saleable = columns["bonds"][day] + columns["shares"][day] - held[day] * (not today.sell_held)
    if saleable > 0 and not today.forced_sales:
        text += f" It still holds {money(saleable)} of securities, which it sells only when ordered to."
    elif held[day] > 0:
        text += f" Its {money(held[day])} of bonds held to maturity cannot be sold in time."
    elif held[0] > 0:
        text += f" Selling its bonds has cost {money(total['sale_losses'])}"
        text += f" of its {money(columns['equity'][0])} of equity."
    return text


def _insolvency(columns: Columns, day: int, money: partial[str]) -> str:
    if day == 0:
        return f"The bank opens insolvent: liabilities exceed assets by {money(-columns['equity'][0])}."
    total = totals_to(day, columns)
    losses = {
        "loan losses": total["loan_losses"],
        "falling bond and share prices": total["market_losses"],
        "losses on securities sold": total["sale_losses"],
        "costs above income": total["interest_paid"] + total["costs_paid"] - total["interest_received"],
    }
    cause = max(losses, key=losses.__getitem__)
    return (
        f"Equity is gone on day {day}: {cause} take {money(losses[cause])}, "
        f"against opening equity of {money(columns['equity'][0])}."
    )
