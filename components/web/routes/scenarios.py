"""Turns a page's state into a scenario file, and back."""

from flask import Blueprint, Response, request
from pydantic import BaseModel, Field

from ....models.core.errors import InputError, shorten
from ....models.core.scenario import MAX_BYTES, Scenario, dump_scenario, parse_scenario
from ...figures import Json
from ...views import State, open_view
from ..visitor import visitor_files
from . import Pages, attachment, find_page


class Download(BaseModel):
    name: str = Field(max_length=200)
    state: State


def add_routes(api: Blueprint, pages: Pages) -> None:
    @api.post("/<page_name>/scenario/download")
    def download_scenario(page_name: str) -> Response:
        page, asked = find_page(pages, page_name), Download.model_validate_json(request.get_data())
        view = open_view(page, asked.state, visitor_files)
        values = view.result.parameters.model_dump(mode="json")
        if "data" in view.datasets:  # the visitor's figures stay out of a file that may be passed on
            supplied = page.model.supplies(view.datasets["data"], values)
            values = {name: values[name] for name in values if name not in supplied or name in asked.state.values}
        return attachment(dump_scenario(Scenario(page.name, asked.name, values)), "application/json")

    @api.post("/<page_name>/scenario/read")
    def read_scenario(page_name: str) -> Json:
        page, source = find_page(pages, page_name), shorten(request.args.get("name", "The file"))
        scenario = parse_scenario(request.stream.read(MAX_BYTES + 1), source, page.name)
        try:
            preset, values = page.model.nearest_preset(page.model.resolve(scenario=scenario.parameters))
        except InputError as error:
            raise InputError(f"In {source}: {error}") from None
        return {"name": scenario.name, "state": State(preset=preset, values=values).model_dump()}
