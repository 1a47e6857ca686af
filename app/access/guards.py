"""Puts the checks in front of every route, Dash's included."""

from functools import partial

from dash import Dash

from . import password
from .callbacks import check_callback
from .headers import content_policy, restrict
from .logs import censor_logs
from .origins import check_host, check_origin


def protect(app: Dash) -> None:
    """Call it once the callbacks are there, since their scripts are admitted by hash."""
    server = app.server
    server.register_blueprint(password.blueprint)
    checks = server.before_request_funcs.setdefault(None, [])
    checks[:0] = check_host, check_origin, password.check_password
    # After Dash's own, which adds the callback that cancels a job.
    checks.append(partial(check_callback, app))
    server.after_request(partial(restrict, content_policy(app.csp_hashes())))
    censor_logs(server)
