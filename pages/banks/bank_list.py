"""The grid of all banks, and its callbacks."""

import json
from typing import Any

import dash
import numpy as np
import pandas as pd
from dash import Input, Output, callback
from dash.development.base_component import Component

from ...components.content import Note
from ...components.long_lists import long_list, number_column, text_column
from ...components.state import compact
from ...components.web.stores import STATE, send, view_of
from ...models.banks import BanksResult
from ...models.banks.measures import MEASURES
from ...models.book.call_reports.filing import in_title_case
from ...models.core.wording import counted

_MILLIONS = {"assets": "Assets, m", "tier1": "Tier 1, m", "nii_forecast": "NII forecast, m"}


def ranked(result: BanksResult, rank_by: str, find: str) -> pd.DataFrame:
    """The best placed first."""
    banks = result.banks
    banks = banks.assign(rank=banks[rank_by].rank(method="min", ascending=MEASURES[rank_by].high_is_bad))
    text = (banks["name"] + " " + banks["city"] + " " + banks["state"] + " " + banks["rssd"].astype(str)).str.lower()
    fits = np.ones(len(banks), bool)
    for word in find.lower().split()[:10]:
        fits &= text.str.contains(word, regex=False).to_numpy()
    return banks[fits].sort_values("rank", kind="stable")


def summary(result: BanksResult, rank_by: str, find: str) -> Note:
    count = len(ranked(result, rank_by, find))
    if not count:
        return Note("No bank fits that search.")
    return Note(f"{counted(count, 'bank')}, the best placed first. Click one to choose it.")


def grid() -> Component:
    return long_list("banks-grid", getRowId="'' + params.data.rssd")


@callback(Output("banks-grid", "rowData"), Output("banks-grid", "columnDefs"), Input(STATE, "data"))
def fill_grid(state: dict[str, Any] | None) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    view = view_of(state)
    first, banks = view.options.rank_by, ranked(view.result, view.options.rank_by, view.options.find)
    measures = [name for name in dict.fromkeys([first, *MEASURES]) if name == first or banks[name].notna().any()]
    wrapped = {"wrapHeaderText": True, "autoHeaderHeight": True}
    columns = [
        number_column("rank", "Rank", ",", 90) | {"pinned": "left"},
        text_column("name", "Bank", 250) | {"pinned": "left"},
        *(
            number_column(name, MEASURES[name].label, f".{MEASURES[name].unit.decimals}%", 145) | wrapped
            for name in measures
        ),
        *(number_column(name, label, ",.1f") | wrapped for name, label in _MILLIONS.items()),
        text_column("city", "City", 140),
        text_column("state", "State", 90),
        number_column("rssd", "RSSD", "", 105),
    ]
    words = {name: banks[name].map(in_title_case) for name in ("name", "city")}
    shown = banks.assign(**words, **{name: banks[name] / 1e3 for name in _MILLIONS})[[own["field"] for own in columns]]
    return json.loads(shown.to_json(orient="records", double_precision=4)), columns


@callback(Input("banks-grid", "cellClicked"), prevent_initial_call=True)
def choose_bank(cell: dict[str, Any] | None) -> None:
    if not cell:
        raise dash.exceptions.PreventUpdate
    send("action", value=compact({"values": {"bank": str(cell["rowId"])}, "preset": None}))
