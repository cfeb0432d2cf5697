"""The five key figures, taken from the liquidity and rate models, and how they stand to their limits."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from .. import liquidity, rates
from ..book.call_reports import is_call_report
from ..book.dates import spell
from ..book.deals import DealParameters
from ..book.opening import facts
from ..book.sensitivities import Sensitivity, WithSensitivities, largest_first
from ..core.data import Dataset
from ..core.errors import InputError
from ..core.model import Model
from ..core.results import Metric, Tone, lazy, metric, table
from ..core.units import AMOUNT, COUNT, DAYS, PERCENT, Unit, show
from ..core.wording import listed
from ..rates.bank_pricing import with_behaviour
from ..rates.story import IF
from .parameters import OverviewParameters

_COUNTS = ("one", "two", "three", "four", "all")
_RATIO = Unit("percent", decimals=1)


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    value: float | None
    unit: Unit
    limit: float
    sentence: str
    model: str
    """The model whose page explains it."""
    is_ceiling: bool = False
    or_more: bool = False
    """The value is where the horizon ends, not where the bank does."""

    @property
    def within(self) -> bool | None:
        if self.value is None:
            return None
        return bool(self.value <= self.limit if self.is_ceiling else self.value >= self.limit)  # never numpy's

    @property
    def tone(self) -> Tone:
        return "warning" if self.within is None else "good" if self.within else "bad"

    @property
    def text(self) -> str:
        """With more digits where rounding would hide a breach."""
        if self.value is None:
            return "Not defined"
        text = show(self.value, self.unit)
        if not self.within and text == show(self.limit, self.unit):
            text = show(self.value, Unit(self.unit.kind, decimals=4))
        return text.replace(" ", "+ ", 1) if self.or_more else text

    @property
    def limit_text(self) -> str:
        return f"{'at most' if self.is_ceiling else 'at least'} {show(self.limit, self.unit)}"

    @property
    def card(self) -> Metric:
        past = f"{'Above' if self.is_ceiling else 'Below'} the limit of" if self.within is False else "The limit is"
        return Metric(self.label, self.text, note=f"{past} {show(self.limit, self.unit)}", tone=self.tone)


class OverviewResult(WithSensitivities[OverviewParameters]):
    def __init__(
        self,
        parameters: OverviewParameters,
        data: Dataset | None = None,
        earlier: Dataset | None = None,
        curve: Dataset | None = None,
    ) -> None:
        super().__init__(parameters, data)
        self.earlier_data, self.curve = earlier, curve

    @property
    def datasets(self) -> dict[str, Any]:
        return super().datasets | {"earlier": self.earlier_data, "curve": self.curve}

    def start_of(self, model: str) -> tuple[str | None, dict[str, Any]]:
        """The preset and the values that give this overview's figures on that model's own page."""
        chosen = self.parameters
        of_book = chosen.model_dump(mode="json", include=set(DealParameters.model_fields))
        # Either page may have rules of its own, which hold while the overview's are the default.
        ruled = chosen.model_dump(mode="json", include={"rules", "confirmed"}, exclude_defaults=True)
        if model == "liquidity":
            own = liquidity.MODEL.merge(liquidity.MODEL.presets[chosen.scenario].values, chosen.liquidity)
            days = own.get("days", liquidity.LiquidityParameters.model_fields["days"].default)
            longer = {"days": chosen.survival_limit} if type(days) is int and days < chosen.survival_limit else {}
            return chosen.scenario, {**chosen.liquidity, **longer, **of_book, **ruled}
        example = "svb" if self.is_svb else None
        if model == "rates":
            supplied = with_behaviour(self.data, {**chosen.rates, **of_book}) if self.data else {}
            return example, {**supplied, **chosen.rates, **of_book, **ruled}
        return example, {name: value for name, value in of_book.items() if name not in ("deals", "sales")}

    def _parameters_of(self, model: Model[Any, Any]) -> Any:
        try:
            return model.resolve(*self.start_of(model.name))
        except InputError as error:
            raise InputError(f"In the assumptions of {model.name}: {error}", model.name) from None

    @lazy
    def liquidity(self) -> liquidity.LiquidityResult:
        return liquidity.LiquidityResult(self._parameters_of(liquidity.MODEL), self.data)

    @lazy
    def rates(self) -> rates.RatesResult:
        return rates.RatesResult(self._parameters_of(rates.MODEL), self.data, self.curve)

    @lazy
    def _rate_risk(self) -> tuple[float | None, float | None, str]:
        """The worst loss, its share of Tier 1 and a sentence. A missing curve or shock size stops no other figure."""
        risk = self.rates
        try:
            loss, share = risk.worst_loss, risk.worst_loss_share
        except InputError as error:
            return None, None, f"The loss from a rate shock is not known yet. {error}"
        if not share or share < 0 or risk.worst_shock is None:
            return loss, share, risk.sentence
        sentence = (
            f"If {IF[risk.worst_shock]}, the bank loses {self.money(loss)} of value, {show(share, _RATIO)} of Tier 1"
        )
        return loss, share, sentence + (": an outlier by Basel's test." if risk.outlier else ".")

    @metric("LCR", PERCENT, missing="Not defined")
    def lcr(self) -> float | None:
        return self.liquidity.lcr

    @metric("NSFR", PERCENT, missing="Not defined")
    def nsfr(self) -> float | None:
        return self.liquidity.nsfr

    @metric("Survival", DAYS, missing="Lasts")
    def survival_days(self) -> int | None:
        return self.liquidity.survival_days

    @metric("Worst rate loss", AMOUNT)
    def worst_loss(self) -> float | None:
        return self._rate_risk[0]

    @metric("Worst rate loss against Tier 1", PERCENT)
    def worst_loss_share(self) -> float | None:
        return self._rate_risk[1]

    @metric("Equity", AMOUNT)
    def equity(self) -> float:
        return self.book.equity

    @metric("Equity against assets", PERCENT)
    def equity_share(self) -> float | None:
        return self.equity / self.book.assets if self.book.assets > 0 else None

    @metric("Limits breached", COUNT)
    def breaches(self) -> int:
        return sum(measure.within is False for measure in self.measures)

    @lazy
    def measures(self) -> list[Measure]:
        chosen, liquid = self.parameters, self.liquidity
        lasts = self.survival_days is None
        survived = (liquid.parameters.days if lasts else self.survival_days) if liquid.has_assets else None
        equity = f"Equity is {self.money(self.equity)}"
        if self.equity_share is not None:
            equity += f", or {show(self.equity_share, _RATIO)} of {self.money(self.book.assets)} of assets"
        return [
            Measure("lcr", "LCR", self.lcr, PERCENT, chosen.lcr_limit, liquid.lcr_sentence, "liquidity"),
            Measure("nsfr", "NSFR", self.nsfr, PERCENT, chosen.nsfr_limit, liquid.nsfr_sentence, "liquidity"),
            Measure(
                "survival_days", "Survival", survived, DAYS, chosen.survival_limit, liquid.survival_sentence,
                "liquidity", or_more=lasts,
            ),
            Measure(
                "worst_loss_share", "Worst rate loss", self.worst_loss_share, _RATIO, chosen.rate_loss_limit,
                self._rate_risk[2], "rates", is_ceiling=True,
            ),
            Measure(
                "equity_share", "Equity to assets", self.equity_share, _RATIO, chosen.equity_limit, f"{equity}.", "book"
            ),
        ]  # fmt: skip

    @lazy
    def earlier(self) -> "OverviewResult | None":
        """The earlier book under today's assumptions and exchange rates, and without the deals."""
        if self.data is None or self.earlier_data is None:
            return None
        as_of = self.parameters.earlier_as_of or facts(self.earlier_data).as_of
        if as_of is None:
            raise InputError(
                f"{self.earlier_data.name} gives no date. Set the date of the earlier book (earlier_as_of)."
            )
        own_capital = {name: value for name, value in self.parameters.rates.items() if name != "tier1"}
        chosen = self.parameters.replace(
            as_of=as_of, deals=(), sales=(), rates=own_capital, currency=self.book.currency or None
        )
        result = OverviewResult(chosen, self.earlier_data, curve=self.curve)
        if result.book.currency != self.book.currency and result.book.currency and self.book.currency:
            raise InputError(
                f"The earlier book is in {result.book.currency}, not {self.book.currency}. Give its rate in fx."
            )
        return result

    @table
    def limits(self) -> pd.DataFrame:
        """A survival that reaches the horizon is given as the horizon."""
        rows = [(each.name, each.value, each.limit, each.within) for each in self.measures]
        frame = pd.DataFrame(rows, columns=["measure", "value", "limit", "within"]).astype({"value": float})
        for column, other in (("before_deals", self.before_deals), ("earlier", self.earlier)):
            if other is not None and other is not self:
                frame[column] = pd.Series([each.value for each in other.measures], dtype=float)
        return frame

    @lazy
    def findings(self) -> list[Sensitivity]:
        """Those of the two models, against the bank's own limits."""
        chosen = self.parameters
        limits = chosen.lcr_limit, chosen.nsfr_limit, chosen.survival_limit
        own = self.liquidity.verdicts(*limits)
        found = [
            Sensitivity(alternative, *pair)
            for alternative, other in self.liquidity.reruns
            for pair in zip(own, other.verdicts(*limits), strict=True)
        ]
        for alternative, other in self.rates.reruns if self.worst_loss is not None else ():
            pair = (result.value_verdict(chosen.rate_loss_limit) for result in (self.rates, other))
            found.append(Sensitivity(alternative, *pair))
        return largest_first(found)

    @table
    def sensitivities(self) -> pd.DataFrame:
        return self.findings_table()

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken

    @property
    def headline(self) -> str:
        broken = [each.label for each in self.measures if each.within is False]
        unknown = [each.label for each in self.measures if each.within is None]
        bank = "the bank" if self.data else "Silicon Valley Bank" if self.is_svb else "the made-up bank"
        bank = self.book.name if is_call_report(self.data) else bank
        subject = f"On {spell(self.parameters.as_of)}{', after the what-if deals,' * self.has_deals} {bank}"
        if len(unknown) == len(self.measures):
            return f"{subject} cannot be held to its limits: none of the five figures is defined for this book."
        if broken:
            text = f"{subject} breaches {_COUNTS[len(broken) - 1]} of its five limits: {_in_a_sentence(broken)}."
        else:
            text = f"{subject} {'breaches no limit' if unknown else 'is within all five of its limits'}."
        return f"{text} Not defined for this book: {_in_a_sentence(unknown)}." if unknown else text

    @property
    def tone(self) -> Tone:
        tones = [each.tone for each in self.measures]
        return "bad" if "bad" in tones else "warning" if "warning" in tones else "good"

    @property
    def own_warnings(self) -> list[str]:
        chosen, of_rates = self.parameters, self.rates.quick_warnings if self.worst_loss is not None else []
        warnings = [*super().own_warnings, *self.liquidity.quick_warnings, *of_rates]
        warnings = [
            text
            for text in warnings
            if text in self.assumed or text not in {*self.liquidity.assumed, *self.rates.assumed}
        ]
        if shared := [name for name in {**chosen.liquidity, **chosen.rates} if name in DealParameters.model_fields]:
            warnings.append(f"Set {listed(shared)} on the overview itself: inside liquidity or rates it has no effect.")
        if self.earlier_data is None:
            return warnings + ["No earlier book is loaded, so its date is not used."] * bool(chosen.earlier_as_of)
        if self.data is None:
            return [*warnings, f"{self.earlier_data.name} is not used: an earlier book needs today's beside it."]
        if (then := chosen.earlier_as_of or facts(self.earlier_data).as_of) and then > chosen.as_of:
            warnings.append(f"The earlier book is dated {spell(then)}, which is after the current one.")
        return [warning for warning in warnings if warning not in self.unused_rates]  # the earlier book may need them


def _in_a_sentence(labels: list[str]) -> str:
    return listed(label if label.isupper() else label.lower() for label in labels)
