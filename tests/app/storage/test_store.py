import gzip
import io
import multiprocessing
import os
import random
import re
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from spreadplot.settings import Settings
from spreadplot.storage.store import Dataset, NotFound, Store, StoreError, schema
from spreadplot.storage.store.blobs import CHUNK_BYTES
from spreadplot.storage.store.migrations.versions import v0001_first_tables

from .test_archive import FRAMES, assert_same

TABLE = Dataset("table", FRAMES["whole"])


@pytest.fixture
def home(tmp_path):
    return tmp_path / "100% my home?"


@pytest.fixture
def store(home):
    with closing(Store(Settings(home=home))) as store:
        yield store


def create(store, dataset=TABLE, **details):
    usual = {"kind": "analysis", "title": "Eyes", "state": {"dims": [1, 2]}, "owner": "ann"}
    return store.create(dataset, **usual | details)


def query(home, statement):
    with closing(sqlite3.connect(home / "spreadplot.sqlite", isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def test_a_record_is_there_after_a_restart(store, home):
    before = datetime.now(UTC)
    upload_id = store.add_upload(io.BytesIO(b"a,b"), name="eyes.csv", owner="ann")
    record = create(store, upload_id=upload_id, title="'; DROP TABLE records; --")
    store.close()

    again = Store(Settings(home=home))
    assert again.record(record.id) == record
    assert (record.title, record.state) == ("'; DROP TABLE records; --", {"dims": [1, 2]})
    assert before <= record.created == record.updated <= datetime.now(UTC)
    assert (record.upload_id, record.expires) == (upload_id, None)
    assert_same(again.dataset(record.dataset_id).frame, TABLE.frame)
    for id in (record.id, record.dataset_id, upload_id):
        assert re.fullmatch(r"[\w-]{22,}", id)


def test_a_link_shares_the_dataset_but_not_later_changes(store, home):
    analysis = create(store)
    link = create(store, analysis.dataset_id, kind="link", parent_id=analysis.id)
    assert store.save(analysis.id, owner="ann", state={"dims": [2, 3]}, title="New")
    saved = store.record(analysis.id)
    assert (saved.state, saved.title) == ({"dims": [2, 3]}, "New")
    assert saved.updated > saved.created == analysis.created
    assert store.record(link.id) == link
    assert link.parent_id == analysis.id
    assert query(home, "SELECT count(*) FROM datasets") == [(1,)]


@pytest.mark.parametrize(
    ("kind", "owner", "saver"),
    [
        ("link", "ann", "ann"),
        ("analysis", "ann", "bob"),
        ("analysis", "ann", None),
        ("analysis", None, "bob"),
        ("analysis", None, None),
    ],
)
def test_only_the_owners_own_analysis_can_be_saved(store, kind, owner, saver):
    record = create(store, kind=kind, owner=owner)
    assert store.save(record.id, owner=saver, state={}, title="Taken") is False
    assert store.record(record.id) == record


@pytest.mark.parametrize("id", ["unknown", "", "%", "a\0b", "\ud800"], ids=ascii)
def test_unknown_ids_are_not_found(store, id):
    create(store)
    for call in (
        store.record,
        store.dataset,
        store.upload,
        lambda id: store.save(id, owner="ann", state={}, title=""),
        lambda id: create(store, id),
        lambda id: create(store, upload_id=id),
        lambda id: create(store, parent_id=id),
    ):
        with pytest.raises(NotFound):
            call(id)


@pytest.mark.slow
@pytest.mark.parametrize("size", [0, 1, CHUNK_BYTES, 2 * CHUNK_BYTES + 5])
def test_an_upload_reads_like_the_original_file(store, size):
    data = random.Random(0).randbytes(size)
    upload = store.upload(store.add_upload(io.BytesIO(data), name="é\0.csv", owner=None))
    assert (upload.name, upload.owner, upload.size) == ("é\ufffd.csv", None, size)
    with upload.open() as file:
        assert file.read() == data
        assert file.seek(0, os.SEEK_END) == size
        for start in (CHUNK_BYTES - 3, 0, size + 9, size // 2):
            file.seek(start)
            assert file.read(20_000) == data[start : start + 20_000]


def test_a_failed_write_leaves_nothing(store, home):
    class Broken(io.BytesIO):
        def read(self, size):
            if self.tell():
                raise ConnectionError
            return super().read(size)

    with pytest.raises(ConnectionError):
        store.add_upload(Broken(b"half"), name="a", owner=None)
    with pytest.raises(sa.exc.StatementError, match="JSON") as caught:
        create(store, state={"x": float("nan")}, title="Unpublished")
    assert "Unpublished" not in str(caught.value)
    for table in schema.metadata.tables:
        assert query(home, f"SELECT count(*) FROM {table}") == [(0,)]


@pytest.mark.slow
def test_a_crash_in_mid_upload_keeps_what_was_acknowledged_and_nothing_else(store, home):
    script = f"""
import io, os
from spreadplot.settings import Settings
from spreadplot.storage.store import Store
class Crashing(io.BytesIO):
    def read(self, size):
        return super().read(size) or os._exit(9)
store = Store(Settings(home={str(home)!r}))
print(store.add_upload(io.BytesIO(b"kept"), name="a", owner=None), flush=True)
store.add_upload(Crashing(bytes(8 * 2**20)), name="b", owner=None)
"""
    crash = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert crash.returncode == 9, crash.stderr
    assert store.upload(crash.stdout.strip()).open().read() == b"kept"
    assert query(home, "SELECT length(data) FROM chunks") == [(4,)]


def test_readers_do_not_wait_for_an_upload(store):
    record = create(store)
    seen = []

    class Slow(io.BytesIO):
        def read(self, size):
            seen.append(store.record(record.id))
            return super().read(size)

    store.add_upload(Slow(bytes(3 * CHUNK_BYTES)), name="a", owner=None)
    assert seen == [record] * 4


@pytest.mark.slow
def test_threads_do_not_mix_up_their_writes(store):
    def work(number):
        record = create(store, owner=str(number))
        assert store.save(record.id, owner=str(number), state={"n": number}, title="")
        return store.record(record.id).state["n"]

    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(work, range(32))) == list(range(32))


def start_together(barrier, homes):
    for home in homes:
        barrier.wait(60)
        create(Store(Settings(home=home)))


@pytest.mark.slow
def test_two_processes_can_start_at_once(tmp_path):
    context = multiprocessing.get_context("spawn")
    homes = [tmp_path / str(attempt) for attempt in range(10)]
    barrier = context.Barrier(2)
    processes = [context.Process(target=start_together, args=(barrier, homes)) for _ in range(2)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()
    assert [process.exitcode for process in processes] == [0, 0]
    for home in homes:
        assert query(home, "SELECT count(*) FROM records") == [(2,)]


def test_the_migrations_build_the_declared_schema(store, home):
    engine = sa.create_engine(sa.URL.create("sqlite", database=str(home / "spreadplot.sqlite")))
    with engine.connect() as connection:
        context = MigrationContext.configure(
            connection, opts={"version_table": schema.VERSION_TABLE}
        )
        assert compare_metadata(context, schema.metadata) == []
    assert query(home, "PRAGMA journal_mode") == [("wal",)]


def test_a_failed_migration_changes_nothing(home, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(v0001_first_tables.op, "create_index", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            Store(Settings(home=home))
    assert query(home, "SELECT name FROM sqlite_master") == []


def test_a_store_from_a_newer_release_is_refused_and_left_alone(store, home):
    query(home, "UPDATE spreadplot_version SET version_num = '9999'")
    with pytest.raises(StoreError, match="newer release"):
        Store(Settings(home=home))
    assert query(home, "SELECT * FROM spreadplot_version") == [("9999",)]


def test_an_unusable_home_gets_a_plain_message(tmp_path):
    (tmp_path / "spreadplot.sqlite").write_text("Not a database. " * 20)
    with pytest.raises(StoreError, match="not a database"):
        Store(Settings(home=tmp_path))
    with pytest.raises(StoreError, match="Set SPREADPLOT_HOME"):
        Store(Settings(home=tmp_path / "spreadplot.sqlite"))


def test_other_users_cannot_read_the_store(store, home):
    create(store)
    assert {path.stat().st_mode & 0o077 for path in (home, *home.iterdir())} == {0}


@pytest.mark.parametrize("name", ["store-0001.sqlite.gz", "store-0002.sqlite.gz"])
def test_a_store_of_each_version_opens_whole(tmp_path, name):
    """These files are never made again: they stand for what users have on their disks."""
    stored = Path(__file__).parents[1] / "stores" / name
    (tmp_path / "spreadplot.sqlite").write_bytes(gzip.decompress(stored.read_bytes()))
    store = Store(Settings(home=tmp_path))
    records = [store.record(id) for (id,) in query(tmp_path, "SELECT id FROM records")]
    assert {record.title for record in records} == {"whole", "sparse", "cases"}
    for record in records:
        assert_same(store.dataset(record.dataset_id).frame, FRAMES[record.title])
        assert store.upload(record.upload_id).open().read() == b"original"
        assert (record.owner, record.state) == ("ann", {"dims": [1, 2]})
