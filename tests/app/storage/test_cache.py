import errno
import os
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from spreadplot.settings import Settings
from spreadplot.storage import cache as module
from spreadplot.storage.cache import Cache


@pytest.fixture
def start(tmp_path):
    """Each call stands for another process on the same home."""
    return lambda: Cache(Settings(home=tmp_path))


def never():
    pytest.fail("It was computed again.")


def files(home):
    return list(home.glob("cache/*/*"))


def test_the_hash_in_the_keys_covers_all_the_source():
    root = Path(__file__).parents[3]
    written = [path for name in ("app", "corrlib") for path in (root / name).rglob("*.py")]
    assert set(module.source_files()) == set(written)


@pytest.mark.parametrize("value", [[1], None])
def test_a_value_is_computed_once_for_all_processes(start, value):
    cache = start()
    assert cache.remember("data", "fit", lambda: value) is value
    assert cache.remember("data", "fit", never) is value
    assert start().remember("data", "fit", never) == value
    assert cache.remember("other data", "fit", lambda: 2) == 2


def test_an_unshared_value_stays_off_the_disk(start, tmp_path):
    cache = start()
    cache.remember("data", "fit", lambda: 1, shared=False)
    assert cache.remember("data", "fit", never, shared=False) == 1
    assert files(tmp_path) == []


def test_other_code_versions_are_not_used_but_are_forgotten(start, tmp_path, monkeypatch):
    start().put("data", "fit", "old")
    monkeypatch.setattr(module, "code_version", lambda: "next")
    cache = start()
    assert cache.get("data", "fit") is None
    cache.put("data", "fit", "new")
    cache.put("kept", "fit", "other")
    cache.forget("data")
    cache.forget("../never cached")
    assert cache.get("data", "fit") is None
    assert start().get("kept", "fit") == "other"
    assert len(files(tmp_path)) == 1


def test_an_edit_to_corrlib_changes_the_code_version(tmp_path, monkeypatch):
    source = tmp_path / "__init__.py"
    monkeypatch.setattr(module.corrlib, "__file__", str(source))
    versions = set()
    for text in ("sign = 1", "sign = -1", "sign = 1"):
        source.write_text(text)
        versions.add(module.code_version.__wrapped__())
    assert len(versions) == 2


@pytest.mark.parametrize("damage", [b"", b"\0\0\0\0junk", b"\0\0\0\0cgone\nClass\n."])
def test_a_damaged_entry_is_computed_again(start, tmp_path, damage):
    start().put("data", "fit", 1)
    files(tmp_path)[0].write_bytes(damage)
    assert start().remember("data", "fit", lambda: 2) == 2
    assert start().get("data", "fit") == 2


def test_an_unusable_folder_costs_only_time(start, tmp_path, caplog):
    (tmp_path / "cache").write_text("a file is in the way")
    cache = start()
    assert cache.remember("data", "fit", lambda: 1) == cache.get("data", "fit") == 1
    assert "could not be written" in caplog.text
    cache.forget("data")
    assert cache.get("data", "fit") is None


def test_a_write_that_fills_the_disk_leaves_no_file_and_logs_one_line(start, tmp_path, caplog):
    class FillsTheDisk:
        def __reduce__(self):
            raise OSError(errno.ENOSPC, "No space left on device")

    start().put("data", "fit", [bytes(200_000), FillsTheDisk()])
    assert files(tmp_path) == []
    logged = [(entry.getMessage(), entry.exc_info) for entry in caplog.records]
    assert logged == [("The cache could not be written (OSError).", None)]


def test_a_value_that_cannot_be_pickled_stays_in_memory(start):
    cache, lock = start(), threading.Lock()
    assert cache.remember("data", "fit", lambda: lock) is cache.get("data", "fit") is lock
    assert start().get("data", "fit") is None


def test_the_folder_is_private_also_after_being_deleted(start, tmp_path):
    cache = start()
    for _ in range(2):
        cache.put("data", "fit", 1)
        assert (tmp_path / "cache").stat().st_mode & 0o777 == 0o700
        shutil.rmtree(tmp_path / "cache")


def test_a_failure_is_raised_and_not_remembered(start):
    cache = start()
    with pytest.raises(ZeroDivisionError):
        cache.remember("data", "fit", lambda: 1 / 0)
    assert cache.remember("data", "fit", lambda: 1) == 1


def test_threads_share_one_computation_and_other_keys_do_not_wait(start):
    cache, begun, finish = start(), threading.Event(), threading.Event()

    def slow():
        begun.set()
        assert finish.wait(30)
        return object()

    with ThreadPoolExecutor(6) as pool:
        asked = [pool.submit(cache.remember, "data", "fit", slow, shared=False) for _ in range(6)]
        begun.wait(30)
        cache.remember("data", "other", finish.set)
        assert len({each.result() for each in asked}) == 1


@pytest.mark.parametrize(("limit", "value"), [("MEMORY_ENTRIES", 5), ("MEMORY_BYTES", 5_500_000)])
def test_memory_keeps_the_most_recently_used(start, monkeypatch, limit, value):
    monkeypatch.setattr(module, limit, value)
    cache = start()
    for key in "abcdeaf":
        cache.remember("data", key, lambda: np.zeros(1_000_000, "u1"), shared=False)
    assert [key for key in "abcdef" if cache.get("data", key) is None] == ["b"]


def test_the_disk_keeps_the_newest(start, tmp_path, monkeypatch):
    start().put("old", "fit", bytes(1000))
    os.utime(files(tmp_path)[0], (0, 0))
    monkeypatch.setattr(module, "DISK_BYTES", 1500)
    start().put("new", "fit", bytes(1000))
    assert (start().get("old", "fit"), start().get("new", "fit")) == (None, bytes(1000))
