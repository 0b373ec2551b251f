"""The database: schema, migrations, records and transactions."""
