"""A table of months, or a dated series, read by its headings."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from xlcalc.arrays import MONTH_DAYS, MONTHS, FloatArray
from xlcalc.climate.formats import stamps
from xlcalc.climate.formats.averaging import MJ_A_DAY_PER_WATT, average_records, twelve
from xlcalc.climate.formats.columns import DAY, Columns, Role, listed
from xlcalc.climate.formats.preamble import field_of, place_of
from xlcalc.climate.formats.table_layout import EXPECTED, Layout, lay_out
from xlcalc.errors import InputError
from xlcalc.inputs.schema import Given, Values
from xlcalc.inputs.tables import Grids, Table
from xlcalc.inputs.text import Percent, is_blank, match_key, month_number, parse_number
from xlcalc.solar.geometry import day_length

_YEARLY = ("year", "yearly", "annual", "ann", "mean", "average", "total", "sum")
_FILL = (-999, -9999, -99, -99.9, -999.9, 9999, -6999, -7999)
_MISSING = ("na", "nan", "nd", "null", "none", "")
_MOST_PROBLEMS = 12


def _cell(cells: list[Any], place: int) -> Any:
    return cells[place] if place < len(cells) else None


def _figures(table: Table, role: Role, place: int, problems: list[str]) -> FloatArray:
    """Return a column's numbers, with NaN for those that are missing."""
    cells, read = [_cell(cells, place) for _, cells in table.rows], {}
    for at, cell in enumerate(cells):
        if cell not in read:
            read[cell] = np.nan
            if not is_blank(cell) and (match_key(cell) not in _MISSING or "#" in str(cell)):
                try:
                    number = parse_number(cell, table.decimal)
                    read[cell] = number * 100 if isinstance(number, Percent) else number
                except InputError as error:
                    problems.append(f"{table.given(*table.rows[at], place).place} ({role[0]}): {error}")
    values = np.array([read[cell] for cell in cells], dtype=float)
    fills = (*_FILL, -9, *[999] * (len(cells) < 50)) if role[0] == "irradiation" else (*_FILL, 999, 999.9)
    return np.where(np.isin(values, fills), np.nan, values)


def _months(table: Table, parts: dict[str, int]) -> tuple[Table, list[stamps.Date]]:
    """Return a table's rows of months, each with its year (or 1) and its month."""
    if "month" not in parts:
        return table, [(1, month, 1) for month in range(1, 13)]
    labels = [table.given(*row, parts["month"]) for row in table.rows]
    numbers = [month_number(given.value) for given in labels]
    if len(set(numbers) - {None}) < len(MONTHS):
        # With all twelve there, any other row is a yearly mean or a footnote. Otherwise it may be the missing month.
        odd = [given for given, number in zip(labels, numbers, strict=True) if not number and not is_blank(given.value)]
        if odd := [given for given in odd if match_key(given.value) not in _YEARLY]:
            raise InputError(
                *(f"{it.place}: '{it.value}' is not a month. Use 1 to 12, or English names." for it in odd)
            )
    rows, dates = [], []
    for row, month, given in zip(table.rows, numbers, labels, strict=True):
        year = str(_cell(row[1], parts["year"]) if "year" in parts else getattr(given.value, "year", 1)).removesuffix(
            ".0"
        )
        if month:
            rows.append(row)
            dates.append((int(year) if year.isdecimal() and ("year" in parts or len(labels) > 14) else 1, month, 1))
    return replace(table, rows=rows), dates


def _by_parts(table: Table, parts: dict[str, int]) -> tuple[list[stamps.Date], list[float]]:
    problems: list[str] = []
    found = {
        name: np.array([month_number(_cell(cells, place)) or np.nan for _, cells in table.rows])
        if name == "month"
        else _figures(table, (name, ""), place, problems)
        for name, place in parts.items()
        if name not in ("time", "date")
    }
    ones = np.ones(len(table.rows))
    year, hours = found.get("year", 2000 * ones), found.get("hour", 0 * ones) + found.get("minute", 0 * ones) / 60
    frame = pd.DataFrame({"year": 2000 * ones, "month": found.get("month", ones), "day": found.get("day", ones)})
    days = pd.to_datetime(frame, errors="coerce")
    if "day" not in found:
        days = pd.to_datetime(pd.Series(year * 1000 + found["day_of_year"]), format="%Y%j", errors="coerce")
    if (bad := np.flatnonzero(days.isna() | np.isnan(year + hours))).size:
        raise InputError(*problems[:1] or [f"{table.label} row {table.rows[bad[0]][0]}: its date is not whole."])
    return list(zip(year.astype(int), days.dt.month, days.dt.day, strict=True)), hours.tolist()


def _date_column(table: Table, parts: dict[str, int]) -> int | None:
    """Return the column of whole dates: by its heading, or else the first one if it holds dates."""
    for place in (*(parts[name] for name in ("date", "time", "day", "month") if name in parts), 0):
        sample = [_cell(cells, place) for _, cells in table.rows[:3]]
        by_month = place == parts.get("month") and any(hasattr(cell, "month") for cell in sample)
        if not by_month and any(map(stamps.looks_like_date, sample)):
            return place
    return None


