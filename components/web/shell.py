"""What surrounds every page: the navigation and the theme switch."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ..elements import attributes, icon_button
from ..page import Page

CLASSROOM = "/class"
_SKIP_LINK = "skip-link visually-hidden-focusable position-fixed top-0 m-1 p-2 bg-body"


def _link(label: str, path: str) -> Component:
    return dbc.NavLink(label, href=dash.get_relative_path(path), active="exact")


def shell(pages: Sequence[Page[Any]]) -> Component:
    links: list[Component] = []
    for _, section in groupby(pages, key=lambda page: page.section):
        links += [html.Span(className="nav-divider"), *(_link(page.label, page.path) for page in section)]
    brand: list[Component | str] = [html.Img(src=dash.get_asset_url("logo.svg"), alt=""), "ALM Lab"]
    return html.Div(
        [
            html.A("Skip to the result", href="#result", className=_SKIP_LINK),
            html.A("Skip to the settings", href="#settings", className=_SKIP_LINK),
            html.Header(
                [
                    dcc.Link(brand, href=dash.get_relative_path("/"), className="brand hstack"),
                    html.Nav(dbc.Nav(links[1:]), **attributes(aria_label="Pages")),
                    html.Div(id="loaded-book"),
                    dcc.Link(
                        html.Span("Classroom", className="visually-hidden"),
                        href=dash.get_relative_path(CLASSROOM),
                        title="Classroom",
                        className="header-button bi bi-people",
                    ),
                    icon_button("theme-switch", "circle-half", "Switch between light and dark", "header-button"),
                ],
                className="app-header",
            ),
            html.Div(
                "The server is not answering. Your settings are kept, and the page will go on when it is back.",
                id="offline",
                role="alert",
                hidden=True,
            ),
            html.Main(dash.page_container),
            html.Div(id="notice"),
            dcc.Download("download"),
            dcc.Location("go-to", refresh="callback-nav"),
        ]
    )
