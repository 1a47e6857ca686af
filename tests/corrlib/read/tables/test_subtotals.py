"""Unnamed sums of rows that are not next to each other."""

import numpy as np
import pandas as pd
import pytest

from ..helpers import questions, read, told


def table(height, width, high, seed=0):
    counts = np.random.default_rng(seed).integers(1, high, (height, width))
    return pd.DataFrame(counts, dtype=float).rename(index="r{}".format, columns="c{}".format)


@pytest.mark.slow
@pytest.mark.parametrize("parts", [[0, 2], [1, 7], [0, 3, 6], [1, 2, 8]])
@pytest.mark.parametrize("height", [9, 250])
@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("has_total", [False, True])
def test_it_is_left_out(parts, height, turned, has_total):
    frame = table(height, 9, 500)
    subtotal = frame.iloc[parts].sum().to_frame("Coast").T
    total = [frame.sum().to_frame("Country").T] * has_total
    shown = pd.concat([frame[:5], subtotal, frame[5:], *total])
    reading = read((shown.T if turned else shown).to_csv())
    pd.testing.assert_frame_equal(reading.frame, frame.T if turned else frame)
    assert "'Coast'" in told(reading)
    assert not questions(reading)


def test_in_small_numbers_it_is_asked_about():
    text = ",a,b,c,d\nr,12,3,7,9\ns,5,31,2,14\nt,4,8,19,6\nu,21,2,11,3\nv,16,11,26,15\nw,3,9,4,27\n"
    reading = read(text)
    (question,) = questions(reading)
    assert "'v' equals the sum" in question.text
    assert "v" in reading.frame.index
    assert "v" not in read(text, **question.alternatives[0].options).frame.index


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(8, 3, 10), (30, 3, 30), (200, 4, 20), (100, 2, 1000)])
def test_chance_sums_pass_unremarked(shape):
    for seed in range(5):
        reading = read(table(*shape, seed).to_csv(), kind="table")
        assert len(reading.frame) == shape[0]
        assert not questions(reading)


def countries(height, width, seed):
    """Weighted counts of very different sizes."""
    rng = np.random.default_rng(seed)
    cells = 5000 * rng.lognormal(0, 1, (height, 1)) * rng.lognormal(0, 0.4, (height, width))
    return pd.DataFrame(cells).rename(index="r{}".format, columns="c{}".format)


@pytest.mark.slow
@pytest.mark.parametrize(("height", "width", "members"), [(12, 8, 5), (40, 10, 27), (90, 40, 20)])
@pytest.mark.parametrize("turned", [False, True])
def test_a_union_of_many_is_left_out(height, width, members, turned):
    frame = countries(height, width, 0).round()
    union = frame.sample(members, random_state=0).sum().to_frame("Union").T
    shown = pd.concat([frame[:3], union, frame[3:], frame.sum().to_frame("World").T])
    reading = read((shown.T if turned else shown).to_csv(), kind="table")
    pd.testing.assert_frame_equal(reading.frame, frame.T if turned else frame)
    assert not questions(reading)


@pytest.mark.parametrize("members", [2, 3, 9])
def test_a_rounded_union_is_left_out_and_asked_about(members):
    frame = countries(20, 12, 1)
    union = frame[::2][:members].sum().to_frame("Union").T
    reading = read(pd.concat([frame, union]).round().to_csv())
    pd.testing.assert_frame_equal(reading.frame, frame.round())
    (question,) = questions(reading)
    assert f"'Union' looks like the sum of {members} other rows" in question.text
    assert (
        "Union"
        in read(
            pd.concat([frame, union]).round().to_csv(), **question.alternatives[0].options
        ).frame.index
    )
