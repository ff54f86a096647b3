"""FAO's CLIMWAT (.pen) and CROPWAT (.pem) files, which have twelve rows and no headings."""

import csv
import re

from xlcalc.climate.formats import typed_table
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Values

CLIMWAT_START = r'^"?Location ?\d+"?,.*,"?[NS]\.? ?L\b'
CROPWAT_START = r'^"?CROPWAT[\s,]+[\d.]+[\s,]+Climate[\s,]+data'
_THEN = ("Humidity (%)", "Wind at 2 m (km/day)", "Sunshine (hours)", "Radiation (MJ/m²/day)", "ETo")
_MAXIMUM, _MINIMUM = "Maximum temperature (°C)", "Minimum temperature (°C)"


def _numbers(line: str) -> list[str]:
    return re.findall(r"-?\d+\.?\d*", re.sub(r'(?<=\d),(?=\d+(\s|"|$))', ".", line) if " " in line.strip() else line)


def _read(lines: list[str], headings: tuple[str, ...], about: dict[str, str], kind: str, label: str) -> Values:
    rows = [row for row in map(_numbers, lines) if row]
    if len(rows) != 12 or {len(row) for row in rows} != {len(headings)}:
        raise InputError(
            f"{label}: a monthly {kind} file has twelve rows of {len(headings)} figures, and this one has not. If it "
            f"is "
            "daily, copy its table into a spreadsheet, with a column of dates."
        )
    grid: list[list[object]] = [[*pair] for pair in about.items()]
    grid += [["Month", *headings], *([month, *row] for month, row in enumerate(rows, 1))]
    source = {"climate_source": f"FAO {kind}, whose radiation is estimated from sunshine", "climate_basis": "estimated"}
    return typed_table.read([(grid, ",")], label) | source


def read_climwat(content: str, label: str) -> Values:
    first, *lines = content.split("\n")
    cells = next(csv.reader([first]))
    at = next(at for at, cell in enumerate(cells) if re.match(r"[NS]\.? ?L\b", cell))
    *name, elevation, latitude, side, longitude = cells[1 : at + 2]
    about = {"Site": ", ".join(name).title(), "Elevation": elevation, "Latitude": f"{latitude.lstrip('-')} {side[0]}"}
    climate = _read(lines, (_MAXIMUM, _MINIMUM, *_THEN), about, "CLIMWAT", label)
    return climate | {"longitude": (float(longitude) + 180) % 360 - 180 if float(longitude) > 180 else float(longitude)}


def read_cropwat(content: str, label: str) -> Values:
    lines = content.strip().split("\n")
    # The country and the station may be blank, so the position is the first line of two decimal figures.
    at = next(at for at, line in enumerate(lines[2:], 2) if len(_numbers(line)) == 2 and line.count(".") == 2)
    (latitude, longitude), (elevation,) = _numbers(lines[at]), _numbers(lines[at - 1])
    about = {"Elevation": elevation, "Latitude": latitude, "Longitude": longitude}
    about |= {"Site": lines[at - 2].strip('" ').title()} if at > 3 else {}
    return _read(lines[at + 1 :], (_MINIMUM, _MAXIMUM, *_THEN), about, "CROPWAT", label)
