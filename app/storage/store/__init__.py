"""Durable storage of uploaded files, datasets, analyses and links."""

from ...model.dataset import Dataset
from .errors import NotFound, Outdated, StoreError
from .store import Record, Store, Upload

__all__ = ["Dataset", "NotFound", "Outdated", "Record", "Store", "StoreError", "Upload"]
