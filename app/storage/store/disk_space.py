"""Room on the disk of the embedded database: how much there is, and where more can be had."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

# Enough to empty the database's log and then delete one chunk of a file.
_RESERVE_BYTES = 4 * 2**20
_AMPLE_BYTES = 64 * 2**20


class DiskSpace:
    """The free space in a folder. Deleting needs some too, so a file holds it in reserve."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._reserve = folder / "reserve"

    def has(self, size: int) -> bool:
        """Whether so many bytes are free, as far as the system says."""
        total, free = self._measure()
        return not total or free >= size

    def is_ample(self) -> bool:
        """Whether there is room for large transactions, which are faster."""
        return self.has(_AMPLE_BYTES)

    def is_full(self) -> bool:
        """Whether less is free than the reserve would take."""
        total, free = self._measure()
        return free < _reserve_size(total)

    def keep_reserve(self) -> None:
        """Grow the reserve, but to no more than half the room, so that saving gets the rest."""
        total, free = self._measure()
        with suppress(OSError):
            held = self._reserve.stat().st_size if self._reserve.exists() else 0
            wanted = min(_reserve_size(total), (held + free) // 2)
            if wanted > held:
                self._reserve.touch(mode=0o600)
                with self._reserve.open("r+b") as file:
                    file.seek(held)
                    # Zeros would take no room on a disk that compresses.
                    file.write(os.urandom(wanted - held))

    def release_reserve(self) -> None:
        """Free the room that was held back."""
        with suppress(OSError):
            self._reserve.unlink()

    def clear_cache(self) -> None:
        """Free the room of fits, which can be computed again."""
        shutil.rmtree(self._folder / "cache", ignore_errors=True)

    def _measure(self) -> tuple[int, int]:
        # A total of zero stands for "unknown", as it does on some network file systems.
        try:
            usage = shutil.disk_usage(self._folder)
        except OSError:
            return 0, 0
        return usage.total, usage.free


def _reserve_size(total: int) -> int:
    return min(_RESERVE_BYTES, total // 8)


def trim_log(log: Path) -> None:
    """Cut off what follows the last commit in SQLite's log, which only keeps it for later use.

    Nobody may write to it meanwhile. The layout is that of sqlite.org/fileformat.html#walformat.
    """
    with suppress(OSError), log.open("r+b") as file:
        header = file.read(32)
        if len(header) < 32:
            return
        page_size, salt = int.from_bytes(header[8:12]), header[16:24]
        end = file.tell()
        # Frames with another salt are left from before the log was last emptied.
        while (frame := file.read(24))[8:16] == salt:
            position = file.seek(page_size, os.SEEK_CUR)
            ends_a_commit = any(frame[4:8])
            if ends_a_commit:
                end = position
        if end < log.stat().st_size:
            file.truncate(end)


def free_zeros(file: Path) -> None:
    """On Linux, free the blocks that hold only zeros. The file reads the same afterwards.

    Nobody may write to it meanwhile. Another process does the work, since closing the file in
    this one would drop SQLite's locks.
    """
    program = shutil.which("fallocate")
    if sys.platform == "linux" and program:
        with suppress(OSError):
            subprocess.run([program, "--dig-holes", file.absolute()], capture_output=True)
