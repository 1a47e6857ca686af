"""HTTP routes. Those under /_ui serve our own page and may change; the rest are public."""

import pkgutil
from importlib import import_module

from flask import Flask

from .replies import refuse


def add_routes(server: Flask) -> None:
    """Register the `blueprint` of every module in this folder that has one."""
    for found in pkgutil.iter_modules(__path__):
        module = import_module(f"{__name__}.{found.name}")
        if hasattr(module, "blueprint"):
            server.register_blueprint(module.blueprint)
    server.register_error_handler(Exception, refuse)
