"""What the store raises."""


class NotFound(LookupError):
    """Nothing is stored under an id. The message omits it, because an id grants access."""


class StoreError(RuntimeError):
    """The store cannot be used. The message says why, in plain words."""
