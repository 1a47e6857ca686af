"""Puts the checks in front of every route, Dash's included."""

from functools import partial

from dash import Dash
from flask import request

from ...model.refusal import Refusal
from . import password
from .headers import content_policy, restrict
from .logs import censor_logs
from .origins import check_host, check_origin


def protect(app: Dash) -> None:
    """Call it once the app is put together, since its inline scripts are admitted by hash."""
    server = app.server
    server.register_blueprint(password.blueprint)
    checks = server.before_request_funcs.setdefault(None, [])
    checks[:0] = check_host, check_origin, password.check_password, _refuse_callbacks
    server.after_request(partial(restrict, content_policy(app.csp_hashes())))
    censor_logs(server)


def _refuse_callbacks() -> None:
    """The page has no Dash callbacks, and Dash would log a traceback for each request for one."""
    if request.path == "/_dash-update-component":
        raise Refusal("There is no such callback.", 400)
