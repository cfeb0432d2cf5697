"""A page's lessons, the text of a step with its live numbers, and the glossary."""

from flask import Blueprint, request
from pydantic import BaseModel, Field

from ....models.core.errors import InputError
from ...figures import Json
from ...lessons.glossary import glossary
from ...lessons.library import library
from ...lessons.teaching import failing_claims, figures, fill, moved_state, scope_of, starting_state
from ...views import State, open_view
from ..visitor import visitor_files
from . import Pages, find_page


class Asked(BaseModel):
    lesson: str
    step: int = Field(ge=0)
    state: State | None = None
    """What the page shows now. None stands for the step's own values."""


def add_routes(api: Blueprint, pages: Pages) -> None:
    @api.get("/<page_name>/glossary")
    def list_terms(page_name: str) -> Json:
        return {"entries": [vars(entry) for entry in glossary(find_page(pages, page_name))]}

    @api.get("/<page_name>/lessons")
    def list_lessons(page_name: str) -> Json:
        found = library(find_page(pages, page_name), pages)
        listed = [{"name": name, "title": one.title, "steps": len(one.steps)} for name, one in found.lessons.items()]
        return {"lessons": listed, "faults": found.faults}

    @api.post("/<page_name>/lessons/step")
    def tell_step(page_name: str) -> Json:
        page, asked = find_page(pages, page_name), Asked.model_validate_json(request.get_data())
        found = library(page, pages)
        lesson = found.lessons.get(asked.lesson)
        if lesson is None or asked.step >= len(lesson.steps):
            raise InputError("\n".join(["This lesson's file has changed or gone.", *found.faults]))
        step = lesson.steps[asked.step]
        start, moved = starting_state(step), moved_state(page, step)
        before, after = (open_view(page, state, visitor_files) for state in (start, asked.state or moved))
        scope = scope_of(page, before, after)
        try:
            explanation, holds = fill(step.explanation, scope), not failing_claims(step, scope)
        except InputError:  # the student's values have done away with a table or a key that the step reads
            explanation, holds = [], False
        return {
            "title": lesson.title,
            "steps": len(lesson.steps),
            "start": {"state": start.model_dump(mode="json"), "tab": step.tab},
            "moved": {"state": moved.model_dump(mode="json"), "tab": step.show or step.tab},
            "names": list(step.move),
            "question": fill(step.question, {"before": figures(page, before)}),
            "choices": step.choices,
            "answer": step.choices.index(step.answer),
            "explanation": explanation,
            "holds": holds,
            "own_files": bool(after.datasets),
        }
