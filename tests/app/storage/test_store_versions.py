"""Stores of earlier releases, other applications' tables, and old versions of SQLite."""

import gzip
import io
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from spreadplot.settings import Settings
from spreadplot.storage.store import NotFound, Store, StoreError

from .test_store import create, query


@pytest.mark.parametrize("revision", ["0001", "0002"])
def test_an_earlier_store_is_adopted_and_its_release_can_still_open_it(tmp_path, revision):
    stored = Path(__file__).parents[1] / "stores" / f"store-{revision}.sqlite.gz"
    (tmp_path / "spreadplot.sqlite").write_bytes(gzip.decompress(stored.read_bytes()))
    Store(Settings(home=tmp_path)).close()
    for table in "spreadplot_version", "alembic_version":
        assert query(tmp_path, f"SELECT * FROM {table}") == [("0002",)]


@pytest.mark.slow
@pytest.mark.parametrize("theirs", ["0001", "0002", "ae1027a6acf"])
def test_another_applications_version_is_neither_believed_nor_changed(tmp_path, theirs):
    query(tmp_path, f"CREATE TABLE alembic_version AS SELECT '{theirs}' AS version_num")
    for _ in range(2):
        with closing(Store(Settings(home=tmp_path))) as store:
            create(store)
    assert query(tmp_path, "SELECT * FROM alembic_version") == [(theirs,)]


@pytest.mark.parametrize("kind", ["TABLE", "VIEW"])
def test_another_applications_tables_are_refused_and_left_alone(tmp_path, kind):
    query(tmp_path, "CREATE TABLE alembic_version AS SELECT '0002' AS version_num")
    query(tmp_path, f"CREATE {kind} records AS SELECT 1 AS id")
    with pytest.raises(StoreError, match=r"\(records\).*another application's"):
        Store(Settings(home=tmp_path))
    assert query(tmp_path, "SELECT name FROM sqlite_master") == [("alembic_version",), ("records",)]


def test_too_old_an_sqlite_is_refused_in_plain_words(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 23, 1))
    with pytest.raises(StoreError, match=r"uses SQLite 3\.23\.1.*needs 3\.24\.0"):
        Store(Settings(home=tmp_path))


def test_discarding_a_file_needs_no_returning_which_came_with_sqlite_3_35(tmp_path):
    statements = []
    with closing(Store(Settings(home=tmp_path))) as store:
        id = store.add_upload(io.BytesIO(b"a"), name="a", owner=None)

        @sa.event.listens_for(store._database._engine, "before_cursor_execute")
        def note(_connection, _cursor, statement, *_):
            statements.append(statement)

        store.discard_upload(id)
        with pytest.raises(NotFound):
            store.upload(id)
    assert {"DELETE", "RETURNING"} & set(" ".join(statements).split()) == {"DELETE"}
