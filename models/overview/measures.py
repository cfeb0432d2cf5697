"""A figure beside its limit and its amber level."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..core.results import Metric, Tone
from ..core.units import DAYS, PERCENT, Unit, show
from .parameters import AMBER_MARGIN

RATIO = Unit("percent", decimals=1)
Status = Literal["green", "amber", "red"]
STATUSES = {"green": "Within", "amber": "Amber", "red": "Breach", None: "Not defined"}
_TONES: dict[Status | None, Tone] = {"green": "good", "amber": "warning", "red": "bad", None: "warning"}


class LimitKind(NamedTuple):
    label: str
    in_a_sentence: str
    unit: Unit
    parameter: str
    """With _limit or _amber after it."""
    model: str
    """The model whose page explains it."""
    is_ceiling: bool = False


KINDS = {
    "lcr": LimitKind("LCR", "LCR", PERCENT, "lcr", "liquidity"),
    "nsfr": LimitKind("NSFR", "NSFR", PERCENT, "nsfr", "liquidity"),
    "survival_days": LimitKind("Survival horizon", "survival", DAYS, "survival", "liquidity"),
    "worst_loss_share": LimitKind("ΔEVE / Tier 1", "ΔEVE", RATIO, "rate_loss", "rates", True),
    "equity_share": LimitKind("Equity / assets", "equity", RATIO, "equity", "book"),
    "income_fall_share": LimitKind("ΔNII / Tier 1", "ΔNII", RATIO, "income_fall", "rates", True),
    "income_limit_use": LimitKind("Use of NII limit", "NII scenarios", PERCENT, "income_use", "income", True),
}


@dataclass(frozen=True)
class Measure:
    name: str
    value: float | None
    limit: float
    own_amber: float | None = None
    sentence: str = ""
    or_more: bool = False
    """The value is where the horizon ends, not where the bank does."""
    fails: bool = False
    """It has no value and is a breach all the same, as a loss is with no capital to bear it."""

    @property
    def kind(self) -> LimitKind:
        return KINDS[self.name]

    @property
    def amber(self) -> float:
        usual = self.limit * (1 - AMBER_MARGIN if self.kind.is_ceiling else 1 + AMBER_MARGIN)
        return round(usual, 0 if self.kind.unit == DAYS else 9) if self.own_amber is None else self.own_amber

    def _meets(self, level: float) -> bool:
        assert self.value is not None
        return bool(self.value <= level + 1e-12 if self.kind.is_ceiling else self.value >= level)  # never numpy's

    @property
    def within(self) -> bool | None:
        return False if self.fails else None if self.value is None else self._meets(self.limit)

    @property
    def status(self) -> Status | None:
        if not self.within:
            return None if self.within is None else "red"
        return "green" if self.or_more or self._meets(self.amber) else "amber"

    @property
    def tone(self) -> Tone:
        return _TONES[self.status]

    @property
    def use(self) -> float | None:
        """The share of the limit that is used. Above 1, it is a breach."""
        if self.value is None or (self.value <= 0 and not self.kind.is_ceiling):
            return None
        return self.value / self.limit if self.kind.is_ceiling else self.limit / self.value

    @property
    def text(self) -> str:
        """With more digits where rounding would hide a breach."""
        if self.value is None:
            return "Not defined"
        text = show(self.value, self.kind.unit)
        if not self.within and text == show(self.limit, self.kind.unit):
            text = show(self.value, Unit(self.kind.unit.kind, decimals=4))
        return text.replace(" ", "+ ", 1) if self.or_more else text

    @property
    def limit_text(self) -> str:
        return f"{'at most' if self.kind.is_ceiling else 'at least'} {show(self.limit, self.kind.unit)}"

    @property
    def card(self) -> Metric:
        status = {"red": ": breach", "amber": ": amber"}.get(self.status or "", "")
        note = f"Limit {show(self.limit, self.kind.unit)}{status}"
        return Metric(self.kind.label, self.text, note=note, tone=self.tone)


def worded_change(name: str, step: float | None) -> str:
    if step is None or step != step:
        return "–"
    if abs(step) < 5e-4:
        return "none"
    size = f"{abs(100 * step):,.1f} points" if KINDS[name].unit.kind == "percent" else show(abs(step), DAYS)
    return f"{'+' if step > 0 else '−'}{size}"
