"""The bar that chooses the method for a file of respondents, with each method's controls."""

from ..model.controls import Element, choice, element
from ..studies import STUDIES


def layout() -> Element:
    methods = {name: study.title for name, study in STUDIES.items()}
    controls = [choice("Analyse", "method", methods)]
    for study in STUDIES.values():
        controls += study.controls
    return element(
        "div",
        controls,
        className="source",
        role="group",
        aria_label="What to analyse",
        data_when="cases",
    )
