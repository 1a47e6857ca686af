"""Claims about surveys."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.random import Generator

import corrlib

from .survey_designs import (
    Design,
    as_frequencies,
    classes,
    scales,
    unrelated,
    weighted,
    with_options,
    with_rare_answers,
    with_supplementary,
)
from .trial import Trial, Truth

Sample = Callable[[Generator], float]
_REPLICATES = 100


def _fit(design: Design, random: Generator) -> corrlib.MCA:
    cases, options = design(random)
    return corrlib.mca(cases, **options)


def says(words: str) -> Callable[[Design], Sample]:
    return lambda design: lambda random: words in str(_fit(design, random).summary())


def real_dims(least: int) -> Callable[[Design], Sample]:
    def sample(design: Design, random: Generator) -> bool:
        fit = _fit(design, random).truncated(least)
        chance = fit.random_tables(_REPLICATES, int(random.integers(2**32)))
        text = str(fit.summary(random_tables=chance))
        return bool(re.search(f"(Dim {least} stands|first {least} dimensions stand) out", text))

    return lambda design: lambda random: sample(design, random)


def large_test_values(design: Design) -> Sample:
    return lambda random: abs(_fit(design, random).test_values["dim1"]["group", "0"]) > 2


def typical_answer(share: float, *, by_answer: bool = False) -> Callable[[Design], Sample]:
    """The page's rule, for a random selection or for those who gave an answer to q0."""

    def sample(design: Design, random: Generator) -> bool:
        cases, options = design(random)
        mask = (cases["q0"] == 0).to_numpy() if by_answer else random.random(len(cases)) < share
        named = corrlib.mca(cases, **options)._typical_answers(mask).index
        return any(not by_answer or variable != "q0" for variable, _ in named)

    return lambda design: lambda random: sample(design, random)


def coverage(population: Design) -> Callable[[Design], Sample]:
    """The share of ellipses that hold their category's place in a very large sample."""

    @cache
    def truth() -> corrlib.MCA:
        return _fit(population, np.random.default_rng(2**32))

    def sample(design: Design, random: Generator) -> float:
        fit = _fit(design, random)
        own, mass = fit.map().columns, fit.categories.mass.to_numpy()[:, None]
        target = truth().map().columns.loc[own.index].to_numpy()
        # Axes have no direction of their own, so the truth is turned as the replicates are.
        left, _, right = np.linalg.svd(target.T @ (own.to_numpy() * mass))
        ellipses = fit.bootstrap(_REPLICATES * 2).ellipses().loc["columns"]
        x, y = (target @ left @ right - own.to_numpy()).T
        cos, sin = np.cos(ellipses["angle"]), np.sin(ellipses["angle"])
        along, across = (
            (x * cos + y * sin) / ellipses["major"],
            (y * cos - x * sin) / ellipses["minor"],
        )
        return float((along**2 + across**2 <= 1).mean())

    return lambda design: lambda random: sample(design, random)


def _trials(
    claim: str,
    rule: Callable[[Design], Sample],
    truth: Truth,
    designs: dict[str, Design],
    samples: int = 200,
    quick_samples: int = 0,
) -> list[Trial]:
    """A trial for each design. Only the first is in the tests."""
    return [
        Trial(f"Survey: {claim}", name, truth, rule(design), samples, 0 if at else quick_samples)
        for at, (name, design) in enumerate(designs.items())
    ]


