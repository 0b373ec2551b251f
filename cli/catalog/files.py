"""The catalogue commands that work on whole files: init, import, export and update."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...report.terminal.console import console, note, plain, say
from ...tables.errors import InputError, Place
from ..opening import opened_catalog, ready_catalog
from ..options import CatalogOption, Format, FormatOption
from .editing import ReasonOption

DryRunOption = Annotated[bool, Option("--dry-run", help="Show the difference; change nothing.")]


def init(
    empty: Annotated[bool, Option("--empty", help="Leave the starter data out.")] = False,
    catalog: CatalogOption = None,
) -> None:
    """Make a new catalogue.

    Example: relopt catalog init --empty --catalog parts.db
    """
    from ...catalog.changes.starter import create_catalog
    from ...catalog.store import default_path

    path = catalog.expanduser() if catalog else default_path()
    if not create_catalog(path, empty=empty):
        remedy = "It was left as it is. Name another file with --catalog, or move this one away."
        raise InputError("the file exists already", Place(str(path)), remedy)
    say(f"Made {'an empty' if empty else 'a starter'} catalogue: {path}")


def import_files(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Catalogue files, price lists or folders.")
    ],
    dry_run: DryRunOption = False,
    replace_tables: Annotated[
        bool, Option("--replace-tables", help="Drop a table's points that the files lack.")
    ] = False,
    supplier: Annotated[str, Option(metavar="NAME", help="Whose price list this is.")] = "",
    currency: Annotated[str, Option(metavar="CODE", help="Currency of a price list.")] = "",
    date: Annotated[str, Option(metavar="YYYY-MM-DD", help="Date of a price list.")] = "",
    reason: ReasonOption = "",
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Import types, tables, offers and price lists.

    Either every file goes in or none does. Files may refer to each other in any order.

    Example: relopt catalog import types.csv kp.csv prices.xlsx --dry-run
    """
    from ...catalog.changes import importing
    from ...report.terminal.catalog.changes import show_outcome

    path = ready_catalog(catalog)
    with _progress_bar() as progress:
        outcome = importing.import_files(
            path,
            files,
            dry_run=dry_run,
            replace_tables=replace_tables,
            supplier=supplier,
            currency=currency,
            date=date,
            reason=reason,
            progress=progress,
        )
    show_outcome(outcome, output_format, dry_run=dry_run)


def export(
    target: Annotated[Path, Argument(metavar="DIR", help="A folder, or a file ending in .xlsx.")],
    catalog: CatalogOption = None,
) -> None:
    """Write the catalogue as sorted CSV files or a workbook.

    Example: relopt catalog export parts/
    """
    from ...catalog import exporting

    with opened_catalog(catalog) as opened:
        rows = exporting.export(opened, target)
    say(f"Wrote revision {opened.revision} to {target}.")
    note(f"Rows: {', '.join(f'{name} {count:,}' for name, count in rows.items())}")


def update(
    dry_run: DryRunOption = False,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Merge in this release's starter data; your edits stay.

    Example: relopt catalog update --dry-run
    """
    from ...catalog.changes.updating import update_starter
    from ...report.terminal.catalog.changes import show_outcome

    outcome = update_starter(ready_catalog(catalog), dry_run=dry_run)
    show_outcome(outcome, output_format, dry_run=dry_run)


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    screen = console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:
        task = bar.add_task("")

        def advance(step: str, done: int, total: int) -> None:
            bar.update(task, description=plain(step), completed=done, total=total, refresh=True)

        yield advance
