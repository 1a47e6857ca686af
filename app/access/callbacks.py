"""Checks a Dash callback's request before Dash starts a process for it."""

from dash import Dash
from flask import Response, request
from pydantic import BaseModel, Field, JsonValue

from ..errors import Refusal, explain
from ..routes.replies import reply
from ..studies.context import Context
from .limits import spend
from .rights import readable

_RESULT = "job-result"


class _Property(BaseModel):
    id: str
    property: str
    value: JsonValue = None


class _Call(BaseModel):
    """Each of our callbacks has one input and one output."""

    output: str
    outputs: _Property
    inputs: tuple[_Property]
    state: tuple[()] = ()
    changed: tuple[str, ...] = Field(default=(), alias="changedPropIds")


def check_callback(app: Dash) -> Response | None:
    """A job's refusal comes as its result, which the page shows."""
    if request.method != "POST" or request.path != "/_dash-update-component":
        return None
    call = _Call.model_validate_json(request.get_data())
    known = "callback" in app.callback_map.get(call.output, {})
    if not known or call.output != f"{call.outputs.id}.{call.outputs.property}":
        raise Refusal("There is no such callback.", 400)
    # With a key, which Dash has signed, it only asks how far a job has come.
    if call.outputs.id != _RESULT or request.args.get("cacheKey"):
        return None
    try:
        readable(Context.model_validate(call.inputs[0].value).id)
        spend("jobs")
    except Exception as error:
        return reply({"multi": True, "response": {_RESULT: {"data": {"error": explain(error)[0]}}}})
    return None
