"""The plain routes under /api/ that the pages' scripts call. They are not public.

Each module here defines `add_routes(api, pages)`. An `InputError` reaches the script as a refusal.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from typing import Any

from flask import Blueprint, Response, abort, request
from pydantic import ValidationError

from ....models.core.errors import InputError
from ...figures import Json
from ...page import Page

Pages = Mapping[str, Page[Any]]


def find_page(pages: Pages, name: str) -> Page[Any]:
    return pages[name] if name in pages else abort(404)


def attachment(content: bytes, mimetype: str) -> Response:
    """A download. The script names the file."""
    return Response(content, mimetype=mimetype, headers={"Content-Disposition": "attachment"})


def build_api(pages: Pages) -> Blueprint:
    api = Blueprint("api", __name__)

    @api.before_request
    def refuse_other_sites() -> None:
        """Another site's form cannot set a header, and its script would need our leave to."""
        if request.method != "GET" and request.headers.get("X-Requested-With") != "almlab":
            abort(403)

    @api.after_request
    def keep_out_of_caches(response: Response) -> Response:
        response.headers["Cache-Control"] = "no-store"
        return response

    @api.errorhandler(InputError)
    def refuse(error: InputError) -> Json:
        return {"refusal": str(error), "parameters": [name for found in error.problems for name in found.parameters]}

    @api.errorhandler(ValidationError)
    def refuse_malformed(error: ValidationError) -> tuple[Json, int]:
        return {"refusal": "This is not a request that the page makes.", "parameters": []}, 400

    @api.get("/ping")
    def ping() -> Json:
        """Unlike /healthz this is behind the password, so a page can tell that it must sign in again."""
        return {}

    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f".{module.name}", __name__).add_routes(api, pages)
    return api
