"""What the pages that work on the book share: its controls, and a way on while an exchange rate is missing."""

from copy import copy
from typing import Any, TypeVar

from ...components.controls import Group, Widget
from ...models.book.currencies import MissingRate
from ...models.book.result import OnBook

R = TypeVar("R", bound=OnBook[Any])


def book_group(*, open: bool = False) -> Group:
    currencies = [Widget("currency-view", ["only_currency"]), Widget("exchange-rates", ["fx"])]
    example = Widget("example-bank", ["example"])
    return Group("The book", [example, "as_of", "amounts_in", "currency", *currencies], open=open)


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
