"""A 16:9 presentation in ALM Lab's theme, with real placeholders for titles, footers and slide numbers."""

import copy
import re
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.slide import Slide, SlideMaster
from pptx.util import Pt

from ....models.core.errors import shorten
from ... import palette, theme
from ..text import printable
from .shapes import Box, fill, text_height

WIDTH, HEIGHT = 960, 540
BODY = Box(48, 122, 864, 372)
_TITLE = Box(48, 46, 864, 68)
_TITLE_SIZE = 24
_COVER, _SECTION = 0, 2  # among python-pptx's layouts; the second has a title and one more text
_TOPIC = Box(48, 24, 864, 20)
_FOOTERS = {
    PP_PLACEHOLDER.FOOTER: (Box(48, 506, 800, 20), "l"),
    PP_PLACEHOLDER.SLIDE_NUMBER: (Box(856, 506, 56, 20), "r"),
}
_COLOURS = {
    "dk1": theme.TEXT,
    "lt1": theme.WHITE,
    "dk2": theme.MUTED,
    "lt2": theme.SUNKEN,
    **{f"accent{number}": colour for number, colour in enumerate(palette.SERIES[:6], start=1)},
    "hlink": theme.ACCENT,
    "folHlink": palette.PURPLE,
}


def _set_theme(master: SlideMaster) -> None:
    part = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    colours = "".join(
        f'<a:{name}><a:srgbClr val="{value[1:].upper()}"/></a:{name}>' for name, value in _COLOURS.items()
    )
    scheme = f'<a:clrScheme name="ALM Lab">{colours}</a:clrScheme>'
    xml = re.sub("<a:clrScheme.*</a:clrScheme>", scheme, part.blob.decode(), flags=re.DOTALL)
    part.blob = xml.replace('<a:latin typeface="Calibri"', f'<a:latin typeface="{theme.FONT}"').encode()


def _style(
    shape: Any, box: Box, size: int, colour: str, *, bold: bool = False, align: str = "l", at: str = "t"
) -> None:
    shape.left, shape.top, shape.width, shape.height = box.lengths
    body = shape.text_frame._txBody
    body.bodyPr.attrib.update({"lIns": "0", "tIns": "0", "rIns": "0", "bIns": "0", "anchor": at})
    style = (
        f'<a:lstStyle {nsdecls("a")}><a:lvl1pPr marL="0" indent="0" algn="{align}"><a:buNone/>'
        f'<a:defRPr sz="{size * 100}" b="{int(bold)}"><a:solidFill><a:schemeClr val="{colour}"/></a:solidFill>'
        "</a:defRPr></a:lvl1pPr></a:lstStyle>"
    )
    body.replace(body.find(qn("a:lstStyle")), parse_xml(style))


def _set_footers(layout: Any, keep: bool) -> None:
    for shape in list(layout.placeholders):
        kind = shape.placeholder_format.type
        if keep and kind in _FOOTERS:
            _style(shape, _FOOTERS[kind][0], 10, "tx2", align=_FOOTERS[kind][1], at="ctr")
        elif kind in (PP_PLACEHOLDER.DATE, *_FOOTERS):
            shape.element.getparent().remove(shape.element)


class Deck:
    def __init__(self) -> None:
        self.file: Any = Presentation()
        self.file.slide_width, self.file.slide_height = Pt(WIDTH), Pt(HEIGHT)
        self.file.element.sldSz.attrib.pop("type", None)  # it said 4:3
        master = self.file.slide_master
        layouts: Any = self.file.slide_layouts
        self._cover: Any = layouts[_COVER]
        self._finding: Any = layouts[_SECTION]
        for layout in list(layouts):
            if layout not in (self._cover, self._finding):
                layouts.remove(layout)
        for owner, leftover in ((self.file.part, "printerSettings"), (self.file.part.package, "thumbnail")):
            for key in [key for key, found in owner._rels.items() if found.reltype.endswith(leftover)]:
                owner._rels.pop(key)
        _set_theme(master)

        _style(master.placeholders[0], _TITLE, _TITLE_SIZE, "tx1", bold=True)
        _style(master.placeholders[1], BODY, 16, "tx1")
        _set_footers(master, keep=True)

        self._finding.name = "Finding"
        self._finding.element.attrib.pop("type")
        _style(self._finding.placeholders[0], _TITLE, _TITLE_SIZE, "tx1", bold=True)
        self._finding.placeholders[0].element.xpath(".//a:defRPr")[0].set("cap", "none")
        _style(self._finding.placeholders[1], _TOPIC, 14, "accent1", bold=True, at="ctr")
        _set_footers(self._finding, keep=True)

        fill(self._cover.background, theme.HEADER)
        _style(self._cover.placeholders[0], Box(72, 110, 816, 150), 40, "bg1", bold=True, at="b")
        _style(self._cover.placeholders[1], Box(72, 280, 816, 220), 16, "bg2")
        _set_footers(self._cover, keep=False)

    def cover(self, title: str, lines: list[str]) -> None:
        slide = self.file.slides.add_slide(self._cover)
        slide.placeholders[0].text = printable(title)
        slide.placeholders[1].text = "\n".join(printable(line) for line in lines)

    def slide(self, finding: str, topic: str, footer: str) -> Slide:
        """Headed by its finding, in type as large as lets it fit."""
        slide = self.file.slides.add_slide(self._finding)
        slide.placeholders[0].text, slide.placeholders[1].text = printable(finding), printable(shorten(topic, 110))
        sizes = range(_TITLE_SIZE, 11, -2)
        size = next((size for size in sizes if text_height(finding, size, _TITLE.width * 0.96) <= _TITLE.height), 12)
        if size < _TITLE_SIZE:
            slide.placeholders[0].text_frame.paragraphs[0].runs[0].font.size = Pt(size)
        for shape in self._finding.shapes:
            if shape.placeholder_format.type in _FOOTERS:
                slide.shapes.clone_placeholder(shape)
                placed = slide.placeholders[shape.placeholder_format.idx]
                # Without a place of its own, LibreOffice gives a footer its default type.
                box = _FOOTERS[shape.placeholder_format.type][0]
                placed.left, placed.top, placed.width, placed.height = box.lengths
                own = placed.text_frame
                if shape.placeholder_format.type == PP_PLACEHOLDER.FOOTER:
                    own.text = printable(footer)
                else:
                    own.paragraphs[0]._p.append(copy.deepcopy(shape.element.xpath(".//a:fld")[0]))
        return slide

    def finish(self) -> None:
        """Nothing is left to do: the slides were drawn for this design."""
