"""Net interest income under the base curve, the user's shock and the standard scenarios."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from ..book.columns import among
from ..book.contracts import with_usual_resets
from ..book.dates import Floats, day_number
from ..book.defaults import bits_of
from ..book.sensitivities import Alternative, Verdict
from ..core.results import lazy, metric
from ..core.units import AMOUNT, PERCENT, TEXT, Unit, show
from ..rates.alternatives import SHARE, alternatives
from ..rates.lines import Assumed, lines_of
from ..rates.market import CurveHistory
from ..rates.on_market import OnMarket
from ..rates.shocks import LARGEST_SIZES, Shock, sizes_of
from .parameters import LONGEST_PLAN, IncomeParameters
from .scenarios import BASE, RatePaths, RateScenario, in_basis_points, standard_scenarios
from .segments import Portfolio
from .simulation import LineTable, Simulation

MARGIN = Unit("percent", decimals=2)
_USUAL_PLAN = 24


class Outcome(NamedTuple):
    """One year of one standard scenario."""

    scenario: RateScenario
    year: int
    nii: float
    change: float
    share: float
    """The change over the base. NaN if the base is not positive."""
    limit: float

    @property
    def breaches(self) -> bool:
        return -self.share > self.limit + 1e-12


def _year(monthly: Floats, year: int) -> float | None:
    return float(monthly[12 * year - 12 : 12 * year].sum()) if len(monthly) >= 12 * year else None


class IncomeFigures(OnMarket[IncomeParameters]):
    @property
    def _pooled_months(self) -> int:
        return _USUAL_PLAN if self.parameters.months <= _USUAL_PLAN else LONGEST_PLAN

    @lazy
    def portfolio(self) -> Portfolio:
        book, months = self.book, self._pooled_months
        return book.derived(
            ("portfolio", months), lambda: Portfolio(book.contracts, day_number(book.as_of), months, lines_of(book))
        )

    @lazy
    def histories(self) -> dict[str, CurveHistory]:
        """The reporting currency's comes first, if the book holds any."""
        codes = sorted(self.portfolio.currencies, key=lambda code: code != self.book.currency) or [self.book.currency]
        return {code: self.history(code) for code in codes}

    def _simulate(self, scenarios: Sequence[RateScenario] | None, assumed: LineTable | None = None) -> Simulation:
        """With no scenarios, the standard ones."""
        chosen, book = self.parameters, self.book

        def paths(history: CurveHistory, own: Sequence[RateScenario]) -> RatePaths:
            key = history.key, chosen.base_rates, chosen.months, own
            return self.portfolio.cache.get(key, lambda: RatePaths(history, chosen.base_rates, chosen.months, own))

        by_currency = {
            code: paths(history, scenarios or standard_scenarios(sizes_of(code, chosen) or LARGEST_SIZES))
            for code, history in self.histories.items()
        }
        deal_cash = book.total(product="cash", what_if=True) if self.has_deals else 0
        return Simulation(self.portfolio, assumed or self.assumed_by_line, chosen, by_currency, book.equity, deal_cash)

    @lazy
    def standard(self) -> Simulation:
        """Its first scenario is the base."""
        return self._simulate(None)

    @lazy
    def own_scenario(self) -> RateScenario:
        shock, ramp = self.parameters.shock, self.parameters.ramp_months
        return RateScenario("own", in_basis_points(shock, ramp), Shock(shock), ramp)

    @lazy
    def shocked(self) -> Simulation:
        return self._simulate((self.own_scenario,))

    @lazy
    def grows(self) -> bool:
        return any(assumed["growth"].value for assumed in self.assumed_by_line.values())

    @lazy
    def constant(self) -> Simulation:
        """The base with no growth."""
        no_growth = {line: own | {"growth": Assumed(0.0, "default")} for line, own in self.assumed_by_line.items()}
        return self._simulate((BASE,), no_growth) if self.grows else self.standard

    @lazy
    def outcomes(self) -> list[Outcome]:
        chosen, found = self.parameters, []
        scenarios = next(iter(self.standard.paths.values())).scenarios
        for year, limit in enumerate((chosen.limit_year_1, chosen.limit_year_2)[: chosen.months // 12], start=1):
            base, *others = self.standard.nii[:, 12 * year - 12 : 12 * year].sum(axis=1).tolist()
            found += [
                Outcome(own, year, nii, nii - base, nii / base - 1 if base > 0 else np.nan, limit * 100 * own.size)
                for own, nii in zip(scenarios[1:], others, strict=True)
            ]
        return found

    @lazy
    def worst(self) -> Outcome:
        """The largest fall, in either year."""
        has_base = not any(np.isnan(own.share) for own in self.outcomes)
        return min(self.outcomes, key=lambda own: round(own.share, 12) if has_base else own.change)

    @lazy
    def tightest(self) -> Outcome:
        """The one that uses the most of its limit."""
        tested = [own for own in self.outcomes if own.limit and not np.isnan(own.share)]
        return min(tested, key=lambda own: own.share / own.limit, default=self.worst)

    @metric("NII, year 1", AMOUNT)
    def nii_year_1(self) -> float:
        return float(self.standard.nii[0, :12].sum())

    @metric("NII, year 2", AMOUNT, missing="Beyond the horizon")
    def nii_year_2(self) -> float | None:
        return _year(self.standard.nii[0], 2)

    @metric("NII under the shock, year 1", AMOUNT)
    def shocked_year_1(self) -> float:
        return float(self.shocked.nii[0, :12].sum())

    @metric("NII under the shock, year 2", AMOUNT, missing="Beyond the horizon")
    def shocked_year_2(self) -> float | None:
        return _year(self.shocked.nii[0], 2)

    @metric("Net interest margin (NIM)", MARGIN, missing="No earning assets")
    def nim(self) -> float | None:
        assets = self.standard.earning_assets[0, :12].mean()
        return self.nii_year_1 / assets if assets > 0 else None

    @metric("NII with no growth, year 1", AMOUNT)
    def constant_year_1(self) -> float | None:
        return _year(self.constant.nii[0], 1)

    @metric("NII with no growth, year 2", AMOUNT, missing="Beyond the horizon")
    def constant_year_2(self) -> float | None:
        return _year(self.constant.nii[0], 2)

    @metric("Worst standard scenario", TEXT)
    def worst_scenario(self) -> str | None:
        return self.worst.scenario.name if self.worst.change < -self.rounding else None

    @metric("Worst change in NII", PERCENT, missing="Not defined")
    def worst_change_share(self) -> float:
        return self.worst.share

    @metric("Every scenario within its limit", TEXT, missing="Not defined")
    def within_limits(self) -> bool | None:
        if any(own.breaches for own in self.outcomes):
            return False
        return None if any(np.isnan(own.share) for own in self.outcomes) else True

    @property
    def rounding(self) -> float:
        return 1e-12 * (abs(self.book.assets) + abs(self.book.liabilities))

    @lazy
    def overnight_borrowing(self) -> Floats:
        """At each month's end in the base, from month 0."""
        return np.sum([np.maximum(-own.closing[0], 0) for own in self.standard.overnight.values()], axis=0)

    @metric("Largest balancing error", AMOUNT)
    def balance_error(self) -> float:
        """Between the totals of the lines and equity, less any imbalance of the opening book."""
        gaps = (
            own.total("asset") - own.total("liability") - own.equity - self.book.imbalance
            for own in (self.standard, self.shocked)
        )
        return max(float(np.abs(gap).max()) for gap in gaps)

    def alternatives(self) -> Iterator[Alternative]:
        topics = ("rate_type", "prepayment", "pass_through")
        return (own for own in alternatives(self.book, self.parameters) if own.topic in topics)

    def otherwise(self, alternative: Alternative) -> Self:
        """The only other book that is tried is that in which loans with no rate type float."""
        other = type(self)(self.parameters.model_copy(update=alternative.values), **self.datasets)
        book, months = self.book, self._pooled_months

        def floating() -> Portfolio:
            own = book.contracts
            rows = among(own["product"], ["loan"]) & (own["defaults"].to_numpy() & bits_of("rate_type") != 0)
            revised = pd.concat([own[~rows], with_usual_resets(own[rows], book.as_of)], ignore_index=True)
            return Portfolio(revised, day_number(book.as_of), months, self.portfolio.lines)

        if alternative.book:
            other.portfolio = book.derived(("floating portfolio", months), floating)
        return other

    def verdicts(self) -> list[Verdict]:
        own = self.tightest
        used = -own.share / own.limit if own.limit and not np.isnan(own.share) else None
        text = "not defined" if used is None else f"{show(max(used, 0), SHARE)} of its limit"
        return [Verdict("income_limit_use", "At worst, the fall in NII is", used, text, self.within_limits, used or 0)]
