"""What SPSS and Stata files say about their variables."""

import io
import struct

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from ..helpers import read, told

WRITERS = [pyreadstat.write_sav, pyreadstat.write_dta]


@pytest.fixture
def frame():
    rng = np.random.default_rng(0)
    codes = {f"q{j}": rng.integers(1, 4, 40) for j in range(1, 5)}
    return pd.DataFrame(codes | {"gross": rng.uniform(200, 600, 40)}, dtype=float)


@pytest.fixture
def written(tmp_path):
    def run(write, frame, **options):
        write(frame, str(tmp_path / "data"), **options)
        return (tmp_path / "data").read_bytes()

    return run


@pytest.mark.parametrize("write", WRITERS)
def test_labels_name_the_variables_and_short_names_work_in_overrides(write, frame, written):
    data = written(write, frame, column_labels=["Größe", "Trust", "Trust", None, "Factor"])
    assert list(read(data).frame) == ["Größe", "Trust (q2)", "Trust (q3)", "q4", "Factor"]
    reading = read(data, kind="cases", active=["q1", "Trust (q3)"], weight="gross")
    assert (list(reading.active), reading.weight) == (["Größe", "Trust (q3)"], "Factor")
    assert "Größe" not in read(data, kind="cases", roles={"ignored": ["q1"]}).active


def test_a_label_that_is_another_variables_name_is_told_apart(frame, written):
    data = written(pyreadstat.write_sav, frame, column_labels={"q1": "q2", "q3": "q3"})
    assert list(read(data).frame)[:3] == ["q2 (q1)", "q2", "q3"]


def test_spss_declares_missing_values_for_each_variable(frame, written):
    frame.loc[:2, ["q1", "q2"]] = [[8, 8], [9, 8], [97, 8]]
    frame["town"] = ["?", *["Ely", "Rye", "Wem"] * 13]
    labels = {1: "a", 2: "b", 3: "c", 7: "Not asked", 8: "Unsure", 9: "Refused"}
    missing = {"q1": [{"lo": 7, "hi": 9}, 97], "town": ["?"]}
    options = {"variable_value_labels": {"q1": labels, "q2": labels}, "missing_ranges": missing}
    reading = read(written(pyreadstat.write_sav, frame, **options))
    assert reading.active[["q1", "q2", "town"]].isna().sum().tolist() == [3, 0, 1]
    assert "declares 'Unsure', 'Refused', '97' and '?' as missing" in told(reading)
    assert "Not asked" not in told(reading)


def test_stata_has_lettered_missing_values(frame, written):
    frame["q1"] = ["a", "b", *frame["q1"][2:]]
    labels = {"q1": {1: "Low", 2: "Mid", 3: "High", "a": "Refused"}}
    options = {"variable_value_labels": labels, "missing_user_values": {"q1": ["a", "b"]}}
    reading = read(written(pyreadstat.write_dta, frame, **options))
    assert reading.active["q1"].isna().sum() == 2
    assert list(reading.active["q1"].cat.categories) == ["Low", "Mid", "High"]
    assert "declares 'Refused' and 'b' as missing" in told(reading)


@pytest.mark.parametrize("encoding", ["mac-roman", "cp1252", "utf-8"])
def test_old_stata_files_state_no_encoding(encoding):
    answers = ["Cinéma", "Théâtre", "Opéra à côté"] * 8
    raw = [answer.encode(encoding).decode("latin-1") for answer in answers]
    frame = pd.DataFrame({"coded": pd.Categorical(raw), "typed": raw[::-1]})
    frame.to_stata(file := io.BytesIO(), write_index=False, version=114)
    for options in {}, {"encoding": encoding}:
        active = read(file.getvalue(), **options).active
        assert (active["coded"].tolist(), active["typed"].tolist()) == (answers, answers[::-1])


@pytest.mark.slow
@pytest.mark.parametrize("length", [3, 20, 255, 256, 300, 505, 600])
def test_the_weight_of_an_spss_file_is_found_behind_texts_of_any_length(length, frame, written):
    frame.insert(0, "remark", [f"{i:0{length}}" for i in range(len(frame))])
    data = bytearray(written(pyreadstat.write_sav, frame))
    assert read(bytes(data)).weight is None
    data[76:80] = data[68:72]  # the weight's slot is the number of slots: the last
    assert read(bytes(data)).weight == "gross"
    assert read(bytes(data), weight=False).weight is None


def test_the_weight_of_svyset(frame):
    frame.to_stata(file := io.BytesIO(), write_index=False, version=114)
    note = b"_dta".ljust(33, b"\0") + b"_svy_wvar".ljust(33, b"\0") + b"gross\0"
    data, start = file.getvalue(), 109 + 5 * (1 + 33 + 2 + 49 + 33 + 81) + 2
    data = data[:start] + struct.pack("<BI", 1, len(note)) + note + data[start:]
    assert read(data).weight == "gross"


def test_a_label_does_not_hide_the_short_name_of_a_weight(frame, written):
    frame = frame.rename(columns={"gross": "weight"})
    data = written(pyreadstat.write_sav, frame, column_labels={"weight": "Design factor"})
    assert read(data).weight == "Design factor"
