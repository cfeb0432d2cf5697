"""One validated description of each parameter. Controls, links, `--set` and `--help` all read it."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, Union, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from .errors import InputError, Problem, shorten, unknown
from .units import NUMBER, Scale, Unit

Kind = Literal["number", "integer", "switch", "choice", "text", "date", "list", "records", "mapping", "other"]


@dataclass(frozen=True, eq=False)
class About:
    """Describes a field: `cash: Annotated[float, About("Cash", AMOUNT, 0, 1e9, symbol="S")] = 100`.

    `low` and `high` are inclusive, and hold for every number in a list or mapping too.
    """

    label: str
    unit: Unit = NUMBER
    low: float | None = None
    high: float | None = None
    _: KW_ONLY
    symbol: str = ""
    """As printed; `σ_ξ` gets a subscript."""
    help: str = ""
    slider: tuple[float, float] | None = None
    """The part of the range worth dragging over. An amount's slider sizes itself to the preset."""
    step: float | None = None
    log: bool = False
    none: str = "none"
    """What null means, for an optional parameter."""
    labels: Mapping[Any, str] = field(default_factory=dict)
    """Names on the screen for a choice's values, a mapping's keys or a list's positions."""
    length: tuple[int, int] = (1, 100)
    """The fewest and most entries of a list."""
    expects: str = ""
    """What would be right, where the type alone cannot say it."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        kind = _shape(source)[0]

        def check(value: Any, validate: core_schema.ValidatorFunctionWrapHandler) -> Any:
            value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
            if value is not None:
                self._check_form(kind, value)
            value = validate(value)
            if kind != "choice" and not all(map(self.in_range, _leaves(value))):
                raise ValueError
            return value

        return core_schema.no_info_wrap_validator_function(check, handler(source))

    def _check_form(self, kind: Kind, value: Any) -> None:
        """Refuse what pydantic would quietly convert: true to 1, or 20221231 to a timestamp."""
        is_numeric = kind in ("number", "integer") or self.low is not None
        if is_numeric and any(isinstance(leaf, bool) for leaf in _leaves(value)):
            raise ValueError
        if kind == "date" and not (isinstance(value, date) or (isinstance(value, str) and "-" in value[1:])):
            raise ValueError
        sized = kind in ("list", "records") and isinstance(value, list | tuple)
        if sized and not self.length[0] <= len(value) <= self.length[1]:
            raise ValueError

    def in_range(self, leaf: Any) -> bool:
        if not isinstance(leaf, int | float):
            return True
        low = -math.inf if self.low is None else self.low
        high = math.inf if self.high is None else self.high
        return low <= leaf <= high


AmountsIn = Annotated[Scale, About("Amounts are in", help="Changes how amounts read, never a figure.")]


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, (dict, list, tuple)):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _leaves(item)
    else:
        yield value


_PLAIN_KINDS: dict[Any, Kind] = {float: "number", int: "integer", bool: "switch", str: "text", date: "date"}


def _shape(annotation: Any) -> tuple[Kind, bool, tuple[Any, ...]]:
    """An annotation's kind, whether it takes null, and its type arguments."""
    members = get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)
    optional = NoneType in members
    main, *others = (member for member in members if member is not NoneType)
    origin, arguments = get_origin(main), get_args(main)
    kind: Kind = "other"
    if others:
        pass
    elif origin is Literal:
        kind = "choice"
    elif origin is tuple:
        is_record = isinstance(arguments[0], type) and issubclass(arguments[0], Parameters)
        kind = "records" if is_record else "list"
    elif origin is dict:
        kind = "mapping"
    else:
        kind = _PLAIN_KINDS.get(main, "other")
    return kind, optional, arguments


def _plain(number: float) -> str:
    return f"{number:,.12g}".replace("e+", "e")


