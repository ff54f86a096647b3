"""A twelve-month table that someone typed, with the months down the side or across the top."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from xlcalc.arrays import MONTH_DAYS, MONTHS
from xlcalc.climate.averaging import irradiation_factor
from xlcalc.climate.inputs import CLIMATE, WIND_AT_2_M
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.tables import Grids, Table, find_table
from xlcalc.inputs.text import Percent, is_blank, match_key, month_number, parse_number

# The first pattern that a heading matches says what it is. Headings are matched as `key` leaves them.
_HEADINGS = {
    "month": r"months?(no|number|name)?$|mon$",
    "ignored": r".*(diffuse|direct|clearsky|extraterr|tilt|slope|direction|dew|soil)",
    "daily_range": r".*range",
    "maximum": r"(t|temp|temperature)max|(mean|daily)?max(imum)?temp",
    "minimum": r"(t|temp|temperature)min|(mean|daily)?min(imum)?temp",
    "sunshine_hours": r".*sunshine|sunh",
    "irradiation": r".*(radiation|irradiance|insolation)|ghi",
    "temperature": r"(mean|average|avg|air|ambient)*temp|t(mean|avg|2m)",
    "humidity": r".*humidity|rh",
    "wind_speed": r"(mean|average)?wind|ws\d",
    "latitude": r"lat(itude)?(deg\w*|n|s)?$",
    "longitude": r"lon(g|gitude)?(deg\w*|e|w)?$",
    "elevation": r"elev|altitude",
    "site": r"(site|town|place|station|location)(name)?$",
    "climate_source": r"(climate)?source$",
    "climate_basis": r"(climate)?basis$",
}
_TEXT = ("site", "climate_source", "climate_basis")
_ABOUT = ("latitude", "longitude", "elevation", *_TEXT)
_YEARLY = ("year", "annual", "ann", "mean", "average", "total")
_FILL = (-999, -9999, -99, -99.9, 999, 9999)
_MISSING = ("na", "nan", "nd", "null", "none", "")
_EXPECTED = (
    "a weather file (EPW, TMY3, NSRDB, SAM, PVGIS or NASA POWER) or a table with the headings "
    "month, irradiation (or sunshine hours) and temperature"
)


def _meaning(heading: object) -> str | None:
    found = next((name for name, pattern in _HEADINGS.items() if re.match(pattern, match_key(heading))), None)
    return None if found == "ignored" else found


def _months_down(grid: list[list[Any]]) -> list[list[Any]]:
    """Turn the table if its months run across."""
    for number, row in enumerate(grid[:40]):
        if [month_number(cell) for cell in row[1:] if month_number(cell)] == list(range(1, 13)):
            turned = [list(column) for column in zip_longest(*grid[number:])]
            turned[0][0] = "month"
            return grid[:number] + turned
    return grid


def _number(given: Given, name: str, problems: list[str]) -> float | None:
    if is_blank(given.value) or (match_key(given.value) in _MISSING and "#" not in str(given.value)):
        return None
    try:
        number = parse_number(given.value, given.decimal)
    except InputError as error:
        problems.append(f"{given.place} ({name}): {error}")
        return None
    number = number * 100 if isinstance(number, Percent) else number
    return None if number in _FILL and not (name == "elevation" and number == 999) else number


def _converted(name: str, heading: str, value: float, month: int) -> float:
    """Return a value in the declared unit, from the unit that its heading states."""
    words = match_key(heading)
    if re.search(r"month|mo$", words) and "day" not in words and name in ("irradiation", "sunshine_hours"):
        value /= MONTH_DAYS[month] if re.search(r"(/|per |_)mo|total|sum", heading.lower()) else 1
    if name == "irradiation":
        return value * (irradiation_factor(heading) or 1.0)
    if name == "wind_speed":
        speed = next((to for unit, to in (("kmh", 1 / 3.6), ("mph", 0.44704), ("knot", 0.51444)) if unit in words), 1)
        return value * speed / (WIND_AT_2_M if re.search(r"(?<!\d)2m", words) else 1)
    if re.search(r"°\s*f\b|\(f\)|_f$|deg\s*f|fahrenheit", heading.lower()):
        return value / 1.8 if name == "daily_range" else (value - 32) / 1.8
    return value


def _about(table: Table, columns: dict[str, int], problems: list[str]) -> Values:
    """Return the position, name and source, from lines above the table or from columns in it."""
    found: dict[str, tuple[str, Given]] = {}
    for number, row in enumerate(table.preamble, 1):
        cells = [cell for cell in row if not is_blank(cell)]
        cells = re.split(r"\s*[:=]\s*", str(cells[0]), maxsplit=1) if len(cells) == 1 else cells
        if len(cells) > 1 and (name := _meaning(cells[0])) in _ABOUT:
            found[str(name)] = str(cells[0]), Given(cells[1], f"{table.label} row {number}", table.decimal)
    for name in (name for name in _ABOUT if name in columns):
        filled = [given for row in table.rows if not is_blank((given := table.given(*row, columns[name])).value)]
        if name in ("site", "latitude") and len({match_key(given.value) for given in filled}) > 1:
            raise InputError(f"{table.label}: it holds more than one {name}. Give the twelve rows of one place.")
        if filled:
            found[name] = table.header[columns[name]], filled[0]
    about: Values = {}
    for name, (heading, given) in found.items():
        if name in _TEXT:
            about[name] = str(given.value)
            continue
        compass = re.fullmatch(r"(.*?)\s*°?\s*([NSEW]?)", str(given.value).strip())
        assert compass is not None
        mark = "." if "," not in compass[1] and name != "elevation" else given.decimal
        figure = _number(Given(compass[1], given.place, mark), name, problems)
        south_or_west = compass[2] in ("S", "W") or re.search(r"\b[SW]\)?$", heading)
        about[name] = -abs(figure) if figure and south_or_west else figure
    return about


def read(grids: Grids, label: str) -> Values:
    grids = [(_months_down(grid), delimiter) for grid, delimiter in grids]
    table = find_table(grids, label, lambda heading: _meaning(heading) not in (None, *_ABOUT), _EXPECTED)
    columns: dict[str, int] = {}
    for position, heading in enumerate(table.header):
        if (name := _meaning(heading)) and columns.setdefault(name, position) != position:
            raise InputError(f"{label}: both '{table.header[columns[name]]}' and '{heading}' give {name}. Keep one.")
    if "month" not in columns:
        raise InputError(f"{label}: there is no column 'month'. Expected {_EXPECTED}.")
    problems: list[str] = []
    labels = {number: table.given(number, cells, columns["month"]) for number, cells in table.rows}
    if len({month_number(given.value) for given in labels.values()} - {None}) < len(MONTHS):
        # With all twelve there, any other row is a yearly mean or a footnote. Otherwise it may be the missing month.
        problems += [
            f"{given.place}: '{given.value}' is not a month. Use 1 to 12, or English names."
            for given in labels.values()
            if not is_blank(given.value) and not month_number(given.value) and match_key(given.value) not in _YEARLY
        ]
    table = replace(table, rows=[row for row in table.rows if month_number(labels[row[0]].value)])
    about = _about(table, columns, problems)
    monthly: dict[str, list[Any]] = {name: [None] * 12 for name in columns if name not in ("month", *_ABOUT)}
    seen = set()
    for number, cells in table.rows:
        month = month_number(labels[number].value) or 0
        if month in seen:
            problems.append(f"{label} row {number}: {MONTHS[month - 1]} is given twice.")
        seen.add(month)
        if len(cells) > len(table.header) and not any(map(is_blank, cells[len(table.header) :])):
            problems.append(f"{label} row {number}: it has more cells than the header. Is a decimal comma unquoted?")
        for name, values in monthly.items():
            value = _number(table.given(number, cells, columns[name]), name, problems)
            if value is not None:
                values[month - 1] = round(float(_converted(name, table.header[columns[name]], value, month - 1)), 4)
    if problems:
        raise InputError(*problems)
    if {"maximum", "minimum"} <= monthly.keys():
        pairs = [None if None in pair else pair for pair in zip(monthly["maximum"], monthly["minimum"], strict=True)]
        monthly.setdefault("temperature", [pair and (pair[0] + pair[1]) / 2 for pair in pairs])
        monthly.setdefault("daily_range", [pair and round(pair[0] - pair[1], 4) for pair in pairs])
    climate = {name: values for name, values in monthly.items() if name in CLIMATE.inputs and set(values) != {None}}
    if "irradiation" in climate:
        climate.pop("sunshine_hours", None)
    return {"climate_source": "A typed table", "climate_basis": "of unstated origin"} | about | climate
