"""One bank's call report as a book that adds up to its reported assets, liabilities and equity."""

from collections.abc import Iterator, Mapping
from datetime import date

import numpy as np

from ...core.data import Dataset
from ...core.errors import InputError
from ...core.recent import Recent
from .filing import Filings, quarter_of
from .pools import INTEREST_OF, UNINSURED, pools_of, positions, rows_of

ASSUMPTIONS = (
    "The reported bands are by the earlier of maturity and reset. Maturities are spread evenly over each, and "
    "the last ends after 30 years. Loans in the first band float, and those not due within a year run for 1 to 5.",
    "Loans over a year and mortgage securities repay as annuities. Loans outside the bands are taken to be nonaccrual.",
    "Each kind of asset or liability has one rate: its reported interest over its balance. The Rates and Income "
    "pages bring it up to today's curve, and list each line's beta, prepayment and new business under Assumptions.",
    "Treasuries and Ginnie Mae pass-throughs are Level 1, and other agency securities Level 2A. The held and pledged "
    "shares, and the loss on HTM securities, are the same in every band.",
    f"Brokered deposits are from financial firms, uninsured ones from companies, and the rest from households. Where "
    f"the report does not say, {UNINSURED:.0%} is uninsured, and all balances due count as reserves.",
    "Swaps and other derivatives are left out. Trading positions and the loan allowance are in other assets and "
    "liabilities, and do not move with rates.",
)
YEAR_TO_DATE = (
    "Yields and costs are from the year to date, which lags a market that has moved. Load the quarter before too, "
    "for those of the last quarter."
)
RESTARTED = (
    "This bank's income for the year to date is less than a quarter before, as after a takeover. It covers only part "
    "of the year, so yields, costs and NII that rest on it are too low."
)


def _warnings(filing: Filings, is_named: bool) -> Iterator[str]:
    if not is_named:
        yield f"No bank is chosen, so this is the largest: {filing.title()}. Set bank to a name or an RSSD number."
    yield (
        f"{filing.title()}: a call report gives no coupons, kinds of depositor or swaps. So these are estimates on our "
        "assumptions, listed on the Book page, and no prediction of failure. Liquidity depends on them most."
    )
    if not filing.has_last_quarter[0]:
        yield RESTARTED if filing.restarted[0] else YEAR_TO_DATE
    if np.isnan(filing.known("5597")[0]):
        yield (
            f"The file does not give this bank's uninsured deposits, so they are taken as {UNINSURED:.0%} of all. If "
            "there are more, its liquidity is worse than shown."
        )
    if filing.lacks["RCL"][0]:
        yield "The file lacks the schedule RC-L, so undrawn lines are left out, which flatters liquidity."
    if np.isnan(filing.known("8274")[0]):
        yield "The file does not give this bank's Tier 1 capital, so its equity stands in."


def bank_book(reports: Dataset, bank: str | None, as_of: date, rates: Mapping[str, float] | None = None) -> Dataset:
    """`rates` are by line, in place of the reported ones."""

    def build() -> Dataset:
        quarter = quarter_of(reports, as_of)
        filing = quarter.only(quarter.find(bank))
        filing.insist_on_a_book()
        own = rates or {line: filing.rates[kind][0] for line, kind in INTEREST_OF.items()}
        pools = [pool for pool in pools_of(filing) if abs(pool.amount[0]) > 1e-6]
        if not pools:
            raise InputError(f"{filing.title()} reports no assets or liabilities.", "bank")
        rows = [row for pool in pools for row in rows_of(pool, pool.amount[0], own.get(pool.line, 0.0))]
        table = positions(rows, filing.as_of).assign(tier1=filing.known("8274")[0])
        return Dataset(filing.title(), table, tuple(_warnings(filing, bank is not None)))

    books: Recent[Dataset] = reports.derived("books of banks", lambda: Recent(16))
    return books.get((bank, as_of, *(rates or {}).values()), build)
