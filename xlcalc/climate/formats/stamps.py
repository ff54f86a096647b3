"""Dates and times, as loggers, services and spreadsheets write them."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from xlcalc.errors import InputError
from xlcalc.inputs.text import match_key, month_number

Date = tuple[int, int, int]  # year, month, day

_PARTS = {
    "year": r"year|yr|yyyy",
    "month": r"months?(no|number|name)?|mon|mo|mm",
    "day": r"day|dy|dd",
    "day_of_year": r"doy|dayofyear|julianday",
    "hour": r"hour|hr|hh",
    "minute": r"minute|mi",
    "date": r"(utc|local|observation|measurement)?(date|timestamp|periodend|periodstart|validtime)\w*",
    "time": r"(utc|local)?time(utc|gmt|local|ofday|iso8601|hhmm(ss)?|lst)?\d*|unixtime",
}
_CLOCK = re.compile(r"(?:^|[T\s,_]+)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?.*$", re.IGNORECASE)
_PACKED = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)[:T ]?(?:([0-2]\d)([0-5]\d)?\d{0,2})?")
_SPREADSHEET_DAYS, _UNIX_SECONDS = (10_000, 80_000), (1e8, 1.9e9)


def part_of(heading: str) -> str | None:
    """Return which part of a date or time a heading names, if any."""
    key = match_key(re.sub(r"\(.*\)|\[.*\]", "", heading))
    return next((name for name, pattern in _PARTS.items() if re.fullmatch(pattern, key)), None)


def from_parts(year: Any, month: Any, day: Any, hour: Any = 0) -> pd.DatetimeIndex:
    """Return times that keep each record's month, day and hour. Each year becomes a leap one, so 29 February stands."""
    leap = 1904 + 4 * (pd.factorize(np.broadcast_to(year, np.shape(month)))[0] % 49)
    dates = pd.to_datetime(pd.DataFrame({"year": leap, "month": np.asarray(month), "day": np.asarray(day)}))
    return pd.DatetimeIndex(dates + pd.to_timedelta(np.asarray(hour, dtype=float), unit="h"))


def from_dates(dates: Sequence[Date], hour: Any) -> pd.DatetimeIndex:
    year, month, day = np.array(dates).T
    return from_parts(year, month, day, hour)


def split_stamp(value: Any) -> tuple[str, float | None]:
    """Return a cell's date as text, and its hour if it has one."""
    text = str(value).strip()
    if packed := _PACKED.fullmatch(text.removesuffix(".0")):
        return "-".join(packed.groups()[:3]), int(packed[4]) + int(packed[5] or 0) / 60 if packed[4] else None
    if re.fullmatch(r"\d{5,10}([.,]\d+)?", text):
        number = float(text.replace(",", "."))
        if _SPREADSHEET_DAYS[0] < number < _SPREADSHEET_DAYS[1]:
            return split_stamp(datetime.datetime(1899, 12, 30) + datetime.timedelta(seconds=round(number * 86_400)))
        if _UNIX_SECONDS[0] < number < _UNIX_SECONDS[1]:
            return split_stamp(datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=number))
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "p") if clock[3] else int(clock[1])
        return text[: clock.start()], hour + int(clock[2]) / 60
    return text, None


def _date(text: str, *, day_first: bool) -> Date | None:
    words = [word for word in re.findall(r"[^\W\d_]+|\d+", text) if word.isdecimal() or month_number(word)]
    named = next((word for word in words if not word.isdecimal()), None)
    numbers = [int(word) for word in words if word.isdecimal()]
    if len(words) == 2 and (named or max(numbers) > 31):  # a month of a year
        year, month, day = max(numbers), month_number(named or min(numbers)) or 0, 1
    elif len(words) != 3 or len(numbers) < 2:
        return None
    elif named:
        (day, year), month = numbers[::-1] if numbers[0] > 31 else numbers, month_number(named) or 0
    elif numbers[0] > 31:
        year, month, day = numbers
    else:
        (day, month), year = numbers[:2] if day_first else numbers[1::-1], numbers[2]
    try:
        datetime.date(2000, month, day)
    except (ValueError, OverflowError):
        return None
    return year, month, day


def looks_like_date(value: Any) -> bool:
    text = split_stamp(value)[0]
    return not re.fullmatch(r"-?\d*[.,]?\d*", text) and any(_date(text, day_first=first) for first in (True, False))


def dates_of(texts: Sequence[str], heading: str, place: Callable[[int], str]) -> list[Date]:
    """Return the dates. Whether day or month comes first must be plain from the heading or from the whole column."""
    stated = re.search(r"(dd\W?mm)|mm\W?dd\W?yy", heading.lower())
    orders = [bool(stated[1])] if stated else [True, False]
    readings = [{text: _date(text, day_first=first) for text in dict.fromkeys(texts)} for first in orders]
    readings.sort(
        key=lambda each: (list(each.values()).count(None), -len({date and date[1] for date in each.values()}))
    )
    best, other = readings[0], readings[-1]
    if unread := [text for text, date in best.items() if date is None]:
        raise InputError(f"{place(texts.index(unread[0]))}: '{unread[0]}' is not a date.")
    if best != other and None not in other.values() and len({date and date[1] for date in other.values()}) > 1:
        text = next(text for text in best if best[text] != other[text])
        raise InputError(
            f"{place(texts.index(text))}: '{text}' could have the day or the month first. Add (DD/MM/YYYY) or "
            "(MM/DD/YYYY) to the heading."
        )
    return [date for text in texts if (date := best[text])]
