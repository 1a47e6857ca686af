"""`spreadplot report`."""

import argparse
import io
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from spreadplot.cli import main
from spreadplot.commands.report import arguments

import corrlib
from corrlib._core.weights import WEIGHT_KINDS
from corrlib._read.base.options import ROLES, Options
from corrlib._stability.reference import REFERENCES
from tests import reference
from tests.labels import awkward_table

TABLES = reference.FOLDER / "tables"
DOCTORATES, SURVEY = TABLES / "doctorates.csv", TABLES / "wg93.csv"
PROJECT = Path(__file__).parents[1] / "projects/doctorates-1.spreadplot"


@pytest.fixture
def report(capsys):
    def run(*words, status=0):
        assert main(["report", *map(str, words)]) == status
        return capsys.readouterr()

    return run


def points(printed):
    return pd.read_csv(io.StringIO(printed.out), dtype={"Label": str}).set_index(["Set", "Label"])


def test_it_prints_the_report_and_stores_nothing(report, tmp_path, monkeypatch):
    monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path / "home"))
    printed = report(DOCTORATES)
    assert printed.out.startswith("doctorates\n")
    assert "Chi-square 1,686.08, df = 77" in printed.out
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_it_writes_the_format_of_the_extension(report, tmp_path):
    for name, start in ("a.html", b"<!DOCTYPE"), ("a.xlsx", b"PK"), ("a.txt", b"Mine\n"):
        assert report(DOCTORATES, "-o", tmp_path / name, "--title", "Mine").out == ""
        assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ca_doctorates_sup_rows_cols", "ca_doctorates_subset_rows"])
def test_roles_give_the_numbers_of_r(report, name):
    case, flags = reference.peer(name), []
    for option, labels in case["options"].items():
        flag = option.replace("sup_", "supplementary-").replace("_", "-").replace("cols", "columns")
        flags += [f"--{flag}", *labels]
    flags += ["--format", "csv", "--scaling", "column", "--dims", 1, 2]
    plain, flipped = (points(report(DOCTORATES, *flags, *more)) for more in ([], ["--flip", 2]))
    expected = case["results"]["row_standard"].iloc[:, :2]
    drawn = plain.loc["row"].loc[expected.index, ["Map 1", "Map 2"]]
    np.testing.assert_allclose(drawn.abs(), expected.abs(), atol=1e-8)
    np.testing.assert_allclose(flipped["Map 2"], -plain["Map 2"])


def test_transposing_comes_before_roles(report):
    found = points(report(DOCTORATES, "--format=csv", "--transpose", "--exclude-rows", "1960"))
    assert list(found.loc["row"].index) == list(reference.table("doctorates").columns[1:])


def test_respondents_are_crossed(report, tmp_path):
    pd.read_csv(SURVEY)[["id", "A", "B"]].to_csv(tmp_path / "two.csv", index=False)
    assert "Crossed “A” with “B”" in report(tmp_path / "two.csv").err
    found = points(report(SURVEY, "--crosstab", "C", "edu", "--format", "csv"))
    shares = pd.read_csv(SURVEY)["edu"].value_counts(normalize=True).sort_index()
    np.testing.assert_allclose(found.loc["column"]["Mass"], shares)


def test_a_project_keeps_its_choices_until_a_flag_changes_them(report):
    text = report(PROJECT).out
    assert "This is a revised map" in text
    assert "Chi-square by cell" in text
    printed = report(PROJECT, "--exclude-rows", "Life", "--level", "brief")
    assert "without the project's moves" in printed.err
    assert "revised" not in printed.out
    assert "Chi-square by cell" not in printed.out


def test_a_question_is_never_passed_over_in_silence(report):
    path = reference.FOLDER.parent / "corrlib/read/inputs/blank_zero_or_missing.csv"
    printed = report(path)
    assert printed.err.startswith("Question: ")
    assert "Not confirmed: " in printed.out
    assert report(path, "--strict", status=1).out == ""
    answer = shlex.split(printed.err.splitlines()[1].rpartition(": ")[2])
    assert "Not confirmed" not in report(path, "--strict", *answer).out


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["gone.csv"], "There is no file called gone.csv"),
        ([DOCTORATES, "-o", "a.pdf"], "must end in .txt"),
        ([DOCTORATES, "-o", DOCTORATES], "holds the data"),
        ([DOCTORATES, "-o", "no/folder/a.txt"], "cannot be written"),
        ([DOCTORATES, "--dims", 1, 9], "no dimension 9"),
        ([DOCTORATES, "--decimals", 40], "decimals"),
        ([DOCTORATES, "--exclude-rows", "\x1b[2J"], "no row called “\\x1b[2J”"),
        ([DOCTORATES, "--exclude-rows", "Physics", "--subset-rows", "Physics"], "two roles"),
        ([DOCTORATES, "--crosstab", "a", "b"], "a table already"),
        ([DOCTORATES, "--encoding", "none"], "encoding"),
        ([SURVEY, "--crosstab", "A", "Z"], "no variable called “Z”"),
        ([PROJECT, "--sheet", "a"], "does not apply to a project"),
    ],
)
def test_what_cannot_be_done_is_named(report, words, reason):
    printed = report(*words, status=1)
    assert printed.out == ""
    assert reason in printed.err


def test_labels_cannot_steer_the_terminal(report, tmp_path):
    table = awkward_table()
    table.iloc[14] = 0
    table.to_csv(tmp_path / "a.csv")
    assert "".join(report(tmp_path / "a.csv")).replace("\n", "").isprintable()


def test_every_override_and_scaling_has_a_flag_and_every_flag_is_documented():
    # A fragment is a few points to add to another table, and has no report of its own.
    assert arguments.READING.keys() == Options.__annotations__.keys() - {"fragment"}
    assert arguments._SCALINGS == corrlib.SCALINGS
    parser = argparse.ArgumentParser(add_help=False)
    arguments.add_arguments(parser)
    manual = (Path(__file__).parents[3] / "docs/reports.md").read_text(encoding="utf-8")
    for action in parser._actions:
        if action.dest not in arguments.READING:
            assert all(f"`{flag}`" in manual for flag in action.option_strings)


def test_roles_are_given_by_header_or_by_position(report):
    flags = ["--role", "row_variable", "1960", 2, "--role", "supplementary", "1975"]
    assert (
        "describe its rows, and are not analysed: “1960”, “1965”" in report(DOCTORATES, *flags).out
    )
    found = points(report(DOCTORATES, *flags, "--format=csv"))
    counts = reference.table("doctorates").drop(columns=["1960", "1965", "1975"])
    masses = found.loc["column"]["Mass"]
    np.testing.assert_allclose(masses, counts.sum() / counts.sum().sum())
    assert "needs the columns" in report(DOCTORATES, "--role", "count", status=1).err
    assert "one of label" in report(DOCTORATES, "--role", "1960", "count", status=1).err
    assert "Absent" in report(DOCTORATES, "--role", "ignored", "Absent", status=1).err


def test_an_alternative_that_sets_roles_is_printed_as_flags():
    assert arguments.ROLES == ROLES
    assert (arguments._REFERENCES, arguments._WEIGHT_KINDS) == (REFERENCES, WEIGHT_KINDS)
    printed = arguments.override_as_flags("roles", {"count": [1, "Water pH"], "ignored": [7]})
    assert shlex.split(printed) == ["--role", "count", "1", "Water pH", "--role", "ignored", "7"]
