"""How closely each variable follows the map's two axes."""

from .panel import Panel

PANEL = Panel(
    name="variables",
    title="Eta²",
    help="The further right a variable lies, the more it has to do with the map's horizontal "
    "axis, and the higher, the more with the vertical one; hollow ones are supplementary.",
    slot="tabs",
    figure=lambda study: study.figure("variables"),
    when="variables",
)
