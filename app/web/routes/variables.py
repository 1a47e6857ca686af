"""The variable list, which the page asks for only while it shows."""

from flask import Blueprint, Response

from ...model.refusal import Refusal
from ...model.state import State
from ...studies.variable_list import describe_variable
from .analyses import opened
from .replies import body, reply

blueprint = Blueprint("variables", __name__)


@blueprint.post("/_ui/a/<id>/variables")
def variables(id: str) -> Response:
    _, study = opened(id, body(State).analysis)
    if not study.offers("variables"):
        raise Refusal("A table has no list of variables.")
    source, choices = study.source, study.analysis.survey
    return reply([describe_variable(source, choices, name) for name in study.dataset.frame.columns])
