"""This browser's analyses and links, on the first screen. assets/js/shell/library.js fills it."""

from ..model.controls import Element, button, dialog, element


def layout() -> Element:
    listed = [
        element("h2", "Your analyses", id="library-title", tabIndex=-1),
        element("ul"),
        button("Show all", command="show-library"),
    ]
    answers = [
        button("Cancel", command="close-dialog", look="secondary"),
        button("Delete", command="confirm-removal", look="primary danger"),
    ]
    hints = [
        element("p", ["Looking for earlier analyses? ", *words], hidden=True, data_way=way)
        for way, words in _ways_back().items()
    ]
    return element(
        "div",
        [
            element("section", listed, id="library", hidden=True, aria_labelledby="library-title"),
            element("div", hints, id="lost", className="note"),
            element("div", button("Sign out", command="sign-out"), id="sign-out", hidden=True),
            dialog(
                "removal",
                "Delete",
                [element("div", className="content"), element("footer", answers)],
            ),
        ],
    )


def _ways_back() -> dict[str, list[str | Element]]:
    recover = element("code", "spreadplot recover")
    return {
        "key": [
            "Open the address after “Your library” in the window where you started Spreadplot. "
            "If some are still missing, run ",
            recover,
            ".",
        ],
        "recover": ["Run ", recover, " in a terminal to bring in those made in other browsers."],
        "hosted": [
            "They are listed in the browser that made them. If its cookies are gone, find their "
            "addresses in its history and ask whoever runs this server to use ",
            recover,
            ".",
        ],
    }
