"""Multiple correspondence analysis against R's packages and the cardiotocography thesis."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import corrlib
from tests import reference


def ctg():
    path = Path(os.environ.get("CTG_CSV", ""))
    if not path.is_file():
        pytest.skip("set CTG_CSV to the cardiotocography records")
    return pd.read_csv(path, index_col=0)


def flat(values, edges=None):
    """Label categories as the references do: "variable:level", with bins numbered from 0."""
    levels = {
        (name, label): code
        for name, bounds in (edges or {}).items()
        for code, label in enumerate(corrlib.cut([], bounds).cat.categories)
    }
    if values.index.nlevels == 1:
        return values
    return values.set_axis([f"{v}:{levels.get((v, c), c)}" for v, c in values.index])


def fit_case(case, prepare=lambda frame: frame):
    options = case["options"]
    frame = ctg() if "ctg" in case["table"] else reference.table(case["table"])
    weights = options.get("weights_table")
    within = options.get("class_variable")
    fit = corrlib.mca(
        prepare(frame),
        active=options["active"],
        method=options.get("method", "indicator").replace("jca", "joint"),
        n_dims=options.get("n_dims"),
        supplementary=options.get("sup_variables", ()),
        supplementary_numeric=options.get("sup_numeric", ()),
        supplementary_individuals=options.get("sup_individuals", ()),
        passive_categories=[name.split(":") for name in options.get("passive_categories", ())],
        weights=weights and reference.table(weights)["weight"],
        bins=options.get("bin_upper_edges"),
        within=within and (within, options["class_level"]),
    )
    principal = flat(fit.categories.principal, options.get("bin_upper_edges"))
    return fit.flip(*reference.opposite_dims(principal, case["results"]["category_principal"]))


def unweighted_size(fit):
    """Test values as FactoMineR has them: it counts the lines, where we take Kish's size."""
    if fit.weight_kind != "sampling":
        return fit.test_values
    weights = fit.individuals.mass
    kish = weights.sum() ** 2 / (weights**2).sum()
    return fit.test_values * ((len(weights) - 1) / (kish - 1)) ** 0.5


def result(fit, name):
    sets = {
        "category": "categories",
        "sup_category": "supplementary_categories",
        "individual": "individuals",
        "sup_individual": "supplementary_individuals",
        "profile": "profiles",
    }
    special = {
        "rank": lambda: fit.n_dims,
        "n_profiles": lambda: fit.profile_ratio * fit.n,
        "profile_count": lambda: fit.profile_counts,
        "category_v_test": lambda: unweighted_size(fit),
        "sup_category_v_test": lambda: unweighted_size(fit),
        "variable_eta2": lambda: fit.eta2,
        "sup_variable_eta2": lambda: fit.supplementary_eta2,
        "sup_numeric_correlation": lambda: fit.correlations,
        "sup_numeric_correlation_complete_cases": lambda: fit.correlations,
        "dimdesc_r2": lambda: fit.describe_dimensions()["r2"].unstack("dim"),
        "dimdesc_p_value": lambda: fit.describe_dimensions()["p_value"].unstack("dim"),
        "dimdesc_numeric_p_value": lambda: fit.describe_dimensions()["p_value"].unstack("dim"),
    }
    if name in special:
        return special[name]()
    points, _, quantity = name.rpartition("_")
    return getattr(getattr(fit, sets[points]), quantity) if points in sets else getattr(fit, name)


@pytest.mark.slow
@pytest.mark.parametrize("name", reference.peer_names("mca_*"))
def test_matches_r(name):
    case = reference.peer(name)
    fit, expected = fit_case(case), dict(case["results"])
    # FactoMineR fills the gaps of a numeric variable with its mean, where we leave them out.
    filled = fit_case(case, lambda frame: frame.fillna(frame.mean(numeric_only=True)))
    if "benzecri_eigenvalues" in expected:
        adjusted = fit_case(
            {
                **case,
                "options": {**case["options"], "method": "adjusted"},
                "results": {"category_principal": expected["category_principal"].iloc[:, :1]},
            }
        )
        reference.assert_matches(adjusted.eigenvalues, expected.pop("benzecri_eigenvalues"), 1e-8)
    if "modified_rates_mean_threshold" in expected:
        # These are the rates of a class-specific analysis; here the class is everybody.
        frame = reference.table(case["table"])
        options = {**case["options"], "class_variable": "all", "class_level": 1}
        everybody = fit_case({**case, "options": options}, lambda _: frame.assign(all=1))
        rates = expected.pop("modified_rates_mean_threshold")
        reference.assert_matches(everybody.benzecri_rates, rates, 1e-8)
    assert fit.converged
    assert fit.n_dims == len(expected["eigenvalues"])
    for key, value in expected.items():
        source = filled if key in ("sup_numeric_correlation", "dimdesc_numeric_p_value") else fit
        actual = result(source, key)
        if not np.isscalar(actual):
            actual = flat(actual, case["options"].get("bin_upper_edges"))
        reference.assert_matches(actual, value, case["tolerance"], key)


def test_greenacres_rates_are_the_shares_of_the_adjusted_analysis():
    expected = reference.peer("mca_wg93_adjusted")["results"]
    fit = corrlib.mca(reference.table("wg93"), active=list("ABCD"), n_dims=1)
    reference.assert_matches(fit.greenacre_rates, expected["explained"], 1e-8)
    reference.assert_matches(fit.benzecri_rates, expected["benzecri_rates"], 1e-8)


@pytest.mark.parametrize("name", [name for name in reference.published() if name[:4] == "ctg_"])
def test_reproduces_the_thesis(name):
    entry, edges = reference.published()[name], reference.peer("mca_ctg")["options"]
    edges = edges["bin_upper_edges"]
    fit = corrlib.mca(ctg(), bins=edges)
    categories, described = fit.categories, fit.describe_dimensions()
    actual = {
        "n": fit.n,
        "categories_per_variable": categories.mass.groupby("variable").size(),
        "categories": len(categories),
        "rank": fit.n_dims,
        "eigenvalues": fit.eigenvalues,
        "percent": 100 * fit.explained,
        "cumulative": 100 * fit.explained.cumsum(),
        "r2": described["r2"].unstack("dim"),
        "p_value": described["p_value"].unstack("dim"),
        "category_percent": flat(100 * len(fit.variables) * categories.mass, edges),
        "top_contribution": flat(categories.contribution_to((1, 2)), edges).rank(ascending=False),
        "top_cos2": flat(categories.quality((1, 2)), edges).rank(ascending=False),
    }[name[4:]]
    printed, precision = entry["printed"], entry["precision"]
    if "decimals" in precision:
        tolerance = {"rtol": 0, "atol": 0.5 * 10.0 ** -precision["decimals"]}
    else:
        tolerance = {"rtol": 5 * 10.0 ** -precision["significant_digits"], "atol": 1e-300}
    np.testing.assert_allclose(reference.like(actual, printed), printed, **tolerance)
