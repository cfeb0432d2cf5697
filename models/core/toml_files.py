"""Reads the TOML files that teachers write, lessons and exercises, and names what is wrong in one."""

import tomllib
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from .errors import InputError, unknown
from .results import lazy

FORMAT = 1


class Section(BaseModel):
    """A file, or one of its [[entries]]. An unknown key is refused, and no value is converted."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False, ignored_types=(lazy,))


S = TypeVar("S", bound=Section)


def _refusal(cause: str, *place: str) -> InputError:
    where = ", ".join(filter(None, place))
    return InputError(f"{where}: {cause}" if where else cause)


def parse_toml(content: bytes | str, max_bytes: int, source: str = "") -> dict[str, Any]:
    if len(content) > max_bytes:
        raise _refusal(f"The file may take at most {max_bytes // 1000} kB.", source)
    try:
        return tomllib.loads(content if isinstance(content, str) else content.decode("utf-8-sig"))
    except UnicodeDecodeError:
        raise _refusal("This is not UTF-8 text. Save it with that encoding.", source) from None
    except (ValueError, RecursionError) as error:
        raise _refusal(f"This is not valid TOML. {error}.", source) from None


def _explain(error: ErrorDetails, section: type[Section], source: str) -> InputError:
    path, entry = error["loc"], ""
    if len(path) > 2 and isinstance(path[1], int):  # a key inside an entry, such as a lesson's second step
        (section,) = get_args(section.model_fields[str(path[0])].annotation)
        path, entry = path[2:], f"{section.__name__.lower()} {int(path[1]) + 1}"
    key = " ".join(str(part + 1) if isinstance(part, int) else part for part in path)
    causes = {"extra_forbidden": unknown("key", key, section.model_fields), "missing": f"'{key}' is missing."}
    cause = causes.get(error["type"], f"'{key}' is not right. {error['msg']}.")
    return _refusal(cause, source, entry if source else entry.capitalize())


def validated(kind: type[S], document: dict[str, Any], source: str = "") -> S:
    version = document.get("format")
    if type(version) is int and version > FORMAT:
        raise _refusal(f"It has format {version}, and this ALM Lab reads format {FORMAT}. Upgrade to open it.", source)
    if type(version) is not int or version != FORMAT:
        raise _refusal(f"Begin the file with the line format = {FORMAT}.", source)
    try:
        return kind.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the first message is the one that helps.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        raise _explain(first, kind, source) from None
