"""Dates half turned round by a spreadsheet that expects the other order: it swaps the days up to the 12th."""

from itertools import pairwise
from typing import Any

from xlcalc.climate.read_as import Said
from xlcalc.climate.tables.stamps import Date
from xlcalc.climate.unclear import unclear
from xlcalc.inputs.text import match_key

_PUT_BACK = "A spreadsheet had swapped the day and the month of the dates up to the 12th. They were put back."


def _turned(date: Date | None) -> Date | None:
    return (date[0], date[2], date[1]) if date and 1 <= date[2] <= 12 else date


def _breaks(dates: list[Date | None]) -> int:
    """Count the steps against the way in which most dates run."""
    steps = [after > before for before, after in pairwise(filter(None, dates)) if after != before]
    return min(sum(steps), len(steps) - sum(steps))


def _converted_ones_turned(cells: list[Any], dates: list[Date | None]) -> list[Date | None] | None:
    """In a workbook the fault is plain: the days after the 12th are still text, and only the others are dates."""
    converted = [hasattr(cell, "month") for cell in cells]
    if not any(converted) or all(converted) or any(cell.day > 12 for cell in cells if hasattr(cell, "month")):
        return None
    turned = [_turned(date) if was else date for date, was in zip(dates, converted, strict=True)]
    return turned if turned != dates and not _breaks(turned) else None


def unswapped(
    cells: list[Any], dates: list[Date | None], said: Said, label: str, doubts: list[str]
) -> list[Date | None]:
    """Return the dates as they were meant. Those that are in order only once swapped back need the user's word."""
    answer = match_key(said.get("swapped dates", ""))
    if answer not in ("", "yes", "no"):
        raise unclear("read_as", f"'{said['swapped dates']}' is neither yes nor no.", "swapped dates=yes")
    if answer == "no":
        return dates
    turned = _converted_ones_turned(cells, dates)
    if turned or answer == "yes":
        doubts.append(_PUT_BACK)
        return turned or list(map(_turned, dates))
    breaks = _breaks(dates)
    if breaks > 1 and 3 * _breaks(list(map(_turned, dates))) < breaks:
        cause = (
            "its dates are out of order, but fall into order if the day and the month are swapped back up to the "
            "12th. A spreadsheet that expects the other order does that to a file. If they are right as they stand, "
            "say swapped dates=no instead."
        )
        raise unclear(label, cause, "swapped dates=yes")
    return dates
