"""Text that any file can hold, whatever a user's names contain."""

import re

_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_CONTROL_PICTURES = 0x2400


def _stand_in(found: re.Match[str]) -> str:
    character = found[0]
    if character in "\t\n\r":
        return " "
    return chr(_CONTROL_PICTURES + ord(character)) if character < " " else "\ufffd"


def printable(text: object) -> str:
    """XML cannot hold control characters, so each becomes its symbol, such as ␇. Line breaks become spaces."""
    return _UNWRITABLE.sub(_stand_in, str(text))
