"""FAO's CLIMWAT (.pen) and CROPWAT (.pem) files, which have twelve rows and no headings."""

import csv
import re

from xlcalc.climate.formats.unpacked import Unpacked, numbers_in
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values

_THEN = ("Humidity (%)", "Wind at 2 m (km/day)", "Sunshine (hours)", "Radiation (MJ/m²/day)", "ETo")
_MAXIMUM, _MINIMUM = "Maximum temperature (°C)", "Minimum temperature (°C)"


def _twelve_rows(lines: list[str], headings: tuple[str, ...], about: Values) -> Unpacked:
    rows = [row for row in map(numbers_in, lines) if row]
    if len(rows) != 12 or {len(row) for row in rows} != {len(headings)}:
        raise InputError(
            f"a monthly file of FAO's has twelve rows of {len(headings)} figures, and this one has not. If it is "
            "daily, copy its table into a spreadsheet, with a column of dates."
        )
    return Unpacked(["Month", *headings], [[month, *row] for month, row in enumerate(rows, 1)], about)


def climwat(content: str) -> Unpacked:
    first, *lines = content.split("\n")
    cells = next(csv.reader([first]))
    at = next(at for at, cell in enumerate(cells) if re.match(r"[NS]\.? ?L\b", cell))
    *name, elevation, latitude, side, longitude = cells[1 : at + 2]
    about = {"site": ", ".join(name).title(), "elevation": elevation, "longitude": longitude}
    return _twelve_rows(lines, (_MAXIMUM, _MINIMUM, *_THEN), about | {"latitude": f"{latitude.lstrip('-')} {side[0]}"})


def cropwat(content: str) -> Unpacked:
    lines = content.strip().split("\n")
    # The country and the station may be blank, so the position is the first line of two decimal figures.
    at = next(at for at, line in enumerate(lines[2:], 2) if len(numbers_in(line)) == 2 and line.count(".") == 2)
    (latitude, longitude), (elevation,) = numbers_in(lines[at]), numbers_in(lines[at - 1])
    about = {"elevation": elevation, "latitude": latitude, "longitude": longitude}
    about |= {"site": lines[at - 2].strip('" ').title()} if at > 3 else {}
    return _twelve_rows(lines[at + 1 :], (_MINIMUM, _MAXIMUM, *_THEN), about)
