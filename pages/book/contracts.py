"""The list of contracts behind a bar: its filters, its grid, and the callback that fills it."""

import json
from typing import Any

import dash
import pandas as pd
from dash import Input, Output, callback, html
from dash.development.base_component import Component

from ...components.content import Note
from ...components.controls import Control, Form
from ...components.controls.inputs import select
from ...components.elements import button, button_id, input_id, labelled
from ...components.long_lists import flag_column, long_list, number_column, text_column
from ...components.state import State, format_query, from_link
from ...components.view import View
from ...components.web.stores import STATE, view_of
from ...models.book import selection
from ...models.book.ladder import buckets
from ...models.book.profiles import BANDS
from ...models.book.result import BookResult
from ...models.book.selection import Selection, listing
from ...models.book.vocabulary import ASSETS, COUNTERPARTIES, FILE_LEVELS, LIABILITIES, LINES, PRODUCTS, SWAPS
from ...models.core.errors import InputError
from ...models.core.wording import counted

_COLUMNS = [
    text_column("name", "Name", 185) | {"pinned": "left"},
    number_column("amount", "Amount", width=150),
    text_column("product", "Product", 170),
    text_column("counterparty", "Counterparty", 135),
    number_column("principal", "Principal due"),
    number_column("interest", "Interest due", width=120),
    text_column("maturity", "Maturity", 110),
    number_column("rate", "Rate", ".2%", 90),
    text_column("currency", "Currency", 120),
    text_column("start", "Start", 105),
    text_column("repayment", "Repayment"),
    number_column("frequency", "Frequency, months", "", 170),
    text_column("reprice", "Next reset"),
    number_column("reset_months", "Reset period, months", "", 185),
    number_column("margin", "Margin", ".2%", 105),
    number_column("rate_floor", "Floor", ".2%", 95),
    number_column("rate_cap", "Cap", ".2%", 90),
    number_column("face_value", "Face value"),
    number_column("market_value", "Market value"),
    text_column("hqla", "HQLA level"),
    number_column("encumbered", "Encumbered"),
    flag_column("held_to_maturity", "HTM"),
    flag_column("overdue", "Overdue"),
    text_column("line", "Line", 170),
    number_column("row", "Row", "", 85),
]
_FILTERS = ("product", "bucket", "term", "age", "funder")


class BookForm(Form):
    def click(self, name: str, value: Any) -> None:
        """A bar gives its label. A funder's begins with its rank, which keeps the name out of the link."""
        codes = {label: code for code, label in PRODUCTS.items()} if name == "product" else {}
        chosen = int(value.partition(".")[0]) if name == "funder" else codes.get(value, value)
        self.set(dict.fromkeys(_FILTERS) | {name: chosen})
        self.memory["came_from"], self.session.tab = [self.session.tab], "contracts"


class Filters(Control):
    """The same choices as a click on a bar, for the keyboard."""

    names = _FILTERS

    def depends(self, form: Form) -> tuple[dict[str, dict[Any, str]], str]:
        result = form.view.result
        labels: dict[str, dict[Any, str]] = {
            "product": dict(PRODUCTS),
            "bucket": {step.label: step.label for step in buckets(result.parameters.buckets, result.book.as_of)},
            "funder": {rank: f"{rank}. {name}" for rank, name in enumerate(result.funders["name"], 1)},
        }
        bands = {name: {band: band for band in BANDS} for name in ("term", "age")}
        return labels | bands, format_query(form.session.good or State())

    def draw(self, form: Form) -> Component:
        choices, query = self.depends(form)

        def box(name: str) -> Component:
            label, chosen = form.descriptions[name].about.label, form.read(name)
            offered = [(None, "Any"), *choices[name].items()]
            offered += [(chosen, str(chosen))] * all(value != chosen for value, _ in offered)
            return labelled(label, [html.Span(label), select(input_id(self.key, name), offered, chosen)], "filter")

        back = [button(button_id(self.key, "back"), "Back to the chart", "arrow-left")] * ("came_from" in form.memory)
        address = dash.get_relative_path(f"/api/book/contracts.csv{query}")
        csv = button("contracts-csv", "CSV", "download", href=address, external_link=True, download="contracts.csv")
        return html.Div([*map(box, self.names), *back, csv], id="contract-filters", className="contract-filters")

    def edit(self, form: Form, part: str, value: Any) -> None:
        if part == "back":
            form.session.tab, form.effects.focus = form.memory["came_from"][0], "[role=tab][aria-selected=true]"
        else:
            form.set({part: from_link(value)})


def all_chosen(view: View[BookResult]) -> pd.DataFrame:
    return selection.select(view.result.book, view.result.parameters.buckets, view.options)


@callback(Output("contracts-grid", "rowData"), Output("contracts-grid", "columnDefs"), Input(STATE, "data"))
def fill_grid(state: dict[str, Any] | None) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    try:
        view = view_of(state)
        contracts = listing(view.result.book, view.result.parameters.buckets, view.options).largest
    except InputError:  # the sentence above the grid says why
        return [], []
    labels = {"product": PRODUCTS, "counterparty": COUNTERPARTIES, "hqla": FILE_LEVELS | {"none": ""}}
    words = {name: contracts[name].map(names) for name, names in labels.items()}
    dates = {name: contracts[name].dt.strftime("%Y-%m-%d") for name in contracts.select_dtypes("datetime")}
    rows = json.loads(contracts.assign(**words, **dates).to_json(orient="records"))
    return rows, [own for own in _COLUMNS if own["field"] == "amount" or any(row.get(own["field"]) for row in rows)]


def grid() -> Component:
    return long_list("contracts-grid", columnSize="autoSize")


def summary(result: BookResult, **options: Any) -> Note:
    chosen = Selection(**options)
    found = listing(result.book, result.parameters.buckets, chosen)
    if not found.count:
        return Note("No contract fits all of these choices.")
    sides: dict[str, tuple[str, ...]] = {"coming in": ASSETS, "going out": LIABILITIES}
    if not chosen.bucket:
        sides = {"of assets": ASSETS, "of liabilities": LIABILITIES, "of equity": ("equity",)}
        sides["off the balance sheet"] = (*LINES, *SWAPS)
    totals = {words: found.totals[list(products)].sum() for words, products in sides.items()}
    amounts = ", ".join(f"{result.money(total)} {words}" for words, total in totals.items() if total)
    text = f"{counted(found.count, 'contract')}{': ' * bool(amounts)}{amounts}."
    if found.count > len(found.largest):
        text += f" The largest {len(found.largest):,} are listed, and the CSV has all."
    unit = result.book.currency
    if result.scale > 1:
        unit = f"{result.parameters.amounts_in} of {unit}".removesuffix(" of ")
    return Note(f"{text} Amounts are in {unit}." if unit else text)
