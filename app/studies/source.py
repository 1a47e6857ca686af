"""What a study is given: a dataset, a cache for its results, and the limits to keep to."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from ..model.dataset import Dataset
from ..settings import Settings

T = TypeVar("T")


class Cache(Protocol):
    """The part of app/storage/cache.py that a study uses."""

    def remember(self, dataset_id: str, key: str, compute: Callable[[], T], *, shared: bool) -> T:
        """Return the cached value, or compute and keep it; if `shared`, for all processes."""

    def get(self, dataset_id: str, key: str) -> Any:
        """Return the cached value, or None."""


class MemoryCache:
    """Serves one dataset outside a server, as in `spreadplot report`."""

    def __init__(self) -> None:
        self._values: dict[str, Any] = {}

    def remember(self, dataset_id: str, key: str, compute: Callable[[], T], *, shared: bool) -> T:
        if key not in self._values:
            self._values[key] = compute()
        value: T = self._values[key]
        return value

    def get(self, dataset_id: str, key: str) -> Any:
        return self._values.get(key)


@dataclass(frozen=True)
class Source:
    """`Source(dataset)` is enough for a study that needs no store."""

    dataset: Dataset
    dataset_id: str = ""
    cache: Cache = field(default_factory=MemoryCache)
    limits: Settings = field(default_factory=Settings)

    def remember(self, key: str, compute: Callable[[], T], *, shared: bool = False) -> T:
        """Cache something that follows from the dataset and from `key`."""
        return self.cache.remember(self.dataset_id, key, compute, shared=shared)
