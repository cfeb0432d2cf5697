"""The bank's books, and what one day does to them (Selyutin and Rudenko, section 2).

Equity is carried forward from income and losses, apart from the other items, so that
assets − liabilities − equity is a real check.
"""

import math
from collections.abc import Callable

import numpy as np

from .crisis import Pledges, issue_shares, price_after_impact
from .ladder import Array, PerPath, Repayments, opening_ladder
from .parameters import StressParameters

INFLOWS = (
    *("interest_received", "loans_repaid", "term_deposits_in", "demand_deposits_in"),
    *("borrowed", "sales", "capital_raised"),
)
OUTFLOWS = (
    *("interest_paid", "costs_paid", "term_deposits_out", "demand_deposits_out"),
    *("interbank_repaid", "new_loans", "purchases"),
)
LOSSES = ("loan_losses", "market_losses", "sale_losses")
_NO_FLOWS = dict.fromkeys((*INFLOWS, *OUTFLOWS, *LOSSES, "unsold"), 0.0)


def opening_book(opening: StressParameters, book: str) -> Array:
    """The "loan" or "deposit" book on day 0, by remaining term."""
    if book == "loan":
        return opening_ladder(opening.loans, opening.loan_terms, opening.longest_term, opening.loan_profile)
    return opening_ladder(opening.term_deposits, opening.deposit_terms, opening.longest_term, opening.deposit_profile)


def write_off_share(today: StressParameters, yesterday: StressParameters) -> float:
    """Loans are written off when the stress begins, and again by the difference if it is made harsher."""
    if today.write_off <= yesterday.write_off:
        return 0.0
    return (today.write_off - yesterday.write_off) / (1 - yesterday.write_off)


def _smaller(a: float, b: float) -> float:
    """A day takes a dozen of these, and the built-in `min` costs three times as much."""
    return b if b < a else a


def _larger(a: float, b: float) -> float:
    return b if b > a else a


