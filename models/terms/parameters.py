"""What describes a bank of fixed terms and its limits. Time is in months, flows a month, rates a year."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from ..book_settings import MayOpenFromBook
from ..core.errors import InputError, Problem
from ..core.parameters import About, AmountsIn, describe
from ..core.units import AMOUNT, COUNT, MAX_AMOUNT, MONTHS, NUMBER, PERCENT, RATE, RATE_MOVE, Unit

MAX_MONTHS = 1200
MAX_CLASSES = 120
SHORTEST_TERM = 0.001

AMOUNT_A_MONTH = Unit("amount", "a month")
_LOAN_LISTS = ("loan_terms", "loan_inflow", "amortisation", "loan_rates", "loan_inflow_after", "loan_demand")
_DEPOSIT_LISTS = ("deposit_terms", "deposit_inflow", "deposit_rates", "deposit_inflow_after", "deposit_supply")
CLASS_LISTS = {"loan": _LOAN_LISTS, "deposit": _DEPOSIT_LISTS}
"""The lists that have one entry for each class of a side."""

Classes = tuple[float, ...]
Overrides = tuple[float | None, ...] | None
"""Null, for the whole list or for one class, takes the value that follows from today's inflow."""


def _each(label: str, unit: Unit, low: float, high: float, symbol: str = "", help: str = "", none: str = "") -> About:
    return About(label, unit, low, high, symbol=symbol, help=help, none=none, length=(1, MAX_CLASSES))


def _inflows(label: str, symbol: str = "", help: str = "", none: str = "") -> About:
    return _each(label, AMOUNT_A_MONTH, 0, MAX_AMOUNT, symbol, help, none)


def _share(label: str, help: str = "", top: float = 1, high: float = 1) -> About:
    return About(label, PERCENT, 0, high, help=help, slider=(0, top), step=0.005 if top <= 0.5 else 0.01)


def _step(label: str) -> About:
    return About(label, PERCENT, -1, 10, slider=(-1, 1), step=0.01)


def _tilt(label: str) -> About:
    return About(label, NUMBER, -2, 2, help="Above 0 is longer; the total stays.", slider=(-1, 1), step=0.02)


def _months(label: str, top: float, help: str = "") -> About:
    return About(label, MONTHS, 0, MAX_MONTHS, help=help, slider=(0, top), step=0.5)


