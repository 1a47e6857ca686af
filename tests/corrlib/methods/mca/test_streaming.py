"""A streamed file gives what the same answers give in memory."""

import gzip
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import corrlib
from corrlib._methods.mca.data import files, stream

QUESTIONS = ["a", "b", "c", "late"]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(files, "BLOCK_ROWS", 256)
    monkeypatch.setattr(files, "_CHUNK_BYTES", 8192)


@pytest.fixture(scope="module")
def cases():
    random, size = np.random.default_rng(1), 1200
    trait = random.normal(size=size)

    def answers(*labels, gaps=0.0):
        noisy = pd.Series(trait + random.normal(size=size))
        codes = pd.qcut(noisy, len(labels), labels=False)
        return pd.Series(np.array(labels)[codes]).mask(random.random(size) < gaps)

    frame = pd.DataFrame(
        {
            "id": [f"r{i}" for i in range(size)],
            "a": answers("01", "1", "1.0", "NA", gaps=0.05),
            "b": answers("sí, claro", 'a "no"', "two\nlines", "None"),
            "c": answers("2", "10", "33", gaps=0.1),
            "late": answers("x", "y"),
            "group": answers("f", "m", gaps=0.02),
            "same": "yes",
            "empty": None,
            "age": (40 + 9 * trait + random.normal(0, 9, size)).round(1),
            "time": 1.7e9 + (trait + random.normal(size=size)).round(2),
            "w": random.gamma(3, 0.4, size).round(3) * (random.random(size) > 0.03),
            "n": random.integers(0, 4, size),
        }
    )
    frame.loc[size - 9 :, "late"] = "a newcomer"
    frame.loc[random.random(size) < 0.1, "age"] = np.nan
    frame.loc[5, ["late", "w", "n", "a"]] = "weightless", 0, 0, None
    return frame


@pytest.fixture(params=["csv", "parquet"])
def path(request, cases, tmp_path):
    path = tmp_path / "survey"
    if request.param == "csv":
        cases.to_csv(path, index=False)
    else:
        cases.to_parquet(path, row_group_size=500)
    return path


def assert_same(streamed, whole):
    def results(fit):
        yield from (fit.eigenvalues.to_frame(), fit.test_values, fit.eta2, fit.supplementary_eta2)
        yield from (fit.categories.principal, fit.categories.cos2, fit.correlations)
        yield from (fit.supplementary_categories.principal, fit.describe_dimensions())
        yield from (fit.associations(), fit.associations("correlation"))

    assert repr(streamed) == repr(whole)
    assert str(streamed.summary()) == str(whole.summary())
    assert (streamed.n, streamed.is_counts) == (pytest.approx(whole.n), whole.is_counts)
    for ours, expected in zip(results(streamed), results(whole), strict=True):
        # Centring "time" in memory costs nine of its digits.
        loose = "time" in ours.index.get_level_values(-1)
        pd.testing.assert_frame_equal(ours, expected, rtol=0, atol=1e-6 if loose else 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "burt", "weights": "n"},
        {"method": "adjusted", "weights": "w", "missing": "passive"},
        {"method": "joint", "missing": "drop"},
        {"weights": "w", "missing": "drop", "passive_categories": [("b", "None")]},
        {"within": ("group", "f"), "weights": "n"},
        {"bins": {"age": [30, 45]}, "supplementary": ["age"], "supplementary_numeric": []},
        {"bins": {"age": [30, 45, 999]}, "active": ["a", "age"], "supplementary_numeric": ["c"]},
    ],
    ids=str,
)
def test_the_results_are_those_in_memory(cases, path, options):
    options = {
        "active": ["id", *QUESTIONS, "same", "empty"],
        "supplementary": ["group"],
        "supplementary_numeric": ["age", "time"],
        "n_dims": 2,
    } | options
    assert_same(corrlib.mca(path, **options), corrlib.mca(cases, **options))


def test_parquet_keeps_its_types_and_orders_and_leaves_its_index_out(cases, tmp_path):
    frame = pd.DataFrame(
        {
            "scale": pd.Categorical(cases["c"], ["33", "2", "unused", "10"], ordered=True),
            "code": cases["c"].astype(float).shift(1),
            "flag": cases["late"] == "x",
            "day": pd.to_datetime(cases["n"], unit="D"),
        }
    ).set_axis(cases["group"])
    frame.to_parquet(tmp_path / "a", row_group_size=300)
    assert_same(corrlib.mca(tmp_path / "a"), corrlib.mca(frame))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_european_export(cases, tmp_path, encoding):
    frame = cases[["b", "c", "late", "w"]]
    text = "A title\n" + frame.to_csv(index=False, sep=";", decimal=",", na_rep="-99")
    (tmp_path / "a").write_bytes(gzip.compress(text.encode(encoding)))
    options = {"decimal": ",", "missing": ["-99"], "skip_rows": 1}
    options |= {"encoding": encoding} if encoding == "cp1252" else {}
    streamed = corrlib.mca(str(tmp_path / "a"), weights="w", read_options=options)
    assert_same(streamed, corrlib.mca(frame, weights="w"))


