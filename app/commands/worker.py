"""Run the long computations of servers that share a Redis."""

import argparse
import os

from ..settings import Settings
from . import CommandError, open_services


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(os.cpu_count() or 1, 4),
        metavar="N",
        help="how many computations, and how many exports, to run at once (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> None:
    if Settings.from_environment().redis_url is None:
        raise CommandError(
            "A worker needs SPREADPLOT_REDIS_URL. Without it the server runs its own jobs."
        )
    if arguments.jobs < 1:
        raise CommandError("--jobs must be at least 1.")

    from ..jobs.worker import run_worker

    with open_services() as services:
        run_worker(services, arguments.jobs)
