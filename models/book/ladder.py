"""The maturity ladder: contractual flows by bucket, and their cumulative gap."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from .dates import MAX_MONTHS, days_to_months_ahead

FLOWS = ("asset_principal", "asset_interest", "liability_principal", "liability_interest")
_EU_DAYS = {"Overnight": 1, **{f"{day} days": day for day in range(2, 8)}}
_EU_DAYS |= {"2 weeks": 14, "3 weeks": 21, "30 days": 30, "5 weeks": 35}
_EU_MONTHS = {f"{months} months": months for months in (2, 3, 4, 5, 6, 9, 12)}
_EU_MONTHS |= {"2 years": 24, "5 years": 60, "Over 5 years": MAX_MONTHS}
_SELYUTIN_DAYS = {"To 30 days": 30, "31–90 days": 90, "91–180 days": 180, "181–365 days": 365, "1–3 years": 1095}


class Bucket(NamedTuple):
    label: str
    first_day: int
    last_day: int


def buckets(scheme: str, as_of: date) -> list[Bucket]:
    """The EU's are named for where they end, and their months are calendar months from `as_of`."""
    days, months = (_EU_DAYS, _EU_MONTHS) if scheme == "eu" else (_SELYUTIN_DAYS, {"Over 3 years": MAX_MONTHS})
    ends = [*days.values(), *days_to_months_ahead(as_of, list(months.values()))]
    starts = [1, *(end + 1 for end in ends[:-1])]
    return [Bucket(*bucket) for bucket in zip([*days, *months], starts, ends, strict=True)]


def build_ladder(flows: pd.DataFrame, steps: list[Bucket]) -> pd.DataFrame:
    ladder = pd.DataFrame(steps, columns=["bucket", "first_day", "last_day"])
    step = np.searchsorted(ladder["last_day"], flows["day"])
    totals = {name: np.bincount(step, flows[name], len(steps)).astype(float) for name in FLOWS}
    inflow = totals["asset_principal"] + totals["asset_interest"]
    outflow = totals["liability_principal"] + totals["liability_interest"]
    gap = inflow - outflow
    return ladder.assign(**totals, inflow=inflow, outflow=outflow, gap=gap, cumulative_gap=gap.cumsum())
