"""The rates page on lopsided books, and its suggested hedge."""

import re

import pytest
from books import dataset
from calling import readable_text

from almlab import models
from almlab.components.opening import Loaded
from almlab.components.replies import reply
from almlab.components.state import State
from almlab.pages.rates.deals_panels import before_and_after
from almlab.pages.rates.layout import PAGE
from almlab.pages.rates.market_panels import assumptions

BOOKS = {
    "cash": [{"product": "cash", "amount": 5}],
    "equity": [{"product": "equity", "amount": 5}],
    "zero": [{"product": "loan", "amount": 0, "maturity": "2024-01-01"}],
    "century": [{"product": "term_deposit", "amount": 5, "maturity": "2122-12-31", "frequency": 1, "rate": 0.02}],
    "swap": [{"product": "swap_pay_fixed", "amount": 5, "maturity": "2030-01-01"}],
    "no_rate_or_sizes": [{"product": "loan", "amount": 5, "currency": code} for code in ("NOK", "NOK", "PLN")],
}


@pytest.mark.parametrize("name", BOOKS)
def test_a_lopsided_book_draws_on_every_tab(name):
    files, state = {"book": Loaded(dataset(BOOKS[name]))}, State(values={"as_of": "2022-12-31", "prepayment": 0.1})
    answer = reply(PAGE, state, PAGE.panels, lambda kind: files.get(kind.name))
    assert (answer.problems, "data" in answer.view.datasets) == ([], True)
    assert not re.search(r"\b(nan|inf|None)\b", readable_text(answer))
    assert ("no shock sizes for NOK" in " ".join(answer.warnings)) == (name == "no_rate_or_sizes")


@pytest.mark.parametrize("preset", ["retail", "svb"])
def test_the_suggested_hedge_takes_out_the_value_of_a_basis_point(preset):
    before = models.run("rates", preset=preset)
    after = models.run("rates", preset=preset, **before_and_after(before)[-1].values)
    assert abs(after.basis_point_value) < 0.05 * abs(before.basis_point_value)


def test_the_table_of_core_deposits_counts_what_is_set_by_line():
    deposit = {"product": "demand_deposit", "counterparty": "retail", "amount": 1000}
    data = dataset([deposit | {"line": "Savings"}, deposit | {"line": "Current"}])
    values = {"as_of": "2022-12-31", "assumptions": [{"line": "Savings", "core_share": 0.1, "core_life": 0.6}]}
    table = assumptions(PAGE.model.run(PAGE.model.resolve(None, values, data=data), data))[0]
    assert table.finding == "Of 2,000 in demand deposits, 600 is core, with an average life of 2.6 years."
