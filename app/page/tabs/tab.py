"""A tab beside Explore. Its browser code fetches its content, and only while it shows."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from ...model.controls import pane


@dataclass(frozen=True, kw_only=True)
class View:
    """The tab, and the frame that the browser fills."""

    name: str
    title: str
    content: Callable[[], list[Component]]
    #: The flags under which it shows.
    when: str = ""

    def layout(self) -> Component:
        return pane("view", self.name, self.content(), look="view")
