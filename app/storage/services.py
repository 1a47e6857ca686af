"""What every request may use. None of it holds a user's state, so any worker can answer."""

from ..model.analysis import Analysis
from ..model.dataset import Dataset
from ..settings import Settings
from ..studies import Source, Study, study_of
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

    def study(self, dataset_id: str, analysis: Analysis, dataset: Dataset | None = None) -> Study:
        """The study of a stored dataset, or of the one given, which is not stored yet."""
        dataset = dataset or self.dataset(dataset_id)
        return study_of(Source(dataset, dataset_id, self.cache, self.settings), analysis)
