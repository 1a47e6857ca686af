"""A tab beside Explore. Its browser code fetches its content, and only while it shows."""

from collections.abc import Callable
from dataclasses import dataclass

from ...model.controls import Element, pane


@dataclass(frozen=True, kw_only=True)
class Tab:
    """The tab, and the frame that the browser fills."""

    name: str
    title: str
    content: Callable[[], list[Element]]
    #: The flags under which it shows.
    when: str = ""

    def layout(self) -> Element:
        return pane("view", self.name, self.content(), look="view")
