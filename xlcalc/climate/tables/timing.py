"""When each row of a table is for."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.climate.read_as import PARTS, Said
from xlcalc.climate.records.timeline import NO_LEAP_YEAR, NO_YEAR, Days
from xlcalc.climate.tables import stamps
from xlcalc.climate.tables.declared import Format
from xlcalc.climate.tables.layout import Layout
from xlcalc.climate.tables.stamps import Date
from xlcalc.climate.tables.swapped import unswapped
from xlcalc.climate.tables.vocabulary import is_figure, is_summary, month_named, month_of, part_of, year_of
from xlcalc.climate.unclear import listed, unclear
from xlcalc.errors import InputError
from xlcalc.inputs.text import is_blank

_FEW = 0.01  # of the rows, which may be left out for want of a date
_SAMPLE = 40  # rows


@dataclass(frozen=True)
class Dated:
    """A table's rows of records, each with its day and its hour. A month's day is its first."""

    layout: Layout
    days: Days
    hours: FloatArray
    is_monthly: bool
    parts: dict[str, int]
    zone: float | None = None
    doubts: list[str] = field(default_factory=list)

    def only(self, kept: Any) -> "Dated":
        rows = [row for row, is_kept in zip(self.layout.table.rows, kept, strict=True) if is_kept]
        return replace(self, layout=self.layout.with_rows(rows), days=self.days[kept], hours=self.hours[kept])


def _numbers(cells: list[Any]) -> FloatArray:
    """Return a column of years, days or hours, with NaN for anything else. "0100 UTC" is 100."""
    read = {}
    for cell in set(cells):
        found = re.fullmatch(r"(\d{1,14}(?:[.,]\d*)?)\s*(?:UTC|GMT|h|Z)?", str(cell))
        read[cell] = float(found[1].replace(",", ".")) if found else np.nan
    return np.array([read[cell] for cell in cells])


def _holds_dates(layout: Layout, place: int) -> bool:
    sample = [cells[place] for _, cells in layout.table.rows[:_SAMPLE] if place < len(cells)]
    return 2 * sum(map(stamps.looks_like_date, sample)) > len(sample)


def _largest(layout: Layout, place: int) -> float:
    return float(np.nan_to_num(_numbers(layout.cells(place))).max())


def _by_content(layout: Layout, taken: set[int]) -> dict[str, int]:
    """Find a column of dates or months whose heading does not say so."""
    others = [place for place in range(len(layout.codes)) if place not in taken]
    for place in others:
        if len(set(map(month_named, layout.cells(place)[:400])) - {None}) > 2:
            return {"month": place}
    for place in others[:3]:
        if _holds_dates(layout, place) and (place == 0 or not is_figure(layout.cells(place)[0])):
            return {"date": place}
    if 0 in others and (_numbers(layout.cells(0)[:_SAMPLE]) > 3e8).all():  # seconds since 1970
        return {"date": 0}
    is_counted = others and sorted(month_of(cell) or 0 for cell in layout.cells(others[0])[:12]) == list(range(1, 13))
    return {"month": others[0]} if is_counted and len(layout.table.rows) < 15 else {}


def _parts(layout: Layout, said: Said) -> dict[str, int]:
    """Return the column of each part of the date and time. One under "date" holds whole dates."""
    named = {part: layout.column_named(part, said[part]) for part in PARTS if part in said}
    parts: dict[str, int] = {}
    for place, heading in enumerate(layout.table.header):
        if (part := part_of(heading)) and place not in named.values():
            parts.setdefault(part, place)
    if "hour" in parts and 24 < _largest(layout, parts["hour"]) <= 100:  # HR is also the relative humidity
        del parts["hour"]
    if "date" in parts and not _holds_dates(layout, parts["date"]) and _largest(layout, parts["date"]) <= 31:
        cells = layout.cells(parts["date"])
        if "month" in parts or any(map(month_named, cells[:_SAMPLE])):
            parts.setdefault("day" if "month" in parts else "month", parts.pop("date"))
    parts |= named
    for part in ("time", "day", "month", "year"):
        is_counted = part in parts and part != "year" and _largest(layout, parts[part]) > 9999
        if "date" not in parts and part in parts and (is_counted or _holds_dates(layout, parts[part])):
            parts["date"] = parts.pop(part)
    if not parts.keys() & {"date", "month", "day of year"}:
        parts |= _by_content(layout, set(parts.values()))
    if "day" in parts and not parts.keys() & {"date", "month", "day of year"} and _largest(layout, parts["day"]) > 31:
        parts["day of year"] = parts.pop("day")
    return parts


def _rows_in_order(layout: Layout, said: Said) -> list[Date | None] | None:
    """Return the months of twelve rows that the user has said run from one month to another."""
    ends = [month_named(word) for word in re.split(r"\s+to\s+|-", said.get("dates", ""))]
    if len(ends) != 2 or ends[0] is None:
        return None
    count = len(layout.table.rows)
    if count not in (12, 13):
        raise InputError(f"{layout.table.label}: it has {count} rows, not twelve. Give it a column of months or dates.")
    return [*((NO_YEAR, (ends[0] - 1 + step) % 12 + 1, 0) for step in range(12)), None][:count]


def _undated(layout: Layout, parts: dict[str, int], doubts: list[str]) -> list[Date | None]:
    rows = [cells for _, cells in layout.table.rows]
    is_bare = all(is_blank(cell) or is_figure(cell) for cells in rows for cell in cells)
    if len(rows) == 12 and is_bare and not parts:
        doubts.append("It names no months, so its twelve rows were taken as January to December.")
        return [(NO_YEAR, month, 0) for month in range(1, 13)]
    names = listed([f"'{layout.name_of(place)}'" for place in range(len(layout.codes))])
    cause = f"none of {names} holds a month or a date that is understood."
    if len(rows) in (12, 13):
        raise unclear(layout.table.label, f"{cause} Say which months its rows are.", "dates=January to December")
    raise unclear(layout.table.label, f"{cause} Say which does, and how.", "date=HEADING; dates=DD/MM/YYYY")


def _years(layout: Layout, parts: dict[str, int]) -> list[int]:
    """Return each row's year. A pivot table writes it once: beside its first month, or in a row above that."""
    years, year = [], NO_YEAR
    for cell in layout.cells(parts.get("year", parts.get("month", 0))):
        text = str(cell).removesuffix(".0")
        if year_of(text) or ("year" in parts and text.isdecimal()):
            year = stamps.full_year(int(text))
        years.append(year)
    return years if parts.keys() & {"year", "month"} else [NO_YEAR] * len(years)


