"""Rewrite the files in seeds/catalog."""

from .files import CATALOG, catalog_files

for name, text in catalog_files().items():
    (CATALOG / name).write_bytes(text.encode())
    print(f"{name}: {len(text.splitlines()) - 1} rows")
