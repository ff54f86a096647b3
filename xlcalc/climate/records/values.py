"""Checks of single records: figures that cannot be, and times that come twice."""

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.limits import MANY, limits
from xlcalc.climate.records.refusals import wrong_unit
from xlcalc.climate.records.timeline import Days, Records, Timeline, day_name, named_days
from xlcalc.climate.unclear import unclear
from xlcalc.errors import InputError


def possible(records: Records, name: str) -> FloatArray:
    """Return a quantity's figures with NaN for those that are impossible. These are named, and many are refused."""
    series, line = records.series[name], records.timeline
    low, high = limits(name, line.step)
    bad = (series.values < low) | (series.values > high)
    count, present = int(bad.sum()), int(np.sum(~np.isnan(series.values)))
    if count and line.step == "month":
        months = ", ".join(day_name(day, is_monthly=True) for day in line.days[bad][:12])
        raise wrong_unit(records, name, f"is impossible in {months}.")
    if count > MANY * present:
        first, last = line.days[bad].min(), line.days[bad].max()
        is_brief = _is_brief(line, line.days[bad])
        fault = f"has {count:,} impossible figures among {present:,}, from {day_name(first)} to {day_name(last)}."
        raise wrong_unit(records, name, fault, f"leave out={first} to {last}" if is_brief else "")
    if count:
        records.doubts.append(
            f"Impossible figures of {WORD_FOR[name]} were left out, {count:,} in all: {named_days(line.days[bad])}."
        )
    values = np.where(bad, np.nan, series.values)
    return values if name == "temperature" else np.clip(values, 0, 100 if name == "humidity" else None)


def _is_brief(line: Timeline, days: Days) -> bool:
    return bool(np.mean((line.days >= days.min()) & (line.days <= days.max())) < 0.5)


def _several_for_one_time(records: Records, days: Days) -> InputError:
    cause = f"it has several different records for one time, from {day_name(days[0])} to {day_name(days[-1])}."
    if _is_brief(records.timeline, days):
        cause += " Delete the wrong ones, or do without those dates."
        return unclear(records.label, cause, f"leave out={days[0]} to {days[-1]}")
    cause += " If it holds several places, give it a column headed Station that names each row's, or keep only one."
    if records.timeline.step == "hour":
        return InputError(f"{records.label}: {cause} If its times lack AM and PM, write them from 0:00 to 23:59.")
    if records.may_hold_times:
        return unclear(records.label, f"{cause} If a column holds the time of day, say which.", "time=HEADING")
    return InputError(f"{records.label}: {cause} If they are for several times of day, give it a column headed Time.")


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
        raise _several_for_one_time(records, days)
    if differing.size:
        records.doubts.append(f"Times that come twice with different figures were left out: {named_days(days)}.")
    return np.delete(order[starts], differing)