def _from_parts(layout: Layout, parts: dict[str, int]) -> list[Date | None]:
    years = _years(layout, parts)
    if "month" not in parts or ("day" not in parts and "day of year" in parts):
        counts = np.nan_to_num(_numbers(layout.cells(parts["day of year"]))).astype(int).tolist()
        if set(years) == {NO_YEAR} and 366 in counts:
            years = [NO_LEAP_YEAR] * len(years)
        return list(map(stamps.of_day_of_year, years, counts))
    months = list(map(month_of, layout.cells(parts["month"])))
    if "day" not in parts:
        return [(year, month, 0) if month else None for year, month in zip(years, months, strict=True)]
    days = np.nan_to_num(_numbers(layout.cells(parts["day"]))).astype(int).tolist()
    return [stamps.real(year, month or 0, day) for year, month, day in zip(years, months, days, strict=True)]


def _from_stamps(layout: Layout, place: int, said: Said) -> tuple[list[Date | None], FloatArray]:
    cells, where = layout.cells(place), f"{layout.table.label}, under '{layout.name_of(place)}'"
    pattern = stamps.pattern_said(said.get("dates", ""))
    if "dates" in said and not pattern:
        cause = f"'{said['dates']}' is not a way to write dates, such as DD/MM/YYYY, YYDDD, spreadsheet or unix."
        raise unclear("read_as", cause, "dates=DD/MM/YYYY")
    if not pattern and (stated := re.search(r"dd\W?mm\W?yy|mm\W?dd\W?yy", layout.table.header[place], re.IGNORECASE)):
        pattern = f"{stated[0].upper()}YY"
        # A spreadsheet may have put the day first, under a heading that says otherwise.
        texts = [stamps.split_stamp(cell)[0] for cell in cells]
        read = list(stamps.dates_of(texts, pattern, where).values())
        pattern = "" if 4 * read.count(None) > len(read) else pattern
    pattern = pattern or stamps.pattern_of_numbers(cells, where)
    texts, clock = zip(*(stamps.split_stamp(cell, pattern) for cell in cells), strict=True)  # type: ignore[assignment]
    by_text = stamps.dates_of(texts, pattern, where)
    return [by_text[text] for text in texts], np.array([hour or 0.0 for hour in clock])


