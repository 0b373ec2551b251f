"""`relopt plugins`: what is loaded, and from where."""

from dataclasses import asdict

from ... import api
from ...report.terminal.console import say, show_table, warn
from ..options import Format, FormatOption

_COLUMNS = ("name", "version", "origin", "families", "methods", "readers", "sources")


def plugins(output_format: FormatOption = Format.TABLE) -> None:
    """List the loaded plugins and what each one adds.

    Example: relopt plugins --format json
    """
    from ...report.terminal.catalog.data import print_data

    loaded = [asdict(plugin) for plugin in api.list_plugins(lambda error: warn(str(error)))]
    if output_format is not Format.TABLE:
        print_data(output_format, {"plugins": loaded}, _COLUMNS, loaded)
        return
    rows = (
        [
            *(plugin[name] for name in _COLUMNS[:3]),
            "; ".join(f"{n}: {', '.join(plugin[n])}" for n in _COLUMNS[3:] if plugin[n]),
        ]
        for plugin in loaded
    )
    show_table(("Plugin", "Version", "From", "Adds"), rows)
    say(f"{len(loaded)} plugins.")
