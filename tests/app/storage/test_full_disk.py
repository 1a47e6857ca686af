"""A full disk: a real one where this user may mount one, and a simulated one everywhere."""

import gzip
import io
import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
import sqlalchemy as sa
from spreadplot.cli import main
from spreadplot.settings import Settings
from spreadplot.storage.store import NotFound, Store, StoreError
from spreadplot.web.server import create_app

from tests import reference

from ..conftest import Session
from .test_store import create, query

MB = 2**20
TABLE = reference.table("doctorates").to_csv()
KEPT = os.urandom(300_000)


@pytest.fixture
def disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", folder]
    if sys.platform != "linux" or os.geteuid() or subprocess.run(mount).returncode:
        pytest.skip("needs the right to mount a small disk")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk):
    with (disk / "filler").open("ab", buffering=0) as file, suppress(OSError):
        while True:
            file.write(bytes(2**16))
    assert shutil.disk_usage(disk).free == 0


def analysis_of(store, content):
    return create(store, upload_id=store.add_upload(io.BytesIO(content), name="a", owner="ann")).id


def make_earlier(home):
    """As the release before left it: no reserve, no means to shrink, Alembic's usual table."""
    (home / "reserve").unlink()
    with closing(sqlite3.connect(home / "spreadplot.sqlite")) as connection:
        connection.executescript("""
            ALTER TABLE spreadplot_version RENAME TO alembic_version;
            PRAGMA auto_vacuum = NONE; VACUUM;""")


def stored_on(disk, tmp_path, *, earlier, crashed):
    """A home with a small analysis, a large one, and one to keep, whose ids follow."""
    source = tmp_path / "source"
    with closing(Store(Settings(home=source))) as store:
        ids = [analysis_of(store, content) for content in (b"small", os.urandom(14 * MB), KEPT)]
    if earlier:
        make_earlier(source)
    if not crashed:
        return shutil.copytree(source, disk / "home"), *ids
    # A copy of files that are in use is what a crash leaves. The log has served before.
    with closing(sqlite3.connect(source / "spreadplot.sqlite")) as connection:
        connection.executescript("""
            CREATE TABLE first AS SELECT zeroblob(900000); PRAGMA wal_checkpoint(RESTART);
            CREATE TABLE second AS SELECT zeroblob(200000); UPDATE records SET title = 'Last';""")
        subprocess.run(["cp", "-r", "--sparse=never", source, disk / "home"], check=True)
    return disk / "home", *ids


@pytest.mark.slow
@pytest.mark.parametrize("crashed", [False, True], ids=["stopped", "crashed"])
@pytest.mark.parametrize("earlier", [False, True], ids=["today", "earlier"])
def test_deleting_brings_room_back(disk, tmp_path, earlier, crashed):
    if earlier and not shutil.which("fallocate"):
        pytest.skip("needs fallocate")
    home, small, large, kept = stored_on(disk, tmp_path, earlier=earlier, crashed=crashed)
    fill(disk)
    with closing(Store(Settings(home=home))) as store:
        assert "disk is full" in store.disk_warning()
        fill(disk)
        with ThreadPoolExecutor(6) as pool:
            titles = {record.title for record in pool.map(store.record, [small, large, kept] * 8)}
        assert titles == {"Last" if crashed else "Eyes"}
        with pytest.raises(StoreError, match=r"disk is full.*Delete"):
            analysis_of(store, KEPT)
        for id in small, large:
            # Whatever filled the disk goes on doing so.
            fill(disk)
            store.lineage.delete(id)
        assert shutil.disk_usage(disk).free > 9 * MB
        assert store.disk_warning() == ""
        assert store.save(kept, owner="ann", state={}, title="Saved")
        new = analysis_of(store, os.urandom(3 * MB))
        assert {entry.id for entry in store.lineage.entries("ann")} == {kept, new}
        assert store.upload(store.record(kept).upload_id).open().read() == KEPT
    assert query(home, "PRAGMA integrity_check") == [("ok",)]
    assert query(home, "PRAGMA journal_mode") == [("wal",)]


@pytest.mark.slow
def test_a_file_that_does_not_fit_leaves_the_room_as_it_was(disk):
    with closing(Store(Settings(home=disk))) as store:
        before = shutil.disk_usage(disk).free
        with pytest.raises(StoreError, match="disk is full"):
            analysis_of(store, bytes(40 * MB))
        assert shutil.disk_usage(disk).free > before - MB / 4


