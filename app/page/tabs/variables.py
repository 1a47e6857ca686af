"""The Variables tab, which assets/js/variables/ fills."""

from dash import html
from dash.development.base_component import Component

from ...model.controls import attributes
from .tab import View


def _content() -> list[Component]:
    hint = html.P(
        "Active variables make the map. Supplementary ones are placed on it afterwards. "
        "Click a name to bin, rename, order or pool its categories.",
        className="note",
    )
    listing = html.Ul(id="variable-list", **attributes(aria_label="Variables"))
    parts = [html.Div([hint, listing]), html.Div(id="variable-editor")]
    return [html.Div(parts, className="variables")]


VIEW = View(name="variables", title="Variables", content=_content, when="survey")
