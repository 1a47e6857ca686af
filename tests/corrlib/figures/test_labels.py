"""Labels are legible, belong plainly to their points, and never go missing without a notice."""

from dataclasses import replace

import numpy as np
import pytest

import corrlib
from corrlib._figures.chart import Axis, PointLayer
from corrlib._figures.layout import layout
from corrlib._figures.style import Style
from tests import reference

from .geometry import SPREADS, crossings, faults, labels, map_of, marks, seeded_map, texts

PAGE = Style(height_mm=140, font="DejaVu Sans")


@pytest.mark.slow
@pytest.mark.parametrize("words", [(1, 2), (2, 5)], ids=["short", "long"])
@pytest.mark.parametrize("spread", SPREADS)
def test_fifty_labels_fit_on_a_page(spread, words):
    drawing = layout(seeded_map(1, 50, spread, words), PAGE, "")
    assert len(labels(drawing)) == 50
    assert not faults(drawing)
    assert not drawing.notices
    if words == (1, 2):
        assert crossings(drawing) <= 10


@pytest.mark.slow
def test_all_the_mites_and_their_sites_are_labelled():
    chart = corrlib.ca(reference.table("mites")).figure().chart
    drawing = layout(chart, replace(PAGE, height_mm=None), "")
    assert len(labels(drawing)) == 105
    assert not faults(drawing)


def test_the_same_chart_gives_the_same_drawing():
    first, second = (layout(seeded_map(2, 20, "clusters"), PAGE, "") for _ in range(2))
    assert first == second


def test_a_notice_counts_and_names_the_missing_and_the_figure_does_not():
    chart = seeded_map(0, 120)
    drawing = layout(chart, Style(width_mm=84, height_mm=70), "")
    missing = [name for name in chart.layers[1].text if name not in labels(drawing)]
    (notice,) = drawing.notices
    assert notice.startswith(f"{len(missing)} of 120 labels do not fit: “{missing[0]}”")
    assert "larger size" in notice
    assert not any("120" in text.text for text in texts(drawing))
    assert not faults(drawing)


def test_a_figure_without_a_height_grows_for_its_labels():
    x = np.linspace(-1, 1, 24)
    few, many = (map_of(x[:n], 0 * x[:n], [f"Statement {at}" for at in range(n)]) for n in (2, 24))
    low, high = (layout(chart, Style(width_mm=84), "") for chart in (few, many))
    assert high.height > low.height
    assert len(labels(high)) == 24


def test_long_labels_wrap_at_words_and_chinese_between_letters():
    names = ["A brand that my parents would have bought for a special day", "长" * 30, "x" * 45]
    drawing = layout(map_of([-1, 1, 0], [0, 0.5, -1], names), PAGE, "")
    lines = {text.text[0]: text.lines for text in texts(drawing)}
    assert len(lines["A"]) > 1
    assert " ".join(lines["A"]) == names[0]
    assert len(lines["长"]) > 1
    assert "".join(lines["长"]) == names[1]
    assert lines["x"] == [names[2]]


@pytest.mark.parametrize(("offset", "is_led"), [((2, 0), False), ((-25, 9), True)])
def test_a_pinned_label_stays_where_it_was_put(offset, is_led):
    chart = map_of([-1, 1, 0], [0, 0.5, -1], ["One", "Two", "Three"], offsets=[offset, None, None])
    drawing = layout(chart, PAGE, "")
    box, leader = labels(drawing)["One"]
    moved = (sum(box) / 4 - marks(drawing)["One"][0]) / 8
    # The box of ink is a hundredth of a font size off the centre of the line.
    assert (moved.real, -moved.imag) == pytest.approx(offset, abs=0.02)
    assert bool(leader) == is_led
    assert len(labels(drawing)) == 3
    assert not faults(drawing)
    assert not drawing.notices


def test_pinned_labels_that_collide_are_kept_and_named():
    chart = map_of([0, 0, 1], [0, 0, 1], ["One", "Two", "Three"], offsets=[(3, 0), (3, 0.2), None])
    drawing = layout(chart, PAGE, "")
    assert len(labels(drawing)) == 3
    assert "“One”, “Two”" in drawing.notices[0]


def test_a_label_pinned_far_off_the_page_is_brought_back_with_a_notice():
    drawing = layout(map_of([0, 1], [0, 1], ["One", "Two"], offsets=[(500, 0), None]), PAGE, "")
    assert not faults(drawing)
    assert len(labels(drawing)) == 2
    assert "placed automatically: “One”" in drawing.notices[0]


def test_a_zoom_draws_and_labels_only_the_points_inside():
    chart = map_of([0, 0.5, 1.05, 5], [0, 0.5, 0.5, 5], ["In", "Also in", "Just out", "Out"])
    drawing = layout(replace(chart, x=Axis("", (-0.1, 1)), y=Axis("", (-1, 1))), PAGE, "")
    assert marks(drawing).keys() == {"In", "Also in"}
    assert {text.text for text in texts(drawing)} & {*chart.layers[1].text} == {"In", "Also in"}
    step = marks(drawing)["Also in"][0] - marks(drawing)["In"][0]
    assert step.real == pytest.approx(-step.imag)
    assert not drawing.notices


def test_labels_may_stand_on_a_cloud_of_respondents():
    chart = seeded_map(0, 10)
    cloud = PointLayer("marks", *np.random.default_rng(0).normal(size=(2, 3000)), size=2)
    drawing = layout(replace(chart, layers=[cloud, *chart.layers]), PAGE, "")
    assert labels(drawing).keys() == marks(drawing).keys() == {*chart.layers[1].text}
