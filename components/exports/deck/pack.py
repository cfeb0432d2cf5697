"""A pack's slides. Each exhibit gets exactly one, with the user's comment beside it or below."""

from dataclasses import replace

from pptx.slide import Slide
from pptx.util import Pt

from ... import theme
from ...charts import Chart
from ...content import Note, Table, blocks_of
from ..report import Exhibit, Report
from .charts import add_chart
from .own_template import OwnDeck
from .shapes import Box, text_box, text_height, write
from .tables import Sheet
from .template import BODY, Deck

_GAP, _PADDING, _BESIDE = 14, 12, 240
_NOTE_SIZES: tuple[int, ...] = (16, 14, 13, 12, 11, 10)


def _comment(slide: Slide, text: str, room: Box, *, beside: bool) -> Box:
    """Returns the room that is left."""
    width, size = _BESIDE if beside else room.width, 13
    height = text_height(text, size, 0.92 * (width - 2 * _PADDING)) + 2 * _PADDING + 22
    box = replace(room, left=room.left + room.width - width, width=width, height=min(height, room.height))
    frame = text_box(slide, box if beside else replace(box, top=room.bottom - height), theme.SUNKEN, _PADDING)
    write(frame.paragraphs[0], "Comment", 12, theme.MUTED, bold=True)
    paragraph = frame.add_paragraph()
    paragraph.space_before = Pt(4)
    write(paragraph, text, size)
    return (
        replace(room, width=room.width - width - _GAP) if beside else replace(room, height=room.height - height - _GAP)
    )


def _notes_height(notes: list[Note], size: int, room: Box) -> float:
    return sum(text_height(note.text, size, room.width) + size / 2 for note in notes)


def _notes(slide: Slide, notes: list[Note], room: Box, sizes: tuple[int, ...]) -> None:
    size = next((size for size in sizes if _notes_height(notes, size, room) <= room.height), sizes[-1])
    shown = list(notes)
    while len(shown) > 1 and _notes_height(shown, size, room) > room.height - 2 * size * (shown != notes):
        shown.pop()
    if len(shown) < len(notes):
        shown.append(Note(f"{len(notes) - len(shown)} more are in the HTML and Excel versions.", "warning"))
    frame = text_box(slide, room)
    for place, note in enumerate(shown):
        paragraph = frame.add_paragraph() if place else frame.paragraphs[0]
        paragraph.space_after = Pt(size / 2)
        write(paragraph, note.text, size, theme.TONES[note.tone])


def _table(slide: Slide, table: Table, room: Box) -> Box:
    """Returns the room below it."""
    sheet = Sheet.of(table, room, largest=16)
    if sheet.height > room.height:
        sheet = replace(sheet, rows=sheet.rows[: len(sheet.split(room.height - 20, evenly=False)[0].rows)])
    sheet.draw(slide, replace(room, height=sheet.height))
    rest = room.below(sheet.height + 4)
    if len(sheet.rows) < len(table.frame):
        cut = f"The first {len(sheet.rows)} of {len(table.frame):,} rows. The HTML and Excel versions have them all."
        write(text_box(slide, replace(rest, height=16)).paragraphs[0], cut, 11, theme.MUTED)
        return rest.below(16)
    return rest


def _exhibit(slide: Slide, exhibit: Exhibit) -> None:
    content = exhibit.content
    room = _comment(slide, exhibit.comment, BODY, beside=isinstance(content, Chart)) if exhibit.comment else BODY
    if isinstance(content, Chart):
        add_chart(
            slide,
            content,
            replace(room, top=room.top - 12, height=room.height + 18),
            f"{exhibit.title}. {exhibit.finding}",
        )
        return
    notes, sizes = [block for block in blocks_of(content) if isinstance(block, Note)], _NOTE_SIZES
    for table in exhibit.tables[:1]:
        sizes = _NOTE_SIZES[3:]
        spare = min(_notes_height(notes, sizes[0], room) + _GAP * bool(notes), room.height / 3)
        below = _table(slide, table, replace(room, height=room.height - spare))
        room = replace(below, top=below.top + 8, height=room.bottom - below.top - 8)
    if notes:
        _notes(slide, notes, room, sizes)


def add_pack(deck: Deck | OwnDeck, report: Report) -> None:
    chapter = report.chapters[0]
    footer = f"{report.title}  ·  {report.imprint}"
    for exhibit in chapter.exhibits:
        if exhibit is chapter.exhibits[-1] and not isinstance(exhibit.content, Chart):
            facts = [
                Note(f"{label}: {chapter.facts[label].rstrip('.')}.")
                for label in ("Compared with", "Method")
                if label in chapter.facts
            ]
            exhibit = replace(exhibit, content=[*exhibit.content[:1], *facts, *exhibit.content[1:]])
        topic = "  ·  ".join(dict.fromkeys([exhibit.tab, exhibit.title]))
        _exhibit(deck.slide(exhibit.finding or exhibit.heading or exhibit.title, topic, footer), exhibit)
