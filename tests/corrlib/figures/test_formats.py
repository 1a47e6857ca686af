"""Each format is read back by another library, and compared with the shapes that it was given."""

import io
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree
from zipfile import ZipFile

import matplotlib
import numpy as np
import pptx
import pypdfium2
import pytest
from PIL import Image
from pptx.enum.shapes import MSO_SHAPE, MSO_SHAPE_TYPE

from corrlib import DataError
from corrlib._figures.fonts import typeface
from corrlib._figures.shapes import Circle, Drawing, Line, Paint, Polygon, Rectangle, Text
from corrlib._figures.writers.pdf import to_pdf
from corrlib._figures.writers.png import to_png
from corrlib._figures.writers.pptx import to_pptx
from corrlib._figures.writers.svg import to_svg

SVG = "{http://www.w3.org/2000/svg}"
FONT, BLACK = "DejaVu Sans", "#000000"
LABELS = ["<b>R&D</b> $x^2$", 'office "AVA" (50%) \\n', "Crème Ελλάδα Москва", "Two\nlines"]
SHAPES = [
    *(Text(150, 20 + 20 * place, label, BLACK, 10) for place, label in enumerate(LABELS)),
    Circle(30, 120, 10, Paint("#0000ff", alpha=0.5), "A <row>"),
    Polygon([(60, 130), (80, 130), (70, 110)], Paint("#ff0000"), "A column"),
    Rectangle(100, 110, 20, 20, Paint("#00ff00")),
    Line([(200, 130), (140, 130)], Paint(stroke=BLACK, stroke_width=4, dash=(10, 10))),
    Line([(220, 130), (240, 110), (260, 130)], Paint(stroke=BLACK)),
]
# 101.6 × 50.8 mm.
DRAWING = Drawing("A <map>", 288, 144, FONT, SHAPES)
WRITERS = {"svg": to_svg, "pdf": to_pdf, "png": lambda page: to_png(page, 288), "pptx": to_pptx}


def picture(drawing, format):
    """At four pixels to a point."""
    contents = WRITERS[format](drawing)
    if format == "png":
        return Image.open(io.BytesIO(contents))
    return pypdfium2.PdfDocument(contents)[0].render(scale=4).to_pil().convert("RGB")


def slide_of(drawing):
    deck = pptx.Presentation(io.BytesIO(to_pptx(drawing)))
    (slide,) = deck.slides
    return deck, {shape.name: shape for shape in slide.shapes}


def centre(shape):
    return shape.left.pt + shape.width.pt / 2, shape.top.pt + shape.height.pt / 2


def test_an_svg_has_its_size_and_its_labels_as_text():
    svg = ElementTree.fromstring(to_svg(DRAWING))
    assert (svg.tag, svg.get("width"), svg.get("height")) == (f"{SVG}svg", "101.6mm", "50.8mm")
    assert ["\n".join(text.itertext()) for text in svg.iter(f"{SVG}text")] == LABELS
    assert [line.get("y") for line in svg.iter(f"{SVG}tspan")] == ["80", "91.5"]


def test_characters_that_xml_forbids_are_spelled_out():
    text = "a\0\x0b\ud800\uffff"
    shapes = [Text(9, 9, text, BLACK, 8), Circle(9, 9, 2, Paint(BLACK), text)]
    drawing = DRAWING._replace(name=text, shapes=shapes)
    spelled = r"a\x00\x0b\ud800\uffff"
    assert list(ElementTree.fromstring(to_svg(drawing)).itertext()) == [spelled] * 2
    assert slide_of(drawing)[1][f"Text: {spelled}"].text == spelled


@pytest.mark.slow
def test_a_pdf_has_its_size_and_its_labels_as_text_in_an_embedded_font():
    contents = to_pdf(DRAWING)
    (page,) = pypdfium2.PdfDocument(contents)
    assert page.get_size() == (288, 144)
    assert page.get_textpage().get_text_bounded().splitlines() == "\n".join(LABELS).splitlines()
    assert pypdfium2.raw.FPDF_PAGEOBJ_IMAGE not in {each.type for each in page.get_objects()}
    assert b"/FontFile2" in contents
    assert b"/Type3" not in contents
    # The whole font has over 700 kB.
    assert len(contents) < 50_000


def test_a_png_has_its_pixels_and_its_dpi():
    image = Image.open(io.BytesIO(to_png(DRAWING, 600)))
    assert (image.size, image.mode) == ((2400, 1200), "RGB")
    assert image.info["dpi"] == pytest.approx((600, 600), abs=0.02)


