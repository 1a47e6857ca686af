"""The bar that says what is made of a file of respondents."""

from ..model.controls import Element, choice, element, switch

_ANALYSES = {"survey": "All variables", "table": "Two, crossed"}
_METHODS = {"indicator": "Indicator", "burt": "Burt", "adjusted": "Adjusted", "joint": "Joint"}
_MISSING = {"category": "A category", "passive": "Passive", "drop": "Drop the respondent"}
_ROWS = {"individuals": "Respondents", "profiles": "Answer patterns"}


def layout() -> Element:
    controls = [
        choice("Analyse", "method", _ANALYSES),
        choice("Rows", "table.crosstab.rows", when="table"),
        choice("Columns", "table.crosstab.columns", when="table"),
        choice("Weight", "table.crosstab.weight", when="table"),
        switch("Count missing answers", "table.crosstab.missing", when="table"),
        choice("Method", "survey.method", _METHODS, when="survey"),
        choice(
            "Dimensions", "survey.joint_dims", {f"{n}": f"{n}" for n in range(1, 6)}, when="joint"
        ),
        choice("Missing answers", "survey.missing", _MISSING, when="survey gaps"),
        choice("Weight", "survey.weight", when="survey"),
        choice("Show", "display.respondents", _ROWS, when="survey"),
        choice("Colour by", "display.color_by", when="survey"),
    ]
    return element(
        "div",
        controls,
        className="source",
        role="group",
        aria_label="What to analyse",
        data_when="cases",
    )
