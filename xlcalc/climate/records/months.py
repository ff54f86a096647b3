"""The one way from any file's records to twelve months: every check in turn, and then the means."""

import warnings
from dataclasses import dataclass, replace

import numpy as np

from xlcalc.arrays import MONTH_DAYS, MONTHS, FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records import seasons
from xlcalc.climate.records.days import DEAD_HUMIDITY, bad_days, repeats, too_bright
from xlcalc.climate.records.hours import Hours, check_clock, daily_means, following_the_sun, noon_of
from xlcalc.climate.records.limits import MANY
from xlcalc.climate.records.timeline import Days, Flags, Records, Timeline, day_of_year, month_index, named_days
from xlcalc.climate.records.values import once_each, possible

_LEAST_COVER = 0.5  # of a month's days
_LEAST_FOR_SPREAD = 20  # days of each month
_FEW_DAYS = 25


@dataclass(frozen=True)
class Months:
    #: Twelve means of each quantity, with None for a month that has too few records.
    means: dict[str, list[float | None]]
    #: The days behind each of them. For a table of months, its rows.
    counts: dict[str, list[int]]
    doubts: list[str]


def _tables(records: Records) -> tuple[Days, dict[str, FloatArray]]:
    """Return the days, and each quantity's possible figures with a row for each day and a column for each hour."""
    kept, line = once_each(records), records.timeline
    figures = {name: possible(records, name)[kept] for name in records.series}
    line = Timeline(line.step, line.days[kept], line.hours[kept], line.seconds[kept])
    if line.step != "hour":
        return line.days, {name: values[:, None] for name, values in figures.items()}
    unknown = np.isnan(line.seconds)
    if (uneven := np.setdiff1d(line.days[unknown], line.days[[0, -1]])).size:
        records.doubts.append(f"Days with no steady step of three hours or less were left out: {named_days(uneven)}.")
    figures = {name: np.where(unknown, np.nan, values) for name, values in figures.items()}
    hours = Hours.of(line)
    sun = next((name for name in ("irradiation", "sunshine_hours") if np.nansum(figures.get(name, 0)) > 0), None)
    noon = noon_of(hours.means(figures[sun])) if sun else 12
    if abs(noon - 12) > 4:  # as in UTC far from Greenwich, where the clock's midnight would cut each day's light in two
        hours = Hours.of(line, round(12 - noon))
    tables = {name: hours.means(values) for name, values in figures.items()}
    if sun:
        tables[sun] = following_the_sun(records, sun, figures[sun], hours)
        check_clock(records, sun, noon, float(np.median(hours.widths)))
    if "temperature" in figures:
        tables["daily_range"] = hours.ranges(figures["temperature"])
    return hours.days, tables


def _monthly(table: FloatArray, days: Days) -> tuple[FloatArray, list[int]]:
    """Return the monthly means, and the days behind each.

    Each hour of the day is averaged first, so that gaps at night or at noon do not tilt the mean.
    """
    by_month = [table[month_index(days) == month] for month in range(len(MONTHS))]
    counts = [int(np.sum(~np.isnan(rows), axis=0).min()) for rows in by_month]
    return np.array([np.nanmean(rows, axis=0).mean() for rows in by_month]), counts


def spread_of(irradiations: FloatArray) -> float:
    """Return the standard deviation of the means of the five fifths of some days, over their mean.

    >>> round(spread_of(np.array([10.0, 30, 20, 25, 15])), 4)  # the root of 50, over 20
    0.3536
    """
    fifths = np.repeat(np.sort(irradiations), 5).reshape(5, -1).mean(axis=1)
    return float(fifths.std() / fifths.mean()) if fifths.mean() > 0 else 0.0


def _spreads(records: Records, light: FloatArray, days: Days) -> list[float | None] | None:
    known = ~np.isnan(light)
    by_month = [light[known & (month_index(days) == month)] for month in range(len(MONTHS))]
    if min(map(len, by_month)) < _LEAST_FOR_SPREAD:
        return None
    spreads = list(map(spread_of, by_month))
    if repeats(light) > 0.5 or np.median(spreads) < 0.02:
        records.doubts.append(
            "Its days hardly differ within a month, as if made from means, so their spread is unknown."
        )
        return None
    return [round(spread, 3) for spread in spreads]


