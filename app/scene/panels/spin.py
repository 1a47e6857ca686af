"""The spin panel. The browser draws it from the scene's points: see assets/js/plots/spin.js."""

from dash import html
from dash.development.base_component import Component

from ...model.controls import attributes, button
from .panel import Panel


def _turner(axis: str, back: str, forth: str) -> Component:
    first, second = (
        html.Button(
            className=f"tool icon icon-{way}",
            title=f"{axis} {way}",
            **attributes(data_turn=axis.lower(), data_sign=sign, aria_label=f"{axis} {way}"),
        )
        for way, sign in ((back, -1), (forth, 1))
    )
    return html.Div([first, html.Span(axis), second], className="turner")


PANEL = Panel(
    name="spin",
    title="Spin",
    help="The first three chosen dimensions, with nearer points larger and stronger: turn it to "
    "see whether neighbours on the map are really close.",
    slot="right",
    modes=("rotate", "select", "brush"),
    options=[button("Turn back to the start", command="reset-spin", icon="undo")],
    below=[
        html.Footer(
            [
                _turner("Pitch", "up", "down"),
                _turner("Roll", "anticlockwise", "clockwise"),
                _turner("Yaw", "left", "right"),
            ],
            **attributes(data_when="plane"),
        )
    ],
)
