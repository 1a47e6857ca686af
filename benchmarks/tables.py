"""Seeded data with real structure."""

import numpy as np
import pandas as pd
from scipy import sparse


def structured_table(rows: int, columns: int, seed: int = 0) -> pd.DataFrame:
    """Poisson counts round a log-bilinear model with six dimensions of falling strength."""
    random = np.random.default_rng(seed)
    left, right = (random.normal(size=(size, 6)) for size in (rows, columns))
    margins = np.outer(random.gamma(4, 2, rows), random.gamma(4, 0.5, columns))
    counts = random.poisson(1 + margins * np.exp(left * 0.3 * 0.7 ** np.arange(6) @ right.T))
    return pd.DataFrame(
        counts,
        index=[f"Row {i + 1}" for i in range(rows)],
        columns=[f"Column {j + 1}" for j in range(columns)],
    )


def structured_survey(respondents: int, questions: int = 20, seed: int = 0) -> pd.DataFrame:
    """Answers from 1 to 5 that follow four attitudes of falling strength, and noise."""
    random = np.random.default_rng(seed)
    loadings = random.normal(size=(questions, 4)) * 0.7 ** np.arange(4)
    attitudes = random.standard_normal((4, respondents), dtype=np.float32)
    answers = {}
    for at, loading in enumerate(loadings.astype(np.float32)):
        leaning = loading @ attitudes + random.standard_normal(respondents, dtype=np.float32)
        edges = (np.array([-1.1, -0.35, 0.35, 1.1]) + random.normal(0, 0.2)) * np.sqrt(
            1 + loading @ loading
        )
        answers[f"q{at + 1}"] = sum((leaning > float(edge) for edge in edges), np.int8(1))
    return pd.DataFrame(answers)


def structured_sparse(rows: int, columns: int, seed: int = 0) -> sparse.csr_array:
    """Documents by words: about 47 different words each, from 12 topics of falling purity."""
    random = np.random.default_rng(seed)
    row = np.repeat(np.arange(rows), 1 + random.poisson(46.3, rows))
    topic = random.integers(12, size=rows)[row]
    # Low numbers are the common words. A topic's own words are every twelfth.
    column = (random.random(len(row)) ** 1.5 * (columns - 12)).astype(np.int64)
    on_topic = random.random(len(row)) < 0.7 * 0.93**topic
    column[on_topic] += (topic - column)[on_topic] % 12
    row, column = (
        np.append(row, random.integers(rows, size=columns)),
        np.append(column, range(columns)),
    )
    cells = row.astype(np.int32), column.astype(np.int32)
    return sparse.coo_array((1.0 + random.poisson(0.5, len(row)), cells), (rows, columns)).tocsr()
