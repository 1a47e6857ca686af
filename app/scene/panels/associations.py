"""How strongly each pair of variables goes together."""

from ...model.analysis import ASSOCIATIONS
from ...model.controls import choice
from .panel import Panel

PANEL = Panel(
    name="associations",
    title="Pairs",
    help="The darker a cell, the more strongly its two variables go together, from 0 (unrelated) "
    "to 1; a negative correlation, in orange, means that one rises as the other falls.",
    slot="tabs",
    figure=lambda study: study.figure("associations"),
    options=[choice("Measure", "display.association", ASSOCIATIONS)],
    when="variables",
)
