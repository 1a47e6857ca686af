import pickle
import tracemalloc
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, sparse, stats
from scipy.cluster import hierarchy

import corrlib
from corrlib._stability import batches
from tests import reference

NELS = reference.table("nels")
PUBLISHED = reference.published()


def thin(table):
    matrix = sparse.csr_array(table.to_numpy())
    return pd.DataFrame.sparse.from_spmatrix(matrix, table.index, table.columns)


@pytest.mark.parametrize("name", ["nels", "caithness"])
def test_the_covariance_of_the_singular_values_is_rs(name):
    case, fit = reference.peer(f"covariance_{name}"), corrlib.ca(reference.table(name))
    results, tolerance = case["results"], case["tolerance"]
    reference.assert_matches(fit.singular_value_covariance(), results["covariance"], tolerance)
    reference.assert_matches(fit.singular_value_errors(), results["standard_error"], tolerance)


def test_the_covariance_is_the_papers():
    covariance = corrlib.ca(thin(NELS), n_dims=2).singular_value_covariance()
    assert covariance.round(4).to_numpy().tolist() == [[1.0235, 0.2022], [0.2022, 1.4812]]


def test_the_bootstraps_inertias_are_those_of_an_independent_simulation():
    eigenvalues = corrlib.ca(NELS).bootstrap(4000).eigenvalues
    mean, sd = (PUBLISHED[f"nels_bootstrap1_{name}"]["recomputed"] for name in ("mean", "sd"))
    # Four standard errors of 4,000 replicates against the reference's 20,000.
    assert (
        abs(eigenvalues.mean()[mean.index] - mean) < 4 * sd * np.sqrt(1 / 4000 + 1 / 20_000)
    ).all()
    np.testing.assert_allclose(eigenvalues.std()[sd.index], sd, rtol=0.06)


@pytest.mark.parametrize("scaling", corrlib.SCALINGS)
@pytest.mark.parametrize("options", [{}, {"subset_columns": ["HS", "VOC", "CGRAD", "DK"]}])
def test_a_replicate_is_a_plain_fit_turned_by_procrustes(scaling, options):
    fit, dims = corrlib.ca(NELS, **options).flip(3), (1, 3)
    random = np.random.default_rng(7).spawn(1)[0]
    drawn = random.multinomial(10105, NELS.to_numpy().ravel() / 10105).reshape(NELS.shape)
    other = corrlib.ca(pd.DataFrame(drawn, NELS.index, NELS.columns), **options)
    root = np.sqrt(np.r_[fit.rows.mass, fit.columns.mass])[:, None]
    source, target = (
        root * np.vstack([view.rows, view.columns])
        for view in (other.map(dims=dims), fit.map(dims=dims))
    )
    rotation = linalg.orthogonal_procrustes(source, target)[0]
    boot, view = fit.bootstrap(2, 7, dims=dims), other.map(scaling, dims)
    for point, place in (
        ({"row": "MIL"}, view.rows.loc["MIL"]),
        ({"column": "DK"}, view.columns.loc["DK"]),
    ):
        np.testing.assert_allclose(
            boot.cloud(**point, scaling=scaling).iloc[0], place @ rotation, atol=1e-5
        )


def test_batches_solvers_flips_and_added_points_do_not_change_the_draws(monkeypatch):
    table = reference.table("doctorates")
    fit = corrlib.ca(table)
    expected = fit.bootstrap(40, 3)
    more = corrlib.ca(
        pd.concat([table, table[:1].add_prefix("x", axis=0)]), supplementary_rows=["xEngineering"]
    )
    results = [
        more.bootstrap(40, 3),
        fit.flip(2).bootstrap(40, 3).flip(2),
        corrlib.ca(thin(table)).bootstrap(40, 3),
    ]
    monkeypatch.setattr(batches, "BATCH_NUMBERS", 700)
    calls = []
    results += [fit.bootstrap(40, 3, progress=lambda *call: calls.append(call))]
    for result in [*results, pickle.loads(pickle.dumps(expected))]:
        np.testing.assert_allclose(result.moments().iloc[:20], expected.moments(), atol=1e-9)
    assert calls[0] == (7, 40)
    assert calls[-1] == (40, 40)
    assert not np.allclose(fit.bootstrap(40, 4).moments(), expected.moments())


