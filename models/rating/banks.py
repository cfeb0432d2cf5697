"""A file of banks: their ratios, what keeps some from being rated, and where each stands among its peers."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..core.data import Field, Input
from ..core.results import lazy
from . import kromonov
from .design import FITTED_BANKS, HOLDING_OUT, Design
from .from_call_reports import kromonov_items
from .inference import FuzzySystem, Integers, Ratings
from .kromonov import DENOMINATORS, IDEALS, ITEMS, RATIOS, Array
from .notation import ADDED_INPUTS, INPUT_NAMES
from .tuning import Sample

FEWEST_EXPERT_RATINGS = 12
_LARGEST_RATIO = 1e100  # beyond it, sums and squares could overflow
_ROWS_AT_A_TIME = 65_536
_SYNONYMS = {
    "charter_capital": ("share capital", "paid-in capital", "authorised capital", "statutory capital"),
    "equity": ("total equity", "own capital", "own funds", "shareholders equity"),
    "demand_liabilities": ("demand deposits", "sight liabilities", "on-demand liabilities"),
    "total_liabilities": ("liabilities",),
    "liquid_assets": ("cash and equivalents",),
    "working_assets": ("earning assets", "risk assets"),
    "protected_capital": ("fixed assets", "premises"),
}


def _template() -> pd.DataFrame:
    rows = [
        ("Made-up Savings Bank", 400, 1100, 4200, 9000, 1500, 8200, 250, 35),
        ("Made-up Trade Bank", 900, 2600, 3100, 7400, 2900, 6500, 480, 60),
        ("Made-up Mortgage Bank", 600, 750, 2500, 14200, 450, 14300, 120, 15),
    ]
    return pd.DataFrame(rows, columns=["name", *ITEMS, "expert"])


BANKS = Input(
    "banks",
    "Banks to rate",
    [
        Field("name", "Bank or date", "text", synonyms=("bank", "bank name", "institution", "date", "period")),
        *(
            Field(
                name,
                r.label,
                "number",
                synonyms=(r.label, name.replace("k", "\N{CYRILLIC SMALL LETTER KA}")),
                help=r.definition,
            )
            for name, r in RATIOS.items()
        ),
        *(Field(name, label, "number", synonyms=_SYNONYMS[name]) for name, label in ITEMS.items()),
        *(Field(name, f"Added input {name}", "number") for name in ADDED_INPUTS),
        Field(
            "expert",
            "Expert rating",
            "number",
            synonyms=("expert rating", "expert score"),
            low=0,
            high=100,
            help="Your own rating from 0 to 100, for tuning to aim at.",
        ),
    ],
    _template,
    one_of=[tuple(RATIOS), tuple(ITEMS)],
    own_format=kromonov_items,
)


def _faults(given: Mapping[str, Array], ratios: Array) -> dict[str, NDArray[np.bool_]]:
    """The rows that each fault keeps from being rated. A row is flagged with the first that it has."""
    words = {name: name.replace("_", " ") for name in given}
    order = sorted(given, key=lambda name: name != "equity")
    return {
        **{f"negative {words[name]}": given[name] < 0 for name in order},
        **{f"missing {words[name]}": np.isnan(given[name]) for name in order},
        **{f"zero {words[name]}": given[name] == 0 for name in order if name in DENOMINATORS},
        "a ratio too large to use": ~(ratios < _LARGEST_RATIO).all(axis=1),
    }


class Peers:
    """All that can be said of a file's banks without a fuzzy model."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame
        has_ratios = all(name in frame and frame[name].notna().any() for name in RATIOS)
        self.from_items = not has_ratios and all(name in frame for name in ITEMS)
        given = {name: frame[name].to_numpy(float) for name in (ITEMS if self.from_items else RATIOS)}
        self.ratios = kromonov.ratios_from(given) if self.from_items else np.column_stack(list(given.values()))
        faults = _faults(given, self.ratios)
        codes = np.select(list(faults.values()), list(range(len(faults))), -1)
        self.fault = pd.Categorical.from_codes(codes, list(faults))
        self.rated = codes < 0
        usable = np.where(self.rated[:, None], self.ratios, np.nan)
        self.index, self.clipped_index = kromonov.index(usable), kromonov.index(usable, clipped=True)
        self.clipped = usable > IDEALS
        self.clipped_count = int(self.clipped.any(axis=1).sum())
        self.impossible_count = int(kromonov.is_impossible(usable).sum())
        self.ascending = np.sort(self.clipped_index[self.rated])

    def percentile(self, index: Array) -> Array:
        """The fraction of rated banks at or below each clipped index. Rounding noise does not break a tie."""
        at_or_below = np.searchsorted(self.ascending, index + 1e-10, side="right")
        return np.where(np.isnan(index), np.nan, at_or_below / (self.ascending.size or np.nan))

    @lazy
    def percentiles(self) -> Array:
        return self.percentile(self.clipped_index)

    @lazy
    def ranking(self) -> Integers:
        """Positions in the file, best first, and those not rated last."""
        return np.argsort(-self.clipped_index, kind="stable")

    @lazy
    def names(self) -> "pd.Series[str]":
        names = self.frame["name"].astype("str") if "name" in self.frame else pd.Series("", self.frame.index)
        nameless = self.frame["name"].isna() if "name" in self.frame else names == ""
        return names.mask(nameless, "Row " + self.frame["row"][nameless].astype("str")).reset_index(drop=True)

    @lazy
    def flags(self) -> "pd.Series[str]":
        """Why a bank is not rated, or which of its ratios were clipped."""
        sets = [[name for bit, name in enumerate(RATIOS) if code >> bit & 1] for code in range(2 ** len(RATIOS))]
        wordings = [f"clipped: {', '.join(names)}" if names else "" for names in sets]
        wordings += [f"not rated: {fault}" for fault in self.fault.categories]
        codes = np.where(
            self.rated, self.clipped @ 2 ** np.arange(len(RATIOS)), len(sets) + self.fault.codes.astype(int)
        )
        return pd.Series(pd.Categorical.from_codes(codes, wordings))

    @lazy
    def fault_counts(self) -> dict[str, int]:
        return {str(fault): count for fault, count in pd.Series(self.fault).value_counts().items() if count}

    def shares(self, design: Design, stand_ins: Mapping[str, float], rows: Integers) -> Array:
        """`stand_ins` holds a value for each added input that the file has no column for."""
        columns = []
        for name in design.names:
            if name in RATIOS:
                columns.append(self.ratios[rows, INPUT_NAMES.index(name)])
            elif name in stand_ins:
                columns.append(np.full(len(rows), stand_ins[name]))
            else:
                columns.append(self.frame[name].to_numpy(float)[rows])
        return design.shares(np.column_stack(columns))

    def rate(self, design: Design, system: FuzzySystem, stand_ins: Mapping[str, float]) -> Ratings:
        ratings = Ratings(*np.full((2, len(self.rated)), np.nan))
        rated = np.flatnonzero(self.rated)
        for start in range(0, len(rated), _ROWS_AT_A_TIME):
            rows = rated[start : start + _ROWS_AT_A_TIME]
            shares = self.shares(design, stand_ins, rows)
            known = ~np.isnan(shares).any(axis=1)
            ratings.fuzzy[rows[known]], ratings.strongest[rows[known]] = system.rate(shares[known])
        return ratings

    def expert_samples(self, design: Design, stand_ins: Mapping[str, float], seed: int) -> tuple[Sample, Sample] | None:
        """The banks with an expert rating: three quarters to fit, and the rest to judge the fit."""
        if "expert" not in self.frame:
            return None
        added = [name for name in design.names if name not in RATIOS and name not in stand_ins]
        usable = np.flatnonzero(self.rated & self.frame[["expert", *added]].notna().all(axis=1).to_numpy())
        if len(usable) < FEWEST_EXPERT_RATINGS:
            return None
        rows = np.random.default_rng([seed, HOLDING_OUT]).permutation(usable)[: 2 * FITTED_BANKS]
        shares, targets = self.shares(design, stand_ins, rows), self.frame["expert"].to_numpy(float)[rows]
        held = len(rows) // 4
        return Sample(shares[held:], targets[held:]), Sample(shares[:held], targets[:held])
