"""Tells visitors apart by an unguessable token in a cookie, which scripts cannot read and links do not carry."""

import re
import secrets

from flask import Response, after_this_request, request

from ...models.core.data import Input
from ..uploads.shelf import KEPT_FOR, Shelf
from ..views import Loaded

_COOKIE = "almlab_files"


def _token() -> str | None:
    token = request.cookies.get(_COOKIE, "")
    return token if re.fullmatch("[0-9a-f]{64}", token) else None


def visitor_shelf() -> Shelf | None:
    token = _token()
    return Shelf(token) if token else None


def visitor_files(kind: Input) -> Loaded | None:
    shelf = visitor_shelf()
    return shelf.loaded(kind) if shelf else None


def claim_shelf() -> Shelf:
    """The visitor's shelf, made if need be. The cookie is renewed, so that it lasts as long as the files."""
    token = _token() or secrets.token_hex(32)

    @after_this_request
    def set_cookie(response: Response) -> Response:
        response.set_cookie(_COOKIE, token, KEPT_FOR, httponly=True, samesite="Lax", secure=request.is_secure)
        return response

    return Shelf(token)
