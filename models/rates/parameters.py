"""The curve, the shocks, and how customers behave."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import ValidationInfo, field_validator

from ..book.deals import Counterparty
from ..book.parameters import CURRENCY_CODE
from ..book.sensitivities import RuledParameters
from ..book.vocabulary import COUNTERPARTIES
from ..core.errors import InputError, shorten
from ..core.parameters import About, Parameters
from ..core.units import AMOUNT, MAX_AMOUNT, NUMBER, PERCENT, RATE, RATE_MOVE, YEARS
from .assumptions import MOST_LINES, OTS_CURVE, LineAssumptions

LOWEST_RATE, HIGHEST_RATE, LONGEST_TERM = -0.1, 2.0, 100
_WHOLESALE: tuple[Counterparty, ...] = ("operational", "corporate", "sovereign", "central_bank")
CORE_CAPS: dict[str, tuple[float, float]] = {
    "retail_stable": (0.9, 5.0),
    "retail": (0.7, 4.5),
    **dict.fromkeys(map(str, _WHOLESALE), (0.5, 4.0)),
}
"""Basel's highest core share and average life. Deposits of other counterparties are never core."""
_MAY_BE_CORE = {name: COUNTERPARTIES[name] for name in CORE_CAPS}
EU_TEST = {"calibration": 2016, "floor": "eu"}
"""What Regulation (EU) 2024/856 sets."""
ONE_OR_EACH = ("core_share", "core_life")
"""These take one number for all counterparties, or a number for each."""


def for_each(given: Any) -> dict[str, Any]:
    return dict(given) if isinstance(given, Mapping) else dict.fromkeys(CORE_CAPS, given)


class _OfCurrency(Parameters):
    @field_validator("currency", mode="before", check_fields=False)
    @classmethod
    def _tidy_code(cls, code: object) -> object:
        code = f"{code:03}" if type(code) is int else code
        if not isinstance(code, str):
            return code
        if (tidy := code.strip().upper()) and not CURRENCY_CODE.fullmatch(tidy):
            raise InputError(f"'{shorten(code)}' is not a currency code of three letters such as EUR.")
        return tidy or None


class Point(_OfCurrency):
    years: Annotated[float, About("Term", YEARS, 0, LONGEST_TERM)]
    rate: Annotated[float, About("Rate", PERCENT, LOWEST_RATE, HIGHEST_RATE)]
    currency: Annotated[str | None, About("Currency", none="Any")] = None


class Sizes(_OfCurrency):
    currency: Annotated[str | None, About("Currency", none="Any")] = None
    parallel: Annotated[float, About("Parallel", RATE_MOVE, 0, 0.2)]
    short: Annotated[float, About("Short", RATE_MOVE, 0, 0.2)]
    long: Annotated[float, About("Long", RATE_MOVE, 0, 0.2)]


MADE_UP_CURVE = tuple(
    Point(years=years, rate=rate)
    for years, rate in ((0.25, 0.022), (1, 0.023), (2, 0.025), (5, 0.028), (10, 0.031), (30, 0.033))
)
TREASURY_CURVE = tuple(
    Point(years=years, rate=rate)
    for years, rate in (
        (0.0833, 0.0412), (0.25, 0.0442), (0.5, 0.0476), (1, 0.0473), (2, 0.0441), (3, 0.0422), (5, 0.0399),
        (7, 0.0396), (10, 0.0388), (20, 0.0414), (30, 0.0397),
    )
)  # fmt: skip
"""The US Treasury's par yields for 30 December 2022."""
ON_TREASURY_CURVE: dict[str, Any] = {
    "curve_kind": "par",
    "curve_points": [point.model_dump(exclude={"currency"}) for point in TREASURY_CURVE],
}


def _move(label: str, symbol: str, help: str = "") -> About:
    return About(label, RATE_MOVE, -0.2, 0.2, symbol=symbol, help=help, slider=(-0.05, 0.05), step=0.0005)


