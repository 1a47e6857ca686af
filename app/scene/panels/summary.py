"""The result in plain words."""

from .panel import Panel

PANEL = Panel(
    name="summary",
    title="Summary",
    help="Written by fixed rules from the numbers; click an underlined name to select its points.",
    slot="tabs",
    text=lambda study: study.summary(),
)
