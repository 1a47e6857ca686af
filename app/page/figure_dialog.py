"""The dialog that shows a figure as it will be saved. assets/js/shell/figure.js drives it."""

from ..exports.figures import FORMATS, PICTURES
from ..model.controls import Element, button, choice, dialog, element, switch

_SIZES = {"column": "One column, 84 mm", "page": "Page, 174 mm", "slide": "Slide, 16:9"}


def layout() -> Element:
    preview = element("div", id="figure-preview")
    notices = element("ul", id="figure-notices", className="caution", aria_live="polite")
    words = [_words("caption", "Caption"), _words("methods", "Methods")]
    shown = element("div", [preview, notices], className="shown")
    saves = [
        button(name, command="export", value=format, look="secondary", hint=f"Save as {name}")
        for format, name in FORMATS.items()
    ]
    copy = button("Copy picture", command="copy-figure", look="secondary")
    saving = element(
        "div",
        [element("h3", "Save as"), *saves, copy],
        className="saving",
        role="group",
        aria_label="Save as",
    )
    side = element("div", [_options(), saving], className="side")
    parts = element(
        "div", [shown, side, element("div", words, className="words")], className="parts"
    )
    return dialog("figure", "Export a figure", [parts])


def _options() -> Element:
    pictures = [
        element("option", picture.title, value=name, data_when=picture.when)
        for name, picture in PICTURES.items()
    ]
    sizes = [element("option", text, value=size) for size, text in _SIZES.items()]
    sizes.append(element("option", "Your own", value="", hidden=True))
    options = [
        _field("Picture", element("select", pictures, id="figure-picture")),
        _field("Size", element("select", sizes, id="figure-size")),
        _typed("Width (mm)", "width_mm"),
        _typed("Height (mm)", "height_mm"),
        _typed("Font size (pt)", "font_size"),
        _typed("Font", "font"),
        _typed("Title", "title"),
        element("div", choice("Labels", "display.labels"), id="figure-labels"),
        _typed("Dots per inch (PNG)", "dpi"),
        switch("Legend", "figure.legend"),
        switch("Greyscale", "figure.greyscale"),
    ]
    return element("div", options, className="options", role="group", aria_label="Options")


def _field(name: str, control: Element) -> Element:
    return element("label", [element("span", name), control], className="field")


def _typed(name: str, option: str) -> Element:
    """Dash has no plain input element, so the browser adds it."""
    return element("label", element("span", name), className="field", data_figure_option=option)


def _words(name: str, title: str) -> Element:
    copy = button(f"Copy {name}", command="copy-words", value=name, look="tool outlined")
    text = element("p", id=f"figure-{name}", tabIndex=0, role="region", aria_label=title)
    return element("div", [element("header", [element("h3", title), copy]), text])
