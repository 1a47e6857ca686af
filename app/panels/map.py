"""The map. The browser draws it from the scene's points: see assets/js/plots/map.js."""

from dash import html

from ..controls import attributes, button, choice
from .panel import Panel

SCALINGS = {
    "symmetric": "Symmetric (SPSS: principal)",
    "row": "Row principal",
    "column": "Column principal",
    "symbiplot": "Symmetric biplot (SPSS: symmetrical)",
    "row_contribution": "Row principal, column contributions",
    "column_contribution": "Column principal, row contributions",
}

_STATUS = html.Div(
    [
        html.Div(className="legend", role="group", **attributes(aria_label="Sets of points")),
        html.Div(
            [
                button("Back", command="zoom-back", icon="zoom-out", hint="Step back one zoom"),
                button("Show all", command="zoom-out"),
            ],
            className="zoomed",
            **attributes(data_when="zoomed"),
        ),
        html.Div(
            [html.Span(className="readout"), button("Reset", action={"type": "reset_moves"})],
            className="revised",
            **attributes(data_when="revised"),
        ),
    ],
    className="status",
)

PANEL = Panel(
    name="map",
    title="Map",
    help="Points of one kind that lie close together have similar profiles; a row and a column "
    "that lie far out in the same direction occur together more often than average.",
    slot="centre",
    modes=("select", "lasso", "brush", "move", "zoom"),
    tools=[choice("Scaling", "scaling", SCALINGS)],
    options=[
        button("Flip left and right", action={"type": "flip", "axis": 0}, icon="flip-x"),
        button("Flip up and down", action={"type": "flip", "axis": 1}, icon="flip-y", when="plane"),
        button("Put labels back", command="reset-labels", icon="undo", when="labels-dragged"),
    ],
    above=[_STATUS],
)
