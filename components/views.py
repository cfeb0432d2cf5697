"""From what a visitor has set to a result: a pure function, with a small cache in front of it."""

from functools import lru_cache
from typing import Any

from pydantic import BaseModel

from ..models.core.errors import InputError, Problem, unknown
from ..models.core.model import Model
from ..models.core.parameters import Parameters
from ..models.core.results import Result
from .content import Content
from .page import Page, Panel, View


class State(BaseModel):
    """What a link holds: a preset, and the parameters and options that differ from it."""

    preset: str | None = None
    values: dict[str, Any] = {}


class _Key:
    """Lets parameters that hold mappings, and so have no hash, be a cache key."""

    def __init__(self, parameters: Parameters) -> None:
        self.parameters = parameters
        self.text = parameters.model_dump_json()

    def __hash__(self) -> int:
        return hash(self.text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Key) and self.text == other.text


@lru_cache(maxsize=64)
def _run(model: Model[Any, Any], key: _Key) -> Result[Any]:
    return model.run(key.parameters)


def open_view(page: Page[Any], state: State) -> View[Any]:
    option_names, known = page.options.model_fields, page.descriptions
    if strangers := [name for name in state.values if name not in known]:
        raise InputError.gather([Problem(unknown("parameter", name, known), (name,)) for name in strangers[:10]])
    options = page.options(**{name: value for name, value in state.values.items() if name in option_names})
    values = {name: value for name, value in state.values.items() if name not in option_names}
    result = _run(page.model, _Key(page.model.resolve(state.preset, values)))
    return View(page.focus(result, options), options, state.preset or next(iter(page.model.presets)))


def draw(panel: Panel, view: View[Any]) -> Content:
    if panel.draw is None:
        return ()
    return panel.draw(view.result, **{name: getattr(view.options, name) for name in panel.reads})
