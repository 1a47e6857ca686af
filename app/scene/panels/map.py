"""The map. The browser draws it from the scene's points: see assets/js/plots/map.js."""

from ...model.controls import button, choice, element, heading, switch
from .panel import Panel

SCALINGS = {
    "symmetric": "Symmetric (SPSS: principal)",
    "row": "Row principal",
    "column": "Column principal",
    "symbiplot": "Symmetric biplot (SPSS: symmetrical)",
    "row_contribution": "Row principal, column contributions",
    "column_contribution": "Column principal, row contributions",
}

_MEASURES = {"": "Nothing", "mass": "Mass", "contribution": "Contribution", "quality": "Quality"}
_SETS = {"": "Nothing", "rows": "Rows", "columns": "Columns"}
_REPLICATES = {f"{count}": f"{count:,}" for count in (200, 1000, 5000, 10_000)}
_FACTORS = {f"{factor}": f"{factor}" for factor in (0.1, 0.2, 0.5, 2, 3, 5, 10, 20)}

_ZOOMED = element(
    "div",
    [
        button("Back", command="zoom-back", icon="zoom-out", hint="Step back one zoom"),
        button("Show all", command="zoom-out"),
    ],
    className="zoomed",
    data_when="zoomed",
)
_REVISED = element(
    "div",
    [element("span", className="readout"), button("Reset", action={"type": "reset_moves"})],
    className="revised",
    data_when="revised",
)
_STATUS = element(
    "div",
    [
        element("div", className="legend", role="group", aria_label="Sets of points"),
        element("div", [_ZOOMED, _REVISED], className="passing"),
        switch(
            "Ellipses",
            "stability.ellipses",
            hint="95% confidence ellipses: how far each point would move in another sample",
        ),
    ],
    className="status",
)

PANEL = Panel(
    name="map",
    title="Map",
    help="As far as these two axes show: points of one kind that lie close together have similar "
    "profiles, and a row and a column far out in the same direction go together.",
    slot="centre",
    modes=("select", "lasso", "brush", "move", "zoom"),
    tools=[
        choice("Scaling", "scaling", SCALINGS),
    ],
    options=[
        button("Flip left and right", action={"type": "flip", "axis": 0}, icon="flip-x"),
        button("Flip up and down", action={"type": "flip", "axis": 1}, icon="flip-y", when="plane"),
        button("Name the sets", command="name-sets", hint="What the legend calls the two sets"),
        heading("Labels"),
        button(
            "Wrap long labels",
            action={"type": "set", "path": "display.wrap_labels", "value": True},
            when="labels-cut",
        ),
        choice("Label", "display.labels"),
        # assets/js/panels/marking.js adds the field, as Dash has no plain input.
        element("label", [element("span", "Or the top")], className="field label-count"),
        choice("Among", "display.label_set", when="!variables"),
        button(
            "Put labels back",
            action={"type": "reset_labels", "which": "dragged"},
            icon="undo",
            when="labels-dragged",
        ),
        button(
            "Bring back hidden labels",
            action={"type": "reset_labels", "which": "hidden"},
            icon="undo",
            when="labels-hidden",
        ),
        heading("Reading aids"),
        switch(
            "Rank along a selected point",
            "display.ranking",
            hint="Draws a line through the point and the origin, and drops the other set onto it",
            when="ranking",
        ),
        switch("Fade points shown poorly", "display.fade"),
        choice("Size by", "display.size", _MEASURES),
        choice("Colour by", "display.color", _MEASURES),
        choice("Join in order", "display.join", _SETS | {"both": "Both"}, when="join"),
        switch("Join ordered categories", "display.join_ordered", when="variables"),
        choice("Scale for display", "display.stretched", _SETS, when="stretch"),
        choice("By a factor of", "display.stretch", _FACTORS, when="stretched"),
        heading("Stability"),
        choice("The cells are", "stability.reference", when="counts"),
        choice("Bootstrap samples", "stability.replicates", _REPLICATES),
        heading("More", when="counts"),
        button("Add points from a file", command="add-points", icon="upload", when="counts"),
    ],
    above=[_STATUS],
)
