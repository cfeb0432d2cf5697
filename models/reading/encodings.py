"""From the bytes of a text file to UTF-8."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..core.errors import InputError
from .containers import ACCEPTED
from .grid import HEAD_ROWS, MAX_ROWS, too_many_rows

_BLOCK = 1 << 20
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def _blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(_BLOCK):
            yield block


def _code_page(block: bytes) -> str:
    """Cyrillic letters make up whole words, while accented Latin letters stand among plain ones."""
    cyrillic = len(re.findall(rb"(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,}(?![A-Za-z\xc0-\xff])", block))
    latin = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", block))
    return "Windows-1251" if cyrillic > latin else "Windows-1252"


def find_encoding(path: Path, *, whole: bool) -> str:
    """Without `whole`, from the first block alone."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    seen_multibyte = False
    for index, block in enumerate(_blocks(path)):
        if index == 0:
            for mark, encoding in _MARKS.items():
                if block.startswith(mark):
                    return encoding
            even, odd = block[:2000:2].count(0), block[1:2000:2].count(0)
            if max(even, odd) > min(len(block), 2000) / 16 and min(even, odd) * 10 < max(even, odd):
                return "UTF-16-BE" if even > odd else "UTF-16-LE"
        if not block.isascii() or decoder.getstate()[0]:
            try:
                seen_multibyte |= not decoder.decode(block).isascii()
            except UnicodeDecodeError:
                return _code_page(block[:200_000] if not block[:200_000].isascii() else block)
        if not whole:
            return "UTF-8"
    return "Windows-1252" if decoder.getstate()[0] and not seen_multibyte else "UTF-8"


def read_utf8(path: Path, name: str, encoding: str, *, whole: bool) -> bytearray:
    """Without `whole`, the first block alone."""
    decoder = codecs.getincrementaldecoder(encoding)("replace" if encoding.startswith("Windows") else "strict")
    content = bytearray()
    try:
        for block in _blocks(path):
            if not content or encoding != "UTF-8" or not block.isascii() or decoder.getstate()[0]:
                text = decoder.decode(block)
                if not content:
                    text = text.removeprefix("\ufeff")
                    _refuse_binary(text[:4000], name)
                block = text.encode()
            content += block
            if not whole:
                return content
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(f"{name} is cut off or damaged: it is not {encoding} text to its end. {ACCEPTED}") from None
    if content.endswith(b"\x1a"):  # the end-of-file mark of DOS
        del content[-1]
    return content


def _refuse_binary(text: str, name: str) -> None:
    if len(_CONTROL.findall(text)) > len(text) / 100:
        raise InputError(f"{name} is neither text nor a spreadsheet. {ACCEPTED}")


def count_byte(content: bytes | bytearray, byte: bytes, start: int = 0) -> int:
    """Several times quicker than `bytes.count`."""
    values = np.frombuffer(content, np.uint8)
    return sum(int(np.count_nonzero(values[at : at + _BLOCK] == byte[0])) for at in range(start, len(values), _BLOCK))


def refuse_too_many_lines(path: Path, name: str) -> None:
    """Counts without keeping anything. The exact limit is held once the header is known."""
    limit = MAX_ROWS + 2 * HEAD_ROWS
    if path.stat().st_size <= limit:
        return
    lines = 0
    for block in _blocks(path):
        lines += count_byte(block, b"\n") or count_byte(block, b"\r")
        if lines > limit:
            raise too_many_rows(name)
