"""The simulation's tables: by month, by scenario and by line."""

import numpy as np
import pandas as pd

from ..book.collateral import encumber
from ..book.dates import Floats
from ..core.results import lazy, table
from ..liquidity import lcr, nsfr
from ..liquidity.lines import total
from ..liquidity.parameters import LiquidityParameters
from ..rates.lines import NAMES
from .attribution import rate_volume_mix, year_of
from .figures import IncomeFigures
from .planned_book import PlannedBooks
from .transfer import transfer_pricing


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.full(np.shape(above), np.nan), where=np.abs(below) > 1e-9) + 0.0


class IncomeTables(IncomeFigures):
    @table
    def monthly(self) -> pd.DataFrame:
        base, paths = self.standard, next(iter(self.standard.paths.values()))
        return pd.DataFrame(
            {
                "month": np.arange(1, self.parameters.months + 1),
                "assets": base.total("asset")[0, 1:],
                "nii": base.nii[0],
                "shocked_nii": self.shocked.nii[0],
                "constant_nii": self.constant.nii[0],
                "nim": _ratio(12 * base.nii[0], base.earning_assets[0]),
                "shocked_nim": _ratio(12 * self.shocked.nii[0], self.shocked.earning_assets[0]),
                "yield": _ratio(12 * base.total("asset", "interest")[0], base.earning_assets[0]),
                "cost": _ratio(-12 * base.total("liability", "interest")[0], base.total("liability", "balance")[0]),
                "liabilities": base.total("liability")[0, 1:],
                "equity": base.equity[0, 1:],
                "overnight_borrowing": self.overnight_borrowing[1:],
                "overnight_rate": paths.overnight[0],
                "date": np.datetime_as_string(np.datetime64(self.book.as_of) + paths.ends[1:]),
            }
        )

    @table
    def shocks(self) -> pd.DataFrame:
        """A row for each standard scenario and year."""
        rows = []
        for outcome in self.outcomes:
            (name, title, shock, ramp_months), *figures = outcome
            rows.append((name, title, shock.parallel, ramp_months, *figures, outcome.breaches))
        names = ["scenario", "title", "shock", "ramp_months", "year", "nii", "change", "change_share", "limit"]
        return pd.DataFrame(rows, columns=[*names, "breached"])

    @lazy
    def years(self) -> list[pd.DataFrame]:
        return [year_of(self.standard, year) for year in range(1, self.parameters.months // 12 + 1)]

    @table
    def lines(self) -> pd.DataFrame:
        """Interest that the bank pays is negative. `balance` and `rate` are the means of year 1."""
        first, shocked = self.years[0], year_of(self.shocked, 1)["interest"]
        paid = np.select([first["side"] == "asset", first["side"] == "liability"], [1, -1], np.nan)
        frame = first.rename(columns={"name": "line"}).drop(columns="interest")
        interest = {f"year_{year}": own["interest"] for year, own in enumerate(self.years, start=1)}
        rate = _ratio(paid * first["interest"].to_numpy(), first["balance"].to_numpy())
        return frame.assign(rate=rate, **interest, shocked_year_1=shocked)[self._in_use].reset_index(drop=True)

    @lazy
    def _in_use(self) -> list[bool]:
        """The overnight lines are left out while they are empty."""
        pairs = zip(self.standard.by_line.values(), self.shocked.by_line.values(), strict=True)
        return [max(np.abs(own.balance[0]).max() for own in pair) > 1e3 * self.rounding for pair in pairs]

    @table
    def transfer_pricing(self) -> pd.DataFrame:
        return transfer_pricing(self.standard)[self._in_use].reset_index(drop=True)

    @table
    def lines_by_month(self) -> pd.DataFrame:
        rows = [
            (row.name, row.side, month + 1, *(own[0, month] for own in (base.balance, base.interest, shocked.interest)))
            for (row, base), shocked, in_use in zip(
                self.standard.by_line.items(), self.shocked.by_line.values(), self._in_use, strict=True
            )
            for month in range(self.parameters.months * in_use)
        ]
        return pd.DataFrame(rows, columns=["line", "side", "month", "balance", "interest", "shocked_interest"])

    @table
    def rate_volume_mix(self) -> pd.DataFrame:
        """Of the shock in year 1, of year 2 over year 1, and of growth in the last whole year."""
        pairs = {"shock": (self.years[0], year_of(self.shocked, 1))}
        if len(self.years) > 1:
            pairs["year_2"] = self.years[0], self.years[1]
        if self.grows:
            pairs["growth"] = year_of(self.constant, len(self.years)), self.years[-1]
        frames = {name: rate_volume_mix(*pair) for name, pair in pairs.items()}
        frame = pd.concat(frames, names=["comparison", None]).reset_index(level=0)
        return frame[frame[["rate", "volume", "mix"]].abs().max(axis=1) > self.rounding].reset_index(drop=True)

    @table
    def liquidity(self) -> pd.DataFrame:
        """Today and every third month, in the base and on the standard factors."""
        factors, planned = LiquidityParameters(rules=self.parameters.rules), PlannedBooks(self.book, self.standard)
        rows = []
        for month in sorted({*range(0, self.parameters.months, 3), self.parameters.months}):
            book = encumber(planned.at(month)).book if month and self.portfolio.segments else self.book
            funding = nsfr.stable_funding(book, factors)
            required, coverage = total(funding, "rsf"), lcr.coverage(book, factors)
            rows.append(
                (month, coverage.hqla, coverage.ratio, total(funding, "asf") / required if required > 0 else None)
            )
        return pd.DataFrame(rows, columns=["month", "hqla", "lcr", "nsfr"]).astype({"lcr": float, "nsfr": float})

    @table
    def assumptions(self) -> pd.DataFrame:
        """A row for each value in use."""
        rows = [
            (line.name, line.side, name, float(own[name].value), own[name].origin)
            for line, own in self.assumed_by_line.items()
            for name in NAMES
            if name in own
        ]
        return pd.DataFrame(rows, columns=["line", "side", "assumption", "value", "origin"])

    @table
    def sensitivities(self) -> pd.DataFrame:
        return self.findings_table()

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken
