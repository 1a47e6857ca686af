"""The page. It is the same for every address; the browser shows the part that the address names."""

from ..model.controls import Element, element
from . import intake_dialogs, start, workspace


def layout() -> Element:
    return element(
        "div",
        [
            start.layout(),
            workspace.layout(),
            intake_dialogs.layout(),
            element(
                "div",
                "The server is not answering. Your work is kept and will be sent when it is back.",
                id="outage",
                role="alert",
                hidden=True,
            ),
            element("div", element("p", "Drop the file to open it"), id="drop-cover", hidden=True),
            element("div", id="jobs"),
            element("div", id="toast"),
            element("div", id="announcer", className="unseen", aria_live="polite"),
        ],
        id="app",
    )
