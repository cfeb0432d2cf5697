"""Funds transfer pricing of year 1: each line's margin over the matched market rate, and what the treasury keeps.

lending margin = interest earned − transfer interest,    funding margin = transfer interest − interest paid
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..book.dates import Floats
from ..book.vocabulary import LENDING, RESERVES
from ..rates.lines import is_renewed
from ..rates.par import BULLET, LINEAR, NewContract, simple_rate
from ..rates.parameters import CORE_CAPS
from ..rates.vintages import Vintages, original_terms
from . import runoff
from .earnings import MIGRATED_TO, Renewal, Repricing
from .scenarios import monthly_means
from .segments import DatedSegment
from .simulation import MIGRATED, OVERNIGHT_BORROWING, OVERNIGHT_LENDING, Part, Simulation, earns

_YEAR = slice(12)
Premium = Callable[[Any], Any]
"""For a term in months."""


def _locked_in(simulation: Simulation, segment: DatedSegment, premium: Premium) -> Floats:
    """By month, the mean of what was set as each contract was written: its premium, and if fixed, its par rate."""
    contracts, history = simulation.portfolio.contracts.iloc[segment.rows], simulation.paths[segment.currency].history
    rates = premium(original_terms(contracts, segment.today))
    if not segment.floating and is_renewed(contracts).all():
        vintages = Vintages(contracts, segment.today, by_start=history.has_past)
        rates = rates + vintages.market_rates(history)[vintages.pool]
    ends = segment.ends[:13]
    weighted = monthly_means(runoff.balances(segment.terms, segment.today, int(ends[-1]), rates)[0], ends)
    principal = monthly_means(segment.whole.principal[0], ends)
    return np.divide(weighted, principal, out=np.zeros(12), where=principal > 1e-12 * segment.terms.amount.sum())


def _of_dated(simulation: Simulation, part: Part, premium: Premium) -> float:
    segment, plan, new = part.segment, part.plan, part.earnings.new
    assert isinstance(segment, DatedSegment)
    assert isinstance(plan, Renewal)
    paths, old, interest = simulation.paths[segment.currency], part.earnings.balance[0, _YEAR], 0.0
    key = "locked in", paths.history.key, simulation.parameters.liquidity_premium
    rates = segment.cache.get(key, lambda: _locked_in(simulation, segment, premium))
    if segment.floating:
        opening = simple_rate(paths.history.curve.at, segment.reset_months) * segment.over_opening_index
        rates = rates + segment.fixings.index_rates(segment.index(paths)[:1], 12)[0] + opening
    if new and plan.contract:
        old = old - new.balance[_YEAR]
        interest = (new.market_interest + new.balance * premium(plan.contract.term) / 12)[_YEAR].sum()
    return float(interest + old @ rates / 12)


def _of_undated(simulation: Simulation, part: Part, premium: Premium) -> float:
    segment, plan, chosen = part.segment, part.plan, simulation.parameters
    assert isinstance(plan, Repricing)
    paths, balance = simulation.paths[segment.currency], part.earnings.balance[0, _YEAR]
    rates = paths.overnight[0, _YEAR]
    if part.row == MIGRATED:
        margin = premium(MIGRATED_TO.term) - plan.spread
        return float(part.earnings.interest[0, _YEAR].sum() + balance.sum() * margin / 12)
    if segment.product == "demand_deposit":
        who: Any = next(iter(segment.by_counterparty))
        usual = (chosen.core_share[who], chosen.core_life[who]) if who in CORE_CAPS else (0, 0)
        assumed = [simulation.table[segment.line][name] for name in ("core_share", "core_life")]
        share, life = (own.value if own.origin == "yours" else other for own, other in zip(assumed, usual, strict=True))
        if share and life:
            core = NewContract(max(round(24 * life), 1), 1, LINEAR, 0).market_rate(paths.history.curve.at)
            rates = plan.beta * rates + (1 - plan.beta) * (core + premium(12 * life))
    elif not earns(segment):
        return 0.0
    elif segment.product not in (*RESERVES, *LENDING):  # a perpetual bond
        rates = np.full(12, NewContract(360, 12, BULLET, 0).market_rate(paths.history.curve.at) + premium(360))
    return float(balance @ rates / 12)


def transfer_pricing(simulation: Simulation) -> pd.DataFrame:
    """In the first scenario. Swaps and the overnight position are the treasury's own."""
    points = dict(
        sorted(({0.0: 0.0} | {12 * own.years: own.rate for own in simulation.parameters.liquidity_premium}).items())
    )

    def premium(months: Any) -> Any:
        return np.interp(months, list(points), list(points.values()))

    totals = simulation.by_line
    treasury = {
        row: 0.0 for row in totals if row.side != "swap" and row not in (OVERNIGHT_LENDING, OVERNIGHT_BORROWING)
    }
    for part in simulation.parts:
        if part.row in treasury:
            price = _of_dated if isinstance(part.segment, DatedSegment) else _of_undated
            treasury[part.row] += part.segment.sign * part.segment.size * price(simulation, part, premium)
    rows = []
    for row, own in totals.items():
        balance, nii = own.balance[0, _YEAR].mean(), own.interest[0, _YEAR].sum()
        mismatch, sign = treasury.get(row, nii), -1 if row.side == "liability" else 1
        rates = (
            (sign * nii / balance, sign * mismatch / balance) if balance and row.side != "swap" else (np.nan, np.nan)
        )
        margins = [(nii - mismatch) * (row.side == side) + 0.0 for side in ("asset", "liability")]
        rows.append((*row, balance, *rates, *margins, mismatch, nii))
    names = ["line", "title", "side", "balance", "customer_rate", "transfer_rate", "lending_margin", "funding_margin"]
    return pd.DataFrame(rows, columns=[*names, "mismatch", "nii"])
