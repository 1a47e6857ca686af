"""The start of the exported script for a table."""

import io
import json
from collections.abc import Iterator

import pandas as pd
from scipy import sparse

from ...model.base import SIDES
from ...model.table_choices import Counts
from ..python_code import DOCSTRING, ScriptStart, call, literal
from .base import TableBase

#: A larger table goes into files beside the script.
MOST_CELLS = 20_000


def table_script(study: TableBase) -> ScriptStart:
    fit = call("fit = corrlib.ca", "table", **study.ca_arguments()[1])
    return ScriptStart([_imports(study), _table(study), [fit]], _table_files(study))


def _table_files(study: TableBase) -> dict[str, bytes]:
    if study.table.size <= MOST_CELLS:
        return {}
    cells = io.BytesIO()
    sparse.save_npz(cells, sparse.csr_array(Counts(study.table).values))
    labels = {"index": [*study.table.index], "columns": [*study.table.columns]}
    return {"labels.json": json.dumps(labels).encode(), "table.npz": cells.getvalue()}


def _imports(study: TableBase) -> Iterator[str]:
    yield DOCSTRING
    if study.table.size > MOST_CELLS:
        yield "import json\nimport sys\nfrom pathlib import Path\n"
        yield "import pandas as pd\nfrom scipy import sparse"
    else:
        yield "import sys\n\nimport pandas as pd"
    yield "\nimport corrlib"


def _table(study: TableBase) -> Iterator[str]:
    table, choices = study.table, study.analysis.table
    if choices.crosstab or choices.edits:
        made = "cross-tabulation" if choices.crosstab else "table"
        yield f"# The {made}, with your edits." if choices.edits else f"# The {made}."
    if table.size <= MOST_CELLS:
        values = Counts(table).values
        cells = literal((values.toarray() if _is_sparse(table) else values).tolist())
        labels = {"index": [*table.index], "columns": [*table.columns]}
        yield call("table = pd.DataFrame", cells, **labels)
    else:
        yield "folder = Path(__file__).parent"
        yield 'labels = json.loads((folder / "labels.json").read_bytes())'
        yield 'cells = sparse.load_npz(folder / "table.npz")'
        if _is_sparse(table):
            yield "table = pd.DataFrame.sparse.from_spmatrix(cells, **labels)"
        else:
            yield "table = pd.DataFrame(cells.toarray(), **labels)"
    for side, keyword, labels_of_side in zip(SIDES, ("index", "columns"), table.axes, strict=True):
        if excluded := [
            each for each in choices.having(side, "excluded") if each in labels_of_side
        ]:
            yield call("table = table.drop", **{keyword: excluded})


def _is_sparse(table: pd.DataFrame) -> bool:
    return isinstance(table.dtypes.iloc[0], pd.SparseDtype)
