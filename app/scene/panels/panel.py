"""What a panel is, and the frame that all of them have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from corrlib._figures.chart import Chart, Floats

from ...model.controls import Child, Element, button, element, menu
from ...model.drawing import Message
from ...model.rich_text import Paragraph
from ...studies import Study

_MODES = {
    "rotate": ("Turn", "Drag to turn; let go while moving to keep it spinning"),
    "select": ("Select", "Click a point or drag a box; Shift adds to the selection"),
    "lasso": ("Lasso", "Draw round points to select them"),
    "brush": ("Brush", "Sweep over points; click to keep them, scroll to resize the brush"),
    "move": ("Move", "Drag a point, or use the arrow keys, and the other set follows"),
    "zoom": ("Zoom", "Drag a box, click or scroll; Shift and drag to pan"),
}


@dataclass(frozen=True, kw_only=True)
class Panel:
    """Pure functions of a study, and the controls round them."""

    name: str
    title: str
    #: One sentence on how to read it.
    help: str
    #: Panels in the "tabs" slot share the space under the map.
    slot: Literal["left", "centre", "tabs", "selection", "right", "symmetry"]
    figure: Callable[[Study], Chart | Message] | None = None
    text: Callable[[Study], Sequence[Paragraph]] | None = None
    #: The heights that change during a drag. Nothing else of the figure is sent again.
    moving: Callable[[Study], Floats] | None = None
    #: What the pointer can do in the plot; the first is the default.
    modes: Sequence[str] = ()
    tools: Sequence[Child] = ()
    options: Sequence[Child] = ()
    above: Sequence[Child] = ()
    below: Sequence[Child] = ()
    #: The flag under which it shows.
    when: str = ""

    def layout(self) -> Element:
        """The panel's root, which carries `data-panel`."""
        header = element(
            "header", [element("h2", self.title), *self._modes(), *self.tools, self._corner()]
        )
        return element(
            "section",
            [header, *self.above, *self._body(), *self.below],
            className="panel",
            data_panel=self.name,
            aria_label=self.title,
        )

    @property
    def _plotted(self) -> bool:
        return bool(self.figure or self.modes)

    def _modes(self) -> list[Element]:
        buttons = [
            button(name, command="mode", value=mode, icon=mode, hint=f"{name}. {hint}")
            for mode in self.modes
            for name, hint in [_MODES[mode]]
        ]
        return (
            [
                element(
                    "div",
                    buttons,
                    className="modes",
                    role="group",
                    aria_label="What the pointer does",
                )
            ]
            if buttons
            else []
        )

    def _corner(self) -> Element:
        tools = [
            menu(f"How to read {self.title}", [element("p", self.help)], icon="help", bare=True)
        ]
        if options := [*self.options, *self._saves()]:
            tools.append(menu(f"{self.title} options", options, icon="options", bare=True))
        tools.append(button(f"Enlarge {self.title}", command="enlarge", icon="enlarge", bare=True))
        return element("div", tools, className="corner")

    def _saves(self) -> list[Element]:
        if "rotate" in self.modes:
            # Only the browser can draw a turned cloud.
            return [
                button(
                    f"Save as {name.upper()}", command="save-picture", value=name, icon="download"
                )
                for name in ("svg", "png")
            ]
        save = button("Save as a figure", command="figure", value=self.name, icon="download")
        return [save] if self._plotted else []

    def _body(self) -> list[Element]:
        if not self._plotted:
            return [element("div", className="content", data_text=self.name if self.text else "")]
        caption = [element("div", data_text=self.name)] if self.text else []
        return [
            *caption,
            element(
                "div",
                className="plot",
                tabIndex=0,
                role="application",
                data_plot=self.name,
                data_mode=next(iter(self.modes), "select"),
                aria_label=f"{self.title}. Arrow keys move through it, and Enter chooses.",
            ),
        ]
