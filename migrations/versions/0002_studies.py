"""Studies with their trails, the signing keys' register, and the replies kept for idempotency keys."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

TIME = sa.String(27)
ID = sa.String(64)
APPEND_ONLY = ("entries", "records")


def upgrade() -> None:
    op.create_table(
        "studies",
        sa.Column("id", ID, nullable=False),
        sa.Column("folded_id", ID, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("frontier", sa.LargeBinary, nullable=False),
        sa.Column("time", TIME, nullable=False),
        sa.Column("state", sa.LargeBinary, nullable=False),
        sa.Column("checkpoint", sa.Text, nullable=False),
        sa.Column("seal", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_studies"),
        sa.UniqueConstraint("folded_id", name="uq_studies_folded_id"),
    )
    _study_table(
        "entries",
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("leaf", sa.LargeBinary, nullable=False),
        sa.Column("type", ID, nullable=False),
        sa.Column("subject", sa.Text),
        sa.Column("gist", sa.LargeBinary),
        sa.Column("seal", sa.LargeBinary, nullable=False),
    )
    partial = {f"{dialect}_where": sa.text("subject IS NOT NULL") for dialect in ("sqlite", "postgresql")}
    op.create_index("ix_entries_subject_position", "entries", ["subject", "position"], **partial)
    _study_table(
        "records",
        sa.Column("digest", sa.String(71), nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    _study_table("members", sa.Column("user_id", ID, nullable=False))
    op.create_index("ix_members_user_id", "members", ["user_id"])
    _study_table(
        "stamps",
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("checkpoint", sa.Text, nullable=False),
        sa.Column("response", sa.LargeBinary),
    )
    op.create_table(
        "signing_keys",
        sa.Column("public_key", ID, nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.Column("replaced_at", TIME),
        sa.Column("retired_at", TIME),
        sa.PrimaryKeyConstraint("public_key", name="pk_signing_keys"),
    )
    op.create_table(
        "replies",
        sa.Column("key_digest", sa.LargeBinary, nullable=False),
        sa.Column("request_digest", sa.LargeBinary, nullable=False),
        sa.Column("ciphertext", sa.LargeBinary, nullable=False),
        sa.Column("created_at", TIME, nullable=False),
        sa.PrimaryKeyConstraint("key_digest", name="pk_replies"),
    )
    _refuse_changes()


def _study_table(name: str, key: sa.Column, *columns: sa.Column) -> None:
    op.create_table(
        name,
        sa.Column("study", ID, nullable=False),
        key,
        *columns,
        sa.PrimaryKeyConstraint("study", key.name, name=f"pk_{name}"),
        sa.ForeignKeyConstraint(["study"], ["studies.id"], name=f"fk_{name}_study"),
    )


def _refuse_changes() -> None:
    """A later migration must not rebuild these tables in batch mode, which would drop the triggers."""
    message = "'Entries and records are never changed or deleted.'"
    if op.get_context().dialect.name == "sqlite":
        for table in APPEND_ONLY:
            for action in ("update", "delete"):
                op.execute(
                    f"CREATE TRIGGER {table}_no_{action} BEFORE {action} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, {message}); END"
                )
        return
    op.execute(
        "CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = {message}; END $$"
    )
    for table in APPEND_ONLY:
        op.execute(
            f"CREATE TRIGGER {table}_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
            "FOR EACH STATEMENT EXECUTE FUNCTION refuse_change()"
        )
