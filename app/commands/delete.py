"""Delete an analysis or a link, and all that was made from it."""

import argparse
import sys

from . import open_record


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("address", metavar="ADDRESS", help="its address, which ends in /a/<id>")


def run(arguments: argparse.Namespace) -> None:
    from ..storage.records import delete

    with open_record(arguments.address) as (services, record):
        delete(services, record.id)
    print(f"The {record.kind} is deleted, with the links and copies that were made from it.")
    if warning := services.store.disk_warning():
        print(warning, file=sys.stderr)
