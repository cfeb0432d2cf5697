"""Puts the Dash app together: pages, shell, callbacks and routes."""

import mimetypes
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from urllib.parse import quote

import dash
from dash.development.base_component import Component
from flask import Response, request

from ..page import Page
from . import vendor
from .access import Access
from .guard import install_guard
from .method import register_method
from .page_layout import ASSETS, page_layout
from .routes import build_api
from .shell import shell

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>HEAD{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


class _Dash(dash.Dash):
    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        # Dash's polyfill for old browsers patches string methods, which slows every chart.
        # Its DataTable is not used.
        scripts = re.sub(r'<script src="[^"]*/(polyfill@|dash_table/)[^"]*"></script>', "", parts["scripts"])
        # AG Grid would add a fifth to every first load, so the one tab that uses it loads it (pages/contracts.js).
        scripts = re.sub(
            r'<script src=("[^"]*/dash_ag_grid/[^"]*")></script>', r'<a id="ag-grid" hidden href=\1></a>', scripts
        )
        return super().interpolate_index(**parts | {"scripts": scripts})


def _head(app: dash.Dash) -> str:
    def library(name: str) -> str:
        return app.get_relative_path(f"/{vendor.address(name)}")

    icon = quote((ASSETS / "logo.svg").read_bytes())  # a linked one is asked for again whenever the address changes
    return (
        f'<link rel="icon" href="data:image/svg+xml,{icon}">'
        f'<link rel="stylesheet" href="{library("bootstrap.min.css")}">'
        f'<link rel="stylesheet" href="{app.get_relative_path("/vendor/icons.css")}">'
        f'<script src="{app.get_asset_url("js/theme.js")}"></script>'
        f'<script id="plotly-script" async src="{library("plotly.min.js")}"></script>'
        f'<script type="module" src="{app.get_asset_url("js/main.js")}"></script>'
    )


def _ignoring_query(layout: Callable[[], Component]) -> Callable[..., Component]:
    """The browser reads the link's query itself (assets/js/link.js)."""
    return lambda **_query: layout()


def build_dashboard(pages: Sequence[Page[Any]], not_found: Callable[[], Component]) -> dash.Dash:
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, and browsers then refuse modules
    access = Access.from_environment()
    app = _Dash(
        __name__,
        title="ALM Lab",
        update_title="",
        use_pages=True,
        pages_folder="",
        assets_folder=str(ASSETS),
        assets_path_ignore=["js"],
        suppress_callback_exceptions=True,
        compress=True,
        enable_mcp=False,
        url_base_pathname=access.prefix,
    )
    app.index_string = _INDEX.replace("HEAD", _head(app))
    by_name, prefix = {page.name: page for page in pages}, access.prefix
    app.server.register_blueprint(vendor.blueprint, url_prefix=prefix.rstrip("/"))
    app.server.register_blueprint(build_api(by_name), url_prefix=f"{prefix}api")

    dash.register_page("not_found_404", title="Not found · ALM Lab", layout=_ignoring_query(not_found))
    for page in pages:
        layout = _ignoring_query(partial(page_layout, page))
        dash.register_page(page.name, path=page.path, title=f"{page.label} · ALM Lab", layout=layout)
    app.layout = shell(pages)
    register_method(app, by_name)
    install_guard(app, access)

    @app.server.after_request
    def mark_not_found(response: Response) -> Response:
        """Dash answers every address with its shell, and status 200."""
        fell_through = request.url_rule is not None and request.url_rule.rule.endswith("/<path:path>")
        is_shell = fell_through and response.status_code == 200 and response.mimetype == "text/html"
        if is_shell and f"/{(request.view_args or {})['path'].strip('/')}" not in [page.path for page in pages]:
            response.status_code = 404
        return response

    return app
