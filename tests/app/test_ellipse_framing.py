import numpy as np
import pytest


def overhang(session):
    """How far the ellipses reach beyond the room that the map makes for them."""
    layers = [each for each in session.scene["overlays"] if each["room"]]
    return max(np.max(each["x"]) - each["room"][1] for each in layers)


@pytest.mark.slow
def test_only_newly_switched_ellipses_get_room_for_their_widening(session):
    session.example("eye_hair").set("stability.replicates", 50).set("stability.ellipses", True)
    assert overhang(session) < 1e-3
    assert overhang(session.set("stability.whole_ellipses", False)) > 2e-3
