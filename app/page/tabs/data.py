"""The Data view: the table and what follows from it, in a grid. assets/js/data/ drives it."""

from importlib import metadata

from ...model.controls import Element, button, dialog, element, tabs
from .tab import Tab

# The package is never imported: Dash would then put its scripts into every page.
GRID_PACKAGE = metadata.distribution("dash-ag-grid")
GRID_FILES = "dash_ag_grid.min.js", "async-community.js"
#: Browsers keep the scripts for good, so their address names the version.
GRID_SCRIPT = f"_ui/data/{GRID_PACKAGE.version}/{GRID_FILES[0]}"

_SHEETS = [
    ("counts", "Counts", "counts"),
    ("row_profiles", "Row profiles", "counts"),
    ("column_profiles", "Column profiles", "counts"),
    ("expected", "Expected", "counts"),
    ("standardised_residuals", "Residuals", "counts"),
    ("respondents", "Respondents", "cases"),
]


def _content() -> list[Element]:
    tools = [
        element(
            "label",
            [element("span", "Order"), element("select", id="data-order")],
            className="field",
        ),
        button("Rename", command="data-rename", hint="Rename the selected row or column"),
        button("Merge", command="data-merge", hint="Add up the selected rows, or columns"),
        button("Transpose", action={"type": "transpose"}, hint="Swap rows and columns"),
        button(
            "Discard edits",
            action={"type": "discard_edits"},
            hint="Go back to the table as it was read",
            when="edited",
        ),
        button(
            "Save sheet",
            command="export",
            value="sheet",
            icon="download",
            hint="This table in this order, with the scores, as an Excel workbook",
        ),
        button(
            "Save picture",
            command="figure",
            value="table",
            icon="download",
            hint="The sorted table as a shaded picture",
            when="mapped",
        ),
    ]
    holder = element("div", id="data-holder", data_script=GRID_SCRIPT)
    return [
        element(
            "header",
            [
                tabs("data", "What to show", _SHEETS),
                element("div", tools, id="data-tools", data_when="counts"),
            ],
        ),
        element(
            "div",
            [element("p", id="data-note"), element("div", id="data-key")],
            className="data-about note",
        ),
        element("div", holder, className="data-room"),
        element("footer", id="data-pages", className="note"),
        dialog("rename", "Rename", [element("div", className="content")]),
    ]


TAB = Tab(name="data", title="Data", content=_content)
