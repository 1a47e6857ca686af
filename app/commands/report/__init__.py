"""Print the report of a table or a project, or save it as text, HTML, xlsx or CSV."""

import argparse
import errno
import os
import sys
from pathlib import Path

from .. import CommandError, check_readable
from .arguments import FORMATS, reading_overrides
from .arguments import add_arguments as add_arguments


def run(arguments: argparse.Namespace) -> None:
    from ...exports import report_of
    from .opening import explained, open_study, tell_notices
    from .streaming import streamed_report

    check_readable(arguments.file)
    format = _format(arguments)
    with explained(arguments.file):
        if arguments.stream:
            report, notices = streamed_report(arguments, reading_overrides(arguments))
        else:
            study, view = open_study(
                arguments, "The report follows the guess above, and marks it as not confirmed."
            )
            report = report_of(study, view=view if format == "html" else None)
            notices = study.notices()
        content = report.to_bytes(format)
    tell_notices(notices)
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
