"""`spreadplot report --stream`."""

import io

import pandas as pd
import pytest
from spreadplot.cli import main

from tests import reference

SURVEY = str(reference.FOLDER / "tables/wg93.csv")
ACTIVE = "--active A B C D "


@pytest.mark.slow
@pytest.mark.parametrize(
    "flags",
    [
        ACTIVE + "--supplementary sex edu --supplementary-numeric age",
        ACTIVE + "--method adjusted --weight edu --flip 1 --scaling column --dims 1 2",
        ACTIVE + "--bins age 2 4 --passive A 5 --clusters columns --cluster-count 3",
        ACTIVE + "--missing 5 --missing-answers drop",
    ],
)
def test_the_categories_are_those_of_the_whole_file(capsys, flags):
    frames = []
    for more in [], ["--stream"]:
        assert main(["report", SURVEY, "--format", "csv", *flags.split(), *more]) == 0
        frame = pd.read_csv(io.StringIO(capsys.readouterr().out), index_col=["Set", "Label"])
        frames.append(frame.sort_index().drop("respondent", errors="ignore"))
    assert len(frames[1]) >= 16
    pd.testing.assert_frame_equal(*frames, atol=1e-9, check_dtype=False)


def test_it_names_the_questions_and_heeds_no_upload_limit(capsys, monkeypatch):
    monkeypatch.setenv("SPREADPLOT_MAX_CATEGORIES", "10")
    assert main(["report", SURVEY]) == 1
    assert main(["report", SURVEY, "--stream"]) == 0
    printed = capsys.readouterr()
    assert "871 respondents" in printed.out
    assert "The questions are “A”" in printed.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--bootstrap 100", "respondents in memory"),
        ("--clusters rows", "respondents in memory"),
        ("--crosstab A B", "applies to a table"),
        ("--sheet one", "does not apply"),
        ("--bins age young", "as numbers"),
        ("--dims 99", "no dimension 99"),
    ],
)
def test_flags_that_cannot_be_streamed(capsys, flags, message):
    assert main(["report", SURVEY, "--stream", *flags.split()]) == 1
    assert message in capsys.readouterr().err
