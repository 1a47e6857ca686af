"""Alembic's entry point. The caller's transaction covers every step, so none is half done."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()
