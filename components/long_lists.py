"""An AG Grid for thousands of rows, which a callback fills, and its columns."""

from typing import Any

from dash.development.base_component import Component
from dash_ag_grid import AgGrid


def text_column(field: str, title: str, width: int = 115) -> dict[str, Any]:
    return {"field": field, "headerName": title, "width": width, "cellDataType": "text"}


def number_column(field: str, title: str, style: str = ",.2f", width: int = 135) -> dict[str, Any]:
    formatter = {"function": f"params.value == null ? '' : d3.format('{style}')(params.value)"}
    return text_column(field, title, width) | {
        "cellDataType": "number",
        "type": "rightAligned",
        "valueFormatter": formatter,
    }


def flag_column(field: str, title: str) -> dict[str, Any]:
    formatter = {"function": "params.value ? 'yes' : ''"}
    return text_column(field, title, 100) | {"cellDataType": False, "valueFormatter": formatter}


def long_list(id: str, **props: Any) -> Component:
    options = {
        "enableCellTextSelection": True,
        "ensureDomOrder": True,
        "animateRows": False,
        # Arrow keys move inside the grid. Tab leaves it, or else it would visit thousands of cells.
        "tabToNextCell": {"function": "false"},
        "tabToNextHeader": {"function": "false"},
    }
    return AgGrid(
        id=id,
        className="long-list",
        rowData=[],
        defaultColDef={"filter": True},
        dashGridOptions=options,
        style={"height": "clamp(16rem, 100vh - 29.5rem, 50rem)"},
        **{"columnDefs": []} | props,
    )
