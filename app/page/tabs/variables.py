"""The Variables tab, which assets/js/variables/ fills."""

from ...model.controls import Element, element
from .tab import Tab


def _content() -> list[Element]:
    hint = element(
        "p",
        "Active variables make the map. Supplementary ones are placed on it afterwards. "
        "Click a name to bin, rename, order or pool its categories.",
        className="note",
    )
    listing = element("ul", id="variable-list", aria_label="Variables")
    parts = [element("div", [hint, listing]), element("div", id="variable-editor")]
    return [element("div", parts, className="variables")]


TAB = Tab(name="variables", title="Variables", content=_content, when="variables")
