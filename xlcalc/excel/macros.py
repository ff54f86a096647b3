"""Where a button's VBA enters Python. Add-ins and saved .xlsm files call `dispatch` by name, so it may not change.

Whatever goes wrong, the user gets a message and never a traceback. So nothing that could fail is imported up here.
"""

import traceback
from contextlib import suppress
from typing import Any

from xlcalc import files
from xlcalc.errors import XlcalcError

_MOST_PROBLEMS = 12  # in one message box


def _caller() -> Any:
    import xlwings

    try:
        return xlwings.Book.caller()
    except Exception as error:  # xlwings raises a bare Exception, among others
        raise XlcalcError(
            "xlcalc cannot tell which workbook to work on. Close any other workbook of the same name, take any = out "
            f"of this one's name, and try again. ({error})"
        ) from None


def _refusal(error: XlcalcError) -> str:
    more = len(error.problems) - _MOST_PROBLEMS
    return "\n\n".join(["Nothing was changed.", *error.problems[:_MOST_PROBLEMS], *[f"And {more} more."] * (more > 0)])


def _surprise(error: Exception) -> str:
    message = f"xlcalc could not finish ({error}). Close any open dialog in Excel and try again."
    with suppress(XlcalcError):
        log = files.data_folder() / "last-failure.txt"
        files.write_atomic(log, traceback.format_exc().encode("utf-8", "replace"))
        message += f" If it happens again, run: xlcalc excel doctor. The details are in {log}."
    return message


def dispatch(name: str, *in_hex: str) -> None:
    """Run a button's action on the calling workbook. The VBA spells each argument as UTF-16 in hexadecimal."""
    book = None
    try:
        book = _caller()
        from xlcalc.excel.buttons import ACTIONS

        arguments = [bytes.fromhex(each).decode("utf-16-be") for each in in_hex if each]
        message, mode = ACTIONS[name](book, *arguments), "info"
    except XlcalcError as error:
        message, mode = _refusal(error), "critical"
    except Exception as error:
        message, mode = _surprise(error), "critical"
    if book is not None:
        with suppress(Exception):
            book.app.alert(message, "xlcalc", mode=mode)
            return
    raise SystemExit(message)  # xlwings' VBA shows what Python leaves on stderr
