"""Columns that no field has taken, but that would change the answer."""

import math
import re
from collections.abc import Callable

from ...core.spans import months_of
from ...reading.columns import distinct
from ...reading.dialect import Draft
from ...reading.fitting import is_date
from ...reading.matching import MOST_JUDGED, FileColumn, unit_column
from ...reading.words import MISSING, looks_like_value, quoted
from ..term_buckets import span_of
from .choosing import MATURITY_FIELDS, RESET_FIELDS, TOLD_BY_VALUES, tells
from .term_units import TERM_FIELDS

_MOST_VALUES = 50
# Words of a header, the field to offer, and the fields of which any one makes the column needless.
_FIELD_WORDS = (
    (r"re ?pric\w*|resets?", "reprice", RESET_FIELDS),
    (r"term|tenor|duration|maturity|life|remaining", "term_months", MATURITY_FIELDS),
    (r"float\w*|variable", "rate_type", ("rate_type", *RESET_FIELDS)),
    (r"pledg\w*|encumb\w*|lien", "encumbered", ("encumbered",)),
    (r"limit|commitment|committed", "undrawn", ("undrawn",)),
    (r"rate|interest|coupon|yield", "rate", ("rate", "interest", "pay_rate")),
    (r"spread|margin", "margin", ("margin", "pay_margin", "receive_margin")),
    (r"floor", "rate_floor", ("rate_floor",)),
    (r"cap", "rate_cap", ("rate_cap",)),
    (r"dpd|past due|arrears|stage|delinquen\w*", "non_performing", ("non_performing",)),
    (r"uninsured", "insured", ("insured",)),
)
_SETTINGS = (
    (r"prepay\w*|cpr|psa|smm", "Prepayment is set on the Rates page (prepayment)"),
    (r"beta|pass through", "The deposit beta is set on the Rates page (pass_through)"),
    (r"core|behaviou?r\w*|decay", "Core deposits are set on the Rates page (core_share and core_life)"),
    (r"run ?off|outflow|inflow|haircut|asf|rsf", "The factors of the LCR and the NSFR are set on the Liquidity page"),
    (r"(?:un ?|non |not )(?:pledged|encumbered)", "Give the part that is pledged, in a column named encumbered"),
    (r"(?:fx|exchange) rate", "Exchange rates are set for the whole book (fx)"),
    (
        r"balloon|grace|call(?:able)?|put(?:table)?|step up",
        "Such terms are not modelled: give the payments as a schedule",
    ),
)
_LABELS = re.compile(r"\b(?:no|nr|number|id|code|ref|row|line|item|notes?)\b")
_IN_DEFAULT = re.compile(r"non.?performing|default(?:ed)?|npl|non.?accrual|stage ?3|charged.?off|written.?off", re.I)


def _values(draft: Draft, column: FileColumn) -> list[str]:
    """Of the whole column, unless its top already shows that it holds no codes."""
    sample = set(column.sample or ())
    if len(sample) > _MOST_VALUES:
        return list(sample)
    found = distinct(draft.body.columns[column.index].text.filter(draft.kept))[0]
    return [text for text in found[: 2 * _MOST_VALUES].to_pylist() if text not in MISSING]


def _suspected(draft: Draft, column: FileColumn, values: list[str]) -> str | None:
    def lacks(*names: str) -> bool:
        return not any(name in draft.frame or name in draft.source.options.map for name in names)

    def mostly(test: Callable[[str], object]) -> bool:
        return sum(bool(test(text)) for text in values) > len(values) / 2

    for name in TOLD_BY_VALUES:
        if lacks(name) and tells(name, column, values):
            return name
    if lacks("non_performing") and any(map(_IN_DEFAULT.fullmatch, values)):
        return "non_performing"
    if all(not text.strip("0.,") for text in values):
        return None
    for words, name, others in _FIELD_WORDS:
        if lacks(*others) and re.search(rf"\b(?:{words})\b", column.words):
            return name
    if mostly(lambda text: span_of(text) or not math.isnan(months_of(text))):
        return "remaining_months" if lacks(*MATURITY_FIELDS) else "reset_months" if lacks(*RESET_FIELDS) else None
    has_term = "term_months" in draft.frame and lacks("start", "maturity")
    if mostly(lambda text: is_date(text) and not (looks_like_value(text) and text.isdecimal() and len(text) != 8)):
        return "start" if has_term else "maturity" if lacks(*MATURITY_FIELDS) else None
    return None


def ask_about(draft: Draft) -> None:
    set_elsewhere: dict[str, list[str]] = {}
    units = [unit_column(term, draft.columns) for name, term in draft.matches.columns.items() if name in TERM_FIELDS]
    for column in draft.unused[:MOST_JUDGED]:
        if column in units or not (values := _values(draft, column)):
            continue
        advice = next((advice for words, advice in _SETTINGS if re.search(rf"\b(?:{words})\b", column.words)), None)
        if advice:
            set_elsewhere.setdefault(advice, []).append(column.name)
        elif name := _suspected(draft, column, values):
            unit = " Unless it is in months, set term_unit too." * (name == "term_months")
            draft.ask(
                f"The column '{column.shown}' is not used, but may hold {name}, which would change the figures. "
                f"If so, match it to that field (on the command line, --map {name}=COLUMN).{unit}",
                "map",
            )
        elif draft.layout.grid.is_reshaped and all(map(looks_like_value, values)) and not _LABELS.search(column.words):
            draft.ask(
                f"The column '{column.shown}' holds numbers, and is not used. If it is a maturity bucket, give it a "
                "header such as On demand, 1-3 months or Over 5 years.",
                "map",
            )
    draft.warnings += [f"Not used: {quoted(names)}. {advice}." for advice, names in set_elsewhere.items()]
