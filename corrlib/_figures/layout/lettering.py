"""Measures and wraps text."""

import re
from typing import NamedTuple

from ..._core.formatting import printable, shorten
from ..fonts import typeface
from ..shapes import LINE_SPACING, Anchor, Text

# Chinese and Japanese have no spaces. A line may break beside any letter, but not before a stop.
_CJK = "\u2e80-\u9fff\uf900-\ufaff\uff01-\uff60\U00020000-\U0003ffff"
_OPENING, _CLOSING = "(（「『【", ")）」』】、。，．！？：；・ー,.:;!?"
_BREAK = re.compile(f"(?<= )|(?<![{_OPENING}])(?:(?<=[{_CJK}])|(?=[{_CJK}]))(?![ {_CLOSING}])")
# From the top of a line to its baseline, in font sizes.
_ASCENT = 0.9


class Block(NamedTuple):
    """A text that has been wrapped and measured."""

    text: str
    width: float
    size: float
    bold: bool = False
    italic: bool = False

    @property
    def height(self) -> float:
        return (self.text.count("\n") + 1) * LINE_SPACING * self.size if self.text else 0

    def at(self, x: float, top: float, color: str, anchor: Anchor = "middle") -> Text:
        baseline = top + _ASCENT * self.size
        return Text(x, baseline, self.text, color, self.size, anchor, 0, self.bold, self.italic)


class Lettering:
    """Sets text in one font, size and style."""

    def __init__(
        self, font: str | None, size: float, *, bold: bool = False, italic: bool = False
    ) -> None:
        self.font, self.size, self._bold, self._italic = font, size, bold, italic
        self.line_height = LINE_SPACING * size
        self._face = typeface(font)
        self._widths: dict[str, float] = {}

    def width(self, line: str) -> float:
        if line not in self._widths:
            self._widths[line] = self._face.width(line, self.size, self._bold, self._italic)
        return self._widths[line]

    def line(self, text: str) -> Block:
        return self._block([printable(text).strip()])

    def wrapped(self, text: str, width: float) -> Block:
        """In as few and as even lines as can be. A word that is too wide stays whole."""
        whole = self.line(text)
        if whole.width <= width:
            return whole
        return self._evenly(_BREAK.split(whole.text), width)

    def within(self, text: str, width: float) -> Block:
        """As `wrapped`, but a word that is too wide runs on to the next line."""
        whole = self.line(text)
        if whole.width <= width:
            return whole
        pieces: list[str] = []
        for word in _BREAK.split(whole.text):
            pieces += [word] if self.width(word.rstrip()) <= width else list(word)
        return self._evenly(pieces, width)

    def shortened(self, text: str, width: float, most_lines: int) -> Block:
        """Wrapped, and with an ellipsis in the middle if that is not enough."""
        text = printable(text)
        letters = len(text)
        while True:
            block = self.wrapped(shorten(text, letters), width)
            if letters <= 4 or (block.width <= width and block.text.count("\n") < most_lines):
                return block
            letters = max(4, int(0.93 * letters))

    def _evenly(self, words: list[str], width: float) -> Block:
        lines = self._filled(words, width)
        too_narrow = 0.0
        for _ in range(5):
            middle = (too_narrow + width) / 2
            narrower = self._filled(words, middle)
            if len(narrower) > len(lines):
                too_narrow = middle
            else:
                lines, width = narrower, middle
        return self._block(lines)

    def _filled(self, words: list[str], width: float) -> list[str]:
        lines, used = [""], 0.0
        for word in words:
            if lines[-1] and word.strip() and used + self.width(word.rstrip()) > width:
                lines.append("")
                used = 0
            lines[-1] += word
            used += self.width(word)
        return [line.strip() for line in lines]

    def _block(self, lines: list[str]) -> Block:
        width = max(map(self.width, lines))
        return Block("\n".join(lines), width, self.size, self._bold, self._italic)
