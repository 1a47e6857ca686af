"""Moves records and files from one owner to another."""

from .database import Database


class Ownership:
    """The caller checks who is asking."""

    def __init__(self, database: Database) -> None:
        self._database = database
