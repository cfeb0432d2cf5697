"""What one segment holds and earns in each month, under each scenario."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..book.dates import YEAR, Floats, Integers
from ..rates.assumptions import left_after_a_month, refinancing_rate
from ..rates.par import BULLET, NewContract
from .renewal import left_by_day, originate, rate_weights, topped_up
from .scenarios import RatePaths, monthly_means
from .segments import DatedSegment, UndatedSegment

MIGRATED_TO = NewContract(12, 0, BULLET, 0)
_LONGEST_MONTH = 31


class NewBusiness(NamedTuple):
    """In the first scenario."""

    written: Floats
    """On each day."""
    left: Floats
    balance: Floats
    """Each month's mean."""
    market_interest: Floats
    """Without the spread."""


class Earnings(NamedTuple):
    """Each has a row for each scenario, or one for all, and a column for each month."""

    balance: Floats
    """The mean carrying amount."""
    closing: Floats
    """From month 0."""
    interest: Floats
    new: NewBusiness | None = None


class Renewal(NamedTuple):
    """A dated segment's assumptions."""

    contract: NewContract | None
    spread: float
    growth: float
    prepayment: float
    refinancing_curve: tuple[float, ...] | None
    beta: float = 1
    """The share of a move in the market that reaches new business, and a floating rate."""


class Repricing(NamedTuple):
    """An undated segment's assumptions."""

    growth: float
    beta: float
    beta_down: float
    speed: float = 1
    migration: float = 0
    spread: float = 0


def _grown(growth: float, ends: Integers) -> Floats:
    return (1 + growth) ** (np.arange(ends[-1] + 1) / YEAR)


def _left_of_new(plan: Renewal, paths: RatePaths, first_payment: int = 1) -> Floats:
    """To a year past the plan, for the NSFR. An annuity keeps the schedule that it would have today."""
    assert plan.contract
    coupon = float(plan.contract.market_rate(paths.history.curve.at, plan.spread)) + plan.spread
    return left_by_day(plan.contract.repayments(coupon), int(paths.ends[-1]) + YEAR, first_payment)


def _followed(plan: Renewal, paths: RatePaths) -> Floats:
    """New business's rate at each knot, before its spread."""
    assert plan.contract
    market = paths.market_rate(plan.contract, plan.spread)
    if plan.beta == 1:
        return market
    return plan.beta * market + (1 - plan.beta) * plan.contract.market_rate(paths.history.curve.at, plan.spread)


class Volumes(NamedTuple):
    """What is the same in every scenario."""

    principal: Floats
    """Each month's mean, of the opening contracts."""
    balance: Floats
    closing: Floats
    known_interest: Floats
    written: Floats
    left: Floats
    by_knot: Floats
    """New business's mean balance, by the knot that gives its rate."""