@dataclass(frozen=True)
class Description:
    """A field's `About`, together with what its name and type say."""

    name: str
    about: About
    kind: Kind
    optional: bool
    arguments: tuple[Any, ...]
    """A choice's values, or the type arguments of a list or mapping."""

    @property
    def title(self) -> str:
        return f"{self.about.label} ({self.name})"

    @property
    def expected(self) -> str:
        """What a valid value is, in words."""
        fewest, most = self.about.length
        count = f"{fewest}" if fewest == most else f"{fewest} to {most:,}"
        each = f", each{self._range}" if self._range else ""
        wording = {
            "number": f"a number{self._range}",
            "integer": f"a whole number{self._range}",
            "switch": "true or false",
            "choice": "one of " + ", ".join(map(str, self.arguments)),
            "text": "text",
            "date": "a date such as 2022-12-31",
            "list": f"a list of {count} values{each}",
            "records": f"a list of {count} objects",
            "mapping": f'an object such as {{"{next(iter(self.about.labels), "name")}": 0.5}}{each}',
            "other": f"a valid value{self._range}",
        }
        text = self.about.expects or wording[self.kind]
        return f"{text}, or null for {self.about.none}" if self.optional else text

    @property
    def _range(self) -> str:
        low, high = self.about.low, self.about.high
        if low is None or high is None:
            return ""
        text = f" from {_plain(low)} to {_plain(high)}"
        if self.about.unit.kind == "percent":
            text += f" ({self._on_screen(low)} to {self._on_screen(high)})"
        return text

    def _on_screen(self, fraction: float) -> str:
        factor, sign = self.about.unit.on_screen
        return _plain(factor * fraction) + sign.replace("bp", " bp")

    def refusal(self, value: Any) -> str:
        shown = shorten(json.dumps(value, default=str, ensure_ascii=False))
        if self.about.unit.kind == "percent" and type(value) in (int, float) and abs(value) < 1e15:
            shown += f" ({self._on_screen(value)})"
        return f"{self.title} must be {self.expected}, but is {shown}.{self._first_wrong_entry(value)}"

    def _first_wrong_entry(self, value: Any) -> str:
        if self.kind == "list" and self.about.low is not None and isinstance(value, list | tuple):
            for position, entry in enumerate(value, start=1):
                if not all(type(leaf) in (int, float) and self.about.in_range(leaf) for leaf in _leaves(entry)):
                    return f" See entry {position}."
        return ""


class Parameters(BaseModel):
    """A frozen set of described fields. Anything invalid raises `InputError`.

    Lists are tuples. A rule that spans fields goes in a `model_validator` that raises `InputError`.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True, defer_build=True)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problems = [problem for details in error.errors() for problem in _explain(type(self), details, values)]
            raise InputError.gather(list(dict.fromkeys(problems))) from None

    @classmethod
    def implied(cls, values: Mapping[str, Any]) -> Mapping[str, Any]:
        """Defaults that depend on other values, which are not yet validated."""
        return {}

    def replace(self, **values: Any) -> Self:
        """A validated copy with some values changed."""
        return type(self)(**{**dict(self), **values})


def describe(parameters: type[Parameters]) -> dict[str, Description]:
    return _descriptions(parameters)


@cache
def _descriptions(parameters: type[Parameters]) -> dict[str, Description]:
    return {
        name: Description(name, about, *_shape(info.annotation))
        for name, info in parameters.model_fields.items()
        for about in info.metadata
        if isinstance(about, About)
    }


def _explain(parameters: type[Parameters], details: ErrorDetails, values: dict[str, Any]) -> list[Problem]:
    descriptions = describe(parameters)
    cause = details.get("ctx", {}).get("error")
    if not details["loc"]:
        return cause.problems if isinstance(cause, InputError) else [Problem(details["msg"])]
    name, *position = details["loc"]
    name = str(name)
    if name not in descriptions:
        return [Problem(unknown("parameter", name, descriptions), (name,))]
    description = descriptions[name]
    if isinstance(cause, InputError):
        row = f", row {position[0] + 1}" if position and isinstance(position[0], int) else ""
        return [Problem(f"{description.title}{row}: {inner.message}", (name,)) for inner in cause.problems]
    if name not in values:
        return [Problem(f"{description.title} is missing. It must be {description.expected}.", (name,))]
    if position[-1:] == ["[key]"] and description.about.labels:
        key = unknown("key", str(position[-2]), map(str, description.about.labels))
        return [Problem(f"{description.title}: {key}", (name,))]
    return [Problem(description.refusal(values[name]), (name,))]


def read_value(text: str) -> Any:
    """A value from a command: JSON if it parses, else the text itself."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text