def _stamped(table: Table, parts: dict[str, int]) -> tuple[Table, list[stamps.Date], list[float]]:
    """Return the rows of records, with their dates and hours."""
    place = _date_column(table, parts)
    if place is None and "day_of_year" not in parts and not {"month", "day"} <= parts.keys():
        if "month" not in parts and (len(table.rows) != len(MONTHS) or parts):
            names = listed([f"'{each}'" for each in table.header if each])
            raise InputError(f"{table.label}: none of {names} holds a month or a date. Expected {EXPECTED}.")
        table, dates = _months(table, parts)
        return table, dates, [0.0] * len(dates)
    first = place if place is not None else min(parts.values())
    rows = [row for row in table.rows if match_key(_cell(row[1], first) or "") not in ("", *_YEARLY)]
    table = replace(table, rows=rows)
    if place is None:
        dates, hours = _by_parts(table, parts)
    else:
        texts, clock = zip(*(stamps.split_stamp(_cell(cells, place)) for _, cells in rows), strict=True)
        dates = stamps.dates_of(texts, table.header[place], lambda at: table.given(*rows[at], first).place)
        hours = [hour or 0.0 for hour in clock]
    if (other := parts.get("time", None if place is None else parts.get("hour"))) not in (None, place):
        hours = [_hour(table.given(*row, other)) for row in rows]
    return table, dates, hours


def _hour(given: Given) -> float:
    if (hour := stamps.split_stamp(given.value)[1]) is not None:
        return hour
    if not re.fullmatch(r"\d{1,4}(\.0)?", str(given.value)):
        raise InputError(f"{given.place}: '{given.value}' is not a time of day.")
    number = float(given.value)
    return number if number <= 24 else number // 100 + number % 100 / 60


def _place(layout: Layout, table: Table) -> tuple[Values, set[int]]:
    """Return what is said of the place, and the columns that say it."""
    columns, used = {}, set()
    for place, heading in enumerate(table.header):
        if not layout.headings[place].quantity and (name := field_of(heading)):
            used.add(place)
            filled = [row for row in table.rows if not is_blank(_cell(row[1], place))]
            if name in ("site", "latitude") and len({match_key(cells[place]) for _, cells in filled}) > 1:
                raise InputError(f"{table.label}: it holds more than one {name}. Give the rows of one place.")
            if filled:
                columns[name] = heading, table.given(*filled[0], place)
    return place_of(layout.around, columns, table.label, table.decimal), used


def _by_month(table: Table, dates: Sequence[stamps.Date], columns: Columns, raw: dict[Role, FloatArray]) -> Values:
    for at, date in enumerate(dates):
        if date[:2] in (each[:2] for each in dates[:at]):
            raise InputError(f"{table.label} row {table.rows[at][0]}: {MONTHS[date[1] - 1]} is given twice.")
    days = np.array([MONTH_DAYS[month - 1] + (month == 2 and calendar.isleap(year)) for year, month, _ in dates])
    months = [month for _, month, _ in dates]
    return {
        name: values if isinstance(values, str) else twelve(pd.Series(values, months).groupby(level=0).mean())
        for name, values in columns.quantities(raw, days).items()
    }


def _by_record(times: pd.DatetimeIndex, columns: Columns, raw: dict[Role, FloatArray]) -> Values:
    steps = np.diff(np.unique(times.to_numpy())) / np.timedelta64(1, "s")
    step = float(np.median(steps)) if steps.size else DAY
    if step > 1.1 * DAY:
        raise InputError(f"{columns.label}: its records are {step / DAY:g} days apart. Give daily or monthly ones.")
    daily = step > 0.9 * DAY
    if daily and times.duplicated().mean() > 0.4:
        raise InputError(f"{columns.label}: it has several records a day, but no column of times, or several places.")
    found = columns.quantities(raw, DAY if daily else step)
    about = {name: found.pop(name) for name in ("reading", "unused")}
    if "irradiation" in found:
        found["irradiation"] = found["irradiation"] / MJ_A_DAY_PER_WATT
    if not daily:
        found.pop("daily_range", None)  # that of one step is not the day's
    frame = pd.DataFrame(found, index=times.normalize() if daily else times)
    return average_records(frame, columns.label, daily=daily) | about


def read(grids: Grids, label: str) -> Values:
    layout = lay_out(grids, label)
    parts: dict[str, int] = {}
    for place, heading in enumerate(layout.table.header):
        if part := stamps.part_of(heading):
            parts.setdefault(part, place)
    if not layout.table.rows:
        raise InputError(f"{label}: there are no figures under its headings.")
    table, dates, hours = _stamped(layout.table, parts)
    about, described = _place(layout, table)
    columns = Columns.among(layout.headings, {*parts.values(), *described}, label)
    problems = [
        f"{label} row {number}: it has more cells than the header. Is a decimal comma unquoted?"
        for number, cells in table.rows
        if any(not is_blank(cell) and re.fullmatch(r"\d+", str(cell)) for cell in cells[layout.width :])
    ]
    raw = {role: _figures(table, role, place, problems) for role, place in columns.chosen.items()}
    if problems:
        raise InputError(*problems[:_MOST_PROBLEMS])
    monthly = len({date[:2] for date in dates}) == len(set(dates)) and not any(np.diff(hours))
    if monthly:
        climate = _by_month(table, dates, columns, raw)
        climate["reading"] += "" if parts or dates[0][0] > 1 else "; its twelve rows as January to December"
    else:
        ends_its_hour = max(hours) == 24 and min(hours) > 0
        times = stamps.from_dates(dates, np.array(hours) - ends_its_hour / 3600)
        climate = _by_record(times, columns, raw)
    if columns.is_relative_sunshine():
        if about.get("latitude") is None:
            raise InputError(f"{label}: its sunshine is a share of the daylight, so it needs a line with the latitude.")
        pairs = zip(climate["sunshine_hours"], day_length(about["latitude"]), strict=True)
        climate["sunshine_hours"] = [share and round(float(share * daylight), 4) for share, daylight in pairs]
    source = "A typed table" if monthly else "A dated series"
    return {"climate_source": source, "climate_basis": "of unstated origin"} | about | climate
