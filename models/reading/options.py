"""What the user says about a file, and the mapping file that keeps it for next month."""

import json
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from ..core.data import Input
from ..core.errors import InputError, shorten, unknown

FORMAT = 1
MAX_MAPPING_BYTES = 1_000_000
_SHAPE = '{"format": 1, "map": {"amount": "Par Value"}, "fill": {"product": "security"}}'
_EXPECTED = {
    "sheet": "the name of a sheet",
    "map": 'a column for each field, such as {"amount": "Par Value"}',
    "fill": 'a value for each field, such as {"product": "security"}',
    "codes": 'translations for each field, such as {"product": {"TD": "term_deposit"}}',
    "date_order": "dmy (day first) or mdy (month first)",
    "decimal": "'.' or ','",
    "percent": "true (4.5 is 4.5%) or false (0.045 is 4.5%)",
    "skip_bad_rows": "true or false",
    "frequency_unit": "months (between payments) or per_year (payments a year)",
    "term_unit": "days, months or years",
    "curve_rates": "zero or par",
}


class ReadOptions(BaseModel):
    """None leaves a choice to the reader."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    sheet: str | None = None
    map: dict[str, str] = {}
    """Field to column. An empty name leaves the field out."""
    fill: dict[str, bool | str] = {}
    """Field to the value that it takes where the file has none."""
    codes: dict[str, dict[str, str]] = {}
    """Field to {the bank's code: ours}. An empty translation makes the cell empty."""
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal[".", ","] | None = None
    percent: bool | None = None
    """Whether a rate without a % sign is in percent."""
    skip_bad_rows: bool = False
    frequency_unit: Literal["months", "per_year"] | None = None
    term_unit: Literal["days", "months", "years"] | None = None
    """For a column of terms whose header and cells name no unit."""
    curve_rates: Literal["zero", "par"] | None = None

    def __init__(self, /, **values: Any) -> None:
        if isinstance(fill := values.get("fill"), dict):  # else pydantic would take 0 and 1 for flags
            values["fill"] = {name: str(v) if type(v) in (int, float) else v for name, v in fill.items()}
        try:
            super().__init__(**values)
        except ValidationError as error:
            name = str(next(iter(error.errors()[0]["loc"]), ""))
            if name not in _EXPECTED or name not in values:
                raise InputError(unknown("reading option", name, _EXPECTED)) from None
            raise InputError(f"{name} must be {_EXPECTED[name]}, but is {shorten(repr(values[name]))}.", name) from None

    def over(self, earlier: "ReadOptions") -> "ReadOptions":
        """These options on top of `earlier`: what is set here wins, field by field and code by code."""
        merged = earlier.model_dump() | self.model_dump(exclude_unset=True)
        merged["map"] = earlier.map | self.map
        merged["fill"] = earlier.fill | self.fill
        merged["codes"] = earlier.codes | {
            name: earlier.codes.get(name, {}) | codes for name, codes in self.codes.items()
        }
        return ReadOptions(**merged)

    def lasting(self, kind: Input) -> dict[str, Any]:
        """Next month's file has another date, and its bad rows deserve a fresh look."""
        dates = [field.name for field in kind.fields if field.kind == "date"]
        fill = {name: value for name, value in self.fill.items() if name not in dates}
        return self.model_copy(update={"fill": fill, "skip_bad_rows": False}).model_dump(exclude_defaults=True)

    def with_implied(self, implied: "ReadOptions") -> "ReadOptions":
        """These options, and what the file itself implies wherever they leave a choice."""
        return ReadOptions(**self.model_dump(exclude_none=True)).over(implied)


def dump_mapping(options: ReadOptions) -> str:
    return json.dumps({"format": FORMAT, **options.model_dump(exclude_defaults=True)}, indent=2) + "\n"


def parse_mapping(content: bytes | str, source: str = "The mapping") -> ReadOptions:
    """`source` names the file in messages."""
    if len(content) > MAX_MAPPING_BYTES:
        raise InputError(f"{source} is over {MAX_MAPPING_BYTES:,} bytes, too large for a mapping file.")
    try:
        stored = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError(f"{source} is not valid JSON. A mapping file looks like {_SHAPE}.") from None
    version = stored.pop("format", None) if isinstance(stored, dict) else None
    if type(version) is not int or version < 1 or "parameters" in stored:
        raise InputError(f"{source} is not a mapping file, which looks like {_SHAPE}.")
    if version > FORMAT:
        raise InputError(f"{source} has mapping format {version}, which needs a later ALM Lab than this one.")
    try:
        return ReadOptions(**stored)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
