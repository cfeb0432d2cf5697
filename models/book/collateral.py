"""A repo uses up collateral. What the book does not show as pledged is taken from its free assets of that level."""

from typing import NamedTuple

import numpy as np

from ..core.errors import InputError
from .book import Book
from .classes import HALF_YEAR
from .dates import YEAR, Floats, Mask
from .vocabulary import FILE_LEVELS, PLEDGES

_ROUNDING = 1e-9


class Encumbrance(NamedTuple):
    book: Book
    """With that collateral pledged until the repos end."""
    taken: dict[str, float]
    """By level, the market value that was taken from free assets."""
    lacking: dict[str, float]


def of_level(book: Book, level: str) -> Mask:
    covered = level == "1_covered"
    return book.where(hqla="2a" if covered else level, covered=covered, stage="current", overdue=False)


def _terms(book: Book, repos: Mask) -> Floats:
    """The shares of these repos that end within each length of pledge."""
    spans = ((1, HALF_YEAR - 1), (HALF_YEAR, YEAR - 1), (YEAR, None))
    due = np.array([book.payments.by_class(*span).principal[repos].sum() for span in spans]).clip(0)
    return due / due.sum() if due.sum() > 0 else np.array([1.0, 0, 0])


class _Allocator:
    def __init__(self, book: Book) -> None:
        self.book, self.value = book, book.columns["market_value"]
        self.left = book.where(pledge="free").astype(float)
        """The share of each class that is still free."""
        self.pledged = np.zeros((len(PLEDGES) - 1, len(self.left)))

    def take(self, needed: float, repos: Mask, pools: list[Mask]) -> float:
        """From each pool in turn, an equal share of all that is free in it. Returns what is still needed."""
        for pool in pools:
            free = float(self.value[pool] @ self.left[pool])
            if needed > 0 and free > _ROUNDING * np.abs(self.value[pool]).sum():
                share = self.left * pool * min(needed / free, 1)
                self.pledged += np.outer(_terms(self.book, repos), share)
                self.left, needed = self.left - share, max(needed - free, 0)
        return needed

    def cover(self, level: str, repos: Mask, share_uncovered: float) -> float:
        """Collateral that was received goes first, as a matched book would have it, and then the same currency."""
        book, own, lacking = self.book, of_level(self.book, level), 0.0
        received, held = (own & book.where(product=product) for product in ("reverse_repo", "security"))
        for currency in dict.fromkeys(book.columns["currency"][repos]):
            same = book.where(currency=currency)
            pools = [received & book.where(what_if=True), received & same, held & same, received, held]
            pools += [own & book.where(product="loan")] * (level == "none")
            lacking += self.take(share_uncovered * self.value[repos & same].sum(), repos & same, pools)
        return lacking


def encumber(book: Book) -> Encumbrance:
    """A what-if repo always takes free collateral, and is refused if there is too little."""
    allocator, taken, lacking = _Allocator(book), {}, {}
    value, what_if = book.columns["market_value"], book.where(what_if=True)
    shown = book.where(product=("security", "reverse_repo", "loan")) & ~book.where(pledge="free")
    for level, name in FILE_LEVELS.items():
        own = of_level(book, level)
        repos = own & book.where(product="repo")
        needed, covered = float(value[repos & ~what_if].sum()), float(value[own & shown].sum())
        dealt = float(value[repos & what_if].sum())
        # A deal's own reverse repo is set aside for its own repo, before the book's repos can take it.
        paired = allocator.take(dealt, repos & what_if, [own & what_if & book.where(product="reverse_repo")])
        if needed - covered > _ROUNDING * abs(needed):
            short = allocator.cover(level, repos & ~what_if, 1 - covered / needed)
            taken[level], lacking[level] = needed - covered - short, short * (short > _ROUNDING * needed)
        if paired and (short := allocator.cover(level, repos & what_if, paired / dealt)) > _ROUNDING * dealt:
            raise InputError(
                f"New positions (deals): repos of {dealt:,.12g} need that much free collateral of their level "
                f"({name}), and the bank has {dealt - short:,.12g}. Lower the amount, or choose another level.",
                "deals",
            )
    for pledge, shares in zip(PLEDGES[1:], allocator.pledged, strict=True):
        book = book.moved(np.pad(shares, (0, len(book.classes) - len(shares))), pledge=pledge)
    return Encumbrance(book, *({level: own for level, own in each.items() if own} for each in (taken, lacking)))
