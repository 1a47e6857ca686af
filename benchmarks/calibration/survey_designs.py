"""Simulated surveys whose truth is known."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator


class Survey(NamedTuple):
    """The answers, and the keywords of `corrlib.mca`."""

    cases: pd.DataFrame
    options: dict[str, Any]


Design = Callable[[Generator], Survey]


def _answers(random: Generator, chances: np.ndarray) -> Survey:
    """Draw from chances by respondent, question and answer."""
    bounds = chances.cumsum(axis=2) / chances.sum(axis=2, keepdims=True)
    codes = (random.random((*chances.shape[:2], 1)) > bounds).sum(axis=2)
    names = [f"q{number}" for number in range(codes.shape[1])]
    return Survey(pd.DataFrame(codes, columns=names), {"active": names})


def unrelated(n: int, questions: int, answers: int, decay: float = 1) -> Design:
    """Each answer is `decay` times as likely as the one before."""
    chances = np.broadcast_to(decay ** np.arange(answers), (n, questions, answers))
    return lambda random: _answers(random, chances)


def classes(n: int, shares: tuple[float, ...], lean: float, questions: int = 8) -> Design:
    """Each class leans to its own one of four answers. K classes make K − 1 dimensions."""

    def draw(random: Generator) -> Survey:
        member = random.choice(len(shares), n, p=shares)
        favourite = (member[:, None] + np.arange(questions)) % 4
        return _answers(random, (1 - lean) / 4 + lean * np.eye(4)[favourite])

    return draw


def scales(n: int, traits: int, loading: float, questions: int = 8) -> Design:
    """Five-point scales that measure independent traits in turn."""

    def draw(random: Generator) -> Survey:
        trait = random.normal(size=(n, traits))[:, np.arange(questions) % traits]
        level = loading * trait + (1 - loading**2) ** 0.5 * random.normal(size=trait.shape)
        return _answers(random, np.eye(5)[np.digitize(level, [-1, -0.3, 0.3, 1])])

    return draw


def with_rare_answers(design: Design, share: float) -> Design:
    """Any answer may be replaced by one of three rare ones, which have this share together."""

    def draw(random: Generator) -> Survey:
        cases, options = design(random)
        rare = pd.DataFrame(random.integers(10, 13, cases.shape), columns=cases.columns)
        return Survey(cases.mask(random.random(cases.shape) < share, rare), options)

    return draw


def with_options(design: Design, **options: Any) -> Design:
    def draw(random: Generator) -> Survey:
        cases, own = design(random)
        return Survey(cases, own | options)

    return draw


def with_supplementary(design: Design, decay: float = 1, tie: float = 0) -> Design:
    """Adds a group and a number with gaps. With `tie`, the number follows the first answers."""

    def draw(random: Generator) -> Survey:
        cases, options = design(random)
        n, shares = len(cases), decay ** np.arange(6)
        number = random.normal(size=n) + tie * (cases["q0"] + cases["q1"])
        cases = cases.assign(
            group=random.choice(6, n, p=shares / shares.sum()),
            number=number.where(random.random(n) > 0.2),
        )
        roles = {"supplementary": ["group"], "supplementary_numeric": ["number"]}
        return Survey(cases, options | roles)

    return draw


def weighted(design: Design, scheme: str) -> Design:
    """Weights are "lognormal", whole "expansion" factors, or "tied" to the first group."""

    def draw(random: Generator) -> Survey:
        cases, options = design(random)
        weights = random.lognormal(0, 0.7, len(cases))
        if scheme == "expansion":
            weights = np.ceil(500 * weights)
        elif scheme == "tied":
            weights = np.where(cases["group"] == 0, 4.5, 1)
        return Survey(cases, options | {"weights": weights, "weight_kind": "sampling"})

    return draw


def as_frequencies(design: Design) -> Design:
    """A line for each pattern of answers, with its count."""

    def draw(random: Generator) -> Survey:
        cases, options = design(random)
        return Survey(cases.value_counts().reset_index(), options | {"weights": "count"})

    return draw
