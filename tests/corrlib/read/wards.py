"""One small table, and checks that a reading gives it back."""

import pandas as pd

from .helpers import questions, read

TABLE = pd.DataFrame(
    [[83, 21, 47, 9], [14, 66, 30, 58], [39, 12, 95, 27], [51, 74, 18, 33], [26, 45, 61, 102]],
    index=["Harbour", "Mill", "Old Town", "Park", "Quarry"],
    columns=["Flat", "House", "Boat", "Hostel"],
    dtype=float,
)


def csv(frame):
    return frame.to_csv(float_format="%.10g")


def assert_is(reading, frame=TABLE):
    pd.testing.assert_frame_equal(reading.frame, frame, check_names=False)


def asks_then_is_settled(text, words):
    """Return the reading. Its options confirm it, and its alternative changes it."""
    reading = read(text)
    (question,) = questions(reading)
    assert words in question.text
    confirmed = read(text, **reading.options)
    assert confirmed.frame.equals(reading.frame)
    assert not questions(confirmed)
    other = read(text, **question.alternatives[0].options)
    assert (other.frame.shape, other.weight) != (reading.frame.shape, reading.weight)
    return reading
