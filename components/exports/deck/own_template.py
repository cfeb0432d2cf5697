"""Slides in a bank's own PowerPoint template. They are drawn as ever, and then fitted to its page and its theme."""

import copy
import io
import re
import zipfile
from pathlib import Path
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.oxml.ns import qn
from pptx.slide import Slide
from pptx.util import Pt

from ....models.core.errors import InputError, shorten
from ... import theme
from ..text import printable
from .shapes import Box, text_box, text_height, write
from .template import BODY

MOST_BYTES = 100_000_000
_WIDER_FONT = 0.9
"""The theme's font may be wider than the one that the text was measured for."""
_TITLES = (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE)
_FOOTERS = (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER, PP_PLACEHOLDER.DATE)
_DRAWN = Box(BODY.left, BODY.top - 32, BODY.width, BODY.height + 40)
"""What a slide's own shapes take up: its topic, and its body."""


def _opened(path: Path) -> Any:
    """python-pptx takes no .potx, which differs from a .pptx by one word."""
    content = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(content, "w") as target:
        if sum(member.file_size for member in source.infolist()) > MOST_BYTES:
            raise InputError(f"The template is over {MOST_BYTES // 10**6} MB once unpacked, which is the limit.")
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if name == "[Content_Types].xml":
                if b"macroEnabled" in part:
                    raise InputError("The template holds macros. Save it as .pptx or .potx, without them.")
                part = part.replace(b"presentationml.template.main", b"presentationml.presentation.main")
            target.writestr(name, part)
    return Presentation(content)


def _kind(shape: Any) -> Any:
    return shape.placeholder_format.type


def _box(shape: Any) -> Box:
    return Box(*((length or 0) / Pt(1) for length in (shape.left, shape.top, shape.width, shape.height)))


def _title(holder: Any) -> Any:
    return next((shape for shape in holder.placeholders if _kind(shape) in _TITLES), None)


def _set_text(shape: Any, text: str, largest: float) -> None:
    shape.text = printable(text)
    box = _box(shape)
    sizes = range(round(largest), 8, -1)
    size = next((size for size in sizes if text_height(text, size, max(0.9 * box.width, 20)) <= box.height - 8), 9)
    for run in (run for paragraph in shape.text_frame.paragraphs for run in paragraph.runs):
        run.font.size = Pt(size)


class OwnDeck:
    """Answers as `Deck` does."""

    def __init__(self, path: Path) -> None:
        try:
            self.file: Any = _opened(path)
            titled = [layout for layout in self.file.slide_layouts if _title(layout) is not None]
            self._width, self._height = self.file.slide_width / Pt(1), self.file.slide_height / Pt(1)
        except InputError:
            raise
        except OSError as error:
            raise InputError(f"Cannot read the template {path}: {error.strerror or 'it is damaged'}.") from None
        except Exception:  # a zip, its XML and python-pptx each fail in ways of their own
            raise InputError("The template is damaged, or is not a PowerPoint file (.pptx or .potx).") from None
        on_top = [own for own in titled if _box(_title(own)).bottom < 0.35 * self._height]
        if not on_top:
            raise InputError("The template has no layout with a title at its top, such as “Title Only”. Add one.")
        self._plain = min(on_top, key=lambda own: sum(_kind(shape) not in _FOOTERS for shape in own.placeholders))
        self._cover = next((own for own in titled if _kind(_title(own)) == PP_PLACEHOLDER.CENTER_TITLE), self._plain)
        self._drawn: list[Any] = []
        slides = self.file.element.get_or_add_sldIdLst()
        for entry in list(slides):
            self.file.part.drop_rel(entry.rId)
            slides.remove(entry)
        for listing in self.file.element.xpath("./p:custShowLst | .//p:ext[*[local-name()='sectionLst']]"):
            listing.getparent().remove(listing)  # these name the slides that have just gone

    @property
    def _room(self) -> Box:
        """Below the title, and above the footers and any artwork at the foot."""
        shapes = [*self._plain.shapes, *(own for own in self._plain.slide_master.shapes if not own.is_placeholder)]
        feet = [box.top for box in map(_box, shapes) if box.top > 0.82 * self._height]
        title, bottom = _box(_title(self._plain)), min([0.93 * self._height, *feet]) - 4
        left = min(max(title.left + 7, 0.04 * self._width), 0.2 * self._width)
        return Box(left, title.bottom, 0.95 * self._width - left, bottom - title.bottom)

    def _new(self, layout: Any, title: str, size: float) -> Any:
        slide = self.file.slides.add_slide(layout)
        _set_text(_title(slide), title, size * self._height / 540)
        return slide

    def _drop_empty(self, slide: Any) -> None:
        for shape in [own for own in slide.placeholders if not (own.has_text_frame and own.text)]:
            shape.element.getparent().remove(shape.element)

    def cover(self, title: str, lines: list[str]) -> None:
        slide, text = self._new(self._cover, title, 40), " · ".join(filter(None, lines))
        if texts := [own for own in slide.placeholders if own.has_text_frame and _kind(own) not in _TITLES]:
            _set_text(texts[0], text, 16 * self._height / 540)
        else:
            write(
                text_box(slide, Box(self._room.left, 0.8 * self._height, self._room.width, 40)).paragraphs[0], text, 12
            )
        self._drop_empty(slide)

    def slide(self, finding: str, topic: str, footer: str) -> Slide:
        slide = self._new(self._plain, finding, 24)
        self._drop_empty(slide)
        write(
            text_box(slide, Box(_DRAWN.left, _DRAWN.top, _DRAWN.width, 18)).paragraphs[0],
            shorten(topic, 110),
            13,
            theme.MUTED,
            bold=True,
        )
        for shape in self._plain.placeholders:
            if _kind(shape) in _FOOTERS[:2]:  # the bank's own footer, such as "Confidential", and the slide's number
                own = copy.deepcopy(shape.element)
                own.xpath(".//p:cNvPr")[0].set("id", str(9_000 + shape.shape_id))
                slide.shapes.element.append(own)
        self._drawn.append(slide)
        return slide

    def finish(self) -> None:
        room = self._room
        across, down = room.width / _DRAWN.width, room.height / _DRAWN.height
        for shape in (own for slide in self._drawn for own in slide.shapes if not own.is_placeholder):
            box = _box(shape)
            left, top = room.left + (box.left - _DRAWN.left) * across, room.top + (box.top - _DRAWN.top) * down
            shape.left, shape.top, shape.width, shape.height = Box(
                left, top, box.width * across, box.height * down
            ).lengths
            _scale(shape.element, across, down)
            if getattr(shape, "has_chart", False):
                _scale_chart(shape.chart_part, across, down)


def _scale(element: Any, across: float, down: float) -> None:
    for tag, name, factor in (("a:gridCol", "w", across), ("a:tr", "h", down)):
        for own in element.iter(qn(tag)):
            own.set(name, str(round(int(own.get(name)) * factor)))
    for own in element.iter(qn("a:rPr"), qn("a:defRPr"), qn("a:endParaRPr")):
        if own.get("sz"):
            own.set("sz", str(max(round(int(own.get("sz")) * min(_WIDER_FONT * across, down)), 100)))
    for font in list(element.iter(qn("a:latin"))):
        font.set("typeface", "+mn-lt")


def _scale_chart(part: Any, across: float, down: float) -> None:
    _scale(part._element, across, down)
    for overlay in (own.target_part for own in part.rels.values() if own.reltype.endswith("chartUserShapes")):
        overlay.blob = re.sub(
            rb'sz="(\d+)"', lambda found: b'sz="%d"' % (int(found[1]) * min(across, down)), overlay.blob
        )
