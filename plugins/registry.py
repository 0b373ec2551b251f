"""Load the built-in and the installed plugins, and hand out what they supply."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module, metadata
from itertools import chain
from types import SimpleNamespace
from typing import Any, TypeVar

import pluggy

from ..tables.errors import InputError, suggest
from . import hookspecs
from .builtin import BUILT_IN
from .circuit import CircuitReader
from .guards import SKIP_VARIABLE, Guard, PluginError, Recogniser
from .reading import BomReader, PartSpec, PartText
from .rules import Family, Method
from .supply import Source

__all__ = ["PluginError", "PluginInfo", "Registry", "load_registry"]

_Named = TypeVar("_Named", Family, Method, BomReader, CircuitReader, Source)


@dataclass(frozen=True)
class PluginInfo:
    """`origin` is "built-in", the distribution that installed the plugin, or "passed in"."""

    name: str
    version: str
    origin: str
    families: tuple[str, ...]
    methods: tuple[str, ...]
    readers: tuple[str, ...]
    sources: tuple[str, ...]


@dataclass(frozen=True)
class Registry:
    """Everything that the plugins supply. Readers stand in the order to try."""

    families: Mapping[str, Family]
    methods: Mapping[str, Method]
    bom_readers: tuple[BomReader, ...]
    circuit_readers: tuple[CircuitReader, ...]
    sources: Mapping[str, Source]
    recogniser: Recogniser
    plugins: tuple[PluginInfo, ...]

    def family(self, name: str) -> Family:
        return self.families.get(name) or _find("family", name, self.families)

    def method(self, name: str) -> Method:
        return self.methods.get(name) or _find("method", name, self.methods)

    def source(self, name: str) -> Source:
        return _find("source", name, self.sources)

    def recognise(self, text: PartText, family: str = "") -> PartSpec:
        """Return the first plugin's reading of the text. `family`, when given, is certain."""
        return self.recogniser(text, family) or PartSpec(family=family)


def _find(kind: str, name: str, known: Mapping[str, _Named]) -> _Named:
    for key, found in known.items():
        if key.casefold() == name.casefold():
            return found
    remedy = suggest(name, known) or "`relopt plugins` lists those that are loaded."
    raise InputError(f"unknown {kind} '{name}'", remedy=remedy)


def load_registry(
    extra: Iterable[object] = (), on_broken: Callable[[PluginError], None] | None = None
) -> Registry:
    """Load the built-in plugins, the `relopt` entry points, and the modules or objects given.

    An entry point that cannot be imported is an error, unless `on_broken` takes it.
    """
    manager = _manager()
    loaded: dict[str, tuple[str, str]] = {}
    for name, version, origin, plugin in (*_built_in(), *_installed(on_broken), *_passed_in(extra)):
        while name in loaded:
            name = f"{name} ({origin})"
        with Guard(name).blamed("registering it"):
            manager.register(plugin, name)
            manager.check_pending()
        loaded[name] = (version, origin)

    families = _claimed(manager.hook.relopt_families, Family)
    methods = _claimed(manager.hook.relopt_methods, Method)
    readers = _claimed(manager.hook.relopt_bom_readers, BomReader)
    circuits = _claimed(manager.hook.relopt_circuit_readers, CircuitReader)
    sources = _claimed(manager.hook.relopt_sources, Source)
    return Registry(
        families={one.name: Guard(owner).family(one) for owner, one in reversed(families)},
        methods={one.name: Guard(owner).method(one) for owner, one in reversed(methods)},
        bom_readers=tuple(Guard(owner).reader(one) for owner, one in readers),
        circuit_readers=tuple(Guard(owner).circuit_reader(one) for owner, one in circuits),
        sources={one.name: Guard(owner).source(one) for owner, one in reversed(sources)},
        recogniser=_recogniser(manager.hook.relopt_recognise),
        plugins=tuple(
            PluginInfo(
                name,
                *about,
                _of(name, families),
                _of(name, methods),
                _of(name, readers) + _of(name, circuits),
                _of(name, sources),
            )
            for name, about in loaded.items()
        ),
    )


def _manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    return manager


