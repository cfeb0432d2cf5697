"""Every bank's income and value: its amounts of each kind of pool, times the figures of one unit."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from ..book.call_reports import items
from ..book.call_reports.pools import INTEREST_OF, pools_of
from ..book.dates import YEAR, Floats, Integers
from ..core.recent import Recent
from ..core.results import lazy
from ..income.earnings import Repricing, aims_of, lags, migration_cost
from ..income.scenarios import RatePaths, RateScenario
from ..rates.bank_pricing import DEMAND, LINES, MIGRATION, UNPAID, BankPricing
from ..rates.behaviour import demand_deposits
from ..rates.curves import Curve
from ..rates.parameters import RatesParameters
from ..rates.shocks import Shock
from .parameters import BanksParameters
from .unit_pools import LAST_DAY, Kind, UnitPools

_YEARS = np.arange(LAST_DAY) / YEAR


@lru_cache
def _core_flows(counterparty: str) -> Floats:
    return demand_deposits({counterparty: 1.0}, RatesParameters(), {}).total


class Estimates:
    """One quarter on one curve. Arrays have an entry for each bank, which is NaN where no book can be made."""

    def __init__(self, pricing: BankPricing) -> None:
        self.pricing, self.filings, self.history = pricing, pricing.filings, pricing.history
        self._blank = np.where(self.filings.have_books, 0.0, np.nan)
        pools = pools_of(self.filings)
        self._units = UnitPools(pools, self.filings.as_of)
        self._amounts: dict[Kind | str, Floats] = defaultdict(self._blank.copy)
        self._on_demand: dict[str, Floats] = defaultdict(self._blank.copy)
        for pool in pools:
            self._amounts[Kind.of(pool) or pool.line] += pool.amount if pool.is_asset else -pool.amount
            if pool.line in (DEMAND, UNPAID):
                self._on_demand[pool.terms["counterparty"]] += pool.amount
        self._paths: Recent[RatePaths] = Recent(8)

    @lazy
    def _holdings(self) -> dict[str, tuple[Integers, Floats]]:
        """For each line: its units, and each bank's amount of each. What the bank owes is negative."""
        found: dict[str, list[tuple[int, Floats]]] = defaultdict(list)
        first = 0
        for kind in self._units.kinds:
            found[kind.line].append((first, self._amounts[kind][:, None] * kind.weights(self.pricing.rates[kind.line])))
            first += len(kind.coupons)
        return {
            line: (
                np.concatenate([at + np.arange(own.shape[1]) for at, own in parts]),
                np.hstack([own for _, own in parts]),
            )
            for line, parts in found.items()
        }

    @lazy
    def _terms(self) -> dict[str, tuple[Floats, Floats]]:
        return {line: (self.pricing.beta(line), self.pricing.spread(line)) for line in self._holdings}

    def interest(self, chosen: BanksParameters, base_rates: str, shock: float = 0) -> dict[str, Floats]:
        """Over the next twelve months on a constant balance sheet, by the call report's kinds of interest."""
        scenario = RateScenario("own", "", Shock(shock))
        paths = self._paths.get((base_rates, shock), lambda: RatePaths(self.history, base_rates, 12, (scenario,)))
        unit, rates = self._units.income(paths, chosen.prepayment), self.pricing.rates
        found = {kind: self._blank.copy() for kind in items.INTEREST}
        for line, (units, held) in self._holdings.items():
            (beta, spread), (base, following, new) = self._terms[line], (held @ own[units] for own in unit)
            found[INTEREST_OF[line]] += base + beta * following + spread * new
        move = float(paths.overnight.mean()) - paths.opening_overnight
        for line, moves in (("Reserves", move), ("Due from banks", move), ("Bonds", 0), ("Other assets", 0)):
            found[INTEREST_OF[line]] += self._amounts[line] * (rates[line] + moves)
        aims = self.pricing.demand_beta(chosen.pass_through)[:, None] * aims_of(Repricing(0, 1, 1, chosen.speed), paths)
        paid = rates[DEMAND] + np.maximum(aims, -rates[DEMAND][:, None]) @ lags(chosen.speed, 12).mean(axis=1)
        found["demand"] += self._amounts[DEMAND] * paid
        found["time"] += self._amounts[UNPAID] * migration_cost(Repricing(0, 0, 0, chosen.speed, MIGRATION), paths)
        return found

    def nii(self, chosen: BanksParameters, base_rates: str, shock: float = 0) -> Floats:
        return np.sum(list(self.interest(chosen, base_rates, shock).values()), axis=0)

    def _weighed(self, factors: Floats, prepayment: float, lines: list[str]) -> Floats:
        unit = np.einsum("ud,d->u", self._units.flows(prepayment).total, factors)
        return sum((self._holdings[line][1] @ unit[self._holdings[line][0]] for line in lines), self._blank)

    def eve_loss(self, chosen: BanksParameters) -> Floats:
        """Under the parallel shock, with the core deposits that `rates` takes by default."""
        lost = np.exp(-self.history.curve.at(_YEARS) * _YEARS) * -np.expm1(-chosen.shock * _YEARS)
        deposits = (own * (_core_flows(who) @ lost[: len(_core_flows(who))]) for who, own in self._on_demand.items())
        return sum(deposits, self._weighed(lost, chosen.prepayment, list(self._holdings)))

    def securities_loss(self, later: Curve, prepayment: float) -> Floats:
        """What the securities that are left after a year lose then, because the curve has become `later`."""
        ahead = np.maximum(_YEARS - 1, 0)
        lost = np.exp(-self.history.curve.at(ahead) * ahead) - np.exp(-later.at(ahead) * ahead)
        return self._weighed(lost, prepayment, [line for line in LINES if INTEREST_OF[line] == "securities"])
