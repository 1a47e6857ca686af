"""Make tables of counts, wide or in long form."""

import numpy as np
from numpy.typing import NDArray

from .fields import FIELDS, Field
from .sample import Column, Sample

#: The ranges of the numbers of rows and of columns.
_SIZES = {
    "tiny": ((3, 5), (3, 4)),
    "small": ((5, 12), (4, 9)),
    "tall": ((20, 90), (4, 12)),
    "wide": ((8, 30), (20, 60)),
}
#: The typical count in a cell.
_MEANS = {"counts": 25, "large": 4000, "sparse": 0.8, "0/1": 0.6, "decimals": 12}


def make_table(rng: np.random.Generator, in_spreadsheet: bool) -> Sample:
    """A two-way table. Totals, titles and blanks for zeros are commoner in a spreadsheet."""
    field = FIELDS[rng.integers(len(FIELDS))]
    size = str(rng.choice(list(_SIZES), p=[0.15, 0.45, 0.25, 0.15]))
    cells = str(rng.choice(list(_MEANS), p=[0.5, 0.15, 0.17, 0.1, 0.08]))
    if size == "tiny" and _MEANS[cells] < 1:
        cells = "counts"
    counts = _counts(rng, size, cells)
    height, width = counts.shape
    traits = ["table", size, cells]

    rows: Column = list(_labels(field.rows, field.row, height))
    columns = _labels(field.columns, field.column, width)
    if rng.random() < 0.15:
        traits.append("numbered rows")
        rows = list(range(1, height + 1))
    elif rng.random() < 0.06:
        traits.append("years as rows")
        rows = list(range(2024 - height, 2024))
    if "years as rows" not in traits and rng.random() < 0.12:
        traits.append("years as columns")
        columns = [str(year) for year in range(2024 - width, 2024)]
    sample = _sample(field, traits, rows, columns, counts)
    body: dict[str, Column] = dict(zip(columns, counts.T.tolist(), strict=True))
    if in_spreadsheet and cells == "sparse" and rng.random() < 0.4:
        traits.append("blank zeros")
        body = {name: [count or None for count in column] for name, column in body.items()}

    label = {"Year" if "years as rows" in traits else field.row: rows}
    has_variables = height >= 6 and "years as rows" not in traits and rng.random() < 0.35
    variables = _row_variables(rng, field, height) if has_variables else {}
    traits += [f"row variable {name}" for name in variables]
    sample.row_variables = list(variables)
    sample.columns = label | variables | body if rng.random() < 0.7 else label | body | variables
    sample.has_row_names = rng.random() < 0.6
    if cells != "0/1" and rng.random() < (0.4 if in_spreadsheet else 0.12):
        _add_totals(rng, sample, field.total, columns, counts)
    if in_spreadsheet and rng.random() < 0.35:
        traits.append("title")
        sample.above = [field.title, ""][: rng.integers(1, 3)]
        sample.below = ["", field.source] if rng.random() < 0.5 else []
    return sample


def make_long_form(rng: np.random.Generator, in_spreadsheet: bool) -> Sample:
    """A table with a line for each cell, or for each cell that is not zero."""
    field = FIELDS[rng.integers(len(FIELDS))]
    size = str(rng.choice(["tiny", "small", "tall"], p=[0.2, 0.6, 0.2]))
    cells = "sparse" if size != "tiny" and rng.random() < 0.3 else "counts"
    counts = _counts(rng, size, cells)
    traits = ["long form", size, cells]
    rows: Column = list(_labels(field.rows, field.row, counts.shape[0]))
    columns = _labels(field.columns, field.column, counts.shape[1])
    if rng.random() < 0.15:
        traits.append("numbered rows")
        rows = list(range(1, len(rows) + 1))
    sample = _sample(field, traits, rows, columns, counts)
    pairs = np.argwhere(counts >= (1 if in_spreadsheet or rng.random() < 0.5 else 0)).tolist()
    if rng.random() < 0.5:
        pairs.sort(key=lambda pair: pair[1])
    sample.columns = {
        field.row: [rows[i] for i, _ in pairs],
        field.column: [columns[j] for _, j in pairs],
        field.count: [int(counts[i, j]) for i, j in pairs],
    }
    return sample


def _counts(rng: np.random.Generator, size: str, cells: str) -> NDArray[np.number]:
    """Counts with uneven margins along a gradient. No row or column is empty."""
    height, width = (int(rng.integers(low, high + 1)) for low, high in _SIZES[size])
    margins = np.outer(rng.lognormal(0, 0.4, height), rng.lognormal(0, 0.7, width))
    gradient = np.exp(0.6 * np.outer(rng.normal(size=height), rng.normal(size=width)))
    means = _MEANS[cells] * margins * gradient
    if cells == "decimals":
        return np.asarray((rng.gamma(4, means / 4) + 0.1).round(1))
    counts = rng.poisson(means)
    for row in np.flatnonzero(counts.sum(axis=1) == 0):
        counts[row, rng.integers(width)] = 1
    for column in np.flatnonzero(counts.sum(axis=0) == 0):
        counts[rng.integers(height), column] = 1
    return np.asarray(counts.clip(max=1) if cells == "0/1" else counts)


def _labels(names: str, stem: str, number: int) -> list[str]:
    """The field's own names if there are enough, or else numbered ones."""
    known = names.split(",")
    return known[:number] if number <= len(known) else [f"{stem}{i + 1}" for i in range(number)]


def _sample(
    field: Field, traits: list[str], rows: Column, columns: list[str], counts: NDArray[np.number]
) -> Sample:
    truth = {
        str(row): dict(zip(columns, line, strict=True))
        for row, line in zip(rows, counts.tolist(), strict=True)
    }
    return Sample(
        traits=traits, columns={}, counts=truth, code_page=field.code_page, decimal=field.decimal
    )


def _row_variables(rng: np.random.Generator, field: Field, height: int) -> dict[str, Column]:
    names = rng.permutation(list(field.variables))[: rng.integers(1, 4)].tolist()
    return {name: field.variables[name](rng, height) for name in names}


def _add_totals(
    rng: np.random.Generator,
    sample: Sample,
    name: str,
    columns: list[str],
    counts: NDArray[np.number],
) -> None:
    sides = str(rng.choice(["row", "column", "row and column"], p=[0.2, 0.2, 0.6]))
    sample.traits.append(f"total {sides}")
    if "column" in sides:
        sample.columns[name] = counts.sum(axis=1).round(1).tolist()
    if "row" in sides:
        last = dict(zip(columns, counts.sum(axis=0).round(1).tolist(), strict=True))
        last |= {name: counts.sum().round(1).item(), next(iter(sample.columns)): name}
        sample.columns = {key: [*cells, last.get(key)] for key, cells in sample.columns.items()}
