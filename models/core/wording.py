"""Counts and lists as a sentence gives them."""

import re
from collections.abc import Iterable

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object], most: int = 30) -> str:
    """`a, b and c`, or past `most` items, `a, b and 7 more`."""
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def words_of(text: str) -> str:
    """The words of a header or a code, in lower case: `nextResetDate` and `NEXT_RESET_DATE` give `next reset date`."""
    return " ".join(_WORD.findall(_CAMEL.sub(" ", text[:200]).lower()))


def mid_sentence(label: str) -> str:
    """Its first letter in lower case, and abbreviations as they are."""
    return label[:1].lower() + label[1:] if label[1:2].islower() else label
