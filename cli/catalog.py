"""`relopt catalog`: the group of commands that keep the catalogue."""

import typer

from . import catalog_editing, catalog_files, catalog_reading

app = typer.Typer(
    name="catalog",
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Keep the catalogue of types, tables and offers.\n\nExample: relopt catalog list 0603 x7r",
)

app.command("init")(catalog_files.init)
app.command("list")(catalog_reading.list_types)
app.command("show")(catalog_reading.show)
app.command("add")(catalog_editing.add)
app.command("set")(catalog_editing.set_fields)
app.command("remove")(catalog_editing.remove)
app.command("import")(catalog_files.import_files)
app.command("export")(catalog_files.export)
app.command("check")(catalog_reading.check)
app.command("history")(catalog_reading.history)
app.command("undo")(catalog_editing.undo)
app.command("rate")(catalog_editing.rate)
app.command("currency")(catalog_editing.currency)
app.command("update")(catalog_files.update)
