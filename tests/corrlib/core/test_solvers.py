"""Every solver gives the same map, signs included."""

import tracemalloc

import numpy as np
import pytest
from scipy import linalg, sparse

import corrlib
from corrlib._core import decomposition as _decomposition
from corrlib._core import solvers as _solvers
from tests.corrlib.ca_helpers import assert_close, margins, structured


def blocks(sizes):
    parts = [structured(3 * size, size, seed=size) for size in sizes]
    return linalg.block_diag(*parts)


def ring(size):
    """Its eigenvalues come in equal pairs, and all its points are equally far out."""
    steps = np.minimum(np.arange(size), size - np.arange(size))
    return linalg.circulant(np.maximum(0, 12 - steps))


def rank_two():
    random = np.random.default_rng(1)
    return random.integers(1, 9, (90, 3)) @ random.integers(1, 9, (3, 60))


def twin_halves():
    """Equal eigenvalues from a symmetry among three alike parts, the others being distinct."""
    return np.kron(np.eye(3), structured(50, 30)) + np.kron(
        np.ones((3, 3)), structured(50, 30, seed=1)
    )


CASES = {
    "tall": (structured(300, 70), {}),
    "wide": (structured(60, 250, mean=0.2), {}),
    "mirrored": (np.vstack([half := structured(40, 50), half[:, ::-1]]), {}),
    "ring": (ring(80), {}),
    "three alike parts": (twin_halves(), {}),
    "three blocks": (blocks([15, 20, 25]), {}),
    "many blocks": (blocks([4, 4, 4, 5, 6, 7, 8, 9, 10, 11]), {}),
    "large ring": (ring(260), {}),
    "large square": (structured(300, 240), {}),
    "diagonal": (np.eye(250), {}),
    "rank two": (rank_two(), {}),
    "subset": (structured(200, 90), {"subset_rows": range(150), "subset_columns": range(9, 70)}),
    "subset of blocks": (blocks([10, 12, 14, 16]), {"subset_columns": range(45)}),
}


def fit_with(monkeypatch, solver, table, **options):
    monkeypatch.setattr(_decomposition, "choose_solver", lambda *_: solver)
    return corrlib.ca(table, **options)


@pytest.mark.slow
@pytest.mark.parametrize("n_dims", [1, 2, 5])
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("solver", [_solvers.cross_product, _solvers.arpack])
@pytest.mark.parametrize("case", CASES)
def test_solvers_agree(monkeypatch, case, solver, form, n_dims):
    table, options = CASES[case]
    exact = fit_with(monkeypatch, _solvers.full_svd, table, n_dims=n_dims, **options)
    fit = fit_with(monkeypatch, solver, form(table), n_dims=n_dims, **options)
    assert fit.n_dims == exact.n_dims
    assert_close(fit.explained, exact.explained)
    for points, expected in ((fit.rows, exact.rows), (fit.columns, exact.columns)):
        assert_close(points.standard, expected.standard)
        assert_close(points.principal, expected.principal)
        assert_close(points.distance, expected.distance)


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, sparse.csc_matrix])
@pytest.mark.parametrize(
    ("shape", "n_dims"), [((1500, 320), 5), ((320, 900), 5), ((400, 60), None)]
)
def test_the_chosen_solver_matches_the_definition(form, shape, n_dims):
    table = structured(*shape, mean=0.3)
    shares, r, c = margins(table)
    residuals = (shares - np.outer(r, c)) / np.sqrt(np.outer(r, c))
    fit = corrlib.ca(form(table), n_dims=n_dims)
    assert_close(fit.eigenvalues, linalg.svdvals(residuals)[: n_dims or min(shape) - 1] ** 2)
    assert_close(fit.rows.inertia, (residuals**2).sum(axis=1))
    assert_close(fit.columns.inertia, (residuals**2).sum(axis=0))
    assert_close(fit.rows.principal, shares / r[:, None] @ fit.columns.standard.to_numpy())


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("n_dims", [None, 5])
def test_large_tables_of_low_rank_keep_only_real_dimensions(form, n_dims):
    random = np.random.default_rng(0)
    rows, columns = random.integers(1, 9, (400, 3)), random.integers(1, 9, (3, 320))
    assert corrlib.ca(form(rows @ columns), n_dims=n_dims).n_dims == 2
    assert corrlib.ca(form(rows[:, :1] @ columns[:1]), n_dims=n_dims).n_dims == 0


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_a_very_weak_association_keeps_its_digits(form):
    # T − 1 = σ x y′ with x and y all ±1, so the one eigenvalue is σ².
    x, y = np.resize([1, -1], 400), np.resize([1, -1], 320)
    fit = corrlib.ca(form(10**7 + np.outer(x, y)), n_dims=3)
    assert fit.n_dims == 1
    np.testing.assert_allclose([*fit.eigenvalues, fit.total_inertia], 1e-14, rtol=1e-6)


def test_a_large_sparse_table_is_never_made_dense():
    random = np.random.default_rng(0)
    rows = random.integers(20_000, size=200_000)
    own = random.random(len(rows)) < 0.5 + rows % 4 / 10
    columns = random.integers(1500, size=len(rows)) * 4 + np.where(own, rows, rows // 4) % 4
    table = sparse.coo_array((np.ones(len(rows)), (rows, columns)))
    corrlib.ca(sparse.csr_array(structured(400, 320)), n_dims=2)  # imports are not the fit's memory
    tracemalloc.start()
    try:
        fit = corrlib.ca(table, n_dims=3, supplementary_rows=[0], supplementary_columns=[0])
        view = fit.map().move(rows={"1": (1, 1)}).move(columns={"1": (1, 1)})
        assert len(view.cells(100)) == 100
        assert np.isfinite(view.supplementary_rows.to_numpy()).all()
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 8 * 20_000 * 6000 / 10
    with pytest.raises(corrlib.DataError, match="n_dims=5"):
        corrlib.ca(table)
    with pytest.raises(corrlib.DataError, match="largest residuals"):
        view.cells()
