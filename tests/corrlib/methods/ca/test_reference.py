"""Simple correspondence analysis gives R's numbers and the published ones."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import corrlib
from tests import reference
from tests.corrlib.ca_helpers import as_sparse_frame, fit_case

SETS = {
    "sup_row_": "supplementary_rows",
    "sup_col_": "supplementary_columns",
    "row_": "rows",
    "col_": "columns",
}


def quantity(fit, name):
    for prefix, points in SETS.items():
        if name.startswith(prefix):
            return getattr(getattr(fit, points), name.removeprefix(prefix))
    test = fit.chi_square
    renamed = {"rank": fit.n_dims, "chi2": test.statistic, "dof": test.dof, "p_value": test.p_value}
    return renamed[name] if name in renamed else getattr(fit, name)


@pytest.mark.parametrize("convert", [pd.DataFrame, as_sparse_frame])
@pytest.mark.parametrize("name", reference.peer_names("ca_*"))
def test_matches_r(name, convert):
    case = reference.peer(name)
    results = case["results"]
    fit = fit_case(case, convert)
    fit = fit.flip(*reference.opposite_dims(fit.rows.standard, results["row_standard"]))
    assert list(fit.rows.labels) == list(results["row_mass"].index)
    assert list(fit.columns.labels) == list(results["col_mass"].index)
    for key, expected in results.items():
        reference.assert_matches(quantity(fit, key), expected, case["tolerance"], key)
    if "p_value" in results:
        assert fit.chi_square.p_value == pytest.approx(results["p_value"], rel=1e-8, abs=1e-300)


@pytest.mark.parametrize("name", ["ca_authors_sup_rows", "ca_media_sup_rows"])
def test_projecting_a_second_table_matches_r(name):
    case = reference.peer(name)
    results = case["results"]
    fit = corrlib.ca(reference.table(case["table"]))
    fit = fit.flip(*reference.opposite_dims(fit.rows.standard, results["row_standard"]))
    points = fit.project(rows=reference.table(case["options"]["sup_rows_table"]).iloc[:, ::-1])
    for key in ("principal", "standard", "distance", "cos2"):
        reference.assert_matches(getattr(points, key), results[f"sup_row_{key}"], case["tolerance"])


@pytest.mark.parametrize("convert", [pd.DataFrame, as_sparse_frame])
@pytest.mark.parametrize("case", reference.peer("revision")["cases"], ids=lambda case: case["case"])
def test_revision_matches_weighted_regression_in_r(case, convert):
    options, results = case["options"], case["results"]
    fit = corrlib.ca(convert(reference.table(case["table"])))
    fit = fit.flip(*reference.opposite_dims(fit.rows.standard, results["row_before"]))
    view = fit.map(scaling=options["scaling"], dims=range(1, options["n_dims"] + 1))
    moved, other = ("rows", "columns") if options["moved_set"] == "row" else ("columns", "rows")
    label = options.get("moved_point", getattr(view, moved).index[0])
    place = options.get("new_coordinates", getattr(view, moved).loc[label])
    revised = view.move(**{moved: {label: place}})
    actual = {
        "row_before": view.rows,
        "col_before": view.columns,
        "explained_before": view.explained,
        "weighted_other_set": getattr(revised, other),
        "weighted_explained": revised.explained,
        "weighted_eigenvalues": revised.eigenvalues,
        "weighted_rss": (revised.standardised_residuals**2).to_numpy().sum() / fit.n,
    }
    for key, value in actual.items():
        reference.assert_matches(value, results[key], case["tolerance"], key)


def row_distances(fit):
    points = fit.rows.principal.to_numpy()
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    return pd.DataFrame(distances, index=fit.rows.labels, columns=fit.rows.labels)


def order_on_mt2(fit):
    view = fit.map(scaling="row")
    return (view.columns @ view.rows.loc["MT2"]).rank(ascending=False)


DERIVED = {
    "row_totals": lambda fit: fit.rows.mass * fit.n,
    "col_totals": lambda fit: fit.columns.mass * fit.n,
    "percent": lambda fit: 100 * fit.explained,
    "passive_percent": lambda fit: 100 * fit.explained,
    "cumulative": lambda fit: 100 * fit.explained.cumsum(),
    "chi2_quantile": lambda fit: stats.chi2.ppf(0.99, fit.chi_square.dof),
    "distances": row_distances,
    "plane_inertia": lambda fit: fit.map().eigenvalues.sum(),
    "plane_share": lambda fit: fit.map().explained,
    "mt2_order": order_on_mt2,
}
AS_PRINTED = {
    "percent": lambda value, fit: 100 * value,
    "times 100": lambda value, fit: 100 * value,
    "divided by sqrt(n)": lambda value, fit: value / np.sqrt(fit.n),
    "row total divided by the total of the supplementary": lambda value, fit: value / value.sum(),
}
# Multiple correspondence analysis and the measures of stability are other methods.
OTHER_METHODS = ("ctg_", "nels_bootstrap", "nels_covariance", "nels_z")
PUBLISHED = {
    name: entry
    for name, entry in reference.published().items()
    if not name.startswith(OTHER_METHODS)
}


def published_name(entry):
    return entry["id"].removeprefix(entry["table"].removeprefix("tables/")[:-4] + "_")


@pytest.mark.parametrize("entry", PUBLISHED.values(), ids=PUBLISHED)
def test_matches_the_literature_to_the_last_printed_digit(entry):
    fit, name, printed = fit_case(entry), published_name(entry), entry["printed"]
    if entry["sign_free"]:
        # One sign per dimension for everything printed about a table.
        flips = set()
        for other in PUBLISHED.values():
            if other["table"] == entry["table"] and other["sign_free"]:
                ours = quantity(fit_case(other), published_name(other))
                flips.update(reference.opposite_dims(ours, other["printed"]))
        fit = fit.flip(*flips)
    value = DERIVED[name](fit) if name in DERIVED else quantity(fit, name)
    if entry["scaling"]:
        (convert,) = (rule for key, rule in AS_PRINTED.items() if entry["scaling"].startswith(key))
        value = convert(value, fit)
    precision = entry["precision"]
    if "decimals" in precision:
        unit = 10.0 ** -precision["decimals"]
    else:
        unit = 10 ** (np.floor(np.log10(np.abs(printed))) + 1 - precision["significant_digits"])
    assert np.all(np.abs(reference.like(value, printed) - printed) <= unit * 0.500001)
