"""The base of every value that comes from the browser or goes into the store."""

import hashlib
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler, model_validator
from pydantic_core import CoreSchema, to_json

Side = Literal["rows", "columns"]
Label = Annotated[str, Field(max_length=5000)]
Labels = Annotated[tuple[Label, ...], Field(max_length=200_000)]
Dim = Annotated[int, Field(ge=1, le=10_000)]
Number = Annotated[float, Field(ge=-1e15, le=1e15)]
#: For the path of an option, the values on offer, each with its text.
Choices = dict[str, list[tuple[str, str]]]

SIDES: tuple[Side, Side] = ("rows", "columns")
OTHER: dict[Side, Side] = {"rows": "columns", "columns": "rows"}


def _stop_at_first_fault(schema: object) -> None:
    if isinstance(schema, dict):
        if schema.get("type") in ("tuple", "list", "dict"):
            schema["fail_fast"] = True
        schema = [part for name, part in schema.items() if name != "default"]
    if isinstance(schema, list):
        for part in schema:
            _stop_at_first_fault(part)


class Value(BaseModel):
    """An immutable model that refuses unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    # Pydantic lists every fault, at about 500 bytes each, and a small file can hold millions.
    # The two methods below make it stop at the first fault of a collection or of an object.

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        _stop_at_first_fault(schema)
        return schema

    @model_validator(mode="before")
    @classmethod
    def _keep_one_unknown_field(cls, given: Any) -> Any:
        known = cls.__pydantic_fields__
        if not isinstance(given, dict) or len(given) <= len(known):
            return given
        unknown = next(name for name in given if name not in known)
        return {name: given[name] for name in (*known, unknown) if name in given}

    def but(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        # Without `iter`, a model with a field called "keys" would be taken for a mapping.
        return self.model_validate(dict(iter(self)) | changes)


def digest(*parts: object) -> str:
    """A cache key for values."""
    return hashlib.sha256(to_json(parts)).hexdigest()[:32]
