"""The Export menu in the header."""

from itertools import groupby

from ..exports import EXPORTS
from ..model.controls import Element, button, heading, menu


def layout() -> Element:
    entries = [
        button("Map as SVG", command="save-map", value="svg"),
        button("Map as PNG", command="save-map", value="png"),
    ]
    for group, kinds in groupby(EXPORTS, lambda kind: EXPORTS[kind].group):
        entries.append(heading(group))
        entries += [button(EXPORTS[kind].title, command="export", value=kind) for kind in kinds]
    return menu("Export", entries, icon="download")
