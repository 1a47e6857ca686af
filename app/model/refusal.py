"""The error for a request that cannot be met."""


class Refusal(Exception):
    """A request that cannot be met. The message says why, and what to do."""

    def __init__(self, message: str, status: int = 422) -> None:
        super().__init__(message)
        self.status = status
        self.headers: dict[str, str] = {}
