"""This browser's analyses and links, on the first screen. assets/js/shell/library.js fills it."""

from dash import html
from dash.development.base_component import Component

from ..model.controls import attributes, button, dialog


def layout() -> Component:
    listed = [
        html.H2("Your analyses", id="library-title", tabIndex=-1),
        html.Ul(),
        button("Show all", command="show-library"),
    ]
    answers = [
        button("Cancel", command="close-dialog", look="secondary"),
        button("Delete", command="confirm-removal", look="primary danger"),
    ]
    hints = [
        html.P(["Looking for earlier analyses? ", *words], hidden=True, **attributes(data_way=way))
        for way, words in _ways_back().items()
    ]
    names = attributes(aria_labelledby="library-title")
    return html.Div(
        [
            html.Section(listed, id="library", hidden=True, **names),
            html.Div(hints, id="lost", className="note"),
            html.Div(button("Sign out", command="sign-out"), id="sign-out", hidden=True),
            dialog("removal", "Delete", [html.Div(className="content"), html.Footer(answers)]),
        ]
    )


def _ways_back() -> dict[str, list[str | Component]]:
    recover = html.Code("spreadplot recover")
    return {
        "key": [
            "Open the address after “Your library” in the window where you started Spreadplot. "
            "If some are still missing, run ",
            recover,
            ".",
        ],
        "recover": ["Run ", recover, " in a terminal to bring in those made in other browsers."],
        "hosted": [
            "They are listed in the browser that made them. If its cookies are gone, find their "
            "addresses in its history and ask whoever runs this server to use ",
            recover,
            ".",
        ],
    }
