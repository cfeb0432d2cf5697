"""The description of a model's page: what it shows, in what order."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

import pandas as pd
from dash.development.base_component import Component

from ..models.core.errors import InputError
from ..models.core.model import Model
from ..models.core.parameters import Description, Parameters, describe
from ..models.core.results import Metric, Result
from .content import Action, Content, Note
from .controls import Control, Form, Group, When, control_for
from .controls.base import Controls
from .glossary import Glossary
from .view import View

R = TypeVar("R", bound=Result[Any])


@dataclass(frozen=True)
class Panel:
    """A titled box. It is computed and drawn only while it is in view."""

    name: str
    title: str
    draw: Callable[..., Content] | None = None
    """Takes the result, and the options in `reads` as keywords. None for a panel of controls alone."""
    _: KW_ONLY
    reads: Sequence[str] = ()
    controls: Controls = ()
    """Shown above the content."""
    wide: bool = False
    tall: bool = False
    ours: bool = False
    """On a paper's page: it shows something that we added, and is marked so."""
    slow: bool = False
    """Follows a moment after the rest, with a sign of progress."""
    in_reports: Callable[[Any], bool] = lambda result: True
    """Whether a report of this result should have the panel."""
    component: Callable[[], Component] | None = None
    """Builds Dash components, with callbacks of their own, to go below the content."""

    def content(self, view: View[Any]) -> Content:
        return self.draw(view.result, **{name: getattr(view.options, name) for name in self.reads}) if self.draw else ()

    def content_or_why_not(self, view: View[Any]) -> Content:
        try:
            return self.content(view)
        except InputError as error:
            return Note(str(error), "warning")


@dataclass(frozen=True)
class Tab:
    name: str
    title: str
    panels: Sequence[Panel]
    controls: Controls = ()
    """Shown above the panels."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Page(Generic[R]):
    model: Model[Any, R]
    folder: Path
    """Holds its method.md, the tab "How it works", and its lesson.toml."""
    label: str
    """A word or two for the navigation."""
    icon: str
    question: str
    """What the page answers, for the overview."""
    source: str
    citation: str = ""
    """The source in full, for reports."""
    section: Literal["home", "bank", "papers"] = "papers"
    order: int
    groups: Sequence[Group]
    cards: Callable[[R], Sequence[Metric]]
    tabs: Sequence[Tab]
    actions: Callable[[View[R]], Sequence[Action]] = lambda view: ()
    """Buttons beside the headline."""
    options: type[Parameters] = Parameters
    """Choices that change the view but not the result. They travel in the link like parameters."""
    focus: Callable[[R, Any], R] = lambda result, options: result
    """Narrows the result by the options before anything is drawn."""
    toolbar: Controls = ()
    """Controls above the headline."""
    uses_data_unasked: bool = True
    """Whether a loaded file is used at once, or only when the visitor switches it on."""
    opens_on: str = ""
    """The query with which the navigation first opens it, such as `?preset=run&tab=ages`. A bare address ignores it."""
    data_tab: str | None = None
    """The tab that opens when a file has been loaded."""
    follows_data: Sequence[str] = ()
    """Parameters that describe the loaded file, such as its date. Set on one page, they hold on all that share it."""
    is_treasury: bool = False
    """It shares the bank's one set of assumptions with the other such pages."""
    preset_as: str = ""
    """The name under which they know its preset."""
    packs: Mapping[str, Callable[[View[R]], Sequence[Any]]] = field(default_factory=dict)
    """Reports that are written for their readers: each gives its `Exhibit`s, one to a slide."""
    form: type[Form] = Form
    downloads: Mapping[str, Callable[[View[R]], pd.DataFrame]] = field(default_factory=dict)
    """Tables too long for a callback, which `api/<page>/<name>.csv` serves for the values of its query."""

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def has_slow_warnings(self) -> bool:
        return getattr(self.model.run, "slow_warnings", Result.slow_warnings) is not Result.slow_warnings

    @property
    def path(self) -> str:
        return "/" if self.section == "home" else f"/{self.name}"

    @cached_property
    def descriptions(self) -> Mapping[str, Description]:
        return describe(self.model.parameters) | describe(self.options)

    @cached_property
    def glossary(self) -> Glossary:
        return Glossary(self.name, self.descriptions)

    def control(self, described: Control | When | str) -> Control:
        name = described.control if isinstance(described, When) else described
        return control_for(self.descriptions[name]) if isinstance(name, str) else name

    @cached_property
    def controls(self) -> dict[str, Control]:
        holders: list[Group | Tab | Panel] = [*self.groups, *self.tabs, *self.panels.values()]
        described = [*self.toolbar, *(control for holder in holders for control in holder.controls)]
        return {control.key: control for control in map(self.control, described)}

    @cached_property
    def panels(self) -> dict[str, Panel]:
        return {panel.name: panel for tab in self.tabs for panel in tab.panels}
