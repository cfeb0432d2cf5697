"""A quarter's call reports: each figure as an array with an entry for each bank, and finding a bank by name."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ...core.data import Dataset
from ...core.errors import InputError, shorten, unknown
from ...core.results import lazy
from ...core.wording import listed, words_of
from ..dates import Floats, Integers, Mask, spell
from . import items

HIGHEST_YIELD = 0.5
_INITIALS = {"USA", "FSB", "SSB", "PNC", "TD", "BMO", "HSBC", "UBS", "USAA"}
_SCHEDULE_OF = {item: name for name, own in items.SCHEDULES.items() for item in own}


def ratio(part: Floats, whole: Floats) -> Floats:
    """NaN unless the whole is positive."""
    return part / np.where(whole > 0, whole, np.nan)


def in_title_case(name: str) -> str:
    """Banks file their names in capitals."""
    words = (
        word if word in _INITIALS else word.lower() if word in ("OF", "AND") else word.title() for word in name.split()
    )
    return " ".join(words).replace(", National Association", ", N.A.").replace("'S", "'s").replace("Jpm", "JPM")


@dataclass(eq=False)
class Filings:
    """Banks that filed on one date, the largest first."""

    frame: pd.DataFrame
    as_of: date
    earlier: "Filings | None" = None
    """The last quarter that is loaded before this one, with all its banks."""

    def __len__(self) -> int:
        return len(self.frame)

    def only(self, place: int) -> "Filings":
        return Filings(self.frame.iloc[[place]], self.as_of, self.earlier)

    def aligned(self, other: "Filings") -> "Filings":
        """The other quarter's filings of these banks. One that did not file then lacks every schedule."""
        frame = other.frame.reindex(self.frame.index)
        return Filings(frame.assign(lacks=frame["lacks"].fillna(" ".join(items.SCHEDULES) + " ")), other.as_of)

    @lazy
    def _columns(self) -> dict[str, Floats]:
        names = [*_SCHEDULE_OF, items.DOMESTIC_DEPOSITS]
        return dict(zip(names, self.frame.reindex(columns=names).to_numpy(float).T, strict=True))

    @lazy
    def lacks(self) -> dict[str, Mask]:
        codes, texts = pd.factorize(self.frame["lacks"])
        found = {name: np.array([name in text.split() for text in texts])[codes] for name in items.SCHEDULES}
        return found | {"RC": found["RC"] | np.isnan(self._columns["2170"])}

    def known(self, item: str) -> Floats:
        """NaN if it was not asked for, or is withheld."""
        return np.where(np.isinf(self._columns[item]), np.nan, self._columns[item])

    def total(self, *codes: str) -> Floats:
        """An item that a bank's form does not ask for counts as 0. NaN if one is withheld, or its schedule missing."""
        total = np.nansum([self._columns[item] for item in codes], axis=0)
        missing = [self.lacks[name] for name in {*map(_SCHEDULE_OF.get, codes)} if name in items.NEEDED]
        return np.where(np.logical_or.reduce([np.isinf(total), *missing]), np.nan, total)

    @lazy
    def have_books(self) -> Mask:
        return ~np.isnan(self.total(*items.OF_A_BOOK))

    def title(self, place: int = 0) -> str:
        name, city, state = self.frame[["name", "city", "state"]].iloc[place]
        return f"{in_title_case(name)} ({in_title_case(city)}, {state}; {self.frame.index[place]})"

    def insist_on_a_book(self) -> None:
        """Of the first bank."""
        if lacking := [name for name in items.NEEDED if self.lacks[name][0]]:
            message = f"The file lacks all or part of the schedule {listed(lacking)} for {self.title()}."
            raise InputError(message, "bank")
        if withheld := [item for item in items.OF_A_BOOK if np.isinf(self._columns[item][0])]:
            message = f"The call report of {self.title()} withholds {listed(withheld)}, which a book needs."
            raise InputError(message, "bank")

    @lazy
    def _before(self) -> "Filings | None":
        if self.earlier and pd.Timestamp(self.earlier.as_of) == pd.Timestamp(self.as_of) - pd.offsets.QuarterEnd():
            return self.aligned(self.earlier)
        return None

    @lazy
    def has_last_quarter(self) -> Mask:
        """Whether the last quarter's interest can be told from that of the year to date."""
        return self._before.have_books & ~self.restarted if self._before else np.full(len(self), self.as_of.month <= 3)

    @lazy
    def restarted(self) -> Mask:
        """Its interest for the year to date has fallen, as when a takeover opens new accounts."""
        if not self._before or self.as_of.month <= 3:
            return np.zeros(len(self), bool)
        earned = [item for kind in ("loans", "securities", "balances") for item in items.INTEREST[kind]]
        return self.total(*earned) < self._before.total(*earned)

    def yearly(self, *codes: str) -> Floats:
        """Income at the pace of the last quarter, or else of the year to date."""
        so_far = self.total(*codes)
        if not self._before or self.as_of.month <= 3:
            return so_far * 12 / self.as_of.month
        return np.where(
            self.has_last_quarter, 4 * (so_far - self._before.total(*codes)), so_far * 12 / self.as_of.month
        )

    def mean_balance(self, kind: str) -> Floats:
        """Over the last quarter, or else at its end."""
        now = self.balances[kind]
        return np.where(self.has_last_quarter, (now + self._before.balances[kind]) / 2, now) if self._before else now

    @lazy
    def balances(self) -> dict[str, Floats]:
        """What each kind of interest is earned or paid on, and two totals."""
        total = self.total
        time = total(*items.SMALL_TIME_DEPOSITS, *items.LARGE_TIME_DEPOSITS)
        securities, placed = total("1754", "1773"), total("0071", "B987", "B989")
        return {
            "loans": np.minimum(total(*items.HOME_LOANS, *items.OTHER_LOANS), total("2122")),
            "securities": securities,
            "balances": placed,
            "other": total("2170") - total("0081", "2122") - securities - placed,
            "demand": np.maximum(total("2200") - total("6631") - time, 0),
            "time": time,
            "borrowing": total(*items.ADVANCES, *items.OTHER_BORROWING, "B993", "B995", "3200"),
            "assets": total("2170"),
            "paid_deposits": total("6636"),
        }

    @lazy
    def rates(self) -> dict[str, Floats]:
        """Reported interest over its balance, for each kind. 0 where there is no balance."""
        found = {kind: ratio(self.yearly(*own), self.mean_balance(kind)) for kind, own in items.INTEREST.items()}
        return {kind: np.nan_to_num(rate).clip(0, HIGHEST_YIELD) for kind, rate in found.items()}

    @lazy
    def _words(self) -> tuple[np.ndarray, list[set[str]]]:
        names = [words_of(name.lower()) for name in self.frame["name"]]
        places = (words_of(own.lower()) for own in self.frame["city"] + " " + self.frame["state"])
        return np.array(names), [{*name.split(), *place.split()} for name, place in zip(names, places, strict=True)]

    def _matching(self, bank: str) -> Integers:
        if bank.isascii() and bank.isdecimal():
            return np.flatnonzero(self.frame.index == int(bank[:18]))
        wanted, (names, words) = words_of(bank.lower()), self._words
        if (names == wanted).any() or not wanted:
            return np.flatnonzero(names == wanted)
        found = np.flatnonzero([set(wanted.split()) <= own for own in words])
        # "First Republic" is First Republic Bank, and not Republic First. "First" alone still fits many.
        in_order = [place for place in found if f" {wanted} " in f" {names[place]} "]
        return np.array(in_order) if len(in_order) == 1 and " " in wanted else found

    def find(self, bank: str | None, parameter: str = "bank") -> int:
        """The place of the one bank that fits. With none named, the largest."""
        found = [0] if bank is None else self._matching(bank.strip()).tolist()
        if not found:
            hint = unknown("bank", bank or "", self.frame["name"].str.lower()).partition("Did you mean")[2]
            hint = f" Did you mean{hint}" if hint else ""
            raise InputError(f"No bank filed as '{shorten(bank or '')}' on {spell(self.as_of)}.{hint}", parameter)
        if len(found) > 1:
            raise InputError(
                f"'{shorten(bank or '')}' fits {len(found):,} banks. Give its RSSD number, or add its city. The "
                f"largest are: {'; '.join(map(self.title, found[:8]))}.",
                parameter,
            )
        return int(found[0])


def quarters(reports: Dataset) -> dict[date, Filings]:
    """The oldest first. Each knows of those before it, and of none after."""

    def split() -> dict[date, Filings]:
        if reports.frame["rssd"].isna().any():
            raise InputError("Call reports and a file of positions cannot make one book. Remove one or the other.")
        found: dict[date, Filings] = {}
        for _, rows in reports.frame.groupby("as_of"):
            rows, day = rows.drop_duplicates("rssd", keep="last").set_index("rssd"), rows["as_of"].iloc[0].date()
            order = np.argsort(-np.nan_to_num(rows["2170"].to_numpy(), posinf=0), kind="stable")
            found[day] = Filings(rows.iloc[order], day, next(reversed(found.values()), None))
        return found

    return reports.derived("quarters", split)


def quarter_of(reports: Dataset, as_of: date | None) -> Filings:
    """The latest up to that date, or else the first."""
    found = quarters(reports)
    return found[max((day for day in found if not as_of or day <= as_of), default=min(found))]
