"""Wrap what a plugin supplies, so that its faults are reported under its name."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import inf
from numbers import Real
from typing import Any

from ..tables.errors import ReloptError
from .circuit import Circuit, CircuitReader
from .reading import BomReader, PartSpec, PartText
from .rules import Family, Method, Rate, Sharing, Use
from .supply import Listing, Source, SyncRequest

# Stands for the load of a part so hot that it is allowed no stress at all.
UNBEARABLE_LOAD = 1000.0
SKIP_VARIABLE = "RELOPT_SKIP_PLUGINS"

Recogniser = Callable[[PartText, str], PartSpec | None]


class PluginError(ReloptError):
    """A plugin failed, or returned something that cannot be right."""

    def __init__(self, plugin: str, problem: str) -> None:
        self.plugin = plugin
        super().__init__(
            f"plugin '{plugin}': {problem}. "
            f"Update or uninstall that plugin, or name it in {SKIP_VARIABLE}."
        )


@dataclass(frozen=True)
class Guard:
    """Checks everything that one plugin hands out."""

    plugin: str

    @contextmanager
    def blamed(self, what: str) -> Iterator[None]:
        try:
            yield
        except ReloptError:
            raise
        except (Exception, SystemExit) as error:
            raise self._raised(what, error) from error

    def expect(self, what: str, found: object, *kinds: type) -> None:
        if not isinstance(found, kinds):
            problem = f"{what} is {type(found).__name__}, not {kinds[0].__name__}"
            raise PluginError(self.plugin, problem)

    def family(self, family: Family) -> Family:
        of = f"of family '{family.name}'"
        self._figures(f"mode {of}", family.modes)
        if family.load_exponent is not None:
            self._figure(f"the load exponent {of}", family.load_exponent)
        return replace(
            family,
            load=family.load and self._wrap(f"the load {of}", family.load, self._load),
            factors={
                name: self._wrap(f"factor '{name}' {of}", factor, self._figure)
                for name, factor in family.factors.items()
            },
            complete=family.complete and self._wrap(f"stress {of}", family.complete, self._figures),
            veto=family.veto and self._wrap(f"the veto {of}", family.veto, self._reason),
            share=family.share and self._wrap(f"sharing {of}", family.share, self._sharings),
        )

    def method(self, method: Method) -> Method:
        of = f"of method '{method.name}'"
        return replace(
            method,
            rate=self._wrap(f"the rate {of}", method.rate, self._rate),
            joint=self._wrap(f"the joint rate {of}", method.joint, self._rate),
            quoted=method.quoted and self._wrap(f"the quoted rate {of}", method.quoted, self._rate),
            veto=method.veto and self._wrap(f"the veto {of}", method.veto, self._reason),
        )

    def reader(self, reader: BomReader) -> BomReader:
        what = f"BOM reader '{reader.name}'"
        return replace(reader, read=self._wrap(what, reader.read, self._table))

    def circuit_reader(self, reader: CircuitReader) -> CircuitReader:
        what = f"circuit reader '{reader.name}'"
        return replace(reader, read=self._wrap(what, reader.read, self._circuit))

    def source(self, source: Source) -> Source:
        what = f"source '{source.name}'"

        def fetch(request: SyncRequest) -> Iterator[Listing]:
            with self.blamed(what):
                for listing in source.fetch(request):
                    self.expect(f"an item from {what}", listing, Listing)
                    yield listing

        return replace(source, fetch=fetch)

    def recogniser(self, recognise: Recogniser) -> Recogniser:
        return self._wrap("the reading of a part", recognise, self._spec)

    def _wrap(
        self, what: str, function: Callable[..., Any], check: Callable[..., Any]
    ) -> Callable[..., Any]:
        # Not `blamed`: this runs for every candidate of every line, and a bare try costs nothing.
        def guarded(*arguments: Any) -> Any:
            try:
                return check(what, function(*arguments), *arguments)
            except ReloptError:
                raise
            except (Exception, SystemExit) as error:
                raise self._raised(what, error) from error

        return guarded

    def _raised(self, what: str, error: BaseException) -> PluginError:
        return PluginError(self.plugin, f"{what} raised {type(error).__name__}: {error}")

    def _figure(self, what: str, figure: Any, *_: object) -> float:
        if not (isinstance(figure, (float, int, Real)) and 0 <= float(figure) < inf):
            raise PluginError(self.plugin, f"{what} is {figure!r}, not a finite number from 0 up")
        return float(figure)

    def _figures(self, what: str, figures: Mapping[str, float], *_: object) -> Mapping[str, float]:
        for name, figure in figures.items():
            if type(figure) is float and 0 <= figure < inf:
                continue
            # A temperature in °C is the one figure that may be negative.
            if not (name.endswith("_c") and isinstance(figure, Real) and -inf < float(figure) < 0):
                self._figure(f"{what}, '{name}',", figure)
        return figures

    def _load(self, what: str, load: float | None, use: Use) -> float | None:
        if load == inf and inf in map(use.ratio, use.stresses):
            return UNBEARABLE_LOAD
        return None if load is None else self._figure(what, load)

    def _rate(self, what: str, rate: Rate, *_: object) -> Rate:
        self.expect(what, rate, Rate)
        self._figure(what, rate.fit)
        self._figures(what, rate.factors)
        return rate

    def _reason(self, what: str, reason: str | None, *_: object) -> str | None:
        self.expect(what, reason, str, type(None))
        return reason

    def _sharings(self, what: str, ways: Sequence[Sharing], *_: object) -> Sequence[Sharing]:
        ways = tuple(ways)
        for way in ways:
            self.expect(what, way, Sharing)
            self._figures(what, way.stresses)
        return ways

    def _table(self, what: str, table: object, *_: object) -> object:
        from ..tables.table import Table  # Only a run that reads a BOM needs it.

        self.expect(f"the result of {what}", table, Table, type(None))
        return table

    def _circuit(self, what: str, circuit: object, *_: object) -> object:
        self.expect(f"the result of {what}", circuit, Circuit, type(None))
        return circuit

    def _spec(self, what: str, spec: PartSpec | None, *_: object) -> PartSpec | None:
        self.expect(what, spec, PartSpec, type(None))
        if spec is not None:
            self._figures(what, spec.ratings)
        return spec
