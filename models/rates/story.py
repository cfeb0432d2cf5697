"""Rate risk in words."""

from collections.abc import Iterator

from ..book.vocabulary import COUNTERPARTIES, LENDING
from ..core.units import PERCENT, YEARS, show
from ..core.wording import listed
from ..unused import unused
from .alternatives import SHARE
from .figures import RatesFigures
from .market import BUILT_IN, about_curves
from .parameters import CORE_CAPS, ONE_OR_EACH
from .shocks import FOR_UNNAMED
from .totals import totals_of, without_flows

NOTHING_MOVES = (
    "Nothing in this book changes in value with rates: it has no live loans, bonds, deposits, debt or swaps."
)
IF = {
    "parallel_up": "all rates rise",
    "parallel_down": "all rates fall",
    "steepener": "the curve steepens",
    "flattener": "the curve flattens",
    "short_up": "short rates rise",
    "short_down": "short rates fall",
}


def verdict(result: RatesFigures) -> str:
    if result.worst_shock is None:
        return NOTHING_MOVES
    if result.worst_loss <= 0:
        return "None of the six standard shocks lowers the bank's economic value."
    loss = f"If {IF[result.worst_shock]}, economic value falls by {result.money(result.worst_loss)} (ΔEVE)"
    if result.tier1 is None:
        return f"{loss} in {result.book.currency}; the outlier test needs all currencies, or a figure for Tier 1."
    if result.worst_loss_share is None:
        return f"{loss}, and there is no Tier 1 capital to bear it: an outlier."
    outcome = "an outlier, past the 15% limit" if result.outlier else "within the 15% limit"
    return f"{loss}, {show(result.worst_loss_share, SHARE)} of Tier 1: {outcome}."


def income(result: RatesFigures) -> str:
    change, way = result.worse_income
    if change >= 0:
        return "Neither parallel shock lowers twelve months' net interest income (NII)." if result.moves else ""
    large = "a large fall by the EU's test" if result.parameters.is_the_eus_test else "over 5% of Tier 1"
    remark = f", which is {large}" if result.large_income_fall else ""
    return f"A {way} in rates lowers twelve months' net interest income (NII) by {result.money(-change)}{remark}."


def _over_caps(who: str, share: float, life: float, caps: tuple[float, float]) -> Iterator[str]:
    if share > caps[0]:
        yield f"{who}, a share of {show(share, PERCENT)} against {show(caps[0], PERCENT)}"
    if life > caps[1]:
        yield f"{who}, a life of {show(life, YEARS)} against {caps[1]:g}"


def _about_deposits(result: RatesFigures) -> Iterator[str]:
    held = {name for totals in totals_of(result.book) for name in totals.demand_deposits}
    chosen, over = result.parameters, list[str]()
    for name, share in chosen.core_share.items():
        if name in held and name in CORE_CAPS and share:
            over += _over_caps(COUNTERPARTIES[name].lower(), share, chosen.core_life[name], CORE_CAPS[name])
    for line, assumed in result.assumed_by_line.items() if chosen.assumptions else ():
        if line.on_demand:
            caps = min((CORE_CAPS[who] for who in line.on_demand if who in CORE_CAPS), default=(0, 0))
            share, life = (assumed[what].value * assumed[what].is_stated for what in ONE_OR_EACH)
            over += _over_caps(line.title, share, life, caps)
    if moving := [line for line, stated in result.stated_by_line.items() if stated.get("migration")]:
        yield f"The migration of {listed(moving)} to term deposits is left out of ΔNII here. See the Income page."
    if over:
        yield f"Core deposits are above Basel's caps: {'; '.join(over)}."


def _about_market(result: RatesFigures) -> Iterator[str]:
    curves = [curve for curve, _ in result.curves.values()]
    for _, notes in result.curves.values():
        yield from notes
    yield from about_curves(curves, is_own_book=result.data is not None)
    if result.parameters.rules == "eu" and not result.parameters.is_the_eus_test:
        yield "This is not the EU's test, which needs the sizes of 2016 (calibration) and its floor (floor)."
    if "" in result.curves and all(row.currency for row in result.parameters.shock_sizes):
        yield f"The book names no currency, so it takes the shock sizes for {FOR_UNNAMED}. Set currency to change that."


def _about_book(result: RatesFigures) -> Iterator[str]:
    book, chosen = result.book, result.parameters
    sides = {"assets": book.where(side="asset").any(), "liabilities": book.where(side="liability").any()}
    if lacking := [side for side, present in sides.items() if not present]:
        capital = " Tier 1 is taken as its balance; set tier1 to the bank's own."
        known = chosen.tier1 is not None or book.where(side="equity").any()
        yield f"The book has no {' or '.join(lacking)}, so these are not a whole bank's figures.{capital * (not known)}"
    if (undated := float(book.columns["amount"][without_flows(book)].sum())) > 0:  # an allowance alone is no bond
        yield f"Securities of {result.money(undated)} have no maturity, so they keep their value under every shock."
    if (on_call := book.total(product=LENDING, dated=False, overdue=False)) > 0 and result.data is not None:
        yield f"Loans of {result.money(on_call)} have no maturity, so they reprice on day 1 and bear almost no risk."
    if chosen.only_currency and chosen.tier1 is not None and len(result.held_currencies) > 1:
        yield f"Tier 1 (tier1) is taken to be in {book.currency}, like the amounts in view."


def _about_unused(result: RatesFigures) -> Iterator[str]:
    chosen, curves = result.parameters, [curve for curve, _ in result.curves.values()]
    for name in ONE_OR_EACH:
        if never := [f"“{who}”" for who, value in getattr(chosen, name).items() if value and who not in CORE_CAPS]:
            yield f"Demand deposits of the kind {listed(never)} are never core, so their {name} is not used."
    if not curves:
        return
    held = {*result.held_currencies, *result.curves}
    named = {"shock_sizes": {row.currency for row in chosen.shock_sizes}}
    if any(curve.parameter == "curve_points" for curve in curves):
        currencies = {point.currency for point in chosen.curve_points}
        if len(currencies) > 1 or "" not in held:  # a book that names no currency takes the only curve
            named["curve_points"] = currencies
    elif chosen.curve_points not in BUILT_IN:
        yield f"The points of the curve (curve_points) are not used: flows are discounted on {curves[0].origin}."
    for name, currencies in named.items():
        if absent := sorted(code for code in currencies if code and code not in held):
            yield f"The book holds nothing in {listed(absent)}, so those rows of {name} are not used."
    if result.option_value is None:
        yield from unused(chosen, ["volatility"], "without a cap or a floor on a floating rate")
    if chosen.par_coupons == "yearly" and not any(curve.bootstrapped for curve in curves):
        yield "No curve in use is of par yields, so how often par bonds pay (par_coupons) changes nothing."
    if chosen.calibration == 2016 and (None in named["shock_sizes"] or named["shock_sizes"] >= set(result.curves)):
        yield "Your own sizes (shock_sizes) hold for every currency, so those of 2016 (calibration) are not used."


def warnings(result: RatesFigures) -> list[str]:
    return [*_about_book(result), *_about_market(result), *_about_deposits(result), *_about_unused(result)]
