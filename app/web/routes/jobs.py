"""A page waits for a job by sending the same request again and again, until it gets the result."""

from functools import partial
from typing import Any

from flask import Blueprint, Response, current_app
from pydantic import Field

from ...jobs.board import Watcher
from ...jobs.client import JobClient
from ...jobs.orders import Order, TaskOrder
from ...model.base import Value
from ...model.state import Name, State
from ...storage.store import Record
from ...studies import Study
from ..access.owners import current_owner
from ..access.rate_limits import spend
from ..access.rights import readable
from ..current import current_services
from .analyses import opened
from .replies import body, reply

blueprint = Blueprint("jobs", __name__, url_prefix="/_ui/a/<id>")


class Ticket(Value):
    """Who waits, and for which job."""

    page: Name = ""
    #: From the last answer. Without it, the request starts or joins a job.
    key: Name = ""


class Waiting(State):
    ticket: Ticket = Field(default_factory=Ticket)


class Leaving(Value):
    ticket: Ticket
    cancel: bool = False


@blueprint.post("/job")
def stability(id: str) -> Response:
    asked = body(Waiting)
    record, study = opened(id, asked.analysis)
    if unfinished := wait_for_stability(record, study, asked.ticket):
        return unfinished
    leave(record, asked.ticket)
    return reply({})


@blueprint.post("/job/leave")
def stop_waiting(id: str) -> Response:
    record = readable(id)
    asked = body(Leaving)
    leave(record, asked.ticket, cancel=asked.cancel)
    return reply({})


def wait_for_stability(record: Record, study: Study, ticket: Ticket) -> Response | None:
    """The answer that says how far the study's long computations are; None once all are done."""
    study.stability.check_size()
    for task in study.stability.waiting():
        order = TaskOrder(record.dataset_id, study.analysis, task.key)
        result = wait_for(record, order, task.title, ticket)
        if isinstance(result, Response):
            return result
        current_services().cache.put(record.dataset_id, task.key, result)
    return None


def wait_for(record: Record, order: Order, title: str, ticket: Ticket) -> Any:
    """An order's result, or a response with the status 202 that says how far it is."""
    client, watcher = _client(), _watcher(record, ticket)
    if ticket.key != order.key:
        leave(record, ticket)
        client.join(order, watcher, admit=partial(spend, "jobs"))
    status = client.ask(order, watcher)
    if status is None:
        # Lost in a restart, perhaps. It is not started here, since the page may just have left.
        return reply({"key": "", "title": title, "queued": False, "progress": None}, 202)
    job = status.job
    if job.state == "done":
        return status.result
    news = {"queued": job.state == "queued", "progress": job.progress}
    return reply({"key": order.key, "title": title, **news}, 202)


def leave(record: Record, ticket: Ticket, *, cancel: bool = False) -> None:
    if ticket.key:
        _client().leave(record.dataset_id, ticket.key, _watcher(record, ticket), cancel=cancel)


def _client() -> JobClient:
    client: JobClient = current_app.extensions["jobs"]
    return client


def _watcher(record: Record, ticket: Ticket) -> Watcher:
    return Watcher(owner=current_owner() or "", page=ticket.page, record_id=record.id)
