"""The quick ways to split large text give what Python's csv module gives."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import corrlib
from corrlib._read.base import compiled
from corrlib._read.load import file_bytes
from corrlib._read.load.text import delimited, scanning

from ..helpers import EXPECTED, INPUTS, as_text, read


def outcome(data):
    try:
        shown = corrlib.preview(io.BytesIO(data), max_lines=10_000)
        reading = corrlib.read(io.BytesIO(data))
    except corrlib.DataError as error:
        return str(error), error.cells
    frame = reading.frame
    cells = frame.to_csv(), frame.columns.name, repr(frame.dtypes.tolist())
    return shown, cells, reading.notices, reading.options, reading.is_counts


def read_every_way(data, parts):
    """Compare the readings, and return whether the scanner, if it is compiled, took the file."""
    grids = []

    def spy(*arguments):
        grids.append(scanning.scan(*arguments))
        return grids[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(delimited, "_LARGE_BYTES", np.inf)
        expected = outcome(data)
        patch.setattr(delimited, "_LARGE_BYTES", 0)
        patch.setattr(scanning, "_PARTS", parts)
        patch.setattr(delimited, "scan", spy)
        assert outcome(data) == expected
        is_scanned = any(grids) or not compiled.IS_COMPILED
        patch.setattr(compiled, "IS_COMPILED", False)
        assert outcome(data) == expected
    return is_scanned


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith("xlsx")])
def test_sample_files(name):
    is_quick = read_every_way((INPUTS / name).read_bytes(), 3)
    assert is_quick or name not in ("plain.csv", "long_format.csv", "likert_codes.csv")


ODD = ["", "007", "00", " 5", "5 ", "-3", "+3", "0x1F", "1e3", "1.250", "1,5", "1/2", "1:", "NA"]
ODD += ["-", "٣", "é", "9999", "10000", "12%", ".", "5.", 'a"b', '"', "a\nb", "a;b", "Total"]
COLUMNS = [
    lambda rng: rng.poisson(3),
    lambda rng: rng.integers(0, 10 ** rng.integers(1, 6)),
    lambda rng: round(rng.uniform(0, 500), rng.integers(1, 6)),
    lambda rng: rng.choice(["yes", "no", "don't know"]),
    lambda rng: f"term {rng.integers(30)}",
]


@pytest.mark.slow
@settings(max_examples=80, derandomize=True, deadline=None)
@given(
    seed=st.integers(0, 10_000),
    odd=st.lists(st.sampled_from(ODD), max_size=3),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL]),
    ending=st.sampled_from(["\n", "\r\n"]),
    is_cut=st.booleans(),
)
def test_random_files(seed, odd, separator, quoting, ending, is_cut):
    rng = np.random.default_rng(seed)
    makers = rng.choice(COLUMNS[: rng.integers(1, 6)], rng.integers(2, 7))
    rows = [[f"row {i}", *(make(rng) for make in makers)] for i in range(rng.integers(3, 60))]
    for cell in odd:
        rows[rng.integers(len(rows))][rng.integers(len(makers) + 1)] = cell
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending)
    writer.writerows([["", *(f"c{j}" for j in range(len(makers)))], *rows])
    data = text.getvalue().removesuffix(ending * is_cut).encode()
    assert read_every_way(data, 4)


@pytest.mark.slow
def test_every_small_number_and_every_odd_cell_among_numbers():
    cells = [*range(10_100), *(cell for cell in ODD if not set(cell) & set('";\n'))]
    rows = [[f"r{i}", *cells[i : i + 4], 1, 2, 3][:5] for i in range(0, len(cells), 4)]
    assert read_every_way(as_text([["", *"abcd"], *rows], ";").encode(), 2)


def test_answers_that_resemble_each_other_or_come_late():
    rng = np.random.default_rng(0)
    common = ["agree", "agreed 8", "agreed 88", "é" * 8, "x" * 24, "x" * 25, "x" * 127, '"no"', ""]
    rare = ["agre", "agree ", "agreed 9", "agreed 8 ", "é" * 9, "x" * 126 + "y", "x" * 300, "no"]
    rows = rng.choice(common, (900, 3)).tolist()
    rows += [[text, "agree", text] for text in rare]
    assert read_every_way(as_text([["q1", "q2", "q3"], *rows]).encode(), 2)


@pytest.mark.slow
@pytest.mark.parametrize("last", ["yes", "late"])
def test_a_long_survey_keeps_every_answer_and_id(last):
    answers = [*np.random.default_rng(0).choice(["yes", "no"], 60_001).tolist(), last]
    rows = [[i, answer, answers[-i]] for i, answer in enumerate(answers)]
    reading = read(as_text([["id", "q1", "q2"], *rows]))
    assert reading.identifier == "id"
    assert reading.frame.to_numpy().tolist() == [[str(i), a, b] for i, a, b in rows]


def test_sorted_long_form():
    counts = np.random.default_rng(0).integers(1, 500, (60, 100))
    rows = [[f"doc {i}", f"term {j}", n] for (i, j), n in np.ndenumerate(counts)]
    frame = read(as_text([["doc", "term", "n"], *rows * 3])).frame
    assert frame.to_numpy().tolist() == (3 * counts).tolist()
    assert list(frame.index) == [f"doc {i}" for i in range(60)]


def test_long_columns_of_decimals():
    counts = np.random.default_rng(0).uniform(0, 120, (1500, 3))
    rows = [[f"r{i}", *(f"{n:.{i % 6}f}" for n in row)] for i, row in enumerate(counts)]
    assert read_every_way(as_text([["", *"abc"], *rows]).encode(), 2)


@pytest.mark.slow
@pytest.mark.parametrize("is_compiled", [False, compiled.IS_COMPILED])
def test_varied_columns_keep_their_texts_and_their_repeats(monkeypatch, is_compiled):
    monkeypatch.setattr(compiled, "IS_COMPILED", is_compiled)
    names = [f"A name long enough to pass the key number {i}" for i in range(12_000)]
    names[-1] = names[5]
    table = read(as_text([["", "a", "b", "c"], *([name, 7, 19, 4] for name in names)]))
    assert list(table.frame.index) == [*names[:-1], f"{names[5]} (2)"]

    rows = [[name, "ab"[i % 2], "xyz"[i % 3]] for i, name in enumerate(names)]
    survey = read(as_text([["who", "q1", "q2"], *rows]), active=["who", "q1"], kind="cases")
    assert survey.frame.to_numpy().tolist() == rows
    assert len(survey.active["who"].cat.categories) == len(names) - 1


def test_a_large_survey_can_be_edited():
    rows = [[i, "ab"[i % 2], "xyz"[i % 3], i * 0.37] for i in range(30_000)]
    frame = read(as_text([["id", "q1", "q2", "size"], *rows])).frame
    frame.loc[0] = "none", "b", "z", 1.5
    assert frame.loc[0].tolist() == ["none", "b", "z", 1.5]


@pytest.mark.slow
@pytest.mark.parametrize("large_bytes", [0, np.inf])
@pytest.mark.parametrize("name", EXPECTED)
def test_a_mapped_file_reads_as_one_in_memory(monkeypatch, name, large_bytes):
    def result(file):
        try:
            reading = corrlib.read(file)
        except corrlib.DataError as error:
            return str(error)
        return reading.frame.to_csv(), reading.notices

    expected = result(io.BytesIO((INPUTS / name).read_bytes()))
    monkeypatch.setattr(file_bytes, "_MAPPED_BYTES", 1)
    monkeypatch.setattr(delimited, "_LARGE_BYTES", large_bytes)
    assert result(INPUTS / name) == expected
