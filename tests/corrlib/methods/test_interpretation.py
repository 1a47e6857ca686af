import io

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import corrlib
from tests import reference

AUTHORS = pd.concat([reference.table("authors"), reference.table("authors_mystery")])
STATUS = reference.table("occupational_status")


def authors(thin=False, **options):
    table = AUTHORS
    if thin:
        matrix = sparse.csr_array(table.to_numpy())
        table = pd.DataFrame.sparse.from_spmatrix(matrix, table.index, table.columns)
    return corrlib.ca(table, supplementary_rows=["TextX1", "TextX2"], **options)


@pytest.mark.parametrize("thin", [False, True])
def test_distances_are_yellands_however_few_dimensions_are_kept(thin):
    fit = authors(thin, n_dims=1)
    printed = reference.published()["authors_distances"]["printed"]
    np.testing.assert_array_equal(reference.like(100 * fit.distances(), printed).round(), printed)
    reported = fit.report("detailed").table("Row distances")
    np.testing.assert_array_equal(reference.like(100 * reported, printed).round(), printed)
    profiles = AUTHORS.div(AUTHORS.sum(axis=1), axis=0) / np.sqrt(fit.columns.mass)
    np.testing.assert_allclose(fit.distances(), cdist(profiles, profiles), atol=1e-9)
    for side, label in ("row", "TextX1"), ("row", "CD1"), ("column", "W"):
        nearest = fit.distances(f"{side}s")[label].drop(label).nsmallest(4)
        pd.testing.assert_series_equal(
            fit.neighbours(**{side: label}, count=4), nearest, check_names=False
        )


def test_ratios_rank_as_yelland_does_and_are_the_table_at_full_rank():
    fit = authors()
    order = reference.published()["authors_mt2_order"]["printed"].sort_values().index
    assert list(fit.map().ratios(row="MT2").index) == list(order)
    assert list(fit.map(dims=(1, 2, 3)).ratios(row="MT2", dims=(1, 2)).index) == list(order)
    for point in {"row": "MT2"}, {"column": "W"}:
        ratios = fit.map("row", range(1, 15)).ratios(**point)
        np.testing.assert_allclose(ratios["fitted"], ratios["observed"])


def test_ratios_follow_moves_and_supplementary_points():
    view = authors().map("row").move(columns={"W": (0, 3)})
    expected = 1 + view.columns @ view.supplementary_rows.loc["TextX1"]
    pd.testing.assert_series_equal(
        view.ratios(row="TextX1")["fitted"],
        expected.sort_values(ascending=False),
        check_names=False,
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fit: fit.neighbours(row="nobody"), "no row called “nobody”"),
        (lambda fit: fit.neighbours(), "Name one point"),
        (lambda fit: fit.neighbours(row="CD1", count=0), "count"),
        (lambda fit: fit.distances("cells"), "side"),
        (lambda fit: fit.map().ratios(row="CD1", dims=(3,)), "among this map's"),
        (lambda fit: corrlib.square(fit.table), "only one side"),
    ],
)
def test_bad_requests_name_their_cause(call, words):
    with pytest.raises(corrlib.DataError, match=words):
        call(authors())


def test_the_parts_of_a_square_table_are_rs_in_any_order_of_columns():
    results = reference.peer("square_occupational_status")["results"]
    parts = corrlib.square(STATUS.iloc[:, ::-1])
    assert parts.total_inertia == pytest.approx(results["total_inertia"])
    for name in "symmetric", "skew":
        part = getattr(parts, name)
        assert part.share == pytest.approx(results[f"{name}_inertia"] / results["total_inertia"])
        assert part.explained.sum() == pytest.approx(part.share)
        np.testing.assert_allclose(part.eigenvalues, results[f"{name}_eigenvalues"], atol=1e-12)
        reference.assert_matches(part.points.mass, results["mass"], 1e-10)
    expected, principal = results["symmetric_principal"], parts.symmetric.points.principal
    principal[[f"dim{dim}" for dim in reference.opposite_dims(principal, expected)]] *= -1
    reference.assert_matches(principal, expected, 1e-8)
    plane = parts.skew.points.principal.iloc[:, :2]
    reference.assert_matches(plane @ plane.T, results["skew_plane_inner_products"], 1e-8)


