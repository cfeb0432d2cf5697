"""The bank's limits, and every assumption under which it is held to them."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import ValidationInfo, field_validator

from .. import liquidity, rates
from ..book.deals import DealParameters
from ..book.parameters import EXPECTED_DATE, BookParameters, checked_date
from ..core.errors import InputError, unknown
from ..core.model import Model, Values
from ..core.parameters import About, Parameters
from ..core.units import DAYS, PERCENT, RATE_MOVE, TEXT
from ..income.parameters import IncomeParameters
from ..liquidity.parameters import MAX_DAYS, LiquidityParameters
from ..liquidity.presets import PRESETS
from ..rates.figures import LARGE_INCOME_SHARE, OUTLIER_SHARE
from ..rates.parameters import ON_TREASURY_CURVE, RatesParameters

SCENARIOS = {name: preset.title for name, preset in PRESETS.items()} | {
    "svb": "Silicon Valley Bank's first day, kept up"
}
if TYPE_CHECKING:
    ScenarioName = str
else:
    ScenarioName = Literal[tuple(SCENARIOS)]

AMBER_MARGIN = 0.1
LONGEST_COMMENT = 600
"""What fits beside a chart on a slide."""
Topic = Literal["decisions", "income", "value", "liquidity", "funding", "assumptions"]
TOPICS = {
    "decisions": "Decisions asked for",
    "income": "Income",
    "value": "Economic value",
    "liquidity": "Liquidity",
    "funding": "Funding",
    "assumptions": "Assumptions",
}
_NESTED: dict[str, Model[Any, Any]] = {"liquidity": liquidity.MODEL, "rates": rates.MODEL}

_LCR = About("Minimum LCR", PERCENT, 0, 10, slider=(0.5, 3), step=0.01)
_NSFR = About("Minimum NSFR", PERCENT, 0, 10, slider=(0.5, 2), step=0.01)
_SURVIVAL = About("Minimum survival horizon", DAYS, 1, MAX_DAYS, slider=(1, 365), step=1)
_VALUE = About("Maximum ΔEVE, % of Tier 1", PERCENT, 0.001, 10, slider=(0.01, 0.5), step=0.005)
_EQUITY = About("Minimum equity, % of assets", PERCENT, 0, 1, slider=(0, 0.2), step=0.001)
_INCOME = About("Maximum ΔNII, % of Tier 1", PERCENT, 0.001, 10, slider=(0.01, 0.2), step=0.005)
_SCENARIOS = About("NII scenarios, % of their limits", PERCENT, 0.001, 1, slider=(0.5, 1), step=0.01)


def _amber(limit: About) -> About:
    label = limit.label.removeprefix("Minimum ").removeprefix("Maximum ")
    return replace(limit, label=f"Amber: {label}", none="auto")


def _nested(model: str, example: str) -> About:
    help = f"Parameters of the model {model}, which can also be set directly."
    return About(f"Assumptions of {model}", help=help, expects=f"an object such as {example}")


def scenario_values(name: object) -> dict[str, Any]:
    """What a liquidity preset assumes, without its bank."""
    values = PRESETS[name].values if isinstance(name, str) and name in PRESETS else {}
    return {name: value for name, value in values.items() if name not in BookParameters.model_fields}


def unnested(values: Values) -> tuple[dict[str, Any], dict[str, Any]]:
    """What `liquidity` and `rates` set, each by its own name, and the values without that."""
    inner: dict[str, Any] = {}
    rest = dict(values)
    for keyword, model in _NESTED.items():
        if isinstance(own := values.get(keyword), Mapping):
            names = model.parameters.model_fields.keys() - DealParameters.model_fields.keys()
            inner |= {name: value for name, value in own.items() if name in names}
            rest[keyword] = {name: value for name, value in own.items() if name not in names}
            if not rest[keyword]:
                del rest[keyword]
    return inner, rest


class Limits(Parameters):
    lcr_limit: Annotated[float, _LCR] = 1
    nsfr_limit: Annotated[float, _NSFR] = 1
    survival_limit: Annotated[int, _SURVIVAL] = 30
    rate_loss_limit: Annotated[float, _VALUE] = OUTLIER_SHARE
    income_fall_limit: Annotated[float, _INCOME] = LARGE_INCOME_SHARE
    equity_limit: Annotated[float, _EQUITY] = 0.05
    lcr_amber: Annotated[float | None, _amber(_LCR)] = None
    nsfr_amber: Annotated[float | None, _amber(_NSFR)] = None
    survival_amber: Annotated[int | None, _amber(_SURVIVAL)] = None
    rate_loss_amber: Annotated[float | None, _amber(_VALUE)] = None
    income_fall_amber: Annotated[float | None, _amber(_INCOME)] = None
    income_use_amber: Annotated[float | None, _amber(_SCENARIOS)] = None
    equity_amber: Annotated[float | None, _amber(_EQUITY)] = None


class OverviewParameters(IncomeParameters, RatesParameters, LiquidityParameters, Limits):
    scenario: Annotated[ScenarioName, About("Scenario for survival", labels=SCENARIOS)] = "lcr"
    funding_spread: Annotated[
        float,
        About(
            "Spread on new funding",
            RATE_MOVE,
            -0.05,
            0.2,
            slider=(0, 0.03),
            step=0.0005,
            help="For remedies, over the curve.",
        ),
    ] = 0.01
    comments: Annotated[
        dict[Topic, str],
        About("Comments", TEXT, labels=TOPICS, expects='text, or an object such as {"income": "Margins held up."}'),
    ] = {}  # noqa: RUF012
    liquidity: Annotated[dict[str, Any], _nested("liquidity", '{"sell_held": true}')] = {}  # noqa: RUF012
    rates: Annotated[dict[str, Any], _nested("rates", '{"zero_rate": 0.03}')] = {}  # noqa: RUF012
    earlier_as_of: Annotated[
        date | None, About("Date of the earlier book", none="the file's own", expects=EXPECTED_DATE)
    ] = None

    @classmethod
    def implied(cls, values: Values) -> Values:
        curve = ON_TREASURY_CURVE if values.get("example") == "svb" else {}
        return {**super().implied(values), **curve, **scenario_values(values.get("scenario"))}

    @field_validator(*_NESTED)
    @classmethod
    def _check_names(cls, values: dict[str, Any], info: ValidationInfo) -> dict[str, Any]:
        known = _NESTED[str(info.field_name)].parameters.model_fields
        if strangers := [name for name in values if name not in known]:
            raise InputError(unknown("parameter", strangers[0], known))
        return values

    @field_validator("comments", mode="before")
    @classmethod
    def _check_comments(cls, comments: Any) -> Any:
        comments = {"decisions": comments} if isinstance(comments, str) else comments
        for text in comments.values() if isinstance(comments, Mapping) else ():
            if isinstance(text, str) and len(text) > LONGEST_COMMENT:
                raise InputError(f"a comment can have {LONGEST_COMMENT} characters, and one has {len(text):,}.")
        return comments

    @field_validator("earlier_as_of")
    @classmethod
    def _check_earlier_date(cls, day: date | None) -> date | None:
        return day and checked_date(day)


LIMITS = (*Limits.model_fields, "limit_year_1", "limit_year_2")
OF_THE_BANK = tuple(name for name in OverviewParameters.model_fields if name not in (*_NESTED, "earlier_as_of"))
"""What holds on every treasury page, and is kept in a workspace."""
OF_THE_CURVE = ("zero_rate", "curve_points", "curve_kind", "par_coupons")
ASSUMPTIONS = tuple(
    name
    for name in OF_THE_BANK
    if name not in (*DealParameters.model_fields, *Limits.model_fields, *OF_THE_CURVE, "tier1", "comments")
)