def _clock(layout: Layout, parts: dict[str, int]) -> FloatArray | None:
    """Return the hours in columns of their own: 13:30, 1330, 13 and 30, or a spreadsheet's share of the day."""
    place = parts.get("time", parts.get("hour"))
    if place is None:
        return None
    cells = layout.cells(place)
    written = {cell: stamps.split_stamp(cell)[1] for cell in set(cells)}
    if any(hour is not None for hour in written.values()):
        return np.array([written[cell] for cell in cells], dtype=float)
    hours = _numbers(cells)
    most = np.nan_to_num(hours).max()
    if most > 24:
        return hours // 100 + hours % 100 / 60
    if 0 < most < 1:
        return np.round(hours * 1440) / 60
    return hours + _numbers(layout.cells(parts["minute"])) / 60 if "minute" in parts else hours


def _lacking(layout: Layout, dates: list[Date | None], hours: FloatArray, place: int, is_monthly: bool) -> list[int]:
    """Return the rows that hold figures, and are neither dated nor a summary."""
    if is_monthly and len({date[1] for date in dates if date}) == len(MONTHS) and len(dates) < 20:
        return []  # with all twelve there, any other row is a yearly mean or a footnote
    lacking = []
    for at, cell in enumerate(layout.cells(place)):
        if (dates[at] is None or np.isnan(hours[at])) and not is_blank(cell):
            row = layout.table.rows[at][1]
            is_yearly = is_summary(cell) or is_summary(row[0]) or (is_monthly and year_of(cell))
            if not is_yearly and not re.fullmatch(r"\d{4}13", str(cell)) and sum(map(is_figure, row)) > 0:
                lacking.append(at)
    return lacking


def _zone(layout: Layout, parts: dict[str, int]) -> float | None:
    places = [parts[part] for part in ("hour", "time", "date") if part in parts]
    texts = [text for place in places for text in (layout.table.header[place], str(layout.cells(place)[0]))]
    return next((zone for text in texts if (zone := stamps.zone_in(text)) is not None), None)


def dated(layout: Layout, form: Format, said: Said) -> Dated:
    """Return the rows that are records, with their times."""
    if not layout.table.rows:
        raise InputError(f"{layout.table.label}: there are no figures under its headings. Download or save it again.")
    parts, hours = _parts(layout, said), np.zeros(len(layout.table.rows))
    doubts: list[str] = []
    if (dates := _rows_in_order(layout, said)) is None:
        if "date" in parts:
            dates, hours = _from_stamps(layout, parts["date"], said)
        elif parts.keys() & {"month", "day of year"}:
            dates = _from_parts(layout, parts)
        else:
            dates = _undated(layout, parts, doubts)
        if parts.keys() & {"date", "day"}:
            dates = unswapped(layout.cells(parts.get("date", 0)), dates, said, layout.table.label, doubts)
        clock = _clock(layout, parts)
        hours = hours if clock is None or np.isnan(clock).all() else np.where(clock <= 24, clock, np.nan)
    distinct = {date for date in dates if date}
    is_monthly = len({date[:2] for date in distinct}) == len(distinct) and (
        len(distinct) > 2 or not any(day for *_, day in distinct)
    )
    place = next((parts[part] for part in ("date", "day", "day of year", "month") if part in parts), 0)
    lacking = _lacking(layout, dates, hours, place, is_monthly)
    if not layout.is_as_written and "day" in parts:  # a grid of days by months has a 30 February, perhaps with a fill
        lacking = []
    kept = np.array([date is not None for date in dates]) & ~np.isnan(hours)
    if len(lacking) > _FEW * len(dates) or not kept.any():
        at = next(iter(lacking), 0)
        what = "a month" if "date" not in parts and is_monthly else "a date" if dates[at] is None else "at a known time"
        words = "dates=January to December" if len(dates) in (12, 13) else "dates=DD/MM/YYYY"
        cause = f"'{layout.cells(place)[at]}' is not {what}. Mend it, or say how the dates are written."
        raise unclear(layout.where(at, place), cause, words if dates[at] is None else "time=HEADING")
    if lacking:
        cells = layout.cells(place)
        doubts.append(f"Rows with no real date were left out: {listed([repr(str(cells[at])) for at in lacking], 4)}.")
    year, month, day = np.array([date or (NO_YEAR, 1, 1) for date in dates]).T
    days = ((year - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]")
    if is_monthly:
        hours = np.zeros(len(dates))
    else:
        days = days + np.maximum(day - 1, 0)
        if form.closes_the_day and not np.nan_to_num(hours).any():
            days = days - 1
    return Dated(layout, days, hours, is_monthly, parts, _zone(layout, parts), doubts).only(kept)