class TermsParameters(MayOpenFromBook):
    loan_terms: Annotated[Classes, _each("Loan term", MONTHS, SHORTEST_TERM, MAX_MONTHS, "T")] = (1, 3, 6, 12, 36, 60)
    loan_inflow: Annotated[Classes, _inflows("New loans", "u")] = (20, 18, 14, 12, 9, 7)
    amortisation: Annotated[Classes, _each("Amortisation", Unit("percent", "a month"), 0, 10, "ε")] = (
        0, 0, 0.02, 0.03, 0.03, 0.02,
    )  # fmt: skip
    loan_rates: Annotated[Classes, _each("Loan rate", RATE, -1, 2, "ρ")] = (0.05, 0.06, 0.072, 0.08, 0.09, 0.095)
    deposit_terms: Annotated[Classes, _each("Deposit term", MONTHS, SHORTEST_TERM, MAX_MONTHS, "T")] = (
        1, 3, 6, 12, 36, 60,
    )  # fmt: skip
    deposit_inflow: Annotated[Classes, _inflows("New deposits", "v")] = (40, 25, 18, 11, 3, 1)
    deposit_rates: Annotated[Classes, _each("Deposit rate", RATE, -1, 2, "η")] = (0.02, 0.026, 0.032, 0.04, 0.05, 0.058)

    rate_shift: Annotated[
        float, About("Parallel shift in rates", RATE_MOVE, -0.5, 0.5, slider=(-0.05, 0.05), step=0.001)
    ] = 0
    rate_tilt: Annotated[
        float,
        About(
            "Tilt of rates, short to long", RATE_MOVE, -0.2, 0.2,
            help="Added for each tenfold of term, from 12 months.", slider=(-0.04, 0.04), step=0.001,
        ),
    ] = 0  # fmt: skip
    loan_tilt: Annotated[float, _tilt("Tilt of loans, short to long")] = 0
    deposit_tilt: Annotated[float, _tilt("Tilt of deposits, short to long")] = 0

    change_month: Annotated[
        float, About("Month of the step", NUMBER, 0, MAX_MONTHS, symbol="t_0", slider=(0, 60), step=1)
    ] = 0
    loan_inflow_after: Annotated[Overrides, _inflows("Loans after the step", none="the same")] = None
    deposit_inflow_after: Annotated[Overrides, _inflows("Deposits after the step", none="the same")] = None
    loan_step: Annotated[float, _step("Step in new loans")] = 0
    deposit_step: Annotated[float, _step("Step in new term deposits")] = 0

    demand_inflow: Annotated[float, About("New demand deposits", AMOUNT_A_MONTH, 0, MAX_AMOUNT, symbol="w")] = 30
    demand_duration: Annotated[
        float,
        About(
            "Duration of demand deposits", MONTHS, SHORTEST_TERM, MAX_MONTHS,
            symbol="D_z", help="How long a unit stays, on average.", slider=(0.5, 120), log=True,
        ),
    ] = 10  # fmt: skip
    demand_rate: Annotated[
        float, About("Interest on demand deposits", RATE, -1, 2, symbol="η_z", slider=(0, 0.1), step=0.001)
    ] = 0
    securities: Annotated[float, About("Trading securities", AMOUNT, 0, MAX_AMOUNT, symbol="S")] = 80
    security_return: Annotated[
        float, About("Expected return on securities", RATE, -1, 1, symbol="μ", slider=(-0.2, 0.2), step=0.005)
    ] = 0.05
    security_volatility: Annotated[
        float, About("Volatility of securities", RATE, 0, 2, symbol="σ", slider=(0, 0.5))
    ] = 0.05
    security_purchases: Annotated[
        float,
        About("Securities bought", AMOUNT_A_MONTH, -MAX_AMOUNT, MAX_AMOUNT, symbol="f", help="Below 0 sells."),
    ] = 0
    expenses: Annotated[float, About("Operating expenses", AMOUNT_A_MONTH, 0, MAX_AMOUNT, symbol="g")] = 2.7
    equity: Annotated[float, About("Opening equity", AMOUNT, -MAX_AMOUNT, MAX_AMOUNT, symbol="C")] = 100
    other_assets: Annotated[float, About("Other assets", AMOUNT, 0, MAX_AMOUNT, help="Constant; earn nothing.")] = 0
    other_liabilities: Annotated[
        float, About("Other liabilities", AMOUNT, 0, MAX_AMOUNT, help="Constant; cost nothing.")
    ] = 0
    amounts_in: AmountsIn = "millions"

    rollover: Annotated[float, _share("Maturing deposits rolled over", "For the same term.", 0.9, 0.99)] = 0
    to_demand: Annotated[float, _share("Maturing deposits moved to demand")] = 0
    interest_at_maturity: Annotated[
        bool, About("Deposit interest is paid at maturity", help="Until then it is a liability.")
    ] = False
    default_rate: Annotated[float, About("Default rate", RATE, 0, 1, symbol="δ", slider=(0, 0.2), step=0.001)] = 0
    loss_given_default: Annotated[float, _share("Loss given default (LGD)", "The rest is recovered at once.")] = 0.45
    late_share: Annotated[float, _share("Borrowers who pay late", "Overdue principal earns no interest.")] = 0
    late_months: Annotated[float, _months("Delay of late payments", 24)] = 3
    repayment: Annotated[
        Literal["exponential", "equal"],
        About("Repayment of loans", labels={"exponential": "At the amortisation rate", "equal": "In equal parts"}),
    ] = "exponential"
    grace_months: Annotated[float, _months("Grace period", 36, "No principal is due in it, unless the term ends.")] = 0
    dividends: Annotated[float, About("Dividends", AMOUNT_A_MONTH, 0, MAX_AMOUNT, symbol="d")] = 0

    min_cash: Annotated[float, _share("Minimum cash, share of deposits", top=0.5)] = 0.1
    min_equity: Annotated[float, _share("Minimum equity, share of assets", top=0.3)] = 0.1
    max_gap: Annotated[float, _share("Maximum maturity gap, share of assets", top=0.4)] = 0.08
    max_duration_gap: Annotated[
        float, About("Maximum duration gap", MONTHS, 0, MAX_MONTHS, slider=(0, 24), step=0.1)
    ] = 4
    growth_room: Annotated[
        float, _share("Maximum growth of each class", "It applies where the table gives no demand or supply.", 2, 100)
    ] = 0.5
    min_kept: Annotated[float, _share("Minimum kept of each class", "As a share of today's.")] = 0
    loan_demand: Annotated[Overrides, _inflows("Loan demand", help="The most that can be lent.", none="automatic")] = (
        None
    )
    deposit_supply: Annotated[
        Overrides, _inflows("Deposit supply", help="The most that can be raised.", none="automatic")
    ] = None

    mix: Annotated[
        Literal["today", "best", "switch"],
        About(
            "Mix to run forward",
            labels={"today": "Today's", "best": "The best", "switch": "Today's, then the best from the step"},
        ),
    ] = "today"
    months: Annotated[int, About("Horizon", MONTHS, 1, MAX_MONTHS, slider=(6, 240), step=1)] = 60
    seed: Annotated[int, About("Random seed", COUNT, 0, 2**32 - 1, help="For security prices.", slider=(0, 100))] = 0

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        problems = []
        for side, names in CLASS_LISTS.items():
            lengths = {name: len(values) for name in names if (values := getattr(self, name)) is not None}
            if len(set(lengths.values())) > 1:
                counts = ", ".join(f"{name} has {length}" for name, length in lengths.items())
                message = f"The {side} lists need one entry a class, so the same length, but {counts}."
                problems.append(Problem(message, tuple(lengths)))
        if self.rollover + self.to_demand > 1 + 1e-12:
            shares = ("rollover", "to_demand")
            both = " and ".join(describe(type(self))[name].title for name in shares)
            total = self.rollover + self.to_demand
            problems.append(Problem(f"{both} must add up to at most 1 (100%), but add up to {total:g}.", shares))
        if problems:
            raise InputError.gather(problems)
        return self
