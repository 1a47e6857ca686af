"""Which data are still stored."""

from collections.abc import Collection

import sqlalchemy as sa

from .schema import datasets, uploads
from .store import Store


def still_stored(store: Store, ids: Collection[str]) -> set[str]:
    """Those of the ids that name a dataset or an uploaded file."""
    each_table = [sa.select(table.c.id).where(table.c.id.in_(ids)) for table in (datasets, uploads)]
    with store._database.reading() as connection:
        return set(connection.scalars(sa.union_all(*each_table)))
