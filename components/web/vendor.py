"""Serves Bootstrap, its icons and Plotly from the installed packages, so that no other host is needed."""

import gzip
from functools import cache
from importlib.metadata import version

import brotli
from flask import Blueprint, Response, abort, request

from ..icons import icon_styles
from ..libraries import library_file

_FILES = {
    "bootstrap.min.css": ("flask_bootstrap", "static/bootstrap5/css", "text/css"),
    "plotly.min.js": ("plotly", "package_data", "text/javascript"),
}
# The versions are part of the address, so browsers may keep the files for good.
_FOLDER = f"vendor/{version('bootstrap-flask')}-{version('plotly')}"

blueprint = Blueprint("vendor", __name__)


def address(name: str) -> str:
    return f"{_FOLDER}/{name}"


@cache
def read(name: str, encoding: str | None = None) -> bytes:
    package, folder, _ = _FILES[name]
    content = library_file(package, folder, name).read_bytes()
    if encoding == "br":
        return brotli.compress(content, quality=6)
    return gzip.compress(content) if encoding == "gzip" else content


@blueprint.get("/vendor/icons.css")
def send_icons() -> Response:
    return Response(icon_styles(), mimetype="text/css")


@blueprint.get(f"/{_FOLDER}/<path:name>")
def send(name: str) -> Response:
    if name not in _FILES:
        abort(404)
    encoding = request.accept_encodings.best_match(["br", "gzip"])
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if encoding:
        headers["Content-Encoding"] = encoding
    return Response(read(name, encoding), mimetype=_FILES[name][2], headers=headers)
