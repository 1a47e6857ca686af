"""The selection's numbers: see assets/js/panels/numbers.js."""

from ...model.controls import button, element, menu
from .panel import Panel


def _role(role: str) -> dict[str, object]:
    return {"type": "set_role", "role": role, "keys": None}


def _show(how: str) -> dict[str, object]:
    return {"type": "show_labels", "how": how, "keys": None}


_MARKING = element(
    "div",
    [
        button(
            "Make a group",
            command="make-group",
            look="tool outlined",
            hint="Give these points a name, a colour and a shape",
        ),
        # assets/js/panels/groups.js fills it.
        menu("Groups", [element("div", className="group-commands")], when="grouped"),
        menu(
            "Labels",
            [
                button("Rename the label", command="rename-label", when="one-selected"),
                button("Label only these", action=_show("only")),
                button("Label these too", action=_show("show")),
                button("Hide these labels", action=_show("hide")),
            ],
        ),
    ],
    className="marking-tools",
    data_when="selection",
)

PANEL = Panel(
    name="numbers",
    title="Selection",
    help="Mass is a point's share of the total, contribution is how much of the map's two axes it "
    "makes, and quality is how much of the point those axes show, all before any move by hand.",
    slot="selection",
    above=[_MARKING],
    tools=[
        button(
            "Clear the selection",
            command="clear-selection",
            icon="close",
            bare=True,
            when="selection",
        ),
        button(
            "Make supplementary",
            action=_role("supplementary"),
            look="tool outlined",
            hint="Keep these on the map, but let the other points alone decide the axes",
            when="counts active-selected",
        ),
        button(
            "Make active",
            action=_role("active"),
            look="tool outlined",
            when="passive-selected !active-selected",
        ),
        button(
            "Make passive",
            action=_role("supplementary"),
            look="tool outlined",
            hint="Keep these categories on the map, but let the others alone decide the axes",
            when="variables active-selected",
        ),
        menu(
            "More",
            [
                button("Exclude from the analysis", action=_role("excluded")),
                button(
                    "Analyse as a subset",
                    action={"type": "subset", "keys": None},
                    hint="Map only these, keeping the masses and averages of the whole table",
                ),
                button("Merge into one", action={"type": "merge", "keys": None}),
            ],
            when="counts selection",
        ),
    ],
)
