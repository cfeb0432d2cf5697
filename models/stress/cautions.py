"""Explains a stress that seems harmless, and reports a crisis lever that did less than it was asked to."""

from collections.abc import Callable

import numpy as np

from .parameters import StressParameters
from .simulation import Columns, totals_to

Money = Callable[[float], str]


def harmless_stress(
    stressed: Columns, calm: Columns, settings: list[StressParameters], has_failed: bool, money: Money
) -> list[str]:
    """`settings` are those of the stressed days so far."""
    cautions, day = [], len(stressed["cash"]) - 1
    if any(today.interbank_cut for today in settings) and not (calm["interbank"].any() or stressed["interbank"].any()):
        if np.array_equal(stressed["cash"], calm["cash"]):
            cautions.append(
                "The cut in the interbank limit changes nothing, because this bank owes other banks nothing and has "
                "not needed to borrow. Add a bank run, or start from “Severe stress: interbank market shuts”."
            )
    elif settings and np.array_equal(stressed["cash"], calm["cash"]) and stressed["equity"][-1] == calm["equity"][-1]:
        cautions.append("The stress changes nothing so far: the bank does not rely on what it takes away.")
    gain = stressed["equity"][-1] - calm["equity"][-1]
    if gain > 1e-4 * abs(calm["equity"][-1]) and not has_failed:
        own, usual = totals_to(day, stressed), totals_to(day, calm)
        saved, forgone = (usual[name] - own[name] for name in ("interest_paid", "interest_received"))
        if saved >= gain:
            cautions.append(
                f"Equity is {money(gain)} above the baseline, because funding that has left costs nothing: the bank "
                f"saves {money(saved)} of interest, and gives up {money(saved - gain)} in income and losses. "
                "Look for the harm in its cash and its size."
            )
        else:
            cautions.append(
                f"Equity is {money(gain)} above the baseline, because the bank holds other assets than it would have. "
                f"Interest received changes by {money(-forgone)}, interest paid by {money(-saved)}, and losses on "
                f"loans and securities by {money(saved - forgone - gain)}. Look for the harm in its cash and its size."
            )
    return cautions


def uneven_sales(settings: list[StressParameters]) -> list[str]:
    if any((today.sell_bonds or today.sell_shares) and today.forced_sales and today.sale_impact for today in settings):
        return [
            "An order to sell has a price impact (sale_impact), but a forced sale has none, so waiting to be forced "
            "can look cheaper than it would be. With forced sales (forced_sales) off, every sale has the impact."
        ]
    return []


def unmet_orders(
    columns: Columns, settings: list[StressParameters], dust: float, money: Money, since: int
) -> list[str]:
    """`settings` are those of each day so far, from day 0. Days before `since` are passed over."""
    cautions = []
    if (days := np.flatnonzero(columns["unsold"][since:] > dust) + since).size:
        cautions.append(
            f"On day {days[0]}, {money(columns['unsold'][days[0]])} of the order to sell was not met: the bank had no "
            "more that it could sell."
        )
    refused = np.array([today.central_bank_borrowing for today in settings]) - columns["central_bank"]
    if (days := np.flatnonzero(refused[since:] > dust) + since).size:
        cautions.append(
            f"On day {days[0]}, the central bank lends {money(refused[days[0]])} less than was asked. It lends only "
            "against pledged loans, after the wait and less the haircut."
        )
    last = len(settings) - 1
    for day, today in enumerate(settings[since:], since):
        if today.raise_capital and (due := day + today.capital_days) > last:
            cautions.append(f"The capital that was ordered on day {day} does not arrive until day {due}.")
        elif today.raise_capital:
            raised = money(columns["capital_raised"][due])
            cautions.append(
                f"The issue of {money(today.raise_capital)} of shares raised {raised} on day {due}. The "
                "existing owners "
                f"bear the discount, and keep {columns['owners_share'][due]:.0%} of the bank."
            )
    return cautions
