"""Made-up tables and surveys come back as their authors meant them.

`python -m benchmarks.round_trip --show SEED` prints a file that fails here.
"""

import pytest

from benchmarks.round_trip import trial

SEEDS = range(300)


@pytest.mark.slow
def test_files_are_right_at_the_first_guess_and_not_silently_wrong():
    trials = [trial.run(seed) for seed in SEEDS]
    assert [t for t in trials if t.outcome == trial.SILENT] == []
    others = [t.seed for t in trials if t.outcome != trial.RIGHT]
    assert len(others) <= 0.05 * len(SEEDS), others


def test_a_seed_always_gives_the_same_data():
    assert trial.make_file(1)[0] == trial.make_file(1)[0] != trial.make_file(2)[0]


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        (b"Oak,21", b"Oak,22", "other counts"),
        (b"Ash", b"Elm", "other rows"),
        (b"Yew,3,19,1\n", b"", "rows lost"),
    ],
)
def test_a_difference_that_no_notice_names_counts_as_silent(monkeypatch, old, new, kind):
    counts = {"Oak": (21, 24, 2), "Ash": (59, 37, 5), "Fir": (8, 4, 30), "Yew": (3, 19, 1)}
    truth = {row: dict(zip("ABC", cells, strict=True)) for row, cells in counts.items()}
    sample = trial.Sample(traits=["table"], columns={}, counts=truth, code_page="", decimal=".")
    data = b"Tree,A,B,C\nOak,21,24,2\nAsh,59,37,5\nFir,8,4,30\nYew,3,19,1\n"
    monkeypatch.setattr(trial, "make_file", lambda seed: (sample, data))
    assert trial.run(0).outcome == trial.RIGHT
    data = data.replace(old, new)
    assert (trial.run(0).outcome, trial.run(0).kind) == (trial.SILENT, f"table: {kind}")
