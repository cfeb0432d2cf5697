"""What a slider asks for. As a Dash callback, each answer would wait about 45 ms in the renderer's queues."""

from flask import Blueprint, Response, request
from pydantic_core import to_json

from ...replies import Request, reply
from ..visitor import visitor_files
from . import Pages, find_page


def add_routes(api: Blueprint, pages: Pages) -> None:
    @api.post("/<page_name>/reply")
    def answer(page_name: str) -> Response:
        painted = reply(find_page(pages, page_name), Request.model_validate_json(request.get_data()), visitor_files)
        # Flask's encoder is slower, and writes NaN, which is not JSON.
        return Response(to_json(painted, inf_nan_mode="null"), mimetype="application/json")
