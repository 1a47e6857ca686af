"""Give a new address to an analysis whose owner has lost their cookie."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..settings import Settings
from . import CommandError

if TYPE_CHECKING:
    from ..services import Services
    from ..store import Record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("address", metavar="ADDRESS", help="its address, which ends in /a/<id>")


def run(arguments: argparse.Namespace) -> None:
    with stored(arguments.address) as (services, record):
        copy = services.store.create(
            record.dataset_id,
            kind="analysis",
            title=record.title,
            state=record.state,
            owner=None,
            upload_id=record.upload_id,
            parent_id=record.id,
        )
    print(f"{arguments.address.rpartition('/a/')[0]}/a/{copy.id}")


@contextmanager
def stored(address: str) -> Iterator[tuple["Services", "Record"]]:
    """The record at an address, whoever owns it."""
    from ..services import Services
    from ..store import NotFound, StoreError

    try:
        services = Services(Settings.from_environment())
        yield services, services.store.record(address.rpartition("/a/")[2])
    except NotFound:
        raise CommandError("There is no analysis or link at this address.") from None
    except StoreError as error:
        raise CommandError(str(error)) from error
