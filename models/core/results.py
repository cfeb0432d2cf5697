"""A model's result. Each figure is defined once, and computed only when something asks for it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Literal, Self, TypeVar, overload

import numpy as np
import pandas as pd

from .errors import InputError, unknown
from .parameters import Parameters
from .units import AMOUNT, NUMBER, Unit, show

P = TypeVar("P", bound=Parameters)
T = TypeVar("T")
Tone = Literal["neutral", "good", "warning", "bad"]


class lazy(Generic[T]):
    """A property computed once. Python 3.11's `cached_property` would make all visitors share one lock."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self.attribute = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type) -> T: ...
    def __get__(self, instance: object, owner: type) -> T | Self:
        if instance is None:
            return self
        value = instance.__dict__[self.attribute] = self.compute(instance)
        return value


class table(lazy[T]):
    """Marks a method that returns one of the result's tables, or None where it does not apply."""


class _Declared(lazy[T]):
    label: str
    unit: Unit
    missing: str


def metric(label: str, unit: Unit = NUMBER, *, missing: str = "–") -> Callable[[Callable[[Any], T]], lazy[T]]:
    """Marks a method that returns a summary figure. `missing` is how None reads.

    A trailing underscore is dropped from the public name, so `lambda_` gives `lambda`.
    """

    def declare(compute: Callable[[Any], T]) -> lazy[T]:
        declared = _Declared(compute)
        declared.label, declared.unit, declared.missing = label, unit, missing
        return declared

    return declare


@dataclass(frozen=True)
class Metric:
    """A figure with all that is needed to show it."""

    label: str
    value: Any
    unit: Unit = NUMBER
    scale: float = 1.0
    missing: str = "–"
    note: str = ""
    tone: Tone = "neutral"

    @property
    def text(self) -> str:
        return self.missing if self.value is None else show(self.value, self.unit, self.scale)


class Result(Generic[P]):
    """Subclasses declare figures with `@metric`, tables with `@table` and shared work with `@lazy`.

    A result is shared between requests, so nothing may change it or what it returns.
    """

    _metrics: ClassVar[dict[str, _Declared[Any]]] = {}
    _tables: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        members = vars(cls).items()
        cls._metrics = cls._metrics | {
            name.removesuffix("_"): member for name, member in members if isinstance(member, _Declared)
        }
        tables = [name for name, member in members if isinstance(member, table)]
        cls._tables = tuple(dict.fromkeys([*cls._tables, *tables]))

    def __init__(self, parameters: P) -> None:
        self.parameters = parameters
        self.notices: list[str] = []
        """Warnings from whoever made the result, such as what the reader assumed about a file."""

    @property
    def headline(self) -> str:
        """The answer, in a sentence or two of plain words."""
        raise NotImplementedError

    @property
    def subject(self) -> str:
        """The bank, if its file holds many."""
        return ""

    @property
    def tone(self) -> Tone:
        """Whether the headline is good or bad news."""
        return "neutral"

    @property
    def own_warnings(self) -> list[str]:
        """What the model has to say, such as a condition of its theory that fails."""
        return []

    @property
    def slow_warnings(self) -> list[str]:
        """Those that take longer than a slider should wait. On a page they follow a moment after the figures."""
        return []

    @property
    def quick_warnings(self) -> list[str]:
        return list(dict.fromkeys([*self.own_warnings, *self.notices]))

    @property
    def warnings(self) -> list[str]:
        return [*self.quick_warnings, *self.slow_warnings]

    @property
    def passed_on(self) -> tuple[str, dict[str, Any]] | None:
        """Where its estimates are another model's parameters: that model, and their values."""
        return None

    @property
    def scale(self) -> float:
        """What one unit of an amount stands for."""
        return 1.0

    def money(self, amount: float | None) -> str:
        return show(amount, AMOUNT, self.scale)

    @property
    def summary(self) -> dict[str, Any]:
        return {name: self.metric(name).value for name in self._metrics}

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        frames = {name: getattr(self, name) for name in self._tables}
        return {name: frame for name, frame in frames.items() if frame is not None}

    @classmethod
    def metric_names(cls) -> list[str]:
        return list(cls._metrics)

    @classmethod
    def table_names(cls) -> list[str]:
        """With those that may not apply to a given result."""
        return list(cls._tables)

    def metric(self, name: str, *, note: str = "", tone: Tone = "neutral") -> Metric:
        declared = self._metrics[name]
        value = getattr(self, declared.attribute)
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, float) and not math.isfinite(value):
            value = None
        return Metric(declared.label, value, declared.unit, self.scale, declared.missing, note, tone)

    def table(self, name: str | None = None) -> pd.DataFrame:
        """The table of that name, or the first."""
        for candidate in self._tables:
            if name in (None, candidate) and (frame := getattr(self, candidate)) is not None:
                return frame
        raise InputError(unknown("table", name or "", self.tables))