def test_ellipses_are_hotellings_for_the_cloud():
    fit = corrlib.ca(NELS, supplementary_columns=["NA"])
    boot = fit.bootstrap(400)
    for group, label in ("rows", "CRAFT"), ("supplementary_columns", "NA"):
        cloud = boot.cloud(**{"row" if group == "rows" else "column": label})
        x, y, major, minor, angle = boot.ellipses().loc[group, label]
        axes = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * [
            major,
            minor,
        ]
        m = NELS.loc[label].drop("NA").sum() if group == "rows" else NELS[label].sum()
        reach = 2 * m / (m - 2) * stats.f.ppf(0.95, 2, m - 2)
        np.testing.assert_allclose(axes @ axes.T, reach * cloud.cov(), rtol=1e-4)
        np.testing.assert_allclose([x, y], getattr(fit.map(), group).loc[label])
        assert (abs(cloud.mean() - [x, y]) < cloud.std()).all()
    line = fit.bootstrap(400, dims=(1,))
    half = line.ellipses().loc[("rows", "MIL"), "major"]
    m = NELS.loc["MIL"].drop("NA").sum()
    student = stats.t.ppf(0.975, m - 1) * np.sqrt(m / (m - 1))
    assert half == pytest.approx(student * line.cloud(row="MIL").std().item(), rel=1e-5)


def test_an_empty_row_is_counted_and_gives_no_point():
    table = reference.table("smoke")
    table.loc["rare"] = [1, 0, 0, 0]
    boot = corrlib.ca(table).bootstrap(500)
    empty, chance = boot.empty["rows", "rare"], (1 - 1 / 194) ** 194
    assert abs(empty - 500 * chance) < 4 * np.sqrt(500 * chance * (1 - chance))
    assert len(boot.cloud(row="rare")) == 500 - empty
    assert np.isfinite(boot.ellipses().to_numpy()).all()
    assert "Too rare" in str(corrlib.ca(table).summary(bootstrap=boot))
    assert np.isfinite(corrlib.ca([[1, 0], [0, 1]]).bootstrap(50).eigenvalues.to_numpy()).all()


@pytest.mark.slow
def test_memory_does_not_grow_with_the_replicates():
    fit = corrlib.ca(np.random.default_rng(0).poisson(3, (200, 6)))
    peaks = []
    for replicates in 1000, 4000:
        tracemalloc.start()
        fit.bootstrap(replicates)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_the_monte_carlo_p_value_is_the_exact_one():
    # With equal margins, chi-square orders the 2 x 2 tables as Fisher's test does.
    table = [[6, 2], [2, 6]]
    exact = stats.fisher_exact(table).pvalue
    found = corrlib.ca(table).random_tables(10_000).p_value
    assert abs(found - exact) < 4 * np.sqrt(exact * (1 - exact) / 10_000)


@pytest.mark.slow
def test_random_tables_have_the_exact_mean_inertia_and_find_planted_dimensions():
    fit = corrlib.ca(NELS)
    total = fit.random_tables(2000).eigenvalues.sum(axis=1)
    assert abs(total.mean() - 126 / (10105 - 1)) < 4 * total.std() / np.sqrt(2000)
    x = np.linspace(-1, 1, 8)
    one = np.random.default_rng(0).poisson(200 * (1 + 0.6 * np.outer(x, x)))
    planted = corrlib.ca(one)
    assert planted.random_tables().real_dims == 1
    assert "Dim 2 is not shown to be real" in str(
        planted.summary(random_tables=planted.random_tables())
    )


@pytest.mark.slow
def test_noise_after_a_real_dimension_is_called_real_about_one_time_in_twenty():
    random, x = np.random.default_rng(1), np.linspace(-1, 1, 7)
    means = 200 * (1 + 0.6 * np.outer(x, x))
    found = [corrlib.ca(random.poisson(means)).random_tables(100).real_dims for _ in range(200)]
    assert min(found) == 1
    assert np.mean(np.array(found) > 1) < 0.05 + 3 * np.sqrt(0.05 * 0.95 / 200)


