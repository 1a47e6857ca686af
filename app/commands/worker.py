"""Run the long computations of servers that share a Redis."""

import argparse
import os

from ..settings import Settings
from . import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=int,
        default=min(os.cpu_count() or 1, 4),
        metavar="N",
        help="how many computations, and how many exports, to run at once (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> None:
    settings = Settings.from_environment()
    if settings.redis_url is None:
        raise CommandError(
            "A worker needs SPREADPLOT_REDIS_URL. Without it the server runs its own jobs."
        )
    if arguments.jobs < 1:
        raise CommandError("--jobs must be at least 1.")

    from ..jobs.worker import run_worker
    from ..storage.services import Services
    from ..storage.store import StoreError

    try:
        services = Services(settings)
    except StoreError as error:
        raise CommandError(str(error)) from error
    run_worker(
        services,
        settings.redis_url,
        arguments.jobs,
        ready=lambda: print("The worker is ready.", flush=True),
    )
