"""What the store raises."""

DISK_FULL = (
    "The server's disk is full, so this was not saved. All that was saved before is safe. "
    "Try again when there is room."
)
DISK_WARNING = (
    "The server's disk is full, so new files and changes may not be saved. Stored analyses still "
    "open. To make room, delete analyses that you no longer need, or other files on that disk."
)


class NotFound(LookupError):
    """Nothing is stored under an id. The message omits it, because an id grants access."""


class StoreError(RuntimeError):
    """The store cannot be used. The message says why, in plain words."""


class StoreFull(StoreError):
    """The store has reached the size that its settings allow."""


class Outdated(RuntimeError):
    """A save was built on a state that another save has replaced."""
