"""The first page: what ALM Lab is, and where to start."""

from collections.abc import Sequence
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ..components.page import Page
from ..components.web.shell import icon


def _card(page: Page[Any]) -> Component:
    return dcc.Link(
        [icon(page.icon), html.H3(page.model.title), html.P(page.question), html.Small(page.source)],
        href=dash.get_relative_path(f"/{page.name}"),
        className="page-card",
    )


def layout(pages: Sequence[Page[Any]]) -> Component:
    simulator = dash.get_relative_path("/stress")
    return html.Div(
        [
            html.P("Asset-liability management and liquidity stress testing", className="eyebrow"),
            html.H1("How long does the bank last, and what breaks first?"),
            html.P(
                "Move a slider and the model runs again. Everything is computed on your own server, "
                "and nothing is sent anywhere else.",
                className="lead",
            ),
            html.Div(
                [
                    dbc.Button([icon("play-fill"), "Open the simulator"], href=simulator),
                    dbc.Button("Load Silicon Valley Bank", href=f"{simulator}?preset=svb", color="quiet"),
                ],
                className="button-row",
            ),
            html.H2("Models"),
            html.Div([_card(page) for page in pages], className="page-cards"),
        ],
        id="result",
        className="plain-page",
    )
