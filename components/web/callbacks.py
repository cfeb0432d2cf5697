"""The callbacks that every model's page shares.

A page's script puts a request in a store, and the reply comes back through another. Slow panels have a
lane of their own, so that they never hold up the sliders.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import dash
from dash import Input, Output, dcc
from pydantic import ValidationError
from werkzeug.exceptions import BadRequest

from ..figures import Json
from ..page import Page
from ..replies import Request, reply
from .visitor import visitor_files

LANES = ("quick", "slow")
METHODS = Path(__file__).parents[2] / "pages" / "methods"


def stores() -> list[dcc.Store]:
    names = [f"{lane}-{direction}" for lane in LANES for direction in ("request", "reply")]
    return [dcc.Store(id=name) for name in (*names, "method-request")]


def register_callbacks(app: dash.Dash, pages: Mapping[str, Page[Any]]) -> None:
    def find(name: object) -> Page[Any]:
        if not isinstance(name, str) or name not in pages:
            raise BadRequest("There is no such page.")
        return pages[name]

    def answer(data: object) -> Json:
        try:
            request = Request.model_validate(data)
        except ValidationError:
            raise BadRequest("This is not a page's request.") from None
        return reply(find(request.page), request, visitor_files)

    for lane in LANES:
        app.callback(Output(f"{lane}-reply", "data"), Input(f"{lane}-request", "data"), prevent_initial_call=True)(
            answer
        )
        app.clientside_callback(
            "reply => { document.dispatchEvent(new CustomEvent('almlab:reply', {detail: reply})); }",
            Input(f"{lane}-reply", "data"),
            prevent_initial_call=True,
        )

    @app.callback(Input("method-request", "data"), prevent_initial_call=True)
    def show_method(request: Json) -> None:
        """Sent on demand, because the typesetter weighs 2 MB."""
        text = (METHODS / f"{find(request.get('page')).name}.md").read_text(encoding="utf-8")
        dash.set_props("method", {"children": dcc.Markdown(text, mathjax=True)})
