"""What was reported at a month end, kept so that its book need not be opened again. Part of the workspace's format."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import pandas as pd
from pydantic import BaseModel, ConfigDict, Field, field_validator

from ..core.data import Dataset, Input
from .measures import KINDS, Measure


class Stored(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


class Figure(Stored):
    value: float | None
    limit: float
    own_amber: float | None = None
    or_more: bool = False
    fails: bool = False


class MonthEnd(Stored):
    as_of: date
    currency: str
    scale: float = Field(gt=0)
    parameters: dict[str, Any]
    """Every value that was used."""
    figures: dict[str, Figure]
    balances: dict[str, float]
    """By product."""
    curve: list[dict[str, Any]]
    """Its zero rates, as `curve_points`."""
    forecast: dict[str, list[float]]
    """Each line's interest, month by month."""

    @field_validator("figures")
    @classmethod
    def _has_every_figure(cls, figures: dict[str, Figure]) -> dict[str, Figure]:
        if figures.keys() != KINDS.keys() or any(
            KINDS[name].is_ceiling and own.limit <= 0 for name, own in figures.items()
        ):
            raise ValueError
        return figures

    @property
    def measures(self) -> list[Measure]:
        return [Measure(name, **dict(self.figures[name])) for name in KINDS]

    @property
    def nii_year_1(self) -> float | None:
        return sum(sum(own[:12]) for own in self.forecast.values()) if self.forecast else None


class Change(Stored):
    """An entry of the workspace's log."""

    at: datetime
    text: str


@dataclass(frozen=True, eq=False)
class History(Dataset):
    """A workspace's month ends, the oldest first, and its log."""

    month_ends: tuple[MonthEnd, ...] = ()
    changes: tuple[Change, ...] = ()


WORKSPACE = Input("workspace", "Workspace", (), pd.DataFrame, is_listed=False)
