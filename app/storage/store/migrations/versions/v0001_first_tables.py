"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _blob(table: str, column: str = "id") -> sa.ForeignKeyConstraint:
    name = f"fk_{table}_{column}"
    return sa.ForeignKeyConstraint([column], ["blobs.id"], name=name, ondelete="CASCADE")


def upgrade() -> None:
    op.create_table(
        "blobs",
        sa.Column("id", sa.Text),
        sa.Column("size", sa.BigInteger, nullable=False),
        sa.Column("created", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_blobs"),
    )
    op.create_table(
        "chunks",
        sa.Column("blob_id", sa.Text),
        sa.Column("start", sa.BigInteger),
        sa.Column("data", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("blob_id", "start", name="pk_chunks"),
        _blob("chunks", "blob_id"),
    )
    op.create_table(
        "uploads",
        sa.Column("id", sa.Text),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("owner", sa.Text),
        sa.PrimaryKeyConstraint("id", name="pk_uploads"),
        _blob("uploads"),
    )
    op.create_table(
        "datasets",
        sa.Column("id", sa.Text),
        sa.PrimaryKeyConstraint("id", name="pk_datasets"),
        _blob("datasets"),
    )
    op.create_table(
        "records",
        sa.Column("id", sa.Text),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("dataset_id", sa.Text, nullable=False),
        sa.Column("upload_id", sa.Text),
        sa.Column("owner", sa.Text),
        sa.Column("parent_id", sa.Text),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("state", sa.JSON, nullable=False),
        sa.Column("created", sa.DateTime, nullable=False),
        sa.Column("updated", sa.DateTime, nullable=False),
        sa.Column("expires", sa.DateTime),
        sa.PrimaryKeyConstraint("id", name="pk_records"),
        sa.ForeignKeyConstraint(["dataset_id"], ["datasets.id"], name="fk_records_dataset_id"),
        sa.ForeignKeyConstraint(["upload_id"], ["uploads.id"], name="fk_records_upload_id"),
        sa.ForeignKeyConstraint(
            ["parent_id"], ["records.id"], name="fk_records_parent_id", ondelete="SET NULL"
        ),
    )
    for column in ("dataset_id", "upload_id", "owner", "parent_id"):
        op.create_index(f"ix_records_{column}", "records", [column])
