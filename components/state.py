"""What a visitor has set on a page, and the link that carries it."""

import json
import math
from typing import Any
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel
from pydantic_core import to_json

from ..models.core.errors import InputError, shorten

FORMAT = "1"
ADDS_TO_BANK = "&with=bank"
"""Ends a link between pages whose values go on top of those that have been set for the bank, not in their place."""
UNREADABLE = "The server could not read these settings. They may be too long, or damaged."


class State(BaseModel):
    """What a link holds: a preset, and the parameters and options that differ from it."""

    preset: str | None = None
    values: dict[str, Any] = {}
    data: bool | None = None
    """Whether to use the visitor's own file, if one is loaded. None leaves that to the page and the preset."""


def _number(text: str) -> float:
    if not math.isfinite(float(text)):
        raise ValueError
    return int(text) if text.lstrip("-").isdecimal() else float(text)


def from_link(text: str) -> Any:
    """JSON if it parses and a browser can hold it, else the text itself."""
    try:
        return json.loads(text, parse_float=_number, parse_int=_number, parse_constant=_number)
    except (ValueError, RecursionError):
        return text


def compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def to_link(value: object) -> str:
    return value if isinstance(value, str) and from_link(value) == value else compact(value)


def parse_query(query: str) -> tuple[State, str | None]:
    """The state and the tab."""
    texts = dict(parse_qsl(query.removeprefix("?").removesuffix(ADDS_TO_BANK), keep_blank_values=True))
    if (version := texts.pop("format", FORMAT)) != FORMAT:
        raise InputError(
            f"This link has format {shorten(version)}, and this ALM Lab reads format {FORMAT}. Upgrade to open it."
        )
    preset, tab, data = (texts.pop(name, None) for name in ("preset", "tab", "data"))
    values = {name: from_link(text) for name, text in texts.items()}
    try:
        to_json(values)
    except ValueError:  # nested too deeply, or not Unicode
        raise InputError(UNREADABLE) from None
    return State(preset=preset, values=values, data=None if data is None else data == "true"), tab


def format_query(state: State, tab: str | None = None) -> str:
    pairs = [("preset", state.preset), *((name, to_link(value)) for name, value in state.values.items())]
    pairs += [("data", None if state.data is None else compact(state.data)), ("tab", tab)]
    given = [(name, text) for name, text in pairs if text is not None]
    return f"?{urlencode([*given, ('format', FORMAT)], safe='*')}" if given else ""
