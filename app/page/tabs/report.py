"""The Report view. assets/js/shell/exports.js fetches the report and puts it in."""

from ...model.controls import Element, button, choice, element
from .tab import Tab

_LEVELS = {"brief": "Brief", "normal": "Normal", "detailed": "Detailed"}


def _content() -> list[Element]:
    options = [
        element("label", element("span", "Title"), id="report-title", className="field"),
        choice("Level", "report.level", _LEVELS),
        choice("Decimals", "report.decimals", {f"{n}": f"{n}" for n in range(11)}),
    ]
    tools = [
        button("Print", command="print-report"),
        button("Save as HTML", command="export", value="html", icon="download"),
    ]
    contents = element("nav", id="report-contents", aria_label="Sections of the report")
    page = element("div", id="report", role="region", tabIndex=0, aria_label="The report")
    return [
        element(
            "header",
            [
                element("div", options, className="report-options"),
                element("div", tools, className="row"),
            ],
        ),
        element("div", [contents, page], className="report-room"),
    ]


TAB = Tab(name="report", title="Report", content=_content)
