"""A dataset comes back from its stored form exactly as it went in."""

import io
import tracemalloc
import zipfile
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from spreadplot.storage.store import Dataset, StoreError
from spreadplot.storage.store import dataset_archive as archive

from corrlib import Alternative, Notice

LABELS = ["NA", "007", "< HS", "<b>x</b>", "", " 中文\0"]


def table(values):
    frame = pd.DataFrame(values, index=pd.Index(LABELS, name="eye"))
    frame.columns = pd.Index(LABELS[::-1][: frame.shape[1]], name="hair")
    return frame


def cases():
    return pd.DataFrame(
        {
            "age": [1.5, np.nan, np.inf],
            "answer": pd.Categorical(["b", None, "NA"], ["b", "unused", "NA"], ordered=True),
            "name": ["007", None, ""],
            "weight": [0.1, 1e-300, 3],
            "code": pd.Categorical([2, 1, 2], [2, 1]),
            "blank": pd.Categorical([None] * 3, pd.Index([], dtype="str")),
            "nothing": pd.Series([None] * 3, dtype="str"),
            "big": pd.array([2**60 + 1, None, 1], dtype="Int64"),
            "yes": [True, False, True],
            "day": pd.to_datetime(["2020-01-01", None, "1999-12-31"]),
            "plain": pd.Series(["a", None, "c"], dtype=object),
        }
    )


COUNTS = np.arange(18).reshape(6, 3) % 4
FRAMES = {
    "whole": table(COUNTS),
    "fractions and gaps": table(np.where(COUNTS == 1, np.nan, COUNTS / 7)),
    "one column": table(COUNTS[:, :1]),
    "repeated labels": table(COUNTS).set_axis(["a", "a", "b"], axis=1),
    "nested labels": table(COUNTS).set_index(pd.Index(list("aabbcc"), name="group"), append=True),
    "sparse": table(COUNTS).astype(pd.SparseDtype(float, 0)),
    "sparse whole": table(COUNTS).astype(pd.SparseDtype(int, 0)),
    "sparse gaps": table(np.where(COUNTS == 1, np.nan, COUNTS)).astype(pd.SparseDtype(float)),
    "sparse zeros": table(0 * COUNTS).astype(pd.SparseDtype(float, 0)),
    "partly sparse": table(COUNTS).astype({"": pd.SparseDtype(int, 0)}),
    "cases": cases(),
    "cases with a line left out": cases().iloc[[2, 0]],
    "no rows": cases().iloc[:0],
    "no columns": table(COUNTS).iloc[:, :0],
}


def encode(dataset):
    file = io.BytesIO()
    archive.write_dataset(dataset, file)
    return file


def assert_same(actual, expected):
    pd.testing.assert_frame_equal(actual, expected, check_exact=True, check_index_type=True)


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_keeps_its_labels_order_and_types(name):
    assert_same(archive.read_dataset(encode(Dataset("table", FRAMES[name]))).frame, FRAMES[name])


def test_everything_beside_the_frame_is_kept():
    other = Alternative(label="Use commas", options=MappingProxyType({"separator": ","}))
    notice = Notice(
        text="Guessed", needs_confirmation=True, cells=((np.int64(1), 2),), alternatives=(other,)
    )
    details = {
        "kind": "cases",
        "active": ("answer", "code"),
        "weight": "weight",
        "identifier": "name",
        "is_counts": False,
        "notices": (notice, Notice(text="Plain")),
        "options": {"sheet": "Two", "header": None},
    }
    dataset = archive.read_dataset(encode(Dataset(frame=cases(), **details)))
    assert {name: getattr(dataset, name) for name in details} == details


def test_a_sparse_table_is_never_dense():
    matrix = sparse.random_array((100_000, 500), density=1e-4, rng=0, format="csc")
    frame = pd.DataFrame.sparse.from_spmatrix(matrix)
    tracemalloc.start()
    try:
        back = archive.read_dataset(encode(Dataset("table", frame))).frame
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert (back.sparse.to_coo() != matrix).nnz == 0
    assert peak < 100_000 * 500 * 8 / 20


def test_only_parquet_and_json_are_stored():
    names = zipfile.ZipFile(encode(Dataset("cases", cases()))).namelist()
    assert {Path(name).suffix for name in names} == {".json", ".parquet"}


def test_a_newer_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(archive, "FORMAT", archive.FORMAT + 1)
        file = encode(Dataset("table", FRAMES["whole"]))
    with pytest.raises(StoreError, match="newer release"):
        archive.read_dataset(file)
