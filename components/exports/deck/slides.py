"""What goes on which slide: a cover, each model's answer and panels, and an appendix of figures and parameters."""

import io
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import numpy as np
from pptx.util import Pt

from .... import __version__
from ....models.core.errors import shorten
from ....models.core.results import Metric
from ....models.core.wording import counted, listed
from ... import theme
from ...charts import Chart, Heatmap, Points, Series
from ...content import Block, Cards, Checklist, Code, Note, Table
from ..report import Chapter, Exhibit, Report, text_table
from ..results import worded_figures
from .charts import add_chart
from .own_template import OwnDeck
from .pack import add_pack
from .shapes import Box, text_box, text_height, text_width, write
from .tables import Sheet, add_heatmap
from .template import BODY, Deck

MOST_ROWS = 60
"""Of a panel's table. The workbook has them all."""
_GAP, _INDENT = 12, 145
_CARDS_IN_A_ROW = 5
_LONGEST_TEXT = 1_500
_NOTE_SIZE = 14


class _Flow:
    """Sets blocks one under another, and goes on to a further slide under the same heading when one is full."""

    def __init__(self, deck: Deck | OwnDeck, finding: str, topic: str, footer: str) -> None:
        self.deck, self.finding, self.topic, self.footer = deck, finding, topic, footer
        self.slide, self.room = deck.slide(finding, topic, footer), BODY

    def turn(self) -> None:
        self.slide, self.room = self.deck.slide(self.finding, f"{self.topic} (continued)", self.footer), BODY

    def take(self, height: float, gap: float = _GAP) -> Box:
        if height > self.room.height and self.room != BODY:
            self.turn()
        box, self.room = replace(self.room, height=height), self.room.below(height + gap)
        return box

    def text(self, text: str, size: int = 16, *, lead: str = "", colour: str = theme.TEXT, gap: float = _GAP) -> None:
        """`colour` is for the `lead`, a word or sign in bold before the text, if there is one."""
        text = shorten(text, _LONGEST_TEXT)
        indent = max(_INDENT, text_width(lead, size) * 1.1 + _GAP) if lead and text else 0
        box = self.take(text_height(text, size, BODY.width - indent), gap)
        paragraph = text_box(self.slide, box).paragraphs[0]
        if lead:
            paragraph._p.get_or_add_pPr().attrib.update({"marL": str(Pt(indent)), "indent": str(-Pt(indent))})
            write(paragraph, lead, size, colour, bold=True)
            paragraph.runs[0].text += "\t"
        write(paragraph, text, size, theme.TEXT if lead else colour)

    def cards(self, metrics: Sequence[Metric]) -> None:
        for row in np.array_split(np.arange(len(metrics)), -(-len(metrics) // _CARDS_IN_A_ROW) or 1):
            if row.size:
                self._card_row([metrics[index] for index in row])

    def _card_row(self, metrics: Sequence[Metric]) -> None:
        width, padding = (BODY.width + _GAP) / max(len(metrics), 3) - _GAP, 14
        inner = width - 2 * padding
        widest = max(text_width(metric.text, 1) for metric in metrics) * 1.1
        size = int(np.clip(inner / max(widest, 1), 16, 32))
        label, value, note = (
            max(text_height(getattr(metric, part), points, inner) for metric in metrics)
            for part, points in (("label", 13), ("text", size), ("note", 12))
        )
        box = self.take(label + value + note + 2 * padding + 10, gap=2 * _GAP)
        for index, metric in enumerate(metrics):
            place = replace(box, left=box.left + index * (width + _GAP), width=width)
            frame = text_box(self.slide, place, theme.SUNKEN, padding)
            write(frame.paragraphs[0], metric.text, size, theme.TONES[metric.tone], bold=True)
            for text, points, colour in ((metric.label, 13, theme.TEXT), (metric.note, 12, theme.MUTED)):
                if text:
                    paragraph = frame.add_paragraph()
                    paragraph.space_before = Pt(4)
                    write(paragraph, text, points, colour, bold=colour == theme.TEXT)

    def table(self, table: Table, most_rows: int | None = None, largest: int = 14, spare: float = 0) -> None:
        """`spare` is the height to leave for what follows."""
        rest = Sheet.of(table, BODY.below(spare), most_rows, largest)
        shown = len(rest.rows)
        if self.room != BODY and self.room.height < min(rest.height, BODY.height / 3):
            self.turn()
        while True:
            part, rest = rest.split(self.room.height - spare)
            box = self.take(part.height)
            part.draw(self.slide, box)
            if not rest.rows:
                break
            self.turn()
        if shown < len(table.frame):
            cut = f"The first {shown} of {len(table.frame):,} rows. The Excel report has them all."
            self.text(cut, 12, colour=theme.MUTED)

    def blocks(self, blocks: Sequence[Block]) -> None:
        match blocks:
            case [Table() as table, Note() as note]:  # the note should not be left alone on a slide
                spare = min(text_height(note.text, _NOTE_SIZE, BODY.width) + _GAP, BODY.height / 4)
                self.table(table, MOST_ROWS, spare=spare)
                self._block(note)
            case _:
                for block in blocks:
                    self._block(block)

    def _block(self, block: Block) -> None:
        match block:
            case Table():
                self.table(block, MOST_ROWS)
            case Cards(metrics):
                self.cards(metrics)
            case Note(text, tone):
                self.text(text, _NOTE_SIZE, colour=theme.TONES[tone])
            case Code(text):
                self.text(text, 12, colour=theme.MUTED)
            case Checklist(title, items):
                if title:
                    self.text("", 18, lead=title, gap=9)
                for holds, text in items:
                    lead, tone = ("✓ Holds", "good") if holds else ("✗ Fails", "bad")
                    self.text(text, 16, lead=lead, colour=theme.TONES[tone], gap=9)
                self.room = self.room.below(_GAP)


def _heading(exhibit: Exhibit) -> tuple[str, Sequence[Block]]:
    """The finding, and the blocks to set under it. A panel without one is headed by its figures, checks or note."""
    blocks = [] if isinstance(exhibit.content, Chart) else exhibit.content
    if exhibit.finding:
        return exhibit.finding, blocks
    verdicts = [(b.tone == "good", b.text) for b in blocks if isinstance(b, Note) and b.tone in ("good", "bad")]
    if len(verdicts) > 1:
        others = (block for block in blocks if not (isinstance(block, Note) and block.tone in ("good", "bad")))
        blocks = [Checklist("", verdicts), *others]
    checks = [holds for block in blocks if isinstance(block, Checklist) for holds, _ in block.items]
    match blocks:
        case [Cards(metrics), *_] if metrics:
            return " ".join(f"{metric.label}: {metric.text}." for metric in metrics[:2]), blocks
        case _ if checks:
            return f"{exhibit.title}: {sum(checks)} of {len(checks)} hold.", blocks
        # A note that leads its panel is its answer. One that follows a table is a footnote.
        case [Note(text), *rest] if len(text) < 200 and not text.endswith(":"):
            return text, rest
    return exhibit.title, blocks


class _ChapterSlides:
    def __init__(self, deck: Deck | OwnDeck, report: Report, chapter: Chapter) -> None:
        self.deck, self.chapter = deck, chapter
        self.footer = f"{shorten(chapter.data_name, 100)}  ·  {report.imprint}"

    def flow(self, finding: str, *topic: str) -> _Flow:
        return _Flow(self.deck, finding, "  ·  ".join(dict.fromkeys([self.chapter.label, *topic])), self.footer)

    def answer(self) -> None:
        chapter = self.chapter
        flow = _Flow(self.deck, chapter.view.result.headline, chapter.model.title, self.footer)
        flow.room = flow.room.below(_GAP)
        flow.cards(chapter.cards)
        lines = [("Warning", warning) for warning in chapter.view.warnings]
        lines += [*chapter.facts.items(), *([] if lines else [("Warnings", "None")])]

        def height(size: int) -> float:
            return sum(text_height(text, size, BODY.width - _INDENT) + size / 2 for _, text in lines)

        size = next((size for size in (14, 13, 12) if height(size) <= flow.room.height), 11)
        for label, text in lines:
            colour = theme.TONES["warning"] if label == "Warning" else theme.MUTED
            flow.text(text, size, lead=label, colour=colour, gap=size / 2)

    def chart(self, chart: Chart, exhibit: Exhibit) -> None:
        finding, series = exhibit.finding or exhibit.title, [s for s in chart.series if isinstance(s, Series)]
        heatmaps = [found for found in chart.series if isinstance(found, Heatmap) and np.size(found.z)]
        for heatmap in heatmaps:
            flow = self.flow(finding, exhibit.title)
            box = flow.take(BODY.height - 36, gap=6)
            flow.text(add_heatmap(flow.slide, chart, heatmap, box), 12, colour=theme.MUTED)
        # A table has no room for the curves that lie over a heat map, so they get a chart of their own.
        if any(np.size(found.x) for found in series if not (heatmaps and isinstance(found, Points))):
            frame = replace(BODY, top=BODY.top - 12, height=BODY.height + 18)
            add_chart(self.flow(finding, exhibit.title).slide, chart, frame, f"{exhibit.title}. {exhibit.finding}")

    def exhibit(self, exhibit: Exhibit) -> None:
        if isinstance(exhibit.content, Chart):
            self.chart(exhibit.content, exhibit)
            return
        finding, blocks = _heading(exhibit)
        self.flow(finding, exhibit.title).blocks(blocks)

    def appendix(self) -> None:
        figures = worded_figures(self.chapter.view.result)
        half = (len(figures) + 1) // 2
        pairs = [(*left, *right) for left, right in zip(figures[:half], [*figures[half:], ("", "")], strict=False)]
        heading = f"The result in {counted(len(figures), 'figure')}."
        self.flow(heading, "Appendix", "All figures").table(text_table(["Figure", "Value"] * 2, pairs), largest=12)
        self.flow(self.chapter.changes, "Appendix", "Parameters").table(self.chapter.settings_table, largest=12)


def _overview(deck: Deck | OwnDeck, report: Report) -> None:
    rows = [(chapter.label, chapter.view.result.headline) for chapter in report.chapters]
    warnings = {warning for chapter in report.chapters for warning in chapter.view.warnings}
    warned = f"{counted(len(warnings), 'warning')} to read with them" if warnings else "no warning"
    worrying = [chapter.label for chapter in report.chapters if chapter.view.result.tone in ("bad", "warning")]
    finding = f"Needs attention: {listed(worrying)}." if worrying else f"{len(rows)} results, and {warned}."
    strong = [index for index, (label, _) in enumerate(rows) if label in worrying]
    _Flow(deck, finding, "At a glance", report.imprint).table(
        text_table(["Subject", "Finding"], rows, strong=strong), largest=16
    )


def _sources(report: Report) -> list[str]:
    """The data, and which parts rest on which if they differ."""
    parts: dict[str, list[str]] = {}
    for chapter in report.chapters:
        parts.setdefault(shorten(chapter.data_name, 200), []).append(chapter.label)
    return [name if len(parts) == 1 else f"{listed(labels)}  ·  {name}" for name, labels in parts.items()]


def _set_properties(properties: Any, report: Report) -> None:
    properties.title, properties.comments = report.title, ""
    properties.author = properties.last_modified_by = f"ALM Lab {__version__}"
    properties.created = properties.modified = datetime.now(UTC).replace(tzinfo=None)


def _chapters(deck: Deck | OwnDeck, report: Report) -> None:
    if len(report.chapters) > 1:
        _overview(deck, report)
    chapters = [_ChapterSlides(deck, report, chapter) for chapter in report.chapters]
    for slides in chapters:
        slides.answer()
        for exhibit in slides.chapter.exhibits:
            slides.exhibit(exhibit)
    for slides in chapters:
        slides.appendix()


def as_deck(report: Report) -> bytes:
    deck, output = OwnDeck(report.template) if report.template else Deck(), io.BytesIO()
    deck.cover(report.title, [*_sources(report), "", report.imprint])
    (add_pack if report.pack else _chapters)(deck, report)
    deck.finish()
    _set_properties(deck.file.core_properties, report)
    deck.file.save(output)
    return output.getvalue()
