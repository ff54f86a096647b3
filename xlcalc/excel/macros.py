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
    problems = list(error.problems)
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"And {len(problems) - _MOST_PROBLEMS} more."]
    return "\n\n".join(["Nothing was changed.", *problems])


def _surprise(error: Exception) -> str:
    message = f"xlcalc could not finish ({error}). Close any open dialog in Excel and try again."
    with suppress(XlcalcError):
        log = files.data_folder() / "last-failure.txt"
        files.write_atomic(log, traceback.format_exc().encode("utf-8", "replace"))
        message += f" If it happens again, close Excel and open Repair xlcalc. The details are in {log}."
    return message


def _act(book: Any, name: str, arguments: list[str], earlier: list[str]) -> str:
    """Return what an action says. `earlier` gains what there is to say of the run before."""
    from xlcalc.excel import one_run

    try:
        with one_run.alone():
            earlier += one_run.recover(book.app)
            from xlcalc.excel.buttons import ACTIONS

            if name not in ACTIONS:
                raise XlcalcError("This button is from a newer xlcalc than the one installed. Install the newer one.")
            return ACTIONS[name](book, *arguments)
    except one_run.BusyError as busy:
        return str(busy)


def dispatch(name: str, *in_hex: str) -> None:
    """Run a button's action on the calling workbook. The VBA spells each argument as UTF-16 in hexadecimal."""
    book = None
    earlier: list[str] = []
    try:
        book = _caller()
        arguments = [bytes.fromhex(each).decode("utf-16-be") for each in in_hex if each]
        message, mode = _act(book, name, arguments, earlier), "info"
    except XlcalcError as error:
        message, mode = _refusal(error), "critical"
    except Exception as error:
        message, mode = _surprise(error), "critical"
    message = "\n\n".join([message, *earlier])
    if book is not None:
        with suppress(Exception):
            book.app.alert(message, "xlcalc", mode=mode)
            return
    raise SystemExit(message)  # xlwings' VBA shows what Python leaves on stderr
