"""The spin panel. The browser draws it from the scene's points: see assets/js/plots/spin.js."""

from ...model.controls import Element, button, element
from .panel import Panel


def _turner(axis: str, back: str, forth: str) -> Element:
    first, second = (
        element(
            "button",
            className=f"tool icon icon-{way}",
            title=f"{axis} {way}",
            data_turn=axis.lower(),
            data_sign=sign,
            aria_label=f"{axis} {way}",
        )
        for way, sign in ((back, -1), (forth, 1))
    )
    return element("div", [first, element("span", axis), second], className="turner")


PANEL = Panel(
    name="spin",
    title="Spin",
    help="The first three chosen dimensions, with nearer points larger and stronger: turn it to "
    "see whether neighbours on the map are really close.",
    slot="right",
    modes=("rotate", "select", "brush"),
    options=[button("Turn back to the start", command="reset-spin", icon="undo")],
    below=[
        element(
            "footer",
            [
                _turner("Pitch", "up", "down"),
                _turner("Roll", "anticlockwise", "clockwise"),
                _turner("Yaw", "left", "right"),
            ],
            data_when="plane",
        )
    ],
)
