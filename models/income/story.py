"""Net interest income in words."""

from collections.abc import Iterator

import numpy as np

from ..book.dates import spell
from ..book.vocabulary import LENDING, SWAPS
from ..core.units import PERCENT, show
from ..core.wording import counted, listed
from ..rates.alternatives import SHARE
from ..rates.market import BUILT_IN, about_curves
from ..rates.shocks import sizes_of
from ..unused import unused
from .figures import IncomeFigures, Outcome
from .pricing_doubts import about_pricing
from .segments import UndatedSegment
from .tables import IncomeTables

_STALE_DAYS = 7
_MATERIAL = 0.02


def levels(result: IncomeFigures) -> str:
    second = "" if result.nii_year_2 is None else f" and {result.money(result.nii_year_2)} in year 2"
    return f"Net interest income (NII) is {result.money(result.nii_year_1)} in year 1{second}."


def _fall(outcome: Outcome, which: str, size: str) -> str:
    return f"The {which} scenario, {outcome.scenario.title.lower()}, lowers NII by {size} in year {outcome.year}"


def verdict(result: IncomeFigures) -> str:
    worst = result.worst
    if result.worst_scenario is None:
        return "No standard scenario lowers NII."
    if np.isnan(worst.share):
        return f"{_fall(worst, 'worst', result.money(-worst.change))}."
    outcome = f"{'over' if worst.breaches else 'within'} its limit of {show(worst.limit, PERCENT)}"
    if not worst.breaches and (others := len({own.scenario.name for own in result.outcomes if own.breaches})):
        outcome += f", but a limit is breached in {counted(others, 'scenario')}"
    return f"{_fall(worst, 'worst', show(-worst.share, SHARE))}, {outcome}."


def tightest(result: IncomeFigures) -> str:
    own = result.tightest
    if result.worst_scenario is None or np.isnan(own.share):
        return verdict(result)
    return f"{_fall(own, 'tightest', show(-own.share, SHARE))}, against a limit of {show(own.limit, PERCENT)}."


def unfunded_month(result: IncomeFigures) -> int | None:
    """The first at whose end the plan borrows more overnight than today's cash and unencumbered HQLA."""
    over = np.flatnonzero(result.overnight_borrowing > _liquid_assets(result) + 1e3 * result.rounding)
    return int(over[0]) if over.size else None


def _liquid_assets(result: IncomeFigures) -> float:
    book = result.book
    securities = book.total("market_value", product="security", pledge="free", hqla=("1", "2a", "2b", "2b_rmbs"))
    return max(book.total(product="cash", what_if=False) + securities, 0.01 * book.assets)


def _about_funding(result: IncomeFigures) -> Iterator[str]:
    borrowed, month = result.overnight_borrowing, unfunded_month(result)
    peak = f"{result.money(borrowed.max())} in month {borrowed.argmax()}"
    if month is not None:
        yield (
            f"The plan cannot be funded. From month {month} it needs more overnight borrowing than the bank has in "
            f"cash and unencumbered HQLA, with a peak of {peak}. The figures assume that it can borrow this. Grow the "
            "funding, add a deal, or slow the growth of the assets."
        )
    elif borrowed.max() > _MATERIAL * result.book.assets > 0:
        yield f"The plan relies on overnight borrowing, which peaks at {peak}."


def _about_market(result: IncomeFigures) -> Iterator[str]:
    chosen, curves = result.parameters, [history.curve for history in result.histories.values()]
    for code, history in result.histories.items():
        yield from history.warnings
        last = history.today + result.standard.paths[code].ends[-1]
        if chosen.base_rates == "history" and history.days[-1] < last - _STALE_DAYS:
            ends = spell(np.datetime64(int(history.days[-1]), "D").item())
            yield f"The curve file ends on {ends}, before the plan does. Its last curve is held from then on."
    yield from about_curves(curves, is_own_book=result.data is not None)
    if chosen.curve_points not in BUILT_IN and all(own.parameter != "curve_points" for own in curves):
        yield f"The points of the curve (curve_points) are not used: rates come from {curves[0].origin}."
    if missing := [code for code in result.histories if sizes_of(code, chosen) is None]:
        yield f"Basel gives no shock sizes for {listed(missing)}, so its largest are used. Set yours in shock_sizes."


def _about_book(result: IncomeFigures) -> Iterator[str]:
    book, chosen, table = result.book, result.parameters, result.assumed_by_line
    if not book.where(side="liability").any():
        yield "The book has no liabilities, so this is interest earned with no cost of funding."
    if any(np.isnan(own.share) for own in result.outcomes):
        yield "NII is not positive in the base case, so the limits on its fall cannot be tested."
    mixed = [line for line, own in table.items() if line.has_unlike_terms and own["term_months"].origin == "book"]
    if mixed:
        yield (
            f"Short and long contracts are mixed in {listed((f'“{line.title}”' for line in mixed), 4)}, and are all "
            "renewed at their line's mean term and spread." + " Add a column `line` to split them." * bool(result.data)
        )
    on_call = book.total(product=LENDING, dated=False, floating=False, overdue=False)
    if result.data is not None and on_call > 0:
        yield f"Loans of {result.money(on_call)} have no maturity, so they follow the overnight rate in full."
    idle = sum(
        segment.opening
        for row, segment, plan, _ in result.standard.parts
        if row.side == "asset" and isinstance(segment, UndatedSegment) and not segment.rate and plan.beta
    )
    if idle > _MATERIAL * book.assets > 0:
        yield f"Assets of {result.money(idle)} have a zero or blank rate, so they earn only the change in market rates."
    for row in chosen.assumptions:
        if row.refinancing and row.prepayment is not None:
            yield f"The line “{row.line}” prepays by the refinancing curve, so its prepayment rate is not used."
    if not book.where(product=SWAPS).any():
        yield from unused(chosen, ["renew_swaps"], "without a swap")
    if not any(row.refinancing for row in chosen.assumptions):
        yield from unused(chosen, ["refinancing_curve"], "unless a line uses refinancing")


def about_transfer_rates(result: IncomeFigures) -> list[str]:
    """A warning if any fixed-rate contract is priced on today's curve for want of its own."""
    portfolio = result.portfolio

    def earliest() -> float:
        own = portfolio.contracts
        start = own["start"][~own["floating"] & (own["due_day"] > 0)]
        return np.inf if start.empty else -np.inf if start.isna().any() else start.min().timestamp() / 86_400

    first = portfolio.cache.get("earliest start", earliest)
    if all(first >= (own.days[0] if own.has_past else own.today) for own in result.histories.values()):
        return []
    return [
        "Some contracts have no start date, or started before the curve file does. Their transfer rates and spreads "
        "use today's curve, so their margins include the move in rates since they were written."
    ]


def about_plan(result: IncomeFigures) -> list[str]:
    """What the overview passes on."""
    return [*_about_funding(result), *_about_market(result)]


def warnings(result: IncomeFigures) -> list[str]:
    of_own_book = [*about_pricing(result), *about_transfer_rates(result)] if result.data is not None else []
    return [*about_plan(result), *_about_book(result), *of_own_book]


def about_ratios(result: IncomeTables) -> list[str]:
    """Where the plan takes a ratio below 100%."""
    found = []
    for name in ("lcr", "nsfr"):
        ratios = result.liquidity.set_index("month")[name]
        if ratios.iloc[0] >= 1 > ratios.min():
            found.append(f"Along the plan, the {name.upper()} falls below 100% by month {ratios.lt(1).idxmax()}.")
    return found