class SimulatedBank:
    """Every path of one run. Deposits do not depend on chance, so they stay plain numbers."""

    def __init__(self, opening: StressParameters, paths: int) -> None:
        self._min: Callable[[PerPath, PerPath], PerPath] = _smaller if paths == 1 else np.minimum
        self._max: Callable[[PerPath, PerPath], PerPath] = _larger if paths == 1 else np.maximum
        self._on_any_path: Callable[[PerPath], object] = bool if paths == 1 else np.count_nonzero
        self._opening = opening
        span = opening.longest_term, opening.days
        self._loans = Repayments(opening.loans, opening_book(opening, "loan"), *span)
        self._deposits = Repayments(opening.term_deposits, opening_book(opening, "deposit"), *span)
        self._held_price = 1.0
        self._pledges = Pledges(opening)
        self._issues: dict[int, float] = {}
        self.cash: PerPath = opening.cash
        self.free_bonds: PerPath = opening.bonds - opening.held_bonds
        self.held_bonds: PerPath = opening.held_bonds
        self.shares: PerPath = opening.shares
        self.interbank: PerPath = opening.interbank
        self.central_bank: PerPath = 0.0
        self.term_deposits = opening.term_deposits
        self.demand_deposits = opening.demand_deposits
        self.equity: PerPath = opening.equity
        self.owners_share: PerPath = 1.0
        """Of the bank, that those who owned it at the opening still hold."""
        self.flows: dict[str, PerPath] = _NO_FLOWS.copy()
        """The latest day's gross cash flows and losses."""

    def balances(self) -> dict[str, PerPath]:
        return {
            "cash": self.cash,
            "bonds": self.free_bonds + self.held_bonds,
            "shares": self.shares,
            "loans": self._loans.total,
            "other_assets": self._opening.other_assets,
            "term_deposits": self.term_deposits,
            "demand_deposits": self.demand_deposits,
            "interbank": self.interbank + self.central_bank,
            "other_liabilities": self._opening.other_liabilities,
            "equity": self.equity,
            "held_bonds": self.held_bonds,
            "held_price": self._held_price,
            "central_bank": self.central_bank,
            "owners_share": self.owners_share,
        }

    def pass_day(
        self, day: int, today: StressParameters, yesterday: StressParameters, growth: PerPath, lost: PerPath
    ) -> None:
        self.flows = _NO_FLOWS.copy()
        self._settle_income(today)
        self._collect_loans(day, lost, write_off_share(today, yesterday))
        self._move_deposits(day, today)
        self._mark_to_market(growth, (today.rate_jump - yesterday.rate_jump) * today.bond_duration / 365)
        if today.sell_shares or today.sell_bonds:
            self._sell_as_ordered(today)
        if today.raise_capital or self._issues:
            self._raise_capital(day, today)
        target = today.cash_target * (self.term_deposits + self.demand_deposits)
        if today.pledged_loans or yesterday.pledged_loans:
            self._use_central_bank(day, today, yesterday, target)
        if today.interbank_cut or self._on_any_path(self.cash > target):
            self._use_surplus(day, today, target + self.central_bank)
        if self._on_any_path(self.cash < target):
            self._cover_shortfall(today, target)

    def _settle_income(self, today: StressParameters) -> None:
        bonds = self.free_bonds + self.held_bonds
        received = (today.loan_rate * self._loans.total + today.bond_rate * bonds) / 365
        on_deposits = today.deposit_rate * self.term_deposits + today.demand_rate * self.demand_deposits
        paid = (on_deposits + today.interbank_rate * self.interbank) / 365
        costs = today.expenses + today.dividends
        income = received - paid - costs
        self.cash = self.cash + income
        self.equity = self.equity + income
        self.flows.update(interest_received=received, interest_paid=paid, costs_paid=costs)

    def _collect_loans(self, day: int, lost_share: PerPath, written_off_share: float) -> None:
        due = self._loans.collect(day)
        losses = due * lost_share
        repaid = due - losses
        if written_off_share:
            losses = losses + self._loans.remove(written_off_share)
        self.cash = self.cash + repaid
        self.equity = self.equity - losses
        self.flows.update(loans_repaid=repaid, loan_losses=losses)

    def _move_deposits(self, day: int, today: StressParameters) -> None:
        """Demand deposits follow dZ/dt = w − Z/D_z, stepped exactly."""
        term_out = self._deposits.collect(day)
        if today.early_withdrawal:
            term_out += self._deposits.remove(today.early_withdrawal)
        self._deposits.add(day, today.deposit_inflow, today.deposit_terms)
        self.term_deposits = self._deposits.total
        leaving = -math.expm1(-1 / today.demand_duration)
        demand_change = (today.demand_inflow * today.demand_duration - self.demand_deposits) * leaving
        self.demand_deposits += demand_change
        self.cash = self.cash + (today.deposit_inflow - term_out + demand_change)
        self.flows.update(
            term_deposits_in=today.deposit_inflow,
            term_deposits_out=term_out,
            demand_deposits_in=today.demand_inflow,
            demand_deposits_out=today.demand_inflow - demand_change,
        )

    def _mark_to_market(self, share_growth: PerPath, bond_fall: float) -> None:
        loss = self.shares * (1 - share_growth)
        self.shares = self.shares * share_growth
        if bond_fall > 0:
            bond_fall = min(bond_fall, 1)
            loss = loss + self.free_bonds * bond_fall
            self.free_bonds = self.free_bonds * (1 - bond_fall)
            self._held_price *= 1 - bond_fall  # HTM bonds stay at cost until they are sold
        self.equity = self.equity - loss
        self.flows["market_losses"] = loss

    def _sell_as_ordered(self, today: StressParameters) -> None:
        shares, free = self._min(self.shares, today.sell_shares), self._min(self.free_bonds, today.sell_bonds)
        held = self._min(self.held_bonds, today.sell_bonds - free) * today.sell_held
        sold = shares + free + held
        worth = (shares + free) * (1 - today.sale_haircut) + held * self._held_price * (1 - today.held_haircut)
        proceeds = worth * price_after_impact(sold, self._opening)
        self.shares, self.free_bonds = self.shares - shares, self.free_bonds - free
        self.held_bonds = self.held_bonds - held
        self.cash = self.cash + proceeds
        self.equity = self.equity - (sold - proceeds)
        unsold = today.sell_shares + today.sell_bonds - sold
        self.flows.update(sales=proceeds, sale_losses=sold - proceeds, unsold=unsold)

    def _raise_capital(self, day: int, today: StressParameters) -> None:
        """Buyers see through the accounts: they value the HTM bonds at what a sale would fetch."""
        if today.raise_capital:
            self._issues[day + today.capital_days] = today.raise_capital
        if amount := self._issues.pop(day, 0):
            worth = self.equity - self.held_bonds * (1 - self._held_price * (1 - today.held_haircut))
            proceeds, kept = issue_shares(amount, worth, self._opening.equity, today.capital_discount)
            self.cash, self.equity = self.cash + proceeds, self.equity + proceeds
            self.owners_share = self.owners_share * kept
            self.flows["capital_raised"] = proceeds

    def _use_central_bank(self, day: int, today: StressParameters, yesterday: StressParameters, target: float) -> None:
        """Debt beyond the collateral is called in. Otherwise it is repaid only from cash above the target."""
        rate = max(today.interbank_rate, 0) + today.central_bank_penalty
        fee = today.pledge_fee * self._min(self._loans.total, yesterday.pledged_loans)
        cost = (rate * self.central_bank + fee) / 365
        self.cash, self.equity = self.cash - cost, self.equity - cost
        collateral = self._min(self._loans.total, self._pledges.accepted(day, today.pledged_loans))
        wanted = self._max(self.central_bank - self._max(self.cash - target, 0.0), today.central_bank_borrowing)
        owed = self._min(wanted, collateral * (1 - today.central_bank_haircut))
        drawn, self.central_bank = owed - self.central_bank, owed
        self.cash = self.cash + drawn
        self.flows["interest_paid"] += cost
        self.flows.update(borrowed=self._max(drawn, 0.0), interbank_repaid=self._max(-drawn, 0.0))

    def _use_surplus(self, day: int, today: StressParameters, target: PerPath) -> None:
        repaid = self._min(self._max(self.cash - target, 0.0), self.interbank)
        if today.interbank_cut:
            repaid = self._max(repaid, self.interbank - today.interbank_limit)
        self.interbank = self.interbank - repaid
        self.cash = self.cash - repaid
        surplus = self._max(self.cash - target, 0.0)
        lent = self._min(surplus, today.loan_demand)
        self._loans.add(day, lent, today.loan_terms)
        spare = surplus - lent
        bonds, shares = spare * today.bond_fraction, spare * today.share_fraction
        self.free_bonds = self.free_bonds + bonds
        self.shares = self.shares + shares
        purchases = bonds + shares
        self.cash = self.cash - self._min(lent + purchases, surplus)
        self.flows["interbank_repaid"] += repaid
        self.flows.update(new_loans=lent, purchases=purchases)

    def _cover_shortfall(self, today: StressParameters, target: float) -> None:
        headroom = self._max(today.interbank_limit - self.interbank, 0.0)
        borrowed = self._min(self._max(target - self.cash, 0.0), headroom)
        self.interbank = self.interbank + borrowed
        self.cash = self.cash + borrowed
        self.flows["borrowed"] += borrowed
        if not today.forced_sales:
            return
        self.shares = self._sell(self.shares, 1 - today.sale_haircut, target)
        self.free_bonds = self._sell(self.free_bonds, 1 - today.sale_haircut, target)
        if today.sell_held:
            self.held_bonds = self._sell(self.held_bonds, self._held_price * (1 - today.held_haircut), target)

    def _sell(self, holding: PerPath, price: float, target: float) -> PerPath:
        """Sell enough to bring cash up to the target, and return what is left."""
        if price <= 0 or not self._on_any_path((holding > 0) & (self.cash < target)):
            return holding
        worth = holding * price
        proceeds = self._min(self._max(target - self.cash, 0.0), worth)
        left = self._max(holding - proceeds / price, 0.0) * ((proceeds < worth) | (worth == 0))
        loss = holding - left - proceeds if price < 1 else 0.0
        self.cash = self.cash + proceeds
        self.equity = self.equity - loss
        self.flows["sales"] += proceeds
        self.flows["sale_losses"] += loss
        return left
