"""The Data view: the table and what follows from it, in a grid. assets/js/data/ drives it."""

from dash import html
from dash.development.base_component import Component

from ...model.controls import attributes, button, dialog, tabs
from ...web.routes.data_view import GRID_SCRIPT
from .tab import View

_SHEETS = [
    ("counts", "Counts", "table"),
    ("row_profiles", "Row profiles", "table"),
    ("column_profiles", "Column profiles", "table"),
    ("expected", "Expected", "table"),
    ("standardised_residuals", "Residuals", "table"),
    ("respondents", "Respondents", "cases"),
]


def _content() -> list[Component]:
    tools = [
        html.Label([html.Span("Order"), html.Select(id="data-order")], className="field"),
        button("Rename", command="data-rename", hint="Rename the selected row or column"),
        button("Merge", command="data-merge", hint="Add up the selected rows, or columns"),
        button("Transpose", action={"type": "transpose"}, hint="Swap rows and columns"),
        button(
            "Discard edits",
            action={"type": "discard_edits"},
            hint="Go back to the table as it was read",
            when="edited",
        ),
    ]
    holder = html.Div(id="data-holder", **attributes(data_script=GRID_SCRIPT))
    return [
        html.Header(
            [
                tabs("data", "What to show", _SHEETS),
                html.Div(tools, id="data-tools", **attributes(data_when="table")),
            ]
        ),
        html.Div([html.P(id="data-note"), html.Div(id="data-key")], className="data-about note"),
        html.Div(holder, className="data-room"),
        html.Footer(id="data-pages", className="note"),
        dialog("rename", "Rename", [html.Div(className="content")]),
    ]


VIEW = View(name="data", title="Data", content=_content)