def _bad_figures(records: Records, name: str, table: FloatArray, days: Days) -> Flags:
    """Return which of a quantity's days and hours to leave out."""
    values = daily_means(name, table, days)
    if name in ("temperature", "humidity"):  # the hours of a broken day count in the month, so they are judged too
        values = np.where(np.isnan(values), np.nanmean(table, axis=1), values)
    if name == "irradiation":
        seasons.check_not_too_dark(records, values, day_of_year(days))
    if name in ("irradiation", "sunshine_hours"):
        bright = too_bright(records, name, values, days)
        if bright.sum() > MANY * np.sum(~np.isnan(values)):
            seasons.refuse_as_too_bright(records, name, _monthly(table, days)[0], f"on {bright.sum():,} days")
    bad = bad_days(records, name, values, days)
    if name == "humidity":  # a probe dies, and is mended, in the course of a day
        beside = np.isin(days, [days[bad] - 1, days[bad] + 1])
        return bad[:, None] | (beside[:, None] & (table < DEAD_HUMIDITY))
    return bad[:, None]


def _shares_the_thermometer(records: Records, name: str) -> bool:
    series, air = records.series.get(name), records.series.get("temperature")
    if name == "daily_range":
        return series is None or (air is not None and series.columns == air.columns)
    return series is not None and series.needs_temperature


def _note_cover(records: Records, name: str, table: FloatArray, counts: list[int], enough: Flags) -> None:
    if name == "daily_range" and "temperature" in records.series:
        return
    if table.shape[1] > 1 and np.isnan(table).all(axis=0).any() and not np.isnan(table).all():
        records.doubts.append(f"The records of {WORD_FOR[name]} do not cover the whole day.")
    elif name in ("irradiation", "sunshine_hours"):
        thin = [
            f"{month} {count}"
            for month, count, ok in zip(MONTHS, counts, enough, strict=True)
            if ok and count < _FEW_DAYS
        ]
        if thin:
            records.doubts.append(f"The {WORD_FOR[name]} rests on few days in some months: {', '.join(thin)}.")


def _verified(records: Records) -> Months:
    line = records.timeline
    if "temperature" in records.series:  # before its figures in °F are counted as impossible
        seasons.check_one_unit(records, "temperature", records.series["temperature"].values, line.days)
    days, tables = _tables(records)
    months = Months({}, {}, records.doubts)
    bad: dict[str, Flags] = {}
    for name, table in tables.items():
        if line.step == "month" and name == "irradiation":
            seasons.check_not_too_dark(records, table[:, 0], day_of_year(days) + 15)
        elif line.step != "month":
            if _shares_the_thermometer(records, name):
                table = np.where(bad["temperature"], np.nan, table)
            bad[name] = _bad_figures(records, name, table, days)
            table = np.where(bad[name], np.nan, table)
        values = daily_means(name, table, days)
        means, counts = _monthly(table, days)
        enough = np.array(counts) >= (1 if line.step == "month" else np.floor(_LEAST_COVER * MONTH_DAYS))
        means = np.where(enough, means, np.nan)
        if name in records.series:
            seasons.check_seasons(records, name, means)
        if name != "temperature":
            seasons.check_one_unit(records, name, values, days)
        if name == "wind_speed" and enough.any():
            seasons.check_wind(records, means)
        if line.step != "month":
            _note_cover(records, name, table, counts, enough)
        months.counts[name] = counts
        if enough.any():
            months.means[name] = [None if np.isnan(mean) else round(float(mean), 4) for mean in means]
        if name == "irradiation" and line.step != "month" and (spreads := _spreads(records, values, days)):
            months.means["daily_spread"] = spreads
    return months


def verified(records: Records) -> Months:
    """Return the twelve months of records that pass every check. Bad days are left out and named, or all is refused."""
    with (
        warnings.catch_warnings(action="ignore", category=RuntimeWarning),
        np.errstate(all="ignore"),
    ):  # means of nothing
        return _verified(replace(records, doubts=list(records.doubts)))
