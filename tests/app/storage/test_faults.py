"""Crashes, a full disk and a lost cache. tests/hosting has the faults of PostgreSQL and Redis."""

import io
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta

import psutil
import pytest
import requests
import sqlalchemy as sa
from spreadplot.settings import Settings
from spreadplot.storage.store import NotFound, Store, StoreError, blobs

from tests import reference
from tests.clients import Client, accepted
from tests.servers import Server

TABLE = reference.table("doctorates").to_csv()
# Enough for three transactions.
LARGE = os.urandom(20 * 2**20)


def query(home, statement):
    with closing(sqlite3.connect(home / "spreadplot.sqlite")) as connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def store(tmp_path):
    with closing(Store(Settings(home=tmp_path))) as store:
        yield store


@pytest.mark.slow
def test_kill_9_loses_nothing_acknowledged_and_leaves_nothing_half_written(tmp_path):
    analyses, links, files = [], [], []

    def repeat(results, request):
        with suppress(requests.RequestException):
            while True:
                results.append(request())

    with Server(tmp_path) as server, ThreadPoolExecutor() as pool:
        sharer = Client(server.url)
        uploader, sender = (Client(server.url, sharer.http.cookies) for _ in range(2))
        expected = sharer.upload(TABLE).coords
        work = [
            (links, sharer.share),
            (analyses, lambda: accepted(uploader.send_file(TABLE))["url"].rpartition("/")[2]),
            (files, lambda: accepted(sender.send_file(LARGE, "/_ui/uploads"))["id"]),
        ]
        for _ in range(2):
            goals = [(results, len(results) + 1) for results, _ in work]
            running = [pool.submit(repeat, *each) for each in work]
            try:
                while any(len(results) < goal for results, goal in goals):
                    assert not [each.result() for each in running if each.done()]
                    time.sleep(0.01)
            finally:
                server.kill()
            assert [each.result() for each in running] == [None] * 3
            server.start()
        stored = [id for (id,) in query(tmp_path, "SELECT id FROM records")]
        assert {*analyses, *links} <= set(stored)
        assert all(sharer.open(id).coords == expected for id in stored)
    with closing(Store(Settings(home=tmp_path))) as store:
        kept = {id: store.upload(id) for (id,) in query(tmp_path, "SELECT id FROM uploads")}
        assert set(files) <= set(kept)
        assert all(each.open().read() in (LARGE, TABLE.encode()) for each in kept.values())
    assert query(tmp_path, "PRAGMA integrity_check") == [("ok",)]
    assert query(tmp_path, "PRAGMA foreign_key_check") == []


@pytest.mark.slow
def test_a_large_file_cut_off_by_a_crash_is_out_of_reach_and_swept(store, tmp_path, monkeypatch):
    script = f"""
import io, os
from spreadplot.settings import Settings
from spreadplot.storage.store import Store
class Crashing(io.BytesIO):
    def read(self, size):
        return super().read(size) or os._exit(9)
Store(Settings(home={str(tmp_path)!r})).add_upload(Crashing(bytes(20 << 20)), name="", owner=None)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    [(id,)] = query(tmp_path, "SELECT id FROM blobs")
    with pytest.raises(NotFound):
        store.upload(id)
    store.add_upload(io.BytesIO(b"kept"), name="a", owner=None)
    yesterday = datetime.now(UTC) - timedelta(days=1)
    store.discard_uploads(before=yesterday)
    # For all that this process knows, another is still writing it.
    assert len(query(tmp_path, "SELECT id FROM blobs")) == 2
    monkeypatch.setattr(blobs, "ABANDONED_AFTER", timedelta(0))
    store.discard_uploads(before=yesterday)
    assert query(tmp_path, "SELECT data FROM chunks") == [(b"kept",)]


@pytest.mark.slow
def test_others_can_write_while_a_large_file_is_stored(store, tmp_path):
    others = []

    class Interrupted(io.BytesIO):
        def read(self, size):
            if self.tell() == 18 * size:
                assert query(tmp_path, "SELECT count(*) FROM chunks") != [(0,)]
                others.append(store.add_upload(io.BytesIO(b"small"), name="b", owner=None))
            return super().read(size)

    id = store.add_upload(Interrupted(LARGE), name="a", owner=None)
    assert [store.upload(each).open().read() for each in (id, *others)] == [LARGE, b"small"]
    store.discard_upload(id)
    assert query(tmp_path, "SELECT data FROM chunks") == [(b"small",)]
    assert query(tmp_path, "SELECT id FROM blobs") == [tuple(others)]


def test_a_database_without_room_says_so_and_keeps_no_part_of_the_file(store, tmp_path):
    kept = store.add_upload(io.BytesIO(b"kept"), name="a", owner=None)

    # SQLite reports this limit, of about 12 MB, as it does a full disk.
    @sa.event.listens_for(store._database._engine, "checkout")
    def limit(connection, *_):
        connection.execute("PRAGMA max_page_count = 3000")

    with pytest.raises(StoreError, match="disk is full"):
        store.add_upload(io.BytesIO(LARGE), name="b", owner=None)
    assert query(tmp_path, "SELECT blob_id FROM chunks") == [(kept,)]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's files")
def test_a_full_disk_gives_a_message_and_loses_nothing(server):
    client = Client(server.url).upload(TABLE)
    link, expected = client.share(), client.coords
    process = psutil.Process(server.process.pid)
    usual = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    try:
        for response in (
            client.send_file(TABLE),
            client.send_file(LARGE, "/_ui/uploads"),
            client.post("share", separate=True),
            client.post("scene", action={"type": "set", "path": "scaling", "value": "row"}),
        ):
            assert response.status_code == 503
            assert all(word in response.json()["error"] for word in ("disk", "full", "not saved"))
        assert Client(server.url).open(link).coords == expected
    finally:
        process.rlimit(psutil.RLIMIT_FSIZE, usual)
    assert client.open(client.id).coords == expected
    assert client.set("scaling", "row").open(client.id).analysis["scaling"] == "row"


@pytest.mark.slow
@pytest.mark.parametrize("damage", ["deleted", "garbled", "blocked"])
def test_a_lost_cache_only_costs_time(app, session, damage):
    expected = session.upload(TABLE).places()
    services = app.server.extensions["spreadplot"]
    folder = services.settings.home / "cache"
    if damage == "garbled":
        assert [path.write_bytes(b"\0\0\0\0rubbish") for path in folder.glob("*/*")]
    else:
        shutil.rmtree(folder)
    if damage == "blocked":
        folder.touch()
    services.cache = type(services.cache)(services.settings)
    assert session.open(session.id).places() == expected
