"""JSON in and out."""

from typing import Any, TypeVar

import numpy as np
from flask import Response, request
from pydantic_core import to_json

from ...error_messages import explain
from ...model.base import Value
from ...model.refusal import Refusal

V = TypeVar("V", bound=Value)


def body(model: type[V]) -> V:
    """The request's JSON, validated."""
    return model.model_validate_json(request.get_data())


def reply(content: object, status: int = 200) -> Response:
    """JSON of plain values, dataclasses, models and arrays. NaN becomes null."""
    data = to_json(content, inf_nan_mode="null", fallback=_plain)
    return Response(data, status, {"Cache-Control": "no-store"}, mimetype="application/json")


def refuse(error: Exception) -> Response:
    """Any failure, as {"error": message}."""
    message, status = explain(error)
    response = reply({"error": message}, status)
    response.headers.update(error.headers if isinstance(error, Refusal) else {})
    return response


def _plain(value: object) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} is not JSON")
