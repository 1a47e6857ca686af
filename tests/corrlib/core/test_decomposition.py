"""The shared decomposition and map also serve an indicator table with two-level labels."""

import numpy as np
import pandas as pd
from scipy import sparse

from corrlib._core.correspondence import Correspondence
from corrlib._core.decomposition import decompose
from corrlib._core.map import draw
from corrlib._core.orientation import flips_to_face
from corrlib._core.table import Table
from tests import reference
from tests.corrlib.ca_helpers import assert_close, margins


def test_an_indicator_table_is_decomposed_and_its_categories_move():
    answers = reference.table("wg93")[list("ABCD")].astype(str)
    indicator = pd.concat({name: pd.get_dummies(answers[name]) for name in answers}, axis=1)
    counts = sparse.csr_array(indicator.to_numpy(dtype=float))
    _, r, c = margins(indicator)
    matrix = Correspondence(Table(counts, indicator.index, indicator.columns), counts.sum(), r, c)
    fit = decompose(matrix)
    expected = reference.peer("mca_wg93_indicator")["results"]["eigenvalues"]
    assert_close(fit.singular_values**2, expected)

    flipped = fit.flip(np.array([1]))
    assert flips_to_face((fit.rows, fit.columns), (flipped.rows, flipped.columns)) == (2,)
    none = Correspondence(Table(np.empty((0, 0)), pd.Index([]), pd.Index([])), 1, r[:0], c[:0])
    revised = draw(fit, (none, none), "symmetric", None).move(columns={("A", "1"): (1, 1)})
    assert_close(revised.columns.loc[("A", "1")], [1, 1])
    assert "D / 5" in repr(revised)
