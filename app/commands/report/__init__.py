"""Print the report of a table or a project, or save it as text, HTML, xlsx or CSV."""

import argparse
import errno
import io
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...model.base import SIDES
from .. import CommandError
from ..serve import check_readable

if TYPE_CHECKING:
    from ...model.analysis import Analysis
    from ...model.dataset import Dataset
    from ...studies import Study

_FORMATS = ("txt", "html", "xlsx", "csv")
_SCALINGS = ("symmetric", "row", "column", "symbiplot", "row_contribution", "column_contribution")
_ROLES = {
    "supplementary": "{} to show without letting them shape the axes",
    "exclude": "{} to leave out",
    "subset": "{} to analyse, with the masses of the whole table",
}
_MANY: dict[str, Any] = {"nargs": "+", "action": "extend"}
_NUMBER: dict[str, Any] = {"type": int, "metavar": "N"}
_SWITCH: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
#: The overrides of `corrlib.read`.
READING: dict[str, tuple[str, dict[str, Any]]] = {
    "sheet": ("the sheet of a workbook", {"metavar": "NAME"}),
    "encoding": ("such as utf-8 or cp1252", {"metavar": "NAME"}),
    "separator": ("one character, or 'tab'", {"metavar": "CHARACTER"}),
    "decimal": ("the decimal mark", {"metavar": "MARK"}),
    "kind": ("the shape of the data", {"choices": ("table", "long", "cases")}),
    "skip_rows": ("lines to skip at the top", _NUMBER),
    "skip_footer": ("lines to skip at the bottom", _NUMBER),
    "header_rows": ("lines of column labels", _NUMBER),
    "label_columns": ("columns of row labels", _NUMBER),
    "keep_rows": ("lines to read, whatever they look like", _NUMBER | _MANY),
    "drop_rows": ("lines not to read", _NUMBER | _MANY),
    "keep_columns": ("columns to read, whatever they look like", _NUMBER | _MANY),
    "drop_columns": ("columns not to read", _NUMBER | _MANY),
    "count_column": ("where the counts are in long form", _NUMBER),
    "blanks": ("what to do with empty cells", {"choices": ("zero", "drop_rows", "drop_columns")}),
    "missing": ("texts to read as empty", {"metavar": "TEXT"} | _MANY),
    "duplicates": ("what to do with repeated labels", {"choices": ("keep", "sum", "first")}),
    "brackets": ("which number of 12 (34%%) to use", {"choices": ("outside", "inside")}),
    "is_counts": ("whether the cells are counts", _SWITCH),
    "active": ("the questions of a file of respondents", {"metavar": "NAME"} | _MANY),
    "identifier": ("the column of IDs; '' for none", {"metavar": "NAME"}),
    "weight": ("the column to weigh respondents by; '' for none", {"metavar": "NAME"}),
    "split_answers": ("split tick-all-that-apply answers", _SWITCH),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [-o OUT] [options]"
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a table, a file of respondents or a project")
    add("-o", "--output", type=Path, metavar="OUT", help="a .txt, .html, .xlsx or .csv file")
    add("--format", choices=_FORMATS, help="default: OUT's extension, or txt")
    add("--level", choices=("brief", "normal", "detailed"), help="default: normal")
    add("--title", help="default: the file's name")
    add("--decimals", **_NUMBER, help="0 to 10; default: 3")
    add("--strict", action="store_true", help="fail if reading the file raises a question")

    add = parser.add_argument_group("analysis").add_argument
    add("--scaling", choices=_SCALINGS, help="default: symmetric")
    add("--dims", **_NUMBER, **_MANY, help="the first two make the map; default: 1 2 3")
    add("--flip", **_NUMBER, **_MANY, help="dimensions to reverse")
    add("--transpose", action="store_true", help="swap rows and columns first")
    for role, text in _ROLES.items():
        for side in SIDES:
            add(f"--{role}-{side}", metavar="LABEL", **_MANY, help=text.format(side))
    add("--crosstab", nargs=2, metavar=("ROWS", "COLUMNS"), help="the two questions to cross")
    add("--keep-missing", action="store_true", help="count a missing answer as a category")

    add("--bootstrap", **_NUMBER, help="draw so many bootstrap samples")
    add("--seed", **_NUMBER, help="for all random draws; default: 0")
    add("--clusters", choices=SIDES, help="the set to cluster; a survey's categories are columns")
    add("--cluster-count", **_NUMBER, help="default: the suggested number")

    add = parser.add_argument_group("a survey").add_argument
    add("--method", choices=("indicator", "burt", "adjusted", "joint"), help="default: indicator")
    add("--supplementary", metavar="NAME", **_MANY, help="variables that do not shape the axes")
    add("--supplementary-numeric", metavar="NAME", **_MANY, help="the same, as numbers")
    add("--bins", nargs="+", action="append", metavar=("NAME", "EDGE"), help="cut at upper edges")
    add("--passive", nargs=2, action="append", metavar=("NAME", "CATEGORY"), help="one category")
    add("--missing-answers", choices=("category", "passive", "drop"), help="default: category")
    add("--stream", action="store_true", help="read a CSV or Parquet file of any length in blocks")

    about = "Each replaces a guess. Lines and columns count from 0."
    add = parser.add_argument_group("reading the file", about).add_argument
    for name, (text, keywords) in READING.items():
        add(_flag(name), help=text, **keywords)


def run(arguments: argparse.Namespace) -> None:
    from pydantic import ValidationError

    from corrlib import DataError

    from ...error_messages import explain
    from ...exports import report_of
    from ...model.refusal import Refusal
    from .streaming import streamed_report

    check_readable(arguments.file)
    format = _format(arguments)
    try:
        if arguments.stream:
            report, notices = streamed_report(arguments, _overrides(arguments))
        else:
            study = _study(arguments)
            report, notices = report_of(study), study.notices()
        content = report.to_bytes(format)
    except (DataError, Refusal, ValidationError) as error:
        raise CommandError(_plain(f"{arguments.file}: {explain(error)[0]}")) from error
    for notice in notices:
        if not notice.needs_confirmation:
            _tell(f"Note: {notice.text}")
    _write(content, arguments.output, format)


def _format(arguments: argparse.Namespace) -> str:
    output: Path | None = arguments.output
    if output is None:
        if arguments.format == "xlsx" and sys.stdout.isatty():
            raise CommandError("A workbook cannot be printed. Name a file with -o.")
        return arguments.format or "txt"
    if output.exists() and output.samefile(arguments.file):
        raise CommandError(f"{output} holds the data. Choose another name for the report.")
    extension = output.suffix.lower().removeprefix(".")
    format: str = arguments.format or ("html" if extension == "htm" else extension)
    if format not in _FORMATS:
        raise CommandError(f"The name {output} must end in .txt, .html, .xlsx or .csv.")
    return format


def _study(arguments: argparse.Namespace) -> "Study":
    from .study_from_flags import adjusted

    dataset, analysis = _open(arguments)
    questions = [notice for notice in dataset.notices if notice.needs_confirmation]
    for question in questions:
        _tell(f"Question: {question.text}")
        for way in question.alternatives:
            _tell(f"  {way.label}: {' '.join(_flags(*option) for option in way.options.items())}")
    if questions and arguments.strict:
        raise CommandError("Stopped, as the file can be read in more than one way.")
    if questions:
        _tell("The report follows the guess above, and marks it as not confirmed.")
    study = adjusted(dataset, analysis, arguments)
    if analysis.moves and not study.analysis.moves:
        _tell("Note: The map was computed afresh, without the project's moves.")
    crosstab = study.analysis.table.crosstab
    if crosstab and study.offers("counts") and not arguments.crosstab:
        _tell(f"Note: Crossed “{crosstab.rows}” with “{crosstab.columns}”. See --crosstab.")
    return study


def _open(arguments: argparse.Namespace) -> tuple["Dataset", "Analysis"]:
    import corrlib

    from ...exports.project import is_project, read_project
    from ...intake.opening import dataset_of, limits_of, title_of
    from ...model.analysis import first_analysis
    from ...settings import Settings

    given = _overrides(arguments)
    limits = limits_of(Settings.from_environment())
    with arguments.file.open("rb") as opened:
        file = opened if opened.seekable() else io.BytesIO(opened.read(limits.max_bytes + 1))
        if not is_project(file):
            dataset = dataset_of(corrlib.read(file, limits=limits, **given))
            return dataset, first_analysis(dataset, title_of(arguments.file.name))
        if unusable := sorted(given.keys() - {"weight"}):
            raise CommandError(f"{_flag(unusable[0])} does not apply to a project file.")
        dataset, state = read_project(file, limits)
    return dataset, state.analysis


def _overrides(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name in READING if (value := getattr(arguments, name)) is not None}
    given |= {name: False for name in ("identifier", "weight") if given.get(name) == ""}
    return given | ({"separator": "\t"} if given.get("separator") == "tab" else {})


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _flags(name: str, value: object) -> str:
    """An override as it is typed."""
    if isinstance(value, bool):
        if READING[name][1] is not _SWITCH:
            return _typed([_flag(name), ""])
        return _flag(name if value else f"no_{name}")
    values = value if isinstance(value, list | tuple) else ["tab" if value == "\t" else value]
    if value is None or not values:
        return f"(without {_flag(name)})"
    return _typed([_flag(name), *map(str, values)])


def _typed(words: list[str]) -> str:
    # The command prompt of Windows knows only double quotes.
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def _plain(text: str) -> str:
    """Labels in a message must not steer the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def _tell(text: str) -> None:
    print(_plain(text), file=sys.stderr)


def _write(content: bytes, output: Path | None, format: str) -> None:
    try:
        if output is None:
            _print(content.removeprefix(b"\xef\xbb\xbf") if format == "csv" else content)
        else:
            output.write_bytes(content)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed_on_windows = output is None and error.errno == errno.EINVAL
        if not (isinstance(error, BrokenPipeError) or closed_on_windows):
            raise CommandError(
                f"{output or 'The report'} cannot be written: {error.strerror}."
            ) from error
        # The reader, such as `head`, has had enough. Python would complain again on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _print(content: bytes) -> None:
    """A console gets its own encoding. A file or a pipe gets UTF-8, which loses nothing."""
    if sys.stdout.isatty():
        sys.stdout.write(content.decode())
    else:
        sys.stdout.buffer.write(content)
    sys.stdout.flush()
