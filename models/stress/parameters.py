"""What describes a bank, its policy, a stress and a simulation. Flows are per day, rates per year."""

import json
import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import model_validator

from ..book_settings import MayOpenFromBook
from ..core.errors import InputError, unknown
from ..core.parameters import About, AmountsIn, describe
from ..core.units import AMOUNT, AMOUNT_A_DAY, COUNT, DAYS, MAX_AMOUNT, NUMBER, PERCENT, RATE, RATE_MOVE, Unit
from .surprise import unseal

MAX_DAYS = 3650
MAX_TERM = 36_525
MAX_PATH_DAYS = 4_000_000
SHORTEST_DURATION = 0.05

TERM_CLASSES = ("to 30 days", "31–90 days", "91–180 days", "181–365 days", "1–3 years", "over 3 years")

ASSETS = ("cash", "bonds", "shares", "loans", "other_assets")
LIABILITIES = ("term_deposits", "demand_deposits", "interbank", "other_liabilities")
NO_STRESS: dict[str, Any] = {
    "inflow_drop": 0.0,
    "stressed_duration": None,
    "interbank_cut": 0.0,
    "early_withdrawal": 0.0,
    "rate_jump": 0.0,
    "write_off": 0.0,
    "haircut_rise": 0.0,
}
STRESS = ("stress_start", "stress_days", *NO_STRESS)
NO_ORDERS = dict.fromkeys(("sell_bonds", "sell_shares", "raise_capital"), 0.0)
"""An order acts on its own day alone. Among the opening parameters, that is day 1."""

CRISIS_LEVERS = ("deposit_premium", "pledged_loans", "central_bank_borrowing", *NO_ORDERS)
LEVERS = (
    *("loan_demand", "deposit_inflow", "demand_inflow", "demand_duration", "loan_terms", "deposit_terms"),
    *("expenses", "dividends", "loan_rate", "deposit_rate", "demand_rate", "bond_rate", "interbank_rate"),
    *("share_return", "share_volatility", "loss_frequency", "loss_mean", "bond_duration"),
    *("cash_target", "bond_fraction", "share_fraction", "interbank_limit", "sale_haircut"),
    *("sell_held", "held_haircut", *STRESS, *CRISIS_LEVERS),
)
"""The parameters that `changes` may move during a simulation."""
OWN_LEVERS = (
    *("cash_target", "bond_fraction", "share_fraction", "sell_held"),
    *("loan_demand", "loan_terms", "deposit_terms", "dividends", *CRISIS_LEVERS),
)
"""Those that a bank can decide by itself, and so all that a class exercise allows."""

Profile = tuple[tuple[int, float], ...]


def _balance(label: str, symbol: str = "", help: str = "") -> About:
    return About(label, AMOUNT, 0, MAX_AMOUNT, symbol=symbol, help=help)


def _flow(label: str, symbol: str = "", help: str = "") -> About:
    return About(label, AMOUNT_A_DAY, 0, MAX_AMOUNT, symbol=symbol, help=help)


def _rate(label: str, symbol: str) -> About:
    return About(label, RATE, -0.1, 1, symbol=symbol, slider=(0, 0.25), step=0.001)


def _share(label: str, help: str, top: float = 1, unit: Unit = PERCENT, high: float = 1) -> About:
    return About(label, unit, 0, high, help=help, slider=(0, top))


def _spread(label: str, help: str, top: float, high: float = 1) -> About:
    return replace(_share(label, help, top, high=high), unit=RATE_MOVE)


def _wait(label: str, help: str) -> About:
    return About(label, DAYS, 0, MAX_DAYS, help=help, slider=(0, 60), step=1)


def _duration(label: str, symbol: str, help: str, longest_dragged: int = 3650) -> About:
    return About(
        label, DAYS, SHORTEST_DURATION, MAX_TERM,
        symbol=symbol, help=help, slider=(1, longest_dragged), log=True, none="unchanged",
    )  # fmt: skip


def _mix(label: str) -> About:
    return About(
        label, PERCENT, 0, 1,
        help="Shares of new business by term class. They add up to 100%.",
        length=(6, 6), labels=dict(enumerate(TERM_CLASSES)),
    )  # fmt: skip


def _profile(label: str) -> About:
    return About(
        label, NUMBER, 0, MAX_AMOUNT,
        help="Each weight is spread evenly over the days since the pair before.",
        none="the steady shape of the term mix", length=(1, 2000),
        expects="a list of [last day, weight] pairs such as [[30, 0.2], [365, 0.8]]",
    )  # fmt: skip


