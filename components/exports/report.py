"""What a report holds, whatever its format. All of it comes from the pages' own descriptions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ... import __version__
from ...models.book.dates import spell
from ...models.book_settings import MayOpenFromBook
from ...models.core.errors import shorten
from ...models.core.model import Model
from ...models.core.results import Metric, lazy
from ...models.core.units import TEXT
from ...models.core.wording import counted
from ...models.overview.parameters import LIMITS
from ..charts import Chart
from ..comparison import cards_against, changed_parameters, chart_against
from ..content import Action, Block, Code, Column, Content, Note, Table, blocks_of, finding_of, frame_of, tables_of
from ..view import View
from .inputs import Setting, settings

if TYPE_CHECKING:  # a page brings Dash with it, which `almlab run` does without
    from ..page import Page

WHOLE_BANK = ("overview", "book", "liquidity", "rates", "income", "stress")
"""The simulator is left out where it would be on another bank."""
_MOST_NAMED = 6
_HINT = re.compile(r"(?:^|(?<=\.) )(?:Add|Click|Drag|Hover|Move|Press|Set) (?:an?|one,?|the|any|on|over) .*?\.(?= |$)")


def _without_hints(text: str) -> str:
    """A sentence such as “Click a bar.” is for the screen."""
    return _HINT.sub("", text).strip()


@dataclass(frozen=True)
class Exhibit:
    """A panel, less what only works on the screen."""

    tab: str
    title: str
    content: Chart | Sequence[Block]
    wide: bool = False
    tall: bool = False
    comment: str = ""
    """The user's own words."""
    heading: str = ""
    """For one that has no finding."""

    @property
    def tables(self) -> list[Table]:
        return tables_of(self.content)

    @property
    def finding(self) -> str:
        return _without_hints(finding_of(self.content))


@dataclass(frozen=True)
class Chapter:
    """One model's part. Without a page, as for `almlab run`, it has no cards and no exhibits."""

    model: Model[Any, Any]
    view: View[Any]
    label: str
    source: str = ""
    cards: Sequence[Metric] = ()
    exhibits: Sequence[Exhibit] = ()
    only_table: str | None = None
    pinned: View[Any] | None = None

    @lazy
    def settings(self) -> list[Setting]:
        return settings(self.model, self.view)

    @property
    def figures(self) -> dict[str, Metric]:
        """The summary, as `almlab run` gives it."""
        return {name: self.view.result.metric(name) for name in self.view.result.summary}

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        result = self.view.result
        return result.tables if self.only_table is None else {self.only_table: result.table(self.only_table)}

    @property
    def _example(self) -> Setting | None:
        """A model of the book chooses its example bank by this parameter, so its preset may be only a scenario."""
        return next((setting for setting in self.settings if setting.description.name == "example"), None)

    @property
    def _preset_is_the_data(self) -> bool:
        if "data" in self.view.datasets:
            return False
        return self._example is None or self._example.value == self.view.preset

    @property
    def data_name(self) -> str:
        names = [f"{self.model.inputs[keyword].title}: {found.name}" for keyword, found in self.view.datasets.items()]
        if "data" not in self.view.datasets:
            title = self.model.preset(self.view.preset).title
            if self._example:
                banks = self._example.description.about.labels
                title = banks.get(self._example.value) or next(iter(banks.values()))
            names.insert(0, f"Example: {title}")
        return "; ".join(filter(None, [self.view.result.subject, *names]))

    @property
    def changes(self) -> str:
        """How the parameters stand to the preset, in a sentence."""
        origins: list[str] = [setting.origin for setting in self.settings]
        preset = self.model.preset(self.view.preset)
        # A report on a real book should not name the made-up bank that the book replaced.
        is_made_up = not preset.values and "made-up" in f"{preset.title} {preset.about}".lower()
        is_replaced = is_made_up and not self._preset_is_the_data
        start = "the defaults" if is_replaced else f"the preset “{preset.title}”"
        changed, supplied, assumed = map(origins.count, ("changed", "from the file", "assumed"))
        text = f"{counted(changed, 'parameter') if changed else 'No parameter'} changed from {start}"
        if supplied:
            text += f"; {supplied} taken from the file"
        return f"{text}; {assumed} assumed." if assumed else f"{text}."

    @property
    def comparison(self) -> str:
        if not self.pinned:
            return ""
        changes = [
            f"{label} from {then} to {now}"
            for label, then, now in changed_parameters(self.pinned.result, self.view.result)
        ]
        since = f"Changed since: {'; '.join(changes)}." if changes else "No parameter has changed since."
        return f"The pinned result, which is drawn faintly: “{self.pinned.result.headline}” {since}"

    @property
    def facts(self) -> dict[str, str]:
        dates = {
            setting.description.about.label: str(setting.value)
            for setting in self.settings
            if isinstance(setting.value, date)
        }
        preset = self.model.preset(self.view.preset)
        is_scenario = self._example and self.view.preset not in self._example.description.about.labels
        # A preset's words describe its own values, so once one is changed they may be untrue.
        changed = [setting for setting in self.settings if setting.origin == "changed"]
        is_as_described = all(setting.description.name in MayOpenFromBook.model_fields for setting in changed)
        about = f". {preset.about}" * is_as_described
        scale = self.view.result.scale
        values = "; ".join(
            f"{own.description.about.label}: {shorten(own.changed_text(scale), 90)}"
            for own in changed[:_MOST_NAMED]
            if own.description.name != "comments"
        )
        facts = {
            "Data": self.data_name + about * self._preset_is_the_data,
            **dates,
            "Preset": preset.title + about if is_scenario and about else "",
            "Parameters": f"{self.changes} {values}{'; and more' * (len(changed) > _MOST_NAMED)}."
            if values
            else self.changes,
            "Compared with": self.comparison,
            "Method": self.source,
        }
        return {label: text for label, text in facts.items() if text}

    @property
    def settings_table(self) -> Table:
        """What was changed comes first."""
        scale = self.view.result.scale
        rows = [
            (setting.description.about.label, setting.description.name, setting.text(scale), setting.origin or "preset")
            for setting in sorted(self.settings, key=lambda setting: setting.origin != "changed")
            # The overview takes every parameter of three other models, whose own chapters list them.
            if setting.origin or self.model.name != "overview" or setting.description.name in LIMITS
        ]
        changed = range([setting.origin for setting in self.settings].count("changed"))
        return text_table(["Parameter", "Name", "Value", "Origin"], rows, self.changes, changed)


