"""The screen of an open analysis."""

from dash import html
from dash.development.base_component import Component

from ..model.controls import attributes, button, dialog, pane, tabs
from ..scene.panels import PANELS
from . import export_menu, source
from .tabs import VIEWS


def layout() -> Component:
    titles = [(view.name, view.title, view.when) for view in VIEWS]
    header = html.Header(
        [
            html.A("Spreadplot", className="brand", **attributes(data_home="true")),
            html.H1(id="title"),
            tabs(
                "view",
                "Views",
                [("explore", "Explore", ""), ("symmetry", "Symmetry", "square"), *titles],
            ),
            html.Div(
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
    share = dialog("share", "Share this analysis", [html.Div(className="content")])
    views = [
        pane("view", "explore", [_spreadplot()]),
        pane("view", "symmetry", [html.Div(_slot("symmetry"), className="spreadplot pair")]),
        *(view.layout() for view in VIEWS),
    ]
    return html.Main(
        [
            header,
            source.layout(),
            html.Div(id="status", **attributes(data_text="status")),
            html.Div(id="notices"),
            *views,
            share,
        ],
        id="workspace",
    )


def _slot(name: str) -> list[Component]:
    return [panel.layout() for panel in PANELS if panel.slot == name]


def _spreadplot() -> Component:
    tabbed = [panel for panel in PANELS if panel.slot == "tabs"]
    titles = [(panel.name, panel.title, panel.when) for panel in tabbed]
    panes = [pane("aids", panel.name, [panel.layout()]) for panel in tabbed]
    aids = html.Div([tabs("aids", "More on this map", titles), *panes], className="tabbed")
    strip = html.Div([aids, *_slot("selection")], className="strip")
    return html.Div(
        [
            html.Div(_slot("left"), className="column left"),
            html.Div([*_slot("centre"), strip], className="column centre"),
            html.Div(_slot("right"), className="column right"),
        ],
        className="spreadplot",
    )
