"""What the store raises."""

DISK_FULL = (
    "The server's disk is full, so this was not saved. All that was saved before is safe. "
    "Delete analyses that you no longer need to make room, and try again."
)
DISK_WARNING = (
    "The server's disk is full or nearly so: new files and changes may not be saved. Stored "
    "analyses still open. To make room, delete analyses that you no longer need, or other files "
    "on that disk."
)
STUCK_WARNING = (
    "The server's disk is full, and deleting analyses frees no room for now. Stored analyses still "
    "open. Remove about 10 MB of other files from that disk first."
)
TEMPORARY_WARNING = (
    "The disk of the server's temporary folder is full, so large uploads and exports may fail. "
    "Whoever runs the server can remove files from it, or set TMPDIR to another folder."
)
NO_ROOM_TO_DELETE = (
    "The server's disk is so full that not even deleting works. All that was saved is safe. "
    "Remove about 10 MB of other files from that disk, and try again. If several Spreadplot "
    "processes are running, stopping all but one may do too."
)
NO_ROOM_TO_START = (
    "The disk is full, so Spreadplot cannot make or upgrade its database. Nothing was changed. "
    "Remove other files from that disk, or set SPREADPLOT_HOME to a folder on another."
)


class NotFound(LookupError):
    """Nothing is stored under an id. The message omits it, because an id grants access."""


class StoreError(RuntimeError):
    """The store cannot be used. The message says why, in plain words."""


class DiskFull(StoreError):
    """The disk refused a write."""


class StoreFull(StoreError):
    """The store has reached the size that its settings allow."""


class Outdated(RuntimeError):
    """A save was built on a state that another save has replaced."""
