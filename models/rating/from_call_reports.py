"""Kromonov's seven items for every US bank, from the FFIEC's file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.data import Dataset

_HOW = (
    "Charter capital is common stock and surplus, and protected capital is premises. Demand liabilities are domestic "
    "deposits with no maturity, and liquid assets are cash and balances due. Working assets are loans, securities, "
    "funds sold and trading assets."
)


def kromonov_items(path: Path, name: str) -> object:
    """Of the latest quarter. None for any other file."""
    from ..book.call_reports import items, read_if_call_reports
    from ..book.call_reports.filing import in_title_case, quarter_of

    reading: Any = read_if_call_reports(path, name)
    if reading is None:
        return None
    filings = quarter_of(reading.dataset, None)
    total, known = filings.total, filings.frame
    columns = {
        "name": known["name"].map(in_title_case) + " (" + known["city"].map(in_title_case) + ")",
        "charter_capital": total("3230", "3839"),
        "equity": total("3210"),
        "demand_liabilities": filings.known(items.DOMESTIC_DEPOSITS) - filings.balances["time"],
        "total_liabilities": total("2948"),
        "liquid_assets": total("0081", "0071"),
        "working_assets": total("2122", "1754", "1773", "B987", "B989", "3545"),
        "protected_capital": total("2145"),
        "row": np.arange(len(filings)) + 1,
    }
    dataset = Dataset(name, pd.DataFrame(columns).reset_index(drop=True))
    return replace(reading, dataset=dataset, report=reading.report.model_copy(update={"assumptions": [_HOW]}))
