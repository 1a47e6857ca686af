"""The Export menu in the header."""

from itertools import groupby

from dash.development.base_component import Component

from ..controls import button, heading, menu
from ..exports import EXPORTS


def layout() -> Component:
    entries = [
        button("Map as SVG", command="save-map", value="svg"),
        button("Map as PNG", command="save-map", value="png"),
    ]
    for group, kinds in groupby(EXPORTS, lambda kind: EXPORTS[kind].group):
        entries.append(heading(group))
        entries += [button(EXPORTS[kind].title, command="export", value=kind) for kind in kinds]
    return menu("Export", entries, icon="download")