def test_a_log_that_does_not_fit_is_kept_and_the_message_says_what_helps(disk, tmp_path):
    with closing(Store(Settings(home=tmp_path / "source"))) as store:
        ids = analysis_of(store, KEPT), analysis_of(store, b"other")
        subprocess.run(["cp", "-r", tmp_path / "source", disk / "home"], check=True)
    (disk / "home" / "reserve").unlink()
    fill(disk)
    with closing(Store(Settings(home=disk / "home"))) as store:
        with pytest.raises(StoreError, match="other files"):
            store.lineage.delete(ids[1])
        assert store.upload(store.record(ids[0]).upload_id).open().read() == KEPT
        (disk / "filler").unlink()
        store.lineage.delete(ids[1])


def test_a_first_start_without_room_says_so(disk):
    fill(disk)
    with pytest.raises(StoreError, match=r"disk is full.*SPREADPLOT_HOME"):
        Store(Settings(home=disk / "home"))


@contextmanager
def simulated(home, monkeypatch):
    """No room for a log, until the reserve has gone. Writing without a log needs none."""
    had_reserve = (home / "reserve").exists()

    def commit(connection):
        driver = connection.connection.driver_connection
        [(mode,)] = driver.execute("PRAGMA journal_mode")
        has_room = had_reserve and not (home / "reserve").exists()
        if driver.in_transaction and mode == "wal" and not has_room:
            driver.rollback()
            fault = sqlite3.OperationalError("database or disk is full")
            fault.sqlite_errorname = "SQLITE_FULL"
            raise fault

    with monkeypatch.context() as patch:
        patch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(total=2**40, free=0))
        sa.event.listen(sa.Engine, "commit", commit)
        try:
            yield
        finally:
            sa.event.remove(sa.Engine, "commit", commit)


@pytest.mark.slow
@pytest.mark.parametrize("earlier", [False, True], ids=["today", "earlier"])
def test_the_command_deletes_without_room(tmp_path, monkeypatch, capsys, earlier):
    home = tmp_path / "home"
    with closing(Store(Settings(home=home))) as store:
        large, kept = analysis_of(store, os.urandom(3 * MB)), analysis_of(store, KEPT)
    if earlier:
        make_earlier(home)
    monkeypatch.setenv("SPREADPLOT_HOME", str(home))
    with simulated(home, monkeypatch):
        assert main(["delete", f"/a/{large}"]) == 0
    assert "disk is full" in capsys.readouterr().err
    assert query(home, "SELECT id FROM records") == [(kept,)]
    assert query(home, "SELECT sum(length(data)) FROM chunks")[0][0] < MB


@pytest.mark.slow
def test_people_sign_in_list_and_open_without_room_and_guesses_still_count(tmp_path, monkeypatch):
    home = tmp_path / "home"
    before = create_app(Settings(home=home)).server
    session = Session(before.test_client()).upload(TABLE)
    link, expired = (session.post("share", separate=True).json["id"] for _ in range(2))
    store = before.extensions["spreadplot"].store
    store.lineage.expire(expired, datetime.now(UTC) - timedelta(days=1))
    store.close()
    make_earlier(home)
    expected = session.places()
    with simulated(home, monkeypatch):
        # The password is new, so the store has no secret for it yet.
        client = session.client
        client.application = create_app(Settings(home=home, password="open sesame")).server
        assert client.post("/login", data={"password": "open sesame"}).status_code == 303
        listed = {entry["id"] for entry in client.get("/_ui/library").json["entries"]}
        assert listed == {session.id, link}
        assert session.open(session.id).places() == session.open(link).places() == expected
        guesses = [client.post("/login", data={"password": "no"}).status_code for _ in range(11)]
        assert guesses == [401] * 10 + [429]
    assert client.get("/_ui/library").json["signed_in"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_a_store_opens_when_not_one_byte_can_be_written(tmp_path):
    stored = Path(__file__).parents[1] / "stores" / "store-0002.sqlite.gz"
    (tmp_path / "spreadplot.sqlite").write_bytes(gzip.decompress(stored.read_bytes()))
    script = f"""
import resource
from spreadplot.settings import Settings
from spreadplot.storage.store import Store
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
store = Store(Settings(home={str(tmp_path)!r}))
print(*sorted({{entry.title for entry in store.lineage.entries("ann")}}), store.disk_warning())
"""
    result = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
    assert result.stdout.startswith("cases sparse whole The server's disk is full"), result.stderr


def test_an_earlier_store_learns_to_shrink_while_there_is_room(tmp_path):
    with closing(Store(Settings(home=tmp_path))) as store:
        id = analysis_of(store, os.urandom(3 * MB))
    make_earlier(tmp_path)
    with closing(Store(Settings(home=tmp_path))) as store:
        store.lineage.delete(id)
        assert (tmp_path / "spreadplot.sqlite").stat().st_size < MB / 4
        with pytest.raises(NotFound):
            store.record(id)
