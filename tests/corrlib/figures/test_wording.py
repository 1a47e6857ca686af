"""What a figure says fits its data."""

import numpy as np
import pandas as pd

import corrlib
from tests import reference

STEM = "How much do you agree with each of these statements?"


def test_a_grids_legend_names_its_items():
    cases = reference.table("wg93")[["A", "B"]].rename(columns=lambda item: f"{STEM} [{item}]")
    assert [each.name for each in corrlib.mca(cases).figure().chart.key][-2:] == ["A", "B"]


def test_only_a_sample_has_its_total_in_the_methods():
    table = reference.table("smoke")
    assert "a total of 193," in corrlib.ca(table).figure().methods
    assert "total" not in corrlib.ca(table, reference="none").figure().methods


def test_a_picture_of_presences_says_present_and_has_no_idle_titles():
    chart = corrlib.ca(pd.DataFrame(np.tri(4))).figure(kind="table").chart
    assert ([each.name for each in chart.key], chart.x.title) == (["Present"], "")
