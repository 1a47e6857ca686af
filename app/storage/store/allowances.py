"""The counts behind the rate limits, which all of a server's processes share."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass

import sqlalchemy as sa

from .database import Database
from .errors import DiskFull
from .schema import allowances

# One statement, so that two processes cannot both take the last turn. SQLite and PostgreSQL
# spell it alike.
_SPEND = sa.text("""
    INSERT INTO allowances (name, restored) VALUES (:name, :fresh)
    ON CONFLICT (name) DO UPDATE
    SET restored = CASE WHEN allowances.restored > :now
                   THEN allowances.restored + :seconds ELSE :fresh END
    WHERE allowances.restored <= :latest
""")


@dataclass(frozen=True)
class Allowance:
    """So many turns at once, of which one comes back every so many seconds."""

    name: str
    turns: int
    seconds: float

    @property
    def credit(self) -> float:
        """How far ahead the time of full recovery may lie, in seconds, with one turn left."""
        # The margin is for rounding.
        return (self.turns - 1) * self.seconds + 0.001


class Allowances:
    """They are kept in the database. While its disk is full, each process keeps its own."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._unsaved_times: dict[str, float] = {}
        self._counting = threading.Lock()

    def wait(self, allowance: Allowance) -> float:
        """The seconds until there is a turn to take."""
        return max(0, self._restored(allowance) - allowance.credit - time.time())

    def spend(self, allowance: Allowance) -> bool:
        """Take a turn, if there is one."""
        with suppress(DiskFull), self._database.writing() as connection:
            now, seconds = time.time(), allowance.seconds
            times = {"now": now, "fresh": now + seconds, "latest": now + allowance.credit}
            spent = connection.execute(_SPEND, {"name": allowance.name, "seconds": seconds} | times)
            return spent.rowcount > 0
        # Otherwise a full disk would allow any number of guesses at the password.
        with self._counting:
            now, restored = time.time(), self._restored(allowance)
            if restored > now + allowance.credit:
                return False
            self._unsaved_times[allowance.name] = max(now, restored) + allowance.seconds
            return True

    def _restored(self, allowance: Allowance) -> float:
        query = sa.select(allowances.c.restored).where(allowances.c.name == allowance.name)
        with self._database.reading() as connection:
            restored: float = connection.scalar(query) or 0
        return max(restored, self._unsaved_times.get(allowance.name, 0))

    def prune(self) -> None:
        """Delete the counts of addresses that have all their turns back."""
        now = time.time()
        with self._counting:
            unsaved = self._unsaved_times.items()
            self._unsaved_times = {name: restored for name, restored in unsaved if restored >= now}
        with suppress(DiskFull), self._database.writing() as connection:
            connection.execute(allowances.delete().where(allowances.c.restored < now))
