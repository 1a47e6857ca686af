"""A Python script that repeats an analysis. Users' text enters it only through `repr`."""

import io
import json
import math
import textwrap
import zipfile
from collections.abc import Iterable, Iterator

import pandas as pd
from scipy import sparse

from ..model.base import SIDES
from ..model.table_choices import Counts
from ..studies import Study, SurveyStudy, TableStudy

#: A larger table goes into files beside the script.
MOST_CELLS = 20_000
_WIDTH = 100
_DOCSTRING = '"""Repeats an analysis made in Spreadplot, whose package includes corrlib."""\n'


def script_file(study: Study) -> tuple[bytes, str]:
    """The script, or a zip of it and its table; with the end of the file's name."""
    if isinstance(study, SurveyStudy):
        start, files = [_cases(study)], _survey_files(study)
    else:
        assert isinstance(study, TableStudy)
        start, files = [_imports(study), _table(study), _fit(study)], _table_files(study)
    paragraphs = *start, _map(study), _moves(study), _report(study)
    script = "\n\n".join(filter(None, map("\n".join, paragraphs))) + "\n"
    # With a hyphen in its name, the script can never be imported in place of a module.
    if not files:
        return script.encode(), "-analysis.py"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"run-analysis.py": script.encode(), **files}.items():
            archive.writestr(name, content)
    return file.getvalue(), "-analysis.zip"


def _table_files(study: TableStudy) -> dict[str, bytes]:
    if study.table.size <= MOST_CELLS:
        return {}
    cells = io.BytesIO()
    sparse.save_npz(cells, sparse.csr_array(Counts(study.table).values))
    labels = {"index": [*study.table.index], "columns": [*study.table.columns]}
    return {"labels.json": json.dumps(labels).encode(), "table.npz": cells.getvalue()}


def _survey_files(study: SurveyStudy) -> dict[str, bytes]:
    cases, keywords = study.mca_arguments()
    files = {"cases.parquet": cases.to_parquet()}
    if "within" in keywords:
        files["class.json"] = json.dumps(keywords["within"].tolist()).encode()
    return files


def _cases(study: SurveyStudy) -> Iterator[str]:
    keywords = study.mca_arguments()[1]
    within = ["within=within"] * (keywords.pop("within", None) is not None)
    yield _DOCSTRING
    if within:
        yield "import json"
    yield "import sys\nfrom pathlib import Path\n"
    yield "import pandas as pd\n\nimport corrlib\n"
    yield "# The variables in use, binned, renamed and pooled as you chose."
    yield 'cases = pd.read_parquet(Path(__file__).parent / "cases.parquet")'
    if within:
        yield 'within = json.loads((Path(__file__).parent / "class.json").read_bytes())'
    given = {name: value for name, value in keywords.items() if value != []}
    yield _call("fit = corrlib.mca", "cases", *within, **given)


def _literal(value: object) -> str:
    if isinstance(value, float):
        return 'float("nan")' if math.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, dict):
        return _group("{", (f"{key!r}: {_literal(each)}" for key, each in value.items()), "}")
    # A tuple of texts is a survey's (variable, category), which must stay a tuple.
    if isinstance(value, list | tuple) and not (
        value and isinstance(value, tuple) and isinstance(value[0], str)
    ):
        return _group("[", map(_literal, value), "]")
    return repr(value)


def _group(opening: str, items: Iterable[str], closing: str, *, fill: bool = True) -> str:
    """On one line if that is short, and otherwise on as few as will do."""
    items = list(items)
    if len(line := opening + ", ".join(items) + closing) < _WIDTH - 12 and "\n" not in line:
        return line
    lines: list[str] = []
    for item in items:
        if fill and lines and len(lines[-1]) + len(item) < _WIDTH - 12 and item[0] != "[":
            lines[-1] += f" {item},"
        else:
            lines.append(f"{item},")
    return "\n".join([opening, textwrap.indent("\n".join(lines), "    "), closing])


def _call(function: str, *arguments: str, **keywords: object) -> str:
    named = (f"{name}={_literal(value)}" for name, value in keywords.items())
    return _group(f"{function}(", [*arguments, *named], ")", fill=False)


def _imports(study: TableStudy) -> Iterator[str]:
    yield _DOCSTRING
    if study.table.size > MOST_CELLS:
        yield "import json\nimport sys\nfrom pathlib import Path\n"
        yield "import pandas as pd\nfrom scipy import sparse"
    else:
        yield "import sys\n\nimport pandas as pd"
    yield "\nimport corrlib"


def _table(study: TableStudy) -> Iterator[str]:
    table, choices = study.table, study.analysis.table
    if choices.crosstab or choices.edits:
        made = "cross-tabulation" if choices.crosstab else "table"
        yield f"# The {made}{', with your edits' * bool(choices.edits)}."
    if table.size <= MOST_CELLS:
        values = Counts(table).values
        cells = _literal((values.toarray() if _is_sparse(table) else values).tolist())
        labels = {"index": [*table.index], "columns": [*table.columns]}
        yield _call("table = pd.DataFrame", cells, **labels)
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
            yield _call("table = table.drop", **{keyword: excluded})


def _is_sparse(table: pd.DataFrame) -> bool:
    return isinstance(table.dtypes.iloc[0], pd.SparseDtype)


def _fit(study: TableStudy) -> Iterator[str]:
    yield _call("fit = corrlib.ca", "table", **study.ca_arguments()[1])


def _map(study: Study) -> Iterator[str]:
    if flips := [dim for dim in study.analysis.flips if dim <= study.fit.n_dims]:
        yield _call("fit = fit.flip", *map(str, flips))
    if study.dims:
        yield _call("view = fit.map", repr(study.analysis.scaling), dims=study.dims)


def _moves(study: Study) -> Iterator[str]:
    if not (study.dims and study.analysis.moves):
        return
    yield "# Points moved by hand. After each move, the other set is fitted to them."
    view = study.unmoved
    scaling = view.scaling
    for move in study.analysis.moves:
        if move.scaling != scaling:
            scaling = move.scaling
            yield f"view = view.rescale({scaling!r})"
        targets = study.targets(move, view.rescale(scaling))
        places = {label: place.tolist() for label, place in targets.items()}
        yield _call("view = view.move", **{move.side: places})
        view = study.apply(move, view)
    if scaling != view.scaling:
        yield f"view = view.rescale({view.scaling!r})"


def _report(study: Study) -> Iterator[str]:
    chosen = study.analysis
    arguments = [repr(chosen.report.level), *["view=view"] * bool(study.dims)]
    keywords: dict[str, object] = {"title": chosen.title, "decimals": chosen.report.decimals}
    keywords |= (
        {"is_counts": False} if isinstance(study, TableStudy) and not study.is_counts else {}
    )
    for name, task in study.stability.tasks.items():
        yield _call(f"{name} = fit.{name}", **task.compute.keywords)
        arguments.append(f"{name}={name}")
    if study.clusters:
        side, count = study.clusters.group, study.clusters.count
        yield f"clusters = {{{side!r}: fit.clusters({side!r}, {study.dims!r}).cut({count})}}"
        arguments.append("clusters=clusters")
    yield _call("report = fit.report", *arguments, **keywords)
    yield "\n# Spell out the characters that this console cannot show."
    yield 'if hasattr(sys.stdout, "reconfigure"):'
    yield '    sys.stdout.reconfigure(errors="backslashreplace")'
    yield 'print(report)  # or report.save("report.html"), with .txt, .xlsx or .csv'
