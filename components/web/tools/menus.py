"""The menus above a page's results."""

from collections.abc import Sequence
from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ...elements import Id, attributes, with_icon


def menu(store: str, label: str, icon: str, children: Sequence[Component], **props: Any) -> Component:
    """Opening it puts the part "open" into that store."""
    style = {"size": "sm", "color": "light", "toggle_class_name": f"btn-quiet {with_icon(icon)}"}
    dropdown = dbc.DropdownMenu(list(children), label=label, caret=False, align_end=True, **style, **props)
    return html.Div([dropdown, dcc.Store(store)], className=f"menu {store}-menu", **attributes(data_menu=store))


def item(id: Id | str, label: str, icon: str = "", detail: str = "", **props: Any) -> Component:
    return dbc.DropdownMenuItem(
        [label, " ", html.Small(detail)] if detail else label, id=id, class_name=with_icon(icon), **props
    )


def file_picker(store: str, part: str, button: Component, *, several: bool = False, small: bool = False) -> Component:
    """assets/js/files.js sends the chosen files to a plain route, since `dcc.Upload` drops a large one in silence."""
    kind = "several" if several else "small" if small else "one"
    return html.Div(button, **attributes(data_upload=f"{store} {part} {kind}"))
