"""Warnings where the book does not say enough to price a line, and NII may be too high for it."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..core.units import show
from ..core.wording import listed
from ..rates.vintages import has_implied_rate
from .earnings import Renewal, interest_below_zero
from .figures import MARGIN, IncomeFigures
from .segments import DatedSegment

_MATERIAL = 0.01
"""Of NII."""


def _implied_rates(result: IncomeFigures) -> Iterator[str]:
    def rates() -> list[str]:
        book, own = result.book.contracts, result.portfolio.contracts
        own = own[has_implied_rate(book) & (own["rate"] != 0)]
        titles = {line.name: line.title for line in result.portfolio.lines}
        highest = own.groupby("line", observed=True)["rate"].max().sort_values(ascending=False)
        return [f"{show(rate, MARGIN)} for {titles[name]}" for name, rate in highest.items() if name in titles]

    if found := result.portfolio.cache.get("implied rates", rates):
        yield (
            f"The payment schedule gives no rates, so they are inferred from its interest: {listed(found, 4)}. That "
            "includes interest already accrued, so the rates of short lines are too high. Add a column `rate`."
        )


def _renewed_funding(result: IncomeFigures) -> Iterator[tuple[DatedSegment, Renewal, float, float]]:
    """With the mean balance of its new business and the market's interest on that, both summed over the years."""
    for row, segment, plan, (*_, new) in result.standard.parts:
        if row.side == "liability" and new and isinstance(segment, DatedSegment) and isinstance(plan, Renewal):
            yield segment, plan, new.balance.sum() / 12, new.market_interest.sum()


def _funding_without_spread(result: IncomeFigures) -> Iterator[str]:
    saved: dict[str, float] = defaultdict(float)
    for segment, _, balance, interest in _renewed_funding(result):
        if result.assumed_by_line[segment.line]["spread"].origin == "default":
            has_margin = segment.floating and not segment.over_opening_index
            paid = segment.fixings.margin[0] * balance + interest if has_margin else segment.whole.coupon[0] * balance
            saved[segment.line.title] += segment.size * (paid - interest)
    saved = {title: amount for title, amount in saved.items() if amount > 0}
    if sum(saved.values()) > _MATERIAL * abs(result.standard.nii[0].sum()):
        yield (
            f"The book gives no spread for {listed(saved, 4)}, so that funding is renewed at the market rate. Over the "
            f"horizon, that costs {result.money(sum(saved.values()))} less than its current rate. Set its spread "
            "under Assumptions."
        )


def _negative_deposit_rates(result: IncomeFigures) -> Iterator[str]:
    base = result.standard
    extra = np.zeros_like(base.nii)
    for segment, plan, *_ in _renewed_funding(result):
        if segment.product == "term_deposit":
            extra += segment.size * interest_below_zero(segment, plan, base.paths[segment.currency])
    years = np.arange(12, min(result.parameters.months, 24) + 1, 12)
    extra, nii = (np.add.reduceat(own[:, : years[-1]], years - 12, axis=1) for own in (extra, base.nii))
    scenario, year = np.unravel_index((nii - extra - nii[0]).argmin(), nii.shape)
    if extra[scenario, year] > _MATERIAL * abs(nii[0, year]) + result.rounding:
        title = next(iter(base.paths.values())).scenarios[scenario].title.lower()
        yield (
            f"New term deposits have no floor, and are paid less than 0% in the {title} scenario. With a floor at 0%, "
            f"its NII in year {year + 1} would be {result.money(float(extra[scenario, year]))} lower."
        )


def about_pricing(result: IncomeFigures) -> list[str]:
    return [*_implied_rates(result), *_funding_without_spread(result), *_negative_deposit_rates(result)]