def test_a_streamed_fit_places_respondents_and_moves_and_pickles(cases, path):
    streamed = pickle.loads(pickle.dumps(corrlib.mca(path, active=QUESTIONS)))
    whole, move = corrlib.mca(cases, active=QUESTIONS), {("late", "x"): (1, 1)}
    placed = streamed.project(individuals=cases).principal
    pd.testing.assert_frame_equal(placed, whole.individuals.principal)
    moved = streamed.map().move(columns=move)
    assert moved.explained == pytest.approx(whole.map().move(columns=move).explained)
    report = streamed.report("detailed")
    assert report.table("Burt table").equals(whole.report("detailed").table("Burt table"))
    assert len(report.table("Points")) == len(whole.categories)
    assert all(map(report.to_bytes, ["txt", "html", "xlsx", "csv"]))


def test_what_needs_the_respondents_says_so(path):
    fit = corrlib.mca(path, active=QUESTIONS)
    for ask in (
        lambda: fit.individuals,
        lambda: fit.profiles,
        lambda: fit.map().rows,
        lambda: fit.clusters("rows"),
        lambda: fit.distinguish([True]),
        lambda: fit.groups([1]),
        fit.bootstrap,
    ):
        with pytest.raises(corrlib.DataError, match="respondents in memory"):
            ask()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1, 2]}, "name of one of its columns"),
        ({"weights": "age"}, "weight of respondent “[0-9]+” is missing"),
        ({"weights": "late"}, "“late” must hold numbers, but has “.” for respondent “1”"),
        ({"within": np.ones(1200, bool)}, "within takes"),
        ({"within": ("group", "z")}, "no category “z”"),
        ({"supplementary_individuals": ["r1"]}, "have no labels"),
        ({"supplementary": ["z"]}, "no variable called “z”"),
        ({"read_options": {"sheet": "a"}}, "sheet does not apply"),
    ],
)
def test_unusable_options(path, options, message):
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.mca(path, active=["a", "b"], **options)


LINES = b"a,b\n" + b"x,y\nz,w\n" * 40_000


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b"", "empty"),
        (b"a,b\n", "two respondents"),
        (b"a,a\nx,y\n", "More than one variable"),
        (LINES + b"x,y,z\n", "Line 80,002 has 3 cells"),
        (LINES + b"x,\xe9\n", "not all utf-8"),
        (LINES + b'x,"y\nz,w\n', "not closed"),
        (b'a,b\nx,"y\n' + LINES, "not closed"),
        (gzip.compress(LINES)[:-30], "damaged"),
        (b"PAR1\0\0\0", "Parquet file is damaged"),
        (b"PK\x03\x04", "Only CSV and Parquet"),
        (bytes(range(256)), "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(tmp_path, content, message):
    if content is not None:
        (tmp_path / "a").write_bytes(content)
    with pytest.raises(corrlib.DataError, match=message):
        corrlib.mca(tmp_path / "a")


@pytest.mark.parametrize("more", [b"x,y\n", b"new,y\n"])
def test_a_file_that_grows_between_the_passes(tmp_path, monkeypatch, more):
    path, first_pass = tmp_path / "a", stream.Passes.first_pass
    path.write_bytes(LINES[:404])
    monkeypatch.setattr(
        stream.Passes,
        "first_pass",
        lambda self: (first_pass(self), path.write_bytes(LINES[:404] + more)),
    )
    with pytest.raises(corrlib.DataError, match="changed"):
        corrlib.mca(path)


@pytest.mark.slow
def test_neither_the_passes_nor_the_fit_keep_the_respondents_or_their_ids(tmp_path):
    peaks = []
    for size in 30_000, 30_000, 120_000:
        lines = (f"{i},{i % 3},{i % 6}\n" for i in range(size))
        (tmp_path / "a").write_text("id,a,b\n" + "".join(lines))
        tracemalloc.start()
        fit = corrlib.mca(tmp_path / "a")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert (fit.n, fit.variables) == (size, ("a", "b"))
        assert "“id” was set aside" in fit.notices[0].text
        assert len(pickle.dumps(fit)) < 10_000
    assert peaks[2] < 1.2 * peaks[1]
