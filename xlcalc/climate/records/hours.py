"""Records shorter than a day: whether their light follows the sun, and their means hour by hour."""

from dataclasses import dataclass

import numpy as np

from xlcalc.arrays import MONTHS, FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.limits import MANY
from xlcalc.climate.records.refusals import unlikely, wrong_unit
from xlcalc.climate.records.sun import height_of_sun
from xlcalc.climate.records.timeline import Days, Flags, Records, Timeline, day_of_year, month_index, named_days

HOURS = 24
_CENTRES = np.arange(HOURS) + 0.5
_LOW_SUN = 0.15  # the sine of its elevation, under which a logger may record nothing
_HIGH_SUN = 0.4
_BRIGHT = 26  # MJ/m²/day, which is 300 W/m²
_NO_LIGHT = 0.1  # MJ/m²/day, which is about 1 W/m²
_LIT_NIGHT = 2.6  # MJ/m²/day, which is 30 W/m²
_MUCH_LOST = 0.025  # of a month's light above the air
_WHOLE_DAY = 18  # hours with figures


@dataclass(frozen=True)
class Hours:
    """Where each record falls among days of 24 hours. One of two or three hours fills as many."""

    days: Days
    row: np.ndarray  # each record's day
    hour: np.ndarray
    width: np.ndarray
    seconds: FloatArray

    @classmethod
    def of(cls, line: Timeline, shift: int = 0) -> "Hours":
        """`shift` sets the clock forward by whole hours."""
        whole = np.floor(line.hours + 1e-6).astype(int) + shift
        days, row = np.unique(line.days + whole // HOURS, return_inverse=True)
        return cls(
            days,
            row,
            whole % HOURS,
            np.ceil(np.nan_to_num(line.seconds) / 3600 - 0.1).astype(int).clip(1),
            line.seconds,
        )

    def means(self, values: FloatArray) -> FloatArray:
        """Return a row for each day and a column for each hour, with NaN where there is no record."""
        sums, counts = np.zeros((2, len(self.days) * HOURS))
        for later in range(int(self.width.max())):
            there = ~np.isnan(values) & (self.width > later)
            cell = self.row[there] * HOURS + (self.hour[there] + later) % HOURS
            sums += np.bincount(cell, values[there], len(sums))
            counts += np.bincount(cell, minlength=len(sums))
        return (sums / counts).reshape(-1, HOURS)

    def cover(self, values: FloatArray) -> FloatArray:
        """Return the share of each hour for which records shorter than that have figures."""
        there = ~np.isnan(values)
        seconds = np.bincount(self.row[there] * HOURS + self.hour[there], self.seconds[there], len(self.days) * HOURS)
        return np.where(self.widths > 1, 1, np.minimum(seconds / 3600, 1).reshape(-1, HOURS))

    def ranges(self, values: FloatArray) -> FloatArray:
        """Return each day's highest less its lowest, as one column."""
        highest, lowest = np.full((2, len(self.days)), np.nan)
        np.fmax.at(highest, self.row, values)
        np.fmin.at(lowest, self.row, values)
        is_whole = np.sum(~np.isnan(self.means(values)), axis=1) >= _WHOLE_DAY
        return np.where(is_whole, highest - lowest, np.nan)[:, None]

    @property
    def widths(self) -> FloatArray:
        """The hours that each day's records last, as one column."""
        widths = np.ones(len(self.days))
        np.maximum.at(widths, self.row, self.width)
        return widths[:, None]


def noon_of(light: FloatArray) -> float:
    """Return the hour of the clock around which the light is centred."""
    profile = np.nan_to_num(np.nanmean(light, axis=0))
    return float(np.angle(profile @ np.exp(2j * np.pi * _CENTRES / HOURS)) * HOURS / (2 * np.pi) % HOURS)


def _hours_from_noon(light: FloatArray, days: Days) -> FloatArray:
    """Return how far each hour is from noon. Noon is found month by month, as clocks are set forward in summer."""
    months, noon = month_index(days), np.full(len(days), noon_of(light))
    for month in np.unique(months):
        own = noon_of(light[months == month])
        if abs(own - noon[months == month][0]) < 1.5:
            noon[months == month] = own
    return np.abs((_CENTRES - noon[:, None] + 12) % HOURS - 12)


def check_clock(records: Records, name: str, noon: float, width: float) -> None:
    """Hold the light's noon against the sun's, at the file's longitude and in its time zone."""
    if records.longitude is None:
        return
    noon -= width / 2  # as the records are stamped
    zone = (noon - 12 + records.longitude / 15 + 12) % HOURS - 12
    seen = f"the light peaks at about {noon:.0f} h, which at longitude {records.longitude:g}° is UTC{zone:+.0f}"

    def apart(other: float) -> float:
        return abs((zone - other + 12) % HOURS - 12) - width / 2

    if records.zone is None:
        if apart(0) > 1 and apart(records.longitude / 15) > 2.5:
            records.doubts.append(f"The clock is neither local nor UTC: {seen}. Check that the file is for this place.")
    elif apart(records.zone) > 3:
        fault = f"{seen}, not UTC{records.zone:+g}. Its time zone, or the sign of its longitude, is wrong."
        unlikely(records, name, fault, f"time zone=UTC{zone:+.0f}")
    elif apart(records.zone) > 1:
        records.doubts.append(f"The clock may not be UTC{records.zone:+g}: {seen}. That changes no monthly mean.")


def _lit_nights(records: Records, name: str, light: FloatArray, night: Flags, days: Days) -> Flags:
    """Return the days whose nights are not dark. Many of them, or a little light in every night, are refused."""
    by_night = np.nanmean(np.where(night, light, np.nan), axis=1)
    lit = by_night > _LIT_NIGHT
    if lit.mean() > MANY or np.nanmean(by_night[~lit]) > max(0.04 * np.nanmean(light), 0.3):
        fault = f"does not follow the sun: it shows light in the night on {np.sum(by_night > 0.3):,} days."
        fault += " The sensor, the dates or the latitude may be wrong."
        span = f"leave out={days[lit][0]} to {days[lit][-1]}" if 0 < lit.mean() < 0.5 else ""
        raise wrong_unit(records, name, fault, "latitude=DEGREES" if records.latitude is None else span)
    if lit.any():
        records.doubts.append(f"Days with light in the night were left out: {named_days(days[lit])}.")
    return lit


def _dark_noons(records: Records, light: FloatArray, lowest: FloatArray, days: Days) -> Flags:
    """Return the days that are bright in one hour, and have no light at all in another of high sun."""
    dark = ((light < _NO_LIGHT) & (lowest > _HIGH_SUN)).any(axis=1) & (np.nanmax(light, axis=1) > _BRIGHT)
    if dark.any():
        records.doubts.append(f"Days whose light fails while the sun is high were left out: {named_days(days[dark])}.")
    return dark


def _leaves_nights_blank(light: FloatArray, night: Flags, days: Days) -> Flags:
    """Return the days of the months whose nights are mostly blank. Elsewhere a blank at night is a gap like any."""
    months, is_blank = month_index(days), np.zeros(len(days), dtype=bool)
    usually = np.isnan(light[night]).mean() > 0.5
    for month in np.unique(months):
        nights = night & (months == month)[:, None]
        is_blank[months == month] = np.isnan(light[nights]).mean() > 0.5 if nights.any() else usually
    return is_blank


def _note_blanks(records: Records, name: str, sun: FloatArray, as_dark: Flags, days: Days) -> None:
    """Say that blanks were taken as dark, and what that loses where the sun, of these heights, was up in them."""
    months = month_index(days)
    lost = np.bincount(months, np.sum(sun * as_dark, axis=1), 12) / np.bincount(months, sun.sum(axis=1), 12)
    short = lost > _MUCH_LOST
    if records.latitude is None or not short.any():
        records.doubts.append("Its nights are blank, and were taken as dark.")
        return
    when = "every month" if short.all() else ", ".join(np.array(MONTHS)[short])
    records.doubts.append(
        f"It is blank not only at night but in hours when the sun is up, and these were taken as dark. So the "
        f"{WORD_FOR[name]} is too low in {when}, by up to about {lost[short].max():.0%}. Records from sunrise to "
        "sunset would mend that."
    )


def following_the_sun(records: Records, name: str, values: FloatArray, hours: Hours) -> FloatArray:
    """Return the light by the hour, with 0 for nights left blank, and without the days that do not follow the sun."""
    light, day, latitude = hours.means(values), day_of_year(hours.days)[:, None], records.latitude or 0.0
    from_noon, half = _hours_from_noon(light, hours.days), hours.widths / 2
    margin = half + (1 if records.latitude is not None else 3.5)
    night = height_of_sun(latitude, day, 12 + np.maximum(from_noon - margin, 0)) < -0.05
    lowest = height_of_sun(latitude, day, 12 + np.minimum(from_noon + half, 12))
    light[_lit_nights(records, name, light, night, hours.days)] = np.nan
    has_sensor = name == "irradiation" and name not in records.trusted and not records.is_modelled
    if has_sensor and records.latitude is not None:
        light[_dark_noons(records, light, lowest, hours.days)] = np.nan
    recorded = ~np.isnan(light).all(axis=1, keepdims=True)
    is_blank = _leaves_nights_blank(light, night & recorded, hours.days)[:, None]
    if not is_blank.any():
        return light
    is_low = lowest < np.minimum(_LOW_SUN, 0.4 * height_of_sun(latitude, day, 12))
    as_dark = is_low & recorded & is_blank
    sun = np.maximum(height_of_sun(latitude, day, 12 + np.minimum(from_noon + half - 0.5, 12)), 0) * recorded
    _note_blanks(records, name, sun, as_dark & np.isnan(light), hours.days)
    return np.where(as_dark, np.nan_to_num(light) * hours.cover(values), light)


def daily_means(name: str, table: FloatArray, days: Days) -> FloatArray:
    """Return each day's mean. A few missing hours are made up from the month's usual course, and more give NaN."""
    if table.shape[1] == 1:
        return table[:, 0]
    months, usual = month_index(days), np.empty_like(table)
    for month in np.unique(months):
        usual[months == month] = np.nanmean(table[months == month], axis=0)
    seen = ~np.isnan(table)
    if name not in ("irradiation", "sunshine_hours"):
        means = usual.mean(axis=1) + np.nanmean(table - usual, axis=1)
        return np.where(seen.sum(axis=1) >= _WHOLE_DAY, means, np.nan)
    share = np.where(seen.all(axis=1), 1, np.sum(usual, axis=1, where=seen) / usual.sum(axis=1))
    return np.where(share >= 0.75, np.nansum(table, axis=1) / HOURS / share, np.nan)
