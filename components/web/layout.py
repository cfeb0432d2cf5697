"""The frame of a model's page. The callback in rerun.py fills its empty parts."""

import secrets
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import dcc, html
from dash.development.base_component import Component

from ..elements import Children, attributes, icon
from ..page import Page
from .stores import STATE
from .tools import export, file_dialog, lessons, scenarios, workspace

METHOD_TAB = "method"
_STORES = (STATE, "session", "request", "slow-request", "slow-drawn", "command", "effects")


def _results(page: Page[Any]) -> Component:
    titles = {tab.name: tab.title for tab in page.tabs} | {METHOD_TAB: "How it works"}
    tools = [
        lessons.menu(),
        html.Div(id="pin"),
        *scenarios.tools(),
        *([workspace.tool()] if page.is_treasury else []),
        *export.tools(),
        dbc.Button("Present", id="present", size="sm", color="quiet", class_name="bi bi-easel2", title="Present (P)"),
        html.Div(id="slide-bar"),
    ]
    waiting = html.P([dbc.Spinner(size="sm"), "Running the model…"], className="hstack gap-2 text-body-secondary")
    answer = [
        html.Div(waiting, id="headline", className="slot-headline"),
        html.Div(id="actions", className="slot-actions d-flex flex-wrap gap-2"),
    ]
    tabs = [dbc.Tab(label=title, tab_id=name) for name, title in titles.items()]
    return html.Div(
        [
            html.Div(
                [html.H1(page.model.title), html.Div(tools, className="page-tools")],
                className="page-heading hstack flex-wrap justify-content-between gap-2 mb-2",
            ),
            *(
                [html.P(f"{page.citation}.", className="citation")]
                if page.section == "papers" and page.citation
                else []
            ),
            html.Section(id="lesson", hidden=True),
            html.Div(id="toolbar", className="toolbar"),
            html.Div(id="problems", className="problems tone-bad", role="alert"),
            html.Div(answer, className="answer"),
            *(html.Div(id=name, className=f"slot-{name}") for name in ("cards", "comparison", "warnings")),
            html.Div(id=f"{page.name}-slow-warnings", className="slow-warnings"),
            dbc.Tabs(tabs, id="tabs", active_tab=page.tabs[0].name, class_name="tabs"),
            html.Div(id="pane", role="tabpanel"),
        ],
        id="result",
        className="results",
        tabIndex=-1,
    )


def _side_panel() -> Component:
    handle: Children = [icon("sliders"), "Settings", icon("chevron-up")]
    return html.Aside(
        [
            html.Button(handle, id="dock-handle", className="dock-handle", **attributes(aria_expanded="false")),
            html.Div(id="preset-picker", className="preset-picker"),
            html.Div(id="data-box", className="data-box"),
            dbc.Accordion([], id="groups", active_item=[], always_open=True, flush=True),
        ],
        id="settings",
        className="side-panel",
        tabIndex=-1,
        **attributes(aria_label="Settings"),
    )


def page_layout(page: Page[Any], /, **_query: str) -> Component:
    """The query comes with the first request, since Dash leaves out the values that are empty."""
    visit = {"page": page.name, "path": dash.get_relative_path(page.path), "token": secrets.token_hex(4)}
    stores = [dcc.Store("visit", data=visit), *map(dcc.Store, _STORES)]
    parts = [_results(page), _side_panel(), *file_dialog.parts(), html.Div(id="slow-lane"), *stores]
    return dash.remount(html.Div(parts, id="model-page", className="model-page", **attributes(data_model=page.name)))
