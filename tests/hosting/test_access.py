"""The statements behind limits, expiry and deletion, on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime

import pandas as pd
import pytest
from spreadplot.settings import Settings
from spreadplot.storage.store import Dataset, NotFound, Store
from spreadplot.storage.store.allowances import Allowance
from spreadplot.storage.store.ownership import LIBRARY


@pytest.fixture
def store(postgres, tmp_path):
    postgres.start()
    with closing(Store(Settings(home=tmp_path, database_url=postgres.new_database()))) as store:
        yield store


def test_no_turn_is_taken_twice_and_all_agree_on_the_secret(store):
    allowance = Allowance("turns", 5, 3600)
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(store.allowances.spend, [allowance] * 24)) == 5
        assert len(set(pool.map(store.secrets.get, ["key"] * 8))) == 1
    assert store.allowances.wait(allowance) > 3000


def test_records_change_owners(store):
    def create(kind, owner, parent_id=None):
        table = Dataset("table", pd.DataFrame({"x": [1, 2], "y": [3, 4]}))
        made = store.create(table, kind=kind, title="", state={}, owner=owner, parent_id=parent_id)
        return made.id

    ownership, own, sent = store.ownership, create("analysis", "a"), create("analysis", None)
    link = create("link", "a", own)
    ownership.hand_over(own, to="b")
    assert (ownership.browsers(), ownership.unlisted()) == (["b"], [sent])
    listed = ownership.add_to_library(sent)
    assert ownership.with_aliases(LIBRARY) == [listed]
    copy = create("analysis", "b", sent)
    ownership.merge("b", into=LIBRARY)
    ownership.spare_copies(listed)
    store.lineage.delete(listed)
    assert {entry.id for entry in store.lineage.entries(LIBRARY)} == {own, link, copy}


def test_expiry_and_deletion_reach_the_copies(store):
    def create(dataset, kind, parent_id):
        return store.create(dataset, kind=kind, title="", state={}, owner="a", parent_id=parent_id)

    table = Dataset("table", pd.DataFrame({"x": [1, 2], "y": [3, 4]}))
    own = create(table, "analysis", None)
    link = create(table, "link", own.id)
    copy = create(link.dataset_id, "analysis", link.id)
    store.lineage.expire(link.id, datetime(2000, 1, 1, tzinfo=UTC))
    with pytest.raises(NotFound):
        store.record(copy.id)
    assert [entry.id for entry in store.lineage.entries("a")] == [own.id]
    assert store.lineage.delete_expired() == {link.dataset_id}
    assert store.lineage.delete(own.id) == {own.dataset_id}
