"""The bar that says which table is made of a file of respondents."""

from dash import html
from dash.development.base_component import Component

from ..controls import attributes, choice, switch


def layout() -> Component:
    controls = [
        choice("Rows", "table.crosstab.rows"),
        choice("Columns", "table.crosstab.columns"),
        choice("Weight", "table.crosstab.weight"),
        switch("Count missing answers", "table.crosstab.missing"),
    ]
    names = attributes(aria_label="Variables to cross", data_when="cases")
    return html.Div(controls, className="source", role="group", **names)
