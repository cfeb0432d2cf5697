"""A stress folded into a token, so that a class's link does not show it. It is hidden, not encrypted."""

import base64
import json
import zlib
from typing import Any

from ..core.errors import InputError

_FORMAT = "1."
_MAX_BYTES = 2000


def seal(stress: dict[str, Any]) -> str:
    return _FORMAT + base64.urlsafe_b64encode(zlib.compress(json.dumps(stress).encode())).decode().rstrip("=")


def unseal(token: str) -> dict[str, Any]:
    unpacker = zlib.decompressobj()
    try:
        stress = json.loads(unpacker.decompress(base64.urlsafe_b64decode(token[len(_FORMAT) :] + "=="), _MAX_BYTES))
    except (ValueError, zlib.error, RecursionError):
        stress = None
    if not (token.startswith(_FORMAT) and unpacker.eof and isinstance(stress, dict)):
        raise InputError(
            "The exercise's hidden stress (surprise) is cut off, or from a later ALM Lab. Ask for the link again.",
            "surprise",
        )
    return stress
