"""One module for each thing that the `spreadplot` command does.

A module has a docstring, whose first line is its help, `add_arguments(parser)` and
`run(arguments)`. Its name is its subcommand. It imports slow libraries inside `run`, so that
`--help` answers at once.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..settings import Settings

if TYPE_CHECKING:
    from ..storage.services import Services
    from ..storage.store import Record


class CommandError(Exception):
    """The command cannot go on. The message is all that the user sees."""


def check_readable(file: Path) -> None:
    """Refuse a path that is not a file that we may read."""
    if file.is_dir():
        raise CommandError(f"{file} is a folder. Name a file in it.")
    try:
        file.open("rb").close()
    except FileNotFoundError as error:
        raise CommandError(f"There is no file called {file}.") from error
    except OSError as error:
        raise CommandError(f"{file} cannot be opened: {error.strerror}.") from error


@contextmanager
def open_record(address: str) -> Iterator[tuple["Services", "Record"]]:
    """The record at an address, whoever owns it. An alias stands for its original."""
    from ..storage.store.ownership import ALIAS_OWNERS

    with open_services() as services:
        record = services.store.record(address.rpartition("/a/")[2])
        if record.owner in ALIAS_OWNERS and record.parent_id is not None:
            record = services.store.record(record.parent_id)
        yield services, record


@contextmanager
def open_services() -> Iterator["Services"]:
    """The store and the cache that the environment names. Their faults end the command."""
    from ..storage.services import Services
    from ..storage.store import NotFound, StoreError

    try:
        yield Services(Settings.from_environment())
    except NotFound:
        raise CommandError("There is no analysis or link at this address.") from None
    except StoreError as error:
        raise CommandError(str(error)) from error
