"""The bank to rate, and the fuzzy model that rates it."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..core.errors import InputError
from ..core.parameters import About, Parameters
from ..core.units import AMOUNT, COUNT, MAX_AMOUNT, PERCENT, TEXT
from .kromonov import ITEMS, RATIOS, Array, ratios_from
from .notation import INPUT_NAMES, PAPER_RULES, FuzzyRule, read_rules

MAX_RATIO = 1e9
MAX_GENERATED = 2000
MAX_TUNED_RULES = 100
CENTRES = (-0.5, 1.5)
WIDTHS = (0.01, 2.0)
OUTPUT_CENTRES = (0.0, 100.0)
OUTPUT_WIDTHS = (2.0, 50.0)

InputName = Literal["k1", "k2", "k3", "k4", "k5", "k6", "k7", "k8"]
RuleBase = Literal["paper", "generated", "complete", "tuned"]
Label = Annotated[str, Field(pattern=r"\S", max_length=40)]
_LABEL = About("Name", TEXT, expects="text of 1 to 40 characters")

STANDARD_INPUTS: dict[str, dict[str, Any]] = {
    name: {"label": RATIOS[name].label, "top": RATIOS[name].ideal, "weight": RATIOS[name].weight}
    if name in RATIOS
    else {"label": f"Added input {name}", "top": 1, "weight": 10}
    for name in INPUT_NAMES
}


class FuzzyInput(Parameters):
    """An input and its three terms. Centres and widths are fractions of `top`."""

    name: Annotated[InputName, About("Input")]
    label: Annotated[Label, _LABEL]
    top: Annotated[float, About("Top of range", low=1e-6, high=MAX_RATIO)]
    weight: Annotated[float, About("Weight in the index", low=0, high=100)]
    low_centre: Annotated[float, About("Low: centre", PERCENT, *CENTRES)] = 0
    low_width: Annotated[float, About("Low: width", PERCENT, *WIDTHS)] = 0.17
    medium_centre: Annotated[float, About("Medium: centre", PERCENT, *CENTRES)] = 0.5
    medium_width: Annotated[float, About("Medium: width", PERCENT, *WIDTHS)] = 0.17
    high_centre: Annotated[float, About("High: centre", PERCENT, *CENTRES)] = 1
    high_width: Annotated[float, About("High: width", PERCENT, *WIDTHS)] = 0.17

    @model_validator(mode="before")
    @classmethod
    def _fill_from_name(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        return STANDARD_INPUTS.get(str(values.get("name")), STANDARD_INPUTS["k7"]) | dict(values)


class OutputTerm(Parameters):
    label: Annotated[Label, _LABEL]
    centre: Annotated[float, About("Centre", low=OUTPUT_CENTRES[0], high=OUTPUT_CENTRES[1])]
    width: Annotated[float, About("Width", low=OUTPUT_WIDTHS[0], high=OUTPUT_WIDTHS[1])] = 8.49


_INPUTS = tuple(FuzzyInput.model_validate({"name": name}) for name in RATIOS)
_OUTPUT_TERMS = tuple(
    OutputTerm(label=label, centre=20 * position)
    for position, label in enumerate(("low", "below medium", "medium", "above medium", "high", "very high"))
)
_RULE_BASES = {
    "paper": "The paper's, or your edit of them",
    "generated": "Generated from random banks",
    "complete": "Complete: every combination (ours)",
    "tuned": "Tuned by least squares (ours)",
}


def _ratio(name: str) -> About:
    ratio = RATIOS[name]
    return About(
        ratio.label,
        low=0,
        high=MAX_RATIO,
        symbol=f"k_{name[1]}",
        help=ratio.definition,
        slider=(0, ratio.ideal),
        step=0.01,
    )


def _added(name: str) -> About:
    label = STANDARD_INPUTS[name]["label"]
    return About(label, low=0, high=MAX_RATIO, help=f"Counts while the inputs include {name}.", slider=(0, 1))


def _item(name: str) -> About:
    return About(ITEMS[name], AMOUNT, 0, MAX_AMOUNT, none="not given", help="All seven items together set k1 to k6.")


class RatingParameters(Parameters):
    k1: Annotated[float, _ratio("k1")] = 0.8
    k2: Annotated[float, _ratio("k2")] = 0.3
    k3: Annotated[float, _ratio("k3")] = 0.5
    k4: Annotated[float, _ratio("k4")] = 0.9
    k5: Annotated[float, _ratio("k5")] = 0.7
    k6: Annotated[float, _ratio("k6")] = 1.0
    k7: Annotated[float, _added("k7")] = 0.5
    k8: Annotated[float, _added("k8")] = 0.5

    charter_capital: Annotated[float | None, _item("charter_capital")] = None
    equity: Annotated[float | None, _item("equity")] = None
    demand_liabilities: Annotated[float | None, _item("demand_liabilities")] = None
    total_liabilities: Annotated[float | None, _item("total_liabilities")] = None
    liquid_assets: Annotated[float | None, _item("liquid_assets")] = None
    working_assets: Annotated[float | None, _item("working_assets")] = None
    protected_capital: Annotated[float | None, _item("protected_capital")] = None

    rules: Annotated[RuleBase, About("Rule base", labels=_RULE_BASES)] = "paper"
    rule_count: Annotated[int, About("Rules to generate", COUNT, 1, MAX_GENERATED, slider=(5, 1000), log=True)] = 30
    tune_to: Annotated[
        Literal["index", "expert"],
        About("Tune towards", labels={"index": "The index, on random banks", "expert": "Your file's expert ratings"}),
    ] = "index"
    samples: Annotated[
        int, About("Random banks in the comparison", COUNT, 1, 20_000, slider=(10, 20_000), log=True)
    ] = 5000
    seed: Annotated[int, About("Seed", COUNT, 0, 2**32 - 1, slider=(0, 100))] = 0

    own_rules: Annotated[
        str | None,
        About(
            "Your rules",
            TEXT,
            none="the paper's",
            help="They replace the paper's, as written and in tuning.",
            expects='rules such as "LLLLLL0 HMLH-M4*0.8", with spaces between them',
        ),
    ] = None
    inputs: Annotated[
        tuple[FuzzyInput, ...],
        About(
            "Inputs and their terms",
            length=(1, len(INPUT_NAMES)),
            help="Centres and widths are shares of the top of the range. The weights make the index that generated, "
            "complete and tuned rules follow.",
        ),
    ] = _INPUTS
    output_terms: Annotated[
        tuple[OutputTerm, ...], About("Terms of the rating", length=(6, 6), expects="a list of 6 objects")
    ] = _OUTPUT_TERMS

    @property
    def items(self) -> dict[str, float]:
        """The balance-sheet items that are given."""
        return {name: amount for name in ITEMS if (amount := getattr(self, name)) is not None}

    @property
    def from_items(self) -> bool:
        return len(self.items) == len(ITEMS)

    @property
    def ratios(self) -> Array:
        return ratios_from(self.items) if self.from_items else np.array([getattr(self, name) for name in RATIOS])

    @property
    def written_rules(self) -> tuple[FuzzyRule, ...]:
        return read_rules(PAPER_RULES if self.own_rules is None else self.own_rules)

    @model_validator(mode="after")
    def _check_items(self) -> Self:
        if not self.from_items:
            return self
        for (name, ratio), value in zip(RATIOS.items(), self.ratios, strict=True):
            if not value <= MAX_RATIO:
                fault = "is 0" if self.items[ratio.below] == 0 else "is too small beside the other items"
                raise InputError(
                    f"{ITEMS[ratio.below]} ({ratio.below}) {fault}, so {name} = {ratio.definition} has no usable "
                    "value. Give a larger amount.",
                    ratio.below,
                )
        return self

    @model_validator(mode="after")
    def _check_model(self) -> Self:
        names = [entry.name for entry in self.inputs]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"The inputs (inputs) list {twice[0]} twice. Use each of k1 to k8 once at most.", "inputs")
        if not any(entry.weight for entry in self.inputs):
            raise InputError("The inputs (inputs) all have weight 0. Give at least one a weight above 0.", "inputs")
        count = len(self.written_rules)
        if self.rules == "tuned" and count > MAX_TUNED_RULES:
            raise InputError(
                f"Tuning takes up to {MAX_TUNED_RULES} rules, and your rules (own_rules) number {count:,}. "
                "Remove some, or choose another rule base (rules).",
                "rules",
                "own_rules",
            )
        return self
