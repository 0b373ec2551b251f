"""Help in groups, with the few everyday flags first."""

from typing import Any

from typer.core import TyperCommand

_EVERYDAY = ("--target", "--hours", "--temp", "--qty", "--rail", "--output")
_ORDER = (
    "Arguments", "Everyday", "Options",
    "Goal", "Conditions", "Limits", "Buying", "Input", "Output", "Solver",
)  # fmt: skip


class GroupedHelp(TyperCommand):
    """Typer groups options only through Rich, which is slow to load."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        groups: dict[str, list[tuple[str, str]]] = {title: [] for title in _ORDER}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                groups[_title(parameter)].append(record)
        for title, records in groups.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


def _title(parameter: Any) -> str:
    if parameter.param_type_name == "argument":
        return "Arguments"
    if parameter.name == "help":
        return "Output"
    group = getattr(parameter, "rich_help_panel", None)
    return "Everyday" if group and parameter.opts[0] in _EVERYDAY else group or "Options"
