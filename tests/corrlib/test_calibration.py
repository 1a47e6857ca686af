"""The quick, seeded part of `python -m benchmarks.calibration`."""

import pytest

from benchmarks.calibration.trial import Trial
from benchmarks.calibration.trials import TRIALS

QUICK = [trial for trial in TRIALS if trial.quick_samples]


@pytest.mark.slow
@pytest.mark.parametrize("trial", QUICK, ids=lambda trial: f"{trial.claim}: {trial.design}")
def test_a_claim_is_made_as_often_as_it_should_be(trial):
    outcomes = trial.outcomes(trial.quick_samples)
    assert trial.is_met(outcomes), f"{sum(outcomes)} of {len(outcomes)}"


@pytest.mark.parametrize(
    ("truth", "made", "met"),
    [("false", 5, True), ("false", 15, False), ("true", 85, True), ("true", 60, False)],
)
def test_a_rate_far_from_its_target_is_a_miss(truth, made, met):
    assert Trial("", "", truth, float).is_met([1] * made + [0] * (100 - made)) is met