class StressParameters(MayOpenFromBook):
    cash: Annotated[float, _balance("Cash", "S")] = 80
    bonds: Annotated[float, _balance("Bonds", "B", "Including any that are held to maturity.")] = 120
    held_bonds: Annotated[
        float, _balance("Bonds held to maturity", help="The part of the bonds that is carried at cost.")
    ] = 0
    shares: Annotated[float, _balance("Shares", "Q")] = 30
    loans: Annotated[float, _balance("Loans", "X")] = 740
    other_assets: Annotated[float, _balance("Other assets", help="Constant, and never sold.")] = 30
    term_deposits: Annotated[float, _balance("Term deposits", "Y")] = 480
    demand_deposits: Annotated[float, _balance("Demand deposits", "Z")] = 400
    interbank: Annotated[float, _balance("Interbank borrowing", "M")] = 0
    other_liabilities: Annotated[float, _balance("Other liabilities", help="Constant.")] = 20
    loan_profile: Annotated[Profile | None, _profile("Opening loans by remaining term")] = None
    deposit_profile: Annotated[Profile | None, _profile("Opening term deposits by remaining term")] = None
    amounts_in: AmountsIn = "millions"

    loan_demand: Annotated[float, _flow("Loan demand", "U", "Demand that is not met lapses.")] = 1.1
    deposit_inflow: Annotated[float, _flow("New term deposits", "V")] = 1.65
    demand_inflow: Annotated[float, _flow("New demand deposits", "w")] = 2
    demand_duration: Annotated[
        float, _duration("Duration of demand deposits", "D_z", "How long a unit stays, on average.")
    ] = 200
    loan_terms: Annotated[tuple[float, ...], _mix("Terms of new loans")] = (0.05, 0.1, 0.1, 0.2, 0.3, 0.25)
    deposit_terms: Annotated[tuple[float, ...], _mix("Terms of new deposits")] = (
        0.1, 0.2, 0.25, 0.25, 0.15, 0.05,
    )  # fmt: skip
    longest_term: Annotated[
        int,
        About(
            "Longest term", DAYS, 1096, MAX_TERM,
            symbol="T", help="Where the last term class ends.", slider=(1096, 10_950), step=1,
        ),
    ] = 1825  # fmt: skip
    expenses: Annotated[float, _flow("Operating expenses")] = 0.06
    dividends: Annotated[float, _flow("Dividends")] = 0.015

    loan_rate: Annotated[float, _rate("Interest on loans", "ρ_X")] = 0.08
    deposit_rate: Annotated[float, _rate("Interest on term deposits", "ρ_Y")] = 0.04
    demand_rate: Annotated[float, _rate("Interest on demand deposits", "ρ_Z")] = 0.01
    bond_rate: Annotated[float, _rate("Interest on bonds", "ρ_B")] = 0.04
    interbank_rate: Annotated[float, _rate("Interest on interbank debt", "ρ_M")] = 0.05
    bond_duration: Annotated[
        float,
        About(
            "Duration of bonds", DAYS, 0, MAX_TERM,
            help="Sets what a jump in rates costs.", slider=(0, 3650), step=5,
        ),
    ] = 1460  # fmt: skip
    share_return: Annotated[float, About("Expected return on shares", RATE, -1, 1, symbol="μ", slider=(-0.3, 0.3))] = (
        0.08
    )
    share_volatility: Annotated[float, About("Volatility of shares", RATE, 0, 2, symbol="σ", slider=(0, 1))] = 0.2
    loss_frequency: Annotated[
        float, About("Frequency of loan losses", Unit("number", "a year"), 0, 3650, symbol="λ", slider=(0, 200))
    ] = 24
    loss_mean: Annotated[float, _share("Average size of a loss", "As a share of that day's loan repayments.")] = 0.2

    cash_target: Annotated[float, _share("Cash target", "As a share of all deposits.", 0.4)] = 0.09
    bond_fraction: Annotated[
        float, _share("Spare cash put into bonds", "Each day, after interbank debt and loan demand.")
    ] = 0.3
    share_fraction: Annotated[
        float, _share("Spare cash put into shares", "Each day, after interbank debt and loan demand.")
    ] = 0.05
    interbank_limit: Annotated[float, _balance("Interbank limit", help="The most that can be owed.")] = 60
    sale_haircut: Annotated[
        float, _share("Haircut on a sale", "The loss on shares and bonds sold, forced or ordered.", 0.5)
    ] = 0.03
    forced_sales: Annotated[
        bool,
        About(
            "Forced sales when short of cash",
            help="They have no price impact. If off, the bank sells only when ordered to.",
        ),
    ] = True
    sell_held: Annotated[
        bool, About("HTM bonds can be sold in time", help="They go last, after shares and other bonds.")
    ] = False
    held_haircut: Annotated[float, _share("Loss on selling HTM bonds", "How far their price is below cost.", 0.5)] = 0.1

    stress_start: Annotated[int, About("First day of stress", COUNT, 1, MAX_DAYS, slider=(1, 365), step=1)] = 30
    stress_days: Annotated[
        int, About("Length of stress", DAYS, 0, MAX_DAYS, help="0 means no stress.", slider=(0, 365), step=1)
    ] = 90
    inflow_drop: Annotated[float, _share("Fall in deposit inflow", "Of new term and demand deposits alike.")] = 0
    stressed_duration: Annotated[
        float | None,
        _duration("Duration in a bank run", "D_z", "Demand deposits leave faster: at 10 days, 9.5% go each day.", 200),
    ] = None
    interbank_cut: Annotated[float, _share("Cut in the interbank limit", "Debt above the cut limit is called in.")] = 0
    early_withdrawal: Annotated[
        float, _share("Term deposits withdrawn early", "Of what is left.", 0.05, Unit("percent", "a day"))
    ] = 0
    rate_jump: Annotated[
        float, _spread("Jump in rates", "Bonds lose their duration times the jump, and funding costs more.", 0.1)
    ] = 0
    write_off: Annotated[float, _share("Loans written off", "Once, when the stress begins.", 0.3)] = 0
    haircut_rise: Annotated[float, _share("Rise in the haircut on a sale", "Buyers are scarce in a stress.", 0.3)] = 0

    deposit_premium: Annotated[
        float, _spread("Premium on deposits", "Paid on all of them. It slows a run and draws inflow.", 0.05, 0.1)
    ] = 0
    sell_bonds: Annotated[
        float, _balance("Sell bonds", help="The book value to sell, once. A large sale costs more.")
    ] = 0
    sell_shares: Annotated[
        float, _balance("Sell shares", help="The book value to sell, once. A large sale costs more.")
    ] = 0
    pledged_loans: Annotated[
        float, _balance("Loans pledged", help="To the central bank, which takes some days to accept more.")
    ] = 0
    central_bank_borrowing: Annotated[
        float, _balance("Central bank borrowing", help="The balance to hold. It cannot be lent on or invested.")
    ] = 0
    raise_capital: Annotated[
        float, _balance("Raise capital", help="Once. The shares sell at a discount, some days later.")
    ] = 0

    premium_calm: Annotated[
        float, _share("Slowing of a run by the premium", "For the first 100 bp of premium, roughly.")
    ] = 0.4
    premium_draw: Annotated[
        float, _share("Rise in inflow from the premium", "For the first 100 bp of premium, roughly.", 0.3)
    ] = 0.05
    sale_impact: Annotated[
        float, _share("Price impact", "The further loss on an order to sell a tenth of the opening assets.", 0.2)
    ] = 0.04
    pledge_days: Annotated[int, _wait("Time to pledge loans", "Loans pledged at the opening need no wait.")] = 10
    pledge_fee: Annotated[float, _spread("Cost of pledging", "A year, on the loans pledged.", 0.02)] = 0.005
    central_bank_haircut: Annotated[
        float, _share("Haircut on pledged loans", "The central bank lends that much less.")
    ] = 0.3
    central_bank_penalty: Annotated[float, _spread("Penalty rate", "Above the interbank rate.", 0.1)] = 0.03
    capital_days: Annotated[
        int, _wait("Time to raise capital", "The shares are priced on the day that they are paid for.")
    ] = 15
    capital_discount: Annotated[
        float, _share("Discount on new shares", "With equity intact. It reaches 100% as equity is lost.", 0.5)
    ] = 0.1

    days: Annotated[int, About("Horizon", DAYS, 1, MAX_DAYS, slider=(5, 1095), step=5)] = 365
    paths: Annotated[
        int,
        About("Random paths", COUNT, 1, 10_000, help="Above 1, charts get bands.", slider=(1, 1000), step=1),
    ] = 1
    seed: Annotated[
        int, About("Random seed", COUNT, 0, 2**32 - 1, help="The same seed gives the same paths.", slider=(0, 100))
    ] = 0
    changes: Annotated[
        tuple[dict[str, Any], ...],
        About(
            "Decisions during the simulation",
            help="Each moves levers from its day on.",
            length=(0, 1000),
            expects='a list of up to 1,000 objects such as {"day": 40, "loan_demand": 0}',
        ),
    ] = ()

    surprise: Annotated[
        str | None,
        About("Hidden stress", help="A class exercise's stress, made on the page. It replaces the one that is set."),
    ] = None

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        title = {name: description.title for name, description in describe(type(self)).items()}
        for name in ("loan_terms", "deposit_terms"):
            total = sum(getattr(self, name))
            if abs(total - 1) > 1e-3:
                raise InputError(f"{title[name]} must add up to 1 (100%), but add up to {total:g}.", name)
        for name in ("loan_profile", "deposit_profile"):
            if not _is_profile(getattr(self, name)):
                raise InputError(f"{title[name]} needs rising days from 1 to {MAX_TERM:,} and a weight above 0.", name)
        if self.bond_fraction + self.share_fraction > 1 + 1e-12:
            raise InputError(
                f"{title['bond_fraction']} and {title['share_fraction']} must add up to at most 1 (100%), "
                f"but add up to {self.bond_fraction + self.share_fraction:g}.",
                *("bond_fraction", "share_fraction"),
            )
        if self.held_bonds > self.bonds:
            raise InputError(
                f"{title['held_bonds']} are part of {title['bonds']}, so must be from 0 to "
                f"{self.bonds:,.12g}, but are {self.held_bonds:,.12g}.",
                *("held_bonds", "bonds"),
            )
        if self.days * self.paths > MAX_PATH_DAYS:
            raise InputError(
                f"{title['paths']} times {title['days']} must be at most {MAX_PATH_DAYS:,}. "
                f"Over {self.days:,} days, take from 1 to {MAX_PATH_DAYS // self.days:,} paths.",
                *("paths", "days"),
            )
        if self.changes or self.surprise:
            self.decisions()
        return self

    @property
    def equity(self) -> float:
        """At the opening: assets less liabilities."""
        return math.fsum([getattr(self, name) for name in ASSETS] + [-getattr(self, name) for name in LIABILITIES])

    def hidden_stress(self) -> dict[str, Any]:
        stress = unseal(self.surprise) if self.surprise else {}
        return {name: stress[name] for name in STRESS if name in stress}

    def levers_by_day(self) -> dict[int, dict[str, Any]]:
        """`changes` in order of day. Day 0 is the opening, so a change on it acts from day 1."""
        by_day: dict[int, dict[str, Any]] = {}
        for change in self.changes:
            day = change.get("day")
            if type(day) is not int or not 0 <= day <= MAX_DAYS:
                raise InputError(
                    f"Each entry of changes needs a day, a whole number from 0 to {MAX_DAYS:,}.", "changes"
                )
            levers = by_day.setdefault(max(day, 1), {})
            levers.update(change)
            del levers["day"]
        return dict(sorted(by_day.items()))

    def decisions(self) -> dict[int, "StressParameters"]:
        """For each day on which levers move, the parameters in force from that day."""
        in_force: StressParameters = self.model_copy(update={"changes": ()})
        decisions = {}
        if self.surprise:
            in_force = decisions[0] = self.replace(**self.hidden_stress(), changes=(), surprise=None)
        for day, levers in self.levers_by_day().items():
            try:
                _require_levers(levers, OWN_LEVERS if self.surprise else LEVERS)
                fractions = {name: getattr(in_force, name) for name in ("bond_fraction", "share_fraction")}
                moved = _validated(json.dumps(fractions | levers, default=_plain))
                in_force = decisions[day] = in_force.model_copy(update=moved if day == 1 else NO_ORDERS | moved)
            except InputError as error:
                at_fault = error.problems[0].parameters
                raise InputError(f"In changes, day {day}: {error}", "changes", *at_fault) from None
        return decisions


@lru_cache(maxsize=2048)
def _validated(levers: str) -> dict[str, Any]:
    """Checks levers, given as JSON, apart from the bank: only the two fractions limit each other.

    Cached, since a debrief and each step of a live simulation go through the same decisions again.
    """
    values = json.loads(levers)
    checked = StressParameters(**values)
    return {name: getattr(checked, name) for name in values}


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _require_levers(names: dict[str, Any], allowed: tuple[str, ...]) -> None:
    for name in names:
        if name in allowed:
            continue
        if name in LEVERS:
            raise InputError(f"{name} is not the bank's to decide. An exercise allows {', '.join(allowed)}.")
        if name in StressParameters.model_fields:
            raise InputError(f"{name} is set before the simulation, and cannot change during it.")
        raise InputError(unknown("lever", name, LEVERS))


def _is_profile(profile: Profile | None) -> bool:
    if profile is None:
        return True
    days, weights = zip(*profile, strict=True)
    return all(a < b for a, b in pairwise((0, *days, MAX_TERM + 1))) and sum(weights) > 0
