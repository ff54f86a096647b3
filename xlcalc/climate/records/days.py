"""Checks of whole days: those that no sky gives, dead and stuck sensors, and stray temperatures."""

import math

import numpy as np
from numpy.typing import NDArray

from xlcalc.arrays import FloatArray
from xlcalc.climate.read_as import WORD_FOR
from xlcalc.climate.records.timeline import Days, Flags, Records, day_of_year, month_index, named_days
from xlcalc.climate.unclear import advice
from xlcalc.solar.geometry import day_length, extraterrestrial

_DIM = 3.0  # MJ/m² above the air, under which a day may well read 0
_CHANCE = 1e-4  # of a run of equal days, under which it is a stuck sensor
_SHORTEST_STUCK = 5  # days


def run_lengths(joined: Flags) -> NDArray[np.int64]:
    """Return the length of the run that each item is in. `joined` says which items continue the one before.

    >>> run_lengths(np.array([False, True, True, False])).tolist()
    [3, 3, 3, 1]
    """
    run = np.cumsum(~joined)
    return np.bincount(run)[run]


def _lasting(flags: Flags, days: int) -> Flags:
    return flags & (run_lengths(flags & np.append(False, flags[:-1])) >= days)


def repeats(values: FloatArray) -> float:
    """Return the share of days that equal the one before."""
    known = values[~np.isnan(values)]
    return float(np.mean(np.abs(np.diff(known)) < 1e-9)) if len(known) > 1 else 0.0


def stuck(values: FloatArray) -> Flags:
    """Find runs of equal days too long for chance, given how often this column repeats itself anyway."""
    chance, found = repeats(values), np.zeros(len(values), dtype=bool)
    if 0 < chance < 1:
        known = ~np.isnan(values)
        lengths = run_lengths(np.abs(np.diff(values[known], prepend=np.nan)) < 1e-9)
        found[known] = lengths >= max(_SHORTEST_STUCK, 1 + math.log(_CHANCE) / math.log(chance))
    return found


def too_bright(records: Records, name: str, values: FloatArray, days: Days) -> Flags:
    """Find days with more light than reaches the top of the air, or more sunshine than daylight."""
    if records.latitude is None:
        return np.zeros(len(values), dtype=bool)
    if name == "sunshine_hours":
        return values > day_length(records.latitude, day_of_year(days)) + 1
    return values > 0.95 * extraterrestrial(records.latitude, day_of_year(days)) + 0.6


def _first_run(days: Days) -> str:
    run = np.split(days, np.flatnonzero(np.diff(days).astype(int) > 1) + 1)[0]
    return f"{run[0]} to {run[-1]}"


def _of_light(records: Records, values: FloatArray, days: Days) -> dict[str, Flags]:
    above = extraterrestrial(records.latitude or 0.0, day_of_year(days))
    if records.latitude is None:  # it may be far to the north, so only a day with next to nothing is known to be dead
        above = np.full(len(days), _DIM + 1)
    clearness = np.where(above > _DIM, values / above, np.nan)
    dead = _lasting(clearness < 0.04, 3) | _lasting((clearness < 0.08) & (above > 15), 5)
    black = (clearness < 0.005) & ~dead
    if not records.is_modelled:
        dead |= black
    elif black.any():  # a satellite may give nothing under the thickest cloud
        records.doubts.append(f"It gives no light on {named_days(days[black])}, which is kept as very dull weather.")
    dull = _lasting(clearness < min(0.2, 0.4 * np.nanmedian(clearness)), 8) & ~dead
    if dull.any():  # leaving out real dull weather would flatter the dryer
        records.doubts.append(
            f"The light is very dull for long: {named_days(days[dull])}. These days are kept. If the sensor was "
            f"covered, add: {advice(f'leave out={_first_run(days[dull])}')}"
        )
    return {"is next to nothing": dead, "is stuck": stuck(np.where(dead | (above <= _DIM), np.nan, values))}


def _stray(values: FloatArray, days: Days) -> Flags:
    """Find temperatures far outside their month's: by 12 K, and by six of its standard deviations."""
    months, stray = month_index(days), np.zeros(len(values), dtype=bool)
    for month in np.unique(months):
        apart = np.abs(values[months == month] - np.nanmedian(values[months == month]))
        stray[months == month] = apart > max(12, 6 * 1.48 * np.nanmedian(apart))
    return stray


def bad_days(records: Records, name: str, values: FloatArray, days: Days) -> Flags:
    """Return the days to leave out of one quantity, and name them among the doubts."""
    if name == "irradiation":
        faults = _of_light(records, values, days)
    elif name == "sunshine_hours":
        has_day = day_length(records.latitude or 0.0, day_of_year(days)) > 7
        faults = {"is nothing for weeks": _lasting((values == 0) & has_day, 21)}
        faults["is stuck"] = stuck(np.where(values > 0, values, np.nan))
    elif name == "wind_speed":
        faults = {"is nothing for days": _lasting(values == 0, 3), "is stuck": stuck(values)}
    elif name == "temperature":
        faults = {"is stuck": stuck(values), "is far from its month's": _stray(values, days)}
    elif name == "daily_range":
        faults = {"is nothing": (values == 0) & (np.nanmedian(values) > 2)}
    else:  # fog may keep the air saturated for some days
        faults = {"is stuck": stuck(values) & ((values < 100) | _lasting(values >= 100, 10))}
    if name not in ("irradiation", "daily_range") and repeats(values) == 1 and np.sum(~np.isnan(values)) > 100:
        records.doubts.append(f"The {WORD_FOR[name]} is the same on every day, so it can hardly have been measured.")
    if WORD_FOR[name] in records.trusted:
        faults = {}
    if name in ("irradiation", "sunshine_hours"):
        faults["is more than the sky can give"] = too_bright(records, name, values, days)
    bad = np.zeros(len(values), dtype=bool)
    for fault, flags in faults.items():
        if (found := flags & ~bad).any():
            count = "1 day, which was" if found.sum() == 1 else f"{found.sum():,} days, which were"
            records.doubts.append(f"The {WORD_FOR[name]} {fault} on {count} left out: {named_days(days[found])}.")
        bad |= flags
    return bad
