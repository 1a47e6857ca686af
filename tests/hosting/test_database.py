"""Starting on a PostgreSQL that is shared, locked down, or left by an earlier release."""

import gzip
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from spreadplot.settings import Settings
from spreadplot.storage.store import Store, StoreError
from spreadplot.storage.store.backups import back_up, restore

from ..app.storage.test_store import create


def run(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else None


def opened(url):
    return closing(Store(Settings(database_url=url)))


def refusal(url):
    with pytest.raises(StoreError) as caught:
        Store(Settings(database_url=url))
    return str(caught.value)


def follow_advice(url, as_owner):
    run(as_owner, refusal(url).partition("run: ")[2])


@pytest.fixture
def url(postgres):
    return postgres.new_database()


@pytest.fixture
def guest(url):
    """The same database, for a user who was granted nothing."""
    name = f"Guest-{uuid.uuid4().hex}"
    run(url, f'CREATE ROLE "{name}" LOGIN')
    return url.replace("tester@", f"{name}@")


@pytest.mark.parametrize("right", ["CREATE ON SCHEMA public", "ALL ON SCHEMA public"])
def test_the_named_grant_lets_the_tables_be_made(url, guest, right):
    run(url, f"REVOKE {right} FROM PUBLIC")
    follow_advice(guest, url)
    with opened(guest) as store:
        create(store)


def test_the_named_grants_open_the_database_and_another_users_tables(url, guest):
    with opened(url) as store:
        record = create(store)
    run(url, f"REVOKE CONNECT ON DATABASE {url.rpartition('/')[2]} FROM PUBLIC")
    # To connect, to read the version, and to use the other tables.
    for _ in range(3):
        follow_advice(guest, url)
    with opened(guest) as store:
        store.lineage.delete(record.id)


def test_other_faults_at_start_are_named(postgres, url, guest):
    follow_advice(f"{url}_new", url)
    with opened(f"{url}_new") as store:
        store.ping()
    assert 'role "nobody" does not exist' in refusal(url.replace("tester@", "nobody@"))
    assert "can be written to" in refusal(f"{url}?options=-cdefault_transaction_read_only%3Don")
    rules = postgres.folder / "data" / "pg_hba.conf"
    user = guest.removeprefix("postgresql://").partition("@")[0]
    rules.write_text(f'host all "{user}" all scram-sha-256\n{rules.read_text()}')
    postgres.stop()
    assert "Check that it is running" in refusal(url)
    postgres.start()
    message = refusal(guest.replace("@", ":hush-hush@"))
    assert "Check the user and the password" in message
    assert "hush" not in message


@pytest.mark.parametrize("theirs", ["0001", "0002", "ae1027a6acf"])
def test_another_application_keeps_its_tables_through_a_restore(url, tmp_path, theirs):
    run(url, f"CREATE TABLE alembic_version AS SELECT '{theirs}' AS version_num")
    run(url, "CREATE TABLE orders AS SELECT 7 AS id")
    earlier = Path(__file__).parents[1] / "app" / "stores" / "store-0001.sqlite.gz"
    (tmp_path / "earlier").write_bytes(gzip.decompress(earlier.read_bytes()))
    settings = Settings(home=tmp_path, database_url=url)
    assert restore(settings, tmp_path / "earlier") == back_up(settings, tmp_path / "again") == 3
    assert run(url, "SELECT * FROM alembic_version, orders") == [(theirs, 7)]


def test_another_applications_table_with_our_name_is_refused(url):
    run(url, "CREATE TABLE uploads (id int)")
    assert "(uploads)" in refusal(url)
    assert run(url, "SELECT to_regclass('spreadplot_version')") == [(None,)]


def test_an_earlier_store_opens_without_the_right_to_adopt_it_and_is_adopted_once(url, guest):
    with opened(url) as store:
        record = create(store)
    run(url, "CREATE TABLE alembic_version AS TABLE spreadplot_version")
    run(url, "DROP TABLE spreadplot_version")
    run(url, "GRANT ALL ON ALL TABLES IN SCHEMA public TO PUBLIC")

    def read(url):
        with opened(url) as store:
            return store.record(record.id)

    assert read(guest) == record
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(read, [url] * 4)) == [record] * 4
    assert run(url, "SELECT * FROM spreadplot_version, alembic_version") == [("0002", "0002")]
