"""Ellipses, and claims about single points.

A map is defined only up to a rotation, so the true map is first turned onto the sample's, just as
the replicates are. Coverage is that of the points that get no warning.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import orthogonal_procrustes

import corrlib
from tests import reference

from .trial import Trial

Random = np.random.Generator
Fit = corrlib.CA | corrlib.MCA
#: Draws a sample, and gives the population's fit and the sample's.
Design = Callable[[Random], tuple[Fit, Fit]]

_REPLICATES = 200
_table = cache(reference.table)


def _drawn(means: pd.DataFrame, n: int, random: Random) -> pd.DataFrame:
    shares = means.to_numpy().ravel() / means.to_numpy().sum()
    return pd.DataFrame(
        random.multinomial(n, shares).reshape(means.shape), means.index, means.columns
    )


def _counts(name: str, n: int, random: Random, **options: Any) -> tuple[Fit, Fit]:
    sample = _drawn(_table(name), n, random)
    return corrlib.ca(_table(name), **options), corrlib.ca(sample, reference="counts", **options)


@cache
def _sites(kind: str) -> tuple[pd.DataFrame, corrlib.CA]:
    """20,000 sites along two gradients, and 20 species with a bell-shaped response to them."""
    random = np.random.default_rng(0)
    sites, species = (random.uniform(-1, 1, (count, 2)) * [2, 1.5] for count in (20_000, 20))
    means = 6 * np.exp(-np.square(sites[:, None] - species).sum(axis=2) / 2)
    counts = random.negative_binomial(1, 1 / (1 + means))
    table = pd.DataFrame(counts.clip(max=1) if kind == "presence" else counts)
    table = table[table.any(axis=1)]
    return table, corrlib.ca(table, n_dims=2)


def _site_sample(kind: Any, n: int, random: Random) -> tuple[Fit, Fit]:
    table, truth = _sites(kind)
    return truth, corrlib.ca(table.sample(n, random_state=random), reference=kind)


@cache
def _survey() -> tuple[pd.DataFrame, corrlib.MCA]:
    answers = corrlib.read("data/wg93.csv").frame[list("ABCD")].astype(str)
    return answers, corrlib.mca(answers)


def _respondents(n: int, random: Random, *, weighted: bool = False) -> tuple[Fit, Fit]:
    answers, truth = _survey()
    sample = answers.sample(n, replace=True, random_state=random, ignore_index=True)
    weights = random.lognormal(0, 0.7, n) if weighted else None
    return truth, corrlib.mca(sample, weights=weights)


def _coverage(
    design: Design,
    random: Random,
    *,
    dims: tuple[int, ...] = (1, 2),
    scaling: str = "symmetric",
    only: str | None = None,
) -> float:
    truth, fit = design(random)
    if fit.n_dims < max(dims):
        return np.nan
    boot = fit.bootstrap(_REPLICATES, int(random.integers(2**31)), dims=dims)
    if boot._understates(scaling):
        return np.nan
    shapes = boot.ellipses(scaling)
    keys = shapes.index.unique(0)

    def places(of: Fit, scaling: str) -> Any:
        sets = of.map(scaling, dims).sets
        return np.vstack([sets[key].loc[fit.point_sets()[key].labels] for key in keys])

    sets = shapes.index.get_level_values(0)
    mass = np.concatenate([fit.point_sets()[key].mass for key in keys])
    root = np.sqrt(mass * sets.isin(["rows", "columns"]))[:, None]
    turn = orthogonal_procrustes(*(root * places(each, "symmetric") for each in (truth, fit)))[0]
    x, y, major, minor, angle = shapes.to_numpy().T
    true = places(truth, scaling) @ turn @ np.array([1, 1j])[: len(dims)]
    offset = (true - x - 1j * y) * np.exp(-1j * angle)
    inside = np.hypot(offset.real / major, offset.imag / minor.clip(min=1e-50)) <= 1
    counted = ~boot.too_rare.to_numpy() & (sets == only if only else True)
    return float(inside[counted].mean()) if counted.any() else np.nan


def _gradient(height: int, width: int, strength: float) -> pd.DataFrame:
    """One dimension. With an odd height, the middle row is exactly average."""
    rows, columns = np.linspace(-1, 1, height), np.linspace(-1, 1, width)
    return pd.DataFrame(1 + strength * np.outer(rows, columns))


def _says(words: str, means: pd.DataFrame, n: int, random: Random, label: str = "") -> float:
    """Whether the summary has these words, and if a row's label is given, about that row."""
    fit = corrlib.ca(_drawn(means, n, random), reference="counts")
    if "on its own" in words:
        summary = fit.summary(influence=fit.influence(limit=2))
    else:
        summary = fit.summary(bootstrap=fit.bootstrap(_REPLICATES))
    return any(
        words in str(each) and (not label or any(label in phrase.rows for phrase in each.phrases))
        for each in summary.paragraphs
    )