class MarketParameters(RuledParameters):
    """What rate risk and income share: the curve, the sizes of Basel's shocks, and how customers behave."""

    zero_rate: Annotated[
        float | None,
        About(
            "Flat zero rate", RATE, LOWEST_RATE, HIGHEST_RATE, symbol="R", slider=(-0.01, 0.1), step=0.0005,
            help="Compounded continuously. It takes the place of the points and of a curve file.", none="the curve",
        ),
    ] = None  # fmt: skip
    curve_points: Annotated[
        tuple[Point, ...],
        About(
            "Points of the curve",
            help="Used without a flat rate or a curve file. Name a currency to give it a curve of its own.",
            length=(1, 200),
            expects='a list of 1 to 200 objects such as {"years": 5, "rate": 0.03}, each with a "currency" if needed',
        ),
    ] = MADE_UP_CURVE
    curve_kind: Annotated[
        Literal["zero", "par"], About("The points are", labels={"zero": "Zero rates", "par": "Par yields"})
    ] = "zero"
    par_coupons: Annotated[
        Literal["half_yearly", "yearly"],
        About(
            "Par bonds pay",
            help="For par yields, among the points or in a file.",
            labels={"half_yearly": "Twice a year, as Treasuries do", "yearly": "Once a year"},
        ),
    ] = "half_yearly"
    calibration: Annotated[
        Literal[2024, 2016],
        About("Shock calibration", labels={2024: "Basel 2024, in force from 2026", 2016: "Basel 2016, and the EU"}),
    ] = 2024
    shock_sizes: Annotated[
        tuple[Sizes, ...],
        About(
            "Your own shock sizes",
            help="For a currency that Basel does not list, or in place of its sizes.",
            length=(0, 50),
            expects='a list of objects such as {"currency": "NOK", "parallel": 0.02, "short": 0.03, "long": 0.015}',
        ),
    ] = ()
    core_share: Annotated[
        dict[Counterparty, float],
        About(
            "Core share", PERCENT, 0, 1, labels=_MAY_BE_CORE, step=0.01,
            help="The share of demand deposits that stays, and does not reprice at once.",
            expects='a number from 0 to 1 (0% to 100%), or an object of them such as {"retail": 0.5}',
        ),
    ] = {"retail_stable": 0.7, "retail": 0.5, **dict.fromkeys(_WHOLESALE, 0.25), "operational": 0.4}  # noqa: RUF012  # fmt: skip
    core_life: Annotated[
        dict[Counterparty, float],
        About(
            "Average life of the core", YEARS, 0, 30, labels=_MAY_BE_CORE, slider=(0, 8), step=0.1,
            expects='a number of years from 0 to 30, or an object of them such as {"retail": 3}',
        ),
    ] = {"retail_stable": 3.5, "retail": 3, **dict.fromkeys(_WHOLESALE, 2)}  # noqa: RUF012  # fmt: skip
    pass_through: Annotated[
        float,
        About(
            "Deposit beta", PERCENT, 0, 1, symbol="β", step=0.01,
            help="The share of a shock that is passed on to demand deposits. Financial firms get all of it.",
        ),
    ] = 0.5  # fmt: skip
    prepayment: Annotated[
        float,
        About("Prepayment rate", RATE, 0, 1, symbol="c", slider=(0, 0.4), step=0.005, help="Of fixed-rate loans."),
    ] = 0
    speed: Annotated[
        float,
        About(
            "Deposit repricing speed", PERCENT, 0.01, 1, symbol="s", step=0.01,
            help="The share of the gap to its new rate that a demand deposit closes each month.",
        ),
    ] = 1  # fmt: skip
    assumptions: Annotated[
        tuple[LineAssumptions, ...],
        About(
            "Assumptions by line",
            length=(0, MOST_LINES),
            expects='a list of objects such as {"line": "Savings accounts", "beta": 0.4, "growth": 0.03}',
        ),
    ] = ()
    refinancing_curve: Annotated[
        tuple[float, ...],
        About(
            "Refinancing curve", NUMBER, 0, 100, length=(4, 4), labels=dict(enumerate("abkx")),
            help="With refinancing, a line prepays at a − b·atan(k·(x − coupon / market rate)) a year.",
        ),
    ] = OTS_CURVE  # fmt: skip

    @field_validator("assumptions")
    @classmethod
    def _one_row_a_line(cls, rows: tuple[LineAssumptions, ...]) -> tuple[LineAssumptions, ...]:
        names = [row.line for row in rows]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(f"two rows are for the line '{shorten(repeated[0])}'. Merge them.")
        return rows

    @field_validator(*ONE_OR_EACH, mode="before")
    @classmethod
    def _for_each_counterparty(cls, given: Any, info: ValidationInfo) -> Any:
        return cls.model_fields[str(info.field_name)].default | for_each(given)

    @field_validator("calibration", mode="before")
    @classmethod
    def _year_as_number(cls, year: object) -> object:
        return int(str(year)) if year in ("2024", "2016") else year

    @field_validator("curve_points")
    @classmethod
    def _one_rate_a_term(cls, points: tuple[Point, ...]) -> tuple[Point, ...]:
        rates: dict[tuple[str | None, float], float] = {}
        for point in points:
            if rates.setdefault((point.currency, point.years), point.rate) != point.rate:
                raise InputError(f"the term of {point.years:g} years has two rates. Keep one.")
        return points

    @field_validator("shock_sizes")
    @classmethod
    def _one_row_a_currency(cls, rows: tuple[Sizes, ...]) -> tuple[Sizes, ...]:
        seen: dict[str | None, Sizes] = {}
        for row in rows:
            if seen.setdefault(row.currency, row) != row:
                raise InputError(f"two rows give sizes for {row.currency or 'any currency'}. Keep one.")
        return rows

    @classmethod
    def implied(cls, values: Mapping[str, Any]) -> Mapping[str, Any]:
        shocks = {"calibration": EU_TEST["calibration"]} if values.get("rules") == "eu" else {}
        return {**super().implied(values), **shocks}


