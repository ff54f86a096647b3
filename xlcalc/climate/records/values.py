"""Checks of single records: figures that cannot be, and times that come twice."""

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.refusals import wrong_unit
from xlcalc.climate.records.timeline import Records, day_name, named_days
from xlcalc.climate.unclear import unclear
from xlcalc.errors import InputError

#: The share of a quantity's records, or days, that may be left out as impossible before the file is refused.
MANY = 0.05
HOTTEST_MONTH = 43  # °C
_LIMITS = {
    "irradiation": (0, 50),
    "sunshine_hours": (0, 24.5),
    "temperature": (-90, 48),
    "daily_range": (0, 45),
    "humidity": (1.01, 105),
    "wind_speed": (0, 50),
    "daily_spread": (0, 2),
}
# A sensor reads a little below zero at night: these are -50 and 1,600 W/m².
_OF_A_STEP: dict[str, dict[str, tuple[float, float]]] = {
    "hour": {"irradiation": (-4.32, 138.24), "temperature": (-95, 58), "wind_speed": (0, 90)},
    "day": {},
    "month": {"temperature": (-80, HOTTEST_MONTH)},
}


def possible(records: Records, name: str) -> FloatArray:
    """Return a quantity's figures with NaN for those that are impossible. These are named, and many are refused."""
    series, line = records.series[name], records.timeline
    low, high = (_LIMITS | _OF_A_STEP[line.step])[name]
    bad = (series.values < low) | (series.values > high)
    count, present = int(bad.sum()), int(np.sum(~np.isnan(series.values)))
    if count and line.step == "month":
        months = ", ".join(day_name(day, is_monthly=True) for day in line.days[bad][:12])
        raise wrong_unit(records, name, f"is impossible in {months}.")
    if count > MANY * present:
        first, last = line.days[bad].min(), line.days[bad].max()
        is_brief = np.mean((line.days >= first) & (line.days <= last)) < 0.5
        fault = f"has {count:,} impossible figures among {present:,}, from {day_name(first)} to {day_name(last)}."
        raise wrong_unit(records, name, fault, f"leave out={first} to {last}" if is_brief else "")
    if count:
        records.doubts.append(
            f"Impossible figures of {WORD_FOR[name]} were left out, {count:,} in all: {named_days(line.days[bad])}."
        )
    values = np.where(bad, np.nan, series.values)
    return values if name == "temperature" else np.clip(values, 0, 100 if name == "humidity" else None)


def once_each(records: Records) -> NDArray[np.int64]:
    """Return the records to use, in the order of time. Of two that are alike it is one, and of two that differ none."""
    line = records.timeline
    table = np.column_stack([each.values for each in records.series.values()] or [np.zeros(len(line.days))])
    order = np.lexsort((np.isnan(table).sum(axis=1), line.moments))  # the fullest first, as a logger's events are blank
    _, starts, which = np.unique(line.moments[order], return_index=True, return_inverse=True)
    rows, firsts = table[order], table[order][starts][which]
    differing = np.unique(which[(np.abs(rows - firsts) > 1e-6).any(axis=1)])
    days = line.days[order][starts][differing]
    if differing.size and line.step == "month":
        raise InputError(
            f"{records.label}: {day_name(days[0], is_monthly=True)} is given twice, with other figures. Mend its "
            "months, or give it a column of years or of places."
        )
    if differing.size > max(0.02 * len(starts), 2):
        cause = (
            f"it has several different records for one time, from {day_name(days[0])} on. It may hold several places, "
            "times without AM and PM, or a column of years or times that is not understood."
        )
        raise unclear(records.label, cause, "time=HEADING")
    if differing.size:
        records.doubts.append(f"Times that come twice with different figures were left out: {named_days(days)}.")
    return np.delete(order[starts], differing)
