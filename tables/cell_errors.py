"""What a spreadsheet shows in place of a value. It is the same text in a workbook and in CSV."""

import re

from .errors import InputError, Place

NO_RESULT = "#UNCALCULATED!"

# Excel translates the names (#WERT!, #ЗНАЧ!) but keeps their shape. Err:502 is LibreOffice's.
_ERROR = re.compile(r"#(?:[¡¿]?[^\W\d_][\w/.]{1,15}[!?]|N/[ABD]|NV|Н/Д|#{2,})|Err:5[0-9]{2}")


def is_error(text: str) -> bool:
    """Tell #N/A and its kin, and a formula that was saved without its result."""
    return bool(_ERROR.fullmatch(text))


def refuse_error(text: str, place: Place | None = None) -> None:
    """Raise if the cell holds an error. Call it on cells that are read, and on no others."""
    if is_error(text):
        raise cell_error(text, place)


def cell_error(text: str, place: Place | None = None) -> InputError:
    if text == NO_RESULT:
        remedy = "Open the file in a spreadsheet program, recalculate it and save it."
        return InputError("the cell's formula has no stored result", place, remedy)
    remedy = "Mend the formula or type the value."
    return InputError(f"the cell holds the spreadsheet error '{text}'", place, remedy)
