"""What the app that is answering this request was set up with."""

from flask import current_app

from ..storage.services import Services


def current_services() -> Services:
    """Its settings, store and cache."""
    services: Services = current_app.extensions["spreadplot"]
    return services
