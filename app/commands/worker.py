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
        help="how many computations to run at once (default: %(default)s)",
    )


def run(arguments: argparse.Namespace) -> None:
    settings = Settings.from_environment()
    if settings.redis_url is None:
        raise CommandError(
            "A worker needs SPREADPLOT_REDIS_URL. Without it the server runs its own jobs."
        )
    if arguments.jobs < 1:
        raise CommandError("--jobs must be at least 1.")

    from ..job_queue import run_worker
    from ..server import create_app
    from ..services import Services
    from ..store import StoreError

    try:
        services = Services(settings)
    except StoreError as error:
        raise CommandError(str(error)) from error
    # Dash tells Celery of the job when the app is put together.
    create_app(settings, services)
    # Jobs are forked, and must not inherit open connections.
    services.store.close()
    run_worker(
        settings.redis_url, arguments.jobs, lambda: print("The worker is ready.", flush=True)
    )
