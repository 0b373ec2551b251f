"""Format 1: the first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

WIDE = sa.Integer().with_variant(sa.BigInteger, "postgresql")
ORDERED = sa.String().with_variant(sa.String(collation="C"), "postgresql")


def upgrade() -> None:
    if op.get_bind().dialect.name == "sqlite":
        op.execute("PRAGMA application_id = 0x524C4F50")
    op.create_table(
        "history",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("time", sa.String, nullable=False),
        sa.Column("user", sa.String, nullable=False),
        sa.Column("action", sa.String, nullable=False),
        sa.Column("reason", sa.String, nullable=False),
        sa.Column("summary", sa.String, nullable=False),
        sa.Column("undoes", sa.Integer),
        sa.Column("digest", sa.String, nullable=False),
        sa.Column("edits", sa.LargeBinary, nullable=False),
        sa.Column("starter", sa.LargeBinary),
    )
    op.create_table(
        "kepoints",
        sa.Column("ke_table", sa.String, primary_key=True),
        sa.Column("environment", sa.String, primary_key=True),
        sa.Column("ke", sa.Float, nullable=False),
        sa.Column("source", sa.String, nullable=False),
    )
    op.create_table(
        "kppoints",
        sa.Column("kp_table", sa.String, primary_key=True),
        sa.Column("load", sa.Float, primary_key=True),
        sa.Column("temperature_c", sa.Float, primary_key=True),
        sa.Column("kp", sa.Float, nullable=False),
        sa.Column("source", sa.String, nullable=False),
    )
    op.create_table(
        "offers",
        sa.Column("type", sa.String, primary_key=True),
        sa.Column("supplier", sa.String, primary_key=True),
        sa.Column("sku", sa.String, primary_key=True),
        sa.Column("sku_key", sa.String),
        sa.Column("price_breaks", sa.String, nullable=False),
        sa.Column("currency", sa.String, nullable=False),
        sa.Column("price_per", sa.String),
        sa.Column("pack_size", WIDE),
        sa.Column("moq", WIDE),
        sa.Column("multiple", WIDE),
        sa.Column("stock", WIDE),
        sa.Column("lead_days", sa.Float),
        sa.Column("date", sa.String),
        sa.Column("estimated", sa.Boolean),
        sa.Column("source", sa.String, nullable=False),
    )
    op.create_index("ix_offers_sku_key", "offers", ["sku_key"])
    op.create_index("ix_offers_supplier", "offers", ["supplier"])
    op.create_table(
        "rates",
        sa.Column("currency", sa.String, primary_key=True),
        sa.Column("to_currency", sa.String, primary_key=True),
        sa.Column("rate", sa.Float, nullable=False),
        sa.Column("date", sa.String),
        sa.Column("source", sa.String, nullable=False),
    )
    op.create_table(
        "settings",
        sa.Column("setting", sa.String, primary_key=True),
        sa.Column("value", sa.String, nullable=False),
    )
    op.create_table(
        "types",
        sa.Column("id", sa.String, primary_key=True),
        sa.Column("family", sa.String, nullable=False),
        sa.Column("series", sa.String),
        sa.Column("group", sa.String),
        sa.Column("name", sa.String),
        sa.Column("technology", sa.String),
        sa.Column("grade", sa.String),
        sa.Column("mpn", sa.String),
        sa.Column("mpn_key", ORDERED),
        sa.Column("manufacturer", sa.String),
        sa.Column("lifecycle", sa.String),
        sa.Column("value_min", sa.Float),
        sa.Column("value_max", sa.Float),
        sa.Column("tolerance_pct", sa.Float),
        sa.Column("package", sa.String),
        sa.Column("mounting", sa.String),
        sa.Column("pins", WIDE),
        sa.Column("mass_g", sa.Float),
        sa.Column("area_mm2", sa.Float),
        sa.Column("ratings", sa.JSON),
        sa.Column("knee_temp_c", sa.Float),
        sa.Column("max_temp_c", sa.Float),
        sa.Column("power_at_max_temp_w", sa.Float),
        sa.Column("theta_c_per_w", sa.Float),
        sa.Column("lambda0_fit", sa.Float),
        sa.Column("lambda0_min_fit", sa.Float),
        sa.Column("lambda0_max_fit", sa.Float),
        sa.Column("kp_table", sa.String),
        sa.Column("ke_table", sa.String),
        sa.Column("factors", sa.String),
        sa.Column("maker_fit", sa.Float),
        sa.Column("law", sa.String),
        sa.Column("storage_ratio", sa.Float),
        sa.Column("repair_hours", sa.Float),
        sa.Column("open_pct", sa.Float),
        sa.Column("short_pct", sa.Float),
        sa.Column("drift_pct", sa.Float),
        sa.Column("mil_style", sa.String),
        sa.Column("mil_quality", sa.String),
        sa.Column("parameters", sa.JSON),
        sa.Column("estimated", sa.String),
        sa.Column("source", sa.String, nullable=False),
    )
    op.create_index("ix_types_family", "types", ["family", "mpn_key"])
    op.create_index("ix_types_group", "types", ["group"])
    op.create_index("ix_types_mpn_key", "types", ["mpn_key"])
    op.create_index("ix_types_series", "types", ["series"])
