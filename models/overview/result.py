"""The figures beside those of earlier dates, with their tables, headline and warnings."""

from collections.abc import Iterator

import pandas as pd

from ..book.call_reports import is_call_report
from ..book.dates import spell
from ..book.deals import DealParameters
from ..book.opening import facts
from ..core.errors import InputError
from ..core.results import Tone, lazy, table
from ..core.wording import listed
from ..income import story
from . import movements
from .figures import OverviewFigures
from .measures import KINDS
from .month_ends import MonthEnd
from .remedies import Cure, cures

_COUNTS = ("one", "two", "three", "four", "five", "six", "all")


class OverviewResult(OverviewFigures):
    @lazy
    def earlier(self) -> OverviewFigures | None:
        """The earlier book under today's assumptions and exchange rates, and without the deals."""
        if self.data is None or self.earlier_data is None:
            return None
        as_of = self.parameters.earlier_as_of or facts(self.earlier_data).as_of
        if as_of is None:
            raise InputError(
                f"{self.earlier_data.name} gives no date. Set the date of the earlier book (earlier_as_of)."
            )
        chosen = self.parameters.replace(
            as_of=as_of, deals=(), sales=(), tier1=None, currency=self.book.currency or None
        )
        result = OverviewFigures(chosen, self.earlier_data, curve=self.curve)
        if result.book.currency != self.book.currency and result.book.currency and self.book.currency:
            raise InputError(
                f"The earlier book is in {result.book.currency}, not {self.book.currency}. Give its rate in fx."
            )
        return result

    @lazy
    def reported(self) -> list[MonthEnd]:
        """The workspace's month ends, if they are of this bank and currency."""
        chosen, kept = self.parameters, self.workspace.month_ends if self.workspace and self.data else ()
        scope = self.book.currency, chosen.bank, chosen.only_currency
        return [own for own in kept if (own.currency, *map(own.parameters.get, ("bank", "only_currency"))) == scope]

    @lazy
    def past(self) -> list[MonthEnd]:
        """The oldest first. An earlier book that is loaded comes last, and is what today's is compared with."""
        before = self.earlier.parameters.as_of if self.earlier else self.parameters.as_of
        return [own for own in self.reported if own.as_of < before] + ([self.earlier.month_end] if self.earlier else [])

    @property
    def last_time(self) -> MonthEnd | None:
        return self.past[-1] if self.past else None

    @table
    def limits(self) -> pd.DataFrame:
        """A survival that reaches the horizon is given as the horizon."""
        rows = [(each.name, each.value, each.limit, each.within) for each in self.measures]
        frame = pd.DataFrame(rows, columns=["measure", "value", "limit", "within"]).astype({"value": float})
        for column, other in (("before_deals", self.has_deals and self.before_deals), ("earlier", self.last_time)):
            if other:
                frame[column] = pd.Series([each.value for each in other.measures], dtype=float)
        return frame.assign(amber=[own.amber for own in self.measures], status=[own.status for own in self.measures])

    @table
    def trend(self) -> pd.DataFrame | None:
        """Each date as it was reported, and against the limits of its time."""
        rows = [
            (month.as_of.isoformat(), own.name, own.value, own.limit, own.amber, own.status, own.use)
            for month in (sorted([*self.past, self.month_end], key=lambda month: month.as_of) if self.past else ())
            for own in month.measures
        ]
        frame = pd.DataFrame(rows, columns=["as_of", "measure", "value", "limit", "amber", "status", "use"])
        return frame.astype({"value": float, "use": float}) if rows else None

    @table
    def movements(self) -> pd.DataFrame | None:
        return movements.movements(self.before_deals, self.last_time) if self.last_time else None

    @table
    def forecast(self) -> pd.DataFrame | None:
        is_earlier = self.last_time and self.last_time.as_of < self.parameters.as_of
        return movements.forecast_against_book(self.month_end, self.past[-1]) if is_earlier else None

    @table
    def sensitivities(self) -> pd.DataFrame:
        return self.findings_table()

    @table
    def defaults(self) -> pd.DataFrame:
        return self.defaults_taken

    @lazy
    def cures(self) -> list[Cure]:
        return list(cures(self))

    def cost_of(self, cure: Cure) -> float | None:
        """The fall in the first year's NII."""
        after = cure.after.nii_year_1 if cure.after else None
        return None if after is None or self.nii_year_1 is None else self.nii_year_1 - after

    def table(self, name: str | None = None) -> pd.DataFrame:
        """`remedies` runs every model many times over, so it comes only when it is asked for by name."""
        if name != "remedies":
            return super().table(name)
        rows = [
            (
                own.measure.name,
                own.remedy.name,
                own.amount,
                self.cost_of(own),
                *(own.after and own.after.by_name[name].value for name in KINDS),
            )
            for own in self.cures
        ]
        frame = pd.DataFrame(rows, columns=["measure", "remedy", "amount", "nii_cost", *KINDS])
        return frame.astype(dict.fromkeys(frame.columns[2:], float))

    @property
    def headline(self) -> str:
        broken, amber, unknown = (
            [own.kind.in_a_sentence for own in self.measures if own.status == status]
            for status in ("red", "amber", None)
        )
        bank = "the bank" if self.data else "Silicon Valley Bank" if self.is_svb else "the made-up bank"
        bank = self.book.name if is_call_report(self.data) else bank
        subject = f"On {spell(self.parameters.as_of)}{', after the what-if deals,' * self.has_deals} {bank}"
        if not self.liquidity.has_assets and not broken:
            return f"{subject} cannot be held to its limits: the book has no assets."
        if broken:
            text = f"{subject} breaches {_COUNTS[len(broken) - 1]} of its seven limits: {listed(broken)}."
        else:
            text = f"{subject} {'breaches no limit' if unknown else 'is within all seven of its limits'}."
        text += f" At amber: {listed(amber)}." * bool(amber)
        return text + f" Not defined for this book: {listed(unknown)}." * bool(unknown)

    @property
    def tone(self) -> Tone:
        tones = [each.tone for each in self.measures]
        return "bad" if "bad" in tones else "warning" if "warning" in tones else "good"

    def _about_settings(self) -> Iterator[str]:
        chosen = self.parameters
        if shared := [name for name in {**chosen.liquidity, **chosen.rates} if name in DealParameters.model_fields]:
            yield f"Set {listed(shared)} on the overview itself: inside liquidity or rates it has no effect."
        if idle := [
            own.kind.label
            for own in self.measures
            if (own.amber > own.limit) == own.kind.is_ceiling and own.amber != own.limit
        ]:
            yield f"The amber level of {listed(idle)} lies beyond the limit, so it gives no early warning."
        for name, why in self.unknown.items():
            yield f"The limits on {'ΔEVE and ΔNII' if name == 'rates' else 'the NII scenarios'} are not tested. {why}"

    def _about_other_dates(self) -> Iterator[str]:
        chosen = self.parameters
        if self.workspace and self.data and (apart := len(self.workspace.month_ends) - len(self.reported)):
            yield f"{apart} of the workspace's dates are of another bank or currency, and are not compared."
        if self.earlier_data is None:
            yield from ["No earlier book is loaded, so its date is not used."] * bool(chosen.earlier_as_of)
        elif self.data is None:
            yield f"{self.earlier_data.name} is not used: an earlier book needs today's beside it."
        elif (then := chosen.earlier_as_of or facts(self.earlier_data).as_of) and then > chosen.as_of:
            yield f"The earlier book is dated {spell(then)}, which is after the current one."

    @property
    def own_warnings(self) -> list[str]:
        parts = [getattr(self, name) for name in ("liquidity", "rates") if name not in self.unknown]
        idle = {text for part in parts for text in part.assumed} - {*self.assumed}
        idle |= {*self.unused_rates} if self.earlier_data and self.data else set()  # the earlier book may need them
        found = [*super().own_warnings, *(text for part in parts for text in part.quick_warnings)]
        found += [] if "income" in self.unknown else story.about_plan(self.income)
        return [*(text for text in found if text not in idle), *self._about_settings(), *self._about_other_dates()]