CYCLE = np.array([[5, 9, 1], [1, 5, 9], [9, 1, 5]])


@pytest.mark.parametrize("table", [STATUS.to_numpy(), CYCLE, np.kron(np.eye(2), CYCLE)])
def test_the_surplus_flows_anticlockwise_and_the_planes_rebuild_it(table):
    skew = corrlib.square(table).skew
    standard, mass = skew.points.standard.to_numpy(), skew.points.mass.to_numpy()
    areas = (standard[:, ::2] * np.sqrt(skew.eigenvalues.to_numpy()[::2])) @ standard[:, 1::2].T
    surplus = (table - table.T) / 2 / table.sum()
    np.testing.assert_allclose((areas - areas.T) * np.outer(mass, mass), surplus, atol=1e-12)


def test_a_symmetric_table_has_no_skew_part():
    table = STATUS + STATUS.T
    parts = corrlib.square(table)
    assert (len(parts.skew.eigenvalues), parts.skew.share) == (0, 0)
    np.testing.assert_allclose(parts.symmetric.eigenvalues, corrlib.ca(table).eigenvalues)


def paragraph(fit, opening, **options):
    return next(each for each in fit.summary(**options).paragraphs if opening in str(each))


def warnings(table):
    return " ".join(str(each) for each in corrlib.ca(table).summary().paragraphs if each.warning)


def test_the_summary_names_each_axiss_ends_and_follows_a_flip():
    fit = corrlib.ca(reference.table("eye_hair"))
    assert "χ² = 138.3, df = 9, p < 0.001" in str(fit.summary())
    assert "shows 99% of" in str(fit.summary())
    for each in fit, fit.flip(1):
        left, right = str(paragraph(each, "Dim 1 (89%)")).split("on the left")
        blond = right if each.columns.principal.loc["blond", "dim1"] > 0 else left
        assert "blue (with blond)" in blond
    strongest = paragraph(fit, "More often").phrases[1]
    assert (strongest.rows, strongest.columns) == (("blue",), ("blond",))
    assert f"{94 * 592 / 215 / 127:.2f} times" in strongest.text


def test_the_summary_lists_the_points_that_r_finds_poorly_shown():
    cos2 = reference.peer("ca_authors")["results"]["row_cos2"]
    phrases = paragraph(authors(), "Shown poorly").phrases
    named = {label for phrase in phrases for label in phrase.rows}
    assert named == set(cos2.index[cos2["dim1"] + cos2["dim2"] < 0.5])


def test_the_summary_warns_of_chance_small_counts_one_point_and_blocks():
    assert warnings(reference.table("caithness")) == ""
    smoke = warnings(reference.table("smoke"))
    assert "could be chance" in smoke
    assert "7 of the 20 cells have an expected count under 5" in smoke
    assert "75% of Dim 1, as does N_NEWS" in warnings(reference.table("media"))
    assert "2 blocks" in warnings(np.kron(np.eye(2), 10 * CYCLE))


def test_the_summary_tells_a_row_from_a_column_of_the_same_name():
    text = str(corrlib.ca(reference.table("caithness")).summary())
    assert "row Dark with column Dark" in text
    assert "Light with Fair" in text or "Blue with Fair" in text
    assert "over 99%" in text


def test_the_summary_suits_degenerate_tables_and_non_counts():
    assert "no association" in str(corrlib.ca([[10, 20], [30, 60]]).summary())
    assert "Dim 2" not in str(corrlib.ca([[30, 10], [10, 30]]).summary((1, 2)))
    assert "χ²" not in str(corrlib.ca(STATUS).summary(is_counts=False))
    assert "subset" in str(corrlib.ca(STATUS, subset_rows=["1"]).summary())


@pytest.mark.parametrize("part", [np.s_[:1], np.s_[:2], np.s_[:, :1]])
def test_a_fragment_may_be_one_point_and_keeps_its_zeros(part):
    table = AUTHORS.assign(C=0).iloc[part]
    reading = corrlib.read(io.BytesIO(table.to_csv().encode()), fragment=True)
    assert reading.frame.to_dict() == table.to_dict()
    assert reading.notices == ()
