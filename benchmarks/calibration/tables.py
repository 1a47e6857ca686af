"""Claims about two-way tables."""

from collections.abc import Callable

import numpy as np

import corrlib

from . import table_designs as draw
from .table_designs import Design
from .trial import Trial, Truth

#: Whether a claim is made of a fit.
Claim = Callable[[corrlib.CA], bool]
#: The design's name, the design, the truth, and the samples of the benchmark and of the tests.
Case = tuple[str, Design, Truth, int, int]

_REPLICATES = 99


def _trials(name: str, claim: Claim, *cases: Case) -> list[Trial]:
    def sampler(design: Design) -> Callable[[np.random.Generator], float]:
        return lambda random: claim(corrlib.ca(design(random)))

    return [
        Trial(f"Table: {name}", words, truth, sampler(design), samples, quick)
        for words, design, truth, samples, quick in cases
    ]


def _says(*phrases: str) -> Claim:
    def claim(fit: corrlib.CA) -> bool:
        text = str(fit.summary())
        return any(phrase in text for phrase in phrases)

    return claim


def _stated_abundances_are_real(fit: corrlib.CA) -> bool:
    return _says("beyond what chance")(corrlib.ca(fit.table, reference="abundances"))


def _is_real_without_doubt(fit: corrlib.CA) -> bool:
    text = str(fit.summary())
    return "beyond what chance" in text and "hangs on the guess" not in text


def _real_dims(count: int) -> Claim:
    return lambda fit: fit.random_tables(_REPLICATES).real_dims >= count


def _is_arch(fit: corrlib.CA) -> bool:
    # The rule is the same without the test, which takes most of the time.
    return "horseshoe" in str(fit.summary(is_counts=False))


def _taken_as(reference: str) -> Claim:
    return lambda fit: fit.reference == reference


def _names_an_ordinary_cell(fit: corrlib.CA) -> bool:
    """In `_ONE_BLOCK`, only cells among the first two rows and columns depart."""
    phrases = [each for paragraph in fit.summary().paragraphs for each in paragraph.phrases]
    cells = [(*each.rows, *each.columns) for each in phrases if each.text.endswith("times)")]
    return any(not set(cell) <= {"0", "1"} for cell in cells)


_ONE_BLOCK = np.ones((10, 8))
_ONE_BLOCK[:2, :2] += [[0.9, -0.9], [-0.9, 0.9]]
_AUTHORS, _STATUS = draw.published("authors"), draw.published("occupational_status")
_GRADIENT = draw.niches((30, 18))
_NO_NICHES = draw.no_niches((30, 18), 3)
_UNEVEN_SITES = draw.no_niches((30, 18), 3, site_spread=0.5)
_BANDED = draw.present(draw.niches((24, 16)))
_RANDOM_PRESENCE = draw.present(draw.no_niches((24, 16), 0.4, site_spread=0.7))
_TWO_CLASSES = draw.classes([0.1, 0.9], (10, 8), 1000)
_THREE_CLASSES = draw.classes([0.1, 0.3, 0.6], (12, 9), 1000)

