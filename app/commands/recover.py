"""Get back analyses whose browser has lost its cookie."""

import argparse
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..settings import Settings
from ..web.access.library_key import is_hosted
from . import CommandError, open_record, open_services

if TYPE_CHECKING:
    from ..storage.store import Record, Store
    from ..storage.store.lineage import Entry

_HOSTED = (
    "These settings are those of a shared server, whose analyses belong to its visitors. Name the "
    "one to recover: spreadplot recover ADDRESS"
)
_MAYBE_OTHERS = (
    "Spreadplot cannot tell your browsers from other people's. What came from a browser now opens "
    "only in your library. To give one back, send its owner what `spreadplot recover /a/ID` prints."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    meaning = "one analysis, by its address, which ends in /a/<id>. Without it, all come into "
    meaning += "this computer's library."
    parser.add_argument("address", nargs="?", metavar="ADDRESS", help=meaning)


def run(arguments: argparse.Namespace) -> None:
    if arguments.address is not None:
        with open_record(arguments.address) as (services, record):
            id = _offer(services.store, record)
        print(f"{arguments.address.rpartition('/a/')[0]}/a/{id}")
        return
    if is_hosted(Settings.from_environment()):
        raise CommandError(_HOSTED)
    with open_services() as services:
        _gather(services.store)


def _offer(store: "Store", record: "Record") -> str:
    """Return the id of an address that opens the record for anyone."""
    from ..storage.store.ownership import OFFER_DAYS, OFFERED

    is_link = record.kind == "link"
    if record.owner is None and not is_link:
        return record.id
    offer = store.create(
        record.dataset_id,
        kind="analysis",
        title=record.title,
        state=record.state,
        # Every recipient knows a link's address, so it proves no ownership and gives only a copy.
        owner=None if is_link else OFFERED,
        upload_id=record.upload_id,
        parent_id=record.id,
    )
    if not is_link and sys.stdout.isatty():
        print(
            f"For {OFFER_DAYS} days, a browser that opens this address takes over the analysis and "
            "its links. Send it to the owner only."
        )
    return offer.id


def _gather(store: "Store") -> None:
    """Bring into the library whatever may be this user's, and say what came and what did not."""
    from ..storage.store.ownership import LIBRARY

    from_browsers = from_programs = left = 0
    for owner in store.ownership.browsers():
        entries = store.lineage.entries(owner)
        # A browser with nothing but copies of links is that of someone who was sent them.
        if not all(entry.borrowed for entry in entries) and _agreed("one browser", entries):
            store.ownership.merge(owner, into=LIBRARY)
            from_browsers += len(entries)
        else:
            left += len(entries)
    if uploads := [store.record(id) for id in store.ownership.unlisted()]:
        if _agreed("programs and the command line, whose addresses go on working", uploads):
            for upload in uploads:
                store.ownership.add_to_library(upload.id)
            from_programs = len(uploads)
        else:
            left += len(uploads)
    if brought := from_browsers + from_programs:
        print(f"Analyses and links brought into your library: {brought:,}.")
        print("It opens at the address that spreadplot prints after 'Your library'.")
    else:
        print("Nothing was brought into your library.")
    if from_browsers:
        print(_MAYBE_OTHERS)
    if left:
        print(f"Left with their owners, such as people who changed a link: {left:,}.")


def _agreed(source: str, entries: Iterable["Entry | Record"]) -> bool:
    """List them, and ask if there is someone to answer."""
    print(f"From {source}:")
    for entry in entries:
        day = f"{entry.updated.astimezone():%Y-%m-%d}"
        print(f"  {day}  {entry.kind:<8}  /a/{entry.id}  {_printable(entry.title)}")
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        return True
    try:
        return input("Are these yours? [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False


def _printable(title: str) -> str:
    """A title without a terminal's control codes, and without letters that the console lacks."""
    text = "".join(letter if letter.isprintable() else " " for letter in title)
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)
