"""Following and stopping the writing of a report."""

import tempfile

import numpy as np
import pytest

import corrlib
from corrlib._report.progress import STEP, watching

pytestmark = pytest.mark.parametrize("format", ["xlsx", "csv", "html"])


@pytest.fixture(scope="module")
def report():
    return corrlib.ca(np.random.default_rng(0).integers(1, 50, (700, 4))).report()


@pytest.mark.slow
def test_progress_rises_in_small_steps_from_nothing_to_the_total(report, format):
    calls = []
    with watching(lambda *call: calls.append(call)):
        report.to_bytes(format)
    done, totals = np.transpose(calls)
    assert len(calls) > 2
    assert done[0] == 0
    assert set(totals) == {done[-1]}
    assert 0 <= np.diff(done).min() <= np.diff(done).max() <= STEP

    report.to_bytes("csv")
    assert len(calls) == len(done)


def test_an_exception_stops_the_writing_and_leaves_no_file(report, format, tmp_path, monkeypatch):
    def stop(done, total):
        if done > total / 3:
            raise InterruptedError

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with watching(stop), pytest.raises(InterruptedError):
        report.save(tmp_path / f"report.{format}")
    assert not list(tmp_path.iterdir())
