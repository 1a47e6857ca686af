"""What every request may use. None of it holds a user's state, so any worker can answer."""

from flask import current_app

from ..model.dataset import Dataset
from ..settings import Settings
from .cache import Cache
from .store import Store


class Services:
    """The settings, the store and the cache."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(settings)
        self.cache = Cache(settings)

    def dataset(self, dataset_id: str) -> Dataset:
        """A stored dataset, decoded once."""
        return self.cache.remember(
            dataset_id, "dataset", lambda: self.store.dataset(dataset_id), shared=False
        )


def current_services() -> Services:
    """Those of the app that is answering this request."""
    services: Services = current_app.extensions["spreadplot"]
    return services