_HALVES, _UNEVEN, _THIRDS = (0.5, 0.5), (0.1, 0.9), (1 / 3,) * 3
_UNRELATED = {
    "Unrelated, 8 × 8 answers, many rare, n = 100": unrelated(100, 8, 8, 0.5),
    "Unrelated, 6 × 4 answers, n = 300": unrelated(300, 6, 4),
    "Unrelated, 4 × 16 answers, n = 200": unrelated(200, 4, 16),
    "Unrelated, lognormal weights, n = 300": weighted(unrelated(300, 6, 4, 0.6), "lognormal"),
    "Unrelated, some rare answers, n = 5,000": unrelated(5000, 5, 5, 0.5),
}
_ONE_DIM = {
    "Two classes 10:90, n = 300": classes(300, _UNEVEN, 0.8),
    "Two classes 50:50, n = 100": classes(100, _HALVES, 0.5),
    "Two classes, rare answers, n = 150": with_rare_answers(classes(150, _HALVES, 0.7, 6), 0.03),
    "Two classes 10:90, n = 5,000": classes(5000, _UNEVEN, 0.8),
    "Two classes, lognormal weights, n = 300": weighted(classes(300, _HALVES, 0.5), "lognormal"),
    "Two classes, adjusted, passive answers, n = 300": with_options(
        classes(300, _HALVES, 0.5), method="adjusted", passive_categories=[("q0", 0), ("q1", 3)]
    ),
}
_WEAK = {"Two weak classes, n = 300": classes(300, _HALVES, 0.35)}
_GROUPED = with_supplementary(scales(500, 1, 0.7))
_WEIGHTED_GROUPS = {
    f"Random group, {scheme} weights, n = 500": weighted(_GROUPED, scheme)
    for scheme in ("expansion", "lognormal")
}
_RANDOM_GROUPS = {
    "Random group, weights tied to it, n = 500": weighted(_GROUPED, "tied"),
    "Random group and number, n = 100": with_supplementary(scales(100, 1, 0.7)),
    "Random small groups, rare answers, n = 100": with_supplementary(
        unrelated(100, 6, 6, 0.4), 0.4
    ),
    "Random group, within a class, n = 500": with_options(_GROUPED, within=("q0", 2)),
    **_WEIGHTED_GROUPS,
}
_TIED = with_supplementary(scales(200, 1, 0.7), tie=0.3)
_THREE = classes(300, _THIRDS, 0.5, questions=5)
_related, _goes_with, _arch = says("most closely related"), says("goes with"), says("an arch")

TRIALS: list[Trial] = [
    *_trials("two questions are related", _related, "false", _UNRELATED, quick_samples=60),
    *_trials(
        "two questions are related",
        _related,
        "true",
        _WEAK | {"One trait, n = 100": scales(100, 1, 0.75)},
        100,
        15,
    ),
    *_trials("Dim 1 stands out", real_dims(1), "false", _UNRELATED, 150),
    *_trials("Dim 1 stands out", real_dims(1), "true", _WEAK, 100),
    *_trials("Dim 2 stands out", real_dims(2), "false", _ONE_DIM, 150, 40),
    *_trials(
        "Dim 2 stands out",
        real_dims(2),
        "true",
        {
            "Three classes, n = 300": classes(300, _THIRDS, 0.35),
            "Three weak classes, n = 5,000": classes(5000, _THIRDS, 0.17),
        },
        100,
        10,
    ),
    *_trials("goes with", _goes_with, "false", _RANDOM_GROUPS, quick_samples=60),
    *_trials(
        "goes with",
        _goes_with,
        "true",
        {
            "Tied number, n = 200": _TIED,
            "Tied number, lognormal weights, n = 200": weighted(_TIED, "lognormal"),
        },
        100,
        15,
    ),
    *_trials("test value beyond ±2", large_test_values, "false", _WEIGHTED_GROUPS, 400, 60),
    *_trials("answer marks a selection", typical_answer(0.15), "false", _UNRELATED, 200, 40),
    *_trials(
        "answer marks a selection",
        typical_answer(0, by_answer=True),
        "true",
        {"Two classes, n = 300": classes(300, _HALVES, 0.5)},
        100,
        15,
    ),
    *_trials(
        "arch",
        _arch,
        "false",
        {
            "Two traits, n = 300": scales(300, 2, 0.7),
            "Three classes, n = 300": _THREE,
            "Unrelated, 3 × 3 answers, n = 300": unrelated(300, 3, 3),
        },
    ),
    *_trials("arch", _arch, "true", {"One trait, n = 300": scales(300, 1, 0.85)}, 100, 15),
    *_trials(
        "95% ellipses",
        coverage(classes(200_000, _THIRDS, 0.5, questions=5)),
        "coverage",
        {
            "Three classes, n = 300": _THREE,
            "Three classes, n = 100": classes(100, _THIRDS, 0.5, questions=5),
            "Three classes, frequencies, n = 300": as_frequencies(_THREE),
            "Three classes, expansion weights, n = 300": weighted(_THREE, "expansion"),
        },
        60,
    ),
]
