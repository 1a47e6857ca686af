"""The screen of an open analysis."""

from dash import html
from dash.development.base_component import Component

from ..controls import attributes, button, dialog, pane, tabs
from ..panels import PANELS
from ..views import VIEWS
from . import source


def layout() -> Component:
    titles = [(view.name, view.title, view.when) for view in VIEWS]
    header = html.Header(
        [
            html.A("Spreadplot", className="brand", **attributes(data_home="true")),
            html.H1(id="title"),
            tabs("view", "Views", [("explore", "Explore", ""), *titles]),
            html.Div(
                [
                    button("Undo", command="undo", icon="undo", bare=True),
                    button("Redo", command="redo", icon="redo", bare=True),
                    button("Open", command="pick-file", icon="upload", hint="Open another file"),
                    button("Share", command="share", icon="link", look="primary"),
                ],
                className="actions",
            ),
        ],
        className="bar",
    )
    share = dialog("share", "Share this analysis", [html.Div(className="content")])
    views = [pane("view", "explore", [_spreadplot()]), *(view.layout() for view in VIEWS)]
    return html.Main(
        [header, source.layout(), html.Div(id="notices"), *views, share], id="workspace"
    )


def _spreadplot() -> Component:
    def slot(name: str) -> list[Component]:
        return [panel.layout() for panel in PANELS if panel.slot == name]

    tabbed = [panel for panel in PANELS if panel.slot == "tabs"]
    titles = [(panel.name, panel.title, panel.when) for panel in tabbed]
    panes = [pane("aids", panel.name, [panel.layout()]) for panel in tabbed]
    aids = html.Div([tabs("aids", "More on this map", titles), *panes], className="tabbed")
    strip = html.Div([aids, *slot("selection")], className="strip")
    return html.Div(
        [
            html.Div(slot("left"), className="column left"),
            html.Div([*slot("centre"), strip], className="column centre"),
            html.Div(slot("right"), className="column right"),
        ],
        className="spreadplot",
    )
