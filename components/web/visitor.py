"""Tells visitors apart by an unguessable token in a cookie, which scripts cannot read and links do not carry."""

import re
import secrets
from datetime import timedelta

from flask import Response, after_this_request, request

from ...models.book import POSITIONS
from ...models.book.call_reports import CALL_REPORTS
from ...models.core.data import Input
from ..classes.seats import Seats
from ..opening import Loaded
from ..upload_store import UploadStore
from .offered import offered_call_reports

_COOKIE = "almlab_files"
_COOKIE_LASTS = timedelta(days=400)  # the most that browsers allow


def _token() -> str | None:
    token = request.cookies.get(_COOKIE, "")
    return token if re.fullmatch("[0-9a-f]{64}", token) else None


def visitor_store() -> UploadStore | None:
    token = _token()
    return UploadStore(token) if token else None


def visitor_files(kind: Input) -> Loaded | None:
    store = visitor_store()
    own = store.loaded(kind) if store else None
    if own or kind is not CALL_REPORTS:
        return own
    book = (
        store.loaded(POSITIONS)
        if store and (manifest := store.manifest(POSITIONS.name)) and manifest.is_whole
        else None
    )
    return Loaded(book.dataset, {}, book.results) if book else offered_call_reports()


def _claim_token() -> str:
    """The cookie is renewed, so that it outlasts what is stored under it."""
    token = _token() or secrets.token_hex(32)

    @after_this_request
    def set_cookie(response: Response) -> Response:
        response.set_cookie(_COOKIE, token, _COOKIE_LASTS, httponly=True, samesite="Lax", secure=request.is_secure)
        return response

    return token


def claim_store() -> UploadStore:
    """The visitor's store, made if need be."""
    return UploadStore(_claim_token())


def visitor_seats(*, claim: bool = False) -> Seats:
    """A visitor with no cookie has no seat in any class, until one is claimed."""
    return Seats(_claim_token() if claim else _token() or secrets.token_hex(32))
