"""Copy all analyses, links and files into one file. The server may keep running."""

import argparse
from pathlib import Path

from ..settings import Settings
from . import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup, which must be new")


def run(arguments: argparse.Namespace) -> None:
    from ..storage.store import StoreError
    from ..storage.store.backups import back_up

    try:
        count = back_up(Settings.from_environment(), arguments.file)
    except StoreError as error:
        raise CommandError(f"No backup was made. {error}") from error
    except OSError as error:
        raise CommandError(f"{arguments.file} cannot be written: {error.strerror}.") from error
    print(f"Backed up to {arguments.file}. Analyses and links: {count:,}.")
