"""What is needed to get the same result again."""

from dataclasses import asdict
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from .model import Design


def provenance(design: Design) -> dict[str, Any]:
    return {
        "relopt_version": version("relopt"),
        "catalog_revision": design.catalog.revision,
        "plugins": {plugin.name: plugin.version for plugin in design.registry.plugins},
        "files": [
            {"name": path.name, "sha256": sha256(path.read_bytes()).hexdigest()}
            for path in design.files
        ],
        "conditions": design.conditions.model_dump(),
        "phases": [asdict(stage) for stage in design.stages if stage.name],
        "goal": design.goal.model_dump(),
        "limits": design.limits.model_dump(),
    }
