"""The searchable list of points: see assets/js/panels/labels.js."""

from .panel import Panel

PANEL = Panel(
    name="labels",
    title="Rows and columns",
    help="Click a name to find it in every panel; Ctrl adds one, Shift adds a range, and Enter "
    "in the search box selects all that match.",
    slot="left",
)
