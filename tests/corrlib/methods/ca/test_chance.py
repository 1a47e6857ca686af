"""What a two-way table's summary, report and printed fit say about chance."""

import itertools
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import corrlib
from corrlib._methods.ca.verdict import chi_square_moments
from corrlib._stability.null_tables import with_leading_dims, without_association
from tests import reference
from tests.corrlib.ca_helpers import as_sparse_frame, assert_close

AUTHORS, MITES = reference.table("authors"), reference.table("mites")
JOBS = Path(__file__).parents[3] / "jobs"
GRAVES = pd.read_csv(JOBS / "graves.tsv", sep="\t", index_col=0).drop(columns="Phase")
FORMS = pytest.mark.parametrize("form", [lambda table: table, as_sparse_frame])


def all_words(fit, **options):
    return f"{fit.summary(**options)}\n{fit.report('detailed', **options)}"


@FORMS
def test_the_reference_is_guessed_from_the_cells(form):
    for name in "authors", "doctorates", "media", "nels", "occupational_status", "smoke":
        assert corrlib.ca(form(reference.table(name))).reference == "counts"
    assert corrlib.ca(form(MITES)).reference == "abundances"
    assert corrlib.ca(form(MITES.T)).reference == "abundances"
    assert corrlib.ca(form(GRAVES)).reference == "presence"
    assert corrlib.ca(form(AUTHORS / 7)).reference == "none"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: corrlib.ca(MITES, reference="presence"), "only 0 and 1"),
        (lambda: corrlib.ca(MITES / 7, reference="counts"), "has fractions"),
        (lambda: corrlib.ca(AUTHORS, reference="none").random_tables(), "no sample"),
        (lambda: corrlib.ca(MITES).cell_p_values(), "taken as clumped abundances"),
        (lambda: corrlib.ca(AUTHORS / 7).cell_p_values(), "needs counts"),
        (lambda: corrlib.ca(AUTHORS).cell_p_values(rows=["X"]), "no row called"),
    ],
)
def test_what_does_not_apply_is_refused(call, words):
    with pytest.raises(corrlib.DataError, match=words):
        call()


@pytest.mark.slow
def test_the_graves_are_real_and_their_arch_is_named():
    fit = corrlib.ca(GRAVES)
    text = str(fit.summary())
    assert text.startswith("Dim 1")
    for words in "horseshoe", "beyond what chance", "presence and absence (a guess)":
        assert words in text
    assert "at the top" not in text
    assert "strongly" not in text
    assert fit.chi_square.p_value > 0.9
    for shown in repr(fit), str(fit.report("brief")):
        assert "Monte Carlo p = 0.001" in shown
        assert "Chi-square" not in shown
    assert "guess" not in repr(corrlib.ca(GRAVES, reference="presence"))
    chance = fit.random_tables(99)
    assert (chance.real_dims, len(chance.band())) == (1, 1)
    assert "Later dimensions were not tested" in all_words(fit, random_tables=chance)


@pytest.mark.slow
@FORMS
def test_the_species_are_shuffled_on_whichever_side_they_are(form):
    assert "each column shuffled" in str(corrlib.ca(form(MITES)).summary())
    cover = corrlib.ca(form(MITES.T / 7), reference="abundances")
    assert "each row shuffled" in str(cover.summary())
    assert cover.random_tables(99).real_dims == 1


@pytest.mark.slow
def test_nothing_is_said_of_chance_without_a_sample():
    fit, stated = corrlib.ca(reference.table("smoke")), corrlib.ca(AUTHORS, reference="none")
    evidence = {"random_tables": fit.random_tables(50), "bootstrap": fit.bootstrap(50)}
    for text in str(fit.summary(is_counts=False, **evidence)), all_words(stated) + repr(stated):
        for words in "chance", "p =", "p <", "random", "ellipse":
            assert words not in text


