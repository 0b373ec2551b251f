"""The options of the commands that work on a design. Each overrides a key of the design file."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, BadParameter, Option

from .. import api
from .opening import opened_catalog
from .options import CatalogOption, SheetOption

Options = Mapping[str, Any]


def _option(kind: Any, flag: str, metavar: str | None, text: str) -> Any:
    return Annotated[kind | None, Option(flag, metavar=metavar, help=text, show_default=False)]


def _switch(flag: str, text: str) -> Any:
    return _option(bool, flag, None, text)


def _group(title: str, options: Options) -> Options:
    """Put options under a heading of the help."""
    for annotation in options.values():
        annotation.__metadata__[0].rich_help_panel = title
    return options


DESIGN = _group(
    "Input",
    {
        "design": Annotated[
            Path | None,
            Argument(
                metavar="[DESIGN]",
                help="A BOM, a CAD file, a relopt.toml, or a folder. Default: this folder.",
            ),
        ],
        "example": _option(str, "--example", "NAME", "Such as strain-gauge or sensor-node."),
        "bom": _option(Path, "--bom", "FILE", "Use this BOM with the design file."),
    },
)
READING = _group(
    "Input",
    {
        "catalog": CatalogOption,
        "columns": _option(list[str], "--column", "ROLE=NAME", "Name a BOM column, as in ref=Pos."),
        "sheet": SheetOption,
        "variant": _option(str, "--variant", "NAME", "The variant of the BOM to build."),
        "circuit": _option(Path, "--circuit", "FILE", "The board's connections, beside a BOM."),
        "spice": _option(Path, "--spice", "FILE", "A SPICE netlist to run, or a raw file."),
        "spice_window": _option(str, "--spice-window", "FROM..TO", "Time to measure, as 2ms..3ms."),
        "rails": _option(list[str], "--rail", "NET=VOLTS", "A supply's voltage. May be repeated."),
        "strict": _switch("--strict", "Refuse parts that only a class estimate fits."),
    },
)
CONDITIONS = _group(
    "Conditions",
    {
        "hours": _option(str, "--hours", "TIME", "Mission time, as 500 or 5y. Default: 1000."),
        "environment": _option(str, "--env", "NAME", "lab (default), portable, mobile, or a code."),
        "temp_c": _option(float, "--temp", "°C", "Highest ambient. Default: 25."),
        "supply_v": _option(float, "--supply", "VOLTS", "Ceiling for assumed voltages."),
        "quantity": _option(int, "--qty", "N", "Boards built. Default: 100."),
        "method": _option(str, "--method", "NAME", "lambda (default), fides, mil217f or vita51."),
        "profile": _option(str, "--profile", "NAME", "Life profile for fides. Default: indoor."),
        "process_factor": _option(float, "--process-factor", "X", "ΠProcess for fides."),
        "ruggedising_factor": _option(
            float, "--ruggedising-factor", "X", "ΠRuggedising for fides."
        ),
        "derating": _option(str, "--derating", "RULES", "none, default, nasa, ecss, or a file."),
        "lambda0": _option(str, "--lambda0", "WHICH", "min, mean (default) or max."),
        "depth": _option(str, "--depth", "DEPTH", "refined (default), or rough: counts × λ0."),
        "operating_factor": _option(
            float, "--operating-factor", "X", "For --depth rough. Default: 2.5."
        ),
        "law": _option(str, "--law", "LAW", "exponential (default) or dn."),
        "dn_reference_hours": _option(
            str, "--dn-hours", "TIME", "When λ holds, for DN. Default: 10000."
        ),
        "shock_mounts": _switch("--shock-mounts", "The equipment is on shock mounts."),
        "maintenance": _switch("--maintenance", "It gets high-quality maintenance."),
    },
)
TARGETS = _group(
    "Goal",
    {
        "target": _option(float, "--target", "P", "Least P(t), such as 0.99."),
        "mttf_hours": _option(str, "--mttf", "TIME", "Least mean time to failure."),
        "max_fit": _option(float, "--max-fit", "FIT", "Highest failure rate."),
    },
)
SPENDING = _group(
    "Goal",
    {
        "budget": _option(float, "--budget", "COST", "Highest cost per board."),
        "failure_cost": _option(float, "--failure-cost", "COST", "Minimise parts plus failures."),
    },
)
SUPPLY = _group(
    "Buying",
    {
        "in_stock": _switch("--in-stock", "Buy only what is in stock."),
        "max_lead_days": _option(float, "--max-lead-days", "N", "Longest lead time."),
        "suppliers": _option(list[str], "--supplier", "NAME", "Buy only from it. May be repeated."),
    },
)
LIMITS = _group(
    "Limits",
    {
        "max_mass_g": _option(float, "--max-mass", "GRAMS", "Highest mass of the parts."),
        "max_area_mm2": _option(float, "--max-area", "MM²", "Largest area of the parts."),
        "max_changes": _option(int, "--max-changes", "N", "Change no more lines than this."),
        "keep_footprint": _switch(
            "--keep-footprint", "Keep every package, and add no part to a line."
        ),
        "no_obsolete": _switch("--no-obsolete", "Use no obsolete type."),
        "mix": _switch("--mix", "Let unlike types back each other up."),
    },
)
REPLACEMENTS = _group(
    "Buying",
    {
        "special_order": _option(
            str,
            "--special-order",
            "WHEN",
            "Screened and military parts: never, if-needed (default) or always.",
        ),
        "makers": _option(
            list[str], "--maker", "NAME", "Replacements only from it, or `any`. May be repeated."
        ),
        "grades": _option(
            list[str], "--grade", "NAME", "Replacements only of it. May be repeated."
        ),
    },
)
ONE_OFF = _group(
    "Buying",
    {
        "part_cost": _option(float, "--part-cost", "COST", "Paid once for each distinct part."),
        "change_cost": _option(float, "--change-cost", "COST", "Paid once for each changed line."),
        "respin_cost": _option(
            float, "--respin-cost", "COST", "Paid once if the layout must change."
        ),
    },
)
CHECKING = _group(
    "Output",
    {"cross_check": _switch("--cross-check", "Rate the result under the other methods too.")},
)
SOLVING = _group(
    "Solver",
    {
        "time_limit_s": _option(
            float, "--time-limit", "SECONDS", "Then give the best design found."
        ),
        "gap": _option(float, "--gap", "PERCENT", "Stop once proven this near the optimum."),
        "solver": _option(str, "--solver", "NAME", "highs (default) or cbc."),
        "no_presolve": _switch("--no-presolve", "Give the solver the whole program."),
    },
)
OutputsOption = Annotated[
    list[Path] | None,
    Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Also write .html, .xlsx, .csv or .json. May be repeated.",
        rich_help_panel="Output",
    ),
]
OrderOption = Annotated[
    bool,
    Option("--order", help="Show the order list; CSV then holds it.", rich_help_panel="Output"),
]
AllOption = Annotated[bool, Option("--all", help="Fold nothing away.", rich_help_panel="Output")]


def pairs(texts: list[str] | None, flag: str, form: str) -> dict[str, str]:
    """Read repeated KEY=VALUE options."""
    split = [text.partition("=") for text in texts or ()]
    for key, sign, _ in split:
        if not (sign and key.strip()):
            raise BadParameter(f"write {form}", param_hint=flag)
    return {key.strip(): value.strip() for key, _, value in split}


@dataclass(frozen=True)
class Source:
    """The shared options of a command, as given."""

    given: Mapping[str, Any]

    @property
    def path(self) -> Path:
        design, example = self.given.get("design"), self.given.get("example")
        if design and example:
            raise BadParameter("give a design or an example, not both", param_hint="--example")
        return api.example_path(example) if example else design or Path()

    @property
    def overrides(self) -> dict[str, Any]:
        skipped = ("design", "example", "catalog", "time_limit_s", "solver", "no_presolve")
        values = self.stated(*(key for key in self.given if key not in skipped))
        if "rails" in values:
            values["rails"] = pairs(values["rails"], "--rail", "NET=VOLTS, as in VIN=24")
        return values | {
            "columns": pairs(values.get("columns"), "--column", "ROLE=NAME, as in ref=Pos")
        }

    def stated(self, *keys: str) -> dict[str, Any]:
        """Return those of the options that were given."""
        return {key: self.given[key] for key in keys if self.given.get(key) not in (None, [])}

    @contextmanager
    def opened(self, outputs: list[Path] | None = None) -> Iterator["api.Design"]:
        """Load the design and keep its catalogue open. Refuse bad outputs before any work."""
        from ..report.files import check_outputs

        path, overrides = self.path, self.overrides
        with opened_catalog(self.given.get("catalog")) as catalog:
            design = api.load_design(path, catalog, **overrides)
            check_outputs(outputs or [], design.inputs)
            yield design


def takes(*groups: Options) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Add groups of options to a command, which gets them as its first argument, a Source."""
    shared = {name: annotation for group in groups for name, annotation in group.items()}

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @wraps(command)
        def run(**given: Any) -> None:
            command(Source({name: given.pop(name) for name in shared}), **given)

        own = [
            p.replace(kind=Parameter.KEYWORD_ONLY) for p in signature(command).parameters.values()
        ][1:]
        added = [
            Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=a)
            for name, a in shared.items()
        ]
        # Typer builds the command from these two.
        vars(run)["__signature__"] = signature(command).replace(parameters=[*added, *own])
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in (*added, *own)}
        return run

    return decorate
