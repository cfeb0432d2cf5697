"""The terms and symbols that explain themselves on a page, from pages/glossary.toml."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ..page import Page

GLOSSARY = Path(__file__).parents[2] / "pages" / "glossary.toml"
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉", "_")


@dataclass(frozen=True)
class Entry:
    term: str
    meaning: str
    spellings: list[str]


def _spellings(name: str) -> list[str]:
    """A word may begin a sentence or be plural. A symbol's subscript is written in several ways."""
    if "_" in name:
        return [name, name.replace("_", ""), name.translate(_LOWERED)]
    if len(name) < 3 or not name[0].isascii():
        return [name]
    return [form + ending for form in (name, name[0].upper() + name[1:]) for ending in ("", "s")]


@cache
def written() -> dict[str, dict[str, str]]:
    """By page, or "all": each meaning under its names, which a bar separates."""
    return tomllib.loads(GLOSSARY.read_text(encoding="utf-8"))


@cache
def glossary(page: Page[Any]) -> list[Entry]:
    """The page's own entries win over those for all. A symbol with no entry falls back on its control's words."""
    abouts = [description.about for description in page.descriptions.values()]
    fallbacks = [(about.symbol, f"{about.label}. {about.help}".strip()) for about in abouts if about.symbol]
    entries, taken = [], set[str]()
    for key, meaning in [*written().get(page.name, {}).items(), *written()["all"].items(), *fallbacks]:
        names = [name.strip() for name in key.split("|")]
        if spellings := sorted({form for name in names for form in _spellings(name)} - taken):
            taken.update(spellings)
            entries.append(Entry(names[0], meaning, spellings))
    return entries
