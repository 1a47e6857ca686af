"""The windows through which data come in. assets/js/intake/ fills them."""

from dash import html
from dash.development.base_component import Component

from ..model.controls import attributes, button, dialog


def layout() -> Component:
    return html.Div([_sheet(), _preview(), _progress()], id="intake")


def _sheet() -> Component:
    hint = (
        "Put labels in the first row and column, and counts inside. Paste with Ctrl+V (⌘V on a "
        "Mac). The sheet grows as you go."
    )
    footer = [
        button("Clear", command="clear-sheet"),
        html.P(className="status", role="status"),
        button("Analyse", command="open-sheet", look="primary", hint="Ctrl+Enter"),
    ]
    parts = [html.P(hint, className="note"), html.Div(className="cells"), html.Footer(footer)]
    return dialog("sheet", "Type or paste a table", parts)


def _preview() -> Component:
    cells = html.Div(
        className="cells", tabIndex=0, role="region", **attributes(aria_label="Cells of the file")
    )
    file = [html.P(className="note file"), cells, html.Div(className="guesses")]
    overrides = html.Div(
        className="overrides", role="group", **attributes(aria_label="How to read the file")
    )
    footer = [
        html.P(className="status", role="status"),
        button("Cancel", command="close-dialog", look="secondary"),
        button("Analyse", command="confirm-reading", look="primary"),
    ]
    parts = [
        html.Div(className="messages", **attributes(aria_live="polite")),
        html.Div([html.Div(file, className="shown"), overrides], className="reading"),
        html.Footer(footer),
    ]
    return dialog("preview", "How the file was read", parts)


def _progress() -> Component:
    parts = [
        html.P(className="phase", id="progress-phase", role="status"),
        html.Progress(**attributes(aria_labelledby="progress-phase")),
        html.Footer(
            [html.P(className="status"), button("Cancel", command="close-dialog", look="secondary")]
        ),
    ]
    return html.Dialog(parts, id="progress-dialog", **attributes(aria_label="Opening the file"))
