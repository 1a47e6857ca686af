"""Native controls that say in their attributes what they do; assets/js/controls/controls.js obeys.

They are not Dash inputs because the analysis must reach them as well, on undo and from a link,
and because every change has to pass through the browser's one queue of actions.

data-command  a command of the browser, with an optional data-value
data-action   an action for the server, as JSON
data-option   the path of a field of the analysis, which the control shows and sets
data-when     flags that must all hold for the element to show; "!flag" must not
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Element:
    """An HTML element as plain data. app/page/dash_layout.py makes a Dash component of it."""

    tag: str
    children: "Child | Sequence[Child] | None"
    attributes: Mapping[str, Any]


Child = Element | str


def element(tag: str, children: Child | Sequence[Child] | None = None, **given: Any) -> Element:
    """`data_when` stands for `data-when`. An empty attribute is left out, unless it is `value`."""
    attributes = {
        name.replace("_", "-"): value
        for name, value in given.items()
        if value != "" or name == "value"
    }
    return Element(tag, children, attributes)


def button(
    name: str,
    *,
    command: str = "",
    value: str = "",
    action: Mapping[str, object] | None = None,
    icon: str = "",
    look: str = "tool",
    bare: bool = False,
    hint: str = "",
    when: str = "",
) -> Element:
    """A button. A bare one shows only its icon."""
    return element(
        "button",
        "" if bare else element("span", name),
        className=f"{look} icon icon-{icon}" if icon else look,
        type="button",
        title=hint or (name if bare else ""),
        aria_label=name if icon else "",
        data_command=command,
        data_value=value,
        data_action=json.dumps(action) if action else "",
        data_when=when,
    )


def choice(
    name: str, path: str, options: Mapping[str, str] | None = None, *, when: str = ""
) -> Element:
    """A drop-down list. Without options of its own it takes the scene's `choices`."""
    listed = [element("option", text, value=value) for value, text in (options or {}).items()]
    select = element("select", listed, data_option=path)
    return element("label", [element("span", name), select], className="field", data_when=when)


def switch(name: str, path: str, *, hint: str = "", when: str = "") -> Element:
    """An option that is on or off."""
    return element(
        "button",
        name,
        className="switch",
        type="button",
        role="switch",
        aria_checked="false",
        data_option=path,
        data_when=when,
        title=hint,
    )


def menu(
    name: str, children: Sequence[Child], *, icon: str = "", bare: bool = False, when: str = ""
) -> Element:
    """A button that opens a small sheet of controls or text."""
    summary = element(
        "summary",
        "" if bare else element("span", name),
        className=f"tool icon icon-{icon}" if icon else "tool",
        aria_label=name,
        title=name if bare else "",
    )
    sheet = element("div", list(children), className="sheet")
    return element("details", [summary, sheet], className="menu", data_when=when)


def heading(text: str, *, when: str = "") -> Element:
    """A heading within a menu."""
    return element("h3", text, data_when=when)


def tabs(group: str, name: str, titles: Sequence[tuple[str, str, str]]) -> Element:
    """Tabs, each given as (name, title, when), that show the `pane` of the same name."""
    buttons = [
        element("button", title, role="tab", type="button", data_tab=tab, data_when=when)
        for tab, title, when in titles
    ]
    return element(
        "div", buttons, role="tablist", className="tabs", data_tabs=group, aria_label=name
    )


def pane(group: str, tab: str, children: Sequence[Child], *, look: str = "") -> Element:
    """What a tab shows."""
    return element(
        "div",
        list(children),
        role="tabpanel",
        className=f"pane {look}",
        data_pane=f"{group}/{tab}",
        aria_label=tab.capitalize(),
    )


def dialog(name: str, title: str, children: Sequence[Child]) -> Element:
    """A modal window, opened by the command "dialog" with its name."""
    close = button("Close", command="close-dialog", icon="close", bare=True)
    header = element("header", [element("h2", title), close])
    return element("dialog", [header, *children], id=f"{name}-dialog", aria_label=title)
