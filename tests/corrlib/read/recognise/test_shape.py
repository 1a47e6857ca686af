"""Tables and surveys of many kinds get their shape, and a wrong guess is never silent."""

import numpy as np
import pandas as pd
import pytest

import corrlib
from corrlib._read.base.guesses import Guesses
from corrlib._read.load.formats import load
from corrlib._read.recognise.block import find_block
from corrlib._read.recognise.evidence import FOR_RESPONDENTS, Wide
from corrlib._read.recognise.samples import sample_columns
from corrlib._read.recognise.shape import choose_kind, weigh

from ..helpers import INPUTS, read, told


def block(stem, values):
    return {f"{stem}{chr(97 + j % 26)}{'x' * (j // 26)}": v for j, v in enumerate(values.T)}


def counts(rng, size, width, mean):
    return block("sp", rng.poisson(mean * rng.lognormal(0, 0.7, width), (size, width)))


def drawn(rng, size, width, values, shares=None, stem="item"):
    return block(stem, rng.choice(values, (size, width), p=shares))


def words(rng, size, width):
    return drawn(rng, size, width, ["rot", "grün", "blau"], stem="group")


def labels(name, stem, size):
    return {name: [f"{stem}{i + 1}" for i in range(size)]}


def names(size):
    return {
        "": [f"{chr(65 + i % 26)}{'aeiou'[i // 26 % 5]}{'lmn'[i // 130]}ton" for i in range(size)]
    }


# Each takes a generator and a number of lines, and gives the columns from left to right.
TABLES = {
    "small counts": lambda r, n: names(n) | counts(r, n, 6, 2),
    "numbered counts": lambda r, n: labels("", "", n) | counts(r, n, 6, 20),
    "rare species": lambda r, n: labels("Relevé", "", n) | counts(r, n, 25, 0.3),
    "groups first": lambda r, n: words(r, n, 2) | names(n) | counts(r, n, 8, 15),
    "groups last": lambda r, n: labels("Nr", "", n) | counts(r, n, 12, 9) | words(r, n, 3),
    "measurements": lambda r, n: (
        labels("Sample ID", "S", n)
        | {"pH": r.normal(6, 1, n).round(1), "year": r.integers(2001, 2005, n)}
        | words(r, n, 1)
        | counts(r, n, 8, 5)
    ),
    "presences": lambda r, n: labels("Parcela", "", n) | drawn(r, n, 12, [0, 1]),
    "presences by name": lambda r, n: names(n) | drawn(r, n, 9, [0, 1], [0.7, 0.3]),
    "presences and phases": lambda r, n: (
        labels("Grab", "G", n) | words(r, n, 2) | drawn(r, n, 20, [0, 1], [0.8, 0.2])
    ),
    "crosses": lambda r, n: names(n) | drawn(r, n, 8, ["x", ""]),
    "cover codes": lambda r, n: (
        labels("Plot", "", n) | drawn(r, n, 20, range(6), [0.6, *[0.08] * 5])
    ),
    "cover with traces": lambda r, n: (
        labels("Plot", "", n) | drawn(r, n, 12, [0, 0.5, 1, 2, 3], [0.6, *[0.1] * 4])
    ),
    "rankings": lambda r, n: names(n) | {f"judge {j}": r.permutation(n) + 1 for j in range(5)},
    "large counts": lambda r, n: names(n) | counts(r, n, 4, 5000),
}
SURVEYS = {
    "words": lambda r, n: words(r, n, 4),
    "words and measurements": lambda r, n: (
        labels("id", "", n)
        | words(r, n, 3)
        | {"age": r.integers(18, 80, n), "cm": r.normal(170, 9, n)}
    ),
    "scales": lambda r, n: labels("Befragter", "", n) | drawn(r, n, 8, range(1, 6)),
    "scales around zero": lambda r, n: labels("id", "", n) | drawn(r, n, 5, range(-2, 3)),
    "scales to ten": lambda r, n: labels("Respondent", "R", n) | drawn(r, n, 6, range(11)),
    "scales and an age": lambda r, n: (
        labels("id", "", n) | drawn(r, n, 4, range(1, 8)) | {"age": r.integers(18, 80, n)}
    ),
    "half points": lambda r, n: labels("ID", "", n) | drawn(r, n, 4, [1, 1.5, 2, 2.5, 3]),
    "mostly 0 and 1": lambda r, n: drawn(r, n, 12, [0, 1]) | words(r, n, 2),
    "symptoms": lambda r, n: labels("Paciente", "", n) | drawn(r, n, 10, [0, 1], [0.75, 0.25]),
    "ticks": lambda r, n: labels("Respondent", "R", n) | drawn(r, n, 6, ["x", ""]),
    "ticks and words": lambda r, n: words(r, n, 2) | drawn(r, n, 6, ["✓", ""]),
    "oui or blank": lambda r, n: labels("N°", "P", n) | drawn(r, n, 5, ["oui", ""]),
    "genotypes": lambda r, n: labels("Tier", "T", n) | drawn(r, n, 6, [120120, 120124, 124124]),
    "three questions": lambda r, n: words(r, n, 2) | drawn(r, n, 1, [1, 2, 3]),
}


def guess(source, **given):
    guesses = Guesses(given, corrlib.Limits())
    samples = sample_columns(find_block(load(source, guesses), guesses))
    return choose_kind(samples, guesses), any(n.needs_confirmation for n in guesses.notices)


def made(make, size, folder, seed=0):
    path = folder / "made.csv"
    pd.DataFrame(make(np.random.default_rng(seed), size)).to_csv(path, index=False)
    return path


@pytest.mark.parametrize("size", [8, 24, 90])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_one_without_a_question(name, size, tmp_path):
    assert guess(made(TABLES[name], size, tmp_path)) == ("table", False)


@pytest.mark.parametrize("size", [35, 300])
@pytest.mark.parametrize("name", SURVEYS)
def test_a_survey_is_one_without_a_question(name, size, tmp_path):
    assert guess(made(SURVEYS[name], size, tmp_path)) == ("cases", False)


def test_the_evidence_can_be_listed():
    guesses = Guesses({}, corrlib.Limits())
    found = find_block(load(INPUTS / "likert_codes.csv", guesses), guesses)
    assert set(weigh(FOR_RESPONDENTS, Wide(sample_columns(found)))) == {"short scales", "an ID"}


@pytest.mark.parametrize(
    ("name", "roles", "kind"),
    [
        ("plain.csv", {"question": ["Walk"]}, "cases"),
        ("likert_codes.csv", {"count": ["q1", "q2"]}, "table"),
        ("likert_codes.csv", {"row_variable": [1]}, "table"),
        ("likert_codes.csv", {"ignored": [1]}, "cases"),
        ("three_questions_not_long_form.csv", {"count": ["Obedience grade"]}, "long"),
    ],
)
def test_given_roles_decide(name, roles, kind):
    assert guess(INPUTS / name, roles=roles) == (kind, False)


def test_presences_are_not_called_counts(tmp_path):
    reading = read(made(TABLES["presences"], 40, tmp_path).read_bytes())
    assert "absence and presence" in told(reading)
    assert "read as counts" not in told(reading)
