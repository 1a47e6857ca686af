"""This browser's analyses and links, on the first screen. assets/js/library.js fills it."""

from dash import html
from dash.development.base_component import Component

from ..controls import attributes, button, dialog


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
    names = attributes(aria_labelledby="library-title")
    return html.Div(
        [
            html.Section(listed, id="library", hidden=True, **names),
            html.Div(button("Sign out", command="sign-out"), id="sign-out", hidden=True),
            dialog("removal", "Delete", [html.Div(className="content"), html.Footer(answers)]),
        ]
    )
