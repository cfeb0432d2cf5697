"""What management can do: actions during the stress, and deals before it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, pairwise
from typing import Any

from ...components import palette
from ...components.charts import Chart
from ...components.content import Action, Column, Content, Note, Table, frame_of
from ...models.core.units import AMOUNT, COUNT, DAYS, MAX_AMOUNT, TEXT, show
from ...models.core.wording import mid_sentence
from ...models.liquidity import LiquidityResult
from ...models.liquidity.parameters import ACTIONS, MOST_ACTIONS, ManagementAction
from ...models.liquidity.survival import Survival
from ..treasury.panels import side_by_side
from .panels import lasts, path, position_chart, ratio_card

_COLOURS = (palette.BLUE, palette.ORANGE, palette.GREEN, palette.PURPLE, palette.GOLD, palette.SKY)
_SHORT = {
    "borrow_on_held": "Pledge HTM bonds",
    "borrow_on_loans": "Pledge loans",
    "new_funding": "New funding",
    "halt_lending": "Halt lending",
}


def _bought(before: Survival, after: Survival) -> str:
    if before.failure_day is None:
        return "Not needed" if after.failure_day is None else f"Fails on day {after.failure_day}"
    days = int(after.days_lasted(after.position) - before.days_lasted(before.position))
    return f"{days:,}+ days" if after.failure_day is None else show(days, DAYS)


def _suggestions(result: LiquidityResult) -> Iterator[tuple[ManagementAction, Survival]]:
    """An example of each kind of action that would still raise something, added alone to the plan."""

    def share_of(amount: float, share: float) -> float:
        return min(float(f"{max(amount, 0) * share:.2g}"), MAX_AMOUNT)

    run = result.run
    for action in (
        ManagementAction(kind="borrow_on_held", day=1, haircut=0.1),
        ManagementAction(kind="borrow_on_loans", amount=share_of(run.totals.free_loans[0], 0.1), day=5),
        ManagementAction(kind="new_funding", amount=share_of(result.book.assets, 0.02), day=10, haircut=0),
        ManagementAction(kind="halt_lending", day=1, haircut=0),
    ):
        tried = replace(run, actions=(*run.actions, action))
        if tried.raised[-1].max() > run.tolerance:
            yield action, tried


def managed(result: LiquidityResult) -> Chart:
    first, *later = result.steps
    if later:
        names = [f"+ {row}. {_SHORT[action.kind]}" for row, action in enumerate(result.parameters.actions, start=1)]
        finding = f"Survival is {lasts(first)} without your plan, and {lasts(result.run)} with it."
        if first.survival_days == result.survival_days:
            lowest = f"{result.money(first.lowest)} to {result.money(result.run.lowest)}"
            finding = f"Your plan takes the lowest position from {lowest}."
    else:
        tried = {_SHORT[action.kind]: run for action, run in _suggestions(result)}
        names, later = list(tried), list(tried.values())
        finding = f"With no action, the bank lasts {lasts(first)}. Each line adds one example action."
    lines = [path(name, run, colour) for name, run, colour in zip(names, later, cycle(_COLOURS), strict=False)]
    return position_chart(result, [*lines, path("No action", first, palette.STRESS, dashed=True)], finding)


def _effects(result: LiquidityResult, steps: list[tuple[ManagementAction, Survival, Survival]], finding: str) -> Table:
    rows = [
        (ACTIONS[action.kind], action.day, after.raised[-1].max(), _bought(before, after))
        for action, before, after in steps
    ]
    columns = [
        Column("action", "Action", TEXT),
        Column("day", "Day", COUNT),
        Column("raised", "Cash raised", AMOUNT),
        Column("bought", "Days added"),
    ]
    return Table(frame_of(rows, columns), columns, finding, scale=result.scale)


def menu(result: LiquidityResult) -> Content:
    tried, planned = list(_suggestions(result)), result.parameters.actions
    if not tried:
        return Note("Nothing is left to borrow against, and no lending to halt.")
    rows = [action.model_dump() for action in planned]
    buttons = [
        Action(_SHORT[action.kind], {"actions": [*rows, action.model_dump()]}, "plus-lg")
        for action, _ in tried
        if len(planned) < MOST_ACTIONS
    ]
    best, after = max(tried, key=lambda pair: (pair[1].days_lasted(pair[1].position), pair[1].lowest))
    if result.run.failure_day is None:
        finding = f"No action is needed: the bank lasts all {show(result.run.days, DAYS)}."
    elif after.survival_days == result.run.survival_days:
        finding = "No single action here adds a day."
    else:
        finding = f"The best action adds {_bought(result.run, after)}: {mid_sentence(ACTIONS[best.kind])}."
    table = _effects(result, [(action, result.run, run) for action, run in tried], finding)
    return [table, Note("Examples, each on top of your plan. Add one, then set its terms below."), *buttons]


def plan(result: LiquidityResult) -> Content:
    actions = result.parameters.actions
    if not actions:
        return Note("Each action is added to those above it. Haircuts apply only to borrowing against collateral.")
    steps = [(action, *pair) for action, pair in zip(actions, pairwise(result.steps), strict=True)]
    finding = f"The plan raises up to {result.money(result.run.drivers['actions'].max())}."
    return _effects(result, steps, finding)


def _examples(result: LiquidityResult) -> Iterator[Action]:
    def rounded(amount: float) -> float:
        return min(float(f"{amount:.1g}"), MAX_AMOUNT)

    if (debt := rounded(result.book.assets / 40)) > 0:
        deal: dict[str, Any] = {"product": "borrowing", "amount": debt, "months": 24, "rate": 0.04}
        deal |= {"counterparty": "financial", "hqla": "none"}
        yield Action(f"Issue {result.money(debt)} of two-year debt", {"deals": [deal]}, "plus-lg")
    if (bonds := rounded(result.run.totals.held.carrying.sum() / 4)) > 0:
        sale = {"amount": bonds, "hqla": None, "held": True, "name": ""}
        yield Action(f"Sell {result.money(bonds)} of HTM securities", {"sales": [sale]}, "plus-lg")


def _figures(result: LiquidityResult) -> dict[str, str]:
    metrics = [ratio_card("LCR", result.lcr), ratio_card("NSFR", result.nsfr)]
    metrics += map(result.metric, ("breaking_multiple", "hqla"))
    return {
        "Survival": lasts(result.run),
        **{metric.label: metric.text for metric in metrics},
        "Net outflows": result.money(result.coverage.net_outflows),
        "Equity": result.money(result.book.equity),
    }


def before_after(result: LiquidityResult) -> Content:
    before, after = _figures(result.before_deals), _figures(result)
    if not result.has_deals:
        return [side_by_side({"Before": before}, "Add a position or a sale to compare."), *_examples(result)]
    finding = f"The LCR goes from {before['LCR'].lower()} to {after['LCR'].lower()}."
    return side_by_side({"Before": before, "After": after}, finding)


def dealt(result: LiquidityResult) -> Chart:
    before = result.before_deals.run
    lines = [path("Before", before, palette.BASELINE, dashed=True)]
    if not result.has_deals:
        return position_chart(result, lines, f"Before any deal, the lowest position is {result.money(before.lowest)}.")
    lines.append(path("After", result.run, palette.STRESS, width=2.5))
    lowest = f"The lowest position goes from {result.money(before.lowest)} to {result.money(result.run.lowest)}."
    return position_chart(result, lines, lowest)