def _covers(design: str, draw: Design, samples: int = 300, quick: int = 0, **options: Any) -> Trial:
    shape = "interval" if options.get("dims") == (1,) else "ellipse"
    sample = partial(_coverage, draw, **options)
    return Trial(f"A 95% {shape} covers its point", design, "coverage", sample, samples, quick)


def _claims(words: str, design: str, true: bool, *table: Any, quick: int = 0, **row: Any) -> Trial:
    sample = partial(_says, words, *table, **row)
    return Trial(f"“{words}”", design, "true" if true else "false", sample, 300, quick)


_EVERY, _CENTRAL, _ALONE = "Every point differs", "cannot be told from the average", "on its own"
_ONE_ODD_ROW = pd.DataFrame([[3, 3, 3, 0, 0, 0, 0, 0], *[[1] * 8] * 9])

TRIALS: list[Trial] = [
    _covers("smoke, n = 60", partial(_counts, "smoke", 60), quick=60),
    _covers("smoke, n = 193", partial(_counts, "smoke", 193)),
    _covers("smoke, n = 60", partial(_counts, "smoke", 60), dims=(1,)),
    _covers("eye_hair, n = 100", partial(_counts, "eye_hair", 100), dims=(1,), quick=60),
    _covers("eye_hair, n = 100", partial(_counts, "eye_hair", 100)),
    _covers("eye_hair, n = 592", partial(_counts, "eye_hair", 592)),
    _covers("eye_hair, n = 592, row scaling", partial(_counts, "eye_hair", 592), scaling="row"),
    _covers("smoke, n = 2,000, row scaling", partial(_counts, "smoke", 2000), scaling="row"),
    _covers("caithness, n = 5,387", partial(_counts, "caithness", 5387)),
    _covers("nels, n = 10,105", partial(_counts, "nels", 10_105), 100),
    _covers("authors, n = 1,000", partial(_counts, "authors", 1000), 100),
    _covers(
        "caithness, n = 100, a supplementary row",
        partial(_counts, "caithness", 100, supplementary_rows=[_table("caithness").index[0]]),
        only="supplementary_rows",
    ),
    _covers("species at 40 sites, 0/1", partial(_site_sample, "presence", 40), 100, only="columns"),
    _covers(
        "species at 150 sites, 0/1", partial(_site_sample, "presence", 150), 60, only="columns"
    ),
    _covers(
        "species at 40 sites, clumped",
        partial(_site_sample, "abundances", 40),
        100,
        15,
        only="columns",
    ),
    _covers(
        "species at 150 sites, clumped",
        partial(_site_sample, "abundances", 150),
        60,
        only="columns",
    ),
    _covers("wg93, 100 respondents", partial(_respondents, 100), 60),
    _covers(
        "wg93, 300 respondents, sampling weights", partial(_respondents, 300, weighted=True), 60
    ),
    _claims(_EVERY, "3 × 3, no association, n = 300", False, _gradient(3, 3, 0), 300),
    _claims(
        _EVERY, "5 × 12, one average row, n = 3,000", False, _gradient(5, 12, 0.9), 3000, quick=60
    ),
    _claims(_EVERY, "3 × 4, one average row, n = 3,000", False, _gradient(3, 4, 0.9), 3000),
    _claims(_EVERY, "caithness, n = 5,387", True, _table("caithness"), 5387, quick=20),
    _claims(_CENTRAL, "5 × 6, an end row, n = 1,000", False, _gradient(5, 6, 0.9), 1000, label="0"),
    _claims(
        _CENTRAL, "5 × 6, the average row, n = 1,000", True, _gradient(5, 6, 0.9), 1000, label="2"
    ),
    _claims(
        _ALONE, "10 × 8, no association, n = 1,000", False, _gradient(10, 8, 0), 1000, quick=40
    ),
    _claims(_ALONE, "5 × 4, no association, n = 200", False, _gradient(5, 4, 0), 200),
    _claims(_ALONE, "caithness, n = 5,387", False, _table("caithness"), 5387),
    _claims(
        _ALONE, "10 × 8, one odd row, n = 2,000", True, _ONE_ODD_ROW, 2000, quick=20, label="0"
    ),
]