def test_a_table_too_large_for_a_quick_test_says_so():
    fit = corrlib.ca(np.random.default_rng(0).integers(0, 2, (400, 300)), n_dims=2)
    assert "was not tested" in str(fit.summary())
    assert "Ask for random tables" in str(fit.summary())
    assert "not tested" in repr(fit)
    assert fit._random_tables_seconds(1000) > 100 * corrlib.ca(GRAVES)._random_tables_seconds(100)


def test_swaps_reach_every_table_with_the_margins_equally_often():
    table = np.array([[1, 1, 0], [1, 0, 0], [0, 1, 1], [0, 0, 1]])
    cells = np.reshape(list(itertools.product((0, 1), repeat=12)), (-1, 4, 3))
    same = (cells.sum(1) == table.sum(0)).all(1) & (cells.sum(2) == table.sum(1)).all(1)
    draw = without_association(corrlib.ca(table)._roles, "presence", np.random.default_rng(0))
    seen = Counter(tuple(each.ravel()) for each in draw(3000))
    assert set(seen) == {tuple(each.ravel()) for each in cells[same]}
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_the_moments_of_chi_square_are_those_of_all_permutations():
    rows, columns = np.eye(3)[[0, 0, 0, 0, 1, 1, 2]], np.eye(3)[[0, 0, 1, 1, 1, 2, 0]]
    tables = rows.T @ columns[list(itertools.permutations(range(7)))]
    expected = tables.mean(axis=0)
    values = ((tables - expected) ** 2 / expected).sum(axis=(1, 2))
    whole = corrlib.ca(tables[0])._roles.whole
    assert_close(chi_square_moments(whole), [values.mean(), values.var()])


@pytest.mark.parametrize("subset", [None, list("BCDFGH")])
def test_the_population_for_dim_2_has_dim_1_and_no_other(subset):
    # The sample is so large that it is its population to three decimals.
    fit = corrlib.ca(AUTHORS * 10**6, subset_columns=subset)
    drawn = with_leading_dims(fit._roles, fit._solution, 1, np.random.default_rng(0))(1)[0]
    refit = corrlib.ca(pd.DataFrame(drawn, AUTHORS.index, AUTHORS.columns), subset_columns=subset)
    assert_close(refit.eigenvalues.iloc[:2] ** 0.5, [fit.eigenvalues.iloc[0] ** 0.5, 0], 1e-3)


@FORMS
def test_cell_p_values_are_factominers(form):
    expected = reference.peer("characteristic_authors")["results"]["p_value"]
    reference.assert_matches(corrlib.ca(form(AUTHORS)).cell_p_values(), expected, 1e-8)
    extended = pd.concat([AUTHORS, reference.table("authors_mystery")])
    part = corrlib.ca(
        form(extended), supplementary_rows=["TextX1", "TextX2"], subset_columns=["B", "W"]
    )
    assert_close(part.cell_p_values(rows=["MT3"]), expected.loc[["MT3"], ["B", "W"]], 1e-8)


def test_the_cells_of_a_huge_table_are_tested_a_part_at_a_time():
    table = np.random.default_rng(0).poisson(0.02, (1100, 1000))
    fit = corrlib.ca(sparse.csr_array(table), n_dims=1, reference="counts")
    with pytest.raises(corrlib.DataError, match="Give some of the rows"):
        fit.cell_p_values()
    column = int(table[5].argmax())
    cell, across, down = table[5, column], table[5].sum(), table[:, column].sum()
    crossed = [[cell, across - cell], [down - cell, table.sum() - across - down + cell]]
    fisher = stats.fisher_exact(crossed, alternative="greater").pvalue
    assert_close(fit.cell_p_values(rows=["5"], columns=[str(column)]), [[2 * fisher]])


def test_the_summary_names_only_cells_that_survive_bonferroni():
    p_values = reference.peer("characteristic_authors")["results"]["p_value"]
    paragraphs = corrlib.ca(AUTHORS).summary().paragraphs
    named = [
        p_values.loc[phrase.rows[0], phrase.columns[0]]
        for paragraph in paragraphs
        for phrase in paragraph.phrases
        if phrase.text.endswith("times)")
    ]
    assert len(named) >= 2
    assert max(named) <= 0.05 / p_values.size
