"""What all documents share."""

import json
import re
from math import isfinite
from typing import Any

FORMAT = 1
Document = dict[str, Any]


def json_text(document: Any) -> str:
    text = json.dumps(finite(document), indent=2, ensure_ascii=False, allow_nan=False)
    # JSON allows these control characters as they are, and a terminal would obey them.
    return re.sub("[\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04x}", text) + "\n"


def finite(value: Any) -> Any:
    if isinstance(value, float):
        return value if isfinite(value) else None
    if isinstance(value, dict):
        return {key: finite(item) for key, item in value.items()}
    return [finite(item) for item in value] if isinstance(value, list | tuple) else value