# fmt: off
TRIALS = [
    *_trials(
        "beyond chance", _says("beyond what chance"),
        ("independent, 4 × 4, n = 592", draw.independent("eye_hair", 592), "false", 400, 0),
        ("independent, 5 × 4, n = 40", draw.independent("smoke", 40), "false", 400, 60),
        ("independent, 70 × 35, n = 300", draw.independent("mites", 300), "false", 150, 0),
        ("independent, 400 × 300, n = 20,000", draw.waves([], (400, 300), 20_000), "false", 100, 0),
        ("random 0/1, 24 × 16", _RANDOM_PRESENCE, "false", 150, 0),
        ("clumped, 30 × 18", draw.clumped(_NO_NICHES), "false", 150, 20),
        ("clumped, sites as columns", draw.transposed(draw.clumped(_NO_NICHES)), "false", 100, 0),
        ("clumped, uneven sites", draw.clumped(_UNEVEN_SITES), "false", 150, 0),
        ("`mites`, species shuffled", draw.shuffled("mites"), "false", 60, 0),
        ("300 from `mites`", draw.cases(draw.published("mites"), 300), "true", 30, 0),
        ("σ₁ = 0.5, 400 × 300, n = 20,000", draw.waves([0.5], (400, 300), 20_000), "true", 20, 0),
        ("banded 0/1, 24 × 16", _BANDED, "true", 30, 5),
        ("clumped gradient, 30 × 18", draw.clumped(_GRADIENT, 2), "true", 40, 5),
        ("clumped gradient, sites as columns", draw.transposed(draw.clumped(_GRADIENT, 2)),
         "true", 30, 0),
    ),
    *_trials(
        # The guess often takes mild clumping for counts, where it would be a real association.
        "beyond chance, without a doubt about the guess", _is_real_without_doubt,
        ("mildly clumped, 30 × 18", draw.clumped(_NO_NICHES, 3), "false", 150, 25),
        ("one gradient, 30 × 18", draw.clumped(_GRADIENT, 1000), "true", 40, 0),
    ),
    *_trials(
        "beyond chance, stated to be abundances", _stated_abundances_are_real,
        ("mildly clumped, 30 × 18", draw.clumped(_NO_NICHES, 3), "false", 100, 0),
    ),
    *_trials(
        "Dim 1 is real", _real_dims(1),
        ("independent, 5 × 4, n = 193", draw.independent("smoke", 193), "false", 400, 0),
        ("random 0/1, 24 × 16", _RANDOM_PRESENCE, "false", 300, 80),
        ("σ₁ = 0.25, 10 × 8, n = 1,000", draw.waves([0.25], (10, 8), 1000), "true", 100, 0),
    ),
    *_trials(
        "Dim 2 is real", _real_dims(2),
        ("two classes (10:90), 10 × 8, n = 1,000", _TWO_CLASSES, "false", 300, 60),
        ("two classes, 10 × 8, n = 150", draw.classes([0.3, 0.7], (10, 8), 150), "false", 300, 0),
        ("σ₁ = 0.4, 20 × 15, n = 600", draw.waves([0.4], (20, 15), 600), "false", 120, 0),
        ("σ = 0.3, 0.25, 10 × 8, n = 1,000", draw.waves([0.3, 0.25], (10, 8), 1000),
         "true", 100, 20),
    ),
    *_trials(
        "Dim 3 is real", _real_dims(3),
        ("three classes (10:30:60), 12 × 9, n = 1,000", _THREE_CLASSES, "false", 250, 40),
        ("σ = 0.3, 0.2, 8 × 6, n = 5,000", draw.waves([0.3, 0.2], (8, 6), 5000), "false", 300, 0),
        ("σ = 0.2, 0.15, 0.12, 8 × 6, n = 5,000", draw.waves([0.2, 0.15, 0.12], (8, 6), 5000),
         "true", 100, 0),
    ),
    *_trials(
        "strongly associated", _says("strongly"),
        ("1,000 from `authors` (w = 0.22)", draw.cases(_AUTHORS, 1000), "false", 100, 0),
        ("w = 0.4, 10 × 8, n = 400", draw.waves([0.4], (10, 8), 400), "false", 200, 40),
        ("300 from `occupational_status` (w = 0.64)", draw.cases(_STATUS, 300), "true", 100, 20),
    ),
    *_trials(
        "moderately or strongly", _says("moderately", "strongly"),
        ("2,000 from `authors` (w = 0.22)", draw.cases(_AUTHORS, 2000), "false", 100, 20),
        ("w = 0.4, 10 × 8, n = 400", draw.waves([0.4], (10, 8), 400), "true", 100, 0),
    ),
    *_trials(
        "a cell is named", _says("often than expected"),
        ("independent, 15 × 10, n = 3,000", draw.independent("nels", 3000), "false", 150, 0),
        ("3,000 from `nels`", draw.cases(draw.published("nels"), 3000), "true", 40, 5),
    ),
    *_trials(
        "an ordinary cell is named", _names_an_ordinary_cell,
        ("four cells of 80 depart, n = 1,500", draw.cases(_ONE_BLOCK, 1500), "false", 300, 50),
    ),
    *_trials(
        "an arch", _is_arch,
        ("independent, 8 × 8, n = 500", draw.waves([], (8, 8), 500), "false", 200, 0),
        ("two gradients, 30 × 18", draw.scattered(draw.niches((30, 18), 2, 0.25)),
         "false", 300, 50),
        ("three clusters, 30 × 18", draw.classes([1, 1, 1], (30, 18), 1000, 0.1), "false", 200, 50),
        ("one gradient, 30 × 18", draw.scattered(_GRADIENT), "true", 200, 30),
        ("one gradient, 0/1, 40 × 26", draw.present(draw.niches((40, 26), width=0.1)),
         "true", 100, 0),
    ),
    *_trials(
        "guessed to be clumped", _taken_as("abundances"),
        ("independent, 70 × 35, n = 3,000", draw.independent("mites", 3000), "false", 200, 20),
        ("300 from `occupational_status`", draw.cases(_STATUS, 300), "false", 200, 20),
        ("confusions, 20 × 20, n = 500", draw.confusions(20, 500), "false", 200, 20),
        ("five classes, 30 × 20, n = 1,000", draw.classes([1] * 5, (30, 20), 1000),
         "false", 200, 0),
        ("clumped, 30 × 18", draw.clumped(_NO_NICHES), "true", 200, 20),
        ("clumped, 15 × 10", draw.clumped(draw.no_niches((15, 10), 3)), "true", 200, 0),
        ("clumped gradient, 30 × 18", draw.clumped(_GRADIENT, 2), "true", 200, 20),
    ),
]
# fmt: on
