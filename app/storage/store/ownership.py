"""Moves records and files between owners. An owner is a browser's hash, or a name below."""

from collections.abc import Collection
from secrets import token_urlsafe

import sqlalchemy as sa

from .database import Database
from .errors import NotFound
from .schema import records, uploads

#: Stands for every browser that has given the key. A new key opens the same library.
LIBRARY = "library"
#: Marks an alias: a second address of its parent, which shows anyone the analysis as it was then.
PUBLISHED = "published"
#: Marks an alias that, for OFFER_DAYS, makes the browser that opens it the parent's owner.
OFFERED = "offered"
OFFER_DAYS = 7
ALIAS_OWNERS = PUBLISHED, OFFERED

_children = records.alias("children")


class Ownership:
    """Changes and lists owners. The caller checks who is asking."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def merge(self, owner: str, *, into: str) -> None:
        """Give away all of an owner's analyses, links and files."""
        tables = records, uploads
        # Every page load comes here, and nearly all find nothing.
        with self._database.reading() as connection:
            held = (sa.select(sa.exists().where(table.c.owner == owner)) for table in tables)
            if not any(map(connection.scalar, held)):
                return

        def move(connection: sa.Connection) -> None:
            for table in tables:
                connection.execute(table.update().filter_by(owner=owner).values(owner=into))

        # On a full disk, they must reach the library before they can be deleted there.
        self._database.write_making_room(move)

    def hand_over(self, id: str, *, to: str) -> None:
        """Give away one analysis, with its file and the links and copies that its owner made."""
        with self._database.writing() as connection:
            row = _locked(connection, id)
            owner, generation = row["owner"], [id]
            while generation:
                own = records.update().where(records.c.id.in_(generation)).filter_by(owner=owner)
                connection.execute(own.values(owner=to))
                below = sa.select(records.c.id).where(records.c.parent_id.in_(generation))
                generation = list(connection.scalars(below))
            file = uploads.update().filter_by(id=row["upload_id"], owner=owner)
            connection.execute(file.values(owner=to))

    def add_to_library(self, id: str) -> str:
        """Give the library an ownerless analysis under a new id. The old one goes on opening."""
        new_id = token_urlsafe(18)
        with self._database.writing() as connection:
            row = dict(_locked(connection, id))
            connection.execute(records.insert().values(row | {"id": new_id, "owner": LIBRARY}))
            alias = {"owner": PUBLISHED, "parent_id": new_id}
            connection.execute(records.update().filter_by(id=id).values(alias))
        return new_id

    def spare_copies(self, id: str) -> None:
        """Detach the owner's copies of an analysis's aliases, so that deleting it keeps them."""
        aliases = sa.select(_children.c.id).where(
            _children.c.parent_id == id, _children.c.owner.in_(ALIAS_OWNERS)
        )
        owner = sa.select(_children.c.owner).filter_by(id=id).scalar_subquery()
        copies = sa.select(records.c.id).where(records.c.parent_id.in_(aliases))
        with self._database.reading() as connection:
            ids = connection.scalars(copies.filter_by(owner=owner, kind="analysis")).all()
        if ids:
            freed = records.update().where(records.c.id.in_(ids)).values(parent_id=None)
            # It precedes a deletion, which has to work on a full disk.
            self._database.write_making_room(lambda connection: connection.execute(freed).rowcount)

    def with_aliases(self, owner: str) -> Collection[str]:
        """The ids of an owner's analyses that have an alias."""
        has_one = sa.exists().where(
            _children.c.parent_id == records.c.id, _children.c.owner.in_(ALIAS_OWNERS)
        )
        return self._column(sa.select(records.c.id).filter_by(owner=owner).where(has_one))

    def browsers(self) -> Collection[str]:
        """The owners outside the library, the one with the oldest record first."""
        query = sa.select(records.c.owner).where(records.c.owner.not_in([LIBRARY, *ALIAS_OWNERS]))
        return self._column(
            query.group_by(records.c.owner).order_by(sa.func.min(records.c.created))
        )

    def unlisted(self) -> Collection[str]:
        """The ids of uploads by programs and the command line that no browser has a copy of."""
        copied = sa.exists().where(
            _children.c.parent_id == records.c.id, _children.c.kind == "analysis"
        )
        query = sa.select(records.c.id).filter_by(kind="analysis", owner=None, parent_id=None)
        return self._column(query.where(~copied).order_by(records.c.created))

    def _column(self, query: sa.Select[str]) -> Collection[str]:
        with self._database.reading() as connection:
            return connection.scalars(query).all()


def _locked(connection: sa.Connection, id: str) -> sa.RowMapping:
    row = connection.execute(records.select().filter_by(id=id).with_for_update()).mappings().first()
    if row is None:
        raise NotFound("There is no such record.")
    return row
