"""The page for an address that does not exist."""

import dash
import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component


def layout(**_query: str) -> Component:
    return html.Div(
        [
            html.P("404", className="text-primary-emphasis fw-semibold mb-2"),
            html.H1("There is no such page", className="fs-1 fw-bold mb-2"),
            html.P(
                "Check the address, or choose a page from the navigation.", className="fs-6 text-body-secondary mb-3"
            ),
            dbc.Button("Go to the overview", href=dash.get_relative_path("/")),
        ],
        id="result",
        className="container py-5",
    )
