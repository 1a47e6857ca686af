"""The selection's numbers: see assets/js/panels/numbers.js."""

from ..controls import button
from .panel import Panel

PANEL = Panel(
    name="numbers",
    title="Selection",
    help="Mass is a point's share of the total, contribution is how much of the map's two axes it "
    "makes, and quality is how much of the point those axes show, all before any move by hand.",
    slot="selection",
    tools=[button("Clear", command="clear-selection", when="selection")],
)
