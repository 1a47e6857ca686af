"""A view is drawn by Dash callbacks, from a store that the browser fills while the view shows."""

from collections.abc import Callable
from dataclasses import dataclass

from dash import Dash, dcc, set_props
from dash.development.base_component import Component

from ..analysis import Analysis
from ..controls import pane
from ..errors import explain
from ..services import current_services
from ..studies import Study, study_of
from ..values import Label, Value


@dataclass(frozen=True, kw_only=True)
class View:
    """Its callbacks take the store `<name>-context` as input, and give it to `study_in`."""

    name: str
    title: str
    content: Callable[[], list[Component]]
    add_callbacks: Callable[[Dash], None]
    #: The flags under which it shows.
    when: str = ""

    def layout(self) -> Component:
        store = dcc.Store(id=f"{self.name}-context")
        return pane("view", self.name, [store, *self.content()], look="view")


class Context(Value):
    """The open analysis. It comes from the browser, like any request."""

    id: Label
    analysis: Analysis
    #: Changes when more has been computed for the same analysis.
    turn: int = 0


def study_in(context: object) -> Study:
    """The study that a context store names."""
    valid, services = Context.model_validate(context), current_services()
    return study_of(services, services.store.record(valid.id).dataset_id, valid.analysis)


def show_error(error: Exception) -> None:
    """What any callback raises reaches the user as a message, and changes nothing."""
    set_props("error", {"data": {"text": explain(error)[0]}})
