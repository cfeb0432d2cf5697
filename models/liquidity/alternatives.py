"""What the liquidity figures assume unless they are told, and the limits that they are held to."""

from collections.abc import Iterator

from ..book.book import Book
from ..book.dates import Mask
from ..book.sensitivities import Alternative, Verdict
from ..core.units import DAYS, PERCENT, Unit, show
from .parameters import LiquidityParameters
from .survival import Survival

_UNASSESSED_RETAIL = 0.2
"""The top of the range for retail deposits whose risk was not assessed: Regulation 2015/61, Article 25(3)."""


def _may_be_breakable(book: Book) -> Mask:
    return book.where(product="term_deposit", stage="current") & book.took("breakable")


def _may_be_interbank(book: Book) -> Mask:
    return book.where(product="borrowing") & book.took("counterparty")


def alternatives(book: Book, chosen: LiquidityParameters) -> Iterator[Alternative]:
    if _may_be_breakable(book).any():
        yield Alternative(
            "breakable",
            "your term deposits can be broken",
            "To settle this, add a column 'breakable'.",
            book=lambda book: book.moved(_may_be_breakable(book), breakable=True),
        )
    if _may_be_interbank(book).any():
        yield Alternative(
            "counterparty",
            "your borrowing with no counterparty is from banks",
            "To settle this, add a column 'counterparty'.",
            book=lambda book: book.moved(_may_be_interbank(book), counterparty="bank"),
        )
    if chosen.rules == "eu":
        yield Alternative(
            "lcr_funding",
            "other retail deposits take the EU's highest outflow rate, 20%",
            "To settle this, set their rate in lcr_funding.",
            {"lcr_funding": chosen.lcr_funding | {"retail": _UNASSESSED_RETAIL}},
        )
    yield Alternative(
        "run_goes_on", "the run goes on to the horizon", "To settle this, set run_goes_on.", {"run_goes_on": True}
    )
    yield Alternative(
        "renewals_fall_due",
        "renewed funding falls due again",
        "To settle this, set renewals_fall_due.",
        {"renewals_fall_due": True},
    )


def shown_ratio(ratio: float) -> tuple[float, Unit]:
    """A ratio just short of 100% never reads as 100%."""
    return (min(ratio, 0.999), Unit("percent", decimals=1)) if 0.995 <= ratio < 1 else (ratio, PERCENT)


def ratio_verdict(measure: str, ratio: float | None, limit: float = 1) -> Verdict:
    subject = f"The {measure.upper()} is"
    if ratio is None:
        return Verdict(measure, subject, None, "not defined", None, 0)
    return Verdict(measure, subject, ratio, show(*shown_ratio(ratio)), bool(ratio >= limit), ratio / (limit or 1))


def survival_verdict(run: Survival, limit: int) -> Verdict:
    """`run` must reach the limit."""
    days = run.survival_days
    text = f"all {show(run.days, DAYS)}" if days is None else show(days, DAYS)
    lasted = run.days if days is None else days
    return Verdict("survival_days", "Cash lasts", days, text, bool(lasted >= limit), lasted / limit)
