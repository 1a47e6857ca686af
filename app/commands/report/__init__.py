"""Print the report of a table or a project, or save it as text, HTML, xlsx or CSV."""

import argparse
import errno
import io
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from .. import CommandError, check_readable
from .arguments import FORMATS, flag_name, override_as_flags, reading_overrides
from .arguments import add_arguments as add_arguments

if TYPE_CHECKING:
    from ...model.analysis import Analysis
    from ...model.dataset import Dataset
    from ...studies import Study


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
            report, notices = streamed_report(arguments, reading_overrides(arguments))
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
    if format not in FORMATS:
        raise CommandError(f"The name {output} must end in .txt, .html, .xlsx or .csv.")
    return format


def _study(arguments: argparse.Namespace) -> "Study":
    from .study_from_flags import adjusted

    dataset, analysis = _open(arguments)
    questions = [notice for notice in dataset.notices if notice.needs_confirmation]
    for question in questions:
        _tell(f"Question: {question.text}")
        for way in question.alternatives:
            flags = [override_as_flags(name, value) for name, value in way.options.items()]
            _tell(f"  {way.label}: {' '.join(flags)}")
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

    given = reading_overrides(arguments)
    limits = limits_of(Settings.from_environment())
    with arguments.file.open("rb") as opened:
        file = opened if opened.seekable() else io.BytesIO(opened.read(limits.max_bytes + 1))
        if not is_project(file):
            dataset = dataset_of(corrlib.read(file, limits=limits, **given))
            return dataset, first_analysis(dataset, title_of(arguments.file.name))
        if unusable := sorted(given.keys() - {"weight"}):
            raise CommandError(f"{flag_name(unusable[0])} does not apply to a project file.")
        dataset, state = read_project(file, limits)
    return dataset, state.analysis


def _plain(text: str) -> str:
    """Escape control characters, so that labels in a message cannot steer the terminal."""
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
