"""What the page says of a survey: its weights, and how many dimensions are real."""

import numpy as np
import pytest

from tests import reference

from .test_claims import linked, notices, report, summary


@pytest.mark.slow
def test_the_kind_of_weights_reaches_the_summary_the_ellipses_and_a_link(session):
    frame = reference.table("wg93")[list("ABCD")][:300]
    weights = 100 + np.arange(300) % 7 * 300
    session.upload(frame.assign(weight=weights).to_csv(index=False), "people.csv")
    assert "look like expansion factors" in notices(session)
    assert session.scene["choices"]["stability.weight_kind"][0] == ["", "Frequencies (a guess)"]
    session.set("stability.weight_kind", "sampling")
    assert "expansion factors" not in notices(session)
    kish = weights.sum() ** 2 / (weights**2).sum()
    assert f"sampling weights in “weight”; effective size {kish:.0f}" in summary(session)
    assert "out from random answers" in summary(session)
    session.set("stability.replicates", 50)
    session.set("stability.ellipses", True)
    assert "50 bootstrap samples" in report(session)
    before = summary(session)
    assert summary(linked(session)) == before