class RatesParameters(MarketParameters):
    floor: Annotated[
        Literal["none", "eu"], About("Floor under shocked rates", labels={"none": "None", "eu": "The EU's, from −1.5%"})
    ] = "none"
    slotting: Annotated[
        Literal["dates", "buckets"],
        About("Discount each flow from", labels={"dates": "Its own date", "buckets": "Its bucket's midpoint"}),
    ] = "dates"
    custom_parallel: Annotated[float, _move("Parallel shock", "p")] = 0.01
    custom_short: Annotated[float, _move("Extra short-rate shock", "a")] = 0
    custom_long: Annotated[float, _move("Extra long-rate shock", "b")] = 0
    redemption: Annotated[
        float, About("Term deposits redeemed at once", PERCENT, 0, 1, symbol="u", slider=(0, 0.5), step=0.005)
    ] = 0
    volatility: Annotated[
        float,
        About(
            "Volatility of rates", RATE, 0, 0.2, symbol="σ", slider=(0, 0.03), step=0.0005,
            help="Normal, for the caps and floors on floating rates. A standard shock raises it by a quarter.",
        ),
    ] = 0.01  # fmt: skip
    tier1: Annotated[float | None, About("Tier 1 capital", AMOUNT, 0, MAX_AMOUNT, none="the book's equity")] = None

    @classmethod
    def implied(cls, values: Mapping[str, Any]) -> Mapping[str, Any]:
        return {**super().implied(values), **(EU_TEST if values.get("rules") == "eu" else {})}

    @property
    def is_the_eus_test(self) -> bool:
        return self.rules == "eu" and all(getattr(self, name) == value for name, value in EU_TEST.items())
