"""What every reader yields: records, each with its time, its length and its figures."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.climate.read_as import Said
from xlcalc.climate.unclear import listed, unclear
from xlcalc.errors import InputError
from xlcalc.solar.geometry import MEAN_DAYS

Days = NDArray[np.datetime64]
Flags = NDArray[np.bool_]
#: The year of records that have none. It is no leap year, so a February of normals has 28 days.
NO_YEAR = 1601
#: The same, for days that are counted up to 366.
NO_LEAP_YEAR = 1604
#: In place of a figure that cannot be right. One that is merely missing is NaN.
IMPOSSIBLE = np.inf
LONGEST_STEP = 3 * 3600  # seconds, of records within a day

_DAY = 86_400


def month_index(days: Days) -> NDArray[np.int64]:
    """Return 0 for January."""
    return days.astype("datetime64[M]").astype(np.int64) % 12


def day_of_year(days: Days) -> FloatArray:
    return (days - days.astype("datetime64[Y]")).astype(float) + 1


def day_name(day: np.datetime64, *, is_monthly: bool = False) -> str:
    year, month, number = map(int, str(day).split("-"))
    words = [str(number), MONTHS[month - 1], str(year)]
    return " ".join(words[1 if is_monthly else 0 : 2 if year in (NO_YEAR, NO_LEAP_YEAR) else 3])


def named_days(days: Days) -> str:
    """Name days in runs.

    >>> named_days(np.array(["2023-10-05", "2023-10-06", "2023-11-02"], dtype="datetime64[D]"))
    '5 Oct 2023 to 6 Oct 2023, 2 Nov 2023'
    """
    days = np.unique(days)
    runs = np.split(days, np.flatnonzero(np.diff(days).astype(int) > 1) + 1)
    return listed([" to ".join(dict.fromkeys(map(day_name, (run[0], run[-1])))) for run in runs], 6)


@dataclass(frozen=True)
class Timeline:
    """The times of a file's records, in the file's order."""

    step: str  # "month", "day", or "hour" for anything shorter
    days: Days
    hours: FloatArray
    seconds: FloatArray  # the length of each; NaN where that cannot be told

    @cached_property
    def moments(self) -> NDArray[np.int64]:
        return self.days.astype(np.int64) * _DAY + np.round(self.hours * 3600).astype(np.int64)

    @cached_property
    def day_of_year(self) -> FloatArray:
        return MEAN_DAYS[month_index(self.days)] if self.step == "month" else day_of_year(self.days)

    @property
    def described(self) -> str:
        """Say how many records there are, how long, and from when to when."""
        ends = (day_name(day, is_monthly=self.step == "month") for day in (self.days.min(), self.days.max()))
        minutes = np.unique(np.round(self.seconds[~np.isnan(self.seconds)] / 60))
        length = (
            f"{' or '.join(f'{each:g}' for each in minutes[:4])} minutes" if self.step == "hour" else f"a {self.step}"
        )
        return f"{len(self.days):,} of {length}, from {' to '.join(ends)}"

    def increments(self, totals: FloatArray) -> FloatArray:
        """Return what each record adds to a total that starts again every day."""
        order = np.argsort(self.moments, kind="stable")
        rises = np.diff(totals[order], prepend=np.nan)
        restarted = rises < -0.01 * np.abs(np.roll(totals[order], 1))
        follows = np.diff(self.moments[order], prepend=0) <= 1.01 * self.seconds[order]
        added = np.empty(len(totals))
        added[order] = np.where(follows, np.where(restarted, totals[order], rises), np.nan)
        return added


@dataclass(frozen=True)
class Series:
    """One quantity in a climate's unit. Light and sunshine are amounts a day, whatever the record's length."""

    values: FloatArray
    source: str  # the headings, quoted
    unit: str  # that they were read in
    columns: tuple[int, ...]
    is_stated: bool  # the unit was, by the file or the user
    #: The same figures read in another unit, so that a refusal can offer one that fits.
    in_unit: Callable[[str], FloatArray] | None = None
    has_two_units: bool = False  # the user gave another for some dates
    needs_temperature: bool = False  # it is worked out with that

    @property
    def as_read(self) -> str:
        return self.source if self.unit in self.source else f"{self.source} ({self.unit})"


@dataclass(frozen=True)
class Records:
    label: str
    timeline: Timeline
    series: dict[str, Series]
    latitude: float | None = None
    longitude: float | None = None
    zone: float | None = None  # hours ahead of UTC
    trusted: frozenset[str] = frozenset()
    doubts: list[str] = field(default_factory=list)
    is_modelled: bool = False  # its light is from satellites or a model, not from a sensor
    may_hold_times: bool = False  # it has no column of times, but has one that is not understood


def _lengths(moments: Any) -> FloatArray:
    """Return the seconds that each of these sorted moments stands for: its day's usual step.

    A day on which the step changes has none, as it cannot be told which side of each stamp its record covers.
    """
    _, starts = np.unique(moments // _DAY, return_index=True)
    gaps = [np.sort(np.diff(day)) for day in np.split(moments, starts[1:])]
    usual = np.array([day[len(day) // 4] if len(day) else np.nan for day in gaps], dtype=float)
    changes = np.abs(np.diff(usual)) > 0.1 * usual[1:]
    for at in np.flatnonzero(np.append(changes, False) | np.append(False, changes)):
        if len(gaps[at]) and gaps[at][-1] > 1.1 * gaps[at][0]:
            usual[at] = np.nan
    usual[usual > 1.1 * LONGEST_STEP] = np.nan
    return np.repeat(usual, np.diff(starts, append=len(moments)))


def timeline_of(days: Days, hours: FloatArray, is_monthly: bool, label: str) -> Timeline:
    if is_monthly:
        lengths = ((days.astype("datetime64[M]") + 1).astype("datetime64[D]") - days).astype(float)
        return Timeline("month", days, hours, lengths * _DAY)
    moments, which = np.unique(days.astype(np.int64) * _DAY + np.round(hours * 3600).astype(int), return_inverse=True)
    usual = float(np.median(np.diff(moments))) if len(moments) > 1 else _DAY
    if usual > 2.1 * _DAY:
        raise InputError(f"{label}: its records are {usual / _DAY:g} days apart. Give daily or monthly ones.")
    if usual > 0.9 * _DAY:
        return Timeline("day", days, np.zeros(len(days)), np.full(len(days), float(_DAY)))
    if usual > 1.1 * LONGEST_STEP:
        raise InputError(
            f"{label}: its records are {usual / 3600:g} hours apart, so they do not cover the whole day. Give daily "
            "ones, or those of every three hours or less."
        )
    if hours.max() == 24 and hours.min() > 0:  # each is stamped with its end, so 24:00 belongs to the day that it ends
        moments, hours = moments - int(usual), hours - usual / 3600
        days, hours = days + np.floor(hours / 24).astype(int), hours % 24
    return Timeline("hour", days + (hours // 24).astype(int), hours % 24, _lengths(moments)[which])


def within(days: Days, word: str, spans: str) -> Flags:
    """Return which days lie in spans such as "2021 to 2023-06, 2024-02-11". `word` is what they were given for."""
    inside = np.zeros(len(days), dtype=bool)
    for span in spans.split(","):
        ends = re.split(r"\s+to\s+|(?<=^\d{4})-(?=\d{4}$)", span.strip())
        try:
            if len(ends) > 2 or not all(re.fullmatch(r"\d{4}(-\d\d){0,2}", end) for end in ends):
                raise ValueError(span)
            start, end = np.datetime64(ends[0]), np.datetime64(ends[-1]) + 1
        except ValueError:
            cause = f"'{span.strip()}' is not a span of years, months or days, such as 2021 to 2023-06."
            raise unclear("read_as", cause, f"{word}=YYYY-MM-DD to YYYY-MM-DD") from None
        inside |= (days >= start) & (days < end)
    return inside


def wanted(days: Days, said: Said, label: str) -> Flags:
    """Return which records lie in the period that the user asked for, and not in one that they left out."""
    kept = within(days, "period", said["period"]) if "period" in said else np.ones(len(days), dtype=bool)
    if "leave out" in said:
        kept &= ~within(days, "leave out", said["leave out"])
    if not kept.any():
        raise unclear(label, "none of its records is in the period asked for.", f"period={days.min()} to {days.max()}")
    return kept