@pytest.mark.parametrize("form", [lambda table: table, thin])
def test_influence_is_what_a_fit_without_the_point_gives(form):
    fit = corrlib.ca(form(NELS))
    influence = fit.influence()
    assert len(influence) == 25
    for side, label, other, axis in ("rows", "CRAFT", "columns", 0), ("columns", "VOC", "rows", 1):
        without = corrlib.ca(NELS.drop(label, axis=axis))
        mass = getattr(fit, other).mass
        planes = [getattr(each, other).standard.iloc[:, :2] for each in (fit, without)]
        planes = [(plane - mass @ plane).mul(np.sqrt(mass), axis=0) for plane in planes]
        change = (without.eigenvalues / fit.eigenvalues - 1).iloc[:2]
        expected = [np.degrees(linalg.subspace_angles(*planes).max()), *change]
        np.testing.assert_allclose(influence.loc[side, label].iloc[:3], expected, rtol=1e-6)
    assert len(fit.influence(limit=3)) == 6


def test_only_a_point_that_makes_an_axis_is_flagged():
    table = reference.table("caithness")
    assert corrlib.ca(table).influence((1,))["makes_axis"].sum() == 0
    table.loc["Odd"] = [0, 900, 0, 0, 0]
    assert corrlib.ca(table).influence().loc[("rows", "Odd"), "makes_axis"] == 1
    assert (corrlib.ca([[5, 1], [1, 5]]).influence()["angle"] == 90).all()


@pytest.mark.parametrize("name", reference.peer_names("ward_*"))
def test_clusters_are_factominers(name):
    case = reference.peer(name)
    side, count = case["options"]["side"], case["options"]["n_dims"]
    dims = None if count == "all" else range(1, count + 1)
    tree = corrlib.ca(reference.table(case["table"])).clusters(side, dims)
    reference.assert_matches(tree.heights, case["results"]["merge_heights"], case["tolerance"])
    for column, expected in case["results"]["partition"].items():
        assert tree.cut(int(column[1:])).to_dict() == expected.to_dict()
    assert hierarchy.is_valid_linkage(tree.linkage)


def test_identical_profiles_cluster_first_and_the_groups_are_suggested():
    profiles = [[9, 1, 1], [1, 9, 1], [1, 1, 9]]
    tree = corrlib.ca([np.multiply(p, k) for p, k in product(profiles, (1, 2, 3))]).clusters()
    assert tree.suggested == 3
    assert tree.cut(3).tolist() == [1, 1, 1, 2, 2, 2, 3, 3, 3]


def test_the_report_carries_all_of_it():
    fit = corrlib.ca(NELS)
    boot, cut = fit.bootstrap(200), fit.clusters().cut(3)
    report = fit.report(
        bootstrap=boot,
        random_tables=fit.random_tables(200),
        influence=fit.influence(),
        clusters={"rows": cut},
    )
    errors = report.table("Singular values")
    assert errors.loc["Dim 1", "Standard error"] == pytest.approx(np.sqrt(1.0235 / 10105), rel=1e-4)
    assert errors.loc["Dim 1", "Bootstrap SE"] == pytest.approx(np.sqrt(1.0235 / 10105), rel=0.2)
    assert list(report.table("Row bootstrap")) == ["Mean 1", "SD 1", "Mean 2", "SD 2", "Empty"]
    assert report.table().loc["row", "Cluster"].tolist() == cut.tolist()
    assert "Monte Carlo" in report.to_text()
    assert report.to_bytes("xlsx")[:2] == b"PK"
    assert "Column influence" in report.to_html()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: corrlib.ca(NELS / 7).bootstrap(), "needs counts"),
        (lambda: corrlib.ca(NELS / 7).random_tables(), "needs counts"),
        (lambda: corrlib.ca(NELS / 7).singular_value_covariance(), "needs counts"),
        (lambda: corrlib.ca(NELS, subset_rows=["MIL"]).singular_value_errors(), "subset"),
        (lambda: corrlib.ca(NELS).bootstrap(10_001), "10,000"),
        (lambda: corrlib.ca(NELS).bootstrap(seed=-1), "seed"),
        (lambda: corrlib.ca(NELS).bootstrap(dims=(12,)), "no dimension 12"),
        (lambda: corrlib.ca([[1, 2], [2, 4]]).bootstrap(), "there are none"),
        (lambda: corrlib.ca(NELS).bootstrap(5).cloud(row="x"), "no row called"),
        (lambda: corrlib.ca(NELS).clusters().cut(16), "from 1 to 15"),
    ],
)
def test_what_does_not_apply_says_why(call, words):
    with pytest.raises(corrlib.DataError, match=words):
        call()
