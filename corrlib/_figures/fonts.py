"""Finds installed fonts, and measures text in them.

matplotlib lists and reads the fonts. It takes a while to load, so it is imported on first use.
"""

import difflib
import threading
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from .._core.formatting import printable, shorten
from .._core.messages import DataError

if TYPE_CHECKING:
    from matplotlib.font_manager import FontEntry
    from matplotlib.ft2font import FT2Font

#: FreeType's objects must not be used by two threads at once.
FONT_LOCK = threading.RLock()
# Within each group, every letter has the same width, so one font can stand in for another.
_TWINS = (
    ("Arial", "Helvetica", "Liberation Sans", "Arimo"),
    ("Times New Roman", "Liberation Serif", "Tinos"),
    ("Courier New", "Liberation Mono", "Cousine"),
    ("Calibri", "Carlito"),
)
# It comes with matplotlib, so it is always there.
_BUNDLED = "DejaVu Sans"
# Tried in this order for a letter that the chosen font lacks, before all other fonts.
_FALLBACKS = (
    *(_BUNDLED, "Noto Sans", "Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei"),
    *("Yu Gothic", "Malgun Gothic", "PingFang SC", "Hiragino Sans", "Arial Unicode MS"),
)


class FontFile(NamedTuple):
    family: str
    path: str
    #: Its place in a file that holds several fonts.
    place: int


class Typeface:
    """A font, with other installed fonts for the letters that it lacks. Get one from `typeface`.

    A text's width is the sum of its letters', since every writer turns kerning and ligatures off.
    """

    def __init__(self, name: str, installed: str) -> None:
        #: What a file asks its reader's machine for.
        self.name = name
        self._installed = installed
        names = dict.fromkeys([name, *_twins(name), *_TWINS[0]])
        #: A list for CSS.
        self.family = ", ".join([*map(_css_name, names), "sans-serif"])
        with FONT_LOCK:
            font = _opened(_file(installed, False, False))
            #: How far a line reaches above and below its baseline, as positive shares of the size.
            self.ascent = font.ascender / font.units_per_EM
            self.descent = -font.descender / font.units_per_EM
        self._widths: dict[tuple[bool, bool], dict[str, float]] = {}

    def width(self, text: str, size: float, bold: bool = False, italic: bool = False) -> float:
        """The width of one line, in the unit of `size`."""
        widths = self._widths.setdefault((bold, italic), {})
        try:
            return size * sum(map(widths.__getitem__, text))
        except KeyError:
            for letter in set(text).difference(widths):
                widths[letter] = _advance(self.file_for(letter, bold, italic), letter)
            return size * sum(map(widths.__getitem__, text))

    def missing(self, text: str) -> str:
        """The letters of a text that no installed font has, each once."""
        letters = dict.fromkeys(text)
        return "".join(each for each in letters if _has_ink(each) and not self.file_for(each))

    def file_for(self, letter: str, bold: bool = False, italic: bool = False) -> FontFile | None:
        """The font that draws a letter."""
        own = _file(self._installed, bold, italic)
        return own if _has(own, letter) else _fallback(letter, bold, italic)

    def files(self, text: str, bold: bool = False, italic: bool = False) -> list[FontFile]:
        """The fonts that a text needs. Each letter is drawn by the first that has it."""
        own = _file(self._installed, bold, italic)
        needed = {self.file_for(letter, bold, italic) for letter in set(text)}
        others = [file for file in needed if file and file != own]
        return [own, *sorted(others, key=lambda file: (_preference(file.family), file))]


@lru_cache(maxsize=64)
def typeface(name: str | None = None) -> Typeface:
    """The installed font of a name, or its twin. None is Arial, or the nearest that there is."""
    if name is None:
        return Typeface("Arial", _installed_as("Arial") or _BUNDLED)
    installed = _installed_as(name)
    if installed is None:
        _find_new_fonts()
        installed = _installed_as(name)
    if installed is None:
        names = font_names()
        nearest = difflib.get_close_matches(name.title(), names, n=6, cutoff=0)
        raise DataError(
            f"The font “{shorten(printable(name), 60)}” is not installed. "
            f"Installed fonts include {', '.join(nearest)}."
        )
    spellings = {each.casefold(): each for each in [installed, *_twins(name)]}
    return Typeface(spellings[name.strip().casefold()], installed)


def font_names() -> list[str]:
    """The names that `typeface` accepts, in alphabetical order."""
    usual = [twins[0] for twins in _TWINS if _installed_as(twins[0])]
    return sorted({*_families(), *usual}, key=str.casefold)


