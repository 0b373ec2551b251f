"""The plugins."""

from collections.abc import Callable

from ..plugins.registry import PluginInfo, load_registry
from ..tables.errors import ReloptError


def list_plugins(on_broken: Callable[[ReloptError], None] | None = None) -> tuple[PluginInfo, ...]:
    """Return the built-in and the installed plugins, with what each adds.

    One that cannot be imported is an error, unless `on_broken` takes it.
    """
    return load_registry(on_broken=on_broken).plugins
