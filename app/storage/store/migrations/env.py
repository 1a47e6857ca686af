"""Alembic's entry point. The caller's transaction covers every step, so none is half done."""

from alembic import context

# Alembic runs this file outside its package, where a relative import fails.
from spreadplot.storage.store.schema import VERSION_TABLE

context.configure(
    connection=context.config.attributes["connection"],
    version_table=VERSION_TABLE,
    transactional_ddl=True,
)
context.run_migrations()
