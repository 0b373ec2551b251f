"""Write commands.md from the commands' own help."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from typer.main import get_command

from relopt.cli.main import app

PAGE = Path(__file__).with_name("commands.md")


def sections(command: Any, name: str, parent: Any = None) -> Iterator[str]:
    context = command.context_class(command, info_name=name, parent=parent, terminal_width=100)
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    for inner_name, inner in getattr(command, "commands", {}).items():
        yield from sections(inner, inner_name, context)


def page() -> str:
    title = "# Commands\n\nGenerated from `--help` by `docs/make_commands.py`.\n"
    return "\n".join([title, *sections(get_command(app), "relopt")])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
