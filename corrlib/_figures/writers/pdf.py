"""A drawing as a one-page PDF, with the letters that it uses embedded as TrueType fonts."""

from functools import cache
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from fontTools import subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_pdf import PdfFile, RendererPdf
from matplotlib.ft2font import FT2Font

from ..fonts import FontFile
from ..shapes import Drawing, Text
from .painter import FontChain, own_settings, paint


class _Renderer(RendererPdf):
    def _get_font_ttf(self, font: FontChain) -> FT2Font:
        return font.opened(72)


def to_pdf(drawing: Drawing) -> bytes:
    letters = "".join(shape.text for shape in drawing.shapes if isinstance(shape, Text))
    width, height = drawing.width / 72, drawing.height / 72
    about = {"Title": drawing.name, "Creator": "Spreadplot", "CreationDate": None}
    file = BytesIO()
    with own_settings(), TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        pdf = PdfFile(file, metadata=about)
        pdf.newPage(width, height)
        renderer = _Renderer(pdf, 72, height, width)
        stand_in = cache(lambda font: _as_truetype(font, letters, Path(folder)))
        paint(drawing, renderer, drawing.height, stand_in)
        renderer.finalize()
        pdf.finalize()
        pdf.close()
    return file.getvalue()


def _as_truetype(file: FontFile, letters: str, folder: Path) -> FontFile:
    """A font with PostScript outlines, such as Noto CJK, is redrawn for the letters in use.

    matplotlib would embed it as it is but declare it TrueType, which not every viewer forgives.
    """
    with TTFont(file.path, fontNumber=file.place, lazy=True, recalcTimestamp=False) as font:
        if "CFF " not in font:
            return file
        outlines = font.getGlyphSet()
        options = subset.Options()
        # Cutting down PostScript outlines is slow, and they are about to be replaced.
        options.drop_tables = [*options.drop_tables, "CFF ", "VORG", "BASE"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=letters)
        subsetter.subset(font)
        glyphs = {}
        for name in font.getGlyphOrder():
            pen = TTGlyphPen(None)
            outlines[name].draw(Cu2QuPen(pen, max_err=0.5, reverse_direction=True))
            glyphs[name] = pen.glyph()
        builder = FontBuilder(font=font)
        builder.isTTF = True
        builder.setupGlyf(glyphs)
        builder.setupMaxp()
        font.sfntVersion = "\0\1\0\0"
        path = folder / f"{file.place}-{Path(file.path).stem}.ttf"
        font.save(path)
    return FontFile(file.family, str(path), 0)
