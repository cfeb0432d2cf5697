"""Which curve each currency is discounted on: a flat rate first, then a file, then the points."""

import numpy as np

from ..core.data import Dataset
from ..core.errors import InputError
from ..core.units import PERCENT, show
from .curve_file import quoted_for
from .curves import COUPON_MONTHS, Curve, build_curve
from .parameters import MADE_UP_CURVE, TREASURY_CURVE, RatesParameters

MADE_UP = "a made-up curve"
BUILT_IN = {MADE_UP_CURVE: MADE_UP, TREASURY_CURVE: "the Treasury yields of 30 December 2022"}


def choose_curve(currency: str, parameters: RatesParameters, file: Dataset | None) -> tuple[Curve, list[str]]:
    """The curve, and what the user should know about it."""
    if parameters.zero_rate is not None:
        origin = f"a flat {show(parameters.zero_rate, PERCENT)}"
        flat = Curve(np.zeros(1), np.array([parameters.zero_rate]), origin, "zero_rate")
        return flat, [f"{file.name} is not used while a flat rate (zero_rate) is set."] if file else []
    months, as_of = COUPON_MONTHS[parameters.par_coupons], parameters.as_of
    if file and (quoted := quoted_for(file, currency, as_of)):
        curve = build_curve(quoted.quotes, months if quoted.is_par else None, as_of, quoted.origin, "curve")
        return curve, list(quoted.warnings)

    whose, points = currency or "a book that names no currency", parameters.curve_points
    own = [point for point in points if point.currency == currency] or [p for p in points if p.currency is None]
    if not own and not currency and len({point.currency for point in points}) == 1:
        own = list(points)
    if not own:
        raise InputError(
            f"The points of the curve (curve_points) have none for {whose}. Add some, or some for any currency.",
            "curve_points",
        )
    origin = BUILT_IN.get(points, "the curve's points")
    quotes = tuple(sorted({(point.years, point.rate) for point in own}))
    curve = build_curve(quotes, months if parameters.curve_kind == "par" else None, as_of, origin, "curve_points")
    return curve, [f"{file.name} has no curve for {whose}, which is discounted on {origin}."] if file else []
