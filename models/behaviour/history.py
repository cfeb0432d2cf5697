"""The file of deposit and market rates, and a made-up one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..book.dates import Floats
from ..book.synonyms import words
from ..core.data import Field, Input, RowFault
from ..core.errors import InputError
from ..core.spans import MONTH
from ..core.units import MAX_AMOUNT
from ..rates.assumptions import MOST_LINES

MOST_PERIODS = 1200
# Line, beta in a rise and in a fall, speed, opening rate, millions, and the balance's monthly drift and volatility.
MADE_UP_LINES = (
    ("Savings accounts", 0.45, 0.45, 0.25, 0.005, 190, 0.002, 0.035),
    ("Salary accounts", 0.15, 0.15, 0.15, 0.001, 360, 0.002, 0.015),
    ("Company accounts", 0.5, 0.55, 0.4, 0.002, 210, 0.0, 0.08),
)


def made_up_history(months: int = 96, noise: float = 0.0002, seed: int = 1) -> pd.DataFrame:
    """The made-up retail bank's deposits, through two made-up cycles of rates that end in February 2026."""
    random, dates = np.random.default_rng(seed), pd.date_range(end="2026-02-28", periods=months, freq="ME")
    cycle = np.interp(
        np.arange(-months, 0), [-96, -78, -70, -62, -44, -30, -20, -6], [1, 2.25, 2.25, 0.5, 0.5, 4, 4, 2.25]
    )
    market, parts = np.round(4 * cycle) / 400, []
    moves = np.diff(market, prepend=market[0])
    for line, up, down, speed, opening, millions, drift, volatility in MADE_UP_LINES:
        rates = [opening]
        for aim in (opening + (moves * np.where(moves > 0, up, down)).cumsum())[1:]:
            rates.append(rates[-1] + speed * (aim - rates[-1]) + random.normal(0, noise))
        balances = (millions * 1e6 * np.exp(random.normal(drift, volatility, months).cumsum())).round(-3)
        columns = {"deposit_rate": np.round(rates, 6), "market_rate": market, "balance": balances, "line": line}
        parts.append(pd.DataFrame({"date": dates.astype("datetime64[s]"), **columns}))
    return pd.concat(parts, ignore_index=True)


def _names(frame: pd.DataFrame) -> "pd.Series[str]":
    return frame["line"].astype("string").fillna("") if "line" in frame else pd.Series("", frame.index)


def _faults(frame: pd.DataFrame) -> list[RowFault]:
    if _names(frame).nunique() > MOST_LINES:
        raise InputError(f"The file has {_names(frame).nunique():,} lines, and the limit is {MOST_LINES}.")
    repeated = pd.DataFrame({"line": _names(frame), "date": frame["date"]}).duplicated() & frame["date"].notna()
    return [RowFault(repeated, "date", "repeats an earlier date of its line; give one row for each month or quarter")]


HISTORY = Input(
    "deposit_history",
    "Deposit history",
    [
        Field("date", "Date", "date", required=True, synonyms=words("month, quarter, period, as of, observation date")),
        Field(
            "deposit_rate", "Deposit rate", "rate", required=True, low=-0.1, high=2, follows="market_rate",
            synonyms=words("rate paid, customer rate, client rate, cost of deposits, deposit cost, savings rate"),
            pattern=r"\bdeposit rate\b",
        ),
        Field(
            "market_rate", "Market rate", "rate", required=True, low=-0.1, high=2,
            synonyms=words("policy rate, overnight rate, reference rate, base rate, bank rate, fedfunds, effr, estr"),
            pattern=r"\b(?:market rate|fed funds|federal funds|sofr|sonia|euribor)\b",
            help="An overnight or policy rate.",
        ),
        Field(
            "balance", "Balance", "number", low=0, high=MAX_AMOUNT, synonyms=words("volume, amount, deposits"),
            pattern=r"\bbalance\b", help="For the core share.",
        ),
        Field("line", "Line", "text", synonyms=words("product, account type, segment"), help="As the book names it."),
    ],
    lambda: made_up_history(36),
    check=_faults,
)  # fmt: skip


@dataclass(frozen=True)
class DepositSeries:
    line: str
    dates: pd.DatetimeIndex
    deposit: Floats
    market: Floats
    balance: Floats

    @property
    def title(self) -> str:
        return self.line or "Deposits"

    @property
    def steps(self) -> np.ndarray:
        """In months. Dates a few days either side of a month's end count alike."""
        return np.rint(np.diff(self.dates.to_numpy("datetime64[D]")).astype(float) / MONTH).astype(int)


def series_of(frame: pd.DataFrame) -> list[DepositSeries]:
    """In the file's order of lines. Only the latest periods are kept, which bounds the work."""
    found = []
    for line, rows in frame.groupby(_names(frame), sort=False):
        own = (
            rows.sort_values("date")
            .tail(MOST_PERIODS)
            .reindex(columns=["date", "deposit_rate", "market_rate", "balance"])
        )
        found.append(DepositSeries(str(line), pd.DatetimeIndex(own["date"]), *own.iloc[:, 1:].to_numpy(float).T))
    return found
