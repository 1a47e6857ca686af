"""Fill an empty store from a backup."""

import argparse
from pathlib import Path

from ..settings import Settings
from . import CommandError, check_readable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `spreadplot backup`")


def run(arguments: argparse.Namespace) -> None:
    from ..storage.store import StoreError
    from ..storage.store.backups import restore

    check_readable(arguments.file)
    try:
        count = restore(Settings.from_environment(), arguments.file)
    except StoreError as error:
        raise CommandError(f"Nothing was restored. {error}") from error
    except OSError as error:
        raise CommandError(f"Nothing was restored: {error.strerror}.") from error
    print(f"Restored from {arguments.file}. Analyses and links: {count:,}.")
