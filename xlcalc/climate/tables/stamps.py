"""Dates and times, as loggers, models, services and spreadsheets write them."""

import calendar
import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from xlcalc.climate.tables.vocabulary import month_named
from xlcalc.climate.unclear import unclear

#: A year, a month and a day. The day is 0 for a whole month.
Date = tuple[int, int, int]

SPREADSHEET, UNIX = "spreadsheet", "unix"
_ORDERS = {"dmy": "DD/MM/YYYY", "mdy": "MM/DD/YYYY", "ymd": "YYYY/MM/DD"}
_CLOCK = re.compile(r"(?:^|[T\s,_]+)(\d{1,2})[:h](\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\b)?.*$", re.IGNORECASE)
_PACKED = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)[:T ]?(?:([0-2]\d)([0-5]\d)?\d{0,2})?")
_YEAR_AND_DAY = re.compile(r"((?:18|19|20|21)\d\d)[-/ ]?([0-3]\d\d)")
_YEAR_AND_MONTH = re.compile(r"((?:18|19|20|21)\d\d)([01]\d)")
_NUMBER = re.compile(r"\d{1,13}([.,]\d+)?")
_TOKENS = {
    "YYYY": r"(?P<y>\d{4})", "YY": r"(?P<y>\d\d)", "MM": r"(?P<m>\d\d)", "DDD": r"(?P<n>\d{3})", "DD": r"(?P<d>\d\d)",
}  # fmt: skip


def full_year(year: int) -> int:
    if year >= 100:
        return year
    return year + (2000 if year < 50 else 1900)


def of_day_of_year(year: int, day: int) -> Date | None:
    if not (1 <= day <= 365 + calendar.isleap(year) and 0 < year < 9999):
        return None
    date = datetime.date(year, 1, 1) + datetime.timedelta(day - 1)
    return year, date.month, date.day


def real(year: int, month: int, day: int) -> Date | None:
    try:
        datetime.date(year, month, day)
    except (ValueError, OverflowError):
        return None
    return year, month, day


def _counted(text: str, pattern: str) -> str:
    number = float(text.replace(",", "."))
    with suppress(OverflowError):
        if pattern == SPREADSHEET:
            return str(datetime.datetime(1899, 12, 30) + datetime.timedelta(minutes=round(number * 1440)))
        return str(datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=number / (1000 if number > 1e11 else 1)))
    return text


def split_stamp(value: Any, pattern: str = "") -> tuple[str, float | None]:
    """Return a cell's date as text, and its hour if it has one.

    >>> split_stamp("3/1/23 1:30 PM"), split_stamp(45000.5, SPREADSHEET)
    (('3/1/23', 13.5), ('2023-03-15', 12.0))
    """
    text = "" if value is None else str(value).strip().removesuffix(".0")
    if pattern in (SPREADSHEET, UNIX) and _NUMBER.fullmatch(text):
        text = _counted(text, pattern)
    if packed := _PACKED.fullmatch(text):
        return "-".join(packed.groups()[:3]), int(packed[4]) + int(packed[5] or 0) / 60 if packed[4] else None
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "p") if clock[3] else int(clock[1])
        return text[: clock.start()], hour + int(clock[2]) / 60
    return text, None


def _in_order(text: str, order: str) -> Date | None:
    """Read a date whose parts are set apart. `order` counts only where the date itself does not show it."""
    if found := _YEAR_AND_DAY.fullmatch(text):
        return of_day_of_year(int(found[1]), int(found[2]))
    found = _YEAR_AND_MONTH.fullmatch(text)
    words = list(found.groups()) if found else re.findall(r"[^\W\d_]+|\d+", text)
    numbers = [int(word) for word in words if word.isdecimal()]
    if len(words) > 6:
        return None
    names = [month for word in words if (month := month_named(word))][-1:]  # "mar." may also be a Tuesday
    if names and len(numbers) == 1:
        return full_year(numbers[0]), names[0], 0
    if names and len(numbers) == 2:
        day, year = numbers[::-1] if numbers[0] > 31 else numbers
        return real(full_year(year), names[0], day)
    if len(numbers) == len(words) == 2 and 1800 < max(numbers) < 2200 and 1 <= min(numbers) <= 12:
        return max(numbers), min(numbers), 0
    if len(numbers) != 3 or len(words) > 4 or not re.search(r"\d+\W+\d+\W+\d", text):
        return None
    parts = dict(zip("ymd" if numbers[0] > 99 and order != "ydm" else order, numbers, strict=True))
    return real(full_year(parts["y"]), parts["m"], parts["d"])


def _by_pattern(text: str, pattern: str) -> Date | None:
    """Read a date by a pattern such as DD/MM/YYYY or YYDDD."""
    tokens = re.findall("|".join(_TOKENS), pattern)
    digits = re.sub(r"\D", "", text) if "DDD" in tokens else text
    if not digits.isdecimal():
        order = "".join(dict.fromkeys(re.findall("[YMD]", pattern))).lower()
        return _in_order(text, order if len(order) == 3 else "dmy")
    found = re.fullmatch("".join(map(_TOKENS.__getitem__, tokens)), digits.zfill(len("".join(tokens))))
    if found is None:
        return None
    parts = {name: int(part) for name, part in found.groupdict().items()}
    year = full_year(parts.get("y", 2001))
    if "n" in parts:
        return of_day_of_year(year, parts["n"])
    date = real(year, parts.get("m", 0), parts.get("d", 1))
    return date if date is None or "d" in parts else (year, parts["m"], 0)


