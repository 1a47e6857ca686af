"""How much room the store's disk has."""

import shutil
from pathlib import Path

# With less, even a small change may fail.
FULL_BYTES = 2**20


def free_bytes(folder: Path) -> int | None:
    """What this user may still write there, or None if the system does not say."""
    try:
        usage = shutil.disk_usage(folder)
    except OSError:
        return None
    # Some network file systems report a size of zero.
    return usage.free if usage.total else None
