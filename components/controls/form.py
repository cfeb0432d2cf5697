"""What controls read and write: one visitor's page, for the length of one callback."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel

from ...models.core.errors import InputError, Problem
from ...models.core.model import Model, Preset, Values
from ...models.core.parameters import Description
from ..effects import Effects, Kept
from ..glossary import Glossary
from ..state import State
from ..view import View


class Session(BaseModel):
    """What the browser holds from one callback to the next. The server keeps none of it."""

    page: str
    state: State = State()
    good: State | None = None
    """The state that is shown: the last that was accepted."""
    refusal: str = ""
    """Why a link could not be opened at all."""
    tab: str | None = None
    """None for the first."""
    groups: list[str] = []
    """Those that are unfolded."""
    pinned: State | None = None
    starred: list[str] = []
    """The controls that stay live in a presentation, each as its names with spaces between."""
    marks: dict[str, str] = {}
    """A lesson's style for the control of each of these parameters."""
    memory: dict[str, Any] = {}
    """What controls keep for themselves, as JSON."""

    def require_result(self) -> None:
        if self.state != self.good:
            raise InputError("Correct the invalid value first: these settings have no result.")


@dataclass
class Form:
    """A page can subclass it to stand between the controls and the values: see pages/stress/controls.py."""

    model: Model[Any, Any]
    descriptions: Mapping[str, Description]
    glossary: Glossary
    session: Session
    kept: Kept = field(default_factory=Kept)
    """The browser's storage. It comes only as a page opens, and with a press of a button."""
    effects: Effects = field(default_factory=Effects)
    base: dict[str, Any] = field(default_factory=dict)
    """The values of the preset and the data that are shown."""
    uses_data: bool = False
    problems: list[Problem] = field(default_factory=list)
    view: View[Any] = field(init=False)
    """There for `draw` and `follow`, but not yet for `edit`."""
    edited: list[str] = field(default_factory=list)
    unfolded: list[str] = field(default_factory=list)
    """The parameters whose groups are to open."""
    rebased: Literal["", "preset", "data"] = ""
    """What the visitor has just chosen another of."""
    has_new_file: bool = False

    @property
    def state(self) -> State:
        return self.session.state

    @property
    def memory(self) -> dict[str, Any]:
        return self.session.memory

    @property
    def preset_name(self) -> str:
        chosen = self.state.preset or ""
        return chosen if chosen in self.model.presets else next(iter(self.model.presets))

    @property
    def preset(self) -> Preset:
        return self.model.presets[self.preset_name]

    @property
    def amounts_in(self) -> str:
        return {1e3: "k", 1e6: "m", 1e9: "bn"}.get(self.view.result.scale, "")

    def stored(self, name: str) -> Any:
        """Not yet validated: a link can put anything here."""
        base = self.base.get(name)
        own = self.state.values.get(name, base)
        return base | own if isinstance(base, dict) and isinstance(own, dict) else own

    def read(self, name: str) -> Any:
        return self.stored(name)

    def write(self, values: Values) -> Values:
        """What to store when these are set."""
        return values

    def is_locked(self, name: str) -> bool:
        return False

    @property
    def hides_locked(self) -> bool:
        return False

    def is_changed(self, name: str) -> bool:
        return self.read(name) != self.base.get(name)

    def messages(self, names: Iterable[str]) -> str:
        wanted = frozenset(names)
        return " ".join(problem.message for problem in self.problems if wanted.intersection(problem.parameters))

    def set(self, values: Values) -> None:
        state, good = self.state, self.session.good
        # Just after a change of preset or data, the base is still the old one's and cannot be compared with.
        base = self.base if good and (good.preset, good.data) == (state.preset, state.data) else {}
        merged = {**state.values, **self.write(values)}
        self.edited += values
        differing = {name: value for name, value in merged.items() if name not in base or value != base[name]}
        self.open(State(preset=state.preset, values=differing, data=state.data))

    def reset(self, names: Iterable[str]) -> None:
        self.set({name: self.base.get(name) for name in names})

    def choose_preset(self, name: str, values: Values | None = None) -> None:
        data = None if self.model.preset(name).brings_data and self.state.data else self.state.data
        is_first = name == next(iter(self.model.presets))
        self.open(State(preset=None if is_first else name, values=dict(values or {}), data=data))
        self.rebased = "preset"

    def open(self, state: State) -> None:
        self.session.state, self.session.refusal = state, ""

    def click(self, name: str, value: Any) -> None:
        """A chart was clicked where its axis has this value."""
        self.set({name: value})
