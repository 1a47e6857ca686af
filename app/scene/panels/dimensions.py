"""The list of dimensions: see assets/js/panels/dimensions.js."""

from .panel import Panel

PANEL = Panel(
    name="dimensions",
    title="Dimensions",
    help="Tick any dimensions: the map shows the first two, the spin panel the first three, and "
    "the residuals are what all of them together leave unexplained.",
    slot="left",
)
