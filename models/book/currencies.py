"""Which currency a book reports in, and what each of its currencies is worth in that one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..core.errors import InputError


class MissingRate(InputError):
    """Currencies that cannot be added up yet. Each one's own view still works."""


@dataclass(frozen=True)
class Conversion:
    currency: str
    """That of every amount. "" if neither the file nor the user names one."""
    home: str
    """What a blank currency cell stands for."""
    rates: tuple[tuple[str, float], ...]
    """For each currency in view, as the file has it."""

    def rate(self, code: str) -> float:
        """NaN for a currency that is out of view."""
        return dict(self.rates).get(code, float("nan"))


def home_currency(held: Sequence[str], currency: str | None, fx: Mapping[str, float]) -> str:
    """The reporting currency: the user's, else the one that needs no rate."""
    if len(held) == 1 and held[0] and not (currency and held[0] in fx):
        return held[0]
    if currency or "" in held:
        return currency or ""
    unquoted = [code for code in held if code not in fx] or [code for code in held if fx[code] == 1]
    return unquoted[0] if unquoted else ""


def convert(
    held: Sequence[str], currency: str | None, fx: Mapping[str, float], only: str | None, unnamed: int = 0
) -> Conversion:
    """`held` lists the book's currencies, the most used first, with "" for blank cells."""
    home = home_currency(held, currency, fx)
    if only:
        own = tuple((code, 1.0) for code in held if (code or home) == only)
        if not own:
            named = ", ".join(sorted({code or home for code in held} - {""})[:10]) or "none"
            raise InputError(
                f"The book has nothing in {only} (only_currency). The currencies that it names: {named}.",
                "only_currency",
            )
        return Conversion(only, home, own)
    if fx.get(home, 1) != 1:
        raise InputError(
            f"{home} is the reporting currency, so its rate in fx must be 1, but is {fx[home]:g}. "
            f"Give every other rate in {home} too.",
            "fx",
        )
    foreign = [code for code in held if code not in ("", home)]
    if missing := [code for code in foreign if code not in fx]:
        codes, example = ", ".join(missing[:10]), f'fx, such as {{"{missing[0]}": 1.07}}'
        lacking = f"There is no exchange rate from {codes} to {home}. Give it in {example}"
        if not home:
            lacking = (
                f"Some rows are in {codes}, and {unnamed:,} {'has' if unnamed == 1 else 'have'} no currency. Set the "
                f"reporting currency (currency), or fill in the column. Then give any exchange rates in {example}"
            )
        raise MissingRate(f"{lacking}, or look at one currency alone with only_currency.", "fx")
    return Conversion(home, home, tuple((code, fx[code] if code in foreign else 1.0) for code in held))
