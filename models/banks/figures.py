"""The table of all banks, one bank among its peers, the trends and the back-test."""

from datetime import date

import numpy as np
import pandas as pd

from ..book.call_reports.filing import Filings, quarter_of, quarters, ratio
from ..book.dates import Integers
from ..core.data import Dataset
from ..core.errors import InputError
from ..core.recent import Recent
from ..core.results import Result, lazy, metric, table
from ..core.units import AMOUNT, COUNT, TEXT, Unit
from ..rates.bank_pricing import TREASURY_DATE, pricing_of
from ..rates.market import CurveHistory
from ..rates.parameters import ON_TREASURY_CURVE, MarketParameters
from .backtest import Backtest, a_year_on
from .estimates import Estimates
from .measures import MEASURES, SHARE, reported
from .parameters import NEAREST, BanksParameters
from .sample import FIRST_SHOWN, sample

BASIS_POINTS = Unit("number", "bp", 1)
TRENDS = ("unrealised_loss_share", "marked_equity_share", "nim", "deposit_cost")
_MOST_LISTED = 200
_UNTESTED = "Needs the file of a year later"


class BanksFigures(Result[BanksParameters]):
    scale = 1e3

    def __init__(self, parameters: BanksParameters, data: Dataset | None = None, curve: Dataset | None = None) -> None:
        super().__init__(parameters)
        self.data, self.curve, self.reports = data, curve, data or sample()

    @lazy
    def quarter(self) -> Filings:
        return quarter_of(self.reports, self.parameters.as_of)

    def estimates_of(self, filings: Filings) -> Estimates:
        points = ON_TREASURY_CURVE if filings.as_of.isoformat() == TREASURY_DATE else {}
        market = MarketParameters(as_of=filings.as_of, zero_rate=self.parameters.zero_rate, **points)
        pricing = pricing_of(self.reports, filings, CurveHistory("USD", market, self.curve))
        kept: Recent[Estimates] = self.reports.derived("estimates", lambda: Recent(10))
        return kept.get(pricing, lambda: Estimates(pricing))

    @lazy
    def estimates(self) -> Estimates:
        return self.estimates_of(self.quarter)

    def _reported(self, filings: Filings) -> pd.DataFrame:
        kept: Recent[pd.DataFrame] = self.reports.derived("reported", lambda: Recent(100))
        return kept.get(filings.as_of, lambda: reported(filings))

    @lazy
    def place(self) -> int:
        """Of the chosen bank, in `banks`."""
        return self.quarter.find(self.parameters.bank or (None if self.data else FIRST_SHOWN))

    @table
    def banks(self) -> pd.DataFrame:
        chosen, estimates, known = self.parameters, self.estimates, self._reported(self.quarter)
        base, shocked = (estimates.nii(chosen, chosen.base_rates, shock) for shock in (0, chosen.shock))
        base[self.quarter.restarted] = np.nan
        loss, takes_deposits = estimates.eve_loss(chosen), self.quarter.balances["demand"] > 0
        figures = {
            "deposit_beta": np.where(takes_deposits, estimates.pricing.demand_beta(chosen.pass_through), np.nan),
            "nii_forecast": base,
            "nii_change": shocked - base,
            "nii_change_share": ratio(shocked - base, base),
            "eve_loss": loss,
            "eve_loss_share": ratio(loss, known["tier1"].to_numpy()),
        }
        return pd.concat([known, pd.DataFrame(figures, known.index)], axis=1).reset_index()

    @lazy
    def own(self) -> "pd.Series[float]":
        return self.banks.iloc[self.place]

    @lazy
    def peer_places(self) -> Integers:
        """The bank itself is not among them."""
        chosen, known = self.parameters, self._reported(self.quarter)
        places = np.arange(len(known))
        if chosen.peers == "state":
            places = np.flatnonzero(known["state"] == known["state"].iloc[self.place])
        elif chosen.peers == "size":
            sizes = np.log(np.fmax(known["assets"].to_numpy(), 1))
            places = np.argsort(np.abs(sizes - sizes[self.place]), kind="stable")[: NEAREST + 1]
        elif chosen.peers == "list":
            if len(names := [name for name in chosen.peer_list.split(";") if name.strip()]) > _MOST_LISTED:
                raise InputError(f"The list of peers (peer_list) can name {_MOST_LISTED} banks at most.", "peer_list")
            places = np.array([self.quarter.find(name, "peer_list") for name in names], np.int64)
        return np.setdiff1d(places, [self.place])

    @lazy
    def backtests(self) -> dict[date, Backtest]:
        """By the date from which each starts."""
        loaded = quarters(self.reports)
        return {
            day: Backtest(self.estimates_of(start), self.parameters, loaded[date(day.year, 12, 31)], later)
            for day, start in loaded.items()
            if (later := a_year_on(day, loaded))
        }

    @lazy
    def shown_test(self) -> Backtest | None:
        """That which starts from the chosen quarter, or else the latest."""
        return self.backtests.get(self.quarter.as_of) or next(reversed(self.backtests.values()), None)

    @metric("Banks", COUNT)
    def banks_(self) -> int:
        return len(self.quarter)

    @metric("Assets", AMOUNT)
    def assets(self) -> float:
        return float(self._reported(self.quarter)["assets"].sum(min_count=1))

    @metric("Unrealised loss on securities", AMOUNT)
    def unrealised_loss(self) -> float:
        return float(self._reported(self.quarter)["unrealised_loss"].sum(min_count=1))

    @metric("Cost of interest-bearing deposits", MEASURES["deposit_cost"].unit)
    def deposit_cost(self) -> float | None:
        cost, weight = self._reported(self.quarter)["deposit_cost"], self.quarter.mean_balance("paid_deposits")
        return float(np.average(cost.dropna(), weights=weight[cost.notna()])) if cost.notna().any() else None

    @metric("The bank in view", TEXT)
    def bank(self) -> str:
        return self.quarter.title(self.place)

    @metric("Its unrealised loss, % of Tier 1", SHARE)
    def bank_loss_share(self) -> float:
        return self.own["unrealised_loss_share"]

    @metric("Its ΔEVE in the shock, % of Tier 1", SHARE)
    def bank_eve_loss_share(self) -> float:
        return self.own["eve_loss_share"]

    @metric("Its ΔNII in the shock, % of NII", SHARE)
    def bank_nii_change(self) -> float:
        return self.own["nii_change_share"]

    @metric("Back-test: starts from", TEXT, missing=_UNTESTED)
    def backtest_start(self) -> str | None:
        return self.shown_test.start.as_of.isoformat() if self.shown_test else None

    @metric("Back-test: median error", BASIS_POINTS, missing=_UNTESTED)
    def backtest_error(self) -> float | None:
        return self.shown_test.figures["backtest_error"] if self.shown_test else None

    @metric("Back-test: median error of the naive forecast", BASIS_POINTS, missing=_UNTESTED)
    def naive_error(self) -> float | None:
        return self.shown_test.figures["naive_error"] if self.shown_test else None

    @table
    def peers(self) -> pd.DataFrame:
        """Rank 1 is the best placed. A bank whose figure is not known has none, and is not counted."""
        rows = []
        for name, measure in MEASURES.items():
            values, sign = self.banks[name].to_numpy(), 1 if measure.high_is_bad else -1
            own, ranks = values[self.place], []
            peers, others = (
                some[np.isfinite(some)] for some in (values[self.peer_places], np.delete(values, self.place))
            )
            for group in (peers, others):
                ranks += [np.nan if np.isnan(own) else 1 + (sign * group < sign * own).sum(), len(group) + 1]
            rows.append((name, own, *(np.quantile(peers, (0.25, 0.5, 0.75)) if len(peers) else [np.nan] * 3), *ranks))
        columns = [
            "measure",
            "value",
            "lower_quartile",
            "median",
            "upper_quartile",
            "rank",
            "of",
            "rank_in_all",
            "of_all",
        ]
        return pd.DataFrame(rows, columns=columns)

    @table
    def trends(self) -> pd.DataFrame | None:
        """Of the bank, and of today's peers. A cost or a margin is the year to date's where `last_quarter` is false."""
        loaded, numbers = quarters(self.reports), self.quarter.frame.index
        if len(loaded) < 2:
            return None
        rows = []
        for day, filings in loaded.items():
            known = self._reported(filings)[list(TRENDS)].reindex(numbers)
            quartiles, is_quarter = (
                known.iloc[self.peer_places].quantile([0.25, 0.5, 0.75]),
                filings.has_last_quarter.any(),
            )
            rows += [
                (day.isoformat(), name, known[name].iloc[self.place], *quartiles[name], is_quarter) for name in TRENDS
            ]
        return pd.DataFrame(
            rows, columns=["as_of", "measure", "value", "lower_quartile", "median", "upper_quartile", "last_quarter"]
        )

    @table
    def backtest(self) -> pd.DataFrame | None:
        rows = [
            {"as_of": day.isoformat(), **own.figures, "curves": "history" if own.knows_curves else "held"}
            for day, own in self.backtests.items()
        ]
        return pd.DataFrame(rows) if rows else None

    @table
    def misses(self) -> pd.DataFrame | None:
        parts = [own.misses.assign(as_of=day.isoformat()) for day, own in self.backtests.items()]
        return pd.concat(parts, ignore_index=True) if parts else None

    @table
    def valuation(self) -> pd.DataFrame | None:
        rows = [{"as_of": day.isoformat(), **own.valuation} for day, own in self.backtests.items() if own.knows_curves]
        return pd.DataFrame(rows) if rows else None
