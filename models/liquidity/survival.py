"""The position day by day under a scenario: cash, plus what was raised and received, less what was paid."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..book.book import Book
from ..book.dates import Floats, Integers, Mask
from ..book.vocabulary import COUNTERPARTIES, LEVELS
from ..core.results import lazy
from .lines import ROUNDING
from .parameters import LiquidityScenario, ManagementAction
from .totals import LiquidityTotals, Securities, in_order, totals_of

DRIVERS = {
    "demand_deposits": "Demand deposits",
    "term_funding": "Term funding",
    "lines": "Lines drawn",
    "interest_and_other": "Interest and other",
    "loans": "Loan repayments",
    "securities": "Securities and other due",
    "sales": "Securities sold",
    "actions": "Management actions",
}


@dataclass(frozen=True, eq=False)
class Survival:
    """Every array is a running total, with one entry for each day from 0 to `days`."""

    book: Book
    scenario: LiquidityScenario
    days: int
    sell_held: bool = False
    actions: tuple[ManagementAction, ...] = ()
    run_goes_on: bool = False
    renewals_fall_due: bool = False
    guarantee_factor: float = 0
    """What is drawn of guarantees, unless the scenario says."""

    @lazy
    def totals(self) -> LiquidityTotals:
        return totals_of(self.book, self.scenario.term_deposits_break)

    def changed(self, **scenario: object) -> Self:
        return replace(self, scenario=self.scenario.model_copy(update=scenario))

    @lazy
    def day(self) -> Integers:
        return np.arange(self.days + 1)

    def _so_far(self, running: Floats) -> Floats:
        return running[..., : self.days + 1]

    @lazy
    def intensities(self) -> Floats:
        """−ln(1 − s) for each counterparty, which is infinite where all leave."""
        with np.errstate(divide="ignore"):
            return -np.log1p(-in_order(self.scenario.runoff, COUNTERPARTIES))

    @lazy
    def scales(self) -> Mask:
        """Whose run-off a multiple moves: one of 100% stays so, and one of 0 too."""
        return np.isfinite(self.intensities) & (self.intensities > 0)

    def scaled_intensities(self, multiple: float) -> Floats:
        return np.multiply(self.intensities, multiple, out=self.intensities.copy(), where=self.scales)

    @lazy
    def _elapsed(self) -> Floats:
        """The share of the run that has passed, with a row for each period of notice."""
        elapsed = np.maximum(self.day - self.totals.notices[:, None], 0) / self.scenario.stress_days
        return elapsed if self.run_goes_on else np.minimum(elapsed, 1)

    @lazy
    def withdrawn(self) -> Floats:
        """Deposits gone, with a row for each counterparty."""
        exponents = np.zeros((len(COUNTERPARTIES), *self._elapsed.shape))
        np.multiply(self.intensities[:, None, None], self._elapsed, out=exponents, where=self._elapsed > 0)
        return -(np.expm1(-exponents) * self.totals.on_call[:, :, None]).sum(axis=1)

    @lazy
    def _run_apart(self) -> tuple[Floats, Floats, Floats]:
        """What leaves whatever the multiple; and of the other depositors, the balances and the exponents."""
        who, notice = np.nonzero(self.totals.on_call * self.scales[:, None])
        exponents = -self.intensities[who, None] * self._elapsed[notice]
        return self.withdrawn[~self.scales].sum(axis=0), self.totals.on_call[who, notice], exponents

    def withdrawn_at(self, multiple: float) -> Floats:
        """All the demand deposits gone, at this multiple of the intensities. Reverse stress calls it many times."""
        regardless, balances, exponents = self._run_apart
        return regardless - balances @ np.expm1(multiple * exponents)

    def _sold(self, securities: Securities) -> Floats:
        may_be_sold = self.sell_held or securities is self.totals.for_sale
        return in_order(self.scenario.sold, LEVELS) * may_be_sold

    def proceeds(self, securities: Securities) -> Floats:
        return self._sold(securities) * securities.market_value * (1 - in_order(self.scenario.haircut, LEVELS))

    def loss_on(self, securities: Securities) -> float:
        return float(self._sold(securities) @ securities.carrying - self.proceeds(securities).sum())

    @lazy
    def _held_collateral(self) -> Floats:
        """The market value of the HTM securities that are kept. It falls as they repay."""
        held = self.totals.held
        price = np.divide(held.market_value, held.carrying, out=np.zeros(len(LEVELS)), where=held.carrying > 0)
        return ((1 - self._sold(held)) * price) @ (held.carrying[:, None] - self._so_far(held.principal))

    @lazy
    def raised(self) -> Floats:
        """A row for each action. Those higher in the list have the first call on collateral and repayments."""
        relent = (1 - in_order(self.scenario.not_relent, COUNTERPARTIES)) @ self._so_far(self.totals.lending)
        unused = {"borrow_on_held": self._held_collateral, "borrow_on_loans": self._so_far(self.totals.free_loans)}
        new_lending = np.diff(relent, prepend=0)
        raised = np.zeros((len(self.actions), self.days + 1))
        for row, action in zip(raised, self.actions, strict=True):
            begun, most = self.day >= action.day, np.inf if action.amount is None else action.amount
            if action.kind == "new_funding":
                row[begun] = most
            elif action.kind == "halt_lending":
                row[:] = np.cumsum(new_lending * begun).clip(0, most)
                new_lending = new_lending - np.diff(row, prepend=0)
            elif action.haircut < 1:
                row[:] = ((1 - action.haircut) * unused[action.kind]).clip(0, most) * begun
                unused[action.kind] = unused[action.kind] - row / (1 - action.haircut)
        return raised

    @property
    def _funding_lost(self) -> Floats:
        scenario, totals, parties = self.scenario, self.totals, len(COUNTERPARTIES)
        shares = np.r_[in_order(scenario.not_renewed, COUNTERPARTIES), in_order(scenario.repos_not_renewed, LEVELS)]
        lost = shares[:, None] * np.vstack([self._so_far(totals.funding), self._so_far(totals.repos)])
        if self.renewals_fall_due:
            lost += totals.renewals(self.days).lost(shares, self.days)
        # A reverse repo whose collateral is pledged on can repay the repos of its level, and no more.
        return lost[:parties].sum(axis=0) + lost[parties:].clip(0).sum(axis=0)

    @lazy
    def _other_drivers(self) -> dict[str, Floats]:
        scenario, totals = self.scenario, self.totals
        drawn = in_order(scenario.credit_drawn, COUNTERPARTIES) @ totals.credit_lines
        drawn += in_order(scenario.liquidity_drawn, COUNTERPARTIES) @ totals.liquidity_lines
        called = scenario.guarantees_drawn
        drawn += (self.guarantee_factor if called is None else called) * totals.guarantees
        portfolios = (totals.for_sale, totals.held)
        kept = np.sum([(1 - self._sold(each)) @ self._so_far(each.payments) for each in portfolios], axis=0)
        settled = self.day >= in_order(scenario.sale_days, LEVELS)[:, None]
        return {
            "term_funding": -self._funding_lost,
            "lines": -drawn * np.minimum(self.day / scenario.draw_days, 1),
            "interest_and_other": -self._so_far(totals.always_paid),
            "loans": in_order(scenario.not_relent, COUNTERPARTIES) @ self._so_far(totals.lending),
            "securities": self._so_far(totals.always_received) + kept,
            "sales": (self.proceeds(totals.for_sale) + self.proceeds(totals.held)) @ settled,
            "actions": self.raised.sum(axis=0) if self.actions else np.zeros(self.days + 1),
        }

    @lazy
    def drivers(self) -> dict[str, Floats]:
        """Signed, and in the order of `DRIVERS`. With the opening cash they add up to the position."""
        return {"demand_deposits": -self.withdrawn.sum(axis=0), **self._other_drivers}

    @lazy
    def before_run(self) -> Floats:
        """The position if no demand deposit left."""
        return self.totals.cash + np.sum(list(self._other_drivers.values()), axis=0)

    @lazy
    def position(self) -> Floats:
        return self.before_run + self.drivers["demand_deposits"]

    @property
    def tolerance(self) -> float:
        return ROUNDING * self.totals.size / 100

    def days_lasted(self, positions: Floats) -> Integers:
        """For each path along the last axis, the whole days before it is first negative, or `days` if it never is."""
        short = positions < -self.tolerance
        return np.where(short.any(axis=-1), np.maximum(short.argmax(axis=-1) - 1, 0), self.days)

    @lazy
    def failure_day(self) -> int | None:
        short = np.flatnonzero(self.position < -self.tolerance)
        return int(short[0]) if short.size else None

    @property
    def survival_days(self) -> int | None:
        return None if self.failure_day is None else max(self.failure_day - 1, 0)

    @property
    def replaced_collateral(self) -> Floats:
        """What pledged securities have repaid, up to the repos that still need collateral in their place."""
        not_renewed = in_order(self.scenario.repos_not_renewed, LEVELS) @ self._so_far(self.totals.repos)
        renewed = self.book.total(product="repo") - not_renewed
        return np.minimum(self._so_far(self.totals.pledged_principal), renewed).clip(0)

    @property
    def lowest_day(self) -> int:
        """From day 1, unless the bank opens overdrawn: before that, no security has been sold."""
        first = int(self.failure_day != 0)
        return first + int(self.position[first:].argmin())

    @property
    def lowest(self) -> float:
        return float(self.position[self.lowest_day])
