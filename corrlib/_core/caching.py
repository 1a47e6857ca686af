"""Values that are computed only when they are asked for."""

import functools
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeVar

__all__ = ["LazyMapping", "PickledWithoutCache", "cached_property"]

Value = TypeVar("Value")

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11 holds one lock for all instances, so one slow fit would stall the others."""

        def __init__(self, func):
            super().__init__(func)
            self.lock = nullcontext()


class PickledWithoutCache:
    """Pickles only a dataclass's fields. Cached values are quicker to compute than to store."""

    def __getstate__(self) -> dict[str, Any]:
        instance: Any = self
        return {field.name: getattr(self, field.name) for field in fields(instance)}


class LazyMapping(Mapping[str, Value]):
    """A mapping that calls a key's function each time that its value is asked for."""

    def __init__(self, functions: Mapping[str, Callable[[], Value]]) -> None:
        self._functions = functions

    def __getitem__(self, key: str) -> Value:
        return self._functions[key]()

    def __contains__(self, key: object) -> bool:
        return key in self._functions

    def __iter__(self) -> Iterator[str]:
        return iter(self._functions)

    def __len__(self) -> int:
        return len(self._functions)

    def __reduce__(self) -> tuple[Any, ...]:
        # The functions cannot be pickled, but their values can.
        return dict, (list(self.items()),)

    def __repr__(self) -> str:
        return f"<mapping of {', '.join(self)}>"
