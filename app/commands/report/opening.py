"""Opens the file that a command names, and tells the user what was guessed on the way."""

import argparse
import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from pydantic import ValidationError

import corrlib

from ...error_messages import explain
from ...exports.project import is_project, read_project
from ...intake.opening import dataset_of, limits_of, title_of
from ...model.analysis import first_analysis
from ...model.dataset import Dataset
from ...model.refusal import Refusal
from ...model.state import State, View
from ...settings import Settings
from ...studies import Study
from .. import CommandError
from .arguments import flag_name, override_as_flags, reading_overrides
from .study_from_flags import adjusted


@contextmanager
def explained(file: Path) -> Iterator[None]:
    """End the command with a plain message if the data or the flags cannot be used."""
    try:
        yield
    except (corrlib.DataError, Refusal, ValidationError) as error:
        raise CommandError(plain(f"{file}: {explain(error)[0]}")) from error


def open_study(arguments: argparse.Namespace, on_guessing: str) -> tuple[Study, View]:
    """Ask the reader's questions, followed by `on_guessing`, and say what the flags changed."""
    dataset, state = _open(arguments)
    analysis = state.analysis
    questions = [notice for notice in dataset.notices if notice.needs_confirmation]
    for question in questions:
        tell(f"Question: {question.text}")
        for way in question.alternatives:
            flags = [override_as_flags(name, value) for name, value in way.options.items()]
            tell(f"  {way.label}: {' '.join(flags)}")
    if questions and arguments.strict:
        raise CommandError("Stopped, as the file can be read in more than one way.")
    if questions:
        tell(on_guessing)
    study = adjusted(dataset, analysis, arguments)
    if analysis.moves and not study.analysis.moves:
        tell("Note: The map was computed afresh, without the project's moves.")
    crosstab = study.analysis.table.crosstab
    if crosstab and study.offers("counts") and not arguments.crosstab:
        tell(f"Note: Crossed “{crosstab.rows}” with “{crosstab.columns}”. See --crosstab.")
    return study, state.view


def _open(arguments: argparse.Namespace) -> tuple[Dataset, State]:
    given = reading_overrides(arguments)
    limits = limits_of(Settings.from_environment())
    with arguments.file.open("rb") as opened:
        file = opened if opened.seekable() else io.BytesIO(opened.read(limits.max_bytes + 1))
        if not is_project(file):
            if "roles" in given:
                given["roles"] = _with_positions(file, limits, given)
            dataset = dataset_of(corrlib.read(file, limits=limits, **given), given)
            return dataset, State(analysis=first_analysis(dataset, title_of(arguments.file.name)))
        if unusable := sorted(given.keys() - {"weight"}):
            raise CommandError(f"{flag_name(unusable[0])} does not apply to a project file.")
        return read_project(file, limits)


def _with_positions(
    file: BinaryIO, limits: corrlib.Limits, given: dict[str, Any]
) -> dict[str, list[str | int]]:
    """A number is a position if the file is that wide, and otherwise a header, such as 1960."""
    roles = given["roles"]
    numbers = {
        word
        for words in roles.values()
        for word in words
        if re.fullmatch(r"0|[1-9][0-9]{0,8}", word)
    }
    width = 0
    if numbers:
        others: dict[str, Any] = given | {"roles": None}
        width = corrlib.preview(file, max_lines=1, limits=limits, **others).shape[1]
    positions = {word: int(word) for word in numbers if int(word) < width}
    return {role: [positions.get(word, word) for word in words] for role, words in roles.items()}


def plain(text: str) -> str:
    """Escape control characters, so that labels in a message cannot steer the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def tell(text: str) -> None:
    print(plain(text), file=sys.stderr)


def tell_notices(notices: Iterable[corrlib.Notice]) -> None:
    """The questions among them were asked when the file was opened."""
    for notice in notices:
        if not notice.needs_confirmation:
            tell(f"Note: {notice.text}")
