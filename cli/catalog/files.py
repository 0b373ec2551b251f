"""The catalogue commands that work on whole files: init, import, export, copy and update."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ... import api
from ...report.terminal.console import console, note, plain, say
from ..opening import opened_catalog, ready_catalog
from ..options import CatalogOption, Format, FormatOption
from .editing import ReasonOption, show_change

DryRunOption = Annotated[bool, Option("--dry-run", help="Show the difference; change nothing.")]


def init(
    empty: Annotated[bool, Option("--empty", help="Leave the starter data out.")] = False,
    catalog: CatalogOption = None,
) -> None:
    """Make a new catalogue.

    Example: relopt catalog init --empty --catalog parts.db
    """
    address = api.create_catalog(catalog or None, empty=empty)
    say(f"Made {'an empty' if empty else 'a starter'} catalogue: {address}")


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
    address = ready_catalog(catalog)
    with progress_bar() as progress:
        change = api.import_files(
            address,
            files,
            dry_run=dry_run,
            replace_tables=replace_tables,
            supplier=supplier,
            currency=currency,
            date=date,
            reason=reason,
            progress=progress,
        )
    show_change(change, output_format, dry_run)


def export(
    target: Annotated[str, Argument(metavar="DIR", help="A folder, or a file ending in .xlsx.")],
    force: Annotated[
        bool, Option("--force", help="Write over files that are not an earlier export.")
    ] = False,
    catalog: CatalogOption = None,
) -> None:
    """Write the catalogue as sorted CSV files or a workbook.

    Example: relopt catalog export parts/
    """
    with opened_catalog(catalog) as opened:
        rows = api.export_catalog(opened, target, force=force)
        sellers = opened.listings.sellers()
    say(f"Wrote revision {opened.revision} to {Path(target)}.")
    note(f"Rows: {', '.join(f'{name} {count:,}' for name, count in rows.items())}")
    if sellers:
        note(f"The listings of {', '.join(sellers)} are left out; `catalog copy` keeps them.")


def copy(
    target: Annotated[
        str,
        Argument(metavar="TARGET", help="A new file, or an empty database's postgresql:// URL."),
    ],
    catalog: CatalogOption = None,
) -> None:
    """Copy the catalogue with its history to a file or a server.

    Example: relopt catalog copy postgresql://anna@db.example.com/parts --catalog parts.db
    """
    with opened_catalog(catalog) as opened:
        address = api.copy_catalog(opened, target)
    say(f"Copied revision {opened.revision}, with its history, to {address}")


def update(
    dry_run: DryRunOption = False,
    catalog: CatalogOption = None,
    output_format: FormatOption = Format.TABLE,
) -> None:
    """Merge in this release's starter data; your edits stay.

    Example: relopt catalog update --dry-run
    """
    show_change(api.update_catalog(ready_catalog(catalog), dry_run=dry_run), output_format, dry_run)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    screen = console(stderr=True)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
    with Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal) as bar:

        def advance(step: str, done: int, total: int) -> None:
            # A total of 0 means that the step has no measure, and only a new task can have none.
            for task in bar.task_ids:
                bar.remove_task(task)
            bar.add_task(plain(step), completed=done, total=total or None)

        yield advance
