"""Format 2: one-off costs among the settings, and sellers' listings.

No record changes, so a catalogue keeps its revision.
"""

import json
import zlib

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

WIDE = sa.Integer().with_variant(sa.BigInteger, "postgresql")
ORDERED = sa.String().with_variant(sa.String(collation="C"), "postgresql")


def upgrade() -> None:
    op.add_column("settings", sa.Column("currency", sa.String))
    op.add_column("settings", sa.Column("estimated", sa.Boolean))
    op.add_column("settings", sa.Column("source", sa.String))
    op.add_column("history", sa.Column("starter_edition", sa.String))
    op.add_column("history", sa.Column("token", sa.LargeBinary))
    _name_starter_data()
    op.create_table(
        "listings",
        sa.Column("sku", sa.String, primary_key=True),
        sa.Column("seller", sa.String, primary_key=True),
        sa.Column("mpn", sa.String, nullable=False),
        sa.Column("mpn_key", ORDERED, nullable=False),
        sa.Column("manufacturer", sa.String, nullable=False),
        sa.Column("family", sa.String, nullable=False),
        sa.Column("technology", sa.String, nullable=False),
        sa.Column("value", sa.Float),
        sa.Column("tolerance_pct", sa.Float),
        sa.Column("ratings", sa.String, nullable=False),
        sa.Column("package", sa.String, nullable=False),
        sa.Column("mounting", sa.String, nullable=False),
        sa.Column("pins", WIDE),
        sa.Column("max_temp_c", sa.Float),
        sa.Column("grade", sa.String, nullable=False),
        sa.Column("lifecycle", sa.String, nullable=False),
        sa.Column("parameters", sa.String, nullable=False),
        sa.Column("price_breaks", sa.String, nullable=False),
        sa.Column("currency", sa.String, nullable=False),
        sa.Column("moq", WIDE, nullable=False),
        sa.Column("multiple", WIDE, nullable=False),
        sa.Column("fee", sa.Float, nullable=False),
        sa.Column("stock", WIDE),
        sa.Column("lead_days", sa.Float),
        sa.Column("date", sa.String, nullable=False),
        sa.Column("added", sa.Integer, nullable=False),
        sa.Column("whole", sa.Boolean, nullable=False),
    )
    op.create_index("ix_listings_mpn_key", "listings", ["mpn_key"])
    op.create_index("ix_listings_value", "listings", ["family", "value", "stock"])
    op.create_table(
        "makers",
        sa.Column("seller", sa.String, primary_key=True),
        sa.Column("manufacturer", sa.String, primary_key=True),
        sa.Column("family", sa.String, primary_key=True),
        sa.Column("technology", sa.String, primary_key=True),
        sa.Column("listings", sa.Integer, nullable=False),
        sa.Column("described", sa.Integer, nullable=False),
    )
    op.create_table(
        "replaced",
        sa.Column("entry", sa.Integer, primary_key=True),
        sa.Column("batch", sa.Integer, primary_key=True),
        sa.Column("rows", sa.LargeBinary, nullable=False),
    )


def _name_starter_data() -> None:
    """Mark the entries that brought starter types in; `init --empty` brought only a currency."""
    connection = op.get_bind()
    merges = connection.execute(
        sa.text("SELECT number, starter FROM history WHERE starter NOTNULL")
    )
    mark = sa.text("UPDATE history SET starter_edition = '1.0.0' WHERE number = :number")
    for number, packed in merges.all():
        if any(kind == "types" for kind, _, _ in json.loads(zlib.decompress(packed))):
            connection.execute(mark, {"number": number})
