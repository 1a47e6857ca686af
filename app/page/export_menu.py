"""The Export menu in the header."""

from itertools import groupby

from ..exports import EXPORTS
from ..model.controls import Element, button, heading, menu


def layout() -> Element:
    entries = [button("Figure for a paper or a slide", command="figure", value="map")]
    listed = [kind for kind, export in EXPORTS.items() if export.group]
    for group, kinds in groupby(listed, lambda kind: EXPORTS[kind].group):
        entries.append(heading(group))
        entries += [button(EXPORTS[kind].title, command="export", value=kind) for kind in kinds]
    return menu("Export", entries, icon="download")
