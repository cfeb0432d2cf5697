"""What has happened since the last month end: what moved each figure, and how the forecast of NII has held."""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ..book.dates import MONTH, spell
from ..book.vocabulary import PRODUCTS
from ..core.errors import InputError
from ..rates.lines import lines_of
from ..rates.parameters import Point
from .figures import OverviewFigures
from .measures import KINDS
from .month_ends import MonthEnd
from .parameters import ASSUMPTIONS, OverviewParameters

CAUSES = ("book", "curve", "assumptions")


def _values(month_end: MonthEnd, scale: float) -> list[float | None]:
    nii = month_end.nii_year_1
    return [*(own.value for own in month_end.measures), nii and nii * month_end.scale / scale]


def assumptions_of(then: MonthEnd) -> OverviewParameters:
    try:
        return OverviewParameters(**{name: value for name, value in then.parameters.items() if name in ASSUMPTIONS})
    except InputError as error:
        raise InputError(f"In the assumptions of {spell(then.as_of)}: {error}") from None


def movements(now: OverviewFigures, then: MonthEnd) -> pd.DataFrame:
    """One thing changes at a time: first the book, then the curve, then the assumptions. So the three add up."""
    old, lines = (
        assumptions_of(then),
        {line.name for line in lines_of(now.book)} if then.parameters.get("assumptions") else (),
    )
    values: dict[str, Any] = {name: getattr(old, name) for name in ASSUMPTIONS}
    values["assumptions"] = tuple(row for row in old.assumptions if row.line in lines)
    new_curve = new_book = now.with_values(**values)
    if then.curve and then.curve != now.month_end.curve:
        # A currency that is new has no earlier curve, and keeps today's.
        added = [
            own for own in now.month_end.curve if own["currency"] not in {own.get("currency") for own in then.curve}
        ]
        points = tuple(Point(**own) for own in (*then.curve, *added))
        base_rates = "held" if old.base_rates == "history" else old.base_rates
        chosen = new_curve.with_values(zero_rate=None, curve_kind="zero", curve_points=points, base_rates=base_rates)
        new_book = OverviewFigures(chosen.parameters, now.data)
    steps = [then, new_book.month_end, new_curve.month_end, now.month_end]
    figures = np.array([_values(step, now.scale) for step in steps], float)
    causes = dict(zip(CAUSES, np.diff(figures, axis=0), strict=True))
    return pd.DataFrame({"measure": [*KINDS, "nii_year_1"], "then": figures[0], **causes, "now": figures[-1]})


def months_between(first: date, last: date) -> int:
    return round((last - first).days / MONTH)


def forecast_against_book(now: MonthEnd, then: MonthEnd) -> pd.DataFrame | None:
    """For the month that now begins: what was forecast then, and what today's book earns. None beyond that forecast."""
    month = months_between(then.as_of, now.as_of)
    if not (now.forecast and then.forecast) or any(len(own) <= month for own in then.forecast.values()):
        return None
    forecast = pd.Series({line: own[month] * then.scale / now.scale for line, own in then.forecast.items()})
    table = pd.DataFrame({"book": pd.Series({line: own[0] for line, own in now.forecast.items()})})
    table = table.reindex([*dict.fromkeys([*table.index, *forecast.index])]).assign(forecast=forecast).fillna(0)
    return table.rename_axis("line").reset_index()[["line", "forecast", "book"]].eval("difference = book - forecast")


def balances(now: MonthEnd, then: MonthEnd) -> pd.DataFrame:
    rows = [
        (name, then.balances.get(name, 0) * then.scale / now.scale, now.balances.get(name, 0))
        for name in PRODUCTS
        if name in now.balances or name in then.balances
    ]
    return pd.DataFrame(rows, columns=["product", "earlier", "now"]).eval("change = now - earlier")
