"""The first screen: a place to drop a file, and the examples."""

from ..intake.examples import EXAMPLES, Example
from ..model.controls import Element, button, element
from . import library


def layout() -> Element:
    ways = [
        button("Choose a file", command="pick-file", look="primary"),
        button("Paste cells", command="paste-cells", look="secondary", hint="Or press Ctrl+V"),
        button("Type a table", command="type-table", look="secondary"),
    ]
    drop = element(
        "div",
        [
            element("span", className="icon icon-upload"),
            element("p", "Drop a file here", className="lead"),
            element(
                "p", "A table of counts, or one respondent per line. CSV, Excel, SPSS and more."
            ),
            element("div", ways, className="row"),
        ],
        className="dropzone",
    )
    return element(
        "main",
        [
            element("p", "Spreadplot", className="brand"),
            element("h1", "See what goes with what in your table"),
            element(
                "p",
                "Correspondence analysis in linked panels that you can turn, brush, revise "
                "and share.",
                className="tagline",
            ),
            element("p", id="disk-warning", className="caution", role="alert", hidden=True),
            drop,
            library.layout(),
            element("h2", "Or start from an example"),
            element("ul", [_card(example) for example in EXAMPLES.values()], className="examples"),
        ],
        id="start",
    )


def _card(example: Example) -> Element:
    parts = [
        element("strong", example.title),
        element("span", example.look_for),
        element("small", example.credit),
    ]
    return element(
        "li",
        element("button", parts, type="button", data_command="example", data_value=example.name),
    )
