import gzip
import io
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from spreadplot.cli import main
from spreadplot.settings import Settings
from spreadplot.storage.store import Store, backups
from spreadplot.web.server import create_app

from ..conftest import Session


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    def run(home, *words):
        monkeypatch.setenv("SPREADPLOT_HOME", str(tmp_path / home))
        status = main([str(word) for word in words])
        return status, "".join(capsys.readouterr())

    return run


def contents(path):
    with closing(sqlite3.connect(path)) as connection:
        rows = [line for line in connection.iterdump() if line.startswith("INSERT")]
    # The version is the same under either name, and an adopted store has both.
    return sorted({row.replace('"alembic_version"', '"spreadplot_version"') for row in rows})


@pytest.mark.slow
def test_a_backup_restores_every_row_as_it_was_at_one_moment(
    command, session, tmp_path, monkeypatch
):
    expected = session.upload("x,a,b,c\np,9,2,4\nq,1,7,3\nr,5,5,8").set("scaling", "row").places()
    link, file = session.post("share").json["id"], tmp_path / "backup"
    before, copy = contents(tmp_path / "home" / "spreadplot.sqlite"), backups._copy

    def copy_after_a_change(*connections):
        session.set("scaling", "column").example("doctorates")
        return copy(*connections)

    with monkeypatch.context() as patch:
        patch.setattr(backups, "_copy", copy_after_a_change)
        assert command("home", "backup", file)[0] == 0
    assert file.stat().st_mode & 0o077 == 0
    assert command("new", "restore", file)[0] == 0
    assert contents(tmp_path / "new" / "spreadplot.sqlite") == before
    restored = Session(create_app(Settings(home=tmp_path / "new")).server.test_client())
    assert restored.open(link).places() == expected


@pytest.mark.slow
def test_nothing_is_overwritten(command, session, tmp_path):
    session.example("doctorates")
    file, store = tmp_path / "backup", tmp_path / "home" / "spreadplot.sqlite"
    command("home", "backup", file)
    session.example("doctorates")
    before = file.read_bytes(), contents(store)
    assert "exists already" in command("home", "backup", file)[1]
    assert "not empty" in command("home", "restore", file)[1]
    assert (file.read_bytes(), contents(store)) == before


def test_mistakes_are_named(command, tmp_path):
    with closing(Store(Settings(home=tmp_path / "home"))) as store:
        store.add_upload(io.BytesIO(bytes(10**6)), name="a", owner=None)
    file = tmp_path / "backup"
    assert "Nothing is stored" in command("typo", "backup", file)[1]
    assert "cannot be written" in command("home", "backup", tmp_path / "no" / "folder")[1]
    assert "no file called" in command("new", "restore", file)[1]
    command("home", "backup", file)
    for content in file.read_bytes()[:500_000], b"a,b\n1,2", b"":
        file.write_bytes(content)
        status, message = command("new", "restore", file)
        assert (status, "damaged, or is not a backup" in message) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize("old", sorted(Path(__file__).parents[1].glob("stores/*.sqlite.gz")))
def test_an_older_store_is_backed_up_untouched_and_upgraded_when_restored(command, tmp_path, old):
    (tmp_path / "old").mkdir()
    store, file = tmp_path / "old" / "spreadplot.sqlite", tmp_path / "backup"
    store.write_bytes(gzip.decompress(old.read_bytes()))
    before = contents(store)
    assert command("old", "backup", file)[0] == command("new", "restore", file)[0] == 0
    assert contents(store) == contents(file) == before
    Store(Settings(home=tmp_path / "old")).close()
    assert contents(tmp_path / "new" / "spreadplot.sqlite") == contents(store)
