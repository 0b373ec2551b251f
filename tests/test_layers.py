"""The rules of the architecture page."""

import ast
from pathlib import Path

import pytest

from relopt.plugins.registry import load_registry

ROOT = Path(__file__).parents[1]
LAYERS = [
    "cli",
    "api",
    "report",
    "optimizer",
    "prediction",
    "purchasing",
    "lifedata",
    "design",
    "catalog",
    "plugins",
    "reliability",
    "tables",
    "seeds",
]


def modules(layer):
    paths = sorted((ROOT / layer).rglob("*.py"))
    assert paths
    return [(path.relative_to(ROOT), ast.parse(path.read_text(encoding="utf-8"))) for path in paths]


def imported_layers(path, tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level == len(path.parts):
            yield from (
                [node.module.split(".")[0]] if node.module else [name.name for name in node.names]
            )
        elif isinstance(node, ast.ImportFrom) and not node.level:
            assert node.module.split(".")[0] not in ("relopt", *LAYERS), (
                f"{path} must import relatively"
            )


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_down(layer):
    for path, tree in modules(layer):
        assert set(imported_layers(path, tree)) <= set(LAYERS[LAYERS.index(layer) :]), path


def test_commands_use_only_the_api_and_the_reports():
    for path, tree in modules("cli"):
        assert set(imported_layers(path, tree)) <= {"api", "report"}, path


def test_only_plugins_branch_on_the_name_of_a_family():
    families = set(load_registry().families)
    for layer in set(LAYERS) - {"plugins", "seeds"}:
        for path, tree in modules(layer):
            for test in (node for node in ast.walk(tree) if isinstance(node, ast.Compare)):
                words = {node.value for node in ast.walk(test) if isinstance(node, ast.Constant)}
                assert not ("family" in ast.unparse(test) and words & families), (
                    f"{path}:{test.lineno}"
                )


def test_one_module_imports_pulp():
    def names(node):
        return (
            [node.module]
            if isinstance(node, ast.ImportFrom)
            else [name.name for name in node.names]
        )

    importers = {
        path.as_posix()
        for layer in LAYERS
        for path, tree in modules(layer)
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom) and "pulp" in names(node)
    }
    assert importers == {"optimizer/solver/program.py"}
