"""Which column holds which field of a book, where the headers alone would mislead or say nothing."""

import math
import re
from collections.abc import Sequence

from ...core.errors import InputError, shorten
from ...core.spans import months_of, unit_named
from ...core.wording import words_of
from ...reading.codes import Vocabulary
from ...reading.dialect import Source
from ...reading.fitting import is_date, share_that_fits
from ...reading.matching import MOST_JUDGED, FileColumn, Matches, unit_column
from ...reading.options import ReadOptions
from ...reading.words import CURRENCY, code_key, key, looks_like_value
from .. import synonyms
from ..fields import FIELD
from .names import product_named, side_named
from .swaps import LEG_FIELDS
from .term_units import TERM_FIELDS

MATURITY_FIELDS = ("maturity", "term_months", "remaining_months", "bucket", "payment_date")
RESET_FIELDS = ("reprice", "reprice_months", "reset_months")
_CARRYING = re.compile(r"\b(?:book|carrying)\b")
_NOMINAL = re.compile(r"\b(?:nominal|notional|principal)\b")
_NOT_THE_PRODUCT = re.compile(r"collateral|purpose|secured|guarantor|hedge|underlying|borrower|customer|client")
_CONTRACT = re.compile(r"\b(?:account|contract|loan|deal|facility) (?:id|no|number|ref)\b")
_FAIR_VALUE = re.compile(r"\b(?:fair|fv|hierarchy|ifrs|asc|valuation)\b")  # it has a Level 1 too
_ISO_CODE = re.compile("[A-Z]{3}")
# Beside amounts that are converted already, a column may name the currency that they were in.
_OWN_CURRENCY = re.compile(
    r"^(?:(?:\w|iso|deal|contract|account|txn|transaction) )*(?:currency|ccy)(?: cd| code| id)?$"
)
_PAYMENT_DATE = re.compile(r"\b(?:payment|pay|flow|cf|repayment|instal+ment|schedule) (?:due )?(?:date|dt)\b")
_PRINCIPAL_PAID = re.compile(r"^(?!.*\b(?:balance|outstanding|remaining|date|total)\b).*\b(?:principal|capital)\b")
_INTEREST_PAID = re.compile(r"^(?!.*\b(?:rate|date|type|accrued|basis|total|freq\w*)\b).*\binterest\b")
# Values that no other kind of column holds, so that one of them is enough to tell what a column is.
_TELLTALES = {
    "side": r"assets?|liabilit(?:y|ies)",
    "rate_type": r".*\b(?:fixed|floating|float|variable|adjustable)\b.*|fix|flt",
    "repayment": r".*\b(?:bullet|annuity|linear|amorti[sz]ing)\b.*",
    "hqla": r".*\b(?:level|hqla) ?(?:1|2 ?[ab])\b.*|l 2 [ab]",
    "counterparty": r"retail|corporates?|households?|sovereign",
    "encumbered": r"(?:un)?(?:pledged|encumbered)",
    "held_to_maturity": r"htm|afs|held to maturity|available for sale|fvoci",
    "direction": r"pay|receive|payer|receiver",
}
_TELLING_PAIRS = {"side": {"a", "l"}, "rate_type": {"f", "v"}}


def tells(name: str, column: FileColumn, values: Sequence[str]) -> bool:
    """Whether a column's values show that it holds this field, under any header that does not rule it out."""
    if name == "hqla" and _FAIR_VALUE.search(column.words):
        return False
    words = {words_of(text) for text in values}
    are_currencies = any(re.fullmatch(CURRENCY, text) for text in values) and all(map(_ISO_CODE.fullmatch, values))
    if name == "currency" or are_currencies:  # EUR alone is no Euribor
        return name == "currency" and are_currencies and bool(_OWN_CURRENCY.search(column.words))
    if name == "index":
        return bool(values) and sum(map(synonyms.names_an_index, values)) >= 0.8 * len(values) and len(words) < 30
    telling = any(re.fullmatch(_TELLTALES[name], word) for word in words) or words >= _TELLING_PAIRS.get(name, {None})
    return telling and share_that_fits(FIELD[name], values) >= 0.6


TOLD_BY_VALUES = (*_TELLTALES, "index", "currency")


