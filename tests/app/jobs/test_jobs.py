"""Long jobs on one machine, in real processes. tests/hosting has those with Redis."""

import errno
import multiprocessing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from spreadplot.exports import EXPORTS
from spreadplot.jobs import runner
from spreadplot.settings import Settings
from spreadplot.storage import records
from spreadplot.storage.services import Services
from spreadplot.studies.table.study import TableStudy
from spreadplot.web.server import create_app

from benchmarks.tables import structured_table
from tests.waiting import finished, until

from ..conftest import Session

LARGE = structured_table(400, 60).to_csv()


@pytest.fixture
def services(app):
    return app.server.extensions["spreadplot"]


@pytest.fixture(autouse=True)
def processes(monkeypatch):
    """Gives the ids of the jobs' processes, and afterwards ends them as if all pages had gone."""
    before = set(multiprocessing.active_children())

    def running():
        return {each.pid for each in set(multiprocessing.active_children()) - before}

    yield running
    monkeypatch.setattr(runner, "WATCH_SECONDS", 0)
    until(lambda: not running())


def ask_for_bootstrap(session):
    return session.set("stability.replicates", 10000).set("stability.ellipses", True)


def begin(session, page="tab"):
    """Return the ticket of a job that has made some progress."""
    ticket = {"page": page, "key": session.post("job", ticket={"page": page}).json["key"]}
    until(lambda: session.post("job", ticket=ticket).json["progress"])
    return ticket


def leave(session, ticket, **options):
    path = f"/_ui/a/{session.id}/job/leave"
    assert session.client.post(path, json={"ticket": ticket, **options}).status_code == 200


def cached_files(services):
    return list(services.settings.home.glob("cache/*/*"))


@pytest.mark.slow
def test_tabs_share_a_job_and_cancelling_in_one_tells_the_other(session, processes):
    ask_for_bootstrap(session.upload(LARGE))
    first, before = begin(session, "first"), processes()
    second, third = begin(session.set("scaling", "row"), "second"), begin(session, "third")
    leave(session, third)
    assert session.post("job", ticket=first).json["progress"]
    assert processes() == before
    assert len(before) == 1
    leave(session, first, cancel=True)
    until(lambda: not processes())
    assert "was cancelled" in session.post("job", ticket=second).json["error"]


@pytest.mark.slow
def test_a_visitor_cannot_cancel_anothers_job_but_expiry_does(
    session, other_session, services, processes
):
    link = ask_for_bootstrap(session.upload(LARGE)).post("share").json["id"]
    mine, theirs = begin(session.open(link)), begin(other_session.open(link))
    leave(other_session, theirs, cancel=True)
    assert session.post("job", ticket=mine).json["progress"]
    services.store.lineage.expire(link, datetime.now(UTC))
    until(lambda: not processes(), runner.WATCH_SECONDS / 4)


@pytest.mark.slow
def test_deleting_in_another_process_stops_the_job_and_leaves_nothing(session, services, processes):
    begin(ask_for_bootstrap(session.upload(LARGE)))
    assert cached_files(services)
    records.delete(Services(services.settings), session.id)
    until(lambda: not processes(), runner.WATCH_SECONDS / 4)
    assert cached_files(services) == []
    until(lambda: session.client.get("/healthz") and not services.cache.in_memory(), 15)


@pytest.mark.slow
def test_a_fit_that_ends_after_the_deletion_is_not_kept(session, services, monkeypatch):
    session.example("doctorates")
    compute = TableStudy.compute_fit

    def delete_meanwhile(study):
        fit = compute(study)
        records.delete(services, session.id)
        return fit

    monkeypatch.setattr(TableStudy, "compute_fit", delete_meanwhile)
    session.analysis["table"]["rows"] = {"Physics": "excluded"}
    assert session.post("export/csv").status_code == 200
    assert (cached_files(services), services.cache.in_memory()) == ([], set())


@pytest.mark.slow
def test_one_visitors_jobs_leave_room_for_others_and_for_exports(tmp_path, monkeypatch, processes):
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    server = create_app(Settings(home=tmp_path)).server
    greedy, second, third = (
        ask_for_bootstrap(Session(server.test_client()).upload(LARGE)) for _ in range(3)
    )
    for seed in range(3):
        greedy.set("stability.seed", seed).post("job", ticket={"page": str(seed)})
    ticket = begin(second)
    assert third.post("job").json["queued"]
    monkeypatch.setitem(EXPORTS, "csv", EXPORTS["csv"]._replace(quick_cells=0))
    assert finished(third, "export/csv").status_code == 200
    assert third.post("job").json["queued"]
    assert len(processes()) == 2
    leave(second, ticket)
    until(lambda: not third.post("job").json["queued"])


@pytest.mark.slow
def test_a_long_export_waits_for_its_bootstrap_and_equals_a_short_one(session, monkeypatch):
    monkeypatch.setattr("spreadplot.studies.stability.INLINE_SECONDS", 0)
    session.example("doctorates").set("stability.replicates", 50).set("stability.ellipses", True)
    with monkeypatch.context() as patch:
        patch.setitem(EXPORTS, "txt", EXPORTS["txt"]._replace(quick_cells=0))
        assert "bootstrap" in session.post("export/txt").json["title"]
        text = finished(session, "export/txt").text
        assert session.post("export/txt").json["title"] == "Preparing the file"
    assert "bootstrap" in text
    assert "Not yet included" not in text
    assert session.post("export/txt").text == text


@pytest.mark.slow
def test_jobs_need_no_room_on_the_disk(tmp_path, monkeypatch):
    services = Services(Settings(home=tmp_path))

    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "mkdir", full)
    monkeypatch.setattr("multiprocessing.forkserver.connect_to_new_process", full)
    monkeypatch.setattr("spreadplot.studies.stability.INLINE_SECONDS", 0)
    session = Session(create_app(services.settings, services).server.test_client())
    session.example("doctorates").set("stability.replicates", 50).set("stability.ellipses", True)
    assert session.scene["job"]
    assert finished(session, "job").status_code == 200
    assert session.open(session.id).scene["job"] is None
    assert cached_files(services) == []