@dataclass(frozen=True)
class Report:
    chapters: Sequence[Chapter]
    made_on: date = field(default_factory=date.today)
    pack: str = ""
    """The title of a pack. Its one chapter's exhibits are all that it holds, each on one slide."""
    template: Path | None = None
    """A PowerPoint file whose design the slides take."""

    @property
    def title(self) -> str:
        return self.pack or (self.chapters[0].model.title if len(self.chapters) == 1 else "Asset-liability report")

    @property
    def imprint(self) -> str:
        return f"Made on {self.made_on.isoformat()} with ALM Lab {__version__}"


def text_table(
    labels: Sequence[str], rows: Sequence[Sequence[str]], finding: str = "", strong: Sequence[int] = ()
) -> Table:
    columns = [Column(str(position), label, TEXT) for position, label in enumerate(labels)]
    return Table(frame_of(rows, columns), columns, finding, strong=strong)


def _is_prompt(blocks: Sequence[Block]) -> bool:
    """Plain remarks, or any remark with a button, tell a visitor what to do. Good or bad news is a result."""
    if not all(isinstance(block, Note | Action | Code) for block in blocks):
        return False
    has_button = any(isinstance(block, Action) for block in blocks)
    news = ("good", "bad") if has_button else ("good", "bad", "warning")
    return not any(isinstance(block, Note) and block.tone in news for block in blocks)


def _on_paper(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Note):
            if text := _without_hints(block.text):
                yield replace(block, text=text, link=None)
        elif not isinstance(block, Action):
            yield block


def exhibit(tab: str, title: str, content: Content, **look: Any) -> Exhibit | None:
    """None if all it does is to tell a visitor what to do."""
    if isinstance(content, Chart):
        return Exhibit(tab, title, content, **look)
    return None if _is_prompt(blocks := blocks_of(content)) else Exhibit(tab, title, list(_on_paper(blocks)), **look)


def _exhibits(page: Page[Any], view: View[Any], pinned: View[Any] | None) -> Iterator[Exhibit]:
    drawn = set()  # a page may show the same panel on two tabs
    for tab in page.tabs:
        for panel in tab.panels:
            if panel.draw in drawn or not panel.in_reports(view.result):
                continue
            drawn.add(panel.draw)
            content = panel.content_or_why_not(view)
            if pinned and isinstance(content, Chart) and isinstance(earlier := panel.content_or_why_not(pinned), Chart):
                content = chart_against(content, earlier)
            if found := exhibit(
                tab.title,
                panel.title + " (ours, not the paper's)" * panel.ours,
                content,
                wide=panel.wide,
                tall=panel.tall and isinstance(content, Chart),
            ):
                yield found


def _chapter(page: Page[Any], view: View[Any], exhibits: Sequence[Exhibit], pinned: View[Any] | None) -> Chapter:
    cards = cards_against(page.cards(view.result), page.cards(pinned.result)) if pinned else page.cards(view.result)
    return Chapter(page.model, view, page.label, page.citation or page.source, cards, exhibits, pinned=pinned)


def page_chapter(page: Page[Any], view: View[Any], pinned: View[Any] | None = None) -> Chapter:
    return _chapter(page, view, list(_exhibits(page, view, pinned)), pinned)


def pack_report(page: Page[Any], view: View[Any], name: str, pinned: View[Any] | None = None) -> Report:
    chapter = _chapter(page, view, page.packs[name](view), pinned)
    return Report([chapter], pack=f"{name.upper()} pack, {spell(view.result.parameters.as_of)}")
