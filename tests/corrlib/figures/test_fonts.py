"""Fonts are found, measured and embedded, and a letter that none has is never drawn as a box."""

import io
import os
import pickle
import subprocess
import sys

import numpy as np
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import TTCollection, TTFont
from matplotlib import font_manager

from corrlib import DataError, Figure
from corrlib._figures import fonts
from corrlib._figures.chart import Axis, Chart
from corrlib._figures.shapes import Drawing, Text
from corrlib._figures.style import Style, style_of
from corrlib._figures.writers.pdf import to_pdf


def figure(title, **options):
    chart = Chart(x=Axis(title, (0, 1)), y=Axis("Up", (0, 1)), layers=[])
    return Figure(chart, style_of(**options), "Map")


@pytest.fixture
def installed(monkeypatch):
    """A machine with only matplotlib's own fonts. Paths added to the list count as installed."""

    def forget():
        for cached in "typeface", "_families", "_find_new_fonts", "_file", "_fallback":
            getattr(fonts, cached).cache_clear()

    paths, manager = [], font_manager.fontManager
    own = [entry for entry in manager.ttflist if "mpl-data" in entry.fname]
    monkeypatch.setattr(manager, "ttflist", own)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    forget()
    yield paths
    forget()


def postscript_font(name, letter):
    """A font whose one letter is a full square."""
    pen = T2CharStringPen(1000, None)
    pen.moveTo((0, 0))
    for corner in (1000, 0), (1000, 1000), (0, 1000):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = {".notdef": T2CharStringPen(1000, None).getCharString(), "box": pen.getCharString()}
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(letter): "box"})
    builder.setupCFF(name, {"FullName": name, "FamilyName": name}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    builder.setupOS2()
    builder.setupPost()
    return builder.font


@pytest.mark.parametrize(("bold", "file"), [(False, "DejaVuSans"), (True, "DejaVuSans-Bold")])
def test_widths_are_those_in_the_fonts_own_table(installed, bold, file):
    face, text = fonts.typeface(None), "Wil é λж"
    path = face.file_for("W", bold).path
    assert path.endswith(f"{file}.ttf")
    with TTFont(path) as font:
        units = sum(font["hmtx"][font.getBestCmap()[ord(letter)]][0] for letter in text)
    assert face.width(text, 8, bold) == pytest.approx(8 * units / 2048)


def test_an_unknown_font_is_refused_with_some_that_exist(installed):
    assert style_of(font="dejavu serif").font == "DejaVu Serif"
    with pytest.raises(DataError, match=r"“Dejavu Serf” is not installed.* include DejaVu Serif"):
        style_of(font="Dejavu Serf")


def test_letters_that_no_font_has_stay_text_or_are_refused(installed):
    japanese = figure("日本")
    (notice,) = japanese.notices
    assert "No installed font has 日 本" in notice.text
    assert "日本" in japanese.to_bytes("svg").decode()
    assert japanese.to_bytes("pptx").startswith(b"PK")
    for format in "pdf", "png":
        with pytest.raises(DataError, match=r"日 本.*Noto Sans CJK"):
            japanese.to_bytes(format)
    assert "Noto Sans Thai" in figure("ไทย").notices[0].text


def test_a_postscript_collection_that_was_just_installed_is_drawn_and_embedded(installed, tmp_path):
    collection = TTCollection()
    collection.fonts = [postscript_font("First", "本"), postscript_font("Second", "日")]
    collection.save(tmp_path / "two.ttc")
    installed.append(str(tmp_path / "two.ttc"))
    assert fonts.typeface(None).missing("日本語") == "語"

    contents = to_pdf(Drawing("", 60, 30, None, [Text(5, 25, "日a", "#000000", 20, "start")]))
    (page,) = pypdfium2.PdfDocument(io.BytesIO(contents))
    assert page.get_textpage().get_text_bounded() == "日a"
    pixels = np.asarray(page.render().to_pil().convert("L"))
    assert pixels[6:24, 6:24].max() == 0
    assert pixels[:4].min() == 255


def test_a_size_gives_the_defaults_that_are_not_given():
    assert style_of() == Style(width_mm=174, font_size=8)
    assert style_of(size="column", font_size=7) == Style(width_mm=84, font_size=7)
    slide = style_of(size="slide")
    assert slide.width_mm / slide.height_mm == pytest.approx(16 / 9, rel=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": "A4"}, """size must be "column", "page" or "slide", not 'A4'"""),
        ({"width_mm": 0}, "width_mm must be a number from 30 to 1200, not 0"),
        ({"height_mm": float("nan")}, "height_mm must be a number from 30 to 1200, not nan"),
        ({"font_size": "8"}, "font_size must be a number from 4 to 48, not '8'"),
        ({"dpi": 10**400}, "dpi must be a number from 36 to 2400, not 1000"),
        ({"greyscale": "no"}, "greyscale must be True or False, not 'no'"),
        ({"title": 3}, "title must be a text or None, not 3"),
    ],
)
def test_a_bad_value_is_named_with_its_range(options, message):
    with pytest.raises(DataError, match=message):
        style_of(**options)


def test_a_figure_saves_by_extension_and_survives_pickling(tmp_path):
    original = figure("Across", width_mm=100, height_mm=80)
    original.save(tmp_path / "map.SVG")
    assert (tmp_path / "map.SVG").read_bytes() == pickle.loads(pickle.dumps(original)).to_bytes(
        "svg"
    )
    assert repr(original) == "Figure: Map (100 × 80 mm, 8 pt)"
    assert original._repr_html_().startswith('<img src="data:image/svg+xml;base64,')
    with pytest.raises(DataError, match="svg, pdf, png or pptx, not 'jpg'"):
        original.save(tmp_path / "map.jpg")
    assert not (tmp_path / "map.jpg").exists()


@pytest.mark.slow
def test_a_pdf_needs_neither_a_home_folder_nor_pyplot(tmp_path):
    (tmp_path / "file").touch()
    variables = {k: v for k, v in os.environ.items() if not k.startswith(("XDG_", "MPL"))}
    variables |= {"HOME": str(tmp_path / "file" / "home"), "MPL_IGNORE_SYSTEM_FONTS": "1"}
    script = (
        "import pickle, sys; figure = pickle.load(sys.stdin.buffer);"
        "print(figure.to_bytes('pdf')[:4], 'matplotlib.pyplot' in sys.modules)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script], input=pickle.dumps(figure("Across")), env=variables
    )
    assert printed.split() == [b"b'%PDF'", b"False"]
