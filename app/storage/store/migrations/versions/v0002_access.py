"""Rate limits, the server's secrets, the data of links, and what records take up."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "allowances",
        sa.Column("name", sa.Text),
        sa.Column("restored", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_allowances"),
    )
    op.create_table(
        "secrets",
        sa.Column("name", sa.Text),
        sa.Column("value", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_secrets"),
    )
    op.add_column("datasets", sa.Column("recipe", sa.Text))
    op.create_index("ix_datasets_recipe", "datasets", ["recipe"])
    op.add_column("records", sa.Column("size", sa.BigInteger, nullable=False, server_default="0"))
    op.execute("UPDATE records SET size = length(CAST(state AS TEXT))")
    for column in ("size", "expires"):
        op.create_index(f"ix_records_{column}", "records", [column])
