"""A liquidity scenario, what management does about it, and how far ahead to look."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from ..book.deals import Level
from ..book.vocabulary import COUNTERPARTIES, LEVELS
from ..core.errors import InputError
from ..core.parameters import About, Parameters
from ..core.units import AMOUNT, COUNT, DAYS, MAX_AMOUNT, PERCENT
from . import factors
from .factors import ByCounterparty, Factors, shares

MAX_DAYS = 3650
MOST_ACTIONS = 12
ACTIONS = {
    "borrow_on_held": "Borrow against HTM securities",
    "borrow_on_loans": "Borrow against loans",
    "new_funding": "Raise new funding",
    "halt_lending": "Halt lending",
}

ByLevel = dict[Level, float]
_SOLD: ByLevel = {"1": 1.0, "2a": 1.0, "2b": 1.0, "2b_rmbs": 1.0, "none": 0.0}
_SALE_DAYS: dict[Level, int] = {"1": 1, "2a": 2, "2b": 5, "2b_rmbs": 5, "none": 20}


class LiquidityScenario(Parameters):
    """The defaults are the LCR's own factors. The days that a sale takes are ours."""

    runoff: Annotated[
        ByCounterparty,
        shares("Deposit run-off", COUNTERPARTIES, "Demand deposits, over the whole run, at a constant daily rate."),
    ] = factors.FUNDING_OUT
    stress_days: Annotated[
        int, About("Length of the run", DAYS, 1, MAX_DAYS, slider=(1, 182), help="Demand deposits then stop leaving.")
    ] = 30
    term_deposits_break: Annotated[
        bool, About("Term deposits run too", help="Term and notice deposits leave like those on demand.")
    ] = False
    not_renewed: Annotated[
        ByCounterparty, shares("Maturing deposits and borrowing not renewed", COUNTERPARTIES, "Up to the horizon.")
    ] = factors.FUNDING_OUT
    repos_not_renewed: Annotated[ByLevel, shares("Maturing repos not renewed, by collateral", LEVELS)] = (
        factors.HAIRCUTS | {"none": 1.0}
    )
    not_relent: Annotated[
        ByCounterparty,
        shares("Loan repayments not lent again", COUNTERPARTIES, "Principal and interest, of reverse repos too."),
    ] = factors.LOANS_IN
    credit_drawn: Annotated[ByCounterparty, shares("Credit lines drawn", COUNTERPARTIES)] = factors.CREDIT_LINES_OUT
    liquidity_drawn: Annotated[ByCounterparty, shares("Liquidity lines drawn", COUNTERPARTIES)] = (
        factors.LIQUIDITY_LINES_OUT
    )
    guarantees_drawn: Annotated[
        float | None, About("Guarantees drawn", PERCENT, 0, 1, none="their factor in the LCR")
    ] = None
    draw_days: Annotated[int, About("Lines are drawn evenly over", DAYS, 1, MAX_DAYS, slider=(1, 182))] = 30
    sold: Annotated[
        ByLevel, shares("Unencumbered securities sold", LEVELS, "The rest are kept, and pay as they fall due.")
    ] = _SOLD
    haircut: Annotated[ByLevel, shares("Haircut on market value", LEVELS)] = factors.HAIRCUTS | {"none": 0.5}
    sale_days: Annotated[
        dict[Level, int], About("Days to raise the cash", DAYS, 1, MAX_DAYS, slider=(1, 30), step=1, labels=LEVELS)
    ] = _SALE_DAYS


class ManagementAction(Parameters):
    kind: Annotated[
        Literal["borrow_on_held", "borrow_on_loans", "new_funding", "halt_lending"], About("Action", labels=ACTIONS)
    ] = "borrow_on_loans"
    amount: Annotated[float | None, About("Cash to raise", AMOUNT, 0, MAX_AMOUNT, none="all it can")] = None
    day: Annotated[int, About("From day", COUNT, 1, MAX_DAYS)] = 1
    haircut: Annotated[float, About("Haircut on collateral", PERCENT, 0, 1)] = 0.3

    @model_validator(mode="after")
    def _funding_has_an_amount(self) -> Self:
        if self.kind == "new_funding" and self.amount is None:
            raise InputError("New funding needs an amount, since nothing in the book limits it.")
        return self


class _Plan(Parameters):
    days: Annotated[int, About("Horizon", DAYS, 1, MAX_DAYS, slider=(7, 365))] = 365
    target_days: Annotated[
        int, About("Target survival horizon", DAYS, 1, MAX_DAYS, slider=(1, 365), help="For reverse stress.")
    ] = 30
    sell_held: Annotated[bool, About("Sell held-to-maturity (HTM) securities", help="Any loss hits equity.")] = False
    run_goes_on: Annotated[
        bool, About("The run goes on to the horizon", help="At the same daily rate as during the run.")
    ] = False
    renewals_fall_due: Annotated[
        bool, About("Renewed funding falls due again", help="After its original term, and it loses the same share.")
    ] = False
    actions: Annotated[
        tuple[ManagementAction, ...],
        About(
            "Management actions",
            help="Leave the amount empty to raise all that the collateral or the repayments allow.",
            length=(0, MOST_ACTIONS),
            expects='a list of up to 12 objects such as {"kind": "new_funding", "amount": 500, "day": 5}',
        ),
    ] = ()


class LiquidityParameters(_Plan, LiquidityScenario, Factors):
    """All that the model is told. `example=svb` puts any scenario on that bank."""
