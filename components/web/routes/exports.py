"""Reports and tables to download."""

from typing import Any

from flask import Blueprint, Response, abort, request
from pydantic import BaseModel, Field

from ....models.core.errors import InputError
from ...content import tables_of
from ...exports.formats import MIMETYPES, Format, render
from ...exports.report import WHOLE_BANK, Chapter, Report, page_chapter
from ...exports.results import as_csv, labelled
from ...figures import Json
from ...page import Page
from ...views import State, draw, open_view
from ..visitor import visitor_files
from . import Pages, attachment, find_page


class PageReport(BaseModel):
    format: Format
    state: State


class BankReport(BaseModel):
    format: Format
    states: dict[str, State]


class TableChoice(BaseModel):
    """A result's table by its name, or a table of a panel by its position there."""

    state: State
    table: str | None = None
    panel: str | None = None
    position: int = Field(0, ge=0)


def _bank_chapter(page: Page[Any], state: State) -> Chapter:
    """A report on the whole bank is about the loaded book, even on a page that would wait to be asked."""
    if state.data is None and state.preset is None:
        state = state.model_copy(update={"data": True})
    try:
        return page_chapter(page, open_view(page, state, visitor_files))
    except InputError as error:
        raise InputError(f"On the page {page.label}: {error}") from None


def add_routes(api: Blueprint, pages: Pages) -> None:
    bank = [pages[name] for name in WHOLE_BANK if name in pages]

    @api.get("/export/bank")
    def list_bank_pages() -> Json:
        return {"pages": [{"name": page.name, "label": page.label} for page in bank]}

    @api.post("/export/bank")
    def download_bank_report() -> Response:
        asked = BankReport.model_validate_json(request.get_data())
        report = Report([_bank_chapter(page, asked.states.get(page.name, State())) for page in bank])
        return attachment(render(report, asked.format), MIMETYPES[asked.format])

    @api.post("/<page_name>/export/report")
    def download_page_report(page_name: str) -> Response:
        page, asked = find_page(pages, page_name), PageReport.model_validate_json(request.get_data())
        report = Report([page_chapter(page, open_view(page, asked.state, visitor_files))])
        return attachment(render(report, asked.format), MIMETYPES[asked.format])

    @api.post("/<page_name>/export/tables")
    def list_tables(page_name: str) -> Json:
        view = open_view(find_page(pages, page_name), State.model_validate_json(request.get_data()), visitor_files)
        return {"tables": [{"name": name, "rows": len(frame)} for name, frame in view.result.tables.items()]}

    @api.post("/<page_name>/export/table")
    def download_table(page_name: str) -> Response:
        page, asked = find_page(pages, page_name), TableChoice.model_validate_json(request.get_data())
        view = open_view(page, asked.state, visitor_files)
        if asked.panel is None:
            frame = view.result.table(asked.table)
        else:
            panel = page.panels.get(asked.panel) or abort(404)
            tables = tables_of(draw(panel, view))
            if asked.position >= len(tables):
                raise InputError("This panel no longer shows that table.")
            frame = labelled(tables[asked.position])
        # Without a byte order mark, Excel reads the file in the computer's own code page.
        return attachment(as_csv(frame).encode("utf-8-sig", "replace"), "text/csv")
