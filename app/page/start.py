"""The first screen: a place to drop a file, and the examples."""

from dash import html
from dash.development.base_component import Component

from ..intake.examples import EXAMPLES, Example
from ..model.controls import attributes, button
from . import library


def layout() -> Component:
    ways = [
        button("Choose a file", command="pick-file", look="primary"),
        button("Paste cells", command="paste-cells", look="secondary", hint="Or press Ctrl+V"),
        button("Type a table", command="type-table", look="secondary"),
    ]
    drop = html.Div(
        [
            html.Span(className="icon icon-upload"),
            html.P("Drop a file here", className="lead"),
            html.P("A table of counts, or one respondent per line. CSV, Excel, SPSS and more."),
            html.Div(ways, className="row"),
        ],
        className="dropzone",
    )
    return html.Main(
        [
            html.P("Spreadplot", className="brand"),
            html.H1("See what goes with what in your table"),
            html.P(
                "Correspondence analysis in linked panels that you can turn, brush, revise "
                "and share.",
                className="tagline",
            ),
            html.P(id="disk-warning", className="caution", role="alert", hidden=True),
            drop,
            library.layout(),
            html.H2("Or start from an example"),
            html.Ul([_card(example) for example in EXAMPLES.values()], className="examples"),
        ],
        id="start",
    )


def _card(example: Example) -> Component:
    parts = [html.Strong(example.title), html.Span(example.look_for), html.Small(example.credit)]
    names = attributes(data_command="example", data_value=example.name)
    return html.Li(html.Button(parts, type="button", **names))
