"""`relopt catalog`: the group of commands that keep the catalogue."""

import typer

from . import editing, files, money, reading, sync

app = typer.Typer(
    name="catalog",
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Keep the catalogue of types, tables and offers.\n\nExample: relopt catalog list 0603 x7r",
)

app.command("init")(files.init)
app.command("list")(reading.list_types)
app.command("show")(reading.show)
app.command("add")(editing.add)
app.command("set")(editing.set_fields)
app.command("remove")(editing.remove)
app.command("import")(files.import_files)
app.command("sync")(sync.sync)
app.command("export")(files.export)
app.command("copy")(files.copy)
app.command("check")(reading.check)
app.command("history")(reading.history)
app.command("undo")(editing.undo)
app.command("rate")(money.rate)
app.command("currency")(money.currency)
app.command("costs")(money.costs)
app.command("update")(files.update)
