"""A team's levers for one round, each with what it costs in this exercise."""

import math
from typing import Any

from dash import MATCH, Input, Output, clientside_callback, html
from dash.development.base_component import Component

from ...components.controls.numbers import is_number, plain_slider, tidy, unit_of
from ...components.elements import labelled
from ...models.core.parameters import describe
from ...models.core.units import PERCENT, RATE_MOVE, magnitude, show
from ...models.stress.exercises.exercise import Exercise
from ...models.stress.exercises.game import Game
from ...models.stress.parameters import ASSETS, StressParameters
from ..stress.layout import PAGE as SIMULATOR
from .parts import FIELD, field_id

_DESCRIPTIONS = describe(StressParameters)
_READING = "class-reading"

clientside_callback(
    "value => value.toLocaleString('en')",
    Output({"role": _READING, "name": MATCH}, "children"),
    Input({"role": FIELD, "name": MATCH}, "value"),
    prevent_initial_call=True,
)


def label_of(lever: str) -> str:
    return "Maximum new lending" if lever == "loan_demand" else _DESCRIPTIONS[lever].about.label


def setting_text(lever: str, value: float, scale: float) -> str:
    return show(value, _DESCRIPTIONS[lever].about.unit, scale)


def _factor(lever: str) -> int:
    return _DESCRIPTIONS[lever].about.unit.on_screen[0]


def from_sliders(exercise: Exercise, fields: dict[str, Any]) -> dict[str, Any]:
    shown = {name: fields[name] for name in exercise.levers if name in fields}
    return {name: tidy(value / _factor(name), 12) if is_number(value) else value for name, value in shown.items()}


def _costs(game: Game) -> dict[str, str]:
    result, opening = game.result, game.exercise.opening
    today, now = result.run.schedule.settings[game.day + 1], {name: own[-1] for name, own in result.columns.items()}
    money, tenth = result.money, sum(getattr(opening, name) for name in ASSETS) / 10

    def percent(share: float) -> str:
        return show(share, PERCENT)

    free, impact = now["bonds"] - now["held_bonds"], f"{percent(opening.sale_impact)} more for each {money(tenth)}"
    losses = [percent(today.sale_haircut)] * bool(free > 1e-9 * tenth or not (now["held_bonds"] and today.sell_held))
    if now["held_bonds"] and today.sell_held:
        held = f"{percent(1 - now['held_price'] * (1 - today.held_haircut))} on HTM bonds"
        losses = [f"{losses[0]} on the first {money(free)}, then {held}"] if losses else [held]
    sale = f"At the prices known for tomorrow, a sale takes a haircut of {losses[0]}, and {impact} sold."
    deposits = now["term_deposits"] + now["demand_deposits"]
    return {
        "loan_demand": (
            f"Loans earn {percent(today.loan_rate)}. They are made only from cash above the target of "
            f"{money(today.cash_target * deposits)}, once other banks are repaid, and never from the central "
            "bank's money."
        ),
        "cash_target": "This is a share of deposits. Cash above it repays debt first, and the rest is lent.",
        "deposit_premium": f"It slows a run. Each 100 bp costs {money(deposits / 100 / 365 * 30)} a month.",
        "sell_bonds": f"You hold {money(now['bonds'])}. {sale}",
        "sell_shares": (
            f"You hold {money(now['shares'])}. A sale takes a haircut of {percent(today.sale_haircut)}, and adds to "
            "the price impact."
        ),
        "pledged_loans": (
            f"They are eligible collateral after {opening.pledge_days} days, and cost "
            f"{show(opening.pledge_fee, RATE_MOVE)} a year."
        ),
        "central_bank_borrowing": (
            f"Borrow up to {percent(1 - opening.central_bank_haircut)} of the eligible collateral, at "
            f"{percent(max(today.interbank_rate, 0) + opening.central_bank_penalty)}. If you lower the "
            "balance, it is repaid "
            "as cash allows."
        ),
        "raise_capital": (
            f"The capital arrives in {opening.capital_days} days, at a discount of "
            f"{percent(opening.capital_discount)}, or more if equity has fallen."
        ),
    }


def sliders(game: Game) -> list[Component]:
    costs, suffix = _costs(game), magnitude(0, game.result.scale)[1]

    def slider(lever: str, setting: float) -> Component:
        top, value = (tidy(own * _factor(lever), 12) for own in (game.exercise.levers[lever], setting))
        step = 10.0 ** math.floor(math.log10(top / 20))
        unit = unit_of(_DESCRIPTIONS[lever], "k" if game.result.scale == 1e3 else suffix)
        reading = html.B([html.Span(f"{value:,}", id={"role": _READING, "name": lever}), f" {unit}"])
        parts = [
            html.Div(
                [html.Span(**SIMULATOR.glossary.explained(label_of(lever), focusable=False)), reading],
                className="hstack justify-content-between",
            ),
            plain_slider(field_id(lever), 0, top, step, value, className="slider"),
            html.Small(**SIMULATOR.glossary.explained(costs[lever]), className="text-body-secondary"),
        ]
        return labelled(f"{label_of(lever)}, {unit}", parts, "lever")

    return [slider(*each) for each in game.settings(game.day).items()]
