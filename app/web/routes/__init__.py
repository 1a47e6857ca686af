"""HTTP routes. Those under /_ui serve our own page and may change; the rest are public."""

from flask import Flask

from . import (
    added_points,
    analyses,
    data_view,
    datasets,
    exports,
    health,
    jobs,
    library,
    links,
    uploads,
    variables,
)
from .replies import refuse


def add_routes(server: Flask) -> None:
    for module in (
        analyses,
        data_view,
        datasets,
        exports,
        health,
        jobs,
        library,
        links,
        added_points,
        uploads,
        variables,
    ):
        server.register_blueprint(module.blueprint)
    server.register_error_handler(Exception, refuse)
