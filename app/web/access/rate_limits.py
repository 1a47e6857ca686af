"""How often one network address may do what costs the server most."""

import ipaddress
import math
from contextlib import suppress
from typing import Literal

from flask import request

from ...model.base import digest
from ...model.refusal import Refusal
from ...storage.records import delete_expired
from ...storage.store.allowances import Allowance
from ...studies import Study
from ..current import current_services

_THINGS = {"uploads": "files opened", "shares": "links and copies", "jobs": "long computations"}
# Each job is a process, so an hour's worth must not start at once.
_MOST_JOBS_AT_ONCE = 30
_TIDYING = Allowance("tidying", 1, 600)


class TooOften(Refusal):
    """A refusal that says when to try again."""

    def __init__(self, reason: str, seconds: float) -> None:
        if seconds <= 1:
            wait = "1 second"
        elif seconds < 90:
            wait = f"{math.ceil(seconds)} seconds"
        else:
            wait = f"{math.ceil(seconds / 60)} minutes"
        super().__init__(f"{reason} Try again in {wait}.", 429)
        self.headers = {"Retry-After": str(max(math.ceil(seconds), 1))}


def allowance(kind: str, turns: int, seconds: float) -> Allowance:
    """The allowance of this request's network address."""
    address = request.remote_addr or ""
    if ":" in address:
        with suppress(ValueError):
            exact = ipaddress.IPv6Address(address)
            # One IPv6 machine has a whole network to choose addresses from.
            address = str(exact.ipv4_mapped or int(exact) >> 64)
    return Allowance(digest(kind, address), turns, seconds)


def spend(kind: Literal["uploads", "shares", "jobs"]) -> None:
    """Count one more upload, share or job for this address, or refuse it."""
    services = current_services()
    allowances, hourly = services.store.allowances, getattr(services.settings, f"{kind}_per_hour")
    turns = min(hourly, _MOST_JOBS_AT_ONCE) if kind == "jobs" else hourly
    own = allowance(kind, turns, 3600 / hourly)
    if not allowances.spend(own):
        reason = f"Too many {_THINGS[kind]} from your network: the limit is {hourly:,} an hour."
        raise TooOften(reason, allowances.wait(own))
    if not allowances.wait(_TIDYING) and allowances.spend(_TIDYING):
        allowances.prune()
        delete_expired(services)


def spend_on_inline_job(study: Study) -> None:
    """Count a request as a job if it computes what a job would have."""
    if study.stability.waiting():
        spend("jobs")
