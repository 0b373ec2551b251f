"""The largest inputs that are read. Each is far above real use; past it the refusal is quick."""

MIB = 1024 * 1024

FILE_BYTES = 128 * MIB
MARKUP_BYTES = 32 * MIB  # XML, HTML and netlists
TOML_BYTES = 8 * MIB
UNPACKED_BYTES = 512 * MIB  # all the members of an XLSX or ODS archive
WORKBOOK_MEMORY_BYTES = 2048 * MIB
WORKBOOK_SECONDS = 120

SHEETS = 200  # of a workbook, or tables on a Markdown page
ROWS = 1_000_000
COLUMNS = 2_000
CELLS = 20_000_000
ROWS_ABOVE_HEADER = 200
NESTING = 100
NUMBER_CHARACTERS = 100

BOM_ROWS = 50_000
BOM_CELL_CHARACTERS = 2_000  # any cell that describes a part; designator lists may be longer
RANGE_DESIGNATORS = 10_000
PLACEMENTS = 1_000_000
