"""The Report view. assets/js/shell/exports.js fetches the report and puts it in."""

from dash import html
from dash.development.base_component import Component

from ...model.controls import attributes, button, choice
from .tab import View

_LEVELS = {"brief": "Brief", "normal": "Normal", "detailed": "Detailed"}


def _content() -> list[Component]:
    options = [
        html.Label(html.Span("Title"), id="report-title", className="field"),
        choice("Level", "report.level", _LEVELS),
        choice("Decimals", "report.decimals", {f"{n}": f"{n}" for n in range(11)}),
    ]
    tools = [
        button("Print", command="print-report"),
        button("Save as HTML", command="export", value="html", icon="download"),
    ]
    contents = html.Nav(id="report-contents", **attributes(aria_label="Sections of the report"))
    page = html.Div(id="report", role="region", tabIndex=0, **attributes(aria_label="The report"))
    return [
        html.Header(
            [html.Div(options, className="report-options"), html.Div(tools, className="row")]
        ),
        html.Div([contents, page], className="report-room"),
    ]


VIEW = View(name="report", title="Report", content=_content)