def missing_letters_advice(letters: str) -> str:
    """Names the letters that no font has, and a font that has them."""
    shown = " ".join(letters[:12]) + (" …" if len(letters) > 12 else "")
    if unicodedata.category(letters[0]) in ("Co", "Cn"):
        return f"No installed font has U+{ord(letters[0]):04X}, which is no standard letter."
    if not letters[0].isalpha():
        font = "Noto Emoji or Noto Sans Symbols"
    elif unicodedata.east_asian_width(letters[0]) in "WFH":
        font = "Noto Sans CJK"
    else:
        script = unicodedata.name(letters[0], "").partition(" ")[0]
        font = f"Noto Sans {script.title()}".strip()
    return f"No installed font has {shown}. Install one that does, such as {font}, and restart."


def _twins(name: str) -> tuple[str, ...]:
    wanted = name.strip().casefold()
    return next((twins for twins in _TWINS if wanted in map(str.casefold, twins)), ())


def _installed_as(name: str) -> str | None:
    families = {family.casefold(): family for family in _families()}
    for candidate in name.strip(), *_twins(name):
        if candidate.casefold() in families:
            return families[candidate.casefold()]
    return None


def _css_name(name: str) -> str:
    return name if name.isalpha() else "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


@cache
def _families() -> "dict[str, list[FontEntry]]":
    from matplotlib import font_manager, get_data_path

    families: dict[str, list[FontEntry]] = {}
    for entry in font_manager.fontManager.ttflist:
        # matplotlib's other fonts hold the parts of formulas, or a box for every letter.
        is_special = entry.fname.startswith(get_data_path()) and (
            entry.name not in (_BUNDLED, "DejaVu Serif", "DejaVu Sans Mono")
        )
        is_hidden = entry.name.startswith(".") or "lastresort" in entry.fname.lower()
        if not is_special and not is_hidden and Path(entry.fname).is_file():
            families.setdefault(entry.name, []).append(entry)
    return families


@cache
def _find_new_fonts() -> None:
    """matplotlib keeps its list on disk, and never looks for fonts that were installed later."""
    from matplotlib import font_manager

    with FONT_LOCK:
        known = {entry.fname for entry in font_manager.fontManager.ttflist}
        for path in sorted(set(font_manager.findSystemFonts()) - known):
            # Damaged files, and fonts of bitmaps.
            with suppress(OSError, RuntimeError, ValueError):
                font_manager.fontManager.addfont(path)
        _families.cache_clear()


@cache
def _file(family: str, bold: bool, italic: bool) -> FontFile:
    from matplotlib.font_manager import weight_dict

    def distance(entry: "FontEntry") -> tuple[bool, bool, int, str]:
        weight = weight_dict[entry.weight] if isinstance(entry.weight, str) else entry.weight
        wrong_slant = (entry.style != "normal") != italic
        wrong_weight = abs(weight - (700 if bold else 400))
        return entry.stretch != "normal", wrong_slant, wrong_weight, entry.fname

    entry = min(_families()[family], key=distance)
    return FontFile(family, entry.fname, entry.index)


def _preference(family: str) -> tuple[int, bool, str]:
    rank = _FALLBACKS.index(family) if family in _FALLBACKS else len(_FALLBACKS)
    return rank, "Sans" not in family, family


@lru_cache(maxsize=20_000)
def _fallback(letter: str, bold: bool, italic: bool) -> FontFile | None:
    def search() -> FontFile | None:
        families = sorted(_families(), key=_preference)
        files = (_file(family, bold, italic) for family in families)
        return next((file for file in files if _has(file, letter)), None)

    if not _has_ink(letter):
        return None
    if found := search():
        return found
    if bold or italic:
        return _fallback(letter, False, False)
    _find_new_fonts()
    return search()


@lru_cache(maxsize=16)
def _opened(file: FontFile) -> "FT2Font":
    from matplotlib.ft2font import FT2Font

    return FT2Font(file.path, face_index=file.place)


@cache
def _coverage(file: FontFile) -> bytes:
    """One bit for each code point, so that a search need not keep every font open."""
    import numpy as np

    with FONT_LOCK:
        codes = list(_opened(file).get_charmap())
    present = np.zeros(max(codes, default=0) + 1, dtype=bool)
    present[codes] = True
    return np.packbits(present, bitorder="little").tobytes()


def _has(file: FontFile, letter: str) -> bool:
    byte, bit = divmod(ord(letter), 8)
    coverage = _coverage(file)
    return byte < len(coverage) and bool(coverage[byte] >> bit & 1)


def _has_ink(letter: str) -> bool:
    is_variation_selector = "\ufe00" <= letter <= "\ufe0f" or "\U000e0100" <= letter <= "\U000e01ef"
    return unicodedata.category(letter) not in ("Cc", "Cf", "Cs") and not is_variation_selector


def _advance(file: FontFile | None, letter: str) -> float:
    """As a share of the size. A letter that no font has is given a square."""
    from matplotlib.ft2font import LoadFlags

    if not _has_ink(letter):
        return 0
    if file is None:
        return 1
    with FONT_LOCK:
        font = _opened(file)
        glyph = font.load_char(ord(letter), LoadFlags.NO_SCALE)
        return glyph.horiAdvance / font.units_per_EM
