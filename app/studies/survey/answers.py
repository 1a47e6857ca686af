"""A survey's two kinds of points, and how its categories are named."""

from collections import Counter
from dataclasses import dataclass

import corrlib
from corrlib._figures.chart import Floats
from corrlib._figures.maps.looks import RESPONDENT_COLOR

from ...model.rich_text import grid_item, shortened
from ..drawn_points import Group, Positions, key_of

NAME_LETTERS = 20
_WHOLE_WORDS_LETTERS = 24
# Joins a variable and a category in a key. Unlike a colon, it cannot be typed in a label.
_JOINT = "\x1f"


def category_name(pair: tuple[str, str]) -> str:
    return _JOINT.join(pair)


def category_named(name: str) -> tuple[str, str]:
    variable, _, category = name.partition(_JOINT)
    return variable, category


def category_key(pair: tuple[str, str]) -> str:
    return key_of("columns", category_name(pair))


def category_label(pair: tuple[str, str]) -> str:
    """A long question is cut, so that the answer still shows."""
    variable, category = pair
    return f"{shortened(variable, NAME_LETTERS)}: {category}"


def questions_in_whole_words(variables: list[str]) -> dict[str, str]:
    """For the questions that `category_label` cuts: their first and last words, if those differ."""
    long = [name for name in variables if "…" in shortened(name, NAME_LETTERS)]
    short = {name: _outer_words(name) for name in long}
    counts = Counter(short.values())
    return {name: text if counts[text] == 1 else name for name, text in short.items()}


def _outer_words(question: str) -> str:
    words = (grid_item(question) or question).split()
    count = len(words)
    while len(words) > 2 and len(" ".join(words)) > _WHOLE_WORDS_LETTERS:
        del words[len(words) // 2]
    head = (len(words) + 1) // 2
    return " ".join(words if len(words) == count else [*words[:head], "…", *words[head:]])


@dataclass(frozen=True, kw_only=True)
class Categories(Group):
    """A survey's categories, labelled by (variable, category)."""

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return list(self.points.labels[self.shown])

    @property
    def names(self) -> list[str]:
        return [category_name(pair) for pair in self.pairs]

    @property
    def labels(self) -> list[str]:
        return [category_label(pair) for pair in self.pairs]


@dataclass(frozen=True, kw_only=True)
class Respondents(Group):
    """Individuals, or answer patterns. Only those that are drawn are placed during a drag."""

    #: For each drawn point, an individual who stands there.
    individuals: Positions

    @property
    def color(self) -> str:
        return RESPONDENT_COLOR

    @property
    def sampling(self) -> str:
        return "a random sample (seed 0); selections and statistics use all"

    def places(self, view: corrlib.Map) -> Floats:
        assert isinstance(view, corrlib.SurveyMap)
        places: Floats = view.rows_at(self.individuals).to_numpy()
        return places