def volumes_of(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Volumes:
    ends, pool = paths.ends, segment.whole
    days, months = int(ends[-1]) + 1, len(ends) - 1
    alive = left_after_a_month(plan.prepayment) ** np.arange(months + 1)
    alive_daily = np.repeat(alive, np.diff(ends, append=days))
    principal, premium = pool.principal[0, :days] * alive_daily, pool.premium[0, :days] * alive_daily
    balance, written, left = principal + premium, np.zeros(days), np.zeros(days)
    by_knot = np.zeros((len(paths.knots), months))
    if plan.contract:
        # Prepayment takes the same share of old and new, so the renewal is solved on amounts before it.
        need = (segment.planned[:days] * _grown(plan.growth, ends) - balance) / alive_daily
        left = _left_of_new(plan, paths)
        written, new = originate(need, left[:days])
        by_knot = paths.to_days @ rate_weights(written, left[:days], ends, plan.contract.reset_months) * alive[:-1]
        balance = balance + new * alive_daily
    elif not segment.has_maturity:  # as an overdraft, it grows or shrinks on the terms that it has
        principal, balance = (own * _grown(plan.growth, ends) for own in (principal, balance))
    interest = pool.interest[0, :months] * alive[:-1] + np.diff(premium[ends])
    return Volumes(
        monthly_means(principal, ends), monthly_means(balance, ends), balance[ends], interest, written, left, by_knot
    )


def _volumes(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Volumes:
    key = plan._replace(beta=1), paths.history.key, paths.base_rates, len(paths.ends)
    return segment.cache.get(key, lambda: volumes_of(segment, plan, paths))


def interest_below_zero(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Floats:
    """What a floor of 0% would add to the interest on new business, by scenario and month."""
    return np.maximum(-_followed(plan, paths) - plan.spread, 0) @ _volumes(segment, plan, paths).by_knot / 12


def _renewed(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Earnings:
    months, volumes = len(paths.ends) - 1, _volumes(segment, plan, paths)
    interest, new = volumes.known_interest[None], None
    if segment.floating:
        rates = segment.cache.get(
            (paths, plan.beta), lambda: segment.fixings.rates(segment.index(paths, plan.beta), months)
        )
        interest = interest + volumes.principal * rates / 12
    if plan.contract:
        at_market = _followed(plan, paths) @ volumes.by_knot / 12
        new = NewBusiness(volumes.written, volumes.left, volumes.by_knot.sum(axis=0), at_market[0])
        interest = interest + at_market + plan.spread * new.balance / 12
    return Earnings(volumes.balance[None], volumes.closing[None], interest, new)


def _refinanced(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Earnings:
    """Each coupon prepays at its own rate, which differs by scenario, so this goes month by month."""
    assert plan.contract
    assert plan.refinancing_curve
    ends, pools, left = paths.ends, segment.by_coupon, _left_of_new(plan, paths, _LONGEST_MONTH)
    days, months, scenarios = int(ends[-1]) + 1, len(ends) - 1, len(paths.scenarios)
    rate = _followed(plan, paths) @ paths.to_days + plan.spread
    coupons = np.hstack([np.tile(pools.coupon, (scenarios, 1)), monthly_means(rate, ends)])
    planned, carrying = segment.planned[:days] * _grown(plan.growth, ends), pools.principal + pools.premium
    ages = np.ascontiguousarray(sliding_window_view(np.pad(left[:days], _LONGEST_MONTH), _LONGEST_MONTH)[::-1])
    old, written, balance = np.ones((scenarios, len(pools.coupon))), np.zeros_like(rate), np.zeros_like(rate)
    interest, new = np.zeros((scenarios, months)), np.zeros((2, months))
    for month, (first, stop) in enumerate(zip(ends, [*ends[1:], days], strict=True)):
        shares = ages[days + 1 - first :][:stop, : stop - first]  # L(t − s), with a row for each s
        held = old @ carrying[:, first:stop] + written[:, :first] @ shares[:first]
        written[:, first:stop] = topped_up(planned[first:stop] - held)
        balance[:, first:stop] = held + written[:, first:stop].cumsum(axis=1)
        if month == months:
            break
        means = written[:, :stop] * shares.mean(axis=1)
        earned = np.einsum("sd,sd->s", means, rate[:, :stop]) / 12
        new[:, month] = means[0].sum(), earned[0] - plan.spread * means[0].sum() / 12
        interest[:, month] = earned + old @ (pools.interest[:, month] - pools.premium[:, first])
        known = coupons[:, : len(pools.coupon) + month + 1]
        stays = left_after_a_month(refinancing_rate(known, rate[:, stop, None], plan.refinancing_curve))
        old *= stays[:, : len(pools.coupon)]
        written[:, :stop] *= np.repeat(stays[:, len(pools.coupon) :], np.diff(ends[: month + 2]), axis=1)
        interest[:, month] += old @ pools.premium[:, stop]
    return Earnings(monthly_means(balance, ends), balance[:, ends], interest, NewBusiness(written[0], left, *new))


def of_dated(segment: DatedSegment, plan: Renewal, paths: RatePaths) -> Earnings:
    simulate = _refinanced if plan.refinancing_curve and plan.contract else _renewed
    return segment.cache.get((plan, paths), lambda: simulate(segment, plan, paths))


@lru_cache(maxsize=64)
def lags(speed: float, months: int) -> Floats:
    """xₘ = xₘ₋₁ + speed·(aimₘ − xₘ₋₁), as a matrix to apply to the aims."""
    later = np.arange(months) - np.arange(months)[:, None]
    return speed * (1 - speed) ** np.maximum(later, 0) * (later >= 0)


def _migrated(plan: Repricing, move: Floats) -> Floats:
    """The share that has moved to term deposits, from month 0."""
    aims, share = np.clip(plan.migration * 100 * move, 0, 1), np.zeros((len(move), move.shape[1] + 1))
    for month, aim in enumerate(aims.T):
        share[:, month + 1] = share[:, month] + plan.speed * np.maximum(aim - share[:, month], 0)
    return share


def _as_term_deposits(balance: Floats, closing: Floats, plan: Repricing, paths: RatePaths) -> Earnings:
    """What moves in a month is placed as it opens, and is renewed every twelve."""
    rate = paths.market_rate(MIGRATED_TO, plan.spread) @ paths.to_days[:, paths.ends[:-1]] + plan.spread
    placed = np.diff(balance, prepend=0)
    for month in range(12, placed.shape[1]):
        placed[:, month] += placed[:, month - 12]
    later = np.arange(placed.shape[1]) - np.arange(placed.shape[1])[:, None]
    return Earnings(balance, closing, (placed * rate) @ ((later >= 0) & (later < 12)) / 12)


def migration_cost(plan: Repricing, paths: RatePaths) -> float:
    """The interest that one unit of deposits comes to be paid as term deposits, in the first scenario."""
    gone = _migrated(plan, paths.overnight - paths.opening_overnight)
    return float(_as_term_deposits(gone[:, 1:], gone, plan, paths).interest[0].sum())


def aims_of(plan: Repricing, paths: RatePaths) -> Floats:
    """The move that the rate heads for in each month, with what it has yet to pass on of earlier ones."""

    def passed_on(move: Floats) -> Floats:
        return move * np.where(move > 0, plan.beta, plan.beta_down)

    gap = passed_on(paths.earlier_moves) @ (1 - plan.speed) ** np.arange(1, len(paths.earlier_moves) + 1)
    return gap + passed_on(paths.overnight - paths.opening_overnight)


def _repriced(segment: UndatedSegment, plan: Repricing, paths: RatePaths) -> tuple[Earnings, Earnings | None]:
    ends, move = paths.ends, paths.overnight - paths.opening_overnight
    rate = segment.rate + np.interp(aims_of(plan, paths), *segment.bounded) @ lags(plan.speed, len(ends) - 1)
    daily = segment.opening * _grown(plan.growth, ends)[None]
    balance, closing = monthly_means(daily, ends), daily[:, ends]
    if not plan.migration:
        return Earnings(balance, closing, balance * rate / 12), None
    gone = _migrated(plan, move)
    stays = balance * (1 - gone[:, 1:])
    moved = _as_term_deposits(balance - stays, closing * gone, plan, paths)
    return Earnings(stays, closing * (1 - gone), stays * rate / 12), moved


def of_undated(segment: UndatedSegment, plan: Repricing, paths: RatePaths) -> tuple[Earnings, Earnings | None]:
    """Its own, and those of any part that migrates to term deposits."""
    return segment.cache.get((plan, paths), lambda: _repriced(segment, plan, paths))
