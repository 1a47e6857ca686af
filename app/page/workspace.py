"""The screen of an open analysis."""

from ..model.controls import Element, button, dialog, element, pane, tabs
from ..scene.panels import PANELS
from . import export_menu, figure_dialog, method_bar
from .tabs import TABS


def layout() -> Element:
    titles = [(tab.name, tab.title, tab.when) for tab in TABS]
    header = element(
        "header",
        [
            element("a", "Spreadplot", className="brand", data_home="true"),
            element("h1", id="title"),
            tabs(
                "view",
                "Views",
                [("explore", "Explore", ""), ("symmetry", "Symmetry", "square"), *titles],
            ),
            element(
                "div",
                [
                    button("Undo", command="undo", icon="undo", bare=True),
                    button("Redo", command="redo", icon="redo", bare=True),
                    button("Open", command="pick-file", icon="upload", hint="Open another file"),
                    export_menu.layout(),
                    button("Share", command="share", icon="link", look="primary"),
                ],
                className="actions",
            ),
        ],
        className="bar",
    )
    share = dialog("share", "Share this analysis", [element("div", className="content")])
    views = [
        pane("view", "explore", [_spreadplot()]),
        pane("view", "symmetry", [element("div", _slot("symmetry"), className="spreadplot pair")]),
        *(tab.layout() for tab in TABS),
    ]
    return element(
        "main",
        [
            header,
            method_bar.layout(),
            element("div", id="status", data_text="status"),
            element("div", id="notices"),
            *views,
            share,
            figure_dialog.layout(),
        ],
        id="workspace",
    )


def _slot(name: str) -> list[Element]:
    return [panel.layout() for panel in PANELS if panel.slot == name]


def _spreadplot() -> Element:
    tabbed = [panel for panel in PANELS if panel.slot == "tabs"]
    titles = [(panel.name, panel.title, panel.when) for panel in tabbed]
    panes = [pane("aids", panel.name, [panel.layout()]) for panel in tabbed]
    aids = element("div", [tabs("aids", "More on this map", titles), *panes], className="tabbed")
    strip = element("div", [aids, *_slot("selection")], className="strip")
    return element(
        "div",
        [
            element("div", _slot("left"), className="column left"),
            element("div", [*_slot("centre"), strip], className="column centre"),
            element("div", _slot("right"), className="column right"),
        ],
        className="spreadplot",
    )
