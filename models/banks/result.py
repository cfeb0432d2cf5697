"""The figures, with their headline and warnings."""

from collections.abc import Iterator

import numpy as np

from ..book.call_reports import WHERE_TO_GET
from ..book.call_reports.bank_book import RESTARTED, YEAR_TO_DATE
from ..book.call_reports.filing import in_title_case
from ..book.dates import spell
from ..core.units import show
from ..core.wording import counted, listed
from ..income.scenarios import in_basis_points
from ..rates.bank_pricing import NO_PAST
from ..rates.market import MADE_UP
from ..unused import unused
from .figures import BanksFigures
from .measures import SHARE

CAUTION = "These are estimates from public filings, which show no swaps, and no prediction of failure."


class BanksResult(BanksFigures):
    @property
    def subject(self) -> str:
        return self.bank

    @property
    def headline(self) -> str:
        own, name = self.own, in_title_case(str(self.own["name"]))
        loss, share = own["unrealised_loss"], own["unrealised_loss_share"]
        if np.isnan(loss + own["eve_loss"] + own["nii_change"]):
            return f"The call report of {name} lacks or withholds figures that these estimates need."
        of_tier1 = f", {show(abs(share), SHARE)} of Tier 1" * bool(np.isfinite(share))
        held = f"an unrealised {'loss' if loss >= 0 else 'gain'} of {self.money(abs(loss))} on its securities{of_tier1}"
        value, income = (
            f"{'lower' if change < 0 else 'raise'} {what} by {self.money(abs(change))}"
            for what, change in (("economic value", -own["eve_loss"]), ("NII", own["nii_change"]))
        )
        shock = in_basis_points(self.parameters.shock)
        return f"On {spell(self.quarter.as_of)} {name} had {held}. A shock of {shock} would {value} and {income}."

    def _about_filings(self) -> Iterator[str]:
        quarter, chosen = self.quarter, self.parameters
        if chosen.as_of not in (None, quarter.as_of):
            yield f"No file is dated {spell(chosen.as_of or quarter.as_of)}, so this is that of {spell(quarter.as_of)}."
        if lacking := int((~quarter.have_books).sum()):
            yield (
                f"For {counted(lacking, 'bank')}, a schedule is missing or a figure is withheld. What needs it is left "
                "blank, and out of the totals and ranks."
            )
        for name, item in (("Tier 1 capital", "8274"), ("uninsured deposits", "5597")):
            if np.isnan(quarter.known(item)[self.place]):
                yield f"The file does not give this bank's {name}, so the ratios that need it are blank."
        if not quarter.has_last_quarter[self.place]:
            yield RESTARTED if quarter.restarted[self.place] else YEAR_TO_DATE
        if chosen.peers == "list" and not len(self.peer_places):
            yield "The list of peers (peer_list) names no other bank."
        if chosen.peers != "list":
            yield from unused(chosen, ["peer_list"], "unless the peers are a list")

    def _about_curve(self) -> Iterator[str]:
        history = self.estimates.history
        yield from history.warnings
        if history.curve.origin == MADE_UP:
            yield "The yield curve is made up. Load the Treasury's daily par yields, or set a flat rate (zero_rate)."
        if self.parameters.shock < 0:
            yield "Calls and faster prepayment are left out, so the gain in value when rates fall is overstated."
        if not self.estimates.pricing.has_past:
            yield NO_PAST
        if self.parameters.base_rates == "history" and len(history.days) and history.days[-1] < history.today + 358:
            yield "The curve file ends before the year does. Its last curve is held from then on."

    @property
    def own_warnings(self) -> list[str]:
        where = f"{CAUTION} For every US bank, load a file. {WHERE_TO_GET}"
        return [CAUTION if self.data else where, *self._about_curve(), *self._about_filings()]

    @property
    def slow_warnings(self) -> list[str]:
        if blind := [spell(day) for day, own in self.backtests.items() if not own.knows_curves]:
            return [f"No curve file covers the year from {listed(blind, 3)}, so that back-test holds the curve still."]
        return []
