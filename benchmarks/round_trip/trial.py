"""Make the file of one seed, read it, and compare the reading with what its author meant."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd

import corrlib

from .sample import Column, Sample
from .surveys import make_survey
from .tables import make_long_form, make_table
from .writers import PROGRAMS, SPREADSHEETS

RIGHT = "right, with no question"
RIGHT_ASKED = "right, but asked"
WRONG_ASKED = "wrong, but asked"
WRONG_NOTICED = "wrong, but a notice names it"
REFUSED = "refused"
SILENT = "silently wrong"
OUTCOMES = [RIGHT, RIGHT_ASKED, WRONG_ASKED, WRONG_NOTICED, REFUSED, SILENT]


@dataclass(frozen=True)
class Fault:
    """One way in which a reading is wrong, and the labels that it concerns."""

    kind: str
    labels: list[str]


@dataclass(frozen=True)
class Trial:
    """What came of one seed. `kind` groups the failures, and `detail` describes this one."""

    seed: int
    traits: list[str]
    outcome: str
    kind: str = ""
    detail: str = ""


def make_file(seed: int) -> tuple[Sample, bytes]:
    """Return a seed's data and their file."""
    rng = np.random.default_rng(seed)
    writers = PROGRAMS | SPREADSHEETS
    writer = str(rng.choice(list(writers)))
    make = [make_table, make_long_form, make_survey][rng.choice(3, p=[0.57, 0.1, 0.33])]
    sample = make(rng, writer in SPREADSHEETS)
    sample.traits.append(writer)
    return sample, writers[writer](sample, rng)


def run(seed: int) -> Trial:
    """Read a seed's file with no overrides, and judge the result."""
    sample, data = make_file(seed)
    shape = sample.traits[0]
    try:
        reading = corrlib.read(io.BytesIO(data))
    except corrlib.DataError as error:
        return Trial(seed, sample.traits, REFUSED, shape, str(error))
    questions = [notice.text for notice in reading.notices if notice.needs_confirmation]
    faults = _table_faults(sample, reading) if sample.counts else _survey_faults(sample, reading)
    if not faults and questions:
        return Trial(seed, sample.traits, RIGHT_ASKED, shape, questions[0])
    if not faults:
        return Trial(seed, sample.traits, RIGHT)
    untold = [fault for fault in faults if not _is_told(fault, reading)]
    outcome = WRONG_ASKED if questions else SILENT if untold else WRONG_NOTICED
    fault = (untold or faults)[0]
    return Trial(seed, sample.traits, outcome, f"{shape}: {fault.kind}", str(fault.labels[:4]))


def _is_told(fault: Fault, reading: corrlib.Reading) -> bool:
    """Whether a notice speaks of this fault. A notice about something else does not count."""
    if fault.kind == "another shape":
        return any("kind" in other.options for n in reading.notices for other in n.alternatives)
    return any(f"'{label}'" in notice.text for notice in reading.notices for label in fault.labels)


def _compare(noun: str, meant: list[str], found: list[str]) -> list[Fault]:
    lost = [label for label in meant if label not in found]
    extra = [label for label in found if label not in meant]
    if lost and extra:
        return [Fault(f"other {noun}", [*extra[:2], *lost[:2]])]
    return [Fault(f"{noun} {'lost' if lost else 'added'}", lost or extra)] if lost or extra else []


def _table_faults(sample: Sample, reading: corrlib.Reading) -> list[Fault]:
    if reading.kind != "table":
        return [Fault("another shape", [])]
    meant, frame = pd.DataFrame(sample.counts).T, reading.frame
    if sample.traits[0] == "long form" and set(frame.index) == set(meant.columns):
        frame = frame.T  # the lines do not say which side is which
    faults = _compare("columns", list(meant.columns), list(frame.columns))
    faults += _compare("rows", list(meant.index), list(frame.index))
    if not faults and not np.allclose(frame.loc[meant.index, meant.columns], meant, rtol=1e-12):
        faults.append(Fault("other counts", []))
    # With getattr, a reader that keeps no row variables can be measured too.
    kept = list(getattr(reading, "row_variables", []))
    faults += _compare("row variables", sample.row_variables, kept)
    for side in "supplementary_rows", "supplementary_columns":
        faults += _compare(side, [], getattr(reading, side, []))
    return faults


def _survey_faults(sample: Sample, reading: corrlib.Reading) -> list[Fault]:
    if reading.kind != "cases":
        return [Fault("another shape", [])]
    if len(reading.active) != len(next(iter(sample.answers.values()))):
        return [Fault("another number of respondents", [])]
    faults = _compare("questions", list(sample.answers), list(reading.active.columns))
    for name in reading.active.columns:
        found = [None if pd.isna(answer) else answer for answer in reading.active[name].tolist()]
        if name in sample.ticks:
            pairs = set(zip(sample.answers[name], found, strict=True))
            if None in found or not len(pairs) == len(set(found)) == 2:
                faults.append(Fault("other ticks", [name]))
        elif name in sample.answers and not _are_same(sample.answers[name], found):
            faults.append(Fault("other answers", [name]))
    if reading.weight != sample.weight:
        faults.append(Fault("another weight", [str(sample.weight or reading.weight)]))
    return faults


def _are_same(meant: Column, found: list[str | None]) -> bool:
    """Compare answers. In a column with gaps, pandas writes the code 1 as 1.0."""
    texts = [None if answer is None else str(answer) for answer in meant]
    return texts == [answer and answer.removesuffix(".0") for answer in found]
