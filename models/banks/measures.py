"""What banks are ranked by, and those figures that come straight from their filings."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ..book.call_reports import items
from ..book.call_reports.filing import Filings, ratio
from ..core.units import Unit

SHARE, MARGIN = Unit("percent", decimals=1), Unit("percent", decimals=2)

MeasureName = Literal[
    "unrealised_loss_share", "marked_equity_share", "liquid_to_uninsured", "nim", "deposit_cost", "deposit_beta",
    "nii_change_share", "eve_loss_share",
]  # fmt: skip


class Measure(NamedTuple):
    label: str
    unit: Unit
    high_is_bad: bool

    @property
    def axis_title(self) -> str:
        """An axis adds the percent sign itself."""
        return self.label.replace(", % of ", " / ")


MEASURES: dict[str, Measure] = {
    "unrealised_loss_share": Measure("Unrealised loss, % of Tier 1", SHARE, True),
    "marked_equity_share": Measure("Marked equity, % of assets", SHARE, False),
    "liquid_to_uninsured": Measure("Liquid assets, % of uninsured deposits", SHARE, False),
    "nim": Measure("NII, % of assets", MARGIN, False),
    "deposit_cost": Measure("Deposit cost", MARGIN, True),
    "deposit_beta": Measure("Deposit beta", SHARE, True),
    "nii_change_share": Measure("ΔNII in the shock, % of NII", SHARE, False),
    "eve_loss_share": Measure("ΔEVE in the shock, % of Tier 1", SHARE, True),
}


def reported(filings: Filings) -> pd.DataFrame:
    """By RSSD number. Securities for sale are at fair value in equity already. No loss is net of tax."""
    total, tier1 = filings.total, filings.known("8274")
    htm_loss, assets = total("1754") - total("1771"), total("2170")
    unrealised_loss = htm_loss + total("1772") - total("1773")
    liquid = total("0081", "0071", "B987", "B989") + np.maximum(total("1771", "1773") - total("0416"), 0)
    deposit_interest = filings.yearly(*items.INTEREST["demand"], *items.INTEREST["time"])
    unless_restarted = np.where(filings.restarted, np.nan, 1)
    figures = {
        "assets": assets,
        "equity": total("3210"),
        "tier1": tier1,
        "unrealised_loss": unrealised_loss,
        "htm_loss": htm_loss,
        "unrealised_loss_share": ratio(unrealised_loss, tier1),
        "marked_equity_share": ratio(total("3210") - htm_loss, assets - htm_loss),
        "liquid_to_uninsured": ratio(liquid, filings.known("5597")),
        "nim": ratio(filings.yearly("4074"), filings.mean_balance("assets")) * unless_restarted,
        "deposit_cost": ratio(deposit_interest, filings.mean_balance("paid_deposits")) * unless_restarted,
    }
    names = {part: filings.frame[part] for part in ("name", "city", "state")}
    return pd.DataFrame(names | figures, filings.frame.index)
