"""What the chosen weight means, for a survey and for a table of two of its variables."""

from corrlib._core.weights import WeightSums

from ..model.base import Choices
from ..model.controls import Element, choice
from ..model.table_choices import as_weights, column_of
from .study import Study

_PATH = "stability.weight_kind"
_NAMES = {"frequency": "Frequencies", "sampling": "Sampling weights"}


def weight_kind_control(method: str) -> Element:
    return choice("Weights are", _PATH, when=f"{method} weighted")


def weight_sums(study: Study, name: str) -> WeightSums:
    def compute() -> WeightSums:
        return WeightSums.of(as_weights(column_of(study.dataset.frame, name)).to_numpy(float))

    return study.remember(("weight sums", name), compute)


def weight_kind_choices(study: Study) -> Choices:
    """The first choice leaves it to the guess, and shows it."""
    if study.analysis.weight is None:
        return {_PATH: []}
    guess = weight_sums(study, study.analysis.weight).likely_kind
    return {_PATH: [("", f"{_NAMES[guess]} (a guess)"), *_NAMES.items()]}
