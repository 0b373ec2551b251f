"""The text of every file of the starter catalogue."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .kp_tables import kp_rows
from .ladder_types import LADDERS, type_rows
from .steps import definitions

CATALOG = Path(__file__).parents[1] / "catalog"

_TYPE_COLUMNS = """
    id family group name technology grade package mounting pins value_min value_max tolerance_pct
    rated_power_w rated_voltage_v rated_current_a knee_temp_c max_temp_c theta_c_per_w
    lambda0_min_fit lambda0_fit lambda0_max_fit kp_table ke_table factors
    open_pct short_pct drift_pct repair_hours storage_ratio mass_g area_mm2
    mil_style mil_quality param_ price_breaks currency supplier date estimated source
"""


def catalog_files() -> dict[str, str]:
    files = {"kp.csv": csv_text(kp_rows()), "ke.csv": csv_text(_ke_rows())}
    for path in sorted(LADDERS.glob("*.toml")):
        files[f"{path.stem}.csv"] = csv_text(type_rows(path), _TYPE_COLUMNS.split())
    return files


def _ke_rows() -> list[dict[str, object]]:
    return [
        {"ke_table": name, "environment": environment, "ke": ke, "source": table["source"]}
        for name, table in definitions()["ke"].items()
        for environment, ke in table.items()
        if environment != "source"
    ]


def csv_text(rows: Iterable[Mapping[str, object]], order: Sequence[str] = ()) -> str:
    rows = list(rows)
    columns = list(dict.fromkeys(column for row in rows for column in row))
    if order:
        # A column that is not listed is a slip in a ladder, and stops the build here.
        columns.sort(key=lambda name: order.index("param_" if name.startswith("param_") else name))
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({k: f"{v:.6g}" if isinstance(v, float) else v for k, v in row.items()})
    return text.getvalue()