class Chooser:
    def __init__(self, matches: Matches, columns: Sequence[FileColumn], source: Source) -> None:
        self.matches, self.columns, self.source = matches, columns[:MOST_JUDGED], source
        self.found, self.options = matches.columns, source.options

    def is_open(self, name: str) -> bool:
        """Whether the user has left this field to us."""
        return name not in self.options.map and name not in self.options.fill

    def has(self, *names: str) -> bool:
        return any(name in self.found or name in self.options.fill for name in names)

    @property
    def free(self) -> list[FileColumn]:
        used = {column.index for column in self.found.values()}
        return [column for column in self.columns if column.index not in used]

    def imply(self, **options: object) -> None:
        self.matches.implied = ReadOptions(**options).over(self.matches.implied)

    def move(self, name: str, to: str | None) -> None:
        column = self.found[name]
        self.matches.take(name, None)
        if to and self.is_open(to):
            self.matches.take(to, column)

    def release(self, *names: str) -> None:
        for name in filter(self.is_open, names):
            self.matches.take(name, None)

    def revise(self) -> None:
        self._schedule()
        self._amounts()
        self._terms_before_their_units()
        self._terms_under_dates()
        self._terms()
        self._counterparty()
        self._product()
        self._by_values()
        self._side_by_name()
        if not self.has(*(name for name in MATURITY_FIELDS if name not in self.matches.unsure)):
            self.matches.unsure -= set(MATURITY_FIELDS)  # a book without its maturities cannot be right

    def _first(self, pattern: re.Pattern[str], like: str) -> FileColumn | None:
        return next((c for c in self.columns if pattern.search(c.words) and c.sample and c.fits(FIELD[like])), None)

    def _repeats(self, column: FileColumn) -> bool:
        """Whether its values recur within one date of the book."""
        names, dates = column.sample or (), (self.found["as_of"].sample or ()) if "as_of" in self.found else ()
        keys = list(zip(names, dates, strict=True)) if len(dates) == len(names) else list(names)
        return len(set(keys)) < 0.8 * len(keys)

    def _schedule(self) -> None:
        """A contract's own row may show its next payment too, so a schedule must lack maturities or repeat names."""
        named = [self.found.get("name"), *(column for column in self.columns if _CONTRACT.search(column.words))]
        repeats = next((column for column in named if column and self._repeats(column)), None)
        principal, interest = self._first(_PRINCIPAL_PAID, "amount"), self._first(_INTEREST_PAID, "interest")
        day = self.found.get("payment_date") or self._first(_PAYMENT_DATE, "maturity")
        if day is None and repeats and principal and interest:
            day = self._first(re.compile(r"^(?:due )?date$"), "maturity")
        alone = day and self.found.get("maturity", day) is day and "next" not in day.words
        if "payment_date" not in self.options.map and not (day and principal and (alone or (repeats and interest))):
            self.release("payment_date", "interest")
            return
        for name, column in (("payment_date", day), ("amount", principal), ("interest", interest), ("name", repeats)):
            if self.is_open(name) and column:
                self.matches.take(name, column)
        self.release("maturity", "face_value", "repayment", "frequency")
        self.matches.notes.append(
            "The file is a schedule: each row is a payment, and a balance is the principal to come."
        )

    def _amounts(self) -> None:
        if not self.is_open("amount"):
            return
        if "amount" not in self.found and "face_value" in self.found and self.is_open("face_value"):
            self.move("face_value", "amount")
        pair = [self.found.get("amount"), *self.matches.rivals.get("amount", ())]
        carrying, nominal = ([c for c in pair if c and words.search(c.words)] for words in (_CARRYING, _NOMINAL))
        if len(pair) == 2 and len(carrying) == len(nominal) == 1 and carrying != nominal:
            self.matches.take("amount", carrying[0])
            if not self.has("face_value") and self.is_open("face_value"):
                self.matches.take("face_value", nominal[0])

    def _terms_under_dates(self) -> None:
        """`Maturity` may head terms or buckets as well as dates."""
        for dated, counted in (("maturity", "remaining_months"), ("reprice", "reprice_months")):
            column = self.found.get(dated)
            if column is None or not column.sample or counted in self.found or not self.is_open(counted):
                continue
            in_units = re.search(r"\b(?:days|weeks|months|years|yrs)\b", column.words)
            filled = [text for text in column.sample if text.strip("0.-/")]
            if not in_units and sum(map(is_date, filled)) >= len(filled) / 4:
                continue
            if dated == "maturity" and _are_buckets(column):
                self.move(dated, "bucket")
            elif column.fits(FIELD[counted]):
                if not self._has_unit(column):
                    raise InputError(
                        f"{self.source.name}, column '{column.shown}' holds numbers such as "
                        f"{shorten(column.sample[0])}, not dates. If they are terms, set term_unit to days, months or "
                        "years, or put the unit in the header.",
                        "term_unit",
                    )
                self.move(dated, counted)

    def _has_unit(self, column: FileColumn) -> bool:
        bare = any(looks_like_value(text) and text.strip("0.,") for text in column.sample or ())
        return bool(not bare or unit_named(column.words) or self.options.term_unit or unit_column(column, self.columns))

    def _terms_before_their_units(self) -> None:
        """`pmt_freq_mult` reads as a frequency too, since M is monthly."""
        for name in filter(self.is_open, TERM_FIELDS):
            matched = [own for own in (self.found.get(name), *self.matches.rivals.get(name, ())) if own]
            units = [unit_column(own, self.columns) for own in matched]
            terms = [own for own in matched if own not in units]
            if len(terms) == 1 < len(matched):
                self.matches.take(name, terms[0])

    def _terms(self) -> None:
        for name in ("term_months", "remaining_months", "reprice_months"):
            column = self.found.get(name)
            if column and self.is_open(name) and not self._has_unit(column):
                self.matches.take(name, None)
        bucket = self.found.get("bucket")
        if bucket and self.is_open("bucket") and bucket.sample and not _are_buckets(bucket):
            self.matches.take("bucket", None)
        term = self.found.get("term_months")
        if term and not self.has("start", "maturity", "remaining_months") and not re.search(r"\borig", term.words):
            self.move("term_months", "remaining_months")
            self.matches.notes.append(f"The file has no start dates, so '{term.shown}' is taken as the remaining term.")
        remaining = self.found.get("remaining_months")
        plain = remaining and not re.search(r"remaining|residual|\b(?:rem|to|ttm|left)\b", remaining.words)
        if remaining and plain and self.has("start") and not self.has("maturity") and self.is_open("remaining_months"):
            self.matches.notes.append(
                f"'{remaining.shown}' is counted from the date of the book. If it is the original term, match it to "
                "term_months."
            )

    def _counterparty(self) -> None:
        """`Sector` may hold industries, and `Counterparty` names. A few unknown codes are for the user to translate."""
        column = self.found.get("counterparty")
        if not (column and column.sample and self.is_open("counterparty")) or "counterparty" in self.options.codes:
            return
        plain = Vocabulary(FIELD["counterparty"], {})
        known = [text for text in column.sample if plain.recognises(text)]
        are_names = len(set(column.sample)) > max(8, len(column.sample) / 2)
        worded = sum(len(text) > 4 for text in column.sample) > len(column.sample) / 2
        if len(known) < len(column.sample) / 2 and (
            are_names or (worded and key(column.name) in ("sector", "segment"))
        ):
            named = are_names and key(column.name) == "counterparty" and not self.has("name")
            self.move("counterparty", "name" if named else None)
            self.matches.unfit["counterparty"] = column

    def _product(self) -> None:
        """A column whose header names it and whose values fit; else the file's name; else any column of products."""
        headed = [column for column in (self.found.get("product"), *self.matches.rivals.get("product", ())) if column]
        translated = set(map(code_key, self.options.codes.get("product", ())))
        if not self.is_open("product") or (headed and translated & set(map(code_key, headed[0].sample or ()))):
            return
        best = max(headed, key=_share_of_products, default=None)
        if best and _share_of_products(best) >= 0.5:
            if _share_of_products(headed[0]) < 0.5:
                self.matches.take("product", best)
            return
        described = [c for c in (*self.free, self.found.get("name"), self.found.get("line")) if c and c.sample]
        described = [column for column in described if not _NOT_THE_PRODUCT.search(column.words)]
        other = max(described, key=_share_of_products, default=None)
        called = next((name for name in (self.source.sheet, self.source.name) if name and product_named(name)), None)
        if not translated and any(field.name in self.found for field in LEG_FIELDS):
            self._constant_product("swap", "By its legs to pay and to receive")
        elif called and not translated and not (best and _share_of_products(best) > 0):
            self._constant_product(str(product_named(called)), f"By the name '{shorten(called)}'")
        elif other and _share_of_products(other) >= 0.6:
            self.matches.take("product", other)
            self.matches.guessed_words.add("product")
        if best and self.found.get("product") is not best:
            self.matches.unfit["product"] = best

    def _constant_product(self, product: str, why: str) -> None:
        self.matches.take("product", None)
        self.imply(fill={"product": product})
        self.matches.notes.append(f"{why}, every row is taken as {product}.")

    def _by_values(self) -> None:
        free = [column for column in self.free if column.sample]
        for name in TOLD_BY_VALUES:
            fitting = [column for column in free if tells(name, column, column.sample or ())]
            if len(fitting) == 1 and not self.has(name) and self.is_open(name):
                self.matches.take(name, fitting[0])
                self.matches.unsure.add(name)

    def _side_by_name(self) -> None:
        called = next((name for name in (self.source.sheet, self.source.name) if name and side_named(name)), None)
        if called and not self.has("side") and self.is_open("side"):
            self.imply(fill={"side": side_named(called)})
            self.matches.notes.append(f"By the name '{shorten(called)}', every row's side is {side_named(called)}.")


def _share_of_products(column: FileColumn) -> float:
    return share_that_fits(FIELD["product"], column.sample or ())


def _are_buckets(column: FileColumn) -> bool:
    """`Overnight` may be a bucket or a term, so some value must be a bucket and no term."""
    values = [text for text in column.sample or () if math.isnan(months_of(text)) and not code_key(text).isdecimal()]
    return bool(values) and share_that_fits(FIELD["bucket"], values) >= 0.5 and column.fits(FIELD["bucket"])