def test_a_png_that_would_exhaust_memory_is_refused():
    with pytest.raises(DataError, match=r"dpi=2400 .* 24,000 × 24,000 .* at most 999"):
        to_png(DRAWING._replace(width=720, height=720), 2400)


@pytest.mark.parametrize("format", ["pdf", "png"])
def test_shapes_are_painted_in_their_places(format):
    image = picture(DRAWING, format)
    expected = {
        (30, 120): (127, 127, 255),
        (70, 125): (255, 0, 0),
        (110, 120): (0, 255, 0),
        # A dash, a gap, and the inside of a line that bends.
        (195, 130): (0, 0, 0),
        (185, 130): (255, 255, 255),
        (240, 125): (255, 255, 255),
    }
    for (x, y), color in expected.items():
        assert image.getpixel((4 * x, 4 * y)) == pytest.approx(color, abs=2)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["pdf", "png"])
@pytest.mark.parametrize(("anchor", "share"), [("start", 0), ("middle", 0.5), ("end", 1)])
@pytest.mark.parametrize("angle", [0, 90])
def test_text_is_as_wide_as_it_was_measured_and_stands_on_its_anchor(format, anchor, share, angle):
    # Kerning would narrow this by 3 points. The ink of a T fills its whole width.
    text = Text(100, 100, "TAVAVAT", BLACK, 16, anchor, angle)
    image = picture(Drawing("", 200, 200, FONT, [text]), format).rotate(-angle)
    down, across = np.nonzero(np.asarray(image.convert("L")) < 128)
    width = typeface(FONT).width(text.text, 16)
    ink = across.min() / 4, (across.max() + 1) / 4, (down.max() + 1) / 4
    assert ink == pytest.approx((100 - share * width, 100 + (1 - share) * width, 100), abs=0.4)


def test_a_slide_has_a_box_for_each_label_and_a_named_shape_for_each_mark():
    deck, shapes = slide_of(DRAWING)
    assert (deck.slide_width.pt, deck.slide_height.pt) == (960, 540)
    assert centre(shapes["Figure"]) == (480, 270)
    assert shapes["Figure"].element.xpath(".//@descr") == ["A <map>"]
    boxes = [each for each in shapes.values() if each.shape_type == MSO_SHAPE_TYPE.TEXT_BOX]
    assert [box.text.replace("\v", "\n") for box in boxes] == LABELS
    assert [box.text_frame.word_wrap for box in boxes] == [False] * 4
    assert [centre(box)[0] for box in boxes] == pytest.approx([336 + 150] * 4, abs=0.01)
    assert shapes["A <row>"].auto_shape_type == MSO_SHAPE.OVAL
    assert centre(shapes["A <row>"]) == (336 + 30, 198 + 120)
    assert shapes["A column"].shape_type == MSO_SHAPE_TYPE.FREEFORM
    (line,) = (each for each in deck.slides[0].shapes if each.shape_type == MSO_SHAPE_TYPE.LINE)
    assert (line.begin_x.pt, line.end_x.pt) == (336 + 200, 336 + 140)
    files = ZipFile(io.BytesIO(to_pptx(DRAWING))).namelist()
    assert not [name for name in files if name.endswith((".png", ".jpeg", ".emf"))]


def test_a_slide_grows_only_for_a_figure_that_does_not_fit():
    deck, _ = slide_of(DRAWING._replace(width=338.667 * 72 / 25.4, height=700))
    assert (deck.slide_width, deck.slide_height.pt) == (12_192_000, 700)
    with pytest.raises(DataError, match="at most 1,422 mm"):
        to_pptx(DRAWING._replace(height=5000))


@pytest.mark.slow
@pytest.mark.parametrize("format", WRITERS)
def test_a_file_depends_on_no_clock_thread_or_setting_of_matplotlib(format, monkeypatch):
    first = WRITERS[format](DRAWING)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    monkeypatch.setattr("time.time", lambda: 1e9)
    settings = {"pdf.use14corefonts": True, "text.usetex": True, "font.weight": "bold"}
    with matplotlib.rc_context(settings), ThreadPoolExecutor(3) as pool:
        before = matplotlib.rcParams.copy()
        assert list(pool.map(WRITERS[format], [DRAWING] * 3)) == [first] * 3
        assert dict.items(matplotlib.rcParams) == dict.items(before)
