"""The dialogs for typing, previewing and uploading data. assets/js/intake/ fills them."""

from ..model.controls import Element, button, dialog, element


def layout() -> Element:
    return element("div", [_sheet(), _preview(), _progress()], id="intake")


def _sheet() -> Element:
    hint = (
        "Put labels in the first row and column, and counts inside. Paste with Ctrl+V (⌘V on a "
        "Mac). The sheet grows as you go."
    )
    footer = [
        button("Clear", command="clear-sheet"),
        element("p", className="status", role="status"),
        button("Analyse", command="open-sheet", look="primary", hint="Ctrl+Enter"),
    ]
    parts = [
        element("p", hint, className="note"),
        element("div", className="cells"),
        element("footer", footer),
    ]
    return dialog("sheet", "Type or paste a table", parts)


def _preview() -> Element:
    cells = element(
        "div", className="cells", tabIndex=0, role="region", aria_label="Cells of the file"
    )
    pages = element("label", [element("span", "Columns"), element("select")], className="field")
    about = element("div", [element("p", className="note file"), pages], className="about")
    roles = element(
        "div",
        [element("p", className="note", aria_live="polite"), element("div", className="row")],
        className="roles",
        role="group",
        aria_label="Role of the selected columns",
    )
    # The roles show above the cells, but follow them so that Tab leads from a column to its role.
    file = [about, cells, roles, element("div", className="guesses")]
    overrides = element(
        "div", className="overrides", role="group", aria_label="How to read the file"
    )
    footer = [
        element("p", className="status", role="status"),
        button("Cancel", command="close-dialog", look="secondary"),
        button("Analyse", command="confirm-reading", look="primary"),
    ]
    parts = [
        element("div", className="messages", aria_live="polite"),
        element("div", [element("div", file, className="shown"), overrides], className="reading"),
        element("footer", footer),
    ]
    return dialog("preview", "How the file was read", parts)


def _progress() -> Element:
    parts = [
        element("p", className="phase", id="progress-phase", role="status"),
        element("progress", aria_labelledby="progress-phase"),
        element(
            "footer",
            [
                element("p", className="status"),
                button("Cancel", command="close-dialog", look="secondary"),
            ],
        ),
    ]
    return element("dialog", parts, id="progress-dialog", aria_label="Opening the file")
