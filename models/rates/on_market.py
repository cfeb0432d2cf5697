"""What rate risk and income share: the curves, and the assumptions that hold for each line."""

from typing import Any, TypeVar

from ..book.call_reports import is_call_report
from ..book.call_reports.bank_book import bank_book
from ..book.call_reports.filing import quarter_of
from ..book.opening import source
from ..book.sensitivities import Topic, WithSensitivities
from ..core.data import Dataset
from ..core.results import lazy
from .bank_pricing import BEHAVIOUR, NO_PAST, BankPricing, pricing_of
from .lines import Assumed, BookLine, check_assumptions, lines_of
from .market import CurveHistory
from .parameters import MarketParameters

P = TypeVar("P", bound=MarketParameters)


class OnMarket(WithSensitivities[P]):
    not_read = ("hqla", "encumbered", "encumbered_until", "held_to_maturity", "breakable", "insured", "risk_weight")

    def __init__(self, parameters: P, data: Dataset | None = None, curve: Dataset | None = None) -> None:
        super().__init__(parameters, data)
        self.curve = curve
        self._histories: dict[str, CurveHistory] = {}

    @property
    def datasets(self) -> dict[str, Any]:
        return super().datasets | {"curve": self.curve}

    def history(self, currency: str) -> CurveHistory:
        if currency not in self._histories:
            self._histories[currency] = CurveHistory(currency, self.parameters, self.curve)
        return self._histories[currency]

    @lazy
    def _filing(self) -> tuple[BankPricing, int] | None:
        """Of a call report: its quarter on this curve, and the bank's place in it."""
        if not (self.data and is_call_report(self.data)):
            return None
        quarter = quarter_of(self.data, self.parameters.as_of)
        return pricing_of(self.data, quarter, self.history("USD")), quarter.find(self.parameters.bank)

    @lazy
    def source(self) -> Dataset:
        if not (self.data and self._filing):
            return source(self.parameters, self.data)
        pricing, place = self._filing
        rates = {line: float(own[place]) for line, own in pricing.rates.items()}
        return bank_book(self.data, self.parameters.bank, self.parameters.as_of, rates)

    @lazy
    def lines_of_book(self) -> list[BookLine]:
        return lines_of(self.book)

    @lazy
    def assumed_by_line(self) -> dict[BookLine, dict[str, Assumed]]:
        lines, chosen, filed = self.lines_of_book, self.parameters, {}
        check_assumptions(lines, chosen, self.history)
        if self._filing:
            filed = self._filing[0].assumptions(self._filing[1], chosen.pass_through, chosen.speed, chosen.prepayment)
        growth = getattr(chosen, "growth", 0)
        return {line: line.assumptions(chosen, self.history, growth, filed.get(line.name)) for line in lines}

    @lazy
    def stated_by_line(self) -> dict[str, dict[str, Any]]:
        """What is set for a line, by the user or from a call report, in place of the bank-wide value."""
        found: dict[str, dict[str, Any]] = {}
        for line, assumed in self.assumed_by_line.items() if self.parameters.assumptions or self._filing else ():
            found.setdefault(line.name, {}).update({name: own.value for name, own in assumed.items() if own.is_stated})
        return found

    def is_open(self, topic: Topic) -> bool:
        if self._filing and topic in BEHAVIOUR:
            return topic not in self.parameters.confirmed and getattr(self.parameters, topic) == BEHAVIOUR[topic]
        return super().is_open(topic)

    @property
    def own_warnings(self) -> list[str]:
        return super().own_warnings + [NO_PAST] * bool(self._filing and not self._filing[0].has_past)
