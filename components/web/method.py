"""The tab "How it works". It is sent on demand, because its typesetter weighs 2 MB."""

from collections.abc import Collection
from pathlib import Path

import dash
from dash import Input, dcc
from werkzeug.exceptions import BadRequest

METHODS = Path(__file__).parents[2] / "pages" / "methods"
REQUEST_STORE = "method-request"


def register_method(app: dash.Dash, page_names: Collection[str]) -> None:
    @app.callback(Input(REQUEST_STORE, "data"), prevent_initial_call=True)
    def show_method(request: object) -> None:
        name = request.get("page") if isinstance(request, dict) else None
        if not isinstance(name, str) or name not in page_names:
            raise BadRequest("There is no such page.")
        text = (METHODS / f"{name}.md").read_text(encoding="utf-8")
        dash.set_props("method", {"children": dcc.Markdown(text, mathjax=True)})