def _built_in() -> Iterator[tuple[str, str, str, object]]:
    version = metadata.version(hookspecs.PROJECT)
    for name, module in BUILT_IN.items():
        yield name, version, "built-in", import_module(module, __package__)


def _installed(
    on_broken: Callable[[PluginError], None] | None,
) -> Iterator[tuple[str, str, str, object]]:
    skipped = os.environ.get(SKIP_VARIABLE, "").replace(",", " ").split()
    for entry in sorted(metadata.entry_points(group=hookspecs.PROJECT), key=lambda one: one.name):
        if entry.name in skipped:
            continue
        try:
            with Guard(entry.name).blamed(f"loading {entry.value}"):
                plugin = entry.load()
        except PluginError as error:
            if on_broken is None:
                raise
            on_broken(error)
            continue
        version, origin = (entry.dist.version, entry.dist.name) if entry.dist else ("", entry.value)
        yield entry.name, version, origin, plugin


def _passed_in(plugins: Iterable[object]) -> Iterator[tuple[str, str, str, object]]:
    for plugin in plugins:
        name = getattr(plugin, "__name__", type(plugin).__name__)
        yield name, str(getattr(plugin, "__version__", "")), "passed in", plugin


def _guarded(
    hook: pluggy.HookCaller, proxy: Callable[[pluggy.HookImpl], Any]
) -> Callable[..., Any]:
    """Return the hook with each plugin behind a proxy, so that a fault has a name."""
    manager, wrappers = _manager(), list[str]()
    for one in hook.get_hookimpls():
        is_wrapper = one.wrapper or one.hookwrapper
        wrappers += [one.plugin_name] * is_wrapper
        function = one.function if is_wrapper else hookspecs.hookimpl(proxy(one))
        manager.register(SimpleNamespace(**{hook.name: function}), one.plugin_name)
    call = getattr(manager.hook, hook.name)
    return Guard(" or ".join(wrappers)).blamed(hook.name)(call) if wrappers else call


def _claimed(hook: pluggy.HookCaller, kind: type[_Named]) -> list[tuple[str, _Named]]:
    owners: dict[int, str] = {}

    def proxy(implementation: pluggy.HookImpl) -> Callable[[], list[Any]]:
        def supply() -> list[Any]:
            with Guard(implementation.plugin_name).blamed(hook.name):
                given: Any = implementation.function()
                supplied = list(given or ())
            owners.update(dict.fromkeys(map(id, supplied), implementation.plugin_name))
            return supplied

        return supply

    claims: dict[str, tuple[str, _Named]] = {}
    # What no plain hook gave comes from a wrapper, and pluggy lists those last.
    last = hook.get_hookimpls()[-1].plugin_name
    with Guard(last).blamed(hook.name):
        items = list(chain.from_iterable(_guarded(hook, proxy)()))
    for one in items:
        guard = Guard(owners.get(id(one), last))
        guard.expect(f"an item from {hook.name}", one, kind)
        if first := claims.get(one.name.casefold()):
            problem = f"the name '{one.name}' is also claimed by plugin '{guard.plugin}'"
            raise PluginError(first[0], problem)
        claims[one.name.casefold()] = (guard.plugin, one)
    return list(claims.values())


def _of(plugin: str, claims: list[tuple[str, _Named]]) -> tuple[str, ...]:
    return tuple(one.name for owner, one in claims if owner == plugin)


def _recogniser(hook: pluggy.HookCaller) -> Recogniser:
    def proxy(implementation: pluggy.HookImpl) -> Recogniser:
        # As in any pluggy hook, a plugin takes only the arguments that it names.
        wanted = {*implementation.argnames, *implementation.kwargnames}

        def own(text: PartText, family: str) -> Any:
            offered = {"text": text, "family": family}
            return implementation.function(**{key: offered[key] for key in wanted & offered.keys()})

        guarded = Guard(implementation.plugin_name).recogniser(own)
        return lambda text, family: guarded(text, family)

    call = _guarded(hook, proxy)
    last = Guard(hook.get_hookimpls()[-1].plugin_name)
    return last.recogniser(lambda text, family: call(text=text, family=family))
