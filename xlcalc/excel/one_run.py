"""One run at a time, and nothing left amiss in Excel however it ends.

A killed run can put nothing back. So calculation and the screen are never switched off, and the one setting that is,
Excel's events, is written down first for the next run to find.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from xlcalc import files
from xlcalc.errors import InputError

ON_MANUAL = (
    "Excel's calculation is set to Manual, so the figures will not follow a change of input. Choose Formulas > "
    "Calculation Options > Automatic."
)


class BusyError(Exception):
    """Another button is at work. On a Mac, Excel does not wait for it."""


@contextmanager
def alone() -> Iterator[None]:
    """Hold a lock that the system lets go of when this process ends, even if it is killed."""
    lock = FileLock(files.data_folder() / "button.lock")
    try:
        files.data_folder().mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        raise BusyError(
            "xlcalc is still working on the last button that you pressed, so this press was passed over. Press OK, "
            "and wait for its message."
        ) from None
    except OSError as error:
        raise InputError(f"{files.data_folder()}: xlcalc cannot write to its data folder ({error.strerror}).") from None
    try:
        yield
    finally:
        lock.release()


def _record() -> Path:
    return files.data_folder() / "unfinished-run.json"


def recover(app: Any) -> list[str]:
    """Put back what a killed run had switched off, and return what to tell the user of it."""
    try:
        unfinished = json.loads(_record().read_bytes())
        workbook, events = unfinished["workbook"], unfinished["events"]
    except (OSError, ValueError, LookupError, TypeError):
        return []
    if events:
        app.enable_events = True
    _record().unlink()
    return [
        f"An earlier run of {workbook} was cut short. Unless it has been run since, its figures may be stale. If that "
        "run was loading a site, a weather file or options to compare, load them again."
    ]


@contextmanager
def without_events(app: Any, workbook: str) -> Iterator[None]:
    """Keep the user's own macros from answering each cell that is written."""
    events = bool(app.enable_events)
    files.write_atomic(_record(), json.dumps({"workbook": workbook, "events": events}).encode())
    try:
        app.enable_events = False
        yield
    finally:
        with suppress(Exception):  # Excel does not answer. The record then stays, for the next run
            app.enable_events = events
            _record().unlink()


def cautions(app: Any) -> list[str]:
    """Return a warning if Excel will leave figures stale."""
    return [ON_MANUAL] if app.calculation == "manual" else []
