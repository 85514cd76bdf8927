"""Alembic's entry point. `alphalock migrate` supplies the connection, and owns its transaction."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()
