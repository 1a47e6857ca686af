"""The start of the exported script for a survey."""

import json
from collections.abc import Iterator

from ..python_code import DOCSTRING, ScriptStart, call
from .base import SurveyBase


def survey_script(study: SurveyBase) -> ScriptStart:
    return ScriptStart([_cases(study)], _survey_files(study))


def _survey_files(study: SurveyBase) -> dict[str, bytes]:
    cases, keywords = study.mca_arguments()
    files = {"cases.parquet": cases.to_parquet()}
    if "within" in keywords:
        files["class.json"] = json.dumps(keywords["within"].tolist()).encode()
    return files


def _cases(study: SurveyBase) -> Iterator[str]:
    keywords = study.mca_arguments()[1]
    within = [] if keywords.pop("within", None) is None else ["within=within"]
    yield DOCSTRING
    if within:
        yield "import json"
    yield "import sys\nfrom pathlib import Path\n"
    yield "import pandas as pd\n\nimport corrlib\n"
    yield "# The variables in use, binned, renamed and pooled as you chose."
    yield 'cases = pd.read_parquet(Path(__file__).parent / "cases.parquet")'
    if within:
        yield 'within = json.loads((Path(__file__).parent / "class.json").read_bytes())'
    given = {name: value for name, value in keywords.items() if value != []}
    yield call("fit = corrlib.mca", "cases", *within, **given)
