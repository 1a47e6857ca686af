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
from typing import Any

from dash import html
from dash.development.base_component import Component

Child = Component | str


def attributes(**values: object) -> dict[str, Any]:
    """Spell `data_when` as `data-when`, and drop what is empty."""
    return {name.replace("_", "-"): value for name, value in values.items() if value != ""}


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
) -> Component:
    """A button. A bare one shows only its icon."""
    return html.Button(
        "" if bare else html.Span(name),
        className=f"{look} icon icon-{icon}" if icon else look,
        type="button",
        **attributes(
            title=hint or (name if bare else ""),
            aria_label=name if icon else "",
            data_command=command,
            data_value=value,
            data_action=json.dumps(action) if action else "",
            data_when=when,
        ),
    )


def choice(
    name: str, path: str, options: Mapping[str, str] | None = None, *, when: str = ""
) -> Component:
    """A drop-down list. Without options of its own it takes the scene's `choices`."""
    listed = [html.Option(text, value=value) for value, text in (options or {}).items()]
    select = html.Select(listed, **attributes(data_option=path))
    return html.Label([html.Span(name), select], className="field", **attributes(data_when=when))


def switch(name: str, path: str, *, hint: str = "", when: str = "") -> Component:
    """An option that is on or off."""
    return html.Button(
        name,
        className="switch",
        type="button",
        role="switch",
        **attributes(aria_checked="false", data_option=path, data_when=when, title=hint),
    )


def menu(
    name: str, children: Sequence[Child], *, icon: str = "", bare: bool = False, when: str = ""
) -> Component:
    """A button that opens a small sheet of controls or text."""
    summary = html.Summary(
        "" if bare else html.Span(name),
        className=f"tool icon icon-{icon}" if icon else "tool",
        **attributes(aria_label=name, title=name if bare else ""),
    )
    sheet = html.Div(list(children), className="sheet")
    return html.Details([summary, sheet], className="menu", **attributes(data_when=when))


def heading(text: str, *, when: str = "") -> Component:
    """A heading within a menu."""
    return html.H3(text, **attributes(data_when=when))


def tabs(group: str, name: str, titles: Sequence[tuple[str, str, str]]) -> Component:
    """Tabs, each given as (name, title, when), that show the `pane` of the same name."""
    buttons = [
        html.Button(title, role="tab", type="button", **attributes(data_tab=tab, data_when=when))
        for tab, title, when in titles
    ]
    return html.Div(
        buttons, role="tablist", className="tabs", **attributes(data_tabs=group, aria_label=name)
    )


def pane(group: str, tab: str, children: Sequence[Child], *, look: str = "") -> Component:
    """What a tab shows."""
    return html.Div(
        list(children),
        role="tabpanel",
        className=f"pane {look}",
        **attributes(data_pane=f"{group}/{tab}", aria_label=tab.capitalize()),
    )


def dialog(name: str, title: str, children: Sequence[Child]) -> Component:
    """A modal window, opened by the command "dialog" with its name."""
    close = button("Close", command="close-dialog", icon="close", bare=True)
    header = html.Header([html.H2(title), close])
    return html.Dialog([header, *children], id=f"{name}-dialog", **attributes(aria_label=title))
