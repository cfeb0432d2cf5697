"""The market rate at which each contract was written: what spreads and transfer rates are measured against."""

from typing import Any

import numpy as np
import pandas as pd

from ..book.columns import among
from ..book.dates import MONTH, YEAR, Floats, Integers, Mask, day_numbers, join, split
from ..book.flows import total_by
from ..book.vocabulary import SWAPS, WHAT_IF
from .market import CurveHistory
from .options import index_rate
from .par import ANNUITY, Repayments, whole_term

_MOST_CURVES = 400
_TERM_BANDS = np.concatenate([[0.1, 0.3, 0.6], np.arange(1.5, 12), np.arange(15, 61, 6), np.arange(78, 1200, 24)])
_COUPON_BAND = 0.03


def group_rows(*keys: Any) -> tuple[Integers, Integers]:
    """Each row's group, and one row of each group."""
    group = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        codes, distinct = pd.factorize(np.asarray(key), use_na_sentinel=False)
        group = pd.factorize(group * len(distinct) + codes)[0] if len(distinct) > 1 else group
    example = np.zeros(group.max(initial=-1) + 1, np.int64)
    example[group] = np.arange(len(group))
    return group, example


def starts(contracts: pd.DataFrame, today: int) -> Floats:
    """NaN where the book gives none. A what-if deal starts today, unless it is dated."""
    lines, start = contracts["line"], day_numbers(contracts["start"])
    is_deal = among(lines, [name for name in lines.cat.categories if name.startswith(WHAT_IF)])
    return np.where(is_deal & np.isnan(start), today, start)


def original_terms(contracts: pd.DataFrame, today: int) -> Floats:
    """In months. With no start, twice what remains; for a bucket, to its middle."""
    last = today + contracts["due_day"].to_numpy(float)
    end, start = (last + np.fmin(day_numbers(contracts["repaid_from"]), last)) / 2, starts(contracts, today)
    return np.where(start < end, end - start, 2 * (end - today)) / MONTH


def has_implied_rate(contracts: pd.DataFrame) -> Mask:
    """Rows of a payment schedule that state interest, and no rate."""
    return ~np.isnan(contracts["stated_interest"].to_numpy()) & (contracts["rate"].to_numpy() == 0)


def coupons(contracts: pd.DataFrame) -> Floats:
    """Rows with no rate get the one that earns all the interest that their line states in their currency."""
    rate, stated = contracts["rate"].to_numpy(), contracts["stated_interest"].to_numpy()
    rows = ~np.isnan(stated)
    if not rows.any():
        return rate
    line = group_rows(*(contracts[name].cat.codes[rows] for name in ("line", "product", "currency")))[0]
    lent = np.bincount(line, (contracts["face_value"] * contracts["due_day"] / YEAR)[rows])
    implied = np.zeros(len(rate))
    implied[rows] = np.divide(np.bincount(line, stated[rows]), lent, out=np.zeros(len(lent)), where=lent != 0)[line]
    return np.where(has_implied_rate(contracts), implied, rate)


class Vintages:
    """Dated contracts of one currency, pooled by schedule and start, so that a new curve touches only the pools."""

    def __init__(self, contracts: pd.DataFrame, today: int, *, by_start: bool) -> None:
        start = starts(contracts, today)
        term = np.where(np.isnan(start), contracts["due_day"] / MONTH, original_terms(contracts, today))
        written = np.fmin(start, today).astype(np.int64) if by_start else np.full(len(start), today)
        if by_start and len(pd.unique(written)) > _MOST_CURVES:
            written = np.minimum(join(split(written)[0], np.array([14])), today)
        repayment, coupon = contracts["repayment"].cat.codes.to_numpy(), contracts["rate"].to_numpy()
        frequency = contracts["frequency"].to_numpy()
        reset = contracts["reset_months"].to_numpy() * ~among(contracts["product"], SWAPS)
        bands = np.searchsorted(_TERM_BANDS, term), np.floor(coupon / _COUPON_BAND) * (repayment == ANNUITY)
        fixed = (own * (reset == 0) for own in (written, frequency, repayment, *bands))
        self.pool, self.example = group_rows(reset, *fixed)
        weight = np.abs(contracts["face_value"].to_numpy()) + 1e-9
        self._term, self._coupon = (self.total(weight * own) / self.total(weight) for own in (term, coupon))
        self._written, self._reset = written[self.example], reset[self.example]
        self._frequency, self._repayment = frequency[self.example], repayment[self.example]

    def total(self, values: Floats) -> Floats:
        return total_by(self.pool, values, len(self.example))

    def market_rates(self, history: CurveHistory) -> Floats:
        """For each pool, the par rate of its schedule on the curve of its start, or if it floats, today's index."""
        rates = index_rate(history.curve.at, np.maximum(self._reset, 1) / 12)
        for day in np.unique(self._written[self._reset == 0]):
            own = (self._written == day) & (self._reset == 0)
            term = whole_term(self._term[own])
            plans = Repayments.of(term, self._frequency[own], self._repayment[own], self._coupon[own])
            rates[own] = plans.par_rate(plans.discount(history.on(day).at))
        return rates