def looks_like_date(value: Any) -> bool:
    text = split_stamp(value)[0]
    return not re.fullmatch(r"-?\d*[.,]\d*", text) and any(_in_order(text, order) for order in _ORDERS)


def pattern_said(typed: str) -> str:
    """Return the pattern that a user's words give, or "" if they give none."""
    if typed.lower() in (SPREADSHEET, "excel", UNIX):
        return UNIX if typed.lower() == UNIX else SPREADSHEET
    plain = {"DAY FIRST": "DD/MM/YYYY", "MONTH FIRST": "MM/DD/YYYY"}.get(typed.upper(), typed.upper())
    plain = re.split(r"[ T]*H", plain)[0].replace("A", "Y").replace("J", "D")
    tokens = [token[0] for token in re.findall("|".join(_TOKENS), plain)]
    is_whole = re.fullmatch(r"[YMD\W]+", plain) and len(tokens) == len(set(tokens))
    return plain if is_whole and ("M" in plain or "DDD" in plain) else ""


def pattern_of_numbers(cells: Sequence[Any], place: str) -> str:
    """Return how a column of bare numbers tells its dates, or "" if it is not such a column."""
    texts = {str(cell).removesuffix(".0") for cell in cells}
    numbers = [float(text.replace(",", ".")) for text in texts if _NUMBER.fullmatch(text)]
    if 2 * len(numbers) <= len(texts) or sum(bool(_PACKED.fullmatch(text)) for text in texts) >= 0.99 * len(numbers):
        return ""
    if min(numbers) > 1e8:
        return UNIX
    if max(numbers) > 99_999 or max(numbers) < 367:
        return ""
    as_days_of_year = all(number.is_integer() and 1 <= number % 1000 <= 366 for number in numbers)
    if not as_days_of_year:
        return SPREADSHEET if min(numbers) > 10_000 and max(numbers) < 80_000 else ""
    is_daily = len(numbers) > 0.5 * 365 * len({number // 1000 for number in numbers})
    if not 10_000 < min(numbers) < 80_000 or (is_daily and max(numbers) - min(numbers) > 1000):
        return "YYDDD"
    least = f"{min(numbers):.0f}"
    raise unclear(
        place,
        f"{least} could be day {int(least[2:])} of {full_year(int(least[:2]))}, or a spreadsheet's number for "
        f"{split_stamp(least, SPREADSHEET)[0]}. For the second, say dates=spreadsheet.",
        "dates=YYDDD",
    )


def _span(dates: Sequence[Date]) -> int:
    days = [year * 372 + month * 31 + day for year, month, day in dates]
    return max(days) - min(days) + 1


def dates_of(texts: Sequence[str], pattern: str, place: str) -> dict[str, Date | None]:
    """Return the date of each text, or None. With no pattern, the whole column must show which part comes first."""
    distinct = list(dict.fromkeys(texts))
    if pattern and pattern not in (SPREADSHEET, UNIX):
        return {text: _by_pattern(text, pattern) for text in distinct}
    readings = {order: {text: _in_order(text, order) for text in distinct} for order in _ORDERS}
    dates = {order: [date for date in reading.values() if date] for order, reading in readings.items()}
    orders = [order for order in _ORDERS if len(dates[order]) == max(map(len, dates.values()))]
    if not dates[orders[0]]:
        return readings[orders[0]]
    first_days = [order for order in orders if {date[2] for date in dates[order]} == {1}]
    orders = sorted(first_days or orders, key=lambda order: _span(dates[order]))
    best = readings[orders[0]]
    for order in orders[1:]:
        if readings[order] != best and _span(dates[order]) < 2 * _span(dates[orders[0]]):
            text = next(text for text in best if best[text] != readings[order][text])
            cause = f"'{text}' could have the day or the month first. If it is {_ORDERS[order]}, say that instead."
            raise unclear(place, cause, f"dates={_ORDERS[orders[0]]}")
    return best


def zone_in(text: str) -> float | None:
    """Return the hours ahead of UTC that a heading or a stamp states.

    >>> zone_in("Date Time, GMT-04:30"), zone_in("2020-01-01T00:00+02:00"), zone_in("Hora UTC"), zone_in("2020-01-01")
    (-4.5, 2.0, 0.0, None)
    """
    text = text.replace("−", "-")
    if found := re.search(r"(?:UTC|GMT|:\d\d) ?([-+])(\d\d?)(?::?(\d\d)|(\.\d+))?\b", text, re.IGNORECASE):
        hours = int(found[2]) + int(found[3] or 0) / 60 + float(found[4] or 0)
        return -hours if found[1] == "-" else hours
    return 0.0 if re.search(r"(?i:UTC|GMT)|\dZ$", text) else None


def zone_named(text: str) -> float | None:
    """Return the hours ahead of UTC of "UTC+3", "-5" or "Africa/Nairobi". Summer time is not counted."""
    import zoneinfo

    with suppress(zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        if "/" in text:
            winter = datetime.datetime(2021, 1, 1, tzinfo=zoneinfo.ZoneInfo(text))
            nothing = datetime.timedelta()
            return ((winter.utcoffset() or nothing) - (winter.dst() or nothing)).total_seconds() / 3600
    hours = zone_in(f"UTC{float(text):+g}" if re.fullmatch(r"[-+]?\d+(\.\d+)?", text) else text)
    return hours if hours is not None and -12 <= hours <= 14 else None
