"""The base of every value that comes from the browser or goes into the store."""

import hashlib
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import to_json

Side = Literal["rows", "columns"]
Label = Annotated[str, Field(max_length=5000)]
Labels = Annotated[tuple[Label, ...], Field(max_length=200_000)]
Dim = Annotated[int, Field(ge=1, le=10_000)]
Number = Annotated[float, Field(ge=-1e15, le=1e15)]
#: For the path of an option, the values on offer, each with its text.
Choices = dict[str, list[tuple[str, str]]]

SIDES: tuple[Side, Side] = ("rows", "columns")
OTHER: dict[Side, Side] = {"rows": "columns", "columns": "rows"}


class Value(BaseModel):
    """Immutable, and strict about what it is given."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.model_validate(dict(self) | changes)


def digest(*parts: object) -> str:
    """A cache key for values."""
    return hashlib.sha256(to_json(parts)).hexdigest()[:32]
