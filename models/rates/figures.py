"""Economic value, interest income and durations, over all of a book's currencies."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Self

import numpy as np
import pandas as pd

from ..book import Book, open_book
from ..book.dates import Floats
from ..book.flows import total_by
from ..book.opening import facts
from ..book.sensitivities import Alternative, Verdict
from ..core.results import lazy, metric, table
from ..core.units import AMOUNT, PERCENT, TEXT, Unit
from .alternatives import alternatives, share_verdict
from .buckets import LABELS, MIDPOINTS, by_bucket
from .curves import Curve
from .exposure import Exposure
from .market import choose_curve
from .on_market import OnMarket
from .own_lines import READ_BY_RATES, OwnLine, line_book
from .parameters import RatesParameters
from .shocks import STANDARD, TITLES, MissingSizes, Shock, eu_total, shocks_of, sizes_of
from .totals import ASSET_LINES, LIABILITY_LINES, LINES, totals_of

OUTLIER_SHARE = 0.15
LARGE_INCOME_SHARE = 0.05
BASIS_POINT = 1e-4
KEY_RATES = np.array([0.25, 1, 2, 3, 5, 7, 10, 15, 20, 30])
DURATION = Unit("number", "years", 2)
_ASSETS, _LIABILITIES = (np.isin(list(LINES), list(side)) for side in (ASSET_LINES, LIABILITY_LINES))


def _loss(name: str) -> lazy[float]:
    return metric(f"ΔEVE: {TITLES[name].lower()}", AMOUNT)(lambda result: result.loss(name))


class RatesFigures(OnMarket[RatesParameters]):
    """ΔEVE = Σ CF₀(t)·e^(−R(t)·t) − Σ CFᵢ(t)·e^(−(R(t) + ΔRᵢ(t))·t), so that a loss is positive.

    Basel Committee on Banking Supervision, The Basel Framework, SRP31: Interest rate risk in the banking book.
    """

    @lazy
    def line_books(self) -> dict[str, Book]:
        """Of the lines with assumptions that matter here."""
        return {
            name: line_book(self.book, name)
            for name, stated in self.stated_by_line.items()
            if READ_BY_RATES & {*stated}
        }

    def _own_lines(self, currency: str) -> Iterator[OwnLine]:
        for name, book in self.line_books.items():
            sides = {line: own for line, own in self.assumed_by_line.items() if line.name == name}
            stated = self.stated_by_line[name]
            values = {what: own.value for what, own in next(iter(sides.values())).items()}
            beta = stated.get("beta", 1) if any(line.has_own_beta for line in sides) else 1
            yield from (OwnLine(book, own, stated, values, beta) for own in totals_of(book) if own.currency == currency)

    def otherwise(self, alternative: Alternative) -> Self:
        other, change = super().otherwise(alternative), alternative.book
        if self.line_books:
            other.lines_of_book, other.line_books = self.lines_of_book, dict(self.line_books)
            for name, own in self.line_books.items():
                other.line_books[name] = own.derived(alternative.if_so, partial(change, own)) if change else own
        return other

    @lazy
    def curves(self) -> dict[str, tuple[Curve, list[str]]]:
        """With their warnings, for each currency in which something is sensitive to rates."""
        held = [totals.currency for totals in totals_of(self.book) if totals.moves or totals.cash]
        return {code: choose_curve(code, self.parameters, self.curve) for code in held}

    @lazy
    def exposures(self) -> dict[str, Exposure]:
        return {
            code: Exposure(self.book, totals, self.curves[code][0], self.parameters, list(self._own_lines(code)))
            for totals in totals_of(self.book)
            if (code := totals.currency) in self.curves
        }

    @lazy
    def shocks(self) -> dict[str, dict[str, Shock]]:
        """By currency, and then by name."""
        sizes = {code: sizes_of(code, self.parameters) for code in self.curves}
        if missing := [code for code, own in sizes.items() if own is None]:
            raise MissingSizes(missing)
        return {code: shocks_of(own, self.parameters) for code, own in sizes.items() if own}

    def _over_currencies(self, compute: Callable[[str, Exposure], Floats], length: int = len(LINES)) -> Floats:
        return sum((compute(code, exposure) for code, exposure in self.exposures.items()), np.zeros(length))

    @lazy
    def losses_by_currency(self) -> dict[str, dict[str, float]]:
        """By shock, and then by currency."""
        return {
            name: {code: float(own.losses(self.shocks[code][name]).sum()) for code, own in self.exposures.items()}
            for name in TITLES
        }

    def losses_by_line(self, name: str) -> Floats:
        """Gains in one currency offset losses in another here, as they do not in `loss`."""
        return self._over_currencies(lambda code, own: own.losses(self.shocks[code][name]))

    def income_by_line(self, name: str) -> Floats:
        """Cash comes last."""
        return self._over_currencies(lambda code, own: own.income_changes(self.shocks[code][name]), len(LINES) + 1)

    def loss(self, name: str) -> float:
        if self.parameters.rules == "eu":
            return eu_total(self.losses_by_currency[name])
        losses = self.losses_by_currency[name].values()
        return float(sum(max(loss, 0) if len(losses) > 1 else loss for loss in losses))

    def income_change(self, name: str) -> float:
        changes = {
            code: float(own.income_changes(self.shocks[code][name]).sum()) for code, own in self.exposures.items()
        }
        if self.parameters.rules == "eu":
            return 0.0 - eu_total({code: -change for code, change in changes.items()})
        return float(sum(changes.values()))

    def share(self, amount: float) -> float | None:
        """Of Tier 1 capital, if there is any."""
        return amount / self.tier1 if self.tier1 is not None and self.tier1 > 0 else None

    @lazy
    def moves(self) -> bool:
        """Whether the value of anything in the book depends on rates."""
        return any(totals.moves for totals in totals_of(self.book))

    @lazy
    def line_values(self) -> Floats:
        return self._over_currencies(lambda _, own: own.values())

    @lazy
    def _timed_values(self) -> Floats:
        return self._over_currencies(lambda _, own: own.timed_values[0])

    @lazy
    def asset_value(self) -> float:
        insensitive = sum(totals.rate_insensitive_assets for totals in totals_of(self.book))
        return insensitive + float(self.line_values[_ASSETS].sum())

    @lazy
    def liability_value(self) -> float:
        insensitive = sum(totals.rate_insensitive_liabilities for totals in totals_of(self.book))
        return insensitive - float(self.line_values[_LIABILITIES].sum())

    @metric("Economic value of equity (EVE)", AMOUNT)
    def eve(self) -> float:
        insensitive = (own.rate_insensitive_assets - own.rate_insensitive_liabilities for own in totals_of(self.book))
        return float(self.line_values.sum()) + sum(insensitive)

    loss_parallel_up = _loss("parallel_up")
    loss_parallel_down = _loss("parallel_down")
    loss_steepener = _loss("steepener")
    loss_flattener = _loss("flattener")
    loss_short_up = _loss("short_up")
    loss_short_down = _loss("short_down")
    loss_custom = _loss("custom")

    @metric("Worst of the six shocks", TEXT)
    def worst_shock(self) -> str | None:
        return max(STANDARD, key=self.loss) if self.moves else None

    @metric("Worst fall in economic value (ΔEVE)", AMOUNT)
    def worst_loss(self) -> float:
        return self.loss(self.worst_shock) if self.worst_shock else 0.0

    @metric("Tier 1 capital", AMOUNT, missing="Not known")
    def tier1(self) -> float | None:
        """A given figure moves with the equity that deals add. One currency's equity is not capital."""
        given = self.parameters.tier1
        given = facts(self.source).tier1 if given is None else given
        if given is not None:
            return given + (self.book.equity - open_book(self.parameters, self.source).equity)
        return None if self.parameters.only_currency and len(self.held_currencies) > 1 else self.book.equity

    @metric("Worst ΔEVE, % of Tier 1", PERCENT)
    def worst_loss_share(self) -> float | None:
        return self.share(self.worst_loss)

    @metric("Outlier", TEXT)
    def outlier(self) -> bool | None:
        return None if self.tier1 is None else self.worst_loss > OUTLIER_SHARE * max(self.tier1, 0)

    @metric("ΔNII, rates up", AMOUNT)
    def income_change_up(self) -> float:
        return self.income_change("parallel_up")

    @metric("ΔNII, rates down", AMOUNT)
    def income_change_down(self) -> float:
        return self.income_change("parallel_down")

    @metric("ΔNII, your own shock", AMOUNT)
    def income_change_custom(self) -> float:
        return self.income_change("custom")

    @property
    def worse_income(self) -> tuple[float, str]:
        """The lower change under the two parallel shocks, and whether rates then "rise" or "fall"."""
        return min((self.income_change_up, "rise"), (self.income_change_down, "fall"))

    @metric("Large fall in NII", TEXT)
    def large_income_fall(self) -> bool | None:
        fall = -self.worse_income[0]
        return None if self.tier1 is None else fall > LARGE_INCOME_SHARE * max(self.tier1, 0)

    @metric("Duration of assets", DURATION, missing="No assets")
    def asset_duration(self) -> float | None:
        return float(self._timed_values[_ASSETS].sum()) / self.asset_value if self.asset_value > 0 else None

    @metric("Duration of liabilities", DURATION, missing="No liabilities")
    def liability_duration(self) -> float | None:
        timed = 0.0 - float(self._timed_values[_LIABILITIES].sum())
        return timed / self.liability_value if self.liability_value > 0 else None

    @metric("Duration gap", DURATION, missing="No assets")
    def duration_gap(self) -> float | None:
        """D_A − D_L·L/A, before swaps."""
        timed = float(self._timed_values[_ASSETS | _LIABILITIES].sum())
        return timed / self.asset_value if self.asset_value > 0 else None

    @metric("Basis point value (DV01)", AMOUNT)
    def basis_point_value(self) -> float:
        return float(self._timed_values.sum()) * BASIS_POINT

    @metric("Value of caps and floors", AMOUNT, missing="None in the book")
    def option_value(self) -> float | None:
        has_any = any(own.totals.options for own in self.exposures.values())
        return float(self._over_currencies(lambda _, own: own.option_values()).sum()) if has_any else None

    @metric("Unrealised loss not in equity", AMOUNT, missing="No securities")
    def unrealised_loss(self) -> float | None:
        held = self.book.where(product="security").any()
        return (
            self.book.total(product="security") - self.book.total("market_value", product="security") if held else None
        )

    @table
    def gap(self) -> pd.DataFrame:
        """Principal by the bucket in which it reprices, with cash overnight. `net_flow` has interest and no cash."""
        principal, flow, timed = np.zeros((len(LINES), len(LABELS))), np.zeros(len(LABELS)), np.zeros(len(LABELS))
        for own in self.exposures.values():
            net = np.zeros(len(own.years))
            for row, stream in zip(principal, own.streams().values(), strict=True):
                row += by_bucket(stream.principal, self.book.as_of)
                net[: len(stream.total)] += stream.total
            flow += by_bucket(net, self.book.as_of)
            timed += by_bucket(own.timed_values[1], self.book.as_of)
            principal[0, 0] += own.totals.cash
        gap = principal.sum(axis=0)
        return pd.DataFrame(
            {
                "bucket": LABELS,
                "midpoint": MIDPOINTS,
                "assets": principal[_ASSETS].sum(axis=0),
                "liabilities": 0.0 - principal[_LIABILITIES].sum(axis=0),
                "swaps": principal[~(_ASSETS | _LIABILITIES)].sum(axis=0),
                "gap": gap,
                "cumulative_gap": gap.cumsum(),
                "net_flow": flow,
                "basis_point_value": timed * BASIS_POINT,
            }
        )

    @table
    def losses(self) -> pd.DataFrame:
        """A row for each shock and currency, with gains as negative losses."""
        rows = [(name, code, loss) for name in TITLES for code, loss in self.losses_by_currency[name].items()]
        return pd.DataFrame(rows, columns=["shock", "currency", "loss"])

    @table
    def lines(self) -> pd.DataFrame:
        """Values are negative for what the bank owes. The last line holds cash and all else that does not move."""
        values = self.line_values
        has_duration = (_ASSETS | _LIABILITIES) & (np.abs(values) > 1e-12 * np.abs(values).sum())
        durations = np.divide(self._timed_values, values, out=np.full(len(values), np.nan), where=has_duration)
        return pd.DataFrame(
            {
                "line": [*LINES, "cash_and_other"],
                "value": [*values, self.eve - values.sum()],
                "duration": [*durations, 0],
                **{f"loss_{name}": [*self.losses_by_line(name), 0] for name in TITLES},
                **{f"income_change_{way}": self.income_by_line(f"parallel_{way}") for way in ("up", "down")},
            }
        )

    @table
    def zero_curve(self) -> pd.DataFrame:
        rows = [
            (code, years, rate, np.exp(-rate * years))
            for code, (curve, _) in self.curves.items()
            for years, rate in zip(curve.years, curve.rates, strict=True)
        ]
        return pd.DataFrame(rows, columns=["currency", "years", "zero_rate", "discount_factor"])

    @table
    def key_rates(self) -> pd.DataFrame:
        """The loss if one zero rate rises a basis point, and the rise fades linearly to nothing at its neighbours."""
        values = np.zeros(len(KEY_RATES) + 1)
        for own in self.exposures.values():
            to_next, place = np.modf(np.interp(own.years, KEY_RATES, np.arange(len(KEY_RATES))))
            for step, share in enumerate((1 - to_next, to_next)):
                values += total_by(place.astype(np.int64) + step, share * own.timed_values[1], len(values))
        return pd.DataFrame({"years": KEY_RATES, "basis_point_value": values[:-1] * BASIS_POINT})

    def alternatives(self) -> Iterator[Alternative]:
        return alternatives(self.book, self.parameters)

    def verdicts(self, value_limit: float = OUTLIER_SHARE, income_limit: float = LARGE_INCOME_SHARE) -> list[Verdict]:
        value, income = "The worst fall in economic value (ΔEVE) is", "The worst fall in net interest income (NII) is"
        return [
            share_verdict("worst_loss_share", value, self.worst_loss, self.tier1, value_limit),
            share_verdict("income_fall_share", income, -self.worse_income[0], self.tier1, income_limit),
        ]

    @table
    def sensitivities(self) -> pd.DataFrame:
        return self.findings_table()

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken
