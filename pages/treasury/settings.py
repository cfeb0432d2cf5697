"""What the pages that work on the book share: its controls, and a way on while an exchange rate is missing."""

from copy import copy
from dataclasses import replace
from typing import Any, TypeVar

from dash import html
from dash.development.base_component import Component

from ...components.controls import Choice, Control, Form, Group, frame
from ...components.controls.inputs import choices_of, select
from ...components.controls.numbers import as_typed, from_text, number_box
from ...components.elements import input_id, labelled
from ...components.state import from_link
from ...components.web.offered import offered_call_reports
from ...models.book.call_reports import is_call_report
from ...models.book.currencies import MissingRate, home_currency
from ...models.book.result import OnBook
from ...models.core.parameters import Description

R = TypeVar("R", bound=OnBook[Any])


class ExampleBank(Choice):
    """Shown only while it is set apart from the preset, as by a link."""

    def depends(self, form: Form) -> object:
        return "example" in form.state.values or "example" in form.edited

    def draw(self, form: Form, **framing: Any) -> Component:
        choices = [choice for choice in choices_of(form.descriptions[self.name]) if choice[0] is not None]
        box = select(input_id(self.key), choices, form.read(self.name))
        hidden = form.uses_data or not self.depends(form)
        return frame(form, self, [box], label_for=input_id(self.key), help="", hidden=hidden)


class BankChoice(Choice):
    """Shown only where there are call reports to choose from."""

    def depends(self, form: Form) -> object:
        return bool(
            is_call_report(form.view.datasets.get("data")) or form.is_changed(self.name) or offered_call_reports()
        )

    def draw(self, form: Form, **framing: Any) -> Component:
        return super().draw(form, hidden=not self.depends(form))

    def follow(self, form: Form) -> None:
        if is_call_report(form.view.datasets.get("data")) and form.read(self.name) is None:
            form.unfolded += [self.name] * (not form.memory.get("asked_for_bank"))
            form.memory["asked_for_bank"] = True


def _currencies(form: Form) -> tuple[str, list[str]]:
    """The reporting currency of the book in view, and all that it holds."""
    held, chosen = form.view.result.held_currencies, form.view.result.parameters
    home = home_currency(held, chosen.currency, chosen.fx)
    return chosen.currency or home, sorted({code or home for code in held})


class CurrencyView(Choice):
    """Chooses between the whole book and one currency's own view. It shows only if there is a choice."""

    def depends(self, form: Form) -> object:
        return _currencies(form)

    def draw(self, form: Form, **framing: Any) -> Component:
        held, chosen = _currencies(form)[1], as_typed(form.read(self.name))
        choices = [(code or None, code or "All currencies") for code in dict.fromkeys(["", *held, chosen])]
        box = select(input_id(self.key), choices, chosen or None)
        return frame(form, self, [box], label_for=input_id(self.key), hidden=len(held) < 2 and not chosen)

    def edit(self, form: Form, part: str, value: Any) -> None:
        form.set({self.name: from_link(value)})


class ExchangeRates(Control):
    """A box for the rate of each currency that is not the reporting one."""

    names = ("fx",)

    def _rates(self, form: Form) -> dict[str, Any]:
        return rates if isinstance(rates := form.read("fx"), dict) else {}

    def _field(self, form: Form) -> Description:
        field = form.descriptions["fx"]
        return replace(field, optional=True, about=replace(field.about, none="needed"))

    def depends(self, form: Form) -> object:
        return _currencies(form)

    def draw(self, form: Form) -> Component:
        (home, held), rates = _currencies(form), self._rates(form)

        def line(code: str) -> Component:
            box = number_box(
                input_id(self.key, code.encode(errors="replace").hex()), self._field(form), rates.get(code)
            )
            return labelled(f"Rate of {code}", [html.Span(f"1 {code} ="), box, html.Span(home)], "exchange-rate")

        codes = dict.fromkeys([*(code for code in held if code and code != home), *rates])
        return frame(form, self, [line(code) for code in codes], hidden=not codes)

    def edit(self, form: Form, part: str, value: Any) -> None:
        rates = self._rates(form) | {bytes.fromhex(part).decode(): from_text(self._field(form), value)}
        form.set({"fx": {code: rate for code, rate in rates.items() if rate is not None}})


def book_group(*, open: bool = False) -> Group:
    currencies: list[Control] = [CurrencyView("only_currency"), ExchangeRates()]
    return Group(
        "The book",
        [ExampleBank("example"), BankChoice("bank"), "as_of", "amounts_in", "currency", *currencies],
        open=open,
    )


def one_currency_until_rates(result: R, options: Any) -> R:
    """A page's `focus`. A book that cannot be added up yet opens on its most used currency, and asks for the rates."""
    try:
        result.book  # noqa: B018
    except MissingRate:
        code = next(filter(None, result.held_currencies))
        partial = copy(result)  # nothing that rests on the book has been computed, since it would not open
        partial.parameters = result.parameters.replace(only_currency=code)
        partial.notices = [
            f"Only the contracts in {code} are shown. To add up all currencies, enter their exchange rates under "
            "“The book” in the settings."
        ]
        return partial
    return result
