"""Random values that all of a server's processes share, such as the one that signs cookies."""

from secrets import token_urlsafe

import sqlalchemy as sa

from .database import Database
from .errors import DiskFull
from .schema import secrets

_KEEP_FIRST = sa.text("INSERT INTO secrets VALUES (:name, :value) ON CONFLICT (name) DO NOTHING")


class Secrets:
    """They are kept in the database. While its disk is full, each process keeps its own."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._secrets: dict[str, str] = {}
        self._unsaved_secrets: dict[str, str] = {}

    def get(self, name: str) -> str:
        """A random value that is made once for this store."""
        query = sa.select(secrets.c.value).where(secrets.c.name == name)
        while name not in self._secrets:
            with self._database.reading() as connection:
                value = connection.scalar(query)
            if value is not None:
                self._secrets[name] = value
                break
            made = self._unsaved_secrets.setdefault(name, token_urlsafe(32))
            try:
                with self._database.writing() as connection:
                    connection.execute(_KEEP_FIRST, {"name": name, "value": made})
            except DiskFull:
                # The next call tries again to store the same one.
                return made
        return self._secrets[name]
