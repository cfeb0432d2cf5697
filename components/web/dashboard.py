"""Puts the Dash app together: pages, shell, callbacks and routes."""

import mimetypes
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any
from urllib.parse import quote

import dash
from dash.development.base_component import Component
from flask import Response, request

from ..libraries import ASSETS
from ..page import Page
from . import callbacks, vendor  # noqa: F401
from .access import Access
from .guard import install_guard
from .layout import page_layout
from .routes import api
from .shell import CLASSROOM, shell

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>HEAD{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def build_dashboard(
    pages: Sequence[Page[Any]], not_found: Callable[..., Component], classroom: Callable[..., Component]
) -> dash.Dash:
    mimetypes.add_type("text/javascript", ".js")  # Windows may say text/plain, and browsers then refuse the scripts
    access = Access.from_environment()
    prefix = access.prefix
    app = dash.Dash(
        __name__,
        title="ALM Lab",
        update_title="",
        use_pages=True,
        pages_folder="",
        assets_folder=str(ASSETS),
        assets_ignore=r"theme\.js",
        assets_path_ignore=["report"],
        external_stylesheets=[prefix + vendor.address("bootstrap.min.css"), f"{prefix}vendor/icons.css"],
        external_scripts=[prefix + vendor.address("plotly.min.js")],
        suppress_callback_exceptions=True,
        compress=True,
        enable_mcp=False,
        url_base_pathname=prefix,
    )
    icon = quote((ASSETS / "logo.svg").read_bytes())  # a linked one is asked for again whenever the address changes
    head = (
        f'<link rel="icon" href="data:image/svg+xml,{icon}"><script src="{app.get_asset_url("js/theme.js")}"></script>'
    )
    app.index_string = _INDEX.replace("HEAD", head)
    app.server.register_blueprint(vendor.blueprint, url_prefix=prefix.rstrip("/"))
    app.server.register_blueprint(api, url_prefix=f"{prefix}api")

    dash.register_page("not_found_404", title="Not found · ALM Lab", layout=not_found)
    dash.register_page("classroom", path=CLASSROOM, title="Classroom · ALM Lab", layout=classroom)
    for page in pages:
        title, layout = f"{page.label} · ALM Lab", partial(page_layout, page)
        dash.register_page(page.name, path=page.path, title=title, layout=layout, order=page.order, model_page=page)
    app.layout = shell(pages)
    install_guard(app, access)

    @app.server.after_request
    def mark_not_found(response: Response) -> Response:
        """Dash answers every address with its shell, and status 200."""
        fell_through = request.url_rule is not None and request.url_rule.rule.endswith("/<path:path>")
        is_shell = fell_through and response.status_code == 200 and response.mimetype == "text/html"
        if is_shell and f"/{(request.view_args or {})['path'].strip('/')}" not in [
            CLASSROOM,
            *(page.path for page in pages),
        ]:
            response.status_code = 404
        return response

    return app
