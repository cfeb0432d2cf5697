"""The simulator and the fixed-terms model, opened from a book."""

import subprocess
import sys

import numpy as np
import pytest
from books import AS_OF, contracts, dataset, run
from hypothesis import given, settings

from almlab.models import InputError
from almlab.models.book.retail import retail_bank
from almlab.models.core.parameters import describe
from almlab.models.stress import MODEL as STRESS
from almlab.models.terms import MODEL as TERMS

RETAIL = retail_bank(AS_OF)
BOTH = pytest.mark.parametrize("model", [STRESS, TERMS], ids=lambda model: model.name)
SMALL = [
    {"product": "cash", "amount": 300},
    {"product": "loan", "amount": 1200, "rate": 0.12, "repayment": "linear", "maturity": "2023-03-31"},
    {"product": "term_deposit", "amount": 500, "rate": 0.04, "maturity": "2023-03-01"},
    {"product": "demand_deposit", "amount": 700, "rate": 0.01},
]


def test_the_simulator_repays_on_the_contracts_own_days():
    result = run(SMALL, STRESS, loan_demand=0, deposit_inflow=0)
    flows, chosen = result.flows.set_index("day"), result.parameters
    assert flows["loans_repaid"].loc[lambda paid: paid > 1e-9].to_dict() == pytest.approx({31: 400, 59: 400, 90: 400})
    assert flows["term_deposits_out"].loc[lambda paid: paid > 1e-9].to_dict() == pytest.approx({60: 500})
    assert (chosen.loan_rate, chosen.deposit_rate, chosen.demand_rate) == pytest.approx((0.12, 0.04, 0.01))


@BOTH
def test_the_book_is_the_opening_balance_sheet_and_stays_level(model):
    result = run(RETAIL, model)
    path = result.path[["cash", "loans", "term_deposits", "demand_deposits", "equity"]] / 1e6
    assert path.iloc[0].tolist() == pytest.approx([120, 1530, 850, 930, 170])
    for name in ("loans", "term_deposits", "demand_deposits"):
        assert path[name].to_numpy() == pytest.approx(path[name][0], rel=0.04)
    assert "Assumed" in result.warnings[0]
    assert result.scale == 1


def test_steady_classes_keep_the_books_interest_and_recover_a_steady_book():
    days = np.datetime64(AS_OF) + np.arange(1, 367)
    loans = [{"product": "loan", "amount": 1, "rate": 0.06, "frequency": 0, "maturity": day} for day in days]
    result = run(loans, TERMS)
    assert (result.parameters.loan_terms, result.parameters.loan_inflow) == ((12,), pytest.approx([366 / 12]))
    book = run(RETAIL).book
    earning = book.columns["sign"] * ~book.where(side="off_balance") * ~book.where(product="cash")
    assert run(RETAIL, TERMS).equity_growth == pytest.approx(earning @ book.columns["annual_interest"] / 12)


def test_extensions_leave_the_opening_balances_as_the_book_has_them():
    opening = run(RETAIL, TERMS, rollover=0.5, to_demand=0.1, default_rate=0.03, repayment="equal").path.iloc[0] / 1e6
    assert opening[["loans", "term_deposits", "demand_deposits"]].tolist() == pytest.approx([1530, 850, 930])


@BOTH
def test_no_amount_of_any_preset_is_left(model):
    """Only amounts that come from the book can grow with it."""
    amounts = [name for name, one in describe(model.parameters).items() if one.about.unit.kind == "amount"]
    small, large = dataset(SMALL), dataset([row | {"amount": 1000 * row["amount"]} for row in SMALL])
    for preset in model.presets:
        before, after = (model.resolve(preset, {"as_of": AS_OF}, data=data) for data in (small, large))
        assert before.amounts_in == "units"
        for name in amounts:
            assert np.array(getattr(after, name) or 0) == pytest.approx(1000 * np.array(getattr(before, name) or 0))


@BOTH
@pytest.mark.parametrize("equity", [250, 350])
def test_an_imbalance_is_told_and_changes_neither_cash_nor_equity(model, equity):
    result = run([*SMALL, {"product": "equity", "amount": equity}], model)
    assert result.path.loc[0, ["cash", "equity"]].tolist() == pytest.approx([300, equity])
    assert any("does not balance" in warning for warning in result.warnings)


@BOTH
def test_currencies_are_converted_or_asked_for(model):
    rows = [row | {"currency": code} for row, code in zip(SMALL, ["EUR", "USD", "USD", "USD"], strict=True)]
    assert run(rows, model, fx={"EUR": 1.1}).path["cash"][0] == pytest.approx(330)
    with pytest.raises(InputError, match="EUR"):
        run(rows, model)


@BOTH
@settings(max_examples=12)
@given(rows=contracts())
def test_any_book_opens_with_its_own_equity(model, rows):
    rows = [row | {"amount": abs(row["amount"])} for row in rows] + [{"product": "loan", "amount": 5}]
    assert run(rows, model).path["equity"][0] == pytest.approx(run(rows).equity, abs=1e-6)


def test_a_run_without_a_file_does_not_load_the_book():
    program = "import sys, almlab.models as m; m.run('stress').warnings; sys.exit('almlab.models.book' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
