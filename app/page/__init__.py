"""The page. It is the same for every address; the browser shows the part that the address names."""

from dash import html
from dash.development.base_component import Component

from ..model.controls import attributes
from . import intake, start, workspace


def layout() -> Component:
    return html.Div(
        [
            start.layout(),
            workspace.layout(),
            intake.layout(),
            html.Div(
                "The server is not answering. Your work is kept and will be sent when it is back.",
                id="outage",
                role="alert",
                hidden=True,
            ),
            html.Div(html.P("Drop the file to open it"), id="drop-cover", hidden=True),
            html.Div(id="jobs"),
            html.Div(id="toast"),
            html.Div(id="announcer", className="unseen", **attributes(aria_live="polite")),
        ],
        id="app",
    )
